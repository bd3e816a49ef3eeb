package abs_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func ExampleSolve() {
	a, _ := matrix.Parse("1 1 1", "1 2 3")
	s, err := abs.Solve(context.Background(), rational.Arithmetic(), a, matrix.RatVector(6, 14), &abs.Options[*big.Rat]{Method: abs.Huang})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x =", matrix.AsRow(s.X()))
	fmt.Println("H =", s.H())
	// Output:
	// x = [1 2 3]
	// H = [1/6 -1/3 1/6; -1/3 2/3 -1/3; 1/6 -1/3 1/6]
}

func ExampleSolver_Add() {
	s, err := abs.New(rational.Arithmetic(), 2, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range [][]int64{{1, 1, 3}, {2, 2, 6}, {1, 1, 4}, {1, -1, 1}} {
		equation := matrix.RatVector(row...)
		outcome, _ := s.Add(context.Background(), equation[:2], equation[2])
		fmt.Println(outcome, matrix.AsRow(s.X()))
	}
	// Output:
	// independent [3 0]
	// redundant [3 0]
	// incompatible [3 0]
	// independent [2 1]
}

func ExampleFactor() {
	a, _ := matrix.Parse("2 1", "4 5")
	f, err := abs.Factor(context.Background(), rational.Arithmetic(), a, &abs.Options[*big.Rat]{Method: abs.ImplicitLU})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.P, f.L, f.Inverse)
	// Output: [1 -1/2; 0 1] [2 0; 4 3] [5/6 -1/6; -2/3 1/3]
}

func ExampleIterate() {
	a, _ := matrix.Parse("4 1", "1 3")
	_, err := abs.Iterate(context.Background(), rational.Arithmetic(), a, matrix.RatVector(1, 2), &abs.Options[*big.Rat]{
		Method:   abs.CG,
		Observer: func(step abs.Step[*big.Rat]) { fmt.Println(matrix.AsRow(step.X)) },
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// [1/4 1/2]
	// [1/11 7/11]
}

func ExampleIterateOperator() {
	const n = 5
	laplacian := abs.Operator[float64]{Rows: n, Cols: n, Apply: func(y, x []float64) {
		for i := range n {
			y[i] += 2 * x[i]
			if i > 0 {
				y[i] -= x[i-1]
				y[i-1] -= x[i]
			}
		}
	}}
	b := []float64{1, 1, 1, 1, 1}
	s, err := abs.IterateOperator(context.Background(), floating.Arithmetic(), laplacian, b, &abs.Options[float64]{Method: abs.CG, Tolerance: 1e-12})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f in %d steps\n", s.X, s.Steps)
	// Output: [2.5 4.0 4.5 4.0 2.5] in 3 steps
}

func ExampleSolveBanded() {
	diagonals, _ := matrix.Parse("0 2 -1", "-1 2 -1", "-1 2 -1", "-1 2 0")
	s, err := abs.SolveBanded(context.Background(), rational.Arithmetic(), diagonals, 1, matrix.RatVector(1, 0, 0, 0), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matrix.AsRow(s.X), s.Rank)
	// Output: [4/5 3/5 2/5 1/5] 4
}

// The least x^2 + 2 y^2 on the line x + y = 3.
func ExampleSolveKKT() {
	b, _ := matrix.Parse("2 0", "0 4")
	a, _ := matrix.Parse("1 1")
	s, err := abs.SolveKKT(context.Background(), rational.Arithmetic(), b, a, matrix.RatVector(0, 0), matrix.RatVector(3), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matrix.AsRow(s.X), matrix.AsRow(s.Y))
	// Output: [2 1] [-4]
}
