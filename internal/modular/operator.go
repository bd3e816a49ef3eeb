package modular

import (
	"sync"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// operator is the digit planes of a matrix, ready to multiply many vectors.
// A product with one vector is bound by memory, so for that they are kept in
// the narrowest type that holds them. Each form is made when first needed.
type operator struct {
	rows, cols int
	wide       func() matrix.Dense[float64]
	narrow     func() func(dst, x []float64, lo, hi int)
}

func newOperator(team *parallel.Team, a Matrix, r radix) *operator {
	count := r.digitsFor(a.bits)
	return &operator{
		rows: count * a.Rows(), cols: a.Cols(),
		wide: sync.OnceValue(func() matrix.Dense[float64] {
			if count == 1 {
				return a.small
			}
			return planes[float64](team, a, r)
		}),
		narrow: sync.OnceValue(func() func(dst, x []float64, lo, hi int) {
			switch {
			case a.bits < 8:
				return rowProducts(planes[int8](team, a, r))
			case a.bits < 16:
				return rowProducts(planes[int16](team, a, r))
			}
			return rowProducts(planes[int32](team, a, r))
		}),
	}
}

// residueOperator takes a matrix of residues, which are one digit each.
func residueOperator(a matrix.Dense[float64]) *operator {
	return &operator{
		rows: a.Rows(), cols: a.Cols(),
		wide: func() matrix.Dense[float64] { return a },
		narrow: sync.OnceValue(func() func(dst, x []float64, lo, hi int) {
			narrow := matrix.New[int32](a.Rows(), a.Cols())
			for i := range a.Rows() {
				convert(narrow.Row(i), a.Row(i))
			}
			return rowProducts(narrow)
		}),
	}
}

func rowProducts[T int8 | int16 | int32](a matrix.Dense[T]) func(dst, x []float64, lo, hi int) {
	return func(dst, x []float64, lo, hi int) { kernel.MulVec(dst[lo:hi], a.View(lo, hi, 0, a.Cols()), x) }
}

// subtract sets C -= X A^T: the vectors are rows. spare has room for one row of C.
func (o *operator) subtract(team *parallel.Team, c, x matrix.Dense[float64], spare []float64) {
	if c.Rows() > narrowColumns {
		kernel.SubProductT(team, c, x, o.wide())
		return
	}
	product := o.narrow()
	pieces := min(team.Threads(), o.rows*o.cols/termsWorthAThread)
	for i := range c.Rows() {
		vector := x.Row(i)
		if pieces <= 1 {
			product(spare, vector, 0, o.rows)
		} else {
			team.For(pieces, func(k int) { product(spare, vector, k*o.rows/pieces, (k+1)*o.rows/pieces) })
		}
		kernel.AddScaled(c.Row(i), -1, spare[:o.rows])
	}
}
