// Package arith holds the arithmetics that the iteration runs in. Packages
// rational, integer and floating hand them to users; they live here so that
// every package can use every arithmetic.
package arith

import "math/big"

// Rat is the field of rationals.
type Rat struct{}

// FromInt returns n.
func (Rat) FromInt(n int64) *big.Rat { return new(big.Rat).SetInt64(n) }

// Clone returns a copy of x.
func (Rat) Clone(x *big.Rat) *big.Rat { return new(big.Rat).Set(x) }

// Valid reports whether x is not nil.
func (Rat) Valid(x *big.Rat) bool { return x != nil }

// Add returns x + y.
func (Rat) Add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }

// Sub returns x - y.
func (Rat) Sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }

// Mul returns x y.
func (Rat) Mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

// Quo returns x / y.
func (Rat) Quo(x, y *big.Rat) (*big.Rat, bool) { return new(big.Rat).Quo(x, y), true }

// Sign returns the sign of x.
func (Rat) Sign(x *big.Rat) int { return x.Sign() }

// CmpAbs compares |x| with |y|.
func (Rat) CmpAbs(x, y *big.Rat) int {
	if x.Sign() == 0 || y.Sign() == 0 || (x.IsInt() && y.IsInt()) {
		return x.Num().CmpAbs(y.Num())
	}
	return new(big.Int).Mul(x.Num(), y.Denom()).CmpAbs(new(big.Int).Mul(y.Num(), x.Denom()))
}

// Epsilon returns 0.
func (Rat) Epsilon() *big.Rat { return new(big.Rat) }

// Bits returns the length of x, by which an iteration can tell that it is getting nowhere.
func (Rat) Bits(x *big.Rat) int { return x.Num().BitLen() + x.Denom().BitLen() }
