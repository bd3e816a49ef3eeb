// Package nullspace finds bases of the solutions of A x = 0.
package nullspace

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// Left asks for the y with y A = 0, in place of the x with A x = 0.
	Left bool
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

// Space is a null space.
type Space[T any] struct {
	// Basis has the basis vectors as its rows.
	Basis matrix.Dense[T]
	// Rank is the rank of A.
	Rank int
}

// Rational returns the null space's echelon basis: each vector is 1 at one
// column without a pivot, and 0 at the other such columns.
func Rational(ctx context.Context, a matrix.Dense[*big.Rat], opts *Options) (*Space[*big.Rat], error) {
	o := check.OrDefault(opts)
	if err := check.Matrix[big.Rat]("A", a); err != nil {
		return nil, err
	}
	if o.Left {
		a = a.Transpose()
	}
	s, err := rational.SolveMany(ctx, a, matrix.New[*big.Rat](a.Rows(), 0), &rational.Options{Threads: o.Threads, Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	return &Space[*big.Rat]{Basis: s.Basis, Rank: s.Rank}, nil
}
