package floating

// Whether an answer that was not refined has kept half of its digits.

import (
	"math"

	"github.com/abaffian/abaffian/matrix"
)

// largestTerm returns log2 of the largest |u_k v_k|.
func (j *job[T]) largestTerm(u, v []T) float64 {
	size := math.Inf(-1)
	for k, x := range u {
		if j.num.Sign(x) != 0 {
			size = max(size, j.num.Log2(x)+j.num.Log2(v[k]))
		}
	}
	return size
}

// unmetEquation returns the first equation whose residual is not small beside its own terms, or -1.
func (j *job[T]) unmetEquation(a matrix.Dense[T], b, x, r []T) int {
	sizeOfX := j.size(x)
	for i := 0; i < len(r) && !j.failed(); i++ {
		needed := j.num.Log2(r[i]) + goodShare*j.bits
		switch {
		case needed <= j.num.Log2(b[i]):
		case j.num.Sign(b[i]) == 0 && needed <= j.size(a.Row(i))+sizeOfX: // its terms may all be rounded zeros
		case needed > j.largestTerm(a.Row(i), x):
			return i
		}
	}
	return -1
}

// isNearFit reports whether x agrees with the best fit, but for a solution of A x = 0.
// A x must agree too, since a small unknown may have a large column.
func (j *job[T]) isNearFit(f *factors[T], a matrix.Dense[T], b, x, best []T) bool {
	off := j.ops.Copy(x)
	j.ops.AddScaled(off, j.ops.Neg(j.ops.One), best)
	image := j.residual(nil, nil, a, false, off)
	needed, scale := j.size(image)+goodShare*j.bits, j.size(b)
	for i := 0; i < a.Rows() && scale < needed; i++ {
		scale = max(scale, j.largestTerm(a.Row(i), best))
	}
	if scale < needed || j.ops.IndexInvalid(image) >= 0 {
		return false
	}
	if f.an.rank < a.Cols() {
		off = entries(j.unknowns(f, matrix.AsColumn(image), bestFit))
	}
	return j.size(off)+goodShare*j.bits <= max(j.size(x), j.size(best)) || j.isOrthogonal(a, b)
}

// isOrthogonal reports whether A^T b = 0 up to rounding. The best fit is then 0, which has no digits to keep.
func (j *job[T]) isOrthogonal(a matrix.Dense[T], b []T) bool {
	a = j.shifted(a, nil, toUnit(j.columnTops(a, nil))) // so that no product underflows
	b = entries(j.centred(sides[T]{Dense: matrix.AsColumn(b)}, nil).Dense)
	for k, product := range j.residual(nil, nil, a, true, b) {
		if j.num.Log2(product) > j.largestTerm(a.Col(k), b)+j.roundingBits(len(b)) {
			return false
		}
	}
	return true
}
