package arith

import (
	"math"
	"math/big"

	"github.com/cockroachdb/apd/v3"
)

// Decimal is decimal floating point with Digits digits, rounded half to even.
// Its arguments may have any length. An overflow gives a NaN, which is not
// Valid and spreads to every later result; an underflow gives 0.
type Decimal struct{ Digits uint32 }

type decimalOperation func(c *apd.Context, z, x, y *apd.Decimal) (apd.Condition, error)

// apply works on numbers near 1, since apd fails on operands whose exponents
// are large even where the result's is not.
func (f Decimal) apply(op decimalOperation, x *apd.Decimal, xShift int, y *apd.Decimal, yShift, back int) *apd.Decimal {
	if x.Form != apd.Finite || y.Form != apd.Finite {
		return notANumber()
	}
	context := apd.Context{Precision: f.Digits, MaxExponent: apd.MaxExponent, MinExponent: apd.MinExponent, Rounding: apd.RoundHalfEven}
	left, right, z := *x, *y, new(apd.Decimal) // the copies share digits that are only read
	left.Exponent, right.Exponent = int32(int(x.Exponent)-xShift), int32(int(y.Exponent)-yShift)
	if _, err := op(&context, z, &left, &right); err != nil || z.Form != apd.Finite {
		return notANumber()
	}
	switch size := order(z) + back; {
	case z.IsZero() || size < apd.MinExponent:
		return new(apd.Decimal)
	case size > apd.MaxExponent:
		return notANumber()
	}
	z.Exponent += int32(back)
	return z
}

func notANumber() *apd.Decimal { return &apd.Decimal{Form: apd.NaN} }

// order returns the exponent of x's leading digit.
func order(x *apd.Decimal) int { return int(x.Exponent) + int(x.NumDigits()) - 1 }

// FromInt returns n, rounded.
func (f Decimal) FromInt(n int64) *apd.Decimal { return f.Clone(apd.New(n, 0)) }

// FromRat returns x, correctly rounded.
func (f Decimal) FromRat(x *big.Rat) *apd.Decimal {
	whole := func(n *big.Int) *apd.Decimal { return apd.NewWithBigInt(new(apd.BigInt).SetMathBigInt(n), 0) }
	q, _ := f.Quo(whole(x.Num()), whole(x.Denom()))
	return q
}

// Clone returns x, rounded.
func (f Decimal) Clone(x *apd.Decimal) *apd.Decimal { return f.Shift(x, 0) }

// Valid reports whether x is finite.
func (Decimal) Valid(x *apd.Decimal) bool { return x != nil && x.Form == apd.Finite }

// Add returns x + y.
func (f Decimal) Add(x, y *apd.Decimal) *apd.Decimal { return f.sum((*apd.Context).Add, x, y) }

// Sub returns x - y.
func (f Decimal) Sub(x, y *apd.Decimal) *apd.Decimal { return f.sum((*apd.Context).Sub, x, y) }

// sum drops a term that is lost in the other, which apd would first pad with zeros.
func (f Decimal) sum(op decimalOperation, x, y *apd.Decimal) *apd.Decimal {
	xOrder, yOrder, reach := order(x), order(y), int(f.Digits)+2
	switch {
	case x.Form != apd.Finite || y.Form != apd.Finite:
		return notANumber()
	case y.IsZero() || !x.IsZero() && xOrder-yOrder > reach:
		return f.Clone(x)
	case x.IsZero() || yOrder-xOrder > reach:
		x = apd.New(0, y.Exponent)
	}
	return f.apply(op, x, yOrder, y, yOrder, yOrder)
}

// Mul returns x y.
func (f Decimal) Mul(x, y *apd.Decimal) *apd.Decimal {
	xOrder, yOrder := order(x), order(y)
	return f.apply((*apd.Context).Mul, x, xOrder, y, yOrder, xOrder+yOrder)
}

// Quo returns x / y, without trailing zeros.
func (f Decimal) Quo(x, y *apd.Decimal) (*apd.Decimal, bool) {
	xOrder, yOrder := order(x), order(y)
	q := f.apply((*apd.Context).Quo, x, xOrder, y, yOrder, xOrder-yOrder)
	q.Reduce(q)
	return q, true
}

// Sqrt returns the square root of x >= 0.
func (f Decimal) Sqrt(x *apd.Decimal) *apd.Decimal {
	half := order(x) / 2
	root := func(c *apd.Context, z, x, _ *apd.Decimal) (apd.Condition, error) { return c.Sqrt(z, x) }
	return f.apply(root, x, 2*half, x, 0, half)
}

// Sign returns the sign of x.
func (Decimal) Sign(x *apd.Decimal) int { return x.Sign() }

// CmpAbs compares |x| with |y|. A NaN is larger than any number.
func (Decimal) CmpAbs(x, y *apd.Decimal) int {
	left, right := *x, *y
	left.Negative, right.Negative = false, false
	if x.Form != apd.Finite || y.Form != apd.Finite {
		return left.CmpTotal(&right)
	}
	return left.Cmp(&right)
}

// Epsilon returns 10^(1 - Digits).
func (f Decimal) Epsilon() *apd.Decimal { return apd.New(1, 1-int32(f.Digits)) }

// Radix returns 10.
func (Decimal) Radix() int { return 10 }

// Shift returns x 10^by, rounded.
func (f Decimal) Shift(x *apd.Decimal, by int) *apd.Decimal {
	round := func(c *apd.Context, z, x, _ *apd.Decimal) (apd.Condition, error) { return c.Round(z, x) }
	size := order(x)
	return f.apply(round, x, size, x, 0, size+by)
}

// Exponent returns the e with 10^e <= |x| < 10^(e+1), for x != 0.
func (Decimal) Exponent(x *apd.Decimal) int { return order(x) }

// Log2 returns the binary logarithm of |x|.
func (Decimal) Log2(x *apd.Decimal) float64 {
	if x.Form != apd.Finite {
		return math.Inf(1)
	}
	digits := new(big.Float).SetInt(x.Coeff.MathBigInt())
	return BigFloat{}.Log2(digits) + float64(x.Exponent)*(math.Ln10/math.Ln2)
}

// Doubled returns the arithmetic in which products of these numbers are exact.
func (f Decimal) Doubled() Decimal { return Decimal{2 * f.Digits} }
