package floating_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

type options = floating.Options[float64]

// draw returns a small integer matrix of any shape and rank, and scales for its rows and columns.
func draw(t *rapid.T, spreads ...int) (rng *rand.Rand, a doubles, rows, cols []float64) {
	rng = property.Source(rapid.Uint64().Draw(t, "seed"))
	m, n := rng.IntN(11), rng.IntN(11)
	a = ofRank(rng, m, n, min(rng.IntN(12), m, n), []float64{0, 0.3, 0.7}[rng.IntN(3)])
	return rng, a, powers(rng, m, spreads[rng.IntN(len(spreads))]), powers(rng, n, spreads[rng.IntN(len(spreads))])
}

func TestRankAndConsistencyDoNotDependOnUnits(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng, plain, rows, cols := draw(rt, 0, 10, 40, 480)
		plainB := times(plain, integers(rng, plain.Cols(), 1))
		if plain.Rows() > 0 && rng.IntN(2) == 0 {
			plainB.Row(rng.IntN(plain.Rows()))[0]++
		}
		a, b := scaled(plain, rows, cols), scaled(plainB, rows, nil).Col(0)
		rank, err := floating.Rank(t.Context(), a, nil)
		property.NoError(rt, err)
		property.Equal(rt, "rank", rank, property.Rank(exact(plain)))

		_, refusal := rational.Solve(t.Context(), exact(plain), exact(plainB).Col(0), nil)
		s, err := floating.Solve(t.Context(), a, b, nil)
		if proof, refused := errors.AsType[*abs.NoSolutionError[float64]](err); refused && refusal != nil {
			y := scaled(matrix.AsRow(proof.Certificate), nil, rows)
			size := max(slices.Max(y.Row(0)), -slices.Min(y.Row(0)))
			near(rt, "y A", times(y, plain), matrix.New[float64](1, a.Cols()), 1e-9, size)
			property.Equal(rt, "y b is clearly not 0", math.Abs(times(y, plainB).At(0, 0)) > 1e-9*size, true)
			return
		}
		property.NoError(rt, errors.Join(err, refusal))
		near(rt, "A x", times(plain, scaled(matrix.AsColumn(s.X), cols, nil)), plainB, 1e-10, 1)
		property.Equal(rt, "rows of the basis", s.Basis.Rows(), a.Cols()-rank)
		for i := range s.Basis.Rows() {
			v := scaled(matrix.AsColumn(s.Basis.Row(i)), cols, nil)
			near(rt, "A v", times(plain, v), matrix.New[float64](a.Rows(), 1), 1e-9, max(slices.Max(v.Col(0)), -slices.Min(v.Col(0))))
		}
	})
}

func TestALargePartHidesNoContradictionInASmallOne(t *testing.T) {
	for _, a := range []doubles{fromRows([]float64{1, 0}, []float64{0, 1}, []float64{0, 1}), fromRows([]float64{1}, []float64{0}, []float64{0})} {
		_, err := floating.Solve(t.Context(), a, []float64{1e30, 1, 2}, nil)
		property.Equal(t, fmt.Sprint("inconsistent, by ", err), errors.Is(err, abs.ErrInconsistent), true)
	}
}

func TestLeastSquaresMeansTheCallersNorms(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng, plain, rows, cols := draw(rt, 0, 0, 10, 30, 200)
		a, b := scaled(plain, rows, cols), scaled(integers(rng, plain.Rows(), 1), rows, nil)
		want, err := rational.LeastSquares(t.Context(), exact(a), exact(b).Col(0), nil)
		property.NoError(rt, err)
		got, err := floating.LeastSquares(t.Context(), a, b.Col(0), nil)
		property.NoError(rt, err)
		property.Equal(rt, "rank", got.Rank, want.Rank)
		near(rt, "x", matrix.AsColumn(got.X), rounded(want.X), 1e-7, 1e-6/slices.Max(append(cols, 0)))
		near(rt, "A x", times(plain, scaled(matrix.AsColumn(got.X), cols, nil)), times(plain, scaled(rounded(want.X), cols, nil)), 1e-7, 1)
	})
}

