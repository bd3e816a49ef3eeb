package lp

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
)

// Verify returns nil if the result proves its Status, and otherwise an error
// that says what fails. It only multiplies and compares, exactly, so it can
// check any solver's answer.
func Verify(ctx context.Context, p *Problem, r *Result) error {
	if err := p.validate(); err != nil {
		return err
	}
	if r == nil {
		return check.Invalidf("the result is nil")
	}
	return p.verify(ctx, r)
}

func (p *Problem) verify(ctx context.Context, r *Result) error {
	if err := errors.Join(p.checkShape(r), ctx.Err()); err != nil {
		return err
	}
	v := &verifier{Problem: p, ctx: ctx}
	switch r.Status {
	case Optimal:
		return v.optimum(r)
	case Infeasible:
		return v.farkas(r.Certificate)
	}
	if err := v.point(overOne(r.X), nil); err != nil {
		return err
	}
	return v.ray(r.Certificate)
}

func (p *Problem) checkShape(r *Result) error {
	m, n := len(p.Constraints), len(p.Variables)
	has := func(name string, x []*big.Rat, want int) error {
		return errors.Join(check.Length(name, len(x), want), check.Vector(name, x))
	}
	switch r.Status {
	case Optimal:
		if r.Objective == nil {
			return check.Invalidf("the objective is nil")
		}
		return errors.Join(has("X", r.X, n), has("Duals", r.Duals, m), has("ReducedCosts", r.ReducedCosts, n))
	case Infeasible:
		return has("Certificate", r.Certificate, m)
	case Unbounded:
		return errors.Join(has("X", r.X, n), has("Certificate", r.Certificate, n))
	}
	return check.Invalidf("unknown status %q", r.Status)
}

type verifier struct {
	*Problem
	ctx     context.Context
	scratch scratch
	value   sum
}

func unproved(format string, args ...any) error {
	return fmt.Errorf("%w: %s", abs.ErrUnproved, fmt.Sprintf(format, args...))
}

// line is a variable or a constraint: its bounds, and its value at some vector.
type line struct {
	index        int // the variables come first
	lower, upper *big.Rat
	value        *sum
}

func (v *verifier) name(l line) string {
	if n := len(v.Variables); l.index >= n {
		return v.constraint(l.index - n)
	}
	return v.variable(l.index)
}

