package rational_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func fractionalSystem(t *rapid.T) (rats, []*big.Rat) {
	a, b := property.System(t)
	return withFractions(t, a, b)
}

func TestPseudoinverseMeetsPenrosesConditions(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := fractionalSystem(rt)
		x, err := rational.Pseudoinverse(t.Context(), a, nil)
		property.NoError(rt, err)
		ax, xa := property.Product(a, x), property.Product(x, a)
		property.Equal(rt, "A X A", property.Product(ax, a), a)
		property.Equal(rt, "X A X", property.Product(xa, x), x)
		property.Equal(rt, "A X", ax.Transpose(), ax)
		property.Equal(rt, "X A", xa.Transpose(), xa)

		want := property.Product(x, matrix.AsColumn(b))
		for _, method := range []abs.Method{"", abs.Huang} {
			s, err := rational.LeastSquares(t.Context(), a, b, &rational.Options{Method: method})
			property.NoError(rt, err)
			property.Equal(rt, "x", s.X, want.Col(0))
			property.Solves(rt, a, property.Product(a, want).Col(0), s.X, s.Basis, s.Rank)
		}
	})
}

func TestNamedMethodsGiveBasicLeastSquaresSolutions(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := fractionalSystem(rt)
		for _, method := range []abs.Method{abs.ImplicitLU, abs.ImplicitLX} {
			s, err := rational.LeastSquares(t.Context(), a, b, &rational.Options{Method: method})
			property.NoError(rt, err)
			normal := property.Product(a.Transpose(), a)
			property.Solves(rt, normal, property.Product(a.Transpose(), matrix.AsColumn(b)).Col(0), s.X, s.Basis, s.Rank)
			used := 0
			for _, x := range s.X {
				used += x.Sign() * x.Sign()
			}
			if used > s.Rank {
				rt.Fatalf("%s uses %d columns at rank %d", method, used, s.Rank)
			}
		}
	})
}

func TestNearestMovesAtRightAnglesToTheSolutions(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := fractionalSystem(rt)
		point := matrix.Build(1, a.Cols(), func(_, j int) *big.Rat { return big.NewRat(int64(j*j-3), int64(j+1)) }).Row(0)
		s, err := rational.Nearest(t.Context(), a, b, point, nil)
		if err != nil {
			property.Certified(rt, err, a, b)
			return
		}
		property.Solves(rt, a, b, s.X, s.Basis, s.Rank)
		property.Equal(rt, "components along the basis",
			property.Product(s.Basis, matrix.AsColumn(s.X)), property.Product(s.Basis, matrix.AsColumn(point)))
	})
}

func BenchmarkLeastSquares(b *testing.B) {
	rng := property.Source(1)
	a, sides := property.Rats(property.Dense(rng, 1000, 200, 7)), property.Rats(property.Dense(rng, 1, 1000, 7))
	for b.Loop() {
		_, err := rational.LeastSquares(b.Context(), a, sides.Row(0), nil)
		property.NoError(b, err)
	}
}
