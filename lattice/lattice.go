// Package lattice reduces integer lattices. A lattice is given by the rows of a
// matrix. [Reduce] finds a basis of short, nearly orthogonal vectors by LLL,
// [Nearest] reduces vectors against a basis, and [Measure] rates a basis.
//
// Floating point only steers: every row operation is exact, and every result is
// proved before it is returned. Results are the same on every machine and for
// any number of threads.
package lattice

import (
	"context"
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/lll"
	"github.com/abaffian/abaffian/matrix"
)

const (
	// DefaultDelta is the Lovász constant unless [Options] gives another.
	DefaultDelta = 0.99
	// Eta bounds the Gram-Schmidt coefficients of a reduced basis: 0.51.
	Eta = lll.Eta
)

// Options adjusts the functions of this package. nil and the zero value mean the defaults.
type Options struct {
	// Delta is the Lovász constant, above 1/4 and below 1; 0 means DefaultDelta.
	// A smaller one gives longer vectors sooner.
	Delta float64
	// Transform asks Reduce for the transform U.
	Transform bool
	// Threads limits the threads; 0 means one a core.
	Threads int
	// Progress, if not nil, is called now and then.
	Progress func(abs.Progress)
}

// begin checks the options and the matrix, and fills in the defaults.
func begin(ctx context.Context, name string, a matrix.Dense[*big.Int], opts *Options) (*lll.Job, Options, error) {
	var o Options
	if opts != nil {
		o = *opts
	}
	if o.Delta == 0 {
		o.Delta = DefaultDelta
	}
	if !(0.25 < o.Delta && o.Delta < 1) {
		return nil, o, check.Invalidf("delta is %v, but must be above 0.25 and below 1", o.Delta)
	}
	if err := check.Matrix(name, a); err != nil {
		return nil, o, err
	}
	var report func(stage string, done, total int)
	if progress := o.Progress; progress != nil {
		report = func(stage string, done, total int) { progress(abs.Progress{Stage: stage, Done: done, Total: total}) }
	}
	return lll.NewJob(ctx, o.Threads, report), o, ctx.Err()
}

// outcome returns the error with which a job ends. Cancellation comes first,
// since it leaves numbers that mean nothing.
func outcome(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if errors.Is(err, lll.ErrDependent) {
		return check.Invalidf("the rows of the basis are linearly dependent")
	}
	return err
}

// Reduction is the result of [Reduce].
type Reduction struct {
	// Basis is LLL-reduced, and has one row for each unit of the rank.
	Basis matrix.Dense[*big.Int]
	// U is 0 x 0 unless Options.Transform is set. Then it is square and
	// unimodular, and U A is Basis followed by zero rows. The rows that give
	// zero are an LLL-reduced basis of the integer relations among the rows of
	// A, and the others are reduced against them.
	U matrix.Dense[*big.Int]
}

// Reduce returns an LLL-reduced basis of the lattice that the rows of a
// generate. They may be dependent or zero. With b* the Gram-Schmidt vectors of
// the basis and mu their coefficients, it is proved that
//
//	|mu[i][j]| <= Eta  for j < i,
//	|b*[i]|² >= (Delta - mu[i][i-1]²) |b*[i-1]|².
func Reduce(ctx context.Context, a matrix.Dense[*big.Int], opts *Options) (*Reduction, error) {
	job, o, err := begin(ctx, "A", a, opts)
	if err != nil {
		return nil, err
	}
	if err := check.Room("U", a.Rows(), a.Rows()); err != nil && o.Transform {
		return nil, err
	}
	basis, u, err := job.Reduce(a, o.Delta, o.Transform)
	if err := outcome(ctx, err); err != nil {
		return nil, err
	}
	return &Reduction{Basis: intmat.Copy(basis), U: intmat.Copy(u)}, nil
}
