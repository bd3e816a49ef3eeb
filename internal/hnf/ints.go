package hnf

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// Ints is an integer matrix.
type Ints = matrix.Dense[*big.Int]

func negate(a Ints) {
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			x.Neg(x)
		}
	}
}

func gcd(x, y *big.Int) *big.Int { return new(big.Int).GCD(nil, nil, x, y) }

func product(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

func divides(d, x *big.Int) bool {
	return x.Sign() == 0 || intmat.IsOne(d) || new(big.Int).Rem(x, d).Sign() == 0
}

func union(a, b []int) []int {
	both := append(append([]int{}, a...), b...)
	slices.Sort(both)
	return slices.Compact(both)
}
