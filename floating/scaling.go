package floating

import (
	"math"
	"slices"
	"sync"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

// shifts are the exponents of a diagonal matrix of powers of the radix. nil is the identity.
type shifts []int

func (s shifts) at(i int) int {
	if s == nil {
		return 0
	}
	return s[i]
}

func (s shifts) inverse() shifts {
	inverse := slices.Clone(s)
	for i := range inverse {
		inverse[i] = -inverse[i]
	}
	return inverse
}

// noExponent is that of zero.
const noExponent = math.MinInt

// span returns the least and greatest exponents of what is not zero.
func span(exponents []int) (least, greatest int) {
	least, greatest = math.MaxInt, noExponent
	for _, e := range exponents {
		if e != noExponent {
			least, greatest = min(least, e), max(greatest, e)
		}
	}
	if greatest == noExponent {
		return 0, 0
	}
	return least, greatest
}

func (j *job[T]) spreadBits(exponents []int) float64 {
	least, greatest := span(exponents)
	return (float64(greatest) - float64(least)) * j.digitBits
}

// scaling is S = R A C, whose rows and columns have about the same size. S may be A itself.
type scaling[T any] struct {
	s          matrix.Dense[T]
	rows, cols shifts
	profile
}

// profile is what one pass over a matrix shows.
type profile struct {
	rowTops, colTops []int   // the exponent of each one's largest entry
	norm             float64 // log2 of the largest absolute row sum
	fullness         float64 // log2 of the largest ratio of a row's sum to its largest entry
	invalid          bool
}

func (j *job[T]) exponent(x T) int {
	if j.num.Sign(x) == 0 {
		return noExponent
	}
	return j.num.Exponent(x)
}

// survey makes the one pass that an evenly scaled A needs. Entries that are pointers must be valid.
func (j *job[T]) survey(a matrix.Dense[T]) profile {
	tops := make([]int, a.Rows()+a.Cols())
	rowTops, colTops := tops[:a.Rows()], tops[a.Rows():]
	var whole extremes[T]
	if isBrief(a) {
		whole = j.surveyRows(a, rowTops, 0, a.Rows())
	} else {
		whole = j.surveyShared(a, rowTops)
	}
	for k, top := range whole.columns {
		colTops[k] = j.exponent(top)
	}
	return profile{rowTops, colTops, j.num.Log2(whole.sum), j.num.Log2(whole.ratio), j.ops.IndexInvalid(whole.columns) >= 0}
}

// extremes are the largest of each column, row sum, and ratio of a row's sum to its top.
type extremes[T any] struct {
	columns    []T
	sum, ratio T
}

func (j *job[T]) surveyRows(a matrix.Dense[T], rowTops []int, lo, hi int) extremes[T] {
	e := extremes[T]{j.ops.Vector(a.Cols()), j.ops.Zero, j.ops.One}
	for i := lo; i < hi && j.ctx.Err() == nil; i++ {
		top, sum := j.surveyRow(a.Row(i), e.columns)
		if rowTops[i] = j.exponent(top); rowTops[i] != noExponent {
			e.sum, e.ratio = j.larger(e.sum, sum), j.larger(e.ratio, j.ops.Div(sum, top))
		}
	}
	return e
}

func (j *job[T]) surveyShared(a matrix.Dense[T], rowTops []int) extremes[T] {
	whole := j.surveyRows(a, nil, 0, 0)
	var lock sync.Mutex
	j.eachRange(a, func(lo, hi int) {
		part := j.surveyRows(a, rowTops, lo, hi)
		lock.Lock()
		defer lock.Unlock()
		j.surveyRow(part.columns, whole.columns)
		whole.sum, whole.ratio = j.larger(whole.sum, part.sum), j.larger(whole.ratio, part.ratio)
	})
	return whole
}

// surveyRow returns a row's largest magnitude and their sum, and keeps each column's largest.
func (j *job[T]) surveyRow(row, columns []T) (top, sum T) {
	if floats, ok := any(&row).(*[]float64); ok {
		*any(&top).(*float64), *any(&sum).(*float64) = kernel.Magnitudes(*floats)
		kernel.AccumulateMaxAbs(*any(&columns).(*[]float64), 1, *floats)
		return top, sum
	}
	for k, x := range row {
		columns[k] = j.larger(columns[k], x)
	}
	return j.ops.MaxAbs(row), j.ops.SumAbs(row)
}

func (j *job[T]) larger(x, y T) T {
	if j.num.CmpAbs(x, y) < 0 {
		return y
	}
	return x
}

// equilibrate brings the largest entry of each row and column near 1, starting
// with the side that is less even. It refuses what is not a number.
func (j *job[T]) equilibrate(a matrix.Dense[T]) scaling[T] {
	var p profile
	if j.ops.Tuned {
		p = j.survey(a)
	}
	if !j.ops.Tuned || p.invalid {
		if j.fail(j.ops.CheckMatrix("A", a)); j.failed() {
			return scaling[T]{}
		}
		p = j.survey(a)
	}
	rowSpread, colSpread := j.spreadBits(p.rowTops), j.spreadBits(p.colTops)
	_, top := span(p.rowTops)
	if j.ops.Tuned && max(rowSpread, colSpread) <= evenBits && -safeBits <= top && top <= safeBits {
		return scaling[T]{s: a, profile: p}
	}
	var rows shifts
	if rowSpread > max(colSpread, evenBits) {
		rows = toUnit(p.rowTops)
	}
	return j.level(a, rows)
}

// level finishes a scaling of the rows: it evens the columns, and then the rows if they need it.
func (j *job[T]) level(a matrix.Dense[T], rows shifts) scaling[T] {
	cols := toUnit(j.columnTops(a, rows))
	if tops := j.rowTops(a, cols); j.spreadBits(tops) > evenBits || rows != nil {
		rows = toUnit(tops)
	}
	s := j.shifted(a, rows, cols)
	return scaling[T]{s, rows, cols, j.survey(s)}
}

// toUnit turns exponents into the shifts that cancel them. A zero row or
// column gets a shift like the others', so that it adds no spread.
func toUnit(tops []int) shifts {
	_, greatest := span(tops)
	for i, e := range tops {
		if e == noExponent {
			e = greatest
		}
		tops[i] = -e
	}
	return tops
}

// rowTops returns the largest exponent in each row of A C.
func (j *job[T]) rowTops(a matrix.Dense[T], cols shifts) []int {
	tops := make([]int, a.Rows())
	j.eachRange(a, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			top := noExponent
			for k, x := range a.Row(i) {
				if e := j.exponent(x); e != noExponent {
					top = max(top, e+cols.at(k))
				}
			}
			tops[i] = top
		}
	})
	return tops
}