func TestPseudoinverseNearestAndDetAgreeWithExactOnes(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng, plain, rows, cols := draw(rt, 0, 5)
		a := scaled(plain, rows, cols)
		want, err := rational.Pseudoinverse(t.Context(), exact(a), nil)
		property.NoError(rt, err)
		got, err := floating.Pseudoinverse(t.Context(), a, nil)
		property.NoError(rt, err)
		near(rt, "pseudoinverse", got, property.Floats(want), 1e-10, 0)

		b, point := times(a, integers(rng, a.Cols(), 1)), integers(rng, a.Cols(), 1)
		wantNearest, err := rational.Nearest(t.Context(), exact(a), exact(b).Col(0), exact(point).Col(0), nil)
		property.NoError(rt, err)
		nearest, err := floating.Nearest(t.Context(), a, b.Col(0), point.Col(0), nil)
		property.NoError(rt, err)
		near(rt, "nearest solution", matrix.AsColumn(nearest.X), rounded(wantNearest.X), 1e-10, 1)

		order := min(a.Rows(), a.Cols())
		square := a.View(0, order, 0, order)
		_, _, wantDet := property.GaussJordan(exact(square))
		det, err := floating.Det(t.Context(), square, nil)
		property.NoError(rt, err)
		near(rt, "det", fromRows([]float64{det}), rounded([]*big.Rat{wantDet}), 1e-8, 0)
		_, err = floating.Inverse(t.Context(), square, nil)
		property.Equal(rt, fmt.Sprint("singular, by ", err), errors.Is(err, abs.ErrSingular), det == 0)
	})
}

// Sizes past every threshold, on each route.
func TestLargeProblemsOfEachShapeAndRank(t *testing.T) {
	rng := property.Source(1)
	for _, size := range [][3]int{{260, 260, 260}, {300, 140, 140}, {140, 300, 140}, {250, 230, 3}, {200, 260, 40}, {300, 280, 270}} {
		for _, spread := range []int{0, 100} {
			m, n, rank := size[0], size[1], size[2]
			plain, rows := ofRank(rng, m, n, rank, 0), powers(rng, m, spread)
			shortest := times(integers(rng, 6, m), plain).Transpose() // in the span of the rows
			a, b := scaled(plain, rows, nil), scaled(times(plain, shortest), rows, nil)
			what := fmt.Sprint(size, ", spread ", spread)

			f, err := floating.Factor(t.Context(), a, nil)
			property.NoError(t, err)
			property.Equal(t, what+": rank", f.Rank(), rank)
			many, err := f.LeastSquaresMany(t.Context(), b)
			property.NoError(t, err)
			near(t, what+": X", many.X, shortest, 1e-7, 0)
			one, err := floating.Solve(t.Context(), a, b.Col(0), nil)
			property.NoError(t, err)
			near(t, what+": A x", times(plain, matrix.AsColumn(one.X)), times(plain, shortest.View(0, n, 0, 1)), 1e-10, 0)
			near(t, what+": A v", times(plain, one.Basis.Transpose()), matrix.New[float64](m, n-rank), 1e-6, 1)

			b.Set(m/2, 4, 2*b.At(m/2, 4))
			_, err = f.SolveMany(t.Context(), b)
			refusal, refused := errors.AsType[*abs.NoSolutionError[float64]](err)
			property.Equal(t, fmt.Sprint(what, ": refused, by ", err), refused && refusal.Column == 4, rank < m)
		}
	}
}

func TestTheReviewsMatrixHasRankThree(t *testing.T) {
	for _, size := range [][2]int{{500, 500}, {100, 700}, {700, 100}} {
		a := idf2(size[0], size[1])
		want := matrix.Build(size[1], 1, func(j, _ int) float64 { return float64(j*j - 300*j) })
		s, err := floating.LeastSquares(t.Context(), a, times(a, want).Col(0), &options{Particular: true})
		property.NoError(t, err)
		property.Equal(t, "rank", s.Rank, 3)
		near(t, "x", matrix.AsColumn(s.X), want, 1e-10, 0)
	}
}

// A polynomial fit like NIST's Filip, with a condition number near 1e15 before scaling.
func TestAnIllConditionedFitIsThatOfTheGivenNumbers(t *testing.T) {
	a := matrix.Build(82, 11, func(i, j int) float64 { return math.Pow(-3-float64(i)/14, float64(j)) })
	b := integers(property.Source(2), 82, 1)
	want, err := rational.LeastSquares(t.Context(), exact(a), exact(b).Col(0), nil)
	property.NoError(t, err)
	got, err := floating.LeastSquares(t.Context(), a, b.Col(0), nil)
	property.NoError(t, err)
	for j, x := range got.X {
		near(t, "a coefficient", fromRows([]float64{x}), rounded(want.X[j:j+1]), 1e-14, 0)
	}
}

