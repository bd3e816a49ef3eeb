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
	denseRows  int // the first rows, which wide and narrow cover
	outliers   []term
	wide       func() matrix.Dense[float64]
	narrow     func() func(dst, x []float64, lo, hi int)
}

func newOperator(team *parallel.Team, a Matrix, r radix) *operator {
	rows := r.digitsFor(a.bits) * a.Rows()
	a, outliers := a.splitOutliers(r)
	count := r.digitsFor(a.bits)
	return &operator{
		rows: rows, cols: a.Cols(), denseRows: count * a.Rows(), outliers: outliers,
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
		rows: a.Rows(), cols: a.Cols(), denseRows: a.Rows(),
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
	for i := 0; i < c.Rows() && len(o.outliers) > 0; i++ {
		row, vector := c.Row(i), x.Row(i)
		for _, t := range o.outliers {
			row[t.row] -= t.digit * vector[t.col]
		}
	}
	c, rows := c.View(0, c.Rows(), 0, o.denseRows), o.denseRows
	if c.Rows() > narrowColumns {
		kernel.SubProductT(team, c, x, o.wide())
		return
	}
	product := o.narrow()
	pieces := min(team.Threads(), rows*o.cols/termsWorthAThread)
	for i := range c.Rows() {
		vector := x.Row(i)
		if pieces <= 1 {
			product(spare, vector, 0, rows)
		} else {
			team.For(pieces, func(k int) { product(spare, vector, k*rows/pieces, (k+1)*rows/pieces) })
		}
		kernel.AddScaled(c.Row(i), -1, spare[:rows])
	}
}
