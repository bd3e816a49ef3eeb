package arith

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Float64 is IEEE double precision, on the vector kernels.
type Float64 struct{}

// FromInt returns n, rounded.
func (Float64) FromInt(n int64) float64 { return float64(n) }

// Clone returns x.
func (Float64) Clone(x float64) float64 { return x }

// Valid reports whether x is finite.
func (Float64) Valid(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Add returns x + y.
func (Float64) Add(x, y float64) float64 { return x + y }

// Sub returns x - y.
func (Float64) Sub(x, y float64) float64 { return x - y }

// Mul returns x y.
func (Float64) Mul(x, y float64) float64 { return x * y }

// Quo returns x / y.
func (Float64) Quo(x, y float64) (float64, bool) { return x / y, true }

// Sign returns the sign of x.
func (Float64) Sign(x float64) int { return cmp.Compare(x, 0) }

// CmpAbs compares |x| with |y|.
func (Float64) CmpAbs(x, y float64) int { return cmp.Compare(math.Abs(x), math.Abs(y)) }

// Epsilon returns 2^-52.
func (Float64) Epsilon() float64 { return 0x1p-52 }

// SubProduct sets C -= A B.
func (Float64) SubProduct(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	kernel.SubProduct(team, c, a, b)
}

// SubProductT sets C -= A B^T.
func (Float64) SubProductT(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	kernel.SubProductT(team, c, a, b)
}

// SubTProduct sets C -= A^T B.
func (Float64) SubTProduct(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	kernel.SubTProduct(team, c, a, b)
}

// Dot returns the inner product.
func (Float64) Dot(x, y []float64) float64 { return kernel.Dot(x, y) }

// AddScaled sets y += alpha x.
func (Float64) AddScaled(y []float64, alpha float64, x []float64) { kernel.AddScaled(y, alpha, x) }

// Divide sets x /= d. A long row is multiplied by 1/d, at the price of one more rounding.
func (Float64) Divide(x []float64, d float64) bool {
	const longRow, safe = 32, 0x1p1000
	if size := math.Abs(d); len(x) >= longRow && 1/safe < size && size < safe {
		kernel.Scale(x, 1/d)
		return true
	}
	for i := range x {
		x[i] /= d
	}
	return true
}

// IndexMaxAbs returns the index of the first largest entry.
func (Float64) IndexMaxAbs(x []float64) int { return kernel.IndexMaxAbs(x) }

// IndexInvalid returns the index of the first NaN or infinity, or -1.
func (f Float64) IndexInvalid(x []float64) int {
	if f.Valid(kernel.MaxAbs(x)) {
		return -1
	}
	return slices.IndexFunc(x, func(v float64) bool { return !f.Valid(v) })
}

// FromRat returns x, correctly rounded.
func (Float64) FromRat(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

// Sqrt returns the square root of x >= 0.
func (Float64) Sqrt(x float64) float64 { return math.Sqrt(x) }

// Radix returns 2.
func (Float64) Radix() int { return 2 }

// Shift returns x 2^by.
func (Float64) Shift(x float64, by int) float64 {
	const bias, mantissaBits = 1023, 52
	if -bias < by && by <= bias {
		return x * math.Float64frombits(uint64(by+bias)<<mantissaBits)
	}
	return math.Ldexp(x, by)
}

// Exponent returns the e with 2^e <= |x| < 2^(e+1), for x != 0.
func (Float64) Exponent(x float64) int {
	_, e := math.Frexp(x)
	return e - 1
}

// Log2 returns the binary logarithm of |x|, and +Inf for a NaN.
func (Float64) Log2(x float64) float64 {
	if math.IsNaN(x) {
		return math.Inf(1)
	}
	return math.Log2(math.Abs(x))
}
