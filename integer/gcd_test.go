package integer_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

func TestGCDIsACombinationThatDividesAll(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		v := matrix.IntVector(rapid.SliceOfN(rapid.Int64(), 0, 9).Draw(rt, "v")...)
		factor, want := big.NewInt(rapid.Int64Range(0, 30).Draw(rt, "factor")), new(big.Int)
		for _, x := range v {
			want.GCD(nil, nil, want, x.Mul(x, factor))
		}
		for _, opts := range everyRoute() {
			got, err := integer.GCD(t.Context(), v, &opts)
			property.NoError(rt, err)
			property.Equal(rt, "gcd", got.GCD, want)
			property.Equal(rt, "combination", property.Dot(got.Multipliers, v), want)
		}
	})
}

func TestGCDOfALongVectorHasTinyMultipliers(t *testing.T) {
	v := property.Dense(property.Source(5), 1, 5000, 60).Row(0)
	for _, x := range v[:len(v)-1] {
		x.Lsh(x, 1)
	}
	v[len(v)-1].SetInt64(1<<59 + 1) // the only odd one
	got, err := integer.GCD(t.Context(), v, nil)
	property.NoError(t, err)
	property.Equal(t, "combination", property.Dot(got.Multipliers, v), big.NewInt(1))
	if bits := property.Longest(matrix.AsRow(got.Multipliers)); bits > 3 {
		t.Errorf("the multipliers have %d bits", bits)
	}
}
