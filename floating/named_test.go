package floating_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cockroachdb/apd/v3"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

var roundedMethods = slices.DeleteFunc(abs.Methods(), func(m abs.Method) bool { return m == abs.Diophantine })

// halfOfTheDigits is 2^-26, with room for a sum of terms.
const halfOfTheDigits = 2e-7

// gaveUp reports whether a method failed, or does not take such a matrix.
func gaveUp(err error) bool {
	return errors.Is(err, abs.ErrBreakdown) || errors.Is(err, abs.ErrNoConvergence) || errors.Is(err, abs.ErrInvalid)
}

func TestNamedFitsKeepHalfOfTheDigitsOrFail(t *testing.T) {
	for _, small := range []float64{1, 1e-2, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-12} {
		full := fromRows([]float64{1, 1, 1}, []float64{small, 0, 0}, []float64{0, small, 0}, []float64{0, 0, small})
		want := matrix.AsColumn([]float64{1, 2, 3})
		merge := fromRows([]float64{1, 0, 0, 0}, []float64{0, 1, 0, 0}, []float64{0, 0, 1, 1}) // repeats a column
		for _, method := range roundedMethods {
			for _, columns := range []doubles{merge.View(0, 3, 0, 3), merge} {
				s, err := floating.LeastSquares(t.Context(), times(full, columns), times(full, want).Col(0), &options{Method: method, MaxSteps: 2000})
				if gaveUp(err) && (small < 1 || columns.Cols() > 3) {
					continue
				}
				property.NoError(t, err)
				near(t, fmt.Sprint("x by ", method, " at ", small), times(columns, matrix.AsColumn(s.X)), want, halfOfTheDigits, 0)
			}
		}
	}
}

func TestNamedMethodsMayRoundAZero(t *testing.T) {
	a, want := fromRows([]float64{.7, .1, 0}, []float64{.1, .9, .3}, []float64{0, .3, 1.1}), matrix.AsColumn([]float64{1.0 / 3, 0, 0})
	for _, method := range roundedMethods {
		s, err := floating.Solve(t.Context(), a, times(a, want).Col(0), &options{Method: method})
		property.NoError(t, err)
		near(t, fmt.Sprint("x by ", method), matrix.AsColumn(s.X), want, 1e-12, 0)
		s, err = floating.LeastSquares(t.Context(), matrix.AsColumn([]float64{1, 1, 1}), []float64{.1, .2, -.3}, &options{Method: method})
		property.NoError(t, err)
		near(t, fmt.Sprint("the mean by ", method), matrix.AsColumn(s.X), matrix.New[float64](1, 1), 1e-15, 1)
	}
}

// agreesOrGivesUp holds each method, on a system with scaled rows, to the exact verdict and rank.
func agreesOrGivesUp(t *testing.T, rt property.Tester, plain, plainB doubles, rows []float64) {
	a, b := scaled(plain, rows, nil), scaled(plainB, rows, nil).Col(0)
	want, refusal := rational.Solve(t.Context(), exact(plain), exact(plainB).Col(0), nil)
	for _, method := range roundedMethods {
		for _, particular := range []bool{false, true} {
			s, err := floating.Solve(t.Context(), a, b, &options{Method: method, Particular: particular, MaxSteps: 300})
			if gaveUp(err) || refusal != nil && errors.Is(err, abs.ErrInconsistent) {
				continue
			}
			what := fmt.Sprint(method, " on ", a, b)
			if err != nil || refusal != nil {
				rt.Fatalf("%s: %v, but exactly: %v", what, err, refusal)
			}
			near(rt, what+": A x", times(plain, matrix.AsColumn(s.X)), plainB, 1e-5, 1)
			if !particular || s.Rank >= 0 {
				property.Equal(rt, what+": rank", s.Rank, want.Rank)
			}
			if !particular {
				near(rt, what+": A v", times(plain, s.Basis.Transpose()), matrix.New[float64](a.Rows(), a.Cols()-s.Rank), 1e-5, 1)
			}
		}
	}
}

func TestNamedMethodsMeetEachEquationAtItsOwnScale(t *testing.T) {
	unit, repeated := fromRows([]float64{1, 0}, []float64{0, 1}), fromRows([]float64{1, 0}, []float64{0, 1}, []float64{0, 1})
	rows := []float64{1, 1e-20, 1e-20}
	agreesOrGivesUp(t, t, unit, matrix.AsColumn([]float64{1, 1}), rows)
	agreesOrGivesUp(t, t, repeated, matrix.AsColumn([]float64{1, 1, 5}), rows)
	agreesOrGivesUp(t, t, repeated, matrix.AsColumn([]float64{1e30, 1, 0}), nil)
	agreesOrGivesUp(t, t, fromRows([]float64{1, 0}, []float64{0, 0}), matrix.AsColumn([]float64{1, 1}), rows)

	a, b := fromRows([]float64{1, 0}, []float64{0, 2}), []float64{1, 1e-20}
	_, err := floating.Solve(t.Context(), a, b, &options{Method: abs.CG})
	property.Equal(t, fmt.Sprint("broke down, by ", err), errors.Is(err, abs.ErrBreakdown), true)
	_, err = floating.Solve(t.Context(), a, b, &options{Method: abs.CG, Tolerance: 1e-10})
	property.NoError(t, err)
}

func TestNamedMethodsGiveNoWrongRankAndNoFalseSolution(t *testing.T) {
	// Rounding leaves this matrix of rank 5 a last pivot that is not negligible.
	deceptive := fromRows(
		[]float64{6, -30, 24, 21, 0, 6}, []float64{-10, 12, -12, 12, 11, 6}, []float64{-27, 15, -3, -10, 15, -16},
		[]float64{-14, 0, 7, -6, -7, 1}, []float64{10, -26, 19, 18, 0, 5}, []float64{9, -13, 8, 9, -5, 7})
	b := matrix.AsColumn([]float64{-18, -18, -136, -76, 11, 32})
	agreesOrGivesUp(t, t, deceptive, b, nil)
	agreesOrGivesUp(t, t, deceptive, times(deceptive, b), nil)

	property.Check(t, func(rt *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		n := 2 + rng.IntN(7)
		a := ofRank(rng, n+rng.IntN(2)*rng.IntN(3), n, n-1-rng.IntN(2), 0.2)
		if rng.IntN(3) == 0 {
			a = times(a, a.Transpose())
		}
		b := times(a, integers(rng, a.Cols(), 1))
		b.Row(0)[0] += float64(rng.IntN(2))
		agreesOrGivesUp(t, rt, a, b, powers(rng, a.Rows(), 60*rng.IntN(2)))
	})
}

func TestRoundSaysWhichEndOfTheRangeWasPassed(t *testing.T) {
	huge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(-1), 400_000))
	for fault, x := range map[string]*big.Rat{"large": huge, "small": new(big.Rat).Inv(huge)} {
		_, err := floating.Round[*apd.Decimal](matrix.AsRow([]*big.Rat{x}), 20)
		property.Equal(t, "the error", fmt.Sprint(err), "the entry in row 1, column 1 is too "+fault+" for decimal floating point")
	}
}
