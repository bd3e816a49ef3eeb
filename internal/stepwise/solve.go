// Package stepwise runs a named method of package abs on a whole system, the
// same way for every arithmetic.
package stepwise

import (
	"context"
	"errors"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Result is the solutions of A X = B, a column for each of B's.
type Result[T any] struct {
	X, Basis matrix.Dense[T]
	// Rank is -1 if only X was asked for, and the method stops without finding it.
	Rank int
}

// Solve runs the iteration on B's first column and reuses it for the others.
// With particular set, Basis is left empty.
func Solve[T any](ctx context.Context, arithmetic abs.Arithmetic[T], a, b matrix.Dense[T], opts abs.Options[T], particular bool) (*Result[T], error) {
	if err := check.Sides(a, b); err != nil {
		return nil, err
	}
	if opts.Method.NeedsIterate() {
		return iterate(ctx, arithmetic, a, b, opts, particular)
	}
	first := matrix.Build(a.Rows(), 1, func(_, _ int) T { return arithmetic.FromInt(0) })
	if b.Cols() > 0 {
		first = b.View(0, b.Rows(), 0, 1)
	}
	opts.LowMemory = b.Cols() <= 1
	solver, err := abs.Solve(ctx, arithmetic, a, first.Col(0), &opts)
	if err != nil {
		return nil, err
	}
	x := solver.X()
	var rest matrix.Dense[T]
	if b.Cols() > 1 {
		if rest, err = solver.Resolve(ctx, b.View(0, b.Rows(), 1, b.Cols())); err != nil {
			if refusal, ok := errors.AsType[*abs.NoSolutionError[T]](err); ok {
				refusal.Column++
			}
			return nil, err
		}
	}
	result := &Result[T]{Rank: solver.Rank(), X: matrix.Build(a.Cols(), b.Cols(), func(i, j int) T {
		if j == 0 {
			return x[i]
		}
		return rest.At(i, j-1)
	})}
	if !particular {
		if result.Basis, err = solver.Basis(ctx); err != nil {
			return nil, err
		}
	}
	return result, nil
}
