package hnf

import "math/big"

// bezout is the unimodular step that takes a pair (x, y) to (gcd, 0):
//
//	x, y = xx x + xy y, yx x + yy y
type bezout struct {
	xx, xy, yx, yy big.Int
	quotient, rest big.Int
}

// plan prepares to clear y != 0 against a pivot. If the pivot divides y, it
// returns the quotient. If not, it sets the step, makes the pivot the gcd, and returns nil.
func (s *bezout) plan(pivot, y *big.Int) *big.Int {
	if pivot.Sign() != 0 {
		if s.quotient.QuoRem(y, pivot, &s.rest); s.rest.Sign() == 0 {
			return &s.quotient
		}
	}
	g := s.rest.GCD(&s.xx, &s.xy, pivot, y)
	s.yx.Neg(s.yx.Quo(y, g))
	s.yy.Quo(pivot, g)
	pivot.Set(g)
	return nil
}

func (s *bezout) apply(x, y *big.Int, scratch *[3]big.Int) {
	if x.Sign() == 0 && y.Sign() == 0 {
		return
	}
	first, second, third := &scratch[0], &scratch[1], &scratch[2]
	third.Mul(&s.yx, x)
	x.Add(first.Mul(&s.xx, x), second.Mul(&s.xy, y))
	y.Add(third, first.Mul(&s.yy, y))
}

// clear uses row i, whose entry in column c is given as pivot, to clear that
// column in row k. The column itself is left as it was.
func (s *bezout) clear(m residues, pivot *big.Int, i, k, c int) {
	y := m.at(k, c)
	if y.Sign() == 0 {
		return
	}
	if q := s.plan(pivot, y); q != nil {
		m.subtract(k, i, c+1, q)
	} else {
		m.mix(i, k, c+1, s)
	}
}
