package lp_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matio"
)

func parse(t testing.TB, text string) *lp.Problem {
	t.Helper()
	program, err := matio.ReadProgram(background, strings.NewReader(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return program.Problem
}

// planted returns a sparse program and its optimum, which it was built around.
// Half of the constraints and bounds that hold there have a zero multiplier.
func planted(m, n, perRow int, seed uint64) (*lp.Problem, *big.Rat) {
	random := rand.New(rand.NewPCG(seed, 0))
	decimal := func() *big.Rat { return big.NewRat(1+random.Int64N(999), 100) }
	multiplier := func() *big.Rat { return new(big.Rat).Mul(decimal(), big.NewRat(random.Int64N(2), 1)) }
	p, x := &lp.Problem{Variables: make([]lp.Variable, n)}, make([]*big.Rat, n)
	for j := range x {
		x[j], p.Variables[j] = decimal(), lp.Variable{Cost: new(big.Rat), Lower: new(big.Rat)}
		if random.IntN(2) == 0 {
			x[j], p.Variables[j].Cost = new(big.Rat), multiplier()
		}
	}
	for range m {
		var c lp.Constraint
		y := multiplier()
		for _, j := range random.Perm(n)[:perRow] {
			a := decimal()
			c.Terms = append(c.Terms, lp.Term{Variable: j, Coefficient: a.Sub(a, big.NewRat(4, 1))})
			p.Variables[j].Cost.Add(p.Variables[j].Cost, new(big.Rat).Mul(y, a))
		}
		if c.Lower = valueOf(c.Terms, x); random.IntN(2) == 0 {
			c.Upper = c.Lower
		}
		p.Constraints = append(p.Constraints, c)
	}
	return p, valueOf(costs(p), x)
}

func costs(p *lp.Problem) (terms []lp.Term) {
	for j, v := range p.Variables {
		if v.Cost != nil {
			terms = append(terms, lp.Term{Variable: j, Coefficient: v.Cost})
		}
	}
	return terms
}

// hilbert maximizes the sum of the rows of H x <= 1 over free x, so that its optimum is n.
func hilbert(n int) *lp.Problem {
	p := &lp.Problem{Maximize: true, Variables: make([]lp.Variable, n)}
	for j := range n {
		p.Variables[j].Cost = new(big.Rat)
	}
	for i := range n {
		row := make([]*big.Rat, n)
		for j := range row {
			row[j] = big.NewRat(1, int64(i+j+1))
			p.Variables[j].Cost.Add(p.Variables[j].Cost, row[j])
		}
		p.Constraints = append(p.Constraints, lp.Constraint{Terms: lp.Terms(row), Upper: big.NewRat(1, 1)})
	}
	return p
}

// kleeMinty is the cube on which the largest-coefficient rule visits all 2^n vertices. Its optimum is 5^n.
func kleeMinty(t testing.TB, n int) *lp.Problem {
	sum := func(last, shift int) (text string) {
		for j := 1; j < last; j++ {
			text += fmt.Sprintf("%d x%d + ", int64(1)<<(last-j+shift), j)
		}
		return fmt.Sprintf("%sx%d", text, last)
	}
	text, power := "max "+sum(n, 0)+"\nst\n", int64(1)
	for i := 1; i <= n; i++ {
		power *= 5
		text += fmt.Sprintf("%s <= %d\n", sum(i, 1), power)
	}
	return parse(t, text+"end")
}

// assignment matches n workers to n jobs at the cost i j, so that the best match
// reverses the order. One constraint is redundant, and every vertex is degenerate.
func assignment(n int) (*lp.Problem, *big.Rat) {
	one, least := big.NewRat(1, 1), 0
	p := &lp.Problem{Constraints: make([]lp.Constraint, 2*n)}
	for i := range n {
		least += i * (n - 1 - i)
		for j := range n {
			for _, c := range []*lp.Constraint{&p.Constraints[i], &p.Constraints[n+j]} {
				c.Terms, c.Lower, c.Upper = append(c.Terms, lp.Term{Variable: len(p.Variables), Coefficient: one}), one, one
			}
			p.Variables = append(p.Variables, lp.Variable{Cost: big.NewRat(int64(i*j), 1), Lower: new(big.Rat)})
		}
	}
	return p, big.NewRat(int64(least), 1)
}
