package lp

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/modular"
)

// vector is fractions over one denominator, so that sums of them need no gcd.
type vector struct {
	nums []*big.Int
	den  *big.Int
}

func overOne(x []*big.Rat) vector {
	nums := make([]*big.Int, len(x))
	return vector{nums, modular.Clear(nums, x)}
}

// sum adds up coefficients times numerators of a vector. It is not kept in
// lowest terms. Its zero value is 0.
type sum struct {
	num, den big.Int // a den of 0 stands for 1
}

// scratch is the working space of sums.
type scratch struct{ a, b, c big.Int }

func (s *sum) reset() {
	s.num.SetInt64(0)
	s.den.SetInt64(0)
}

// add adds coefficient times x. A nil coefficient is 0.
func (s *sum) add(coefficient *big.Rat, x *big.Int, w *scratch) {
	if coefficient == nil || x.Sign() == 0 {
		return
	}
	factor := coefficient.Num()
	switch {
	case coefficient.IsInt() && s.den.Sign() == 0:
	case coefficient.IsInt():
		factor = w.b.Mul(factor, &s.den)
	case s.den.Sign() == 0:
		s.num.Mul(&s.num, s.den.Set(coefficient.Denom()))
	default:
		den := coefficient.Denom()
		if w.a.QuoRem(&s.den, den, &w.b); w.b.Sign() != 0 {
			missing := w.c.Quo(den, w.a.GCD(nil, nil, &w.b, den))
			s.num.Mul(&s.num, missing)
			w.a.Quo(s.den.Mul(&s.den, missing), den)
		}
		factor = w.b.Mul(factor, &w.a)
	}
	s.num.Add(&s.num, w.a.Mul(factor, x))
}

// over returns the sum divided by a vector's denominator.
func (s *sum) over(den *big.Int) *big.Rat {
	if s.den.Sign() != 0 {
		den = new(big.Int).Mul(den, &s.den)
	}
	return new(big.Rat).SetFrac(&s.num, den)
}

// compare compares the sum divided by a vector's denominator with x.
func (s *sum) compare(den *big.Int, x *big.Rat, w *scratch) int {
	if x.Sign() == 0 {
		return s.num.Sign()
	}
	left, right := &s.num, w.a.Mul(x.Num(), den)
	if s.den.Sign() != 0 {
		right = w.b.Mul(right, &s.den)
	}
	if !x.IsInt() {
		left = w.c.Mul(left, x.Denom())
	}
	return left.Cmp(right)
}