// columnTops returns the largest exponent in each column of R A.
func (j *job[T]) columnTops(a matrix.Dense[T], rows shifts) []int {
	tops := slices.Repeat([]int{noExponent}, a.Cols())
	for i := range a.Rows() {
		for k, x := range a.Row(i) {
			if e := j.exponent(x); e != noExponent {
				tops[k] = max(tops[k], e+rows.at(i))
			}
		}
	}
	return tops
}

// shifted returns R A C, in numbers of its own.
func (j *job[T]) shifted(a matrix.Dense[T], rows, cols shifts) matrix.Dense[T] {
	s := matrix.New[T](a.Rows(), a.Cols())
	if isBrief(a) {
		j.shiftRows(s, a, rows, cols, 0, a.Rows())
	} else {
		j.eachRange(a, func(lo, hi int) { j.shiftRows(s, a, rows, cols, lo, hi) })
	}
	return s
}

func (j *job[T]) shiftRows(s, a matrix.Dense[T], rows, cols shifts, lo, hi int) {
	for i := lo; i < hi; i++ {
		out, by := s.Row(i), rows.at(i)
		for k, x := range a.Row(i) {
			out[k] = j.num.Shift(x, by+cols.at(k))
		}
	}
}

// sides is a matrix whose columns each have an exponent of their own, so that
// no size of right-hand side or solution overflows on the way.
type sides[T any] struct {
	matrix.Dense[T]
	exponents shifts
}

// centred returns R B. Each column's largest entry is near 1, unless its smallest would underflow.
func (j *job[T]) centred(b sides[T], rows shifts) sides[T] {
	room := make([]int, b.Cols()+b.Rows())
	by, column := shifts(room[:b.Cols()]), room[b.Cols():]
	for k := range by {
		for i := range column {
			if column[i] = j.exponent(b.At(i, k)); column[i] != noExponent {
				column[i] += rows.at(i)
			}
		}
		least, greatest := span(column)
		by[k] = min(max(greatest-least-rangeBits, 0), rangeBits) - greatest
	}
	scaled := j.shifted(b.Dense, rows, by)
	for k := range by {
		by[k] = b.exponents.at(k) - by[k]
	}
	return sides[T]{scaled, by}
}

// restored returns R X as plain numbers.
func (j *job[T]) restored(x sides[T], rows shifts) matrix.Dense[T] {
	plain := j.shifted(x.Dense, rows, x.exponents)
	if j.ops.IndexInvalid(entries(plain)) >= 0 {
		j.fail(errRange)
	}
	return plain
}
