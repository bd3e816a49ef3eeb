package arith

import (
	"math"
	"math/big"
)

// BigFloat is binary floating point with Bits bits, at least 2. Its arguments
// may have any precision. What big.Float would panic on gives an infinity,
// which is not Valid and spreads to every later result.
type BigFloat struct{ Bits uint }

func (f BigFloat) number() *big.Float { return new(big.Float).SetPrec(f.Bits) }

func (f BigFloat) invalid() *big.Float { return f.number().SetInf(false) }

// FromInt returns n, rounded.
func (f BigFloat) FromInt(n int64) *big.Float { return f.number().SetInt64(n) }

// FromRat returns x, correctly rounded.
func (f BigFloat) FromRat(x *big.Rat) *big.Float { return f.number().SetRat(x) }

// Clone returns x, rounded.
func (f BigFloat) Clone(x *big.Float) *big.Float { return f.number().Set(x) }

// Valid reports whether x is finite.
func (BigFloat) Valid(x *big.Float) bool { return x != nil && !x.IsInf() }

// Add returns x + y.
func (f BigFloat) Add(x, y *big.Float) *big.Float {
	if x.IsInf() || y.IsInf() {
		return f.invalid()
	}
	return f.number().Add(f.beside(x, y), f.beside(y, x))
}

// Sub returns x - y.
func (f BigFloat) Sub(x, y *big.Float) *big.Float {
	if x.IsInf() || y.IsInf() {
		return f.invalid()
	}
	return f.number().Sub(f.beside(x, y), f.beside(y, x))
}

// beside returns x, or 0 if x is lost in a sum with y. big.Float would align
// the two first, in as many bits as their exponents are apart.
func (f BigFloat) beside(x, y *big.Float) *big.Float {
	if y.Sign() != 0 && int64(y.MantExp(nil))-int64(x.MantExp(nil)) > int64(f.Bits)+2 {
		return new(big.Float)
	}
	return x
}

// Mul returns x y.
func (f BigFloat) Mul(x, y *big.Float) *big.Float {
	if x.IsInf() || y.IsInf() {
		return f.invalid()
	}
	return f.number().Mul(x, y)
}

// Quo returns x / y.
func (f BigFloat) Quo(x, y *big.Float) (*big.Float, bool) {
	if x.IsInf() || y.IsInf() || y.Sign() == 0 {
		return f.invalid(), true
	}
	return f.number().Quo(x, y), true
}

// Sqrt returns the square root of x >= 0.
func (f BigFloat) Sqrt(x *big.Float) *big.Float { return f.number().Sqrt(x) }

// Sign returns the sign of x.
func (BigFloat) Sign(x *big.Float) int { return x.Sign() }

// CmpAbs compares |x| with |y|.
func (BigFloat) CmpAbs(x, y *big.Float) int {
	switch {
	case x.Signbit() != y.Signbit():
		return new(big.Float).Abs(x).Cmp(new(big.Float).Abs(y))
	case x.Signbit():
		return y.Cmp(x)
	}
	return x.Cmp(y)
}

// Epsilon returns 2^(1 - Bits).
func (f BigFloat) Epsilon() *big.Float { return f.Shift(f.FromInt(1), 1-int(f.Bits)) }

// Radix returns 2.
func (BigFloat) Radix() int { return 2 }

// Shift returns x 2^by, rounded.
func (f BigFloat) Shift(x *big.Float, by int) *big.Float {
	z := f.Clone(x)
	return z.SetMantExp(z, by)
}

// Exponent returns the e with 2^e <= |x| < 2^(e+1), for x != 0.
func (BigFloat) Exponent(x *big.Float) int { return x.MantExp(nil) - 1 }

// Log2 returns the binary logarithm of |x|.
func (BigFloat) Log2(x *big.Float) float64 {
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(math.Abs(m))
}

// Doubled returns the arithmetic in which products of these numbers are exact.
func (f BigFloat) Doubled() BigFloat { return BigFloat{2 * f.Bits} }
