package integer_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/matrix"
)

func ExampleSolve() {
	a, _ := matrix.Ints([][]int64{{6, 10, 15}})
	sol, err := integer.Solve(context.Background(), a, matrix.IntVector(1), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.X, sol.Basis)
	// Output: [1 1 -1] [0 -3 2; -5 0 2]
}

func ExampleSolve_certificate() {
	a, _ := matrix.Ints([][]int64{{1, 1}, {1, -1}})
	_, err := integer.Solve(context.Background(), a, matrix.IntVector(1, 0), nil)
	if no, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); ok {
		fmt.Println(no, no.Certificate)
	}
	// Output: the system has no integer solution [1/2 1/2]
}

func ExampleSolveModulo() {
	a, _ := matrix.Ints([][]int64{{2, 4}, {3, 3}})
	sol, err := integer.SolveModulo(context.Background(), a, matrix.IntVector(6, 9), big.NewInt(12), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.X, sol.Basis, sol.Ranges, sol.Count)
	// Output: [1 10] [2 2] [6] 6
}

func ExampleGCD() {
	g, err := integer.GCD(context.Background(), matrix.IntVector(116085838, 181081878, 314252913, 10346840), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.GCD, g.Multipliers)
	// Output: 1 [-88 352 -167 -101]
}
