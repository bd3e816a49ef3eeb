package hermite_test

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

func TestIndexAndEqual(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a, rng := draw(t, 12), property.Source(rapid.Uint64().Draw(t, "mixing"))
		basis := property.Hermite(a)
		factor := property.Dense(rng, basis.Rows(), basis.Rows(), 1)
		_, _, det := property.GaussJordan(property.Rats(factor))
		sub := property.Product(factor, basis)
		index, err := hermite.Index(t.Context(), a, sub, nil)
		property.NoError(t, err)
		property.Equal(t, "index", index, det.Abs(det).Num())

		same, err := hermite.Equal(t.Context(), a.Transpose(), sub.Transpose(), &hermite.Options{Columns: true})
		property.NoError(t, err)
		property.Equal(t, "equal to the sublattice", same, index.Cmp(big.NewInt(1)) == 0)
		if !same {
			_, err = hermite.Index(t.Context(), sub, a, nil)
			outside, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
			property.Equal(t, "a row is outside", ok, true)
			property.Certified(t, err, property.Rats(sub.Transpose()), property.RatVector(a.Row(outside.Column)))
		}
		same, err = hermite.Equal(t.Context(), a, property.MixRows(rng, a, 3), nil)
		property.NoError(t, err)
		property.Equal(t, "equal when mixed", same, true)
	})
}

func TestMemberGivesCoefficientsOrACertificate(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a, b := property.System(t)
		x, err := hermite.Member(t.Context(), a, b, &hermite.Options{Columns: true})
		if err == nil {
			property.Equal(t, "A x", property.Product(a, matrix.AsColumn(x)).Col(0), b)
			return
		}
		property.Certified(t, err, property.Rats(a), property.RatVector(b))
		both := matrix.Build(a.Rows(), a.Cols()+1, func(i, j int) *big.Int { return append(a.Row(i), b[i])[j] })
		inconsistent := property.Rank(property.Rats(both)) > property.Rank(property.Rats(a))
		property.Equal(t, "inconsistent", errors.Is(err, abs.ErrInconsistent), inconsistent)
	})
}
