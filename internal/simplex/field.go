package simplex

import (
	"cmp"
	"math"
	"math/big"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/kernel"
)

// field is an arithmetic with its loops over sparse vectors and its
// tolerances, which are zero if it is exact.
type field[T any] struct {
	algebra.Ops[T]
	sparseLoops[T]
	violation T // a bound missed by less than this holds
	overshoot T // how far the ratio test may pass a bound to get a larger pivot
	leastRate T // an edge's smaller entries block nothing
	leastGain T // a smaller reduced cost is no reason to move
}

type sparseLoops[T any] interface {
	float(x T) float64
	compare(x, y T) int
	// gather sets dst to the nonzero entries of x. It clears those that are only rounding noise.
	gather(dst *Sparse[T], x []T)
	// gatherColumn is gather on entry i of each row.
	gatherColumn(dst *Sparse[T], rows [][]T, i int)
	// eliminate sets y -= factor x, for an x given both ways. A rounded
	// arithmetic returns the inner product of x with the old y.
	eliminate(y []T, factor T, x *Sparse[T], dense []T) float64
}

func newFloats() *field[float64] {
	return &field[float64]{algebra.New[float64](arith.Float64{}), floatLoops{}, floatViolation, floatViolation / 2, 1e-10, 1e-10}
}

func newRationals() *field[*big.Rat] {
	zero := new(big.Rat)
	return &field[*big.Rat]{algebra.New[*big.Rat](arith.Rat{}), ratLoops{}, zero, zero, zero, zero}
}

const (
	floatViolation = 1e-9
	// noise is the size below which an entry of the scaled K is taken for a cancelled zero.
	noise = 1e-14
	// denseShare is how many entries the vector kernels pass in the time of one indexed entry.
	denseShare = 6
)

type floatLoops struct{}

func (floatLoops) float(x float64) float64 { return x }

func (floatLoops) compare(x, y float64) int { return cmp.Compare(x, y) }

func (floatLoops) gather(dst *Sparse[float64], x []float64) {
	dst.reset()
	for i, v := range x {
		if v == 0 {
			continue
		}
		if math.Abs(v) < noise {
			x[i] = 0
		} else {
			dst.add(i, v)
		}
	}
}

func (floatLoops) gatherColumn(dst *Sparse[float64], rows [][]float64, i int) {
	dst.reset()
	for j, row := range rows {
		if row[i] == 0 {
			continue
		}
		if math.Abs(row[i]) < noise {
			row[i] = 0
		} else {
			dst.add(j, row[i])
		}
	}
}

func (floatLoops) eliminate(y []float64, factor float64, x *Sparse[float64], dense []float64) (dot float64) {
	count := len(x.Index)
	if dense != nil && count > denseShare {
		if lo, hi := x.Index[0], x.Index[count-1]+1; count*denseShare > hi-lo {
			dot = kernel.Dot(dense[lo:hi], y[lo:hi])
			kernel.AddScaled(y[lo:hi], -factor, dense[lo:hi])
			return dot
		}
	}
	values := x.Value[:count]
	for k, i := range x.Index {
		dot += y[i] * values[k]
		y[i] -= factor * values[k]
	}
	return dot
}

type ratLoops struct{}

func (ratLoops) float(x *big.Rat) float64 { return scaledFloat(x, 0) }

func (ratLoops) compare(x, y *big.Rat) int { return x.Cmp(y) }

func (ratLoops) gather(dst *Sparse[*big.Rat], x []*big.Rat) {
	dst.reset()
	for i, v := range x {
		if v.Sign() != 0 {
			dst.add(i, v)
		}
	}
}

func (ratLoops) gatherColumn(dst *Sparse[*big.Rat], rows [][]*big.Rat, i int) {
	dst.reset()
	for j, row := range rows {
		if row[i].Sign() != 0 {
			dst.add(j, row[i])
		}
	}
}

func (ratLoops) eliminate(y []*big.Rat, factor *big.Rat, x *Sparse[*big.Rat], _ []*big.Rat) float64 {
	for k, i := range x.Index {
		product := new(big.Rat).Mul(factor, x.Value[k])
		y[i] = product.Sub(y[i], product)
	}
	return 0
}

// split returns a double and a power of two whose product is close to x, of whatever size x is.
func split(x *big.Rat) (float64, int) {
	num, exponent := leading(x.Num())
	if x.IsInt() {
		return num, exponent
	}
	den, shift := leading(x.Denom())
	return num / den, exponent - shift
}

func leading(x *big.Int) (float64, int) {
	if x.IsInt64() {
		return float64(x.Int64()), 0
	}
	shift := x.BitLen() - 62
	return float64(new(big.Int).Rsh(x, uint(shift)).Int64()), shift
}

// scaledFloat returns about x 2^exponent.
func scaledFloat(x *big.Rat, exponent int) float64 {
	value, shift := split(x)
	return math.Ldexp(value, shift+exponent)
}

// magnitude returns about log2 |x|, for x != 0.
func magnitude(x *big.Rat) float64 {
	value, shift := split(x)
	fraction, exponent := math.Frexp(math.Abs(value))
	return float64(shift+exponent) + 2*(fraction-1)
}
