package kernel

import (
	"math"

	"github.com/abaffian/abaffian/matrix"
)

// Dot returns the sum of x[i] y[i].
func Dot(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// AddScaled adds alpha x to y.
func AddScaled(y []float64, alpha float64, x []float64) {
	for i, v := range x {
		y[i] += alpha * v
	}
}

// Scale multiplies x by alpha.
func Scale(x []float64, alpha float64) {
	for i := range x {
		x[i] *= alpha
	}
}

// MulEntries sets dst[i] to x[i] y[i]; dst may be x.
func MulEntries(dst, x, y []float64) {
	for i, v := range x {
		dst[i] = v * y[i]
	}
}

// MaxAbs returns the largest magnitude in x: 0 if x is empty, NaN if any entry is.
func MaxAbs(x []float64) float64 {
	largest := 0.0
	for _, v := range x {
		largest = max(largest, math.Abs(v))
	}
	return largest
}

// IndexMaxAbs returns the index of the first entry of largest magnitude, or -1 if x is empty.
func IndexMaxAbs(x []float64) int {
	best, largest := -1, -1.0
	for i, v := range x {
		if math.IsNaN(v) {
			return i
		}
		if math.Abs(v) > largest {
			best, largest = i, math.Abs(v)
		}
	}
	return best
}

// SumAbs returns the sum of the magnitudes in x.
func SumAbs(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		sum += math.Abs(v)
	}
	return sum
}

// AccumulateMaxAbs raises each dst[i] to |alpha x[i]| if that is larger.
func AccumulateMaxAbs(dst []float64, alpha float64, x []float64) {
	for i, v := range x {
		dst[i] = max(dst[i], math.Abs(alpha*v))
	}
}

// Reduce replaces integers of magnitude at most 2^52 by residues modulo an odd
// p < 2^27, of magnitude at most p/2 + 1. Multiples of p, and only they, become 0.
func Reduce(x []float64, p float64) {
	for i, v := range x {
		x[i] = v - math.RoundToEven(v/p)*p
	}
}

// Carry reduces digit as [Reduce] does, and adds the quotients to next.
func Carry(digit, next []float64, p float64) {
	for i, v := range digit {
		q := math.RoundToEven(v / p)
		digit[i] = v - q*p
		next[i] += q
	}
}

// MulVec sets dst to A x. For integers it is exact while each sum of |a| |x| is below 2^53.
func MulVec[T int8 | int16 | int32](dst []float64, a matrix.Dense[T], x []float64) {
	for i := range a.Rows() {
		sum := 0.0
		for j, v := range a.Row(i) {
			sum += float64(v) * x[j]
		}
		dst[i] = sum
	}
}
