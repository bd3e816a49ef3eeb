package abs

import "github.com/abaffian/abaffian/matrix"

// explicit is the form that keeps all of H. Row j of h is the projection of
// the equation x_j = 0, that is (H e_j, -x_j), so formula (6) is the same
// update as for any other row. Its rows have the n slots before the steps'.
type explicit[T any] struct {
	*stored[T] // the steps, which are not kept reduced
	h          matrix.Dense[T]
}

func newExplicit[T any](s *Solver[T]) *explicit[T] {
	h := s.ops.Zeros(s.n, s.width)
	for j := range s.n {
		h.Set(j, j, s.ops.One)
	}
	return &explicit[T]{newStored(s, false), h}
}

func (f *explicit[T]) firstSlot() int { return -f.n }

func (f *explicit[T]) project(rows matrix.Dense[T], slot int) {
	minusA := firstColumns(rows, f.n).Clone()
	for i := range rows.Rows() {
		f.ops.Negate(minusA.Row(i))
		f.ops.Clear(rows.Row(i)[:f.n])
	}
	f.subtract(rows, slot, minusA, f.h, f.firstSlot())
}

func (f *explicit[T]) absorb(steps matrix.Dense[T], from int) {
	f.update(f.h, f.firstSlot(), steps, from)
}

func (f *explicit[T]) direction(z []T) []T { return f.ops.MulVec(f.team, firstColumns(f.h, f.n), z) }

func (f *explicit[T]) rightSides() matrix.Dense[T] { return lastColumns(f.h, f.width-f.n) }

func (f *explicit[T]) weigh(weights, c matrix.Dense[T]) {
	for i := range f.n {
		copy(weights.Row(i), c.Row(i))
		f.ops.Negate(weights.Row(i))
	}
}

func (f *explicit[T]) solutions(minusX matrix.Dense[T]) matrix.Dense[T] {
	return matrix.Map(minusX, f.ops.Neg)
}
