package abs_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

type (
	rats       = matrix.Dense[*big.Rat]
	ratOptions = abs.Options[*big.Rat]
)

var basicMethods = []abs.Method{abs.Huang, abs.ModifiedHuang, abs.ImplicitLU, abs.ImplicitLX}

func randomRats(rng *rand.Rand, m, n, bits int) rats {
	return property.Rats(property.Dense(rng, m, n, bits))
}

func nonsingular(rng *rand.Rand, n int) rats {
	for {
		if a := randomRats(rng, n, n, 12); property.Rank(a) == n {
			return a
		}
	}
}

func identity(n int) rats {
	return matrix.Build(n, n, func(i, j int) *big.Rat {
		if i == j {
			return big.NewRat(1, 1)
		}
		return new(big.Rat)
	})
}

func minus(a, b rats) rats {
	return matrix.Build(a.Rows(), a.Cols(), func(i, j int) *big.Rat { return new(big.Rat).Sub(a.At(i, j), b.At(i, j)) })
}

func inverse(a rats) rats {
	n, id := a.Rows(), identity(a.Rows())
	rref, _, _ := property.GaussJordan(matrix.Build(n, 2*n, func(i, j int) *big.Rat {
		if j < n {
			return a.At(i, j)
		}
		return id.At(i, j-n)
	}))
	return rref.View(0, n, n, 2*n)
}

func product(factors ...rats) rats {
	p := factors[0]
	for _, f := range factors[1:] {
		p = property.Product(p, f)
	}
	return p
}

// anyParameters draws a named method or free choices of all of x_1, H_1, v, z and w.
func anyParameters(t *rapid.T, m, n int) ratOptions {
	rng := property.Source(rapid.Uint64().Draw(t, "parameters"))
	opts := ratOptions{Method: basicMethods[rng.IntN(4)], Explicit: rng.IntN(3) == 0, Block: rng.IntN(6)}
	free := func(int, []*big.Rat, []*big.Rat) []*big.Rat { return randomRats(rng, 1, n, 30).Row(0) }
	if rng.IntN(2) == 0 {
		opts.X1 = randomRats(rng, 1, n, 4).Row(0)
	}
	if rng.IntN(2) == 0 {
		opts.H1 = nonsingular(rng, n)
	}
	if rng.IntN(3) == 0 {
		v := nonsingular(rng, m)
		opts.V = func(i int, _ *abs.Solver[*big.Rat]) []*big.Rat { return v.Row(i) }
	}
	if rng.IntN(4) == 0 {
		opts.Z = free
	}
	if rng.IntN(4) == 0 {
		opts.W = free
	}
	return opts
}

func ratSystem(t *rapid.T) (rats, []*big.Rat) {
	a, b := property.System(t)
	return property.Rats(a), property.RatVector(b)
}

func TestEveryChoiceOfParametersSolvesOrCertifies(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := ratSystem(rt)
		opts := anyParameters(rt, a.Rows(), a.Cols())
		opts.LowMemory = opts.Block%2 == 0
		s, err := abs.Solve(t.Context(), rational.Arithmetic(), a, b, &opts)
		if err != nil {
			property.Certified(rt, err, a, b)
			return
		}
		basis, err := s.Basis(t.Context())
		property.NoError(rt, err)
		property.Solves(rt, a, b, s.X(), basis, s.Rank())
		property.Equal(rt, "equations accounted for", len(s.Redundant())+len(s.Independent()), a.Rows())

		general, err := s.General(randomRats(property.Source(1), 1, a.Cols(), 5).Row(0))
		property.NoError(rt, err)
		property.Equal(rt, "(10): A (x + H^T q)", product(a, matrix.AsColumn(general)), matrix.AsColumn(b))
		property.Equal(rt, "(10): rank of H", property.Rank(s.H()), a.Cols()-s.Rank())
	})
}

// The paper's formulas, applied literally to an explicit H, must give each step that is reported.
func TestStepsAreFormulas3To6(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := ratSystem(rt)
		n := a.Cols()
		opts := anyParameters(rt, a.Rows(), n)
		h, x := identity(n), randomRats(property.Source(0), n, 1, 0)
		if opts.H1.Rows() > 0 {
			h = opts.H1
		}
		if opts.X1 != nil {
			x = matrix.AsColumn(opts.X1)
		}
		seen := 0
		opts.Observer = func(step abs.Step[*big.Rat]) {
			v := identity(a.Rows()).Row(step.Index)
			if step.V != nil {
				v = step.V
			}
			s := product(h, a.Transpose(), matrix.AsColumn(v))
			tau := property.Dot(v, minus(product(a, x), matrix.AsColumn(b)).Col(0))
			property.Equal(rt, "s", step.S, s.Col(0))
			property.Equal(rt, "tau", step.Tau, tau)
			want := abs.Independent
			if property.IsZero(s) {
				want = map[bool]abs.Outcome{true: abs.Redundant, false: abs.Incompatible}[tau.Sign() == 0]
			}
			property.Equal(rt, "outcome", step.Outcome, want)
			if want == abs.Independent {
				p := product(h.Transpose(), matrix.AsColumn(step.Z))
				alpha := tau.Quo(tau, product(matrix.AsRow(v), a, p).At(0, 0))
				property.Equal(rt, "p", step.P, p.Col(0))
				property.Equal(rt, "alpha", step.Alpha, alpha)
				w := matrix.AsRow(step.W)
				x = minus(x, product(p, matrix.AsRow([]*big.Rat{alpha})))
				h = minus(h, product(s, inverse(product(w, s)), w, h))
			}
			property.Equal(rt, "x", step.X, x.Col(0))
			property.Equal(rt, "H", step.H(), h)
			seen++
		}
		if _, err := abs.Solve(t.Context(), rational.Arithmetic(), a, b, &opts); err != nil {
			property.Certified(rt, err, a, b)
		}
		property.Equal(rt, "steps", seen, a.Rows())
	})
}

