package nonlinear_test

// Systems from J. J. Moré, B. S. Garbow and K. E. Hillstrom, "Testing
// Unconstrained Optimization Software" (1981), with the published starts.

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/nonlinear"
)

type vector = []float64

var methods = []abs.Method{abs.ImplicitLX, abs.ImplicitLU, abs.Huang, abs.ModifiedHuang}

// entry is x_j, and 0 beyond the ends.
func entry(x vector, j int) float64 {
	if j < 0 || j >= len(x) {
		return 0
	}
	return x[j]
}

func square(x float64) float64 { return x * x }
func cube(x float64) float64   { return x * x * x }

func parabola(n int) vector {
	x := make(vector, n)
	for j := range x {
		t := float64(j+1) / float64(n+1)
		x[j] = t * (t - 1)
	}
	return x
}

func rosenbrock(i int, x vector) float64 { return vector{10 * (x[1] - x[0]*x[0]), 1 - x[0]}[i] }

func broydenTridiagonal(i int, x vector) float64 {
	return (3-2*x[i])*x[i] - entry(x, i-1) - 2*entry(x, i+1) + 1
}

var moreGarbowHillstrom = []struct {
	name        string
	f           func(i int, x vector) float64
	start, root vector
	accuracy    float64 // of the root, where one is published
}{
	{"Rosenbrock", rosenbrock, vector{-1.2, 1}, vector{1, 1}, 1e-14},
	{"Powell singular", func(i int, x vector) float64 {
		return vector{x[0] + 10*x[1], math.Sqrt(5) * (x[2] - x[3]), square(x[1] - 2*x[2]), math.Sqrt(10) * square(x[0]-x[3])}[i]
	}, vector{3, -1, 0, 1}, vector{0, 0, 0, 0}, 1e-6},
	{"Powell badly scaled", func(i int, x vector) float64 {
		return vector{1e4*x[0]*x[1] - 1, math.Exp(-x[0]) + math.Exp(-x[1]) - 1.0001}[i]
	}, vector{0, 1}, vector{1.098e-5, 9.106}, 1e-3},
	{"helical valley", func(i int, x vector) float64 {
		theta := math.Atan(x[1]/x[0]) / (2 * math.Pi)
		if x[0] < 0 {
			theta += 0.5
		}
		return vector{10 * (x[2] - 10*theta), 10 * (math.Hypot(x[0], x[1]) - 1), x[2]}[i]
	}, vector{-1, 0, 0}, vector{1, 0, 0}, 1e-14},
	{"Brown almost-linear", func(i int, x vector) float64 {
		sum, product := 0.0, 1.0
		for _, v := range x {
			sum, product = sum+v, product*v
		}
		if i == len(x)-1 {
			return product - 1
		}
		return x[i] + sum - float64(len(x)+1)
	}, slices.Repeat(vector{0.5}, 10), nil, 0},
	{"discrete boundary value", func(i int, x vector) float64 {
		h := 1 / float64(len(x)+1)
		return 2*x[i] - entry(x, i-1) - entry(x, i+1) + h*h*cube(x[i]+float64(i+1)*h+1)/2
	}, parabola(10), nil, 0},
	{"discrete integral equation", func(i int, x vector) float64 {
		h, sum := 1/float64(len(x)+1), 0.0
		for j, v := range x {
			ti, tj := float64(i+1)*h, float64(j+1)*h
			sum += min(ti, tj) * (1 - max(ti, tj)) * cube(v+tj+1)
		}
		return x[i] + h*sum/2
	}, parabola(10), nil, 0},
	{"Broyden tridiagonal", broydenTridiagonal, slices.Repeat(vector{-1}, 10), nil, 0},
	{"Broyden banded", func(i int, x vector) float64 {
		f := x[i]*(2+5*x[i]*x[i]) + 1
		for j := i - 5; j <= i+1; j++ {
			if j != i {
				f -= entry(x, j) * (1 + entry(x, j))
			}
		}
		return f
	}, slices.Repeat(vector{-1}, 10), nil, 0},
}

func TestMoreGarbowHillstrom(t *testing.T) {
	for _, system := range moreGarbowHillstrom {
		for _, method := range methods {
			t.Run(fmt.Sprint(system.name, "/", method), func(t *testing.T) {
				r, err := nonlinear.Solve(t.Context(), nonlinear.Problem[float64]{Func: system.f}, system.start, &nonlinear.Options[float64]{Method: method})
				property.NoError(t, err)
				for i := range r.X {
					if f := system.f(i, r.X); !(math.Abs(f) <= r.Residual && r.Residual < 1e-11) {
						t.Errorf("f_%d = %v, and Residual is %v", i+1, f, r.Residual)
					}
					if system.root != nil && math.Abs(r.X[i]-system.root[i]) > system.accuracy {
						t.Errorf("x = %v, want %v", r.X, system.root)
					}
				}
			})
		}
	}
}
