package abs

import "github.com/abaffian/abaffian/matrix"

// stored is the form that keeps vectors: H = I - G^T W, with the w_i as the
// rows of W. It costs rank x n entries, so a low rank is cheap.
//
// In Huang's methods H stays symmetric and H^T w_i is the search vector
// s_i = d_i g_i, which can stand for w_i. Then only G and d are kept.
type stored[T any] struct {
	*Solver[T]
	natural[T]
	symmetric bool
	g, w      matrix.Dense[T] // a panel lies in g, right after the steps
	d         []T
}

func newStored[T any](s *Solver[T], symmetric bool) *stored[T] {
	return &stored[T]{
		Solver: s, natural: natural[T]{s.n}, symmetric: symmetric,
		g: matrix.New[T](0, s.width), w: matrix.New[T](0, s.n),
	}
}

func (f *stored[T]) orthogonal() bool { return f.symmetric }
func (f *stored[T]) firstSlot() int   { return 0 }

func (f *stored[T]) taken() matrix.Dense[T] { return f.g.View(0, len(f.d), 0, f.width) }

func (f *stored[T]) room(m, expected int) matrix.Dense[T] {
	rank := len(f.d)
	f.g = withRows(f.g, rank, rank+m, min(f.n+m, rank+expected), f.width)
	return f.g.View(rank, rank+m, 0, f.width)
}

func (f *stored[T]) project(rows matrix.Dense[T], slot int) { f.update(rows, slot, f.taken(), 0) }

func (f *stored[T]) multipliers(rows, steps matrix.Dense[T], from int) (matrix.Dense[T], int) {
	to := from + steps.Rows()
	if !f.symmetric {
		return f.ops.ProductT(f.team, firstColumns(rows, f.n), f.w.View(from, to, 0, f.n)), f.width
	}
	rw := f.ops.ProductT(f.team, firstColumns(rows, f.n), firstColumns(steps, f.n))
	for i := range rw.Rows() {
		row := rw.Row(i)
		for j, d := range f.d[from:to] {
			row[j] = f.ops.Mul(row[j], d)
		}
	}
	return rw, f.width
}

func (f *stored[T]) admit(_ []T, c choice[T], pivot T) {
	if rank := len(f.d); !f.symmetric {
		_, w := c.vectors(&f.ops, f.n)
		f.w = withRows(f.w, rank, rank+1, rank+1, f.n)
		copy(f.w.Row(rank), w)
		f.ops.Detach(f.w.Row(rank))
	}
	f.d = append(f.d, pivot)
}

func (f *stored[T]) absorb(steps matrix.Dense[T], from int) {
	if !f.symmetric {
		f.update(f.g.View(0, from, 0, f.width), 0, steps, from)
	}
}

func (f *stored[T]) direction(z []T) []T {
	gz := f.ops.MulVec(f.team, firstColumns(f.taken(), f.n), z)
	p := append([]T{}, z...)
	f.ops.AddScaled(p, f.ops.Neg(f.ops.One), f.solutions(matrix.AsColumn(gz)).Col(0))
	return p
}

func (f *stored[T]) rightSides() matrix.Dense[T] { return lastColumns(f.taken(), f.width-f.n) }

// weigh finds W C.
func (f *stored[T]) weigh(weights, c matrix.Dense[T]) {
	w := firstColumns(f.taken(), f.n)
	if !f.symmetric {
		w = f.w.View(0, len(f.d), 0, f.n)
	}
	products := f.ops.Product(f.team, w, c)
	for i, d := range f.d {
		if !f.symmetric {
			d = f.ops.One
		}
		f.ops.AddScaled(weights.Row(i), d, products.Row(i))
	}
}

// solutions returns W^T y.
func (f *stored[T]) solutions(y matrix.Dense[T]) matrix.Dense[T] {
	if !f.symmetric {
		return f.ops.TProduct(f.team, f.w.View(0, len(f.d), 0, f.n), y)
	}
	scaled := f.ops.Zeros(y.Rows(), y.Cols())
	for i, d := range f.d {
		f.ops.AddScaled(scaled.Row(i), d, y.Row(i))
	}
	return f.ops.TProduct(f.team, firstColumns(f.taken(), f.n), scaled)
}

func (f *stored[T]) nullBasis() (matrix.Dense[T], bool) { return firstColumns(f.taken(), f.n), false }
