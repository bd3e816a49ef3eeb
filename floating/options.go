package floating

import "github.com/abaffian/abaffian/abs"

// Options adjusts a computation. nil means the defaults.
type Options[T Number] struct {
	// Method makes Solve and LeastSquares run that method on A as it stands,
	// in place of the default. LeastSquares by implicit LU, LX or QR gives a
	// basic solution, with at most Rank entries that are not zero.
	Method abs.Method
	// Observer sees each step of Solve and LeastSquares. Without a Method, the
	// steps are implicit LX's for Solve and modified Huang's for LeastSquares.
	Observer func(abs.Step[T])
	// Precision counts bits for *big.Float and digits for *apd.Decimal, and is
	// not used for float64. The inputs are rounded to it. The default is their
	// greatest precision, but at least 64 bits or 34 digits.
	Precision int
	// Tolerance is the relative distance from the others at which a row or
	// column counts as dependent. The default is 2 (max(m, n) + 8) epsilon.
	Tolerance T
	// MaxSteps, Window and Restart adjust the methods that converge, as in abs.Options.
	MaxSteps, Window, Restart int
	// Refine asks for iterative refinement where it is not the default: for a large,
	// well-conditioned Solve, and for many right-hand sides of a large matrix.
	Refine bool
	// Particular leaves the solution's Basis out.
	Particular bool
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

func (o *Options[T]) named() bool { return o.Method != "" || o.Observer != nil }

func (o *Options[T]) forMethod() abs.Options[T] {
	return abs.Options[T]{
		Method: o.Method, Observer: o.Observer, Tolerance: o.Tolerance, Threads: o.Threads, Progress: o.Progress,
		MaxSteps: o.MaxSteps, Window: o.Window, Restart: o.Restart,
	}
}