// eachLine evaluates the variables and the constraints at x.
func (v *verifier) eachLine(x vector, visit func(line) error) error {
	for j, variable := range v.Variables {
		v.value.reset()
		v.value.num.Set(x.nums[j])
		if err := visit(line{j, variable.Lower, variable.Upper, &v.value}); err != nil {
			return err
		}
	}
	for i, c := range v.Constraints {
		v.value.reset()
		for _, t := range c.Terms {
			v.value.add(t.Coefficient, x.nums[t.Variable], &v.scratch)
		}
		if err := visit(line{len(v.Variables) + i, c.Lower, c.Upper, &v.value}); err != nil {
			return err
		}
		if err := v.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// point checks that x is feasible. If pressure is not nil, each line where it
// is positive must be at its lower bound, and where it is negative at its upper.
func (v *verifier) point(x vector, pressure func(index int) int) error {
	return v.eachLine(x, func(l line) error {
		fromLower, fromUpper := 1, -1
		if l.lower != nil {
			fromLower = l.value.compare(x.den, l.lower, &v.scratch)
		}
		if l.upper != nil {
			fromUpper = l.value.compare(x.den, l.upper, &v.scratch)
		}
		switch {
		case fromLower < 0:
			return unproved("%s is below its lower bound", v.name(l))
		case fromUpper > 0:
			return unproved("%s is above its upper bound", v.name(l))
		case pressure == nil:
		case pressure(l.index) > 0 && fromLower != 0:
			return unproved("the multiplier of %s needs it at a lower bound", v.name(l))
		case pressure(l.index) < 0 && fromUpper != 0:
			return unproved("the multiplier of %s needs it at an upper bound", v.name(l))
		}
		return nil
	})
}

// combine returns y A.
func (v *verifier) combine(y vector) ([]sum, error) {
	sums := make([]sum, len(v.Variables))
	for i, c := range v.Constraints {
		if err := v.ctx.Err(); err != nil {
			return nil, err
		}
		for _, t := range c.Terms {
			sums[t.Variable].add(t.Coefficient, y.nums[i], &v.scratch)
		}
	}
	return sums, nil
}

func (p *Problem) costOf(x vector) *sum {
	var total sum
	var w scratch
	for j, variable := range p.Variables {
		total.add(variable.Cost, x.nums[j], &w)
	}
	return &total
}

func (p *Problem) objective(x vector) *big.Rat {
	total := p.costOf(x)
	total.add(p.Constant, x.den, new(scratch))
	return total.over(x.den)
}

// optimum checks feasibility, c = Duals A + ReducedCosts, and complementary slackness.
func (v *verifier) optimum(r *Result) error {
	x, y, n := overOne(r.X), overOne(r.Duals), len(v.Variables)
	err := v.point(x, func(index int) int {
		if index < n {
			return v.sense() * r.ReducedCosts[index].Sign()
		}
		return v.sense() * r.Duals[index-n].Sign()
	})
	if err != nil {
		return err
	}
	sums, err := v.combine(y)
	if err != nil {
		return err
	}
	for j, variable := range v.Variables {
		reduced := &sums[j]
		reduced.num.Neg(&reduced.num)
		reduced.add(variable.Cost, y.den, &v.scratch)
		if reduced.compare(y.den, r.ReducedCosts[j], &v.scratch) != 0 {
			return unproved("the reduced cost of %s does not follow from the duals", v.variable(j))
		}
	}
	if v.objective(x).Cmp(r.Objective) != 0 {
		return unproved("the objective is not the value at X")
	}
	return nil
}

// farkas checks that the least (y A) x within the variables' bounds is above y b.
func (v *verifier) farkas(certificate []*big.Rat) error {
	if v.hasCrossedBounds() {
		return nil
	}
	y := overOne(certificate)
	sums, err := v.combine(y)
	if err != nil {
		return err
	}
	var excess sum // y b - least (y A) x
	for i, c := range v.Constraints {
		bound := boundToward(y.nums[i].Sign(), c.Lower, c.Upper)
		if bound == nil && y.nums[i].Sign() != 0 {
			return unproved("the multiplier of %s has the sign of a bound that is not there", v.constraint(i))
		}
		excess.add(bound, y.nums[i], &v.scratch)
	}
	for j, variable := range v.Variables {
		coefficient := &sums[j]
		bound := boundToward(-coefficient.num.Sign(), variable.Lower, variable.Upper)
		if bound == nil && coefficient.num.Sign() != 0 {
			return unproved("%s can satisfy the combined constraint", v.variable(j))
		}
		if bound != nil && coefficient.den.Sign() != 0 {
			bound = new(big.Rat).Quo(bound, new(big.Rat).SetInt(&coefficient.den))
		}
		excess.add(bound, coefficient.num.Neg(&coefficient.num), &v.scratch)
	}
	if excess.num.Sign() >= 0 {
		return unproved("the combined constraint holds somewhere within the bounds")
	}
	return nil
}

func boundToward(sign int, lower, upper *big.Rat) *big.Rat {
	if sign > 0 {
		return upper
	}
	return lower
}

// ray checks that a direction meets no bound and improves the objective.
func (v *verifier) ray(certificate []*big.Rat) error {
	direction := overOne(certificate)
	if v.sense()*v.costOf(direction).num.Sign() >= 0 {
		return unproved("the ray does not improve the objective")
	}
	return v.eachLine(direction, func(l line) error {
		if sign := l.value.num.Sign(); sign != 0 && boundToward(sign, l.lower, l.upper) != nil {
			return unproved("the ray meets a bound of %s", v.name(l))
		}
		return nil
	})
}
