package lll

import (
	"math"
	"math/big"
)

// wide is the number frac 2^exp: a double that cannot overflow.
// frac is 0, or has a magnitude in [1/2, 1).
type wide struct {
	frac float64
	exp  int
}

// zeroExp is the exponent of zero: below every other, yet safe to add.
const zeroExp = math.MinInt / 8

func newWide(x float64, exp int) wide {
	if x == 0 {
		return wide{0, zeroExp}
	}
	frac, e := math.Frexp(x)
	return wide{frac, exp + e}
}

// wideOf rounds x, with a relative error below 2^-52.
func wideOf(x *big.Int) wide {
	const half = 31
	dropped := max(0, x.BitLen()-2*half)
	top := bitField(x.Bits(), uint(dropped+half), half)<<half | bitField(x.Bits(), uint(dropped), half)
	return newWide(float64(int64(x.Sign())*top), dropped)
}

func (x wide) mul(y wide) wide { return newWide(x.frac*y.frac, x.exp+y.exp) }
func (x wide) quo(y wide) wide { return newWide(x.frac/y.frac, x.exp-y.exp) }

func (x wide) sqrt() wide {
	return newWide(math.Sqrt(x.frac*float64(1+x.exp&1)), x.exp>>1)
}

// float returns x 2^shift, which may be infinite.
func (x wide) float(shift int) float64 { return ldexp(x.frac, x.exp+shift) }

// ldexp is math.Ldexp, but quick in the usual range.
func ldexp(x float64, exp int) float64 {
	if -1022 <= exp && exp <= 1023 {
		return x * math.Float64frombits(uint64(exp+1023)<<52)
	}
	return math.Ldexp(x, exp)
}

// exponent returns the least e with |x| < 2^e.
func exponent(x float64) int {
	if biased := int(math.Float64bits(x) >> 52 & 0x7ff); biased != 0 {
		return biased - 1022
	}
	return newWide(x, 0).exp
}

// setRounded sets z to the integer nearest to x 2^shift, for a finite x.
func setRounded(z *big.Int, x float64, shift int) *big.Int {
	const kept = 53
	spill := max(0, exponent(x)+shift-kept)
	z.SetInt64(int64(math.RoundToEven(ldexp(x, shift-spill))))
	if spill > 0 {
		z.Lsh(z, uint(spill))
	}
	return z
}
