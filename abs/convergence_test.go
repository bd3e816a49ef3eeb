package abs_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"runtime"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type floatOptions = abs.Options[float64]

// poisson is the five-point Laplacian on a square grid, plus shift times the identity.
func poisson(side int, shift float64) abs.Operator[float64] {
	apply := func(y, x []float64) {
		for i := range side {
			for j := range side {
				at := i*side + j
				sum := (4 + shift) * x[at]
				if i > 0 {
					sum -= x[at-side]
				}
				if i < side-1 {
					sum -= x[at+side]
				}
				if j > 0 {
					sum -= x[at-1]
				}
				if j < side-1 {
					sum -= x[at+1]
				}
				y[at] = sum
			}
		}
	}
	return abs.Operator[float64]{Rows: side * side, Cols: side * side, Apply: apply, ApplyTranspose: apply}
}

func randomFloats(seed uint64, n int) []float64 {
	rng := property.Source(seed)
	return matrix.Build(1, n, func(_, _ int) float64 { return rng.NormFloat64() }).Row(0)
}

func largest(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }

func residualOf(a abs.Operator[float64], x, b []float64) float64 {
	ax := make([]float64, len(b))
	a.Apply(ax, x)
	return floats.Distance(ax, b, math.Inf(1))
}

// textbookSteps counts the steps of the usual two-term recurrence for CG, conjugate residuals or Craig.
func textbookSteps(method abs.Method, a abs.Operator[float64], b []float64, tolerance float64) (steps int) {
	n, old, target := len(b), math.Inf(1), tolerance*largest(b)
	x, r, ar, p, ap := make([]float64, n), slices.Clone(b), make([]float64, n), make([]float64, n), make([]float64, n)
	for ; largest(r) > target; steps++ {
		z, rho := r, floats.Dot(r, r)
		if method != abs.CG {
			a.Apply(ar, r)
		}
		switch method {
		case abs.Craig:
			z = ar
		case abs.ConjugateResidual:
			rho = floats.Dot(r, ar)
		}
		floats.AddScaledTo(p, z, rho/old, p)
		var length float64
		switch method {
		case abs.CG:
			a.Apply(ap, p)
			length = floats.Dot(p, ap)
		case abs.Craig:
			a.Apply(ap, p)
			length = floats.Dot(p, p)
		default:
			floats.AddScaledTo(ap, ar, rho/old, ap)
			length = floats.Dot(ap, ap)
		}
		floats.AddScaled(x, rho/length, p)
		floats.AddScaled(r, -rho/length, ap)
		old = rho
	}
	return steps
}

// twoTermPeer is the textbook method with the same iterates on a symmetric matrix.
func twoTermPeer(method abs.Method) abs.Method {
	switch method {
	case abs.CG, abs.Lanczos:
		return abs.CG
	case abs.Craig:
		return abs.Craig
	}
	return abs.ConjugateResidual
}

func TestKrylovMethodsKeepPaceWithTheTextbook(t *testing.T) {
	const tolerance = 1e-10
	a, b := poisson(24, 0), randomFloats(1, 24*24)
	for _, method := range krylovMethods {
		operator := a
		if method != abs.Craig {
			operator.ApplyTranspose = nil
		}
		s, err := abs.IterateOperator(t.Context(), floating.Arithmetic(), operator, b, &floatOptions{Method: method, Tolerance: tolerance})
		property.NoError(t, err)
		want := textbookSteps(twoTermPeer(method), a, b, tolerance)
		if residual := residualOf(a, s.X, b); s.Steps > want+want/10 || residual > tolerance*largest(b) || residual != s.Residual {
			t.Errorf("%s: residual %g (reported %g) in %d steps, against %d", method, residual, s.Residual, s.Steps, want)
		}
	}
}

func TestByDefaultOnlyRoundingErrorIsLeft(t *testing.T) {
	const side = 6
	operator := poisson(side, 0)
	a := matrix.New[float64](side*side, side*side)
	for i := range a.Rows() {
		unit := make([]float64, a.Rows())
		unit[i] = 1
		operator.Apply(a.Row(i), unit)
	}
	for _, scale := range []float64{1, 1e-200, 1e200} {
		want, b := randomFloats(2, a.Rows()), make([]float64, a.Rows())
		floats.Scale(scale, want)
		operator.Apply(b, want)
		for _, method := range wholeMethods {
			s, err := floating.Solve(t.Context(), a, b, &floating.Options[float64]{Method: method})
			property.NoError(t, err)
			if wrong := floats.Distance(s.X, want, math.Inf(1)) / scale; wrong > 1e-12 || s.Rank != a.Rows() {
				t.Errorf("%s at scale %g: error %g, rank %d", method, scale, wrong, s.Rank)
			}
		}
	}
}

func TestRoundedVerdictsOnSingularSystemsAreTheExactOnes(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		n := 2 + rng.IntN(9)
		g := randomRats(rng, n, rng.IntN(n+1), 3)
		exact := product(g, g.Transpose())
		b := applied(exact, randomRats(rng, 1, n, 3).Row(0))
		if rng.IntN(2) == 0 {
			b = randomRats(rng, 1, n, 3).Row(0)
		}
		consistent := property.Rank(exact) == property.Rank(stacked(exact, matrix.AsRow(b)))
		for _, method := range wholeMethods {
			if method == abs.Kaczmarz || method == abs.GaussSeidel {
				continue
			}
			s, err := abs.Iterate(t.Context(), floating.Arithmetic(), property.Floats(exact), property.Floats(matrix.AsRow(b)).Row(0), &floatOptions{Method: method})
			if errors.Is(err, abs.ErrInconsistent) == consistent || (err == nil) != consistent {
				rt.Fatalf("%s on %v, %v: %v, but consistent is %t", method, exact, b, err, consistent)
			}
			if err == nil && s.Rank >= 0 {
				property.Equal(rt, "rank by "+string(method), s.Rank, property.Rank(exact))
			}
		}
	})
}

