package hermite_test

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

type ints = matrix.Dense[*big.Int]

func draw(t *rapid.T, side int) ints {
	return property.Structured(property.Source(rapid.Uint64().Draw(t, "seed")), side)
}

func literal(rows ...[]int64) ints {
	a, _ := matrix.Ints(rows)
	return a
}

func wantUnimodular(t property.Tester, u ints) {
	t.Helper()
	det, err := rational.Det(context.Background(), property.Rats(u), nil)
	property.NoError(t, err)
	property.Equal(t, "size of the determinant", det.Abs(det), big.NewRat(1, 1))
}

// proved returns the form with its transform, having checked that they are what they claim.
func proved(t property.Tester, a ints, method abs.Method) *hermite.Echelon {
	t.Helper()
	before := a.String()
	e, err := hermite.Form(context.Background(), a, &hermite.Options{Transform: true, Method: method})
	property.NoError(t, err)
	property.Equal(t, "A", a.String(), before)
	property.Equal(t, "U A", property.Product(e.U, a), e.H)
	wantUnimodular(t, e.U)
	property.Equal(t, "H's own form", property.Hermite(e.H), e.H.View(0, e.Rank, 0, a.Cols()))
	for i, c := range e.Pivots {
		property.Equal(t, "pivot", c, slices.IndexFunc(e.H.Row(i), func(x *big.Int) bool { return x.Sign() != 0 }))
	}
	property.Separate(t, a, e.H, e.U)
	return e
}

func TestFormAgreesWithTheIterationAndTheTextbook(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := draw(t, 13)
		e := proved(t, a, "")
		property.Equal(t, "the iteration's H", e.H, proved(t, a, abs.Diophantine).H)
		property.Equal(t, "the textbook's H", e.H.View(0, e.Rank, 0, a.Cols()), property.Hermite(a))
	})
}

func TestFormIsProvedByItsTransform(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := draw(t, 22)
		e := proved(t, a, "")
		alone, err := hermite.Form(t.Context(), a, &hermite.Options{Threads: 1})
		property.NoError(t, err)
		property.Equal(t, "without U", alone, &hermite.Echelon{H: e.H, Rank: e.Rank, Pivots: e.Pivots})
	})
}

func TestColumns(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := draw(t, 14)
		e, err := hermite.Form(t.Context(), a, &hermite.Options{Transform: true, Columns: true})
		property.NoError(t, err)
		wantUnimodular(t, e.U)
		au, nullity := property.Product(a, e.U), a.Cols()-e.Rank
		property.Equal(t, "the first columns of A U", property.IsZero(au.View(0, a.Rows(), 0, nullity)), true)
		property.Equal(t, "the last columns of A U", au.View(0, a.Rows(), nullity, a.Cols()), e.H)
		for c, i := range e.Pivots {
			pivot := e.H.At(i, c)
			unreduced := slices.ContainsFunc(e.H.Row(i)[c+1:], func(x *big.Int) bool { return x.Sign() < 0 || x.Cmp(pivot) >= 0 })
			if pivot.Sign() <= 0 || unreduced || !property.IsZero(e.H.View(i+1, a.Rows(), 0, c+1)) || c > 0 && e.Pivots[c-1] >= i {
				t.Fatalf("column %d of %v is not in Hermite form", c, e.H)
			}
		}
	})
}

func TestPublishedForms(t *testing.T) {
	a := literal([]int64{1, 2, 3}, []int64{4, 5, 6}, []int64{7, 8, 9})
	property.Equal(t, "FLINT's", proved(t, a, "").H.String(), "[1 2 3; 0 3 6; 0 0 0]")
	e, err := hermite.Form(t.Context(), a, &hermite.Options{Columns: true})
	property.NoError(t, err)
	property.Equal(t, "PARI's", e.H.String(), "[6 1; 3 1; 0 1]")
}
