package optimize_test

import (
	"context"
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
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/optimize"
)

// exactly returns x, or nil for an infinity.
func exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func exactVector(x vector) []*big.Rat { return matrix.Map(matrix.AsRow(x), exactly).Row(0) }

type program struct {
	g matrix.Dense[float64]
	c vector
	constraints
}

func gram(root matrix.Dense[float64]) matrix.Dense[float64] {
	return matrix.Build(root.Rows(), root.Rows(), func(i, j int) float64 { return floats.Dot(root.Row(i), root.Row(j)) })
}

// smallProgram has small whole entries, so that it is often degenerate, infeasible or unbounded.
func smallProgram(rng *rand.Rand, size int) *program {
	n := 1 + rng.IntN(size)
	random := func(m, n int) matrix.Dense[float64] {
		return matrix.Build(m, n, func(_, _ int) float64 { return float64(rng.IntN(5) - 2) })
	}
	p := &program{g: gram(random(n, rng.IntN(n+2))), c: random(1, n).Row(0)}
	p.Aeq, p.A = random(rng.IntN(1+n/2), n), random(rng.IntN(2*n+1), n)
	point, feasible := random(1, n).Row(0), rng.IntN(4) > 0
	sides := func(a matrix.Dense[float64], slack int) vector {
		b := random(1, a.Rows()).Row(0)
		for i := 0; i < len(b) && feasible; i++ {
			b[i] = floats.Dot(a.Row(i), point) + float64(rng.IntN(slack+1))
		}
		return b
	}
	p.Beq, p.B = sides(p.Aeq, 0), sides(p.A, 1)
	for _, v := range point {
		p.Lower = append(p.Lower, v-vector{0, 1, inf, inf}[rng.IntN(4)])
		p.Upper = append(p.Upper, v+vector{0, 2, inf, inf, inf}[rng.IntN(5)])
	}
	return p
}

// scaleRows changes the units of each constraint, and so rounds it.
func (p *program) scaleRows(rng *rand.Rand) {
	scale := func(a matrix.Dense[float64], b vector) {
		for i := range b {
			factor := math.Pow(10, 12*rng.Float64()-6)
			floats.Scale(factor, a.Row(i))
			b[i] *= factor
		}
	}
	scale(p.Aeq, p.Beq)
	scale(p.A, p.B)
}

func (p *program) solveExactly(ctx context.Context, opts *optimize.QuadraticOptions[*big.Rat]) (*optimize.Result[*big.Rat], error) {
	return optimize.Quadratic(ctx, matrix.Map(p.g, exactly), exactVector(p.c), &optimize.Constraints[*big.Rat]{
		Aeq: matrix.Map(p.Aeq, exactly), Beq: exactVector(p.Beq), A: matrix.Map(p.A, exactly), B: exactVector(p.B),
		Lower: exactVector(p.Lower), Upper: exactVector(p.Upper),
	}, opts)
}

// listed returns every constraint as a x <= b or a x = b, in the order of a certificate. A missing bound has a nil b.
func (p *program) listed() (a matrix.Dense[*big.Rat], b []*big.Rat) {
	all := p.constraints
	all.Lower, all.Upper = make(vector, len(p.c)), make(vector, len(p.c))
	var normals []vector
	eachConstraint(&all, optimize.Multipliers[float64]{}, len(p.c), func(a vector, _, _ float64, _ bool) { normals = append(normals, a) })
	sides := slices.Concat(p.Beq, p.B)
	for _, v := range p.Lower {
		sides = append(sides, -v)
	}
	return matrix.Map(rows(normals...), exactly), exactVector(append(sides, p.Upper...))
}

