package abs

// Dropping an equation. Beside an explicit H the set keeps the right inverse
// D = P L^-1 of formula (9), so that H^T = I - D A when H_1 = I. Column d of D
// leaves its own equation and keeps to the others: it is the direction that
// dropping the equation frees. For any u with u d != 0,
//
//	D = D - d u^T D/(u d)
//
// is a right inverse of the other equations, and H changes by rank one with it.
// The choice of u decides which method's Abaffian comes out.

import (
	"context"
	"fmt"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// ActiveSet is the Abaffian of independent equations A x = 0 that come and go.
// Adding or dropping one takes O(n^2) operations. The other methods may run
// concurrently with one another, but not with Add or Drop.
type ActiveSet[T any] struct {
	solver *Solver[T]
	form   *edged[T]
}

// NewActiveSet returns an empty set for n unknowns, over a field. Of the options
// it uses Method, H1, Tolerance and Threads. For Huang's method H1 should be
// symmetric and positive definite.
func NewActiveSet[T any](arithmetic Arithmetic[T], n int, opts *Options[T]) (*ActiveSet[T], error) {
	o := check.OrDefault(opts)
	if o.Method == Diophantine {
		return nil, check.Invalidf("dropping an equation needs fractions, which %s does not use", o.Method)
	}
	s, err := New(arithmetic, n, &Options[T]{
		Method: o.Method, H1: o.H1, Tolerance: o.Tolerance, Threads: o.Threads, Explicit: true, LowMemory: true,
	})
	if err != nil {
		return nil, err
	}
	form := &edged[T]{explicit: s.form.(*explicit[T]), buffer: matrix.New[T](0, n)}
	s.form = form
	return &ActiveSet[T]{s, form}, nil
}

// Len returns the number of equations in the set.
func (w *ActiveSet[T]) Len() int { return w.form.count }

// Add puts a x = 0 last in the set, unless it is Redundant.
func (w *ActiveSet[T]) Add(ctx context.Context, a []T) (Outcome, error) {
	s := w.solver
	if err := s.checkVector("the equation", a); err != nil {
		return "", err
	}
	w.form.equation = s.throughH1(matrix.AsRow(a)).Row(0)
	outcome, err := s.Add(ctx, a, s.ops.Zero)
	// H and D are the whole state, so the record of steps need not grow.
	w.form.d, s.diagonal, s.independent, s.redundant = nil, nil, nil, nil
	return outcome, err
}

// Drop takes out the equation at position i, and moves the later ones up. It
// returns the direction d that became free: a_i d = 1, and a d = 0 for the others.
func (w *ActiveSet[T]) Drop(i int) ([]T, error) {
	s, f, o := w.solver, w.form, &w.solver.ops
	if s.broken != nil {
		return nil, fmt.Errorf("the set is spent: %w", s.broken)
	}
	if i < 0 || i >= f.count {
		return nil, check.Invalidf("there is no position %d among %d equations", i, f.count)
	}
	d := o.Copy(f.edges().Row(i))
	edge := o.Copy(s.backThroughH1(d))
	var u []T
	switch s.opts.Method {
	case Huang:
		u = edge
	case ModifiedHuang:
		u = o.Copy(d)
	default:
		u = o.Unit(s.n, o.IndexMaxAbs(d))
	}
	pivot := o.Dot(u, d)
	if !o.Valid(pivot) || o.Sign(pivot) == 0 {
		return nil, fmt.Errorf("%w: the freed direction has length %v", ErrBreakdown, pivot)
	}
	row := o.VecMul(s.team, u, f.h)
	o.AddScaled(row[:s.n], o.Neg(o.One), u)
	o.Divide(d, pivot)
	s.subtract(f.h, noSlot, matrix.AsColumn(d), matrix.AsRow(row), 0)
	f.count--
	for k := i; k < f.count; k++ {
		copy(f.buffer.Row(k), f.buffer.Row(k+1))
	}
	f.eliminate(u, d)
	return edge, nil
}

// H returns the Abaffian.
func (w *ActiveSet[T]) H() matrix.Dense[T] { return w.solver.H() }

// Project returns H a, which is zero exactly when a depends on the equations.
func (w *ActiveSet[T]) Project(a []T) ([]T, error) { return w.solver.Project(a) }

// Direction returns H^T z, which keeps to the equations.
func (w *ActiveSet[T]) Direction(z []T) ([]T, error) { return w.solver.Direction(z) }

// Multipliers returns y = D^T g, with an entry for each equation. If H g = 0, then g = A^T y.
func (w *ActiveSet[T]) Multipliers(g []T) ([]T, error) {
	s := w.solver
	if err := s.checkVector("g", g); err != nil {
		return nil, err
	}
	return s.ops.Detach(s.ops.MulVec(s.team, w.form.edges(), s.throughH1(matrix.AsRow(g)).Row(0))), nil
}

// Resolve returns x = D b, which solves A x = b.
func (w *ActiveSet[T]) Resolve(b []T) ([]T, error) {
	s := w.solver
	if err := check.Length("b", len(b), w.Len()); err != nil {
		return nil, err
	}
	if err := s.ops.Check("b", b); err != nil {
		return nil, err
	}
	return s.ops.Detach(s.backThroughH1(s.ops.VecMul(s.team, b, w.form.edges()))), nil
}

// edged is the explicit form that also keeps the columns of D, as rows.
type edged[T any] struct {
	*explicit[T]
	buffer   matrix.Dense[T]
	count    int
	equation []T // H_1 a of the step under way
}

func (f *edged[T]) edges() matrix.Dense[T] { return f.buffer.View(0, f.count, 0, f.n) }

func (f *edged[T]) absorb(steps matrix.Dense[T], from int) {
	p := f.direction(f.w.Row(from))
	f.subtract(f.h, noSlot, matrix.AsColumn(p), steps, from)
	f.ops.Divide(p, f.d[from])
	f.eliminate(f.equation, p)
	f.buffer = withRows(f.buffer, f.count, f.count+1, f.count+1, f.n)
	copy(f.buffer.Row(f.count), p)
	f.count++
}

// eliminate moves each edge along p, for which u p = 1, until it is orthogonal to u.
func (f *edged[T]) eliminate(u, p []T) {
	f.subtract(f.edges(), noSlot, matrix.AsColumn(f.ops.MulVec(f.team, f.edges(), u)), matrix.AsRow(p), 0)
}