func TestIllConditioningIsNeverCalledInconsistent(t *testing.T) {
	for n := 2; n <= 40; n++ {
		a, b := hilbert(n), integers(property.Source(uint64(n)), n, 1)
		s, err := floating.Solve(t.Context(), a, b.Col(0), nil)
		if n > 10 && (errors.Is(err, abs.ErrLimit) || err == nil && s.Rank < n && s.Condition > 1e10) {
			continue
		}
		property.NoError(t, err)
		want, err := rational.Solve(t.Context(), exact(a), exact(b).Col(0), nil)
		property.NoError(t, err)
		near(t, fmt.Sprint("x at order ", n), matrix.AsColumn(s.X), rounded(want.X), 1e-15, 0)
	}
	_, err := floating.Solve(t.Context(), fromRows([]float64{1, 1}, []float64{1, 1 + 2e-15}), []float64{1, 2}, nil)
	property.Equal(t, fmt.Sprint("gave up, by ", err), errors.Is(err, abs.ErrLimit), true)
	_, err = floating.Solve(t.Context(), fromRows([]float64{.1, .2, .3}, []float64{.4, .5, .6}, []float64{.7, .8, .9}), []float64{1, 0, 0}, nil)
	property.Equal(t, fmt.Sprint("inconsistent, by ", err), errors.Is(err, abs.ErrInconsistent), true)
}

// Wilkinson's matrix is well-conditioned, and doubles the pivots at each step of an elimination.
func TestPivotGrowthCostsNoDigits(t *testing.T) {
	for _, n := range []int{7, 30, 60, 150} {
		a := matrix.Build(n, n, func(i, j int) float64 {
			switch {
			case i == j || i == n-1:
				return 1
			case j > i:
				return -0.999
			}
			return 0
		})
		want := matrix.Build(n, 1, func(i, _ int) float64 { return math.Sin(float64(i)) })
		for _, a := range []doubles{a, a.Transpose()} {
			s, err := floating.Solve(t.Context(), a, times(a, want).Col(0), nil)
			property.NoError(t, err)
			near(t, "x", matrix.AsColumn(s.X), want, 1e-12, 0)
			inverse, err := floating.Inverse(t.Context(), a, nil)
			property.NoError(t, err)
			near(t, "inverse", times(inverse, times(a, want)), want, 1e-11, 0)
			det, err := floating.Det(t.Context(), a, nil)
			property.NoError(t, err)
			near(t, "det", fromRows([]float64{det}), fromRows([]float64{math.Pow(1.999, float64(n-1))}), 1e-11, 0)
		}
	}
}

func TestBandedMatricesKeepTheirRankInAnyUnits(t *testing.T) {
	const n = 150
	for _, bands := range [][3]float64{{-1, 2, -1}, {2, 1, 0}, {0, 1, 2}, {8, 3, 0.25}} {
		a := matrix.Build(n, n, func(i, j int) float64 {
			if k := j - i + 1; 0 <= k && k < 3 {
				return bands[k]
			}
			return 0
		})
		rng := property.Source(3)
		for _, spread := range []int{0, 300} {
			rank, err := floating.Rank(t.Context(), scaled(a, powers(rng, n, spread), powers(rng, n, spread)), nil)
			property.NoError(t, err)
			property.Equal(t, fmt.Sprint(bands, spread), rank, n)
		}
	}
}

func TestEntriesNearOverflowAndUnderflow(t *testing.T) {
	plain, want := fromRows([]float64{3, 1}, []float64{1, 2}, []float64{3, -1}), fromRows([]float64{1}, []float64{-0.5})
	for _, rows := range [][]float64{{0x1p1022, 0x1p1022, 0x1p1022}, {0x1p-1070, 0x1p-1070, 0x1p-1070}, {0x1p1000, 0x1p-700, 0x1p-690}} {
		a, b := scaled(plain, rows, nil), scaled(times(plain, want), rows, nil).Col(0)
		s, err := floating.Solve(t.Context(), a, b, nil)
		property.NoError(t, err)
		property.Equal(t, "x", s.X, want.Col(0))
		s, err = floating.LeastSquares(t.Context(), a, b, nil)
		property.NoError(t, err)
		near(t, "fit", matrix.AsColumn(s.X), want, 1e-14, 0)
	}
	for _, system := range [][2]float64{{1e-300, 1e300}, {1e300, 1e-300}} {
		_, err := floating.Solve(t.Context(), fromRows(system[:1]), system[1:], nil)
		property.Equal(t, fmt.Sprint("x is out of range, by ", err), errors.Is(err, abs.ErrLimit), true)
		_, err = floating.Det(t.Context(), fromRows([]float64{system[0], 0}, []float64{0, system[0]}), nil)
		property.Equal(t, fmt.Sprint("det is out of range, by ", err), errors.Is(err, abs.ErrLimit), true)
	}
}

