package modular

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// field is the arithmetic modulo a prime: float64's, with a reduction after
// each operation. Residues are centred. See largestModulus for why it is exact.
type field struct {
	arith.Float64
	p float64
}

func (f field) reduce(x float64) float64 { return x - f.p*math.RoundToEven(x/f.p) }

func (f field) FromInt(n int64) float64  { return f.reduce(float64(n % int64(f.p))) }
func (f field) Add(x, y float64) float64 { return f.reduce(x + y) }
func (f field) Sub(x, y float64) float64 { return f.reduce(x - y) }
func (f field) Mul(x, y float64) float64 { return f.reduce(x * y) }
func (field) Epsilon() float64           { return 0 }
func (field) IndexInvalid([]float64) int { return -1 }

func (f field) Quo(x, y float64) (float64, bool) {
	if x == 0 {
		return 0, true
	}
	return f.Mul(x, f.inverse(y)), true
}

func (f field) inverse(x float64) float64 {
	a, b, u, v := int32(f.p), int32(x), int32(0), int32(1)
	for b != 0 {
		q := a / b
		a, b, u, v = b, a-q*b, v, u-q*v
	}
	return f.reduce(float64(u * a)) // a is the gcd, 1 or -1
}

// fromBig returns the residue of x.
func (f field) fromBig(x *big.Int) float64 {
	return f.reduce(float64(x.Sign() * int(remainder(x, uint(f.p)))))
}

// remainder returns |x| modulo d.
func remainder(x *big.Int, d uint) (rest uint) {
	words := x.Bits()
	for i := len(words) - 1; i >= 0 && d > 1; i-- {
		_, rest = bits.Div(rest, uint(words[i]), d)
	}
	return rest
}

func (f field) SubProduct(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	kernel.SubProduct(team, c, a, b)
	f.reduceRows(team, c)
}

func (f field) SubProductT(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	kernel.SubProductT(team, c, a, b)
	f.reduceRows(team, c)
}

func (f field) SubTProduct(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	kernel.SubTProduct(team, c, a, b)
	f.reduceRows(team, c)
}

func (f field) reduceRows(team *parallel.Team, c matrix.Dense[float64]) {
	if c.Rows()*c.Cols() < 2*entriesWorthAThread {
		f.reduceRange(c, 0, c.Rows())
		return
	}
	team.Ranges(c.Rows(), rowsWorthAThread(c.Cols()), func(lo, hi int) { f.reduceRange(c, lo, hi) })
}

func (f field) reduceRange(c matrix.Dense[float64], lo, hi int) {
	for i := lo; i < hi; i++ {
		kernel.Reduce(c.Row(i), f.p)
	}
}

// Dot reduces as it goes, since rows can be longer than the overflow bound allows.
func (f field) Dot(x, y []float64) float64 {
	var sum float64
	for i, v := range x {
		sum = f.reduce(sum + v*y[i])
	}
	return sum
}

func (f field) AddScaled(y []float64, alpha float64, x []float64) {
	kernel.AddScaled(y, alpha, x)
	kernel.Reduce(y, f.p)
}

func (f field) Divide(x []float64, d float64) bool {
	kernel.Scale(x, f.inverse(d))
	kernel.Reduce(x, f.p)
	return true
}
