package abs_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

var (
	krylovMethods = []abs.Method{abs.CG, abs.Lanczos, abs.ConjugateResidual, abs.Craig, abs.GMRES, abs.Orthomin, abs.Orthodir}
	wholeMethods  = slices.DeleteFunc(abs.Methods(), func(m abs.Method) bool { return !m.NeedsIterate() })
)

func definite(rng *rand.Rand, n int) rats {
	g := randomRats(rng, n, n, 2)
	return minus(product(g, g.Transpose()), matrix.Map(identity(n), negative))
}

// positiveReal has a definite symmetric part, so that no minimal residual method breaks down.
func positiveReal(rng *rand.Rand, n int) rats {
	k := randomRats(rng, n, n, 3)
	return minus(definite(rng, n), minus(k, k.Transpose()))
}

func wide(rng *rand.Rand, n int) rats { return nonsingular(rng, n+1).View(0, n, 0, n+1) }
func tall(rng *rand.Rand, n int) rats { return wide(rng, n).Transpose() }

// The squared norms that the subclasses lower, of an error e.
func energyNorm(a rats, e ratVector) *big.Rat    { return inner(e, applied(a, e)) }
func residualNorm(a rats, e ratVector) *big.Rat  { return inner(applied(a, e), applied(a, e)) }
func euclideanNorm(_ rats, e ratVector) *big.Rat { return inner(e, e) }

var namesakes = []struct {
	opts      ratOptions
	reference textbook
	draw      func(*rand.Rand, int) rats
	norm      func(rats, ratVector) *big.Rat
	forgets   bool
}{
	{ratOptions{Method: abs.Cholesky}, textbookCholesky, definite, energyNorm, false},
	{ratOptions{Method: abs.CG}, textbookCG, definite, energyNorm, false},
	{ratOptions{Method: abs.Lanczos}, textbookLanczos, definite, energyNorm, false},
	{ratOptions{Method: abs.ImplicitQR}, textbookQR, tall, residualNorm, false},
	{ratOptions{Method: abs.GMRES}, textbookGMRES(0), nonsingular, residualNorm, false},
	{ratOptions{Method: abs.ConjugateResidual}, textbookCR, definite, residualNorm, false},
	{ratOptions{Method: abs.Orthomin}, textbookTruncated(9, false), positiveReal, residualNorm, false},
	{ratOptions{Method: abs.Orthodir}, textbookTruncated(9, true), nonsingular, residualNorm, false},
	{ratOptions{Method: abs.GramSchmidt}, textbookGramSchmidt, wide, euclideanNorm, false},
	{ratOptions{Method: abs.Craig}, textbookCraig, wide, euclideanNorm, false},
	{ratOptions{Method: abs.GMRES, Restart: 2, MaxSteps: 5}, textbookGMRES(2), positiveReal, residualNorm, true},
	{ratOptions{Method: abs.Orthomin, Window: 1, MaxSteps: 4}, textbookTruncated(1, false), positiveReal, residualNorm, true},
	{ratOptions{Method: abs.Orthomin, Window: 2, MaxSteps: 5}, textbookTruncated(2, false), positiveReal, residualNorm, true},
	{ratOptions{Method: abs.Orthodir, Window: 2, MaxSteps: 5}, textbookTruncated(2, true), positiveReal, residualNorm, true},
	{ratOptions{Method: abs.Kaczmarz, MaxSteps: 12}, textbookKaczmarz, wide, euclideanNorm, true},
	{ratOptions{Method: abs.GaussSeidel, MaxSteps: 12}, textbookGaussSeidel, definite, energyNorm, true},
}

func TestEachMethodHasItsNamesakesIterates(t *testing.T) {
	for _, c := range namesakes {
		t.Run(fmt.Sprint(c.opts.Method, c.opts.Window+c.opts.Restart), func(t *testing.T) {
			for seed := range 6 {
				rng := property.Source(uint64(seed))
				a := c.draw(rng, 1+seed)
				// In the row space, so that it is the solution of least norm.
				solution := applied(a.Transpose(), randomRats(rng, 1, a.Rows(), 4).Row(0))
				b, opts := applied(a, solution), c.opts
				var got []ratVector
				opts.Observer = func(step abs.Step[*big.Rat]) { got = append(got, step.X) }
				result, err := abs.Iterate(t.Context(), rational.Arithmetic(), a, b, &opts)
				if !c.forgets || !errors.Is(err, abs.ErrNoConvergence) {
					property.NoError(t, err)
					property.Equal(t, "x", result.X, solution)
				}
				steps := 99
				if c.forgets {
					steps = opts.MaxSteps
				}
				property.Equal(t, "iterates", got, c.reference(a, b, steps))

				before := zeroVector(a.Cols())
				for i, x := range got {
					if c.norm(a, difference(solution, x)).Cmp(c.norm(a, difference(solution, before))) > 0 {
						t.Fatalf("seed %d: step %d raised the error", seed, i+1)
					}
					if !c.forgets && c.norm(a, x).Cmp(c.norm(a, before)) < 0 {
						t.Fatalf("seed %d: step %d does not approach from below", seed, i+1)
					}
					before = x
				}
			}
		})
	}
}

