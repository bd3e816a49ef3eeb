package hermite_test

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

// provedSmith returns the form with its transforms, having checked that they are what they claim.
func provedSmith(t property.Tester, a ints) *hermite.Diagonal {
	t.Helper()
	before := a.String()
	d, err := hermite.Smith(context.Background(), a, &hermite.Options{Transform: true})
	property.NoError(t, err)
	property.Equal(t, "A", a.String(), before)
	property.Equal(t, "U A V", property.Product(property.Product(d.U, a), d.V), property.Diagonal(a.Rows(), a.Cols(), d.Invariants))
	wantUnimodular(t, d.U)
	wantUnimodular(t, d.V)
	previous := big.NewInt(1)
	for _, x := range d.Invariants {
		if x.Sign() <= 0 || new(big.Int).Rem(x, previous).Sign() != 0 {
			t.Fatalf("%v is not a chain of divisors", d.Invariants)
		}
		previous = x
	}
	property.Separate(t, a, d.U, d.V, matrix.AsRow(d.Invariants))

	alone, err := hermite.Smith(context.Background(), a, &hermite.Options{Threads: 1})
	property.NoError(t, err)
	property.Equal(t, "without transforms", alone, &hermite.Diagonal{Invariants: d.Invariants})
	return d
}

func TestSmithIsProvedByItsTransforms(t *testing.T) {
	for _, side := range []int{5, 24} {
		property.Check(t, func(t *rapid.T) { provedSmith(t, draw(t, side)) })
	}
}

// The sandpile group of the complete graph on n vertices is (Z/n)^(n-2).
func TestSmithOfALaplacian(t *testing.T) {
	const n = 30
	a := matrix.Build(n, n, func(i, j int) *big.Int {
		if i == j {
			return big.NewInt(n - 1)
		}
		return big.NewInt(-1)
	})
	want := matrix.IntVector(1)
	for range n - 2 {
		want = append(want, big.NewInt(n))
	}
	property.Equal(t, "invariants", provedSmith(t, a).Invariants, want)
}
