package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/report"
)

// stopGrace is how long stopped work may take to return before it is left behind.
// It may be waiting on a pipe, or inside one long operation of math/big.
const stopGrace = 250 * time.Millisecond

// errStopped matches a time-out and an interruption.
var errStopped = errors.New("stopped")

// job is one run of a command.
type job struct {
	// ctx ends on Ctrl-C and at the time-out.
	ctx context.Context
	// args are the positional arguments.
	args []string
	// threads and progress are for the options of the same names. progress may be nil.
	threads  int
	progress func(abs.Progress)

	cmd     *cobra.Command
	timeout time.Duration
	in      input
	out     output
	bar     *progressBar
	elapsed time.Duration
}

// newCommand gives cmd the shared flags, and makes it write the report that run
// returns. A run that has written its own output through [job.stream] returns nil.
func newCommand(cmd *cobra.Command, run func(*job) (*report.Report, error)) *cobra.Command {
	j := &job{cmd: cmd}
	j.addFlags()
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		j.ctx, j.args = cmd.Context(), args
		if j.timeout > 0 {
			var cancel context.CancelFunc
			j.ctx, cancel = context.WithTimeout(j.ctx, j.timeout)
			defer cancel()
		}
		if err := j.prepareOutput(); err != nil {
			return err
		}
		defer j.out.abandon()
		if j.bar = newProgressBar(cmd.ErrOrStderr()); j.bar != nil {
			j.progress = j.bar.update
			defer j.bar.stop()
		}
		return j.untilStopped(func() error {
			if j.threads > 0 {
				runtime.GOMAXPROCS(min(j.threads, runtime.GOMAXPROCS(0)))
			}
			answer, err := run(j)
			if err != nil || answer == nil {
				return err
			}
			return j.deliver(answer)
		})
	}
	return cmd
}

// untilStopped runs work, but does not wait for it long after the job is stopped.
func (j *job) untilStopped(work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	var err error
	select {
	case err = <-done:
	case <-j.ctx.Done():
		select {
		case err = <-done:
		case <-time.After(stopGrace):
			err = j.ctx.Err()
		}
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%w at the time-out of %v", errStopped, j.timeout)
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("%w by an interrupt", errStopped)
	}
	return err
}

// compute runs work on the clock that "seconds" reports. Everything between
// parsing and printing belongs inside it.
func compute[T any](j *job, work func() (T, error)) (result T, err error) {
	if err := j.checkInputFlags(); err != nil {
		return result, err
	}
	runtime.GC() // frees what parsing left behind, for the work to reuse
	j.bar.start("computing")
	defer j.bar.stop()
	j.clocked(func() { result, err = work() })
	return result, err
}

// clocked adds the time of a piece of computing to "seconds".
func (j *job) clocked(work func()) {
	began := time.Now()
	work()
	j.elapsed += time.Since(began)
}

// unclocked takes the time of printing from within [compute] out of "seconds".
func (j *job) unclocked(work func()) {
	began := time.Now()
	work()
	j.elapsed -= time.Since(began)
}

// notef tells the user something on standard error.
func (j *job) notef(format string, args ...any) {
	_, _ = fmt.Fprintf(j.cmd.ErrOrStderr(), "note: "+format+"\n", args...) // there is nowhere left to complain
}

// given reports whether a flag is on the command line.
func (j *job) given(flag string) bool { return j.cmd.Flags().Changed(flag) }

// refuse returns an error if one of the flags is given. The reason completes
// "--flag does not apply", as "with --over integer" does.
func (j *job) refuse(reason string, flags ...string) error {
	for _, flag := range flags {
		if j.given(flag) {
			return usagef("--%s does not apply %s", flag, reason)
		}
	}
	return nil
}

// files accepts exactly the named positional arguments.
func files(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return usagef("%s takes %s (%s), but got %d", cmd.Name(), report.Counted(len(names), "file"), strings.Join(names, " "), len(args))
		}
		return nil
	}
}

// checkedWriter remembers a failed write, and says what it was to.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(b []byte) (int, error) {
	n, err := c.w.Write(b)
	if err != nil {
		c.err = fmt.Errorf("cannot write to standard output: %w", withoutPath(err))
		return n, c.err
	}
	return n, nil
}
