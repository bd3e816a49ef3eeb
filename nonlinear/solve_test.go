package nonlinear_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/ALTree/bigfloat"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/nonlinear"
)

type (
	problem = nonlinear.Problem[float64]
	options = nonlinear.Options[float64]
)

// A sweep takes n (n + 3)/2 values, the first of which is known, and n more judge its end.
func TestEvaluationsPerSweep(t *testing.T) {
	for _, method := range []abs.Method{abs.ImplicitLU, abs.ImplicitLX} {
		for _, n := range []int{1, 10, 60} {
			calls := 0
			p := problem{Func: func(i int, x vector) float64 { calls++; return broydenTridiagonal(i, x) }}
			r, err := nonlinear.Solve(t.Context(), p, slices.Repeat(vector{-1}, n), &options{Method: method})
			property.NoError(t, err)
			want := n + r.Sweeps*(n*(n+3)/2-1+n)
			property.Equal(t, "the calls", []int{calls, r.Evaluations}, []int{want, want})
		}
	}
}

// transcendental is exp(x) + y = 5 and x + log(y) = log(6), with the root (log 2, 3).
func transcendental(bits uint) nonlinear.Problem[*big.Float] {
	number := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(bits) }
	log6 := bigfloat.Log(number(6))
	return nonlinear.Problem[*big.Float]{
		Func: func(i int, x []*big.Float) *big.Float {
			f := number(0)
			if i == 0 {
				return f.Sub(f.Add(bigfloat.Exp(x[0]), x[1]), number(5))
			}
			return f.Sub(f.Add(x[0], bigfloat.Log(x[1])), log6)
		},
		Grad: func(grad []*big.Float, i int, x []*big.Float) {
			if grad[1-i].SetInt64(1); i == 0 {
				grad[0] = bigfloat.Exp(x[0])
			} else {
				grad[1].Quo(number(1), x[1])
			}
		},
	}
}

// correctBits compares x with (log 2, 3), taking log 2 from the series of 1/(k 2^k).
func correctBits(x []*big.Float) int {
	bits := x[0].Prec() + 64
	log2 := new(big.Float).SetPrec(bits)
	for k := range int(bits) {
		term := new(big.Float).SetPrec(bits).Quo(big.NewFloat(1), big.NewFloat(float64(k+1)))
		log2.Add(log2, term.SetMantExp(term, -k-1))
	}
	first, second := log2.Sub(log2, x[0]), new(big.Float).Sub(x[1], big.NewFloat(3))
	return -first.Add(first.Abs(first), second.Abs(second)).MantExp(nil)
}

func roughStart() []*big.Float { return []*big.Float{big.NewFloat(0.6), big.NewFloat(3.2)} }

func TestQuadraticRate(t *testing.T) {
	const bits = 512
	for _, method := range methods {
		for _, differences := range []bool{false, true} {
			p := transcendental(bits)
			if differences {
				p.Grad = nil
			}
			var correct []int
			_, err := nonlinear.Solve(t.Context(), p, roughStart(), &nonlinear.Options[*big.Float]{
				Method: method, Precision: bits,
				Observer: func(x []*big.Float, _ *big.Float) { correct = append(correct, correctBits(x)) },
			})
			property.NoError(t, err)
			for k := 1; k < len(correct); k++ {
				if correct[k] < min(2*correct[k-1]-3, bits-8) {
					t.Fatalf("%s: the correct bits do not double: %v", method, correct)
				}
			}
			if len(correct) < 7 || correct[len(correct)-1] < bits-8 {
				t.Errorf("%s: the correct bits are %v", method, correct)
			}
		}
	}
}

func TestThousandDigits(t *testing.T) {
	const bits = 3360
	p := transcendental(bits)
	p.Grad = nil
	r, err := nonlinear.Solve(t.Context(), p, roughStart(), &nonlinear.Options[*big.Float]{Precision: bits})
	property.NoError(t, err)
	if digits := float64(correctBits(r.X)) * math.Log10(2); digits < 1000 || r.Sweeps > 14 {
		t.Errorf("%.0f digits in %d sweeps", digits, r.Sweeps)
	}
}

func scalar(f func(float64) float64) problem {
	return problem{Equations: 1, Func: func(_ int, x vector) float64 { return f(x[0]) }}
}

