package abs

// The form for the scaled subclasses and the restarted methods.
//
// There v and p depend on each other, and V^T A P is diagonal. So an equation
// need not wait for its scaling vector. It enters as u^T A for a trial u, and u
// is carried beside it through the same update: what comes out is s = A^T v
// and the v that made it.
//
//	subclass              row     carried  w
//	conjugate directions  A^T p   v = p    carried
//	optimally stable      p       v        row
//	orthogonally scaled   v = A p p        row
//
// The last line is the iteration in the unknowns y = A x, which needs no A^T.
//
// Since w = H^T z, the steps are reduced against one another from the start,
// and the oldest can be forgotten without touching the others. That truncates
// the method. For a symmetric A and z in a Krylov sequence it changes nothing.

import (
	"context"

	"github.com/abaffian/abaffian/matrix"
)

// longWindow is the number of steps from which a row is worth projecting twice.
const longWindow = 3

// recent keeps a window of steps in a ring, with one spare row for the next.
// x is the caller's to move: each equation's right-hand side is its residual.
type recent[T any] struct {
	*stored[T] // stays empty

	window     int
	wIsCarried bool
	probed     bool // the probes pass from step to step, as they must for a rank decision
	residual   []T  // if set, the right-hand side is its product with the projected row
	// isNoise, if set, can declare a projected row zero.
	isNoise func(s, carried []T) bool

	rows, carried matrix.Dense[T]
	pivots        []T
	shares        matrix.Dense[T] // the last multipliers, for the carried vectors
	filled        int
	last, next    int
	alpha         T // of the last step
}

// newRecent returns a solver for rows of n entries, each of which carries a vector.
func newRecent[T any](arithmetic Arithmetic[T], n, carried, window int, tolerance T, threads int) (*recent[T], error) {
	s, err := New(arithmetic, n, &Options[T]{Method: Huang, LowMemory: true, Tolerance: tolerance, Threads: threads})
	if err != nil {
		return nil, err
	}
	ring := max(window, 0) + 1
	f := &recent[T]{
		stored: newStored(s, true), window: window,
		rows: matrix.New[T](ring, s.width), carried: matrix.New[T](ring, carried), pivots: make([]T, ring),
	}
	s.form, s.rule = f, f
	return f, nil
}

// forget restarts from H = I.
func (f *recent[T]) forget() { f.filled, f.next = 0, 0 }

// trial returns the place for the vector that the next equation carries.
func (f *recent[T]) trial() []T {
	if f.next == len(f.pivots) {
		f.rows = withRows(f.rows, f.next, f.next+1, f.next+1, f.width)
		f.carried = withRows(f.carried, f.next, f.next+1, f.next+1, f.carried.Cols())
		f.pivots = append(f.pivots, make([]T, f.rows.Rows()-f.next)...)
	}
	return f.carried.Row(f.next)
}

// offer passes one equation through the iteration, and reports whether it made a step.
func (f *recent[T]) offer(ctx context.Context, a []T, residual T) (bool, error) {
	f.trial()
	f.last = f.next
	p := &panel[T]{a: matrix.AsRow(a), b: []T{residual}, expected: 1}
	_, err := f.take(ctx, p)
	f.independent, f.redundant, f.diagonal = f.independent[:0], f.redundant[:0], f.diagonal[:0]
	return p.taken > 0, err
}

// lastStep returns g = s/pivot, the carried vector and the pivot of the last equation.
func (f *recent[T]) lastStep() (g, carried []T, pivot T) {
	return f.rows.Row(f.last)[:f.n], f.carried.Row(f.last), f.pivots[f.last]
}

// spans returns the two stretches of the ring that hold steps, the older first.
func (f *recent[T]) spans() [2][2]int {
	return [2][2]int{{min(f.next+1, f.filled), f.filled}, {0, f.next}}
}

func (f *recent[T]) room(_, _ int) matrix.Dense[T] { return f.rows.View(f.next, f.next+1, 0, f.width) }

func (f *recent[T]) project(rows matrix.Dense[T], slot int) {
	o, a := &f.ops, rows.Row(0)[:f.n]
	if o.Rounds && (f.window == allSteps || f.window >= longWindow) {
		// As in modified Huang: a projection that kept half of the squared length lost no digits.
		before := o.Dot(a, a)
		f.pass(rows, slot)
		if after := o.Dot(a, a); o.CmpAbs(o.Add(after, after), before) < 0 {
			f.pass(rows, slot)
		}
	} else {
		f.pass(rows, slot)
	}
	if f.isNoise != nil && f.isNoise(a, f.carried.Row(f.next)) {
		o.Clear(a)
	}
	if f.residual != nil {
		rows.Set(0, f.n, o.Dot(a, f.residual))
	}
}

// pass takes the new row, and its carried vector, through the window once.
func (f *recent[T]) pass(rows matrix.Dense[T], slot int) {
	for _, span := range f.spans() {
		if lo, hi := span[0], span[1]; lo < hi {
			f.update(rows, slot, f.rows.View(lo, hi, 0, f.width), lo)
			f.subtract(matrix.AsRow(f.carried.Row(f.next)), noSlot, f.shares, f.carried.View(lo, hi, 0, f.carried.Cols()), lo)
		}
	}
}

func (f *recent[T]) multipliers(rows, steps matrix.Dense[T], from int) (matrix.Dense[T], int) {
	w, scale := firstColumns(steps, f.n), f.ops.Mul
	if f.wIsCarried {
		w, scale = f.carried.View(from, from+steps.Rows(), 0, f.n), f.ops.Div
	}
	products := f.ops.ProductT(f.team, firstColumns(rows, f.n), w)
	scaled := matrix.Build(1, steps.Rows(), func(_, j int) T { return scale(products.At(0, j), f.pivots[from+j]) })
	if f.wIsCarried {
		f.shares = scaled
		return products, f.width
	}
	f.shares = products
	return scaled, f.width
}

func (f *recent[T]) choose(_ context.Context, _ int, _, s []T, _ int) (choice[T], error) {
	if f.wIsCarried {
		return choice[T]{w: f.carried.Row(f.next)}, nil
	}
	return choice[T]{w: s}, nil
}

func (f *recent[T]) accepted() {}

func (f *recent[T]) admit(g []T, _ choice[T], pivot T) {
	f.pivots[f.next], f.alpha, g[f.n] = pivot, g[f.n], f.ops.Zero
	if !f.probed {
		f.ops.Clear(g[f.n:])
	}
}

func (f *recent[T]) absorb(matrix.Dense[T], int) {
	f.filled = max(f.filled, f.next+1)
	if f.next++; f.window != allSteps {
		f.next %= f.window + 1
	}
}

// conjugate turns z into p = H^T z. In the orthogonally scaled subclass image is A z, and otherwise z.
func (f *recent[T]) conjugate(z, image []T) {
	for _, span := range f.spans() {
		lo, hi := span[0], span[1]
		if lo == hi {
			continue
		}
		g := f.rows.View(lo, hi, 0, f.n)
		shares, p := f.ops.ProductT(f.team, matrix.AsRow(image), g), f.carried.View(lo, hi, 0, f.carried.Cols())
		if !f.wIsCarried && f.residual == nil {
			p = g
			for j, pivot := range f.pivots[lo:hi] {
				shares.Set(0, j, f.ops.Mul(shares.At(0, j), pivot))
			}
		}
		f.subtract(matrix.AsRow(z), noSlot, shares, p, lo)
	}
}