func TestIdentities8To11(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, _ := ratSystem(rt)
		opts := anyParameters(rt, a.Rows(), a.Cols())
		h1 := identity(a.Cols())
		if opts.H1.Rows() > 0 {
			h1 = opts.H1
		}
		h := h1
		opts.Observer = func(step abs.Step[*big.Rat]) { h = step.H() }
		f, err := abs.Factor(t.Context(), rational.Arithmetic(), a, &opts)
		property.NoError(rt, err)

		av := product(a.Transpose(), f.V)
		if !property.IsZero(product(h, av)) || !property.IsZero(product(h.Transpose(), f.W)) {
			rt.Fatalf("(8) fails for H = %v", h)
		}
		property.Equal(rt, "V^T A P", product(av.Transpose(), f.P), f.L)
		property.Equal(rt, "(9)", f.Inverse, product(f.P, inverse(f.L), f.V.Transpose()))
		property.Equal(rt, "A X A", product(a, f.Inverse, a), a)
		wh := product(f.W.Transpose(), h1)
		property.Equal(rt, "(11)", h, minus(h1, product(h1, av, inverse(product(wh, av)), wh)))
		for i := range f.L.Rows() {
			if !property.IsZero(f.L.View(i, i+1, i+1, f.L.Cols())) {
				rt.Fatalf("L = %v is not lower triangular", f.L)
			}
		}
	})
}

func TestHuangFindsTheSolutionNearestToTheStart(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, _ := ratSystem(rt)
		rng := property.Source(2)
		b, start := product(a, randomRats(rng, a.Cols(), 1, 4)).Col(0), randomRats(rng, a.Cols(), 1, 4)
		for _, opts := range []ratOptions{
			{Method: abs.Huang}, {Method: abs.Huang, Explicit: true}, {Method: abs.Huang, Block: 4},
			{Method: abs.ModifiedHuang}, {Method: abs.ModifiedHuang, Explicit: true},
		} {
			opts.X1 = start.Col(0)
			s, err := abs.Solve(t.Context(), rational.Arithmetic(), a, b, &opts)
			property.NoError(rt, err)
			if !property.IsZero(product(s.H(), minus(matrix.AsColumn(s.X()), start))) {
				rt.Fatalf("%+v: x - x_1 is not orthogonal to the null space", opts)
			}
		}
	})
}

func TestBlocksTakeTheSameStepsAsSingleEquations(t *testing.T) {
	rng := property.Source(3)
	a := property.Rats(property.OfRank(rng, 34, 30, 20, 1))
	for i := 3; i < a.Rows(); i += 5 {
		copy(a.Row(i), a.Row(i-2))
	}
	b := product(a, randomRats(rng, 30, 1, 3)).Col(0)
	for _, method := range []abs.Method{abs.ImplicitLX, abs.ImplicitLU, abs.Huang} {
		var want []any
		for _, block := range []int{1, 7, 26, 64} {
			s, err := abs.Solve(t.Context(), rational.Arithmetic(), a, b, &ratOptions{Method: method, Block: block})
			property.NoError(t, err)
			got := []any{s.X(), s.Pivots(), s.Diagonal(), s.Redundant()}
			if want == nil {
				want = got
			}
			property.Equal(t, fmt.Sprint(method, " in blocks of ", block), got, want)
		}
	}
}

func near(t property.Tester, what string, got []float64, want []*big.Rat, tolerance float64) {
	t.Helper()
	exact, size := property.Floats(matrix.AsRow(want)).Row(0), 1.0
	for _, x := range exact {
		size = max(size, math.Abs(x))
	}
	property.Equal(t, "length of "+what, len(got), len(exact))
	for i, x := range exact {
		if !(math.Abs(got[i]-x) <= tolerance*size) {
			t.Fatalf("%s[%d] is %v, not %v", what, i, got[i], x)
		}
	}
}

