package hermite

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// iterate finds the Hermite form by the Diophantine iteration on A's columns.
//
// Each search vector p is zero on the earlier columns and gives the least
// positive value on its own, so the p A are in echelon form. With a basis of
// the null vectors the p are unimodular. It remains to reduce above the pivots.
func iterate(ctx context.Context, a matrix.Dense[*big.Int], o Options) (*hnf.Echelon, error) {
	var searches [][]*big.Int
	solver, err := abs.Solve(ctx, arith.Int{}, a.Transpose(), intmat.Zeros(1, a.Cols()).Row(0), &abs.Options[*big.Int]{
		Method: abs.Diophantine, LowMemory: true, Threads: o.Threads, Progress: o.Progress,
		Observer: func(step abs.Step[*big.Int]) {
			if step.Outcome == abs.Independent {
				searches = append(searches, step.P)
			}
		},
	})
	if err != nil {
		return nil, err
	}
	ops := algebra.New[*big.Int](arith.Int{})
	ops = ops.Until(ctx)
	u := matrix.Build(len(searches), a.Rows(), func(i, j int) *big.Int { return new(big.Int).Set(searches[i][j]) })
	e := &hnf.Echelon{H: ops.DetachMatrix(ops.Product(nil, u, a)), Pivots: solver.Independent()}
	var q, term big.Int
	for k, c := range e.Pivots {
		for i := 0; i < k && ctx.Err() == nil; i++ {
			q.Div(e.H.At(i, c), e.H.At(k, c))
			intmat.SubtractMultiple(e.H.Row(i), &q, e.H.Row(k), &term)
			intmat.SubtractMultiple(u.Row(i), &q, u.Row(k), &term)
		}
	}
	if o.Transform {
		kernel, err := solver.Basis(ctx)
		if err != nil {
			return nil, err
		}
		e.U = intmat.Stack(u, kernel)
	}
	return e, ctx.Err()
}
