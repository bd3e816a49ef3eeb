package nonlinear

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

var errOverflow = fmt.Errorf("%w: a number overflowed", abs.ErrBreakdown)

// point is x, with F and max|F| there.
type point[T Number] struct {
	x, f     []T
	residual T
}

// sweep aims at F(x) = (1 - 2^-halvings) F(from). A short aim moves along
// Newton's direction, which lowers every |f_i|. The sweep is regular if no
// equation had to be left out for depending on the earlier ones.
func (s *system[T]) sweep(ctx context.Context, from point[T], halvings int) (to point[T], regular bool, err error) {
	solver, err := abs.New[T](s.Scalars, len(from.x), &abs.Options[T]{Method: s.opts.Method, LowMemory: true, Threads: s.opts.Threads})
	if err != nil {
		return to, false, err
	}
	kept := s.Sub(s.One, s.Div(s.One, s.FromInt(1<<halvings)))
	x, move := from.x, s.Vector(len(from.x))
	for i, f := range from.f {
		if i > 0 {
			if f, err = s.value(ctx, i, x); err != nil {
				return to, false, err
			}
		}
		a, err := s.gradient(ctx, solver, i, x, f)
		if err != nil {
			return to, false, err
		}
		b := s.Sub(s.Dot(a, move), s.Sub(f, s.Mul(kept, from.f[i])))
		if !s.Valid(b) {
			return to, false, errOverflow
		}
		if _, err := solver.Add(ctx, a, b); err != nil && !errors.Is(err, abs.ErrInconsistent) {
			return to, false, err
		}
		x, move = slices.Clone(from.x), solver.X()
		s.AddScaled(x, s.One, move)
	}
	to, err = s.evaluate(ctx, x)
	return to, solver.Rank() == len(from.f), err
}

// byRows reports whether the rows of H that are not zero are those of formula (12).
func (s *system[T]) byRows() bool {
	return s.opts.Method == "" || s.opts.Method == abs.ImplicitLX || s.opts.Method == abs.ImplicitLU
}

// gradient returns an a for which H a = H grad f_i(x), where f_i(x) = f.
func (s *system[T]) gradient(ctx context.Context, solver *abs.Solver[T], i int, x []T, f T) (a []T, err error) {
	a = s.Detach(s.Vector(len(x)))
	if s.problem.Grad != nil {
		if !survives(func() { s.problem.Grad(a, i, x) }) || s.IndexInvalid(a) >= 0 {
			return nil, fmt.Errorf("%w: in the gradient of equation %d", abs.ErrNotFinite, i+1)
		}
		return s.Copy(a), nil
	}
	// Each free unknown has a row of H, whose other entries lie at the pivots.
	// So the slopes along those rows, with zeros at the pivots, are their own projection.
	var rows matrix.Dense[T]
	if !s.byRows() {
		rows = s.Identity(len(x))
	} else if rows, err = solver.Basis(ctx); err != nil {
		return nil, err
	}
	pivots, next := solver.Pivots(), 0
	slices.Sort(pivots)
	for j := range x {
		if _, isPivot := slices.BinarySearch(pivots, j); !isPivot {
			if a[j], err = s.slope(ctx, i, x, f, rows.Row(next), j); err != nil {
				return nil, err
			}
			next++
		}
	}
	return a, nil
}

// slope differences f_i along a row whose entry j is 1: forwards, or backwards at the edge of its domain.
func (s *system[T]) slope(ctx context.Context, i int, x []T, f T, row []T, j int) (slope T, err error) {
	step := s.Div(s.Mul(s.rootEpsilon, s.MaxAbs([]T{s.One, x[j]})), s.MaxAbs(row))
	for _, h := range []T{step, s.Neg(step)} {
		near := slices.Clone(x)
		s.AddScaled(near, h, row)
		if slope, err = s.value(ctx, i, near); err == nil {
			if slope = s.Div(s.Sub(slope, f), h); !s.Valid(slope) {
				err = errOverflow
			}
			break
		}
	}
	return slope, err
}

func (s *system[T]) evaluate(ctx context.Context, x []T) (at point[T], err error) {
	at = point[T]{x, make([]T, s.problem.Equations), s.Div(s.One, s.Zero)}
	for i := range at.f {
		if at.f[i], err = s.value(ctx, i, x); err != nil {
			return at, err
		}
	}
	at.residual = s.MaxAbs(at.f)
	return at, nil
}

func (s *system[T]) value(ctx context.Context, i int, x []T) (f T, err error) {
	if err := ctx.Err(); err != nil {
		return f, err
	}
	if s.IndexInvalid(x) >= 0 {
		return f, errOverflow
	}
	s.evaluations++
	if !survives(func() { f = s.problem.Func(i, x) }) || !s.Valid(f) {
		return f, fmt.Errorf("%w: in equation %d", abs.ErrNotFinite, i+1)
	}
	return s.Clone(f), nil
}

// survives reports whether a callback ends without the panic that is big.Float's NaN.
func survives(callback func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil {
			if _, isNaN := r.(big.ErrNaN); !isNaN {
				panic(r)
			}
		}
	}()
	callback()
	return true
}
