package kernel

// Sums of products in twice the precision (Ogita, Rump and Oishi's Dot2): the
// rounding error of each product and each addition is found exactly, and the
// errors are summed on the side.

import (
	"math"

	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Magnitudes returns the largest magnitude in x and the sum of them all. The sum is NaN if any entry is.
func Magnitudes(x []float64) (largest, sum float64) { return best.magnitudes(x) }

// Residual subtracts u + A x from r, or u + Aᵀ x, as if in twice the precision. A nil u is zero.
func Residual(team *parallel.Team, r, u []float64, a matrix.Dense[float64], transposed bool, x []float64) {
	const termsWorthAThread = 1 << 13
	if grain := termsWorthAThread / (len(x) + 1); len(r) < 2*grain {
		residualRange(r, u, a, transposed, x, 0, len(r))
	} else {
		team.Ranges(len(r), max(grain, len(r)/team.Threads()), func(lo, hi int) { residualRange(r, u, a, transposed, x, lo, hi) })
	}
}

func residualRange(r, u []float64, a matrix.Dense[float64], transposed bool, x []float64, lo, hi int) {
	const band = 256 // columns whose sums stay in the level-1 cache
	var errs [band]float64
	for ; lo < hi; lo += band {
		sums := r[lo:min(hi, lo+band)]
		for k := range sums {
			if errs[k] = 0; u != nil {
				sums[k], errs[k] = subTerm(sums[k], 0, u[lo+k], 1)
			}
		}
		if transposed {
			for i, factor := range x {
				subScaledTwice(sums, errs[:len(sums)], factor, a.Row(i)[lo:lo+len(sums)])
			}
		} else {
			for k := range sums {
				sums[k], errs[k] = subDotTwice(sums[k], errs[k], a.Row(lo+k), x)
			}
		}
		for k := range sums {
			sums[k] += errs[k]
		}
	}
}

// subTerm subtracts x y from sum + err.
func subTerm(sum, err, x, y float64) (float64, float64) {
	product := float64(x * y) // the conversion forbids fusing it with the subtraction
	next := sum - product
	taken := sum - next
	return next, err + ((sum - (next + taken)) + (taken - product) - math.FMA(x, y, -product))
}

func subDotTwice(sum, err float64, x, y []float64) (float64, float64) {
	for i, v := range x {
		sum, err = subTerm(sum, err, v, y[i])
	}
	return sum, err
}

func subScaledTwice(sums, errs []float64, alpha float64, x []float64) {
	for i, v := range x {
		sums[i], errs[i] = subTerm(sums[i], errs[i], v, alpha)
	}
}
