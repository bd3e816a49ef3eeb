package nullspace

import (
	"cmp"
	"context"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

func (o Options) effort() hnf.Effort {
	if o.NoReduce {
		return hnf.Unreduced
	}
	return hnf.Reduced
}

// Integer returns a basis of all integer null vectors: each is an integer
// combination of its rows. It is LLL-reduced, as by lattice.Reduce, unless
// Options.NoReduce is set. The first nonzero entry of each row is positive.
func Integer(ctx context.Context, a matrix.Dense[*big.Int], opts *Options) (*Space[*big.Int], error) {
	o := check.OrDefault(opts)
	a, err := equations(a, o)
	if err != nil {
		return nil, err
	}
	if err := check.BasisRoom(a, true); err != nil {
		return nil, err
	}
	basis, err := hnf.NewJob(ctx, o.Threads, o.Progress).Kernel(a, o.effort())
	if err != nil {
		return nil, err
	}
	return &Space[*big.Int]{Basis: leadPositive(basis), Rank: a.Cols() - basis.Rows()}, nil
}

// leadPositive negates each row whose first nonzero entry is negative, in place.
func leadPositive(basis matrix.Dense[*big.Int]) matrix.Dense[*big.Int] {
	for i := range basis.Rows() {
		sign := 0
		for _, x := range basis.Row(i) {
			if sign = cmp.Or(sign, x.Sign()); sign < 0 {
				x.Neg(x)
			}
		}
	}
	return basis
}

// Generators is the result of [Abaffian].
type Generators struct {
	// H is square. Its rows generate all integer null vectors, but it may be
	// that no choice among them is a basis.
	H matrix.Dense[*big.Int]
	// Rank is the rank of A.
	Rank int
}

// Abaffian returns the last Abaffian of the Diophantine iteration, with
// Rosser's gcd. Its entries grow quickly with the rank: it is for the study of
// the method, and [Integer] is for everything else.
func Abaffian(ctx context.Context, a matrix.Dense[*big.Int], opts *Options) (*Generators, error) {
	o := check.OrDefault(opts)
	a, err := equations(a, o)
	if err != nil {
		return nil, err
	}
	if err := check.Room("H", a.Cols(), a.Cols()); err != nil {
		return nil, err
	}
	solver, err := abs.Solve(ctx, arith.Int{}, a, intmat.Zeros(1, a.Rows()).Row(0), &abs.Options[*big.Int]{
		Method: abs.Diophantine, Explicit: true, LowMemory: true, Threads: o.Threads, Progress: o.Progress,
	})
	if err != nil {
		return nil, err
	}
	return &Generators{H: solver.H(), Rank: solver.Rank()}, nil
}

// Saturation is the result of [Saturate].
type Saturation struct {
	// Basis has a row for each unit of the vectors' rank.
	Basis matrix.Dense[*big.Int]
	// Index is that of the vectors' lattice in the basis's: 1 if they missed nothing.
	Index *big.Int
}

// Saturate returns a basis of all integer vectors in the rational span of the
// rows of vectors, which may be dependent. It is LLL-reduced, or with
// Options.NoReduce in Hermite form. Options.Left does not apply.
func Saturate(ctx context.Context, vectors matrix.Dense[*big.Int], opts *Options) (*Saturation, error) {
	o := check.OrDefault(opts)
	if o.Left {
		return nil, check.Invalidf("Left does not apply to Saturate, whose vectors are always rows")
	}
	if err := check.Matrix("the matrix of vectors", vectors); err != nil {
		return nil, err
	}
	job := hnf.NewJob(ctx, o.Threads, o.Progress)
	basis, err := job.Saturation(vectors, o.effort())
	if err != nil {
		return nil, err
	}
	_, index, err := job.Index(vectors)
	if err != nil {
		return nil, err
	}
	return &Saturation{Basis: leadPositive(basis), Index: index}, nil
}
