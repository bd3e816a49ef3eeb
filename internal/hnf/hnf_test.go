package hnf

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/internal/property"
)

// drawModulus returns a positive modulus that is short, long, or at the edge of
// a double or a word, and that may share factors with a structured matrix.
func drawModulus(rng *rand.Rand) *big.Int {
	modulus := property.Int(rng, []int{1, 4, 24, 25, wordBits, wordBits + 1, 100}[rng.IntN(7)])
	modulus.Add(modulus.Abs(modulus), big.NewInt(1))
	return modulus.Mul(modulus, big.NewInt([]int64{1, 1, 840}[rng.IntN(3)]))
}

func scalar(n int, x *big.Int) Ints { return property.Diagonal(n, n, slices.Repeat([]*big.Int{x}, n)) }

func TestModulo(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(t, "seed"))
		a, modulus := property.Structured(rng, 9), drawModulus(rng)
		b, err := NewJob(t.Context(), 0, nil).Modulo(a, modulus)
		property.NoError(t, err)
		property.Equal(t, "form", b.Dense(), property.Hermite(intmat.Stack(a, scalar(a.Cols(), modulus))))
	})
}

// The relations are the rows of the Hermite form of [N I; d I 0] that start with zeros.
func TestRelations(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(t, "seed"))
		num, den := property.Structured(rng, 7), drawModulus(rng)
		m, n := num.Rows(), num.Cols()
		b, err := NewJob(t.Context(), 0, nil).Relations(modular.Fractions{Num: num, Den: den})
		property.NoError(t, err)
		both := intmat.Stack(intmat.Stack(num, scalar(n, den)).Transpose(), intmat.Stack(intmat.Identity(m), intmat.Zeros(n, m)).Transpose()).Transpose()
		property.Equal(t, "relations", b.Dense(), property.Hermite(both).View(n, n+m, n, n+m))
	})
}

// A failure here would only cost Smith time, so its own tests would not see it.
func TestOneMixingModuloTheDeterminantShowsTheInvariants(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := property.Hermite(property.Structured(property.Source(rapid.Uint64().Draw(t, "seed")), 9))
		a = property.Hermite(a.Transpose())
		mixing := NewJob(t.Context(), 0, nil).mixColumns(a, Basis{intmat.Others(nil, a.Rows()), a}.Det())
		if h := property.Hermite(property.Product(a, mixing)); !showsInvariants(h) || intmat.BitLen(mixing) > 8 {
			t.Fatalf("%v gives %v", mixing, h)
		}
	})
}
