package floating

import (
	"context"
	"math/big"

	"github.com/cockroachdb/apd/v3"

	"github.com/abaffian/abaffian/matrix"
)

// engine is the package's work in one type. Go compiles generic code anew in each
// package that reaches it, which would add seconds to every build of a user's
// script. Behind this interface it is compiled once, here.
type engine[T Number] interface {
	solve(ctx context.Context, a, b matrix.Dense[T], opts *Options[T], g goal) (*Solutions[T], error)
	nearest(ctx context.Context, a matrix.Dense[T], b, point []T, opts *Options[T]) (*Solution[T], error)
	factor(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (*Factorization[T], error)
	rank(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (int, error)
	det(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (T, error)
	inverse(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (matrix.Dense[T], error)
	pseudoinverse(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (matrix.Dense[T], error)
}

type compiled[T Number] struct{}

var float64Engine, bigFloatEngine, decimalEngine any = compiled[float64]{}, compiled[*big.Float]{}, compiled[*apd.Decimal]{}

func engineOf[T Number]() engine[T] {
	found := float64Engine
	switch any(*new(T)).(type) {
	case *big.Float:
		found = bigFloatEngine
	case *apd.Decimal:
		found = decimalEngine
	}
	return found.(engine[T])
}
