package inequalities_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func drawInts(t *rapid.T, n int, least, most int64) []*big.Int {
	return matrix.IntVector(rapid.SliceOfN(rapid.Int64Range(least, most), n, n).Draw(t, "vector")...)
}

// drawWide returns A x <= b with no more rows than columns, and a solution.
func drawWide(t *rapid.T) (a matrix.Dense[*big.Int], b, x []*big.Int, s *inequalities.System) {
	n := rapid.IntRange(0, 5).Draw(t, "n")
	a, x = matrix.New[*big.Int](rapid.IntRange(0, n).Draw(t, "m"), n), drawInts(t, n, -9, 9)
	b = drawInts(t, a.Rows(), 0, 3)
	for i := range b {
		copy(a.Row(i), drawInts(t, n, -6, 6))
		b[i].Add(b[i], property.Dot(a.Row(i), x))
	}
	return a, b, x, &inequalities.System{A: property.Rats(a), B: property.RatVector(b)}
}

func floats(v []*big.Rat) []float64 { return property.Floats(matrix.AsRow(v)).Row(0) }

func TestFamilyIsSoundAndComplete(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		a, _, whole, s := drawWide(r)
		m, n, x := a.Rows(), a.Cols(), property.RatVector(whole)
		f, err := inequalities.Parametrize(t.Context(), rational.Arithmetic(), s.A, s.B, nil)
		rounded, errRounded := inequalities.Parametrize(t.Context(), floating.Arithmetic(), property.Floats(s.A), floats(s.B), nil)
		if property.Rank(s.A) < m {
			property.Equal(r, "refused", errors.Is(err, inequalities.ErrDependentRows) && errors.Is(errRounded, inequalities.ErrDependentRows), true)
			return
		}
		property.NoError(r, errors.Join(err, errRounded))

		g, q, err := f.Parameters(x)
		property.NoError(r, err)
		back, err := f.Point(g, q)
		property.NoError(r, err)
		property.Equal(r, "x", back, x)

		g, q = property.RatVector(drawInts(r, m, 0, 5)), property.RatVector(drawInts(r, n-m, -5, 5))
		point, err := f.Point(g, q)
		property.NoError(r, err)
		property.Equal(r, "the point holds", holds(s, point, 1), true)
		gBack, qBack, err := f.Parameters(point)
		property.NoError(r, err)
		property.Equal(r, "parameters", [][]*big.Rat{gBack, qBack}, [][]*big.Rat{g, q})

		other := property.RatVector(drawInts(r, n, -9, 9))
		_, _, err = f.Parameters(other)
		property.Equal(r, "accepted", err == nil, holds(s, other, 1))

		near := func(got, want []float64) {
			for i := range want {
				if math.Abs(got[i]-want[i]) > 1e-8 {
					r.Fatalf("got %v, want %v", got, want)
				}
			}
		}
		gRounded, qRounded, err := rounded.Parameters(floats(x))
		property.NoError(r, err)
		xRounded, err := rounded.Point(gRounded, qRounded)
		property.NoError(r, err)
		near(xRounded, floats(x))
		xRounded, err = rounded.Point(floats(g), floats(q))
		property.NoError(r, err)
		gRounded, qRounded, err = rounded.Parameters(xRounded)
		property.NoError(r, err)
		near(append(gRounded, qRounded...), append(floats(g), floats(q)...))
	})
}

func TestIntegerFamilyIsSoundAndComplete(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		a, b, x, s := drawWide(r)
		f, err := inequalities.ParametrizeIntegers(t.Context(), a, b, nil)
		if property.Rank(s.A) < a.Rows() {
			property.Equal(r, "refused", errors.Is(err, inequalities.ErrDependentRows), true)
			return
		}
		property.NoError(r, err)
		y, q, err := f.Parameters(t.Context(), x)
		property.NoError(r, err)
		back, err := f.Point(y, q)
		property.NoError(r, err)
		property.Equal(r, "x", back, x)

		y, q = drawInts(r, a.Rows(), -3, 0), drawInts(r, a.Cols()-a.Rows(), -5, 5)
		for i := range y {
			bound, err := f.Bound(y[:i])
			property.NoError(r, err)
			y[i].Add(y[i], bound)
		}
		point, err := f.Point(y, q)
		property.NoError(r, err)
		property.Equal(r, "the point holds", holds(s, property.RatVector(point), 1), true)
		yBack, qBack, err := f.Parameters(t.Context(), point)
		property.NoError(r, err)
		property.Equal(r, "parameters", [][]*big.Int{yBack, qBack}, [][]*big.Int{y, q})

		other := drawInts(r, a.Cols(), -9, 9)
		_, _, err = f.Parameters(t.Context(), other)
		property.Equal(r, "accepted", err == nil, holds(s, property.RatVector(other), 1))
	})
}

func TestFamiliesRefuseBadParameters(t *testing.T) {
	a, b := matrix.AsRow(matrix.IntVector(2, 4)), matrix.IntVector(5)
	whole, errWhole := inequalities.ParametrizeIntegers(t.Context(), a, b, nil)
	f, err := inequalities.Parametrize(t.Context(), rational.Arithmetic(), property.Rats(a), property.RatVector(b), nil)
	property.NoError(t, errors.Join(errWhole, err))
	_, negative := f.Point(matrix.RatVector(-1), matrix.RatVector(0))
	_, short := f.Point(nil, nil)
	_, overBound := whole.Point(matrix.IntVector(3), matrix.IntVector(0))
	_, pastTheEnd := whole.Bound(b)
	_, unmade := new(inequalities.Family[float64]).Point(nil, nil)
	for _, err := range []error{negative, short, overBound, pastTheEnd, unmade} {
		property.Equal(t, "invalid", errors.Is(err, abs.ErrInvalid), true)
	}
}
