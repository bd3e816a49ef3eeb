package rational

import (
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/modular"
)

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// Method makes Solve and SolveMany run that method on fractions, step by
	// step, in place of the default.
	Method abs.Method
	// Observer sees each step of Solve and SolveMany. Without a Method, the steps are implicit LX's.
	Observer func(abs.Step[*big.Rat])
	// MaxSteps, Window and Restart adjust the methods that converge, as in abs.Options.
	MaxSteps, Window, Restart int
	// Particular leaves the solution's Basis out.
	Particular bool
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

func newRun(opts *Options) *modular.Run {
	o := check.OrDefault(opts)
	return modular.NewRun(o.Threads, o.Progress)
}

// forMethod is no method of Options, or each importer would compile its own abs.Solver.
func forMethod(o Options) abs.Options[*big.Rat] {
	return abs.Options[*big.Rat]{
		Method: o.Method, Observer: o.Observer, Threads: o.Threads, Progress: o.Progress,
		MaxSteps: o.MaxSteps, Window: o.Window, Restart: o.Restart,
	}
}
