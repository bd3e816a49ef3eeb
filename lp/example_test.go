package lp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matrix"
)

// Maximize 3x + 5y with 2x + y <= 10, x + 3y <= 12 and x, y >= 0.
func ExampleSolve() {
	zero := new(big.Rat) // without a Lower, a variable is free
	problem := &lp.Problem{
		Maximize:  true,
		Variables: []lp.Variable{{Cost: big.NewRat(3, 1), Lower: zero}, {Cost: big.NewRat(5, 1), Lower: zero}},
		Constraints: []lp.Constraint{
			{Terms: lp.Terms(matrix.RatVector(2, 1)), Upper: big.NewRat(10, 1)},
			{Terms: lp.Terms(matrix.RatVector(1, 3)), Upper: big.NewRat(12, 1)},
		},
	}
	result, err := lp.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, result.X, result.Duals)
	// Output: 124/5 [18/5 14/5] [4/5 7/5]
}

// x + y <= 1 and 2x + 2y >= 3 contradict each other.
func ExampleSolve_infeasible() {
	problem := &lp.Problem{
		Variables: make([]lp.Variable, 2),
		Constraints: []lp.Constraint{
			{Terms: lp.Terms(matrix.RatVector(1, 1)), Upper: big.NewRat(1, 1)},
			{Terms: lp.Terms(matrix.RatVector(2, 2)), Lower: big.NewRat(3, 1)},
		},
	}
	result, err := lp.Solve(context.Background(), problem, nil)
	if errors.Is(err, abs.ErrInfeasible) {
		fmt.Println(err, matrix.AsRow(result.Certificate))
	}
	// Output: the constraints are infeasible [2 -1]
}

// A float solver's 0.3333333333333333 does not quite satisfy 3x >= 1.
func ExampleVerify() {
	problem := &lp.Problem{
		Variables:   []lp.Variable{{Name: "x", Cost: big.NewRat(1, 1)}},
		Constraints: []lp.Constraint{{Name: "third", Terms: lp.Terms(matrix.RatVector(3)), Lower: big.NewRat(1, 1)}},
	}
	x := new(big.Rat).SetFloat64(1.0 / 3)
	claim := &lp.Result{Status: lp.Optimal, X: []*big.Rat{x}, Objective: x, Duals: []*big.Rat{x}, ReducedCosts: matrix.RatVector(0)}
	fmt.Println(lp.Verify(context.Background(), problem, claim))
	// Output: not proved: constraint "third" is below its lower bound
}
