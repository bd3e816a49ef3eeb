package stepwise

import (
	"context"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// LeastSquares minimizes |A x - b| for each column of B, whose entries the
// caller has checked. Implicit QR does so by itself. Any other method takes
// A's columns as its scaling vectors, so its equations are A^T A x = A^T b.
func LeastSquares[T any](ctx context.Context, arithmetic abs.Arithmetic[T], a, b matrix.Dense[T], opts abs.Options[T], particular bool) (*Result[T], error) {
	if opts.Method == abs.ImplicitQR {
		opts.LeastSquares = true
		return Solve(ctx, arithmetic, a, b, opts, particular)
	}
	ops, team := algebra.New[T](arithmetic).Until(ctx), parallel.NewTeam(opts.Threads)
	return Solve(ctx, arithmetic, ops.TProduct(team, a, a), ops.TProduct(team, a, b), opts, particular)
}
