package integer

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
)

func divides(d, x *big.Int) bool { return new(big.Int).Rem(x, d).Sign() == 0 }

func toRat(x *big.Int) *big.Rat { return new(big.Rat).SetInt(x) }

// content returns the gcd of a vector, which is 0 for a zero vector.
func content(v []*big.Int) *big.Int {
	gcd := new(big.Int)
	for i := 0; i < len(v) && !intmat.IsOne(gcd); i++ {
		gcd.GCD(nil, nil, gcd, v[i])
	}
	return gcd
}

// scale multiplies a in place.
func scale(a ints, factor *big.Int) {
	for i := 0; i < a.Rows() && !intmat.IsOne(factor); i++ {
		for _, x := range a.Row(i) {
			x.Mul(x, factor)
		}
	}
}

// spread returns the vector of length n with the given entries at the given places, and zeros elsewhere.
func spread[T any](entries []*T, places []int, n int) []*T {
	v, zeros := make([]*T, n), make([]T, n)
	for i := range v {
		v[i] = &zeros[i]
	}
	for k, i := range places {
		v[i] = entries[k]
	}
	return v
}