// prove checks an exact answer of any kind against its certificate.
func (p *program) prove(t property.Tester, r *optimize.Result[*big.Rat], err error) {
	t.Helper()
	a, b := p.listed()
	g, c := matrix.Map(p.g, exactly), exactVector(p.c)
	must := func(holds bool, what string) {
		t.Helper()
		if !holds {
			t.Fatalf("%s fails for %+v: %+v, %v", what, p, r, err)
		}
	}
	combine := func(y []*big.Rat) (normal []*big.Rat, side *big.Rat) {
		side = new(big.Rat)
		for i, v := range y {
			must(i < len(p.Beq) || v.Sign() == 0 || v.Sign() > 0 && b[i] != nil, "the sign of a multiplier")
			if b[i] != nil {
				side.Add(side, new(big.Rat).Mul(v, b[i]))
			}
		}
		return property.Product(matrix.AsRow(y), a).Row(0), side
	}
	within := func(x []*big.Rat, side func(i int) *big.Rat) {
		for i := range b {
			if b[i] != nil {
				excess := property.Dot(a.Row(i), x).Cmp(side(i))
				must(excess == 0 || excess < 0 && i >= len(p.Beq), "feasibility")
			}
		}
	}
	refusal, _ := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
	if errors.Is(err, abs.ErrInfeasible) {
		normal, side := combine(refusal.Certificate)
		must(property.IsZero(matrix.AsRow(normal)) && side.Sign() < 0, "Farkas's certificate")
		return
	}
	within(r.X, func(i int) *big.Rat { return b[i] })
	if errors.Is(err, abs.ErrUnbounded) {
		ray := refusal.Certificate
		within(ray, func(int) *big.Rat { return new(big.Rat) })
		must(property.IsZero(property.Product(matrix.AsRow(ray), g)) && property.Dot(c, ray).Sign() < 0, "the ray")
		return
	}
	property.NoError(t, err)
	m, gx := r.Multipliers, property.Product(matrix.AsRow(r.X), g).Row(0)
	normal, side := combine(slices.Concat(m.Eq, m.Ineq, m.Lower, m.Upper))
	must(property.Dot(normal, r.X).Cmp(side) == 0, "complementarity")
	for j, v := range normal {
		must(v.Add(v.Add(v, c[j]), gx[j]).Sign() == 0, "stationarity")
	}
	f := new(big.Rat).Mul(property.Dot(gx, r.X), big.NewRat(1, 2))
	must(f.Add(f, property.Dot(c, r.X)).Cmp(r.F) == 0 && r.Residual.Sign() == 0, "the value")
}

// The exact answer is proved, and every float64 solver must agree with it.
func TestRandomPrograms(t *testing.T) {
	ctx, kinds := t.Context(), map[string]int{}
	property.Check(t, func(t *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(t, "seed"))
		for _, size := range []int{3, 6, 10} {
			p := smallProgram(rng, size)
			want, verdict := p.solveExactly(ctx, nil)
			p.prove(t, want, verdict)
			kinds[fmt.Sprint(verdict)]++
			if rng.IntN(2) == 0 {
				p.scaleRows(rng)
			}

			problem := quadraticProblem(p.g, p.c)
			agrees := func(who any, r *optimize.Result[float64], err error) {
				if !errors.Is(err, errors.Unwrap(verdict)) {
					t.Fatalf("%+v on %+v: %v, want %v", who, p, err, verdict)
				}
				if err == nil {
					if f, _ := want.F.Float64(); math.Abs(r.F-f) > 1e-8*(1+math.Abs(f)) {
						t.Fatalf("%+v on %+v: %v, want %v", who, p, r.F, f)
					}
					gradient := make(vector, len(p.c))
					problem.Grad(gradient, r.X)
					mustBeKT(t, &p.constraints, gradient, r, 1e-6)
				}
			}
			feasible := func(x vector, _ float64) { mustBeFeasible(t, &p.constraints, x) }
			r, err := optimize.Quadratic(ctx, p.g, p.c, &p.constraints, &optimize.QuadraticOptions[float64]{Observer: feasible})
			agrees("Quadratic", r, err)
			for _, method := range methods {
				opts := &optimize.Options{Method: method, StandardForm: rng.IntN(2) == 0, Observer: feasible}
				r, err := optimize.Minimize(ctx, problem, make(vector, len(p.c)), &p.constraints, opts)
				if !errors.Is(verdict, abs.ErrUnbounded) {
					agrees(opts, r, err)
				} else if !errors.Is(err, abs.ErrUnbounded) && !errors.Is(err, abs.ErrNoConvergence) { // far out, rounding in f can hide that it still falls
					t.Fatalf("%+v on the unbounded %+v: %+v, %v", opts, p, r, err)
				}
			}
		}
	})
	if len(kinds) != 3 && !t.Failed() {
		t.Errorf("not every kind of answer came up: %v", kinds)
	}
}

// Beale's linear program makes the simplex method cycle.
func TestDegenerateVertex(t *testing.T) {
	p := &program{matrix.New[float64](4, 4), vector{-0.75, 20, -0.5, 6}, constraints{
		A: rows(vector{0.25, -8, -1, 9}, vector{0.5, -12, -0.5, 3}), B: vector{0, 0},
		Lower: vector{0, 0, 0, 0}, Upper: vector{inf, inf, 1, inf},
	}}
	r, err := p.solveExactly(t.Context(), &optimize.QuadraticOptions[*big.Rat]{MaxSteps: 100})
	p.prove(t, r, err)
	property.Equal(t, "the optimum", r.F, big.NewRat(-5, 4))
}

