// Package lp solves linear programs exactly, and proves each answer.
//
// The simplex method is the implicit LX method with update (15) of the review.
// It runs in float64, its last basis is solved exactly, and it goes on in
// fractions if that basis is wrong. Every answer has passed [Verify].
//
// A nil bound is no bound, so a [Variable] is FREE unless it is given one. In
// MPS and LP files the default is x >= 0, and package matio's readers set it.
package lp

import (
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
)

// Problem is a linear program. Its objective is Constant plus the sum of each
// variable times its Cost.
type Problem struct {
	// Name is for people, and may be empty.
	Name string
	// Maximize asks for the largest objective in place of the least.
	Maximize bool
	// Constant is added to the objective. nil means 0.
	Constant    *big.Rat
	Variables   []Variable
	Constraints []Constraint
}

// Variable is an unknown with Lower <= x <= Upper. The zero value is a free
// variable that costs nothing: for x >= 0, set Lower to new(big.Rat).
type Variable struct {
	// Name is used in messages, and may be empty.
	Name string
	// Cost is the coefficient in the objective. nil means 0.
	Cost *big.Rat
	// Lower and Upper are nil where there is no bound.
	Lower, Upper *big.Rat
}

// Constraint is Lower <= the sum of Terms <= Upper. An equation has equal bounds.
type Constraint struct {
	// Name is used in messages, and may be empty.
	Name string
	// Terms may be in any order, and name each variable at most once.
	Terms []Term
	// Lower and Upper are nil where there is no bound.
	Lower, Upper *big.Rat
}

// Term is a coefficient times a variable.
type Term struct {
	// Variable is an index into Problem.Variables.
	Variable    int
	Coefficient *big.Rat
}

// Terms returns the terms of a row that has a coefficient for each variable.
// It leaves out the zeros, and copies the others.
func Terms(row []*big.Rat) []Term {
	var terms []Term
	for j, x := range row {
		if x == nil {
			terms = append(terms, Term{j, nil}) // for Solve to name
		} else if x.Sign() != 0 {
			terms = append(terms, Term{j, new(big.Rat).Set(x)})
		}
	}
	return terms
}

func (p *Problem) validate() error {
	if p == nil {
		return check.Invalidf("the problem is nil")
	}
	lastUse := make([]int, len(p.Variables))
	for i, c := range p.Constraints {
		for _, t := range c.Terms {
			switch {
			case t.Variable < 0 || t.Variable >= len(p.Variables):
				return check.Invalidf("%s has a term with index %d, but there are %d variables", p.constraint(i), t.Variable, len(p.Variables))
			case t.Coefficient == nil:
				return check.Invalidf("%s has a nil coefficient for %s", p.constraint(i), p.variable(t.Variable))
			case lastUse[t.Variable] == i+1:
				return check.Invalidf("%s has two terms for %s", p.constraint(i), p.variable(t.Variable))
			}
			lastUse[t.Variable] = i + 1
		}
	}
	return nil
}

func (p *Problem) variable(j int) string { return label("variable", p.Variables[j].Name, j) }

func (p *Problem) constraint(i int) string { return label("constraint", p.Constraints[i].Name, i) }

func label(kind, name string, index int) string {
	if name == "" {
		return fmt.Sprint(kind, " ", index+1)
	}
	return fmt.Sprintf("%s %q", kind, name)
}

// hasCrossedBounds reports whether some lower bound is above its upper bound.
func (p *Problem) hasCrossedBounds() bool {
	crossed := func(lower, upper *big.Rat) bool { return lower != nil && upper != nil && lower.Cmp(upper) > 0 }
	for _, v := range p.Variables {
		if crossed(v.Lower, v.Upper) {
			return true
		}
	}
	for _, c := range p.Constraints {
		if crossed(c.Lower, c.Upper) {
			return true
		}
	}
	return false
}

// sense returns the sign that makes the objective one to minimize.
func (p *Problem) sense() int {
	if p.Maximize {
		return -1
	}
	return 1
}
