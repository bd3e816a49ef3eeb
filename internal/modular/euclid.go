package modular

import (
	"context"
	"math/big"
)

// clearGap is the length in bits of a quotient that is unlikely by chance, and
// that leadingSteps cannot pass over unseen.
const clearGap = 34

// nearestFraction returns the denominator of the fraction that x most likely
// stands for modulo m, and the length of its numerator, or nil if none stands out.
//
// Each remainder of Euclid's algorithm on (m, x) is a numerator over its
// cofactor, and the next quotient is about m over their product. So the true
// fraction shows as one huge quotient, however its size is shared between
// numerator and denominator (Monagan's maximal quotient reconstruction).
func nearestFraction(ctx context.Context, x, m *big.Int) (den *big.Int, numBits int) {
	a, b := new(big.Int).Set(m), new(big.Int).Abs(x)
	u, v := new(big.Int), big.NewInt(1) // the sizes of their cofactors, whose signs alternate
	var s, t, q, w big.Int
	combine := func(z *big.Int, f uint64, x *big.Int, g uint64, y *big.Int) {
		z.Mul(x, w.SetUint64(f))
		q.Mul(y, w.SetUint64(g))
	}
	for widest := clearGap - 1; a.BitLen() > widest && ctx.Err() == nil; {
		if gap := a.BitLen() - b.BitLen(); gap > widest {
			widest, den, numBits = gap, new(big.Int).Set(v), b.BitLen()
		}
		if b.Sign() == 0 {
			break
		}
		shift := uint(max(0, a.BitLen()-64))
		f0, g0, f1, g1 := leadingSteps(s.Rsh(a, shift).Uint64(), t.Rsh(b, shift).Uint64())
		if g0 == 0 {
			q.QuoRem(a, b, &s)
			u.Add(u, t.Mul(&q, v))
			a, b, u, v = b, a.Set(&s), v, u
			continue
		}
		combine(&s, f0, a, g0, b)
		s.Sub(&s, &q)
		combine(&t, f1, a, g1, b)
		b.Abs(b.Sub(&t, &q))
		a.Abs(&s)
		combine(&s, f0, u, g0, v)
		s.Add(&s, &q)
		combine(&t, f1, u, g1, v)
		v.Add(&t, &q)
		u.Set(&s)
	}
	return den, numBits
}

// leadingSteps is Lehmer's shortcut: it runs Euclid's algorithm on the leading
// words of a > b for as long as the quotients are sure to be those of the whole
// numbers. The new pair is |f0 a - g0 b| and |f1 a - g1 b|. All four factors
// are below 2^32, and g0 = 0 if no step was sure.
func leadingSteps(a, b uint64) (f0, g0, f1, g1 uint64) {
	f0, g0, f1, g1 = 1, 0, 0, 1
	for b>>32 != 0 {
		q, r := a/b, a%b
		f2, g2 := f0+q*f1, g0+q*g1
		// The words cut off move a remainder by less than its factor g.
		if r < g2 || b-r < g1+g2 {
			break
		}
		a, b, f0, g0, f1, g1 = b, r, f1, g1, f2, g2
	}
	return f0, g0, f1, g1
}
