package stepwise

import (
	"context"
	"errors"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// iterate runs a method of abs.Iterate on each column of B. Those methods give
// no basis, so that and its rank come from implicit LX on A x = 0.
func iterate[T any](ctx context.Context, arithmetic abs.Arithmetic[T], a, b matrix.Dense[T], opts abs.Options[T], particular bool) (*Result[T], error) {
	zero := matrix.Build(a.Rows(), 1, func(_, _ int) T { return arithmetic.FromInt(0) })
	result := &Result[T]{X: matrix.New[T](a.Cols(), b.Cols())}
	sides := b
	if b.Cols() == 0 {
		sides = zero // the method must still accept A
	}
	for j := range sides.Cols() {
		found, err := abs.Iterate(ctx, arithmetic, a, sides.Col(j), &opts)
		if err != nil {
			if refusal, ok := errors.AsType[*abs.NoSolutionError[T]](err); ok {
				refusal.Column = j
			}
			return nil, err
		}
		for i := 0; i < a.Cols() && j < b.Cols(); i++ {
			result.X.Set(i, j, found.X[i])
		}
		result.Rank, opts.Observer = found.Rank, nil
	}
	if particular {
		return result, nil
	}
	if result.Rank == a.Cols() {
		result.Basis = matrix.New[T](0, a.Cols())
		return result, nil
	}
	lx := abs.Options[T]{Threads: opts.Threads, Progress: opts.Progress}
	if result.Rank >= 0 {
		lx.Tolerance = opts.Tolerance // for the other methods it bounds the residual
	}
	null, err := Solve(ctx, arithmetic, a, zero, lx, false)
	if err != nil {
		return nil, err
	}
	result.Rank, result.Basis = null.Rank, null.Basis
	return result, nil
}
