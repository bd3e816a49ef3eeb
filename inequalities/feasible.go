package inequalities

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/lp"
)

// Feasible returns a real solution.
//
// If there is none, the error is an *abs.NoSolutionError[*big.Rat] that matches
// abs.ErrInfeasible. Its certificate y is whole, and has y A = 0 and y B < 0,
// with y >= 0 on every row that is not an equation.
func Feasible(ctx context.Context, s *System, opts *Options) ([]*big.Rat, error) {
	o, err := begin(ctx, opts, s.validate())
	if err != nil {
		return nil, err
	}
	isEquation, holdsAtZero := s.isEquation(), true
	for i, b := range s.B {
		holdsAtZero = holdsAtZero && (b.Sign() == 0 || b.Sign() > 0 && !isEquation[i])
	}
	if holdsAtZero {
		return zeros(s.A.Cols()), nil
	}
	problem := &lp.Problem{Variables: make([]lp.Variable, s.A.Cols()), Constraints: make([]lp.Constraint, s.A.Rows())}
	for i, b := range s.B {
		problem.Constraints[i] = lp.Constraint{Terms: lp.Terms(s.A.Row(i)), Upper: b}
		if isEquation[i] {
			problem.Constraints[i].Lower = b
		}
	}
	result, err := lp.Solve(ctx, problem, &lp.Options{MaxEntries: o.MaxEntries, Threads: o.Threads, Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	x := zeros(len(result.X))
	for j := range x {
		x[j].Set(result.X[j])
	}
	return x, nil
}
