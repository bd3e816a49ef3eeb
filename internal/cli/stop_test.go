//go:build unix

package cli_test

import (
	"bufio"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/abaffian/abaffian/internal/property"
)

// patience only keeps a command that never stops from hanging the test.
const patience = 30 * time.Second

// stuck returns a command whose standard input never ends, and whose standard output nobody reads.
func stuck(t *testing.T, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "abaffian", args...)
	cmd.Dir = t.TempDir()
	_, errIn := cmd.StdinPipe()
	_, errOut := cmd.StdoutPipe()
	wide := strings.Repeat("1e1000 ", 1000)
	property.NoError(t, errors.Join(errIn, errOut,
		os.WriteFile(filepath.Join(cmd.Dir, "wide.txt"), []byte(wide), 0o600),
		os.WriteFile(filepath.Join(cmd.Dir, "titled.txt"), []byte("A title\n1 2 3\n4 5 6\n"), 0o600),
		os.WriteFile(filepath.Join(cmd.Dir, "huge.txt"), []byte(strings.Repeat("3e999999 7\n", 30)), 0o600)))
	return cmd
}

func TestATimeoutStopsEveryPhase(t *testing.T) {
	for phase, args := range map[string][]string{
		"reading":  {"det", "-"},
		"parsing":  {"convert", "huge.txt", "-o", "titled.txt"},
		"printing": {"convert", "wide.txt"},
	} {
		t.Run(phase, func(t *testing.T) {
			t.Parallel()
			cmd := stuck(t, append(args, "--timeout", "100ms")...)
			var said strings.Builder
			cmd.Stderr = &said
			_ = cmd.Run() // the status is checked below
			property.Equal(t, "the exit status", cmd.ProcessState.ExitCode(), 3)
			property.Equal(t, "the message", said.String(), "abaffian: stopped at the time-out of 100ms\n")
			left, err := os.ReadDir(cmd.Dir)
			property.NoError(t, err)
			property.Equal(t, "the number of files", len(left), 3)
		})
	}
}

func TestAnInterruptStops(t *testing.T) {
	t.Parallel()
	cmd := stuck(t, "solve", "titled.txt", "-")
	stderr, err := cmd.StderrPipe()
	property.NoError(t, errors.Join(err, cmd.Start()))
	lines := bufio.NewScanner(stderr)
	lines.Scan() // the note on the title shows that the command is under way
	property.NoError(t, cmd.Process.Signal(os.Interrupt))
	lines.Scan()
	property.Equal(t, "the message", lines.Text(), "abaffian: stopped by an interrupt")
	_ = cmd.Wait() // the status is checked below
	property.Equal(t, "the exit status", cmd.ProcessState.ExitCode(), 3)
}
