// Package cli is the abaffian command.
//
// Each subcommand is one file and one line of [commands]; lll.go is a short
// model. It reads its input with [readMatrix] or [readSystem], does all its
// computing inside [compute], and returns a report. The shared flags, the
// output, stopping and the exit status are taken care of for it.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/abs"
)

// commands lists the subcommands in the order of the help.
func commands() []*cobra.Command {
	return []*cobra.Command{
		solveCommand(),
		nullspaceCommand(),
		detCommand(),
		rankCommand(),
		rrefCommand(),
		inverseCommand(),
		hnfCommand(),
		snfCommand(),
		lllCommand(),
		inequalitiesCommand(),
		lpCommand(),
		egervaryCommand(),
		verifyCommand(),
		convertCommand(),
		generateCommand(),
	}
}

// The exit statuses.
const (
	exitAnswer = iota
	exitNegative
	exitBadInput
	exitGaveUp
)

// errNegative ends a command whose negative answer has been written.
var errNegative = errors.New("a negative answer")

// version is set by the linker in a release.
var version string

// Main runs the command line of the process, and returns its exit status.
func Main() int {
	useHugePages()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	stdout := &checkedWriter{w: os.Stdout}
	root := rootCommand(stdout)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		err = stdout.err // cobra drops the errors of writing its help
	}
	if err != nil && !errors.Is(err, errNegative) {
		root.PrintErrln("abaffian:", err)
		if _, ok := errors.AsType[usageError](err); ok {
			root.PrintErrf("See '%s --help'.\n", cmd.CommandPath())
		}
	}
	return exitStatus(err)
}

func exitStatus(err error) int {
	if err == nil {
		return exitAnswer
	}
	if errors.Is(err, errNegative) {
		return exitNegative
	}
	for _, reason := range []error{abs.ErrLimit, abs.ErrBreakdown, abs.ErrNoConvergence, errStopped} {
		if errors.Is(err, reason) {
			return exitGaveUp
		}
	}
	return exitBadInput
}

func rootCommand(stdout io.Writer) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "abaffian",
		Short: "Exact linear algebra by ABS methods",
		Long: `Abaffian does exact linear algebra by ABS methods. Text is read exactly, so 0.1 is 1/10,
and every "no" comes with a certificate. A file may be - for standard input.

Exit status: 0 an answer, 1 a negative answer, 2 bad usage or input, 3 gave up.`,
		Example: `  abaffian solve -e "6x + 10y + 15z = 1" --over integer
  abaffian solve A.csv b.csv --json
  echo "[1, 2; 3, 4]" | abaffian inverse -`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })
	root.AddCommand(commands()...)
	root.SetOut(stdout) // before the completion commands, which keep it
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		// Left to itself, cobra answers an unknown topic or shell with its help and success.
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, _, err := root.Find(args)
				return err
			}
		case "completion":
			cmd.RunE = func(*cobra.Command, []string) error { return usagef("name a shell: bash, zsh, fish or powershell") }
		}
	}
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "" {
		return info.Main.Version
	}
	if version == "" {
		return "(devel)"
	}
	return version
}

// usageError is a fault in the command line itself.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
