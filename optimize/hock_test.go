package optimize_test

// Problems from W. Hock and K. Schittkowski, "Test Examples for Nonlinear
// Programming Codes" (1981), with the published starts and optima.

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/optimize"
)

type (
	vector      = []float64
	constraints = optimize.Constraints[float64]
	// formula is an objective in complex numbers, from which a step along i gives exact derivatives.
	formula func(x []complex128) complex128
)

var (
	methods = []optimize.Method{optimize.Rosen, optimize.Wolfe, optimize.GoldfarbIdnani}
	inf     = math.Inf(1)
)

func rows(a ...vector) matrix.Dense[float64] {
	return matrix.Build(len(a), len(a[0]), func(i, j int) float64 { return a[i][j] })
}

func sq(x complex128) complex128 { return x * x }

func (f formula) problem() optimize.Problem {
	const h = 1e-100
	at := func(x vector, j int) complex128 {
		z := make([]complex128, len(x))
		for k := range x {
			if z[k] = complex(x[k], 0); k == j {
				z[k] += h * 1i
			}
		}
		return f(z)
	}
	return optimize.Problem{
		Func: func(x vector) float64 { return real(at(x, -1)) },
		Grad: func(g, x vector) {
			for j := range x {
				g[j] = imag(at(x, j)) / h
			}
		},
	}
}

func withHessian(p optimize.Problem) optimize.Problem {
	p.Hess = func(hess *mat.SymDense, x vector) {
		const h = 1e-7
		here, there := make(vector, len(x)), make(vector, len(x))
		p.Grad(here, x)
		for i := range x {
			near := append(vector{}, x...)
			near[i] += h
			p.Grad(there, near)
			for j := range i + 1 {
				hess.SetSym(i, j, (there[j]-here[j])/h)
			}
		}
	}
	return p
}

var (
	root3       = math.Sqrt(3)
	minusVolume = func(x []complex128) complex128 { return -x[0] * x[1] * x[2] }
	fourSquares = func(x []complex128) complex128 { return sq(x[0]-x[1]) + sq(x[1]+x[2]-2) + sq(x[3]-1) + sq(x[4]-1) }
	threeRows   = rows(vector{1, 3, 0, 0, 0}, vector{0, 0, 1, 1, -2}, vector{0, 1, 0, 0, -1})
)

