package modular

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// wordField is the arithmetic modulo a prime below 2^62, on residues from 0 to
// p - 1. It has no vector kernels, so it serves only tiny matrices.
type wordField struct{ p uint64 }

func (f *wordField) FromInt(n int64) uint64 {
	if p := int64(f.p); n <= -p || n >= p {
		n %= p
	}
	return uint64(n) + f.p&uint64(n>>63)
}

func (*wordField) Clone(x uint64) uint64     { return x }
func (*wordField) Valid(uint64) bool         { return true }
func (*wordField) Sign(x uint64) int         { return cmp.Compare(x, 0) }
func (*wordField) CmpAbs(x, y uint64) int    { return cmp.Compare(x, y) }
func (*wordField) Epsilon() uint64           { return 0 }
func (*wordField) IndexInvalid([]uint64) int { return -1 }
func (f *wordField) Add(x, y uint64) uint64  { return f.Sub(x, f.p-y) }

func (f *wordField) Sub(x, y uint64) uint64 {
	if x < y {
		x += f.p
	}
	return x - y
}

func (f *wordField) Mul(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	_, rest := bits.Div64(high, low, f.p)
	return rest
}

// ratio returns 2^64 x / p, with which times needs no division (Shoup).
func (f *wordField) ratio(x uint64) uint64 {
	q, _ := bits.Div64(x, 0, f.p)
	return q
}

// times returns x y modulo p. The quotient that it guesses is at most one short.
func times(x, ratio, y, p uint64) uint64 {
	q, _ := bits.Mul64(ratio, y)
	rest := x*y - q*p
	return min(rest, rest-p)
}

func (f *wordField) Quo(x, y uint64) (uint64, bool) {
	if x == 0 {
		return 0, true
	}
	return f.Mul(x, f.inverse(y)), true
}

func (f *wordField) inverse(x uint64) uint64 {
	a, b, u, v := f.p, x, int64(0), int64(1)
	for b > 1 {
		q := a / b
		a, b, u, v = b, a-q*b, v, u-int64(q)*v
	}
	return f.FromInt(v)
}

func (f *wordField) fromBig(x *big.Int) uint64 {
	var rest uint64
	words := x.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		const spare = 64 - bits.UintSize
		_, rest = bits.Div64(rest>>spare, rest<<(bits.UintSize-1)<<1|uint64(words[i]), f.p)
	}
	if x.Sign() < 0 {
		return f.Sub(0, rest)
	}
	return rest
}

// centred returns the residue of least size.
func (f *wordField) centred(x uint64) int64 {
	if x > f.p/2 {
		return -int64(f.p - x)
	}
	return int64(x)
}

func (f *wordField) SubProduct(_ *parallel.Team, c, a, b matrix.Dense[uint64]) {
	for i := range c.Rows() {
		row := c.Row(i)
		for k, factor := range a.Row(i) {
			f.AddScaled(row, f.Sub(0, factor), b.Row(k))
		}
	}
}

func (f *wordField) SubProductT(team *parallel.Team, c, a, b matrix.Dense[uint64]) {
	f.SubProduct(team, c, a, b.Transpose())
}

func (f *wordField) SubTProduct(team *parallel.Team, c, a, b matrix.Dense[uint64]) {
	f.SubProduct(team, c, a.Transpose(), b)
}

func (f *wordField) Dot(x, y []uint64) (sum uint64) {
	for i, v := range x {
		sum = f.Add(sum, f.Mul(v, y[i]))
	}
	return sum
}

func (f *wordField) AddScaled(y []uint64, alpha uint64, x []uint64) {
	ratio, p := f.ratio(alpha), f.p
	y = y[:len(x)]
	for i, v := range x {
		sum := y[i] + times(alpha, ratio, v, p)
		y[i] = min(sum, sum-p)
	}
}

func (f *wordField) Divide(x []uint64, d uint64) bool {
	inverse := f.inverse(d)
	ratio := f.ratio(inverse)
	for i, v := range x {
		x[i] = times(inverse, ratio, v, f.p)
	}
	return true
}

func (*wordField) IndexMaxAbs(x []uint64) int {
	if len(x) == 0 {
		return -1
	}
	return slices.Index(x, slices.Max(x))
}
