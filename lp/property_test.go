package lp_test

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lp"
)

// degenerate draws a small program in which many constraints meet at one
// point, some repeat others, and every kind of bound occurs. With fine, its
// numbers also differ by far less than a double can tell.
func degenerate(t *rapid.T, size int, fine bool) *lp.Problem {
	small := func() *big.Rat {
		x := big.NewRat(rapid.Int64Range(-3, 3).Draw(t, "num"), rapid.SampledFrom([]int64{1, 1, 1, 2, 3}).Draw(t, "den"))
		if fine && rapid.IntRange(0, 4).Draw(t, "nudged") == 4 {
			x.Add(x, rat(rapid.SampledFrom([]string{"1e-11", "-1e-11", "1e-30", "-1e-30", "1e-400", "1e400"}).Draw(t, "nudge")))
		}
		return x
	}
	around := func(x *big.Rat) (lower, upper *big.Rat) {
		gap := new(big.Rat).Abs(small())
		below, above := new(big.Rat).Sub(x, gap), new(big.Rat).Add(x, gap)
		kinds := [][2]*big.Rat{{x, nil}, {nil, x}, {x, x}, {below, above}, {x, above}, {below, nil}, {nil, nil}, {above, nil}}
		kind := rapid.SampledFrom(kinds).Draw(t, "bounds")
		return kind[0], kind[1]
	}
	p := &lp.Problem{Maximize: rapid.Bool().Draw(t, "maximize"), Constant: small()}
	point := make([]*big.Rat, rapid.IntRange(0, size).Draw(t, "variables"))
	for j := range point {
		point[j] = small()
		lower, upper := around(point[j])
		p.Variables = append(p.Variables, lp.Variable{Cost: small(), Lower: lower, Upper: upper})
	}
	row := make([]*big.Rat, len(point))
	for i := range rapid.IntRange(0, size).Draw(t, "constraints") {
		if i == 0 || rapid.IntRange(0, 4).Draw(t, "repeat") < 4 {
			for j := range row {
				row[j] = small()
			}
		}
		c := lp.Constraint{Terms: lp.Terms(row)}
		c.Lower, c.Upper = around(valueOf(c.Terms, point))
		p.Constraints = append(p.Constraints, c)
	}
	return p
}

func rat(s string) *big.Rat {
	x, _ := new(big.Rat).SetString(s)
	return x
}

func valueOf(terms []lp.Term, x []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, t := range terms {
		sum.Add(sum, new(big.Rat).Mul(t.Coefficient, x[t.Variable]))
	}
	return sum
}

// solved returns an answer of any status, after checking its error and its proof.
func solved(t rapid.TB, p *lp.Problem, opts *lp.Options) *lp.Result {
	t.Helper()
	r, err := lp.Solve(background, p, opts)
	if r == nil {
		t.Fatalf("Solve: %v", err)
	}
	want := map[lp.Status]error{lp.Infeasible: abs.ErrInfeasible, lp.Unbounded: abs.ErrUnbounded}[r.Status]
	if !errors.Is(err, want) {
		t.Fatalf("the status is %s, but the error is %v", r.Status, err)
	}
	if !proves(p, r) {
		t.Fatalf("the textbook check rejects %+v", r)
	}
	return r
}

func sameAnswer(t rapid.TB, got, want *lp.Result) {
	t.Helper()
	if got.Status != want.Status || (got.Status == lp.Optimal && got.Objective.Cmp(want.Objective) != 0) {
		t.Fatalf("got %s %v, want %s %v", got.Status, got.Objective, want.Status, want.Objective)
	}
}

func TestEveryMethodProvesTheSameAnswer(t *testing.T) {
	seen := map[lp.Status]int{}
	for _, size := range []int{2, 4, 7, 12} {
		for _, fine := range []bool{false, true} {
			property.Check(t, func(t *rapid.T) {
				p := degenerate(t, size, fine && size < 12)
				want := solved(t, p, &lp.Options{Exact: true})
				seen[want.Status]++
				for _, method := range []lp.Method{lp.Simplex, lp.HuangFaces, lp.Karmarkar} {
					sameAnswer(t, solved(t, p, &lp.Options{Method: method}), want)
				}
			})
		}
	}
	if min(seen[lp.Optimal], seen[lp.Infeasible], seen[lp.Unbounded]) < 50 {
		t.Errorf("some status is hardly tested: %v", seen)
	}
}
