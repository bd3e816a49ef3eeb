package optimize_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/floats"
	gonum "gonum.org/v1/gonum/optimize"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/optimize"
)

func distance(x, y vector) float64 { return floats.Distance(x, y, inf) }

// eachConstraint visits each constraint as a x <= b or a x = b, with its multiplier.
func eachConstraint(c *constraints, m optimize.Multipliers[float64], n int, visit func(a vector, b, y float64, equation bool)) {
	at := func(y vector, i int) float64 {
		if y == nil {
			return 0
		}
		return y[i]
	}
	for i, b := range c.Beq {
		visit(c.Aeq.Row(i), b, at(m.Eq, i), true)
	}
	for i, b := range c.B {
		visit(c.A.Row(i), b, at(m.Ineq, i), false)
	}
	bounds := func(bounds, y vector, sign float64) {
		for j, b := range bounds {
			if a := make(vector, n); !math.IsInf(b, 0) {
				a[j] = sign
				visit(a, sign*b, at(y, j), false)
			}
		}
	}
	bounds(c.Lower, m.Lower, -1)
	bounds(c.Upper, m.Upper, 1)
}

func mustBeFeasible(t property.Tester, c *constraints, x vector) {
	t.Helper()
	eachConstraint(c, optimize.Multipliers[float64]{}, len(x), func(a vector, b, _ float64, equation bool) {
		excess, noise := floats.Dot(a, x)-b, 1e-12*floats.Norm(a, 1)*(1+floats.Norm(x, inf))
		if !(excess <= noise) || equation && excess < -noise {
			t.Fatalf("%v misses %v x <= %v by %v", x, a, b, excess)
		}
	})
}

func mustBeKT(t property.Tester, c *constraints, gradient vector, r *optimize.Result[float64], tolerance float64) {
	t.Helper()
	mustBeFeasible(t, c, r.X)
	tolerance *= max(1, floats.Norm(gradient, inf))
	eachConstraint(c, r.Multipliers, len(r.X), func(a vector, b, y float64, equation bool) {
		if slack := b - floats.Dot(a, r.X); !equation && (y < 0 || y*slack > tolerance) {
			t.Fatalf("a multiplier is %v, with a slack of %v", y, slack)
		}
		floats.AddScaled(gradient, y, a)
	})
	if size := floats.Norm(gradient, inf); !(size <= tolerance && r.Residual <= tolerance && r.Feasible) {
		t.Fatalf("the Lagrangian's gradient is %v, and Residual %v", size, r.Residual)
	}
}

func quadraticProblem(g matrix.Dense[float64], c vector) optimize.Problem {
	grad := func(grad, x vector) {
		for i := range x {
			grad[i] = c[i] + floats.Dot(g.Row(i), x)
		}
	}
	return optimize.Problem{Grad: grad, Func: func(x vector) float64 {
		gradient := make(vector, len(x))
		grad(gradient, x)
		return (floats.Dot(gradient, x) + floats.Dot(c, x)) / 2
	}}
}

// The first step of each classic method, worked out for f = (x1^2 + 2 x2^2 + 4 x3^2)/2 on x1 + x2 + x3 = 3.
func TestClassicDirections(t *testing.T) {
	hessian, identity := rows(vector{1, 0, 0}, vector{0, 2, 0}, vector{0, 0, 4}), rows(vector{1, 0, 0}, vector{0, 1, 0}, vector{0, 0, 1})
	p, c := quadraticProblem(hessian, vector{0, 0, 0}), &constraints{Aeq: rows(vector{1, 1, 1}), Beq: vector{3}}
	for _, test := range []struct {
		opts optimize.Options
		want vector
	}{
		{optimize.Options{Method: optimize.Rosen, Q: identity}, vector{4, 1, -5}},
		{optimize.Options{Method: optimize.Rosen}, vector{4, 1, -5}},
		{optimize.Options{Method: optimize.Wolfe, Q: identity}, vector{4, -1, -3}},
		{optimize.Options{Method: optimize.Wolfe}, vector{4, -1, -3}},
		{optimize.Options{H1: rows(vector{1, 0, 0}, vector{0, 0.5, 0}, vector{0, 0, 0.25}), Q: hessian}, vector{5, -1, -4}},
		{optimize.Options{H1: rows(vector{1, 0, 0}, vector{0, 0.5, 0}, vector{0, 0, 0.25})}, vector{5, -1, -4}},
	} {
		test.opts.MaxSteps = 1
		r, _ := optimize.Minimize(t.Context(), p, vector{1, 1, 1}, c, &test.opts)
		floats.AddConst(-1, r.X)
		if floats.Scale(test.want[0]/r.X[0], r.X); !(distance(r.X, test.want) < 1e-12) {
			t.Errorf("%+v moves along %v, want %v", test.opts, r.X, test.want)
		}
	}
}