// The reported v, z and w, given to Solve as the caller's own, must make the same steps.
func TestEachMethodIsAChoiceOfParameters(t *testing.T) {
	for _, c := range namesakes {
		if c.forgets {
			continue
		}
		rng := property.Source(3)
		a := c.draw(rng, 5)
		b := applied(a, randomRats(rng, 1, a.Cols(), 4).Row(0))
		var named, spelled []abs.Step[*big.Rat]
		var namedH, spelledH []rats
		record := func(steps *[]abs.Step[*big.Rat], hs *[]rats) func(abs.Step[*big.Rat]) {
			return func(step abs.Step[*big.Rat]) {
				*hs, step.H = append(*hs, step.H()), nil
				*steps = append(*steps, step)
			}
		}
		opts := c.opts
		opts.X1, opts.Observer = randomRats(rng, 1, a.Cols(), 3).Row(0), record(&named, &namedH)
		_, err := abs.Iterate(t.Context(), rational.Arithmetic(), a, b, &opts)
		property.NoError(t, err)
		_, err = abs.Solve(t.Context(), rational.Arithmetic(), a, b, &ratOptions{
			X1: opts.X1, Observer: record(&spelled, &spelledH),
			Z: func(i int, _, _ ratVector) ratVector { return named[i].Z },
			V: func(i int, _ *abs.Solver[*big.Rat]) ratVector {
				if i == len(named) {
					return nil
				}
				return named[i].V
			},
		})
		property.NoError(t, err)
		property.Equal(t, string(opts.Method), named, spelled)
		property.Equal(t, "the first H", namedH[0], spelledH[0])
		if !slices.Contains(krylovMethods[:4], opts.Method) {
			property.Equal(t, "H", namedH, spelledH)
		}
	}
}

func TestAnySystemGetsATrueAnswerOrAReason(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := ratSystem(rt)
		semidefinite := rapid.Bool().Draw(rt, "semidefinite")
		if semidefinite {
			a = product(a, a.Transpose())
		}
		consistent := property.Rank(a) == property.Rank(matrix.Build(a.Rows(), a.Cols()+1, func(i, j int) *big.Rat {
			return append(a.Row(i), b[i])[j]
		}))
		for _, method := range rapid.Permutation(wholeMethods).Draw(rt, "methods")[:4] {
			sweeps := method == abs.Kaczmarz || method == abs.GaussSeidel
			mustEnd := semidefinite && !sweeps || method == abs.ImplicitQR || method == abs.GramSchmidt || method == abs.Craig
			s, err := rational.Solve(t.Context(), a, b, &rational.Options{Method: method, MaxSteps: 9})
			switch {
			case err == nil:
				property.Solves(rt, a, b, s.X, s.Basis, s.Rank)
			case errors.Is(err, abs.ErrInvalid) && !mustEnd:
			case !consistent:
				property.Certified(rt, err, a, b)
			case mustEnd || !errors.Is(err, abs.ErrBreakdown) && !errors.Is(err, abs.ErrNoConvergence):
				rt.Fatalf("%s: %v", method, err)
			}
		}
	})
}

func TestTheRankIsTrueOrAbsent(t *testing.T) {
	a, _ := matrix.Parse("1 1 0", "1 1 0", "0 0 2")
	for method, want := range map[abs.Method]int{abs.Cholesky: 2, abs.ImplicitQR: 2, abs.GramSchmidt: 2, abs.CG: -1, abs.Kaczmarz: -1} {
		s, err := rational.Solve(t.Context(), a, matrix.RatVector(0, 0, 0), &rational.Options{Method: method, Particular: true})
		property.NoError(t, err)
		property.Equal(t, string(method), s.Rank, want)
	}
}

