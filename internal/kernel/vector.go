package kernel

import (
	"math"
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

// Dot returns the sum of x[i] y[i].
func Dot(x, y []float64) float64 { return best.dot(x, y[:len(x):len(y)]) }

// AddScaled adds alpha x to y.
func AddScaled(y []float64, alpha float64, x []float64) { best.addScaled(y[:len(x):len(y)], alpha, x) }

// Scale multiplies x by alpha.
func Scale(x []float64, alpha float64) { best.scale(x, alpha) }

// MulEntries sets dst[i] to x[i] y[i]; dst may be x.
func MulEntries(dst, x, y []float64) {
	best.mulEntries(dst[:len(x):len(dst)], x, y[:len(x):len(y)])
}

// MaxAbs returns the largest magnitude in x: 0 if x is empty, NaN if any entry is.
func MaxAbs(x []float64) float64 {
	largest, sum := best.magnitudes(x)
	if math.IsNaN(sum) {
		return sum
	}
	return largest
}

// IndexMaxAbs returns the index of the first NaN, or else of the first entry of
// largest magnitude. It returns -1 if x is empty.
func IndexMaxAbs(x []float64) int {
	largest, sum := best.magnitudes(x)
	if math.IsNaN(sum) {
		return slices.IndexFunc(x, math.IsNaN)
	}
	return best.indexAbs(x, largest)
}

// SumAbs returns the sum of the magnitudes in x.
func SumAbs(x []float64) float64 {
	_, sum := best.magnitudes(x)
	return sum
}

// AccumulateMaxAbs sets dst[i] to max(dst[i], |alpha x[i]|), which is NaN if either is.
func AccumulateMaxAbs(dst []float64, alpha float64, x []float64) {
	best.accumulateMaxAbs(dst[:len(x):len(dst)], alpha, x)
}

// Reduce replaces integers of magnitude at most 2^52 by residues modulo an odd
// p < 2^27, of magnitude at most p/2 + 1. Multiples of p, and only they, become 0.
// The residues are the same on every processor.
//
// The quotient is x (1/p) rounded. Its two rounding errors amount to at most
// |x| 2^-52 <= 1 in the residue, and the subtraction is exact.
func Reduce(x []float64, p float64) { best.reduce(x, p, 1/p) }

// Carry reduces digit as [Reduce] does, and adds the quotients to next.
func Carry(digit, next []float64, p float64) { best.carry(digit, next[:len(digit):len(next)], p, 1/p) }

type integer interface{ int8 | int16 | int32 }

// MulVec sets dst to A x, where x holds integers. It is exact while each sum of
// |a| |x| is below 2^53, and fastest when no |x| exceeds 2^26.
func MulVec[T integer](dst []float64, a matrix.Dense[T], x []float64) {
	data, stride := a.Raw()
	mulVec(best, dst[:a.Rows():len(dst)], data, stride, x[:a.Cols():len(x)])
}