// The distribution of greatest entropy with a given mean is geometric. The objective is NaN at the bounds.
func TestEntropy(t *testing.T) {
	const n, ratio = 20, 0.7
	want, start := make(vector, n), make(vector, n)
	for j := range want {
		want[j] = math.Pow(ratio, float64(j))
	}
	floats.Scale(1/floats.Sum(want), want)
	copy(start, want)
	floats.Add(start[:3], vector{0.1, -0.2, 0.1})
	a := matrix.Build(2, n, func(i, j int) float64 { return math.Pow(float64(j), float64(i)) })
	c := &constraints{Aeq: a, Beq: vector{1, floats.Dot(a.Row(1), want)}, Lower: make(vector, n)}
	p := optimize.Problem{
		Func: func(x vector) (sum float64) {
			for _, v := range x {
				sum += v * math.Log(v)
			}
			return sum
		},
		Grad: func(g, x vector) {
			for j, v := range x {
				g[j] = 1 + math.Log(v)
			}
		},
	}
	for _, method := range methods {
		r, err := optimize.Minimize(t.Context(), p, start, c, &optimize.Options{Method: method})
		if property.NoError(t, err); distance(r.X, want) > 1e-8 {
			t.Errorf("%s: %v, want %v", method, r.X, want)
		}
	}
}

func TestScaleOfTheObjective(t *testing.T) {
	for _, hs := range hockSchittkowski {
		for _, scale := range []complex128{1e-30, 1e3} {
			for _, method := range methods {
				p := formula(func(x []complex128) complex128 { return scale * hs.f(x) }).problem()
				r, err := optimize.Minimize(t.Context(), p, hs.start, &hs.c, &optimize.Options{Method: method})
				if err != nil || distance(r.X, hs.x) > 1e-5 {
					t.Errorf("%d times %v by %s: %v, %v", hs.number, scale, method, r.X, err)
				}
			}
		}
	}
}

func TestErrorsAreDistinctAndKeepTheBestPoint(t *testing.T) {
	rosenbrock, start := hockSchittkowski[0].f.problem(), vector{-2, 1}
	valley := formula(func(x []complex128) complex128 { return sq(x[1]-1) - x[0] }).problem()
	cliff := optimize.Problem{Grad: valley.Grad, Func: func(x vector) float64 { return valley.Func(x) + 0*math.Sqrt(3-x[0]) }}
	uphill := optimize.Problem{Func: rosenbrock.Func, Grad: func(g, x vector) { rosenbrock.Grad(g, x); floats.Scale(-1, g) }}
	errStop := errors.New("stop")
	stopped, limited := rosenbrock, rosenbrock
	stopped.Status = func() (gonum.Status, error) { return gonum.Failure, errStop }
	limited.Status = func() (gonum.Status, error) { return gonum.RuntimeLimit, nil }
	classes := []error{abs.ErrInfeasible, abs.ErrUnbounded, abs.ErrNotFinite, abs.ErrNoConvergence, context.Canceled, errStop, abs.ErrLimit}
	for _, method := range methods {
		for i, test := range []struct {
			p        optimize.Problem
			c        *constraints
			maxSteps int
			want     error
			moves    bool
		}{
			{p: rosenbrock, c: &constraints{A: rows(vector{1, 1}), B: vector{-1}, Lower: vector{0, 0}}, want: abs.ErrInfeasible},
			{p: rosenbrock, c: &constraints{Lower: vector{0, 1}, Upper: vector{0, 0}}, want: abs.ErrInfeasible},
			{p: valley, c: &constraints{Upper: vector{inf, 0}}, want: abs.ErrUnbounded, moves: true},
			{p: cliff, want: abs.ErrNotFinite, moves: true},
			{p: optimize.Problem{Func: func(vector) float64 { return math.NaN() }}, want: abs.ErrNotFinite},
			{p: rosenbrock, maxSteps: 3, want: abs.ErrNoConvergence, moves: true},
			{p: uphill, want: abs.ErrNoConvergence},
			{p: rosenbrock, want: context.Canceled, moves: true},
			{p: stopped, want: errStop},
			{p: limited, want: abs.ErrLimit},
		} {
			ctx, cancel := context.WithCancel(t.Context())
			r, err := optimize.Minimize(ctx, test.p, start, test.c, &optimize.Options{
				Method: method, MaxSteps: test.maxSteps,
				Progress: func(p abs.Progress) {
					if p.Done == 3 && errors.Is(test.want, context.Canceled) {
						cancel()
					}
				},
			})
			cancel()
			for _, class := range classes {
				if errors.Is(err, class) != errors.Is(test.want, class) {
					t.Fatalf("%s, case %d: %v, want %v", method, i, err, test.want)
				}
			}
			if len(r.X) != 2 || r.Feasible == errors.Is(err, abs.ErrInfeasible) || test.moves && (r.F != test.p.Func(r.X) || r.F >= test.p.Func(start)) {
				t.Errorf("%s, case %d: the best point is %+v", method, i, r)
			}
		}
	}
}