var hockSchittkowski = []struct {
	number   int
	f        formula
	c        constraints
	start, x vector
	optimum  float64
}{
	{
		1, func(x []complex128) complex128 { return 100*sq(x[1]-x[0]*x[0]) + sq(1-x[0]) },
		constraints{Lower: vector{-inf, -1.5}}, vector{-2, 1}, vector{1, 1}, 0,
	},
	{
		21, func(x []complex128) complex128 { return 0.01*sq(x[0]) + sq(x[1]) - 100 },
		constraints{A: rows(vector{-10, 1}), B: vector{-10}, Lower: vector{2, -50}, Upper: vector{50, 50}},
		vector{-1, -1}, vector{2, 0}, -99.96,
	},
	{
		24, func(x []complex128) complex128 { return (sq(x[0]-3) - 9) * x[1] * sq(x[1]) / complex(27*root3, 0) },
		constraints{A: rows(vector{-1 / root3, 1}, vector{-1, -root3}, vector{1, root3}), B: vector{0, 0, 6}, Lower: vector{0, 0}},
		vector{1, 0.5}, vector{3, root3}, -1,
	},
	{
		28, func(x []complex128) complex128 { return sq(x[0]+x[1]) + sq(x[1]+x[2]) },
		constraints{Aeq: rows(vector{1, 2, 3}), Beq: vector{1}}, vector{-4, 1, 1}, vector{0.5, -0.5, 0.5}, 0,
	},
	{
		35, func(x []complex128) complex128 {
			return 9 - 8*x[0] - 6*x[1] - 4*x[2] + 2*sq(x[0]) + 2*sq(x[1]) + sq(x[2]) + 2*x[0]*x[1] + 2*x[0]*x[2]
		},
		constraints{A: rows(vector{1, 1, 2}), B: vector{3}, Lower: vector{0, 0, 0}},
		vector{0.5, 0.5, 0.5}, vector{4. / 3, 7. / 9, 4. / 9}, 1. / 9,
	},
	{
		36, minusVolume, constraints{A: rows(vector{1, 2, 2}), B: vector{72}, Lower: vector{0, 0, 0}, Upper: vector{20, 11, 42}},
		vector{10, 10, 10}, vector{20, 11, 15}, -3300,
	},
	{
		37, minusVolume,
		constraints{A: rows(vector{1, 2, 2}, vector{-1, -2, -2}), B: vector{72, 0}, Lower: vector{0, 0, 0}, Upper: vector{42, 42, 42}},
		vector{10, 10, 10}, vector{24, 12, 12}, -3456,
	},
	{
		44, func(x []complex128) complex128 {
			return x[0] - x[1] - x[2] - x[0]*x[2] + x[0]*x[3] + x[1]*x[2] - x[1]*x[3]
		},
		constraints{
			A: rows(vector{1, 2, 0, 0}, vector{4, 1, 0, 0}, vector{3, 4, 0, 0}, vector{0, 0, 2, 1}, vector{0, 0, 1, 2}, vector{0, 0, 1, 1}),
			B: vector{8, 12, 12, 8, 8, 5}, Lower: vector{0, 0, 0, 0},
		},
		vector{0, 0, 0, 0}, vector{0, 3, 0, 4}, -15,
	},
	{
		48, func(x []complex128) complex128 { return sq(x[0]-1) + sq(x[1]-x[2]) + sq(x[3]-x[4]) },
		constraints{Aeq: rows(vector{1, 1, 1, 1, 1}, vector{0, 0, 1, -2, -2}), Beq: vector{5, -3}},
		vector{3, 5, -3, 2, -2}, vector{1, 1, 1, 1, 1}, 0,
	},
	{
		51, fourSquares, constraints{Aeq: threeRows, Beq: vector{4, 0, 0}},
		vector{2.5, 0.5, 2, -1, 0.5}, vector{1, 1, 1, 1, 1}, 0,
	},
	{
		53, fourSquares,
		constraints{Aeq: threeRows, Beq: vector{0, 0, 0}, Lower: vector{-10, -10, -10, -10, -10}, Upper: vector{10, 10, 10, 10, 10}},
		vector{2, 2, 2, 2, 2}, vector{-33. / 43, 11. / 43, 27. / 43, -5. / 43, 11. / 43}, 176. / 43,
	},
	{
		76, func(x []complex128) complex128 {
			return sq(x[0]) + sq(x[1])/2 + sq(x[2]) + sq(x[3])/2 - x[0]*x[2] + x[2]*x[3] - x[0] - 3*x[1] + x[2] - x[3]
		},
		constraints{A: rows(vector{1, 2, 1, 1}, vector{3, 1, 2, -1}, vector{0, -1, -4, 0}), B: vector{5, 4, -1.5}, Lower: vector{0, 0, 0, 0}},
		vector{0.5, 0.5, 0.5, 0.5}, vector{3. / 11, 23. / 11, 0, 6. / 11}, -103. / 22,
	},
}

func TestHockSchittkowski(t *testing.T) {
	for _, hs := range hockSchittkowski {
		exact, n := hs.f.problem(), len(hs.start)
		identity := matrix.Build(n, n, func(i, j int) float64 { return float64(1 - min(1, max(i-j, j-i))) })
		run := func(name string, p optimize.Problem, opts optimize.Options) {
			for _, opts.StandardForm = range []bool{false, true} {
				t.Run(fmt.Sprintf("%d/%s/%s/standard=%t", hs.number, opts.Method, name, opts.StandardForm), func(t *testing.T) {
					opts.Observer = func(x vector, _ float64) { mustBeFeasible(t, &hs.c, x) }
					r, err := optimize.Minimize(t.Context(), p, hs.start, &hs.c, &opts)
					property.NoError(t, err)
					if math.Abs(r.F-hs.optimum) > 1e-8 || distance(r.X, hs.x) > 1e-5 {
						t.Fatalf("f(%v) = %v, want f(%v) = %v", r.X, r.F, hs.x, hs.optimum)
					}
					g := make(vector, n)
					exact.Grad(g, r.X)
					mustBeKT(t, &hs.c, g, r, 1e-6)
				})
			}
		}
		for _, method := range methods {
			run("quasi-Newton", exact, optimize.Options{Method: method})
			run("differences", optimize.Problem{Func: exact.Func}, optimize.Options{Method: method})
			run("Q=I", exact, optimize.Options{Method: method, Q: identity, MaxSteps: 1e5})
		}
		run("Hess", withHessian(exact), optimize.Options{Method: optimize.GoldfarbIdnani})
		if hs.number != 44 { // where an arbitrary metric may as well lead to the local minimum -13
			run("H1", exact, optimize.Options{H1: matrix.Build(n, n, func(i, j int) float64 { return identity.At(i, j) + 0.25 })})
		}
	}
}
