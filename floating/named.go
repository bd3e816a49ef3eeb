package floating

// A named method runs as the review gives it, on A as it stands. It is not
// improved, but it is checked against the default, so that its failures are
// errors and not answers. A caller who sets the tolerance gets no check.

import (
	"errors"
	"fmt"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/stepwise"
	"github.com/abaffian/abaffian/matrix"
)

func (j *job[T]) byMethod(a, b matrix.Dense[T], g goal) (*Solutions[T], error) {
	if err := j.ops.CheckMatrix("A", a); err != nil {
		return nil, err
	}
	run := j.solveByMethod
	if g == bestFit {
		run = j.fitByMethod
	}
	found, err := run(a, b)
	if j.fail(err); j.failed() {
		return nil, j.err
	}
	r := j.residuals(b, a, found.X)
	if j.ops.IndexInvalid(entries(r)) >= 0 {
		return nil, errRange
	}
	for k := 0; k < b.Cols() && g == anySolution && !j.chosen; k++ {
		if i := j.unmetEquation(a, column(b, k), column(found.X, k), column(r, k)); i >= 0 {
			j.fail(j.lost(fmt.Sprintf("more than half of the digits of equation %d, at that equation's own scale", i+1)))
		}
	}
	result := &Solutions[T]{X: found.X, Basis: found.Basis, Rank: found.Rank, Residuals: j.norms(sides[T]{Dense: r}, nil), Condition: j.num.FromInt(0)}
	if j.failed() {
		return nil, j.err
	}
	return result, nil
}

func (j *job[T]) lost(what string) error {
	name := j.opts.Method
	if name == "" {
		name = abs.ImplicitLX
	}
	return fmt.Errorf("%w: rounding cost %s %s; try the default method", abs.ErrBreakdown, name, what)
}

// solveByMethod leaves the verdict and the rank to the default. A small residual
// proves neither: rounding can pass for a pivot, and a huge x then meets any b.
func (j *job[T]) solveByMethod(a, b matrix.Dense[T]) (*stepwise.Result[T], error) {
	found, err := stepwise.Solve(j.ctx, j.num, a, b, j.opts.forMethod(), j.opts.Particular)
	refused := errors.Is(err, abs.ErrInconsistent)
	if j.chosen || err != nil && !refused {
		return found, err
	}
	f := j.factor(a, onlySide(a, b, anySolution))
	if j.unknowns(f, b, anySolution); !j.failed() && (refused || found.Rank >= 0 && found.Rank != f.an.rank) {
		return nil, j.lost("the rank")
	}
	return found, j.err
}

// fitByMethod compares the method's fit with the default's, since the normal equations square the condition number.
func (j *job[T]) fitByMethod(a, b matrix.Dense[T]) (*stepwise.Result[T], error) {
	opts, scaled := j.opts.forMethod(), a
	if opts.Method == "" {
		opts.Method = abs.ModifiedHuang
	}
	var cols shifts
	if m := opts.Method; opts.Observer == nil && (m == abs.ImplicitLU || m == abs.ImplicitLX || m == abs.ImplicitQR) {
		cols = toUnit(j.columnTops(a, nil)) // a basic solution has no norm to keep
		scaled = j.shifted(a, nil, cols)
	}
	found, err := stepwise.LeastSquares(j.ctx, j.num, scaled, b, opts, j.opts.Particular)
	switch {
	case errors.Is(err, abs.ErrInconsistent):
		return nil, j.lost("the rank")
	case err != nil:
		return nil, err
	case cols != nil:
		if found.X = j.restored(sides[T]{Dense: found.X}, cols); !j.opts.Particular {
			found.Basis = j.restored(sides[T]{found.Basis, cols}, toUnit(j.rowTops(found.Basis, cols)))
		}
	}
	if j.chosen {
		return found, nil
	}
	f := j.factor(a, nil)
	best := j.unknowns(f, b, bestFit)
	if j.failed() {
		return nil, j.err
	}
	if found.Rank >= 0 && found.Rank != f.an.rank {
		return nil, j.lost("the rank")
	}
	for k := range b.Cols() {
		if !j.isNearFit(f, a, column(b, k), column(found.X, k), column(best, k)) {
			return nil, j.lost("more than half of the digits")
		}
	}
	return found, nil
}
