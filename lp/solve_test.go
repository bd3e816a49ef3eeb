package lp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matrix"
)

var everyWay = []lp.Options{{}, {Exact: true}, {Method: lp.HuangFaces}, {Method: lp.Karmarkar}}

func optimal(objective *big.Rat) *lp.Result {
	return &lp.Result{Status: lp.Optimal, Objective: objective}
}

func TestKnownAnswers(t *testing.T) {
	matching, cheapest := assignment(9)
	infeasible, unbounded := &lp.Result{Status: lp.Infeasible}, &lp.Result{Status: lp.Unbounded}
	for name, c := range map[string]struct {
		problem *lp.Problem
		want    *lp.Result
	}{
		"empty":         {&lp.Problem{}, optimal(rat("0"))},
		"no constraint": {parse(t, "max 2 x - y + 7\nbounds\n x <= 3\nend"), optimal(rat("13"))},
		"no variable":   {parse(t, "min\nst\n 0 >= 1\nend"), infeasible},
		"Beale's cycle": {parse(t, `min -0.75 a + 150 b - 0.02 c + 6 d
			st
			0.25 a - 60 b - 0.04 c + 9 d <= 0
			0.5 a - 90 b - 0.02 c + 3 d <= 0
			c <= 1`), optimal(rat("-1/20"))},
		"Kuhn's cycle": {parse(t, `min -2 a - 3 b + c + 12 d
			st
			-2 a - 9 b + c + 9 d <= 0
			1/3 a + b - 1/3 c - 2 d <= 0
			2 a + 3 b - c - 12 d <= 2`), optimal(rat("-2"))},
		"Klee and Minty":           {kleeMinty(t, 20), optimal(rat("95367431640625"))},
		"Hilbert":                  {hilbert(16), optimal(rat("16"))},
		"assignment":               {matching, optimal(cheapest)},
		"crossed bounds":           {parse(t, "min x\nbounds\n 2 <= x <= 1"), infeasible},
		"crossed range":            {parse(t, "min x\nst\n 2 <= x + y <= 1"), infeasible},
		"infeasible, with a ray":   {parse(t, "max z\nst\n x + y <= -1"), infeasible},
		"infeasible by 1e-50":      {parse(t, "min x\nst\n x + y <= 1\n x + y - 1e-50 >= 1"), infeasible},
		"unbounded by 1e-50":       {parse(t, "min x - y - 1e-50 y\nst\n x - y = 0"), unbounded},
		"bounded by 1e-25":         {parse(t, "max y\nst\n x - y = 0\n x - y + 1e-25 x <= 1"), optimal(rat("1e25"))},
		"beyond float64":           {parse(t, "max 1e500 x + 1e-500 y\nst\n 1e700 x + 1e-700 y <= 1"), optimal(rat("1e200"))},
		"only a far bound is near": {parse(t, "max x + y\nst\n x - y = 1\nbounds\n -1e20 <= x <= 1e20\n y free"), optimal(rat("199999999999999999999"))},
	} {
		for _, opts := range everyWay {
			t.Run(fmt.Sprint(name, " ", opts.Method, opts.Exact), func(t *testing.T) { sameAnswer(t, solved(t, c.problem, &opts), c.want) })
		}
	}
}

// TestEachMethodFindsTheOptimumItself would fail if a method left its work to the one that backs it up.
func TestEachMethodFindsTheOptimumItself(t *testing.T) {
	for seed := range uint64(5) {
		p, want := planted(30, 50, 6, seed)
		plain := solved(t, p, nil)
		if sameAnswer(t, plain, optimal(want)); plain.ExactPivots > 0 || plain.Steps > 0 {
			t.Errorf("seed %d: the simplex method took %d exact pivots and %d other steps", seed, plain.ExactPivots, plain.Steps)
		}

		// With other costs and sides the optimum is one vertex, which no pivot need follow.
		for j, v := range p.Variables {
			v.Cost.Add(v.Cost, big.NewRat(int64(1+j*j%17), 10))
		}
		for i, c := range p.Constraints {
			p.Constraints[i].Lower, p.Constraints[i].Upper = new(big.Rat).Sub(c.Lower, big.NewRat(int64(1+i*i%13), 10)), nil
		}
		plain = solved(t, p, nil)
		for _, method := range []lp.Method{lp.HuangFaces, lp.Karmarkar} {
			r := solved(t, p, &lp.Options{Method: method})
			if sameAnswer(t, r, plain); r.Steps == 0 || r.Pivots > 0 {
				t.Errorf("seed %d: %s took %d steps, and left %d pivots", seed, method, r.Steps, r.Pivots)
			}
		}
	}
}

func TestRefinementSparesExactPivots(t *testing.T) {
	p, _ := planted(60, 100, 5, 1)
	for j, v := range p.Variables {
		v.Cost.Add(v.Cost, rat(fmt.Sprintf("%de-20", j*j%11)))
		v.Lower.Set(rat(fmt.Sprintf("-%de-25", j*j%7)))
	}
	proofs := 0
	r := solved(t, p, &lp.Options{Progress: func(p abs.Progress) {
		if p.Stage == "proving" {
			proofs++
		}
	}})
	if r.Status != lp.Optimal || proofs < 2 || r.ExactPivots > 0 {
		t.Errorf("%s after %d proofs and %d exact pivots", r.Status, proofs, r.ExactPivots)
	}
}