func TestEachRightHandSideIsIterated(t *testing.T) {
	a, _ := matrix.Parse("1 1", "1 1")
	b, _ := matrix.Parse("2 4 1", "2 4 0")
	s, err := rational.SolveMany(t.Context(), a, b.View(0, 2, 0, 2), &rational.Options{Method: abs.CG})
	property.NoError(t, err)
	property.Equal(t, "X", s.X.String(), "[1 2; 1 2]")
	_, err = rational.SolveMany(t.Context(), a, b, &rational.Options{Method: abs.CG})
	property.Certified(t, err, a, b.Col(2))
	refusal, _ := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
	property.Equal(t, "column", refusal.Column, 2)
}

func TestImplicitQRSolvesTheNormalEquations(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := ratSystem(rt)
		s, err := abs.Iterate(t.Context(), rational.Arithmetic(), a, b, &ratOptions{Method: abs.ImplicitQR, LeastSquares: true})
		property.NoError(rt, err)
		property.Equal(rt, "A^T r", applied(a.Transpose(), difference(b, applied(a, s.X))), zeroVector(a.Cols()))
		property.Equal(rt, "rank", s.Rank, property.Rank(a))
	})
}

// inPlace is an operator that treats its arguments as math/big's users do.
func inPlace(a rats) abs.Operator[*big.Rat] {
	by := func(a rats) func(y, x ratVector) {
		return func(y, x ratVector) {
			for i := range y {
				y[i].Add(y[i], inner(a.Row(i), x))
			}
		}
	}
	return abs.Operator[*big.Rat]{Rows: a.Rows(), Cols: a.Cols(), Apply: by(a), ApplyTranspose: by(a.Transpose())}
}

func TestAnExactOperatorSolvesOrCertifies(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := ratSystem(rt)
		a = product(a, a.Transpose())
		method := rapid.SampledFrom(krylovMethods).Draw(rt, "method")
		operator := inPlace(a)
		if s, err := abs.IterateOperator(t.Context(), rational.Arithmetic(), operator, b, &ratOptions{Method: method}); err != nil {
			property.Certified(rt, err, a, b)
		} else {
			property.Equal(rt, "A x", applied(a, s.X), b)
		}
	})
}

func TestForgetfulMethodsEndOnFractions(t *testing.T) {
	rng := property.Source(5)
	a, b := positiveReal(rng, 6), randomRats(rng, 1, 6, 4).Row(0)
	for _, opts := range []ratOptions{
		{Method: abs.Kaczmarz}, {Method: abs.GaussSeidel}, {Method: abs.GMRES, Restart: 2}, {Method: abs.Orthomin, Window: 1},
	} {
		if _, err := abs.Iterate(t.Context(), rational.Arithmetic(), a, b, &opts); !errors.Is(err, abs.ErrNoConvergence) {
			t.Errorf("%s: %v", opts.Method, err)
		}
	}
	a, _ = matrix.Parse("4 1", "1 3")
	s, err := abs.Iterate(t.Context(), rational.Arithmetic(), a, matrix.RatVector(1, 1), &ratOptions{Method: abs.GaussSeidel, Tolerance: big.NewRat(1, 100)})
	property.NoError(t, err)
	property.Equal(t, "the residual after three sweeps", s.Residual, big.NewRat(1, 576))
}

