package arith

import "math/big"

// Int is the ring of integers.
type Int struct{}

// FromInt returns n.
func (Int) FromInt(n int64) *big.Int { return big.NewInt(n) }

// Clone returns a copy of x.
func (Int) Clone(x *big.Int) *big.Int { return new(big.Int).Set(x) }

// Valid reports whether x is not nil.
func (Int) Valid(x *big.Int) bool { return x != nil }

// Add returns x + y.
func (Int) Add(x, y *big.Int) *big.Int { return new(big.Int).Add(x, y) }

// Sub returns x - y.
func (Int) Sub(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }

// Mul returns x y.
func (Int) Mul(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

// Quo returns the integer nearest to x / y, and whether that is exact.
func (Int) Quo(x, y *big.Int) (*big.Int, bool) {
	q, r := new(big.Int).QuoRem(x, y, new(big.Int))
	if r.Sign() == 0 {
		return q, true
	}
	if away := r.Sign() * y.Sign(); r.Lsh(r, 1).CmpAbs(y) > 0 {
		q.Add(q, big.NewInt(int64(away)))
	}
	return q, false
}

// Sign returns the sign of x.
func (Int) Sign(x *big.Int) int { return x.Sign() }

// CmpAbs compares |x| with |y|.
func (Int) CmpAbs(x, y *big.Int) int { return x.CmpAbs(y) }

// Epsilon returns 0.
func (Int) Epsilon() *big.Int { return new(big.Int) }