func TestToleranceResidualConditionAndRefinement(t *testing.T) {
	a := fromRows([]float64{1, 1}, []float64{1, 1 + 1e-9})
	for tolerance, want := range map[float64]int{0: 2, 1e-12: 2, 1e-6: 1} {
		rank, err := floating.Rank(t.Context(), a, &options{Tolerance: tolerance})
		property.NoError(t, err)
		property.Equal(t, fmt.Sprint("rank at ", tolerance), rank, want)
	}
	s, err := floating.LeastSquares(t.Context(), fromRows([]float64{1}, []float64{0}, []float64{0}), []float64{7, 3, 4}, nil)
	property.NoError(t, err)
	property.Equal(t, "residual", s.Residual, 5)

	f, err := floating.Factor(t.Context(), hilbert(8), nil)
	property.NoError(t, err)
	if ratio := f.Condition() / 1.5e10; ratio < 0.03 || ratio > 3 {
		t.Errorf("the condition estimate is %g", f.Condition())
	}
	rng := property.Source(4)
	a, want := integers(rng, 200, 200), integers(rng, 200, 1)
	s, err = floating.Solve(t.Context(), a, times(a, want).Col(0), &options{Refine: true})
	property.NoError(t, err)
	property.Equal(t, "refined x", s.X, want.Col(0))
}

func TestNamedMethodsFitWithFewColumnsOrSayWhyNot(t *testing.T) {
	rng := property.Source(5)
	a, b := scaled(ofRank(rng, 30, 8, 5, 0), nil, powers(rng, 8, 30)), integers(rng, 30, 1).Col(0)
	want, err := floating.LeastSquares(t.Context(), a, b, nil)
	property.NoError(t, err)
	for _, method := range []abs.Method{abs.ImplicitLU, abs.ImplicitLX, abs.ImplicitQR} {
		s, err := floating.LeastSquares(t.Context(), a, b, &options{Method: method})
		property.NoError(t, err)
		near(t, "A x", times(a, matrix.AsColumn(s.X)), times(a, matrix.AsColumn(want.X)), 1e-9, 0)
		property.Equal(t, "columns in use", len(slices.DeleteFunc(s.X, func(x float64) bool { return x == 0 })), 5)
	}
	_, err = floating.LeastSquares(t.Context(), hilbert(12).View(0, 12, 0, 9), b[:12], &options{Method: abs.ImplicitLX})
	property.Equal(t, fmt.Sprint("broke down, by ", err), errors.Is(err, abs.ErrBreakdown), true)
	_, err = floating.Solve(t.Context(), hilbert(10), b[:10], &options{Method: abs.Huang})
	property.Equal(t, fmt.Sprint("broke down, by ", err), errors.Is(err, abs.ErrBreakdown), true)
}

// The first three rows are dependent and disagree, and outweigh the row that decides the rest of x.
func TestHeavyRowsThatDisagreeCostALightOneNoDigits(t *testing.T) {
	plain := fromRows([]float64{70, 48, 100}, []float64{25, 18, 30}, []float64{89, 60, 134}, []float64{35, 69, 80}, []float64{-4, -10, 6})
	for light := 0x1p-4; light > 0x1p-40; light /= 2 {
		rows := []float64{0x1p36, 1, 1, light, 0x1p-170}
		a, b := scaled(plain, rows, nil), scaled(matrix.AsColumn([]float64{17, -90, 53, 8, 1}), rows, nil)
		want, err := rational.LeastSquares(t.Context(), exact(a), exact(b).Col(0), nil)
		property.NoError(t, err)
		got, err := floating.LeastSquares(t.Context(), a, b.Col(0), nil)
		property.NoError(t, err)
		near(t, fmt.Sprint("x at ", light), matrix.AsColumn(got.X), rounded(want.X), 1e-12, 0)
	}
}

// With these seeds, heavy rows are parallel or zero and disagree, and light ones decide x.
func TestHeavyRowsThatDisagreeLeaveLightOnesTheirSay(t *testing.T) {
	for seed, spread := range map[uint64]int{105104: 200, 106768: 60, 110342: 30, 119437: 30} {
		rng := property.Source(seed)
		m, n := rng.IntN(11), rng.IntN(11)
		plain := ofRank(rng, m, n, min(rng.IntN(12), m, n), []float64{0, 0.3, 0.7}[rng.IntN(3)])
		rows, cols := powers(rng, m, spread), powers(rng, n, 30)
		a, b := scaled(plain, rows, cols), scaled(integers(rng, m, 1), rows, nil)
		want, err := rational.LeastSquares(t.Context(), exact(a), exact(b).Col(0), nil)
		property.NoError(t, err)
		got, err := floating.LeastSquares(t.Context(), a, b.Col(0), nil)
		property.NoError(t, err)
		if x := rounded(want.X).Col(0); !(floats.Distance(got.X, x, 2) <= 1e-10*floats.Norm(x, 2)) {
			t.Errorf("seed %d: x is %v, not %v", seed, got.X, x)
		}
	}
}