func stacked(top, bottom rats) rats {
	return matrix.Build(top.Rows()+bottom.Rows(), top.Cols(), func(i, j int) *big.Rat {
		if i < top.Rows() {
			return top.At(i, j)
		}
		return bottom.At(i-top.Rows(), j)
	})
}

func liveBytes() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestShortRecurrencesKeepNothingPerStep(t *testing.T) {
	const early, late = 100, 4000
	// A graded diagonal, on which none of them is done by then.
	apply := func(y, x []float64) {
		for i, v := range x {
			y[i] = v * math.Ldexp(1+float64(i%8)/8, -i/8)
		}
	}
	a := abs.Operator[float64]{Rows: 320, Cols: 320, Apply: apply, ApplyTranspose: apply}
	for _, method := range []abs.Method{abs.CG, abs.Craig, abs.ConjugateResidual} {
		live := map[int]int{}
		_, err := abs.IterateOperator(t.Context(), floating.Arithmetic(), a, randomFloats(3, a.Rows), &floatOptions{
			Method: method, MaxSteps: late, Progress: func(p abs.Progress) {
				if p.Done == early || p.Done == late {
					live[p.Done] = liveBytes()
				}
			},
		})
		if grown := live[late] - live[early]; !errors.Is(err, abs.ErrNoConvergence) || len(live) != 2 || grown > 4*late {
			t.Errorf("%s: %v, and %d more bytes", method, err, grown)
		}
	}
}

// BenchmarkOperator solves a shifted Poisson problem in a million unknowns. It
// reports the live memory in vectors of that length, the solution included.
func BenchmarkOperator(b *testing.B) {
	const side, tolerance = 1000, 1e-8
	a, rhs := poisson(side, 1), randomFloats(1, side*side)
	b.Run("textbook-cg", func(b *testing.B) {
		for b.Loop() {
			b.ReportMetric(float64(textbookSteps(abs.CG, a, rhs, tolerance)), "steps")
		}
	})
	for _, opts := range []floatOptions{
		{Method: abs.CG}, {Method: abs.Lanczos}, {Method: abs.ConjugateResidual}, {Method: abs.Craig},
		{Method: abs.Orthomin, Window: 2}, {Method: abs.GMRES, Restart: 10},
	} {
		b.Run(string(opts.Method), func(b *testing.B) {
			before := liveBytes()
			opts.Tolerance, opts.Progress = tolerance, func(p abs.Progress) {
				if p.Done%20 == 0 {
					b.ReportMetric(float64(liveBytes()-before)/(8*side*side), "vectors")
				}
			}
			for b.Loop() {
				s, err := abs.IterateOperator(b.Context(), floating.Arithmetic(), a, rhs, &opts)
				property.NoError(b, err)
				b.ReportMetric(float64(s.Steps), "steps")
			}
		})
	}
}

func TestEveryMethodReachesAnyPrecision(t *testing.T) {
	binary, err := floating.BigFloat(200)
	property.NoError(t, err)
	reachesItsPrecision(t, binary)
	decimal, err := floating.Decimal(40)
	property.NoError(t, err)
	reachesItsPrecision(t, decimal)
}

func reachesItsPrecision[T any](t *testing.T, in abs.Arithmetic[T]) {
	whole, _ := matrix.FromRows([][]int64{{30, 1, -2}, {1, 27, 3}, {-2, 3, 31}})
	a, b := matrix.Map(whole, in.FromInt), matrix.Map(matrix.AsRow([]int64{26, 64, 97}), in.FromInt).Row(0)
	for _, method := range wholeMethods {
		s, err := abs.Iterate(t.Context(), in, a, b, &abs.Options[T]{Method: method})
		property.NoError(t, err)
		for i, x := range s.X {
			if in.CmpAbs(in.Sub(x, in.FromInt(int64(i+1))), in.Mul(in.FromInt(100), in.Epsilon())) > 0 {
				t.Errorf("%s: x is %v", method, s.X)
			}
		}
	}
}

// Here GMRES reaches a residual of exactly zero, at an x too large to be believed.
func TestACycleThatTakesNoStepIsTheLast(t *testing.T) {
	scales := []float64{6.821210263296962e-13, 5.36870912e+08, 3.885780586188048e-16}
	a := matrix.Build(3, 3, func(i, j int) float64 { return scales[i] * float64(1-j%2) })
	b := []float64{-1.1527845344971865e-10, -9.0731184128e+10, -6.566969190657801e-14}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	r, err := abs.Iterate(ctx, floating.Arithmetic(), a, b, &abs.Options[float64]{Method: abs.GMRES})
	if !errors.Is(err, abs.ErrBreakdown) && (err != nil || math.Abs(r.X[0]+r.X[2]+169) > 1e-9) {
		t.Errorf("got %+v, %v; want x1 + x3 = -169, or a breakdown", r, err)
	}
}
