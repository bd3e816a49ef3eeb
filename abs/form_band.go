package abs

// The form for implicit LU on a band.
//
// The step with w = e_k has zeros before column k, and ends where the band of
// its equation ends. So the steps are not reduced against later ones, which
// would fill them in: a row meets them one at a time, from left to right, and
// at most as many as the band is wide. The row slides along with that column,
// and the solver sees only as many unknowns as the band is wide.
//
// A row stops at the first column that has no step, and becomes its step. In a
// rounded arithmetic the equations are pivoted in pairs: a row that is larger
// at a column than the step there takes its place, and the old step goes on as
// the row. No multiplier then exceeds 1, relative to the equations' sizes.

import (
	"context"
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

const noStep = -1

// band keeps a step for each column. Each row has its equation's number as its slot.
type band[T any] struct {
	*stored[T] // stays empty

	steps matrix.Dense[T] // row k starts at column k
	slots []int           // of each column's step, or noStep
	sizes []T             // of each step's equation, divided like the step; only if rounded
	pivot T               // of the last step
	// setAside lists columns that may have no step.
	setAside []int

	work         panel[T]
	evicted, one []T // scratch rows
}

func newBand[T any](s *Solver[T], columns int) *band[T] {
	f := &band[T]{
		stored: newStored(s, true), steps: matrix.New[T](columns, s.width), slots: make([]int, columns),
		work: panel[T]{rows: s.ops.Zeros(1, s.width)}, evicted: make([]T, s.width), one: s.ops.Vector(s.width),
	}
	for k := range f.slots {
		f.slots[k] = noStep
	}
	if s.ops.Rounds {
		f.sizes = make([]T, columns)
	}
	s.form, s.rule = f, memoryless[T](func(int, []T, []T, int) (choice[T], error) { return choice[T]{}, nil })
	s.tape.offer(columns)
	return f
}

func (f *band[T]) multipliers(rows, _ matrix.Dense[T], _ int) (matrix.Dense[T], int) {
	return firstColumns(rows, 1), f.width - 1
}

func (f *band[T]) admit(_ []T, _ choice[T], pivot T) { f.pivot = pivot }

// insert takes equation i, whose coefficients a stand in the columns [from, to).
// If some equation turns out dependent, it is added to f.work.doubts.
func (f *band[T]) insert(ctx context.Context, i int, a, b []T, from, to int) error {
	o, p := &f.ops, &f.work
	p.a, p.b, p.first, p.offset, p.rank, p.taken = matrix.AsRow(a), b, i, i, i, 0
	f.load(p)
	f.tape.load(p)
	row := p.rows.Row(0)
	for k := from; k < to; k++ {
		if f.claims(k, row) {
			if done, err := f.replace(ctx, k); done {
				return err
			}
		}
		if f.slots[k] != noStep && o.Sign(row[0]) != 0 {
			f.update(p.rows, p.rank, f.steps.View(k, k+1, 0, f.width), f.slots[k])
		}
		copy(row, row[1:f.n])
		row[f.n-1] = o.Zero
	}
	return f.step(ctx, p, 0)
}

// claims reports whether a row that starts at column k should be the step there.
func (f *band[T]) claims(k int, row []T) bool {
	o := &f.ops
	if o.Sign(row[0]) == 0 || slices.Contains(f.setAside, k) {
		return false
	}
	if f.slots[k] != noStep && (!o.Rounds || o.CmpAbs(o.Mul(row[0], f.sizes[k]), f.work.sizes[0]) <= 0) {
		return false
	}
	f.one[0] = row[0]
	copy(f.one[f.n:], row[f.n:])
	_, _, zero := f.measure(&f.work, 0, f.one, 0)
	return !zero
}

// replace makes the row the step of column k. If there was one, that is the row from now on.
func (f *band[T]) replace(ctx context.Context, k int) (done bool, err error) {
	o, p := &f.ops, &f.work
	if err := f.step(ctx, p, 0); err != nil || p.taken == 0 {
		return true, err
	}
	f.independent, f.diagonal, p.taken = f.independent[:0], f.diagonal[:0], 0
	copy(f.evicted, f.steps.Row(k))
	copy(f.steps.Row(k), p.rows.Row(0))
	copy(p.rows.Row(0), f.evicted)
	f.slots[k], p.rank = p.rank, f.slots[k]
	if o.Rounds {
		f.sizes[k], p.sizes[0] = o.Abs(o.Div(p.sizes[0], f.pivot)), f.sizes[k]
	}
	return p.rank == noStep, nil
}

// substitute returns the solution that is zero at the columns without a step.
// Given such a column it returns the null vector that is 1 there instead.
func (f *band[T]) substitute(ctx context.Context, free int) ([]T, error) {
	o, columns := &f.ops, len(f.slots)
	x, last := o.Vector(columns+f.n), columns-1
	if free != noStep {
		x[free], last = o.One, free
	}
	for k := last; k >= 0; k-- {
		if f.slots[k] == noStep {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g, side := f.steps.Row(k), o.Zero
		if free == noStep {
			side = g[f.n]
		}
		x[k] = o.Sub(side, o.Dot(g[1:f.n], x[k+1:k+f.n]))
	}
	if o.IndexInvalid(x) >= 0 {
		return nil, errOverflow
	}
	return o.Detach(x[:columns:columns]), nil
}

// weakestColumn back-substitutes the probes, which are random right-hand sides
// as large as the equations. It returns the column at which the solution is
// largest, and the reciprocal of that size if it is above 1. Pivoting among
// equations cannot see a null vector that fades before the last columns: this can.
func (f *band[T]) weakestColumn() (column int, reciprocal T) {
	o := &f.ops
	reciprocal, tiny := o.One, o.Mul(o.Epsilon(), o.Epsilon())
	for probe := f.n + 1; probe < f.width; probe++ {
		// z slides as the rows do, and is scaled down with the probe so that it cannot overflow.
		z, weight, peak := o.Vector(f.n), o.One, 0
		for k := len(f.slots) - 1; k >= 0; k-- {
			copy(z[1:], z)
			if z[0] = o.Zero; f.slots[k] == noStep {
				continue
			}
			g := f.steps.Row(k)
			z[0] = o.Sub(o.Mul(weight, g[probe]), o.Dot(g[1:f.n], z[1:]))
			if size := o.Abs(z[0]); o.CmpAbs(size, o.One) > 0 {
				o.Divide(z, size)
				weight, peak = larger(o, o.Div(weight, size), tiny), k
			}
		}
		if o.CmpAbs(weight, reciprocal) < 0 {
			column, reciprocal = peak, weight
		}
	}
	return column, reciprocal
}

func (f *band[T]) rank() int { return len(f.slots) - len(f.work.doubts) }