func TestBadInput(t *testing.T) {
	p, x, nan := hockSchittkowski[0].f.problem(), vector{0, 0}, math.NaN()
	minimize := func(p optimize.Problem, x vector, c *constraints, opts *optimize.Options) error {
		_, err := optimize.Minimize(t.Context(), p, x, c, opts)
		return err
	}
	quadratic := func(g matrix.Dense[float64], c vector, opts *optimize.QuadraticOptions[float64]) error {
		_, err := optimize.Quadratic(t.Context(), g, c, nil, opts)
		return err
	}
	identity, saddle := rows(vector{1, 0}, vector{0, 1}), rows(vector{0, 1}, vector{1, 0})
	_, nilEntry := optimize.Quadratic(t.Context(), matrix.New[*big.Rat](1, 1), matrix.RatVector(1), nil, nil)
	_, exactSaddle := optimize.Quadratic(t.Context(), matrix.Map(saddle, exactly), matrix.RatVector(1, 1), nil, nil)
	for i, err := range []error{
		minimize(optimize.Problem{}, x, nil, nil),
		minimize(p, vector{0, nan}, nil, nil),
		minimize(p, x, &constraints{A: rows(vector{1}), B: vector{1}}, nil),
		minimize(p, x, &constraints{Aeq: identity, Beq: vector{1}}, nil),
		minimize(p, x, &constraints{B: vector{1}}, nil),
		minimize(p, x, &constraints{Lower: vector{1}}, nil),
		minimize(p, x, &constraints{Lower: vector{inf, 0}}, nil),
		minimize(p, x, &constraints{Upper: vector{nan, 0}}, nil),
		minimize(p, x, nil, &optimize.Options{Method: "newton"}),
		minimize(p, x, nil, &optimize.Options{Method: optimize.Wolfe, H1: identity}),
		minimize(p, x, nil, &optimize.Options{Q: saddle}),
		minimize(p, x, nil, &optimize.Options{H1: rows(vector{1, 1}, vector{1, 1})}),
		minimize(p, x, nil, &optimize.Options{Tolerance: nan}),
		minimize(p, x, nil, &optimize.Options{MaxSteps: -1}),
		quadratic(saddle, x, nil),
		quadratic(rows(vector{1, 1}, vector{0, 1}), x, nil),
		quadratic(identity, vector{1}, nil),
		quadratic(identity, x, &optimize.QuadraticOptions[float64]{Start: vector{1}}),
		nilEntry, exactSaddle,
	} {
		if !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("case %d: %v", i, err)
		}
	}
	property.NoError(t, quadratic(matrix.Dense[float64]{}, nil, nil))
	for _, method := range methods {
		property.NoError(t, minimize(optimize.Problem{Func: func(vector) float64 { return 1 }}, nil, nil, &optimize.Options{Method: method}))
	}
}
