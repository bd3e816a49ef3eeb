package optimize

// The feasible start is the feasible point nearest to the given one, found by
// the dual method of Goldfarb and Idnani with H_1 = I. The point is always the
// nearest on its face, with multipliers that are not negative. A violated
// constraint pulls it along H a, and a held one lets go when its multiplier
// reaches zero. The distance grows, so no face comes twice.

import (
	"context"
	"fmt"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

type approach[T any] struct {
	*face[T]
	x     []T
	pulls []T // the multipliers
}

// nearest returns the nearest feasible point and its face. After an error the point is the last one tried.
func nearest[T any](ctx context.Context, r *region[T], from []T) ([]T, *face[T], error) {
	f, err := newFace(ctx, r, abs.ModifiedHuang, matrix.Dense[T]{}, nil)
	if err != nil {
		return from, nil, err
	}
	p := &approach[T]{f, r.Copy(from), r.Vector(len(r.b))}
	for step := range r.defaultSteps() {
		if err := f.check(ctx); err != nil {
			return p.x, nil, err
		}
		i := step
		if step >= r.equations {
			if i = p.mostViolated(); i == none {
				r.clamp(p.x)
				return p.x, f, nil
			}
		}
		if err := p.enforce(ctx, i); err != nil {
			return p.x, nil, err
		}
	}
	return p.x, nil, fmt.Errorf("%w: rounding errors keep a feasible point from being found", abs.ErrNoConvergence)
}

// defaultSteps is far more than a walk needs unless it is getting nowhere.
func (r *region[T]) defaultSteps() int { return 1000 + 50*len(r.b) }

func (p *approach[T]) mostViolated() int {
	worst, farthest, size := none, p.Zero, p.MaxAbs(p.x)
	for i, excess := range p.excesses(p.x) {
		if i < p.equations || p.absent[i] || p.settled[i] || p.Sign(excess) <= 0 || !p.violates(i, excess, size) {
			continue
		}
		if p.Sign(p.sizes[i]) == 0 {
			return i
		}
		if distance := p.Div(excess, p.sizes[i]); p.less(farthest, distance) {
			worst, farthest = i, distance
		}
	}
	return worst
}

// enforce moves to constraint i and holds it, or proves that it cannot be met.
func (p *approach[T]) enforce(ctx context.Context, i int) error {
	a := p.normal(i)
	for ctx.Err() == nil && p.err == nil {
		y, free := p.split(a)
		y[i] = p.One
		dependent := p.CmpAbs(p.MaxAbs(free), p.denoise(y)) <= 0
		if dependent && p.balances(y) {
			p.settled[i] = true
			return nil
		}
		at, alpha := p.firstToLetGo(y)
		if dependent && at == none {
			if p.Sign(p.Dot(y, p.b)) > 0 { // which only equations allow
				p.Negate(y)
			}
			return &abs.NoSolutionError[T]{Reason: abs.ErrInfeasible, Certificate: p.Detach(y)}
		}
		if !dependent {
			// Dividing by the size twice keeps the square of a tiny or huge row in range.
			size, unit := p.MaxAbs(free), p.Copy(free)
			p.Divide(unit, size)
			reach := p.Div(p.Div(p.Sub(p.Dot(a, p.x), p.b[i]), size), p.Dot(unit, unit))
			if full := p.Div(reach, size); at == none || !p.less(alpha, full) {
				p.AddScaled(p.pulls, full, y)
				p.hold(i)
				p.x = p.restore(p.plus(p.x, p.Neg(reach), unit))
				return nil
			}
			p.AddScaled(p.x, p.Neg(alpha), free)
		}
		p.AddScaled(p.pulls, alpha, y)
		p.pulls[p.held[at]] = p.Zero
		p.release(at)
	}
	return p.check(ctx)
}

// denoise returns the rounding error of the combination y of the constraints, and clears the terms below it.
func (p *approach[T]) denoise(y []T) T {
	terms := make([]T, len(y))
	for i := range y {
		terms[i] = p.Mul(y[i], p.sizes[i])
	}
	size := p.MaxAbs(terms)
	for _, i := range p.held {
		if p.CmpAbs(terms[i], p.noise(fewRoundings, size)) <= 0 {
			y[i] = p.Zero
		}
	}
	return p.noise(manyRoundings, size)
}

// balances reports whether y b = 0, up to rounding.
func (p *approach[T]) balances(y []T) bool {
	size := p.Zero
	for i := range y {
		size = p.Add(size, p.Abs(p.Mul(y[i], p.b[i])))
	}
	return p.CmpAbs(p.Dot(y, p.b), p.noise(manyRoundings, size)) <= 0
}

// firstToLetGo returns the position of the inequality whose multiplier in pulls + alpha y is first to reach zero.
func (p *approach[T]) firstToLetGo(y []T) (position int, alpha T) {
	position, alpha = none, p.Zero
	for at, i := range p.held {
		if i >= p.equations && p.Sign(y[i]) < 0 {
			if reach := p.Abs(p.Div(p.pulls[i], y[i])); position == none || p.less(reach, alpha) {
				position, alpha = at, reach
			}
		}
	}
	return position, alpha
}
