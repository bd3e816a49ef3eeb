package floating

import (
	"math"
	"slices"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

// residual returns b - u - A x, or the same for A^T, as if in twice the
// precision and then rounded. A nil b or u is zero.
func (j *job[T]) residual(b, u []T, a matrix.Dense[T], transposed bool, x []T) []T {
	length := a.Rows()
	if transposed {
		length = a.Cols()
	}
	r := j.ops.Vector(length)
	copy(r, b)
	if floats, ok := any(&a).(*matrix.Dense[float64]); ok {
		kernel.Residual(j.team, *any(&r).(*[]float64), *any(&u).(*[]float64), *floats, transposed, *any(&x).(*[]float64))
		return r
	}
	var doubled any
	switch num := any(j.num).(type) {
	case arith.BigFloat:
		doubled = num.Doubled()
	case arith.Decimal:
		doubled = num.Doubled()
	}
	wide := algebra.New(doubled.(algebra.Scalars[T])).Until(j.ctx)
	wide.AddScaled(r, wide.Neg(wide.One), u)
	if transposed {
		wide.SubProduct(j.team, matrix.AsRow(r), matrix.AsRow(x), a)
	} else {
		wide.SubProductT(j.team, matrix.AsRow(r), matrix.AsRow(x), a)
	}
	return j.ops.Detach(r)
}

// residuals returns B - A X: in twice the precision if that is cheap.
func (j *job[T]) residuals(b, a, x matrix.Dense[T]) matrix.Dense[T] {
	r := b.Clone()
	if !isCheap(a, b.Cols()) {
		j.ops.SubProduct(j.team, r, a, x)
		return r
	}
	for k := range b.Cols() {
		setColumn(r, k, j.residual(column(b, k), nil, a, false, column(x, k)))
	}
	return r
}

func isCheap[T any](a matrix.Dense[T], sides int) bool {
	return a.Rows()*a.Cols() <= cheapTerms/max(sides, 1)
}

// column returns a column that must not be changed, and may be a's own storage.
func column[T any](a matrix.Dense[T], k int) []T {
	if data, stride := a.Raw(); a.Cols() == 1 && stride == 1 {
		return slices.Clip(data)
	}
	return a.Col(k)
}

// norms returns the Euclidean norm of each column of R B.
func (j *job[T]) norms(b sides[T], rows shifts) []T {
	tops := toUnit(j.columnTops(b.Dense, rows))
	scaled, norms := j.shifted(b.Dense, rows, tops), make([]T, b.Cols())
	for k := range norms {
		x := column(scaled, k)
		if norms[k] = j.num.Shift(j.num.Sqrt(j.ops.Dot(x, x)), b.exponents.at(k)-tops[k]); !j.num.Valid(norms[k]) {
			j.fail(errRange)
		}
	}
	return norms
}

// backwardError returns log2 of max|r| / (|S| max|x| + max|b|), to within a bit.
func (j *job[T]) backwardError(s *scaling[T], r, x, b []T) float64 {
	size := j.size(r)
	if math.IsInf(size, 0) {
		return size
	}
	return size - max(s.norm+j.size(x), j.size(b))
}
