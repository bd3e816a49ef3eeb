package lp_test

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/lp"
)

var background = context.Background()

// proves is the textbook check, by weak duality and in plain fractions. It shares nothing with lp.Verify.
func proves(p *lp.Problem, r *lp.Result) bool {
	rows, sense := asRows(p), big.NewRat(1, 1)
	if p.Maximize {
		sense.Neg(sense)
	}
	objective := costs(p)
	switch r.Status {
	case lp.Infeasible:
		for _, c := range rows {
			if c.Lower != nil && c.Upper != nil && c.Lower.Cmp(c.Upper) > 0 {
				return true
			}
		}
		y := scaled(r.Certificate, big.NewRat(-1, 1))
		bound := leastValue(rows, append(y, remainder(p, nil, y)...))
		return bound != nil && bound.Sign() > 0
	case lp.Unbounded:
		for _, c := range rows {
			if sign := valueOf(c.Terms, r.Certificate).Sign(); (sign < 0 && c.Lower != nil) || (sign > 0 && c.Upper != nil) {
				return false
			}
		}
		return feasible(rows, r.X) && valueOf(objective, r.Certificate).Sign() == -sense.Sign()
	}
	reduced := remainder(p, objective, r.Duals)
	for j := range reduced {
		if reduced[j].Cmp(r.ReducedCosts[j]) != 0 {
			return false
		}
	}
	value, bound := valueOf(objective, r.X), leastValue(rows, append(scaled(r.Duals, sense), scaled(reduced, sense)...))
	if bound == nil || bound.Mul(bound, sense).Cmp(value) != 0 {
		return false
	}
	if p.Constant != nil {
		value.Add(value, p.Constant)
	}
	return feasible(rows, r.X) && value.Cmp(r.Objective) == 0
}

// asRows returns the constraints, and then the variables' bounds as constraints.
func asRows(p *lp.Problem) []lp.Constraint {
	rows := append([]lp.Constraint{}, p.Constraints...)
	for j, v := range p.Variables {
		rows = append(rows, lp.Constraint{Terms: []lp.Term{{Variable: j, Coefficient: big.NewRat(1, 1)}}, Lower: v.Lower, Upper: v.Upper})
	}
	return rows
}

func feasible(rows []lp.Constraint, x []*big.Rat) bool {
	for _, c := range rows {
		if value := valueOf(c.Terms, x); (c.Lower != nil && value.Cmp(c.Lower) < 0) || (c.Upper != nil && value.Cmp(c.Upper) > 0) {
			return false
		}
	}
	return true
}

// remainder returns c - y A.
func remainder(p *lp.Problem, c []lp.Term, y []*big.Rat) []*big.Rat {
	rest := make([]*big.Rat, len(p.Variables))
	for j := range rest {
		rest[j] = new(big.Rat)
	}
	for _, t := range c {
		rest[t.Variable].Set(t.Coefficient)
	}
	for i, row := range p.Constraints {
		for _, t := range row.Terms {
			rest[t.Variable].Sub(rest[t.Variable], new(big.Rat).Mul(y[i], t.Coefficient))
		}
	}
	return rest
}

// leastValue returns the least sum of y times values within the rows' bounds, or nil if there is none.
func leastValue(rows []lp.Constraint, y []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i, c := range rows {
		bound := map[int]*big.Rat{1: c.Lower, 0: new(big.Rat), -1: c.Upper}[y[i].Sign()]
		if bound == nil {
			return nil
		}
		sum.Add(sum, new(big.Rat).Mul(y[i], bound))
	}
	return sum
}

func scaled(x []*big.Rat, factor *big.Rat) []*big.Rat {
	product := make([]*big.Rat, len(x))
	for i := range x {
		product[i] = new(big.Rat).Mul(x[i], factor)
	}
	return product
}