// The Hilbert block defeats doubles, and the whole is too large for a stored exact K.
func TestExactPivotsOnALargeProgram(t *testing.T) {
	const size = 18
	p, want := planted(60, 100, 5, 2)
	block, offset := hilbert(size), len(p.Variables)
	for _, v := range block.Variables {
		p.Variables = append(p.Variables, lp.Variable{Cost: v.Cost.Neg(v.Cost)})
	}
	for _, c := range block.Constraints {
		for k := range c.Terms {
			c.Terms[k].Variable += offset
		}
		p.Constraints = append(p.Constraints, c)
	}
	r := solved(t, p, nil)
	if sameAnswer(t, r, optimal(want.Sub(want, big.NewRat(size, 1)))); r.ExactPivots == 0 {
		t.Error("no exact pivot was needed")
	}
}

func TestNegativeAnswersCarryTheirCertificate(t *testing.T) {
	for text, want := range map[string]string{
		"min s\nst\n s + t = 1\n s + 2 t = 0": "[-1 1]",
		"min -x\nst\n 2 x - 3 y = -1":         "[3 2]",
	} {
		r, err := lp.Solve(background, parse(t, text), nil)
		proof, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
		if !ok || matrix.AsRow(proof.Certificate).String() != want || matrix.AsRow(r.Certificate).String() != want {
			t.Errorf("%q: got %+v, %v", text, r, err)
		}
	}
}

func TestThreadsChangeNothingAndNumbersAreNotShared(t *testing.T) {
	p, _ := planted(150, 250, 8, 3)
	before := fmt.Sprint(p)
	one, all := solved(t, p, &lp.Options{Threads: 1}), solved(t, p, nil)
	if fmt.Sprint(one) != fmt.Sprint(all) {
		t.Error("the answer depends on the threads")
	}
	for _, x := range slices.Concat(all.X, all.Duals, all.ReducedCosts) {
		x.Add(x, rat("1/3")).Sub(rat("1/3"), x)
	}
	got, want := slices.Concat(all.X, all.Duals, all.ReducedCosts), scaled(slices.Concat(one.X, one.Duals, one.ReducedCosts), rat("-1"))
	if fmt.Sprint(got) != fmt.Sprint(want) || fmt.Sprint(p) != before {
		t.Error("a result shares its numbers with itself or with the problem")
	}
}

func TestObserverSeesEachPivot(t *testing.T) {
	var seen []string
	p := parse(t, "max x + 2 y\nst\n x + y <= 4\n x >= 1\nbounds\n y <= 2")
	r := solved(t, p, &lp.Options{Observer: func(s lp.Pivot) {
		seen = append(seen, fmt.Sprint(s.Entering, s.Leaving, s.Change, matrix.AsRow(s.X), s.Objective, s.Feasible))
	}})
	want := []string{"0 3 1/1 [1 0] 1/1 true", "1 1 2/1 [1 2] 5/1 true", "3 2 1/1 [2 2] 6/1 true"}
	if !slices.Equal(seen, want) || r.Pivots != len(want) || r.ExactPivots != len(want) {
		t.Errorf("saw %q in %d pivots", seen, r.Pivots)
	}
}

func TestCancellationStopsAtOnce(t *testing.T) {
	p, _ := planted(30, 50, 6, 4)
	for _, opts := range everyWay {
		ctx, cancel := context.WithCancel(background)
		calls := 0
		opts.Progress = func(abs.Progress) {
			if calls++; calls == 5 {
				cancel()
			}
		}
		if r, err := lp.Solve(ctx, p, &opts); r != nil || !errors.Is(err, context.Canceled) || calls != 5 {
			t.Errorf("%+v: got %v after %d steps", opts, err, calls)
		}
		cancel()
	}
}

func TestRefusals(t *testing.T) {
	one := rat("1")
	with := func(terms ...lp.Term) *lp.Problem {
		return &lp.Problem{Variables: []lp.Variable{{Name: "x"}, {}}, Constraints: []lp.Constraint{{Terms: terms}}}
	}
	for _, c := range []struct {
		problem *lp.Problem
		opts    lp.Options
		class   error
		want    string
	}{
		{nil, lp.Options{}, abs.ErrInvalid, "nil"},
		{with(lp.Term{Variable: 2, Coefficient: one}), lp.Options{}, abs.ErrInvalid, "index 2"},
		{with(lp.Term{Variable: -1, Coefficient: one}), lp.Options{}, abs.ErrInvalid, "index -1"},
		{with(lp.Terms([]*big.Rat{one, nil})...), lp.Options{}, abs.ErrInvalid, "constraint 1 has a nil coefficient for variable 2"},
		{with(lp.Term{Coefficient: one}, lp.Term{Coefficient: one}), lp.Options{}, abs.ErrInvalid, `two terms for variable "x"`},
		{with(), lp.Options{Method: "dual"}, abs.ErrInvalid, "unknown method"},
		{with(), lp.Options{Method: lp.Karmarkar, Exact: true}, abs.ErrInvalid, "only the simplex method"},
		{with(), lp.Options{MaxEntries: -1}, abs.ErrInvalid, "-1"},
		{with(), lp.Options{MaxEntries: 1}, abs.ErrLimit, "2 entries"},
	} {
		if r, err := lp.Solve(background, c.problem, &c.opts); r != nil || !errors.Is(err, c.class) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, size := range [][3]int{{3, 4, 3}, {10, 15, 5}, {100, 200, 6}, {500, 1000, 5}} {
		p, _ := planted(size[0], size[1], size[2], 1)
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := lp.Solve(background, p, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
