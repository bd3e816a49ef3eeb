// Package floating solves linear systems in float64, on all cores.
package floating

import (
	"context"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/stepwise"
	"github.com/abaffian/abaffian/matrix"
)

// Arithmetic returns float64, for use with package abs.
func Arithmetic() abs.Arithmetic[float64] { return arith.Float64{} }

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// Method chooses the ABS method.
	Method abs.Method
	// Observer sees each step.
	Observer func(abs.Step[float64])
	// Tolerance is the relative size at which an equation counts as dependent.
	Tolerance float64
	// MaxSteps, Window and Restart adjust the methods that converge, as in abs.Options.
	MaxSteps, Window, Restart int
	// Particular leaves the solution's Basis out.
	Particular bool
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

// Solution is every solution of A x = b: X plus any combination of the rows of Basis.
type Solution struct {
	// X is one solution.
	X []float64
	// Basis has n - Rank independent rows that solve A x = 0.
	Basis matrix.Dense[float64]
	// Rank is the numerical rank of A.
	Rank int
}

// Solutions is a [Solution] for several right-hand sides, with a column of X for each.
type Solutions struct {
	X, Basis matrix.Dense[float64]
	Rank     int
}

// Solve returns all solutions of A x = b, or an *abs.NoSolutionError[float64].
func Solve(ctx context.Context, a matrix.Dense[float64], b []float64, opts *Options) (*Solution, error) {
	s, err := SolveMany(ctx, a, matrix.AsColumn(b), opts)
	if err != nil {
		return nil, err
	}
	return &Solution{X: s.X.Col(0), Basis: s.Basis, Rank: s.Rank}, nil
}

// SolveMany returns all solutions of A X = B.
func SolveMany(ctx context.Context, a, b matrix.Dense[float64], opts *Options) (*Solutions, error) {
	o := check.OrDefault(opts)
	s, err := stepwise.Solve(ctx, Arithmetic(), a, b, abs.Options[float64]{
		Method: o.Method, Observer: o.Observer, Tolerance: o.Tolerance, Threads: o.Threads, Progress: o.Progress,
		MaxSteps: o.MaxSteps, Window: o.Window, Restart: o.Restart,
	}, o.Particular)
	if err != nil {
		return nil, err
	}
	return &Solutions{X: s.X, Basis: s.Basis, Rank: s.Rank}, nil
}