func TestHardStarts(t *testing.T) {
	for name, test := range map[string]struct {
		p           problem
		start, root float64
	}{
		"Newton's method diverges":     {scalar(math.Atan), 10, 0},
		"a full step leaves the log":   {scalar(math.Log), 10, 1},
		"the edge of the domain":       {scalar(func(x float64) float64 { return math.Sqrt(1-x) - 1 }), 1, 0},
		"a tiny function":              {scalar(func(x float64) float64 { return 1e-40 * (x*x - 4) }), 1, 2},
		"a huge function, at its root": {scalar(func(x float64) float64 { return 1e20 * (x*x - 2) }), math.Sqrt2, math.Sqrt2},
		"a huge root":                  {scalar(func(x float64) float64 { return x*x - 2e40 }), 1e19, math.Sqrt2 * 1e20},
	} {
		r, err := nonlinear.Solve(t.Context(), test.p, vector{test.start}, nil)
		if err != nil || math.Abs(r.X[0]-test.root) > 1e-14*max(1, test.root) {
			t.Errorf("%s: %+v, %v", name, r, err)
		}
	}
}

func TestFewerEquations(t *testing.T) {
	circle := problem{Equations: 1, Func: func(_ int, x vector) float64 { return math.Hypot(x[0], x[1]) - 5 }}
	r, err := nonlinear.Solve(t.Context(), circle, vector{6, 8}, &options{Method: abs.Huang})
	if err != nil || math.Hypot(r.X[0]-3, r.X[1]-4) > 1e-6 {
		t.Errorf("Huang's method goes to %v, not to the nearest point: %v", r.X, err)
	}
}

func TestErrorsAreDistinctAndKeepTheBestPoint(t *testing.T) {
	for i, test := range []struct {
		p     problem
		opts  options
		want  error
		moves bool
	}{
		{scalar(func(x float64) float64 { return x*x + 1 }), options{}, abs.ErrNoConvergence, true},
		{problem{Func: func(i int, x vector) float64 { return x[0] + x[1] - float64(i) }}, options{}, abs.ErrNoConvergence, true},
		{problem{Func: broydenTridiagonal}, options{MaxSweeps: 2}, abs.ErrNoConvergence, true},
		{scalar(func(float64) float64 { return math.NaN() }), options{}, abs.ErrNotFinite, false},
		{scalar(func(x float64) float64 { return x + 0*math.Sqrt(-2-x) }), options{}, abs.ErrNotFinite, true},
		{problem{Func: rosenbrock, Grad: func(g vector, _ int, _ vector) { g[0] = math.Inf(1) }}, options{}, abs.ErrNotFinite, false},
		{problem{Func: broydenTridiagonal}, options{}, context.Canceled, true},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		if errors.Is(test.want, context.Canceled) {
			test.opts.Progress = func(abs.Progress) { cancel() }
		}
		least, start := math.Inf(1), vector{-3, -2}
		test.opts.Observer = func(_ vector, residual float64) { least = min(least, residual) }
		r, err := nonlinear.Solve(ctx, test.p, start, &test.opts)
		cancel()
		for _, class := range []error{abs.ErrNoConvergence, abs.ErrNotFinite, context.Canceled} {
			if errors.Is(err, class) != errors.Is(test.want, class) {
				t.Fatalf("case %d: %v, want %v", i, err, test.want)
			}
		}
		if r.Residual != least || slices.Equal(r.X, start) == test.moves {
			t.Errorf("case %d: the best point is %+v, and the least residual seen %v", i, r, least)
		}
	}
}

func TestBigFloatNaN(t *testing.T) {
	for _, f := range []func(int, []*big.Float) *big.Float{
		func(int, []*big.Float) *big.Float { return nil },
		func(_ int, x []*big.Float) *big.Float { return new(big.Float).Sqrt(x[0]) },
	} {
		_, err := nonlinear.Solve(t.Context(), nonlinear.Problem[*big.Float]{Func: f}, []*big.Float{big.NewFloat(-1)}, nil)
		property.Equal(t, "not finite", errors.Is(err, abs.ErrNotFinite), true)
	}
}

func TestBadInput(t *testing.T) {
	p, x := problem{Func: rosenbrock}, vector{0, 0}
	solve := func(p problem, x vector, opts *options) error {
		_, err := nonlinear.Solve(t.Context(), p, x, opts)
		return err
	}
	_, nilEntry := nonlinear.Solve(t.Context(), transcendental(64), make([]*big.Float, 2), nil)
	_, fewBits := nonlinear.Solve(t.Context(), transcendental(64), roughStart(), &nonlinear.Options[*big.Float]{Precision: 3})
	for i, err := range []error{
		solve(problem{}, x, nil),
		solve(p, vector{0, math.NaN()}, nil),
		solve(problem{Func: rosenbrock, Equations: 3}, x, nil),
		solve(p, x, &options{Method: abs.GMRES}),
		solve(p, x, &options{Tolerance: -1}),
		solve(p, x, &options{MaxSweeps: -1}),
		nilEntry, fewBits,
	} {
		if !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("case %d: %v", i, err)
		}
	}
	property.NoError(t, solve(p, nil, nil))
}