func TestFailuresSayWhy(t *testing.T) {
	for _, c := range []struct {
		opts  ratOptions
		a     string
		class error
		says  string
	}{
		{ratOptions{Method: abs.GMRES}, "1 2 3; 4 5 6", abs.ErrInvalid, "square matrix, but A is 2 x 3"},
		{ratOptions{Method: abs.CG}, "2 1; 0 2", abs.ErrInvalid, "symmetric matrix, but row 2, column 1"},
		{ratOptions{Method: abs.CG}, "1 2; 2 1", abs.ErrInvalid, "positive definite matrix, but p A p <= 0 in step 2"},
		{ratOptions{Method: abs.Cholesky}, "0 1; 1 0", abs.ErrInvalid, "positive definite"},
		{ratOptions{Method: abs.Lanczos}, "0 1; 1 0", abs.ErrBreakdown, "p A p = 0"},
		{ratOptions{Method: abs.ConjugateResidual}, "0 1; 1 0", abs.ErrBreakdown, "no new direction"},
		{ratOptions{Method: abs.GMRES}, "0 1; 0 0", abs.ErrBreakdown, "no new direction"},
		{ratOptions{Method: abs.GMRES, Restart: 1, MaxSteps: 20}, "0 1; 1 0", abs.ErrNoConvergence, "20 steps"},
		{ratOptions{Method: abs.GaussSeidel}, "1 1; 1 0", abs.ErrInvalid, "row 2 has one"},
		{ratOptions{Method: abs.GaussSeidel}, "1 3; 3 1", abs.ErrNoConvergence, "gauss-seidel"},
		{ratOptions{Method: abs.Huang}, "1 0; 0 1", abs.ErrInvalid, "call Solve"},
		{ratOptions{Method: "jacobi"}, "1 0; 0 1", abs.ErrInvalid, "unknown method"},
		{ratOptions{Method: abs.CG, Window: 2}, "1 0; 0 1", abs.ErrInvalid, "window"},
		{ratOptions{Method: abs.Cholesky, Restart: 2}, "1 0; 0 1", abs.ErrInvalid, "restart"},
		{ratOptions{MaxSteps: -1}, "1 0; 0 1", abs.ErrInvalid, "negative"},
		{ratOptions{LeastSquares: true}, "1 0; 0 1", abs.ErrInvalid, "least-squares"},
		{ratOptions{}, "1", abs.ErrInvalid, "b has 2 entries"},
	} {
		a, _ := matrix.Parse(strings.Split(c.a, ";")...)
		o := c.opts
		_, exact := abs.Iterate(t.Context(), rational.Arithmetic(), a, matrix.RatVector(1, 0), &o)
		_, rounded := abs.Iterate(t.Context(), floating.Arithmetic(), property.Floats(a), []float64{1, 0}, &abs.Options[float64]{
			Method: o.Method, MaxSteps: o.MaxSteps, Window: o.Window, Restart: o.Restart, LeastSquares: o.LeastSquares,
		})
		for _, err := range []error{exact, rounded} {
			if !errors.Is(err, c.class) || !strings.Contains(err.Error(), c.says) {
				t.Errorf("%s on %s: got %v, want %v with %q", o.Method, c.a, err, c.class, c.says)
			}
		}
	}
	if _, err := abs.Iterate(t.Context(), integer.Arithmetic(), matrix.AsRow(matrix.IntVector(1)), matrix.IntVector(1), nil); !errors.Is(err, abs.ErrInvalid) {
		t.Errorf("the integers give %v", err)
	}
}

func TestBadOperatorsAreNamed(t *testing.T) {
	a, _ := matrix.Parse("2 1", "0 2")
	good := inPlace(a)
	type operator = abs.Operator[*big.Rat]
	for _, c := range []struct {
		method abs.Method
		a      operator
		says   string
	}{
		{abs.CG, good, "not symmetric"},
		{abs.Kaczmarz, good, "needs the entries"},
		{abs.GMRES, operator{Rows: 2, Cols: 2}, "no Apply"},
		{abs.Craig, operator{Rows: 2, Cols: -1, Apply: good.Apply}, "-1 columns"},
		{abs.Craig, operator{Rows: 2, Cols: 2, Apply: good.Apply}, "needs the operator's ApplyTranspose"},
		{abs.Craig, operator{Rows: 2, Cols: 2, Apply: good.Apply, ApplyTranspose: good.Apply}, "not that of Apply"},
		{abs.GMRES, operator{Rows: 2, Cols: 2, Apply: func(y, _ ratVector) { y[1] = nil }}, "entry 2 of the operator's product"},
	} {
		_, err := abs.IterateOperator(t.Context(), rational.Arithmetic(), c.a, matrix.RatVector(1, 1), &ratOptions{Method: c.method})
		if !errors.Is(err, abs.ErrInvalid) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}

func TestIterateStopsWhenCancelled(t *testing.T) {
	a := definite(property.Source(1), 5)
	for _, method := range wholeMethods {
		ctx, cancel := context.WithCancel(t.Context())
		steps := 0
		_, err := abs.Iterate(ctx, rational.Arithmetic(), a, a.Row(0), &ratOptions{Method: method, Progress: func(abs.Progress) {
			steps++
			cancel()
		}})
		if cancel(); !errors.Is(err, context.Canceled) || steps != 1 {
			t.Errorf("%s: %v after %d steps", method, err, steps)
		}
	}
}