func TestRationalAndFloat64TakeTheSameSteps(t *testing.T) {
	rng := property.Source(4)
	a := property.Rats(property.OfRank(rng, 12, 10, 7, 10))
	b := product(a, randomRats(rng, 10, 1, 5))
	for _, method := range basicMethods {
		for _, explicit := range []bool{false, true} {
			var exact []abs.Step[*big.Rat]
			_, err := abs.Solve(t.Context(), rational.Arithmetic(), a, b.Col(0), &ratOptions{
				Method: method, Explicit: explicit, Observer: func(s abs.Step[*big.Rat]) { exact = append(exact, s) },
			})
			property.NoError(t, err)
			steps := 0
			_, err = abs.Solve(t.Context(), floating.Arithmetic(), property.Floats(a), property.Floats(b).Col(0), &abs.Options[float64]{
				Method: method, Explicit: explicit, Tolerance: 1e-11, Observer: func(s abs.Step[float64]) {
					want, what := exact[s.Index], fmt.Sprint(method, ", step ", s.Index, ": ")
					property.Equal(t, what+"outcome", s.Outcome, want.Outcome)
					near(t, what+"z", s.Z, want.Z, 1e-9)
					near(t, what+"p", s.P, want.P, 1e-9)
					near(t, what+"x", s.X, want.X, 1e-9)
					steps++
				},
			})
			property.NoError(t, err)
			property.Equal(t, "steps", steps, 12)
		}
	}
}

// Sizes past the largest block, with dependent equations among the others.
func TestFloat64BlocksFindRankAndSolution(t *testing.T) {
	rng := property.Source(5)
	for _, size := range [][3]int{{60, 60, 60}, {250, 130, 130}, {130, 250, 101}, {420, 420, 333}} {
		m, n, rank := size[0], size[1], size[2]
		left := matrix.Build(m, rank, func(_, _ int) float64 { return float64(rng.IntN(9) - 4) })
		right := matrix.Build(n, rank, func(_, _ int) float64 { return float64(rng.IntN(9) - 4) })
		dot := func(x, y []float64) (sum float64) {
			for i, v := range x {
				sum += v * y[i]
			}
			return sum
		}
		a := matrix.Build(m, n, func(i, j int) float64 { return dot(left.Row(i), right.Row(j)) })
		b := matrix.Build(m, 1, func(i, _ int) float64 { return dot(a.Row(i), right.Col(0)) }).Col(0)
		for _, method := range []abs.Method{abs.ImplicitLX, abs.ModifiedHuang} {
			s, err := abs.Solve(t.Context(), floating.Arithmetic(), a, b, &abs.Options[float64]{Method: method})
			property.NoError(t, err)
			property.Equal(t, fmt.Sprint(method, size, " rank"), s.Rank(), rank)
			again, err := s.Resolve(t.Context(), matrix.AsColumn(b))
			property.NoError(t, err)
			for _, x := range [][]float64{s.X(), again.Col(0)} {
				for i := range m {
					if residual := dot(a.Row(i), x) - b[i]; !(math.Abs(residual) < 1e-5) {
						t.Fatalf("%s %v: residual %d is %g", method, size, i, residual)
					}
				}
			}
			wrong := append(append([]float64{}, b[:m-1]...), b[m-1]+1)
			if _, err := s.Resolve(t.Context(), matrix.AsColumn(wrong)); errors.Is(err, abs.ErrInconsistent) != (rank < m) {
				t.Errorf("%s %v: a changed b gives %v", method, size, err)
			}
		}
	}
}

// An arithmetic whose subtraction is wrong only spoils a run that really goes
// through the generic update. The three instances must all be spoiled.
type brokenUpdate[T any] struct{ abs.Arithmetic[T] }

func (b brokenUpdate[T]) Sub(x, y T) T { return b.Add(x, y) }

func solvesOnlyWhenWhole[T any](t *testing.T, arithmetic abs.Arithmetic[T], w func(i int, a, s []T) []T) {
	t.Helper()
	a := matrix.Build(3, 3, func(i, j int) T { return arithmetic.FromInt(int64(min(i, j) + 1)) })
	b := []T{arithmetic.FromInt(6), arithmetic.FromInt(11), arithmetic.FromInt(14)}
	right := func(arithmetic abs.Arithmetic[T]) bool {
		s, err := abs.Solve(t.Context(), arithmetic, a, b, &abs.Options[T]{W: w})
		return err == nil && fmt.Sprint(matrix.AsRow(s.X())) == "[1 2 3]"
	}
	if !right(arithmetic) || right(brokenUpdate[T]{arithmetic}) {
		t.Errorf("%T: solved %v, and with a broken update %v", arithmetic, right(arithmetic), right(brokenUpdate[T]{arithmetic}))
	}
}

func TestAllThreeArithmeticsGoThroughTheOneUpdate(t *testing.T) {
	solvesOnlyWhenWhole(t, rational.Arithmetic(), nil)
	solvesOnlyWhenWhole(t, floating.Arithmetic(), nil)
	solvesOnlyWhenWhole(t, integer.Arithmetic(), func(i int, _, _ []*big.Int) []*big.Int {
		w := matrix.IntVector(0, 0, 0)
		w[i].SetInt64(1)
		return w
	})
}
