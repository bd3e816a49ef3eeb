package lp_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matrix"
)

// TestVerifyAgreesWithTheTextbook spoils a true answer or its problem. Some such changes leave the proof valid.
func TestVerifyAgreesWithTheTextbook(t *testing.T) {
	rejected := map[lp.Status]int{}
	property.Check(t, func(t *rapid.T) {
		for range 8 {
			p := degenerate(t, 4, false)
			r := solved(t, p, nil)
			spoil(t, p, r)
			err := lp.Verify(background, p, r)
			if proves(p, r) != (err == nil) || (err != nil && !errors.Is(err, abs.ErrUnproved)) {
				t.Fatalf("Verify says %v of %+v", err, r)
			}
			if err != nil {
				rejected[r.Status]++
			}
		}
	})
	if min(rejected[lp.Optimal], rejected[lp.Infeasible], rejected[lp.Unbounded]) < 10 {
		t.Errorf("too few wrong answers were tried: %v", rejected)
	}
}

func spoil(t *rapid.T, p *lp.Problem, r *lp.Result) {
	numbers := []**big.Rat{&p.Constant}
	if r.Objective != nil {
		numbers = append(numbers, &r.Objective)
	}
	for _, vector := range [][]*big.Rat{r.X, r.Duals, r.ReducedCosts, r.Certificate} {
		for i := range vector {
			numbers = append(numbers, &vector[i])
		}
	}
	for j := range p.Variables {
		v := &p.Variables[j]
		numbers = append(numbers, &v.Cost, &v.Lower, &v.Upper)
	}
	for i := range p.Constraints {
		numbers = append(numbers, &p.Constraints[i].Lower, &p.Constraints[i].Upper)
	}
	target, spoiled := rapid.SampledFrom(numbers).Draw(t, "number"), rat(rapid.SampledFrom([]string{"1e-40", "-1e-40", "5", "-5"}).Draw(t, "error"))
	if *target != nil {
		spoiled.Add(spoiled, *target)
	}
	*target = spoiled
}

func TestVerifyNamesWhatFails(t *testing.T) {
	const (
		bounded    = "min x + y\nst\n a: x + y >= 2\n b: x - y <= 4\nbounds\n y <= 3\nend"
		infeasible = "min x\nst\n a: x + y <= 1\n b: x + y >= 2\nend"
		unbounded  = "max x\nst\n a: x - y <= 1\nend"
	)
	v := matrix.RatVector
	optimum := func(objective int64, x, duals, reduced []*big.Rat) lp.Result {
		return lp.Result{Status: lp.Optimal, Objective: big.NewRat(objective, 1), X: x, Duals: duals, ReducedCosts: reduced}
	}
	for _, c := range []struct {
		problem string
		claim   lp.Result
		want    string
	}{
		{bounded, optimum(2, v(1, 1), v(1, 0), v(0, 0)), ""},
		{bounded, optimum(1, v(1, 0), v(1, 0), v(0, 0)), `constraint "a" is below its lower bound`},
		{bounded, optimum(4, v(0, 4), v(0, 0), v(1, 1)), `variable "y" is above its upper bound`},
		{bounded, optimum(3, v(2, 1), v(1, 0), v(0, 0)), `constraint "a" needs it at a lower bound`},
		{bounded, optimum(2, v(2, 0), v(2, 0), v(-1, -1)), `variable "x" needs it at an upper bound`},
		{bounded, optimum(2, v(1, 1), v(0, 0), v(0, 0)), `reduced cost of variable "x"`},
		{bounded, optimum(3, v(1, 1), v(1, 0), v(0, 0)), "objective is not"},
		{bounded, lp.Result{Status: lp.Infeasible, Certificate: v(0, 0)}, "holds somewhere"},
		{bounded, lp.Result{Status: lp.Infeasible, Certificate: v(-1, 0)}, `variable "x" can satisfy`},
		{infeasible, lp.Result{Status: lp.Infeasible, Certificate: v(1, -1)}, ""},
		{infeasible, lp.Result{Status: lp.Infeasible, Certificate: v(2, -1)}, "holds somewhere"},
		{infeasible, lp.Result{Status: lp.Infeasible, Certificate: v(-1, 1)}, "a bound that is not there"},
		{unbounded, lp.Result{Status: lp.Unbounded, X: v(1, 0), Certificate: v(1, 1)}, ""},
		{unbounded, lp.Result{Status: lp.Unbounded, X: v(2, 0), Certificate: v(1, 1)}, "above its upper bound"},
		{unbounded, lp.Result{Status: lp.Unbounded, X: v(1, 0), Certificate: v(1, 0)}, `meets a bound of constraint "a"`},
		{unbounded, lp.Result{Status: lp.Unbounded, X: v(1, 0), Certificate: v(0, 1)}, "does not improve"},
	} {
		err := lp.Verify(background, parse(t, c.problem), &c.claim)
		if (err == nil) != (c.want == "") || (err != nil && (!errors.Is(err, abs.ErrUnproved) || !strings.Contains(err.Error(), c.want))) {
			t.Errorf("%+v: got %v, want %q", c.claim, err, c.want)
		}
	}
}

func TestVerifyRefusesMalformedResults(t *testing.T) {
	p, one := parse(t, "min x\nst\n x >= 1\nend"), matrix.RatVector(1)
	for _, r := range []*lp.Result{
		nil, {}, {Status: lp.Optimal, X: one, Duals: one, ReducedCosts: one}, {Status: lp.Optimal, Objective: one[0], X: one, Duals: one},
		{Status: lp.Infeasible, Certificate: slices.Concat(one, one)}, {Status: lp.Unbounded, X: []*big.Rat{nil}, Certificate: one},
	} {
		if err := lp.Verify(background, p, r); !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("%+v: got %v", r, err)
		}
	}
}
