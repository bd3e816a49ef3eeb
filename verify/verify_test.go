package verify_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/verify"
)

func largest(v []*big.Rat) *big.Rat {
	top := new(big.Rat)
	for _, x := range v {
		if size := new(big.Rat).Abs(x); size.Cmp(top) > 0 {
			top = size
		}
	}
	return top
}

func difference(x, y []*big.Rat) []*big.Rat {
	return matrix.Build(1, len(x), func(_, j int) *big.Rat { return new(big.Rat).Sub(x[j], y[j]) }).Row(0)
}

func ratio(num, den *big.Rat) *big.Float {
	if num.Sign() == 0 {
		return new(big.Float)
	}
	if den.Sign() == 0 {
		return big.NewFloat(math.Inf(1))
	}
	return new(big.Float).SetPrec(53).SetRat(new(big.Rat).Quo(num, den))
}

func rowSum(a matrix.Dense[*big.Rat]) *big.Rat {
	ones := matrix.Build(a.Cols(), 1, func(_, _ int) *big.Rat { return big.NewRat(1, 1) })
	return largest(property.Product(matrix.Map(a, func(x *big.Rat) *big.Rat { return new(big.Rat).Abs(x) }), ones).Col(0))
}

func TestErrorsAreThoseOfTheDefinitions(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		whole, wholeB := property.System(rt)
		a, b, fit := property.Rats(whole), property.RatVector(wholeB), rapid.Bool().Draw(rt, "least squares")
		x := matrix.Build(1, a.Cols(), func(_, j int) *big.Rat { return big.NewRat(int64(j*j-2), int64(j+3)) }).Row(0)
		r, err := verify.Rats(t.Context(), a, b, x, &verify.Options{LeastSquares: fit})
		if err != nil && !fit {
			property.Certified(rt, err, a, b)
			return
		}
		property.NoError(rt, err)

		exact := matrix.Build(1, len(x), func(_, j int) *big.Rat { return r.Components[j].Exact }).Row(0)
		residual := func(x []*big.Rat) []*big.Rat {
			miss := difference(b, property.Product(a, matrix.AsColumn(x)).Col(0))
			if fit {
				return property.Product(matrix.AsRow(miss), a).Row(0)
			}
			return miss
		}
		property.Equal(rt, "x* solves the problem", largest(residual(exact)).Sign(), 0)
		step := difference(x, exact)
		withStep := matrix.Build(a.Rows()+1, a.Cols(), func(i, j int) *big.Rat {
			if i == a.Rows() {
				return step[j]
			}
			return a.At(i, j)
		})
		property.Equal(rt, "x - x* lies among the rows", property.Rank(withStep), r.Rank)
		property.Equal(rt, "rank", r.Rank, property.Rank(a))

		property.Equal(rt, "forward error", r.ForwardError, ratio(largest(step), largest(exact)))
		scale := new(big.Rat).Mul(rowSum(a), largest(x))
		if scale.Add(scale, largest(b)); fit {
			scale.Mul(scale, rowSum(a.Transpose()))
		}
		property.Equal(rt, "backward error", r.BackwardError, ratio(largest(residual(x)), scale))
	})
}

func TestUlpsCountDoubles(t *testing.T) {
	one := matrix.AsRow([]float64{1})
	for _, exact := range []float64{1, 1.5, -2, 1e300, 0x1p-1022, 5e-324, 0} {
		x := exact
		for want := range 4 {
			r, err := verify.Floats(t.Context(), one, []float64{exact}, []float64{x}, nil)
			property.NoError(t, err)
			property.Equal(t, fmt.Sprint("ulps from ", exact), r.MaxUlps, big.NewFloat(float64(want)))
			property.Equal(t, "rounded", r.Components[0].Rounded, exact)
			x = math.Nextafter(x, math.Copysign(math.Inf(1), exact))
		}
	}
}

func TestErrorsBeyondTheRangeOfFloat64(t *testing.T) {
	tiny, _ := new(big.Rat).SetString("1e-5000")
	one := matrix.RatVector(1)
	r, err := verify.Rats(t.Context(), matrix.AsRow(one), one, []*big.Rat{tiny.Add(tiny, one[0])}, nil)
	property.NoError(t, err)
	property.Equal(t, "error and digits", fmt.Sprintf("%.3g %.6f %v", r.ForwardError, r.Digits, r.Accurate), "1e-5000 5000.000000 true")

	r, err = verify.Floats(t.Context(), matrix.AsRow([]float64{0x1p-1000}), []float64{0x1p1000}, []float64{1}, nil)
	property.NoError(t, err)
	property.Equal(t, "overflowing solution", fmt.Sprint(r.Components[0].Rounded, r.Digits, r.Accurate), "+Inf 0 false")
}

func TestTheToleranceIsAnExactBoundary(t *testing.T) {
	for x, want := range map[float64]bool{1.25: true, math.Nextafter(1.25, 2): false} {
		r, err := verify.Floats(t.Context(), matrix.AsRow([]float64{1}), []float64{1}, []float64{x}, &verify.Options{Tolerance: 0.25})
		property.NoError(t, err)
		property.Equal(t, "accurate", r.Accurate, want)
	}
	for _, bad := range [][2]float64{{math.NaN(), 0}, {1, -1}, {1, math.NaN()}} {
		_, err := verify.Floats(t.Context(), matrix.AsRow([]float64{1}), []float64{1}, bad[:1], &verify.Options{Tolerance: bad[1]})
		property.Equal(t, "refused", errors.Is(err, abs.ErrInvalid), true)
	}
}

// As doubles, 0.1 ... 0.9 are not quite in arithmetic progression.
func TestTrueRankDiffersFromNumericalRank(t *testing.T) {
	a := matrix.Build(3, 3, func(i, j int) float64 { return float64(3*i+j+1) / 10 })
	r, err := verify.Floats(t.Context(), a, a.Col(0), []float64{1, 0, 0}, nil)
	property.NoError(t, err)
	property.Equal(t, "ranks", [2]int{r.Rank, r.NumericalRank}, [2]int{3, 2})
	property.Equal(t, "digits", r.Digits, math.Inf(1))
}

func ExampleFloats() {
	a, _ := matrix.FromRows([][]float64{{3, 1}, {1, 2}})
	r, err := verify.Floats(context.Background(), a, []float64{1, 0}, []float64{0.4, -0.2000001}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.1e %v\n", r.Accurate, r.ForwardError, r.Components[1].Exact)
	// Output: false 2.5e-07 -1/5
}

func BenchmarkFloats(b *testing.B) {
	const n = 500
	rng := property.Source(1)
	a := matrix.Build(n, n+1, func(_, _ int) float64 { return rng.NormFloat64() })
	a, side := a.View(0, n, 0, n), a.Col(n)
	s, err := floating.Solve(b.Context(), a, side, nil)
	property.NoError(b, err)
	for b.Loop() {
		r, err := verify.Floats(b.Context(), a, side, s.X, nil)
		property.NoError(b, err)
		b.ReportMetric(r.Digits, "digits")
	}
}