func TestIllConditionedPrograms(t *testing.T) {
	const n = 8
	spread := matrix.New[float64](n, n)
	for j := range n {
		spread.Set(j, j, math.Pow(300, float64(j)-3))
	}
	for _, g := range []matrix.Dense[float64]{spread, matrix.Build(n, n, func(i, j int) float64 { return 1 / float64(i+j+1) })} {
		for _, c := range []constraints{{}, {Aeq: rows(vector{0, 0, 0, 0, 1, 1, 1, 1}), Beq: vector{1}}} {
			p := &program{g, slices.Repeat(vector{1}, n), c}
			want, err := p.solveExactly(t.Context(), nil)
			property.NoError(t, err)
			r, err := optimize.Quadratic(t.Context(), p.g, p.c, &c, nil)
			property.NoError(t, err)
			if x := property.Floats(matrix.AsRow(want.X)).Row(0); distance(r.X, x) > 1e-6*floats.Norm(x, inf) {
				t.Errorf("%v, want %v", r.X, x)
			}
		}
	}
}

// denseProgram has n variables and m inequalities, which the origin violates. G has the given rank.
func denseProgram(n, m, rank int, boxed bool) *program {
	rng := property.Source(uint64(n))
	random := func(m, n int, scale float64) matrix.Dense[float64] {
		return matrix.Build(m, n, func(_, _ int) float64 { return scale * rng.NormFloat64() })
	}
	scale := 1 / math.Sqrt(float64(n))
	p, point := &program{g: gram(random(n, rank, scale)), c: random(1, n, 1).Row(0)}, random(1, n, 0.2).Row(0)
	p.A, p.B = random(m, n, scale), make(vector, m)
	for i := range m {
		p.B[i] = floats.Dot(p.A.Row(i), point) + 0.1*rng.Float64()
	}
	if boxed {
		p.Lower, p.Upper = slices.Repeat(vector{-1}, n), slices.Repeat(vector{1}, n)
	}
	return p
}

func (p *program) mustSolve(t testing.TB) *optimize.Result[float64] {
	r, err := optimize.Quadratic(t.Context(), p.g, p.c, &p.constraints, nil)
	property.NoError(t, err)
	gradient := make(vector, len(p.c))
	quadraticProblem(p.g, p.c).Grad(gradient, r.X)
	mustBeKT(t, &p.constraints, gradient, r, 1e-9)
	return r
}

// These take enough drops for H to be built anew.
func TestDensePrograms(t *testing.T) {
	for _, rank := range []int{0, 20, 60, 120} {
		p := denseProgram(60, 150, rank, true)
		want := p.mustSolve(t)
		for _, method := range methods {
			r, err := optimize.Minimize(t.Context(), quadraticProblem(p.g, p.c), make(vector, 60), &p.constraints, &optimize.Options{Method: method})
			if property.NoError(t, err); math.Abs(r.F-want.F) > 1e-8 {
				t.Errorf("rank %d by %s: %v, want %v", rank, method, r.F, want.F)
			}
		}
	}
}

func TestQuadraticGivesUpWithAFeasiblePoint(t *testing.T) {
	p := denseProgram(20, 30, 20, true)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := optimize.Quadratic(ctx, p.g, p.c, &p.constraints, &optimize.QuadraticOptions[float64]{MaxSteps: 2})
	property.Equal(t, "out of steps", errors.Is(err, abs.ErrNoConvergence), true)
	mustBeFeasible(t, &p.constraints, r.X)
	r, err = optimize.Quadratic(ctx, p.g, p.c, &p.constraints, &optimize.QuadraticOptions[float64]{Progress: func(abs.Progress) { cancel() }})
	property.Equal(t, "cancelled", errors.Is(err, context.Canceled), true)
	mustBeFeasible(t, &p.constraints, r.X)
}

func BenchmarkQuadratic500x200(b *testing.B) {
	for _, test := range []struct {
		name  string
		rank  int
		boxed bool
	}{{"definite", 1000, false}, {"definite-boxed", 1000, true}, {"semidefinite-boxed", 250, true}} {
		b.Run(test.name, func(b *testing.B) {
			p := denseProgram(500, 200, test.rank, test.boxed)
			for b.Loop() {
				b.ReportMetric(float64(p.mustSolve(b).Steps), "steps")
			}
		})
	}
}

func BenchmarkExactQuadratic(b *testing.B) {
	for _, n := range []int{10, 20, 30} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			rng := property.Source(1)
			random := func(m, n int) matrix.Dense[float64] {
				return property.Floats(property.Rats(property.Dense(rng, m, n, 4)))
			}
			p := &program{gram(random(n, n)), random(1, n).Row(0), constraints{A: random(n, n), B: random(1, n).Row(0)}}
			for b.Loop() {
				_, err := p.solveExactly(b.Context(), nil)
				property.NoError(b, err)
			}
		})
	}
}
