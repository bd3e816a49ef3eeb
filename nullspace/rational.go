package nullspace

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// Rational returns the null space's echelon basis: each vector is 1 at one
// column without a pivot, and 0 at the other such columns.
func Rational(ctx context.Context, a matrix.Dense[*big.Rat], opts *Options) (*Space[*big.Rat], error) {
	o := check.OrDefault(opts)
	a, err := equations(a, o)
	if err != nil {
		return nil, err
	}
	s, err := rational.SolveMany(ctx, a, matrix.New[*big.Rat](a.Rows(), 0), &rational.Options{Threads: o.Threads, Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	return &Space[*big.Rat]{Basis: s.Basis, Rank: s.Rank}, nil
}
