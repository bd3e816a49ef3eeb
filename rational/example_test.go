package rational_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func ExampleSolve() {
	a, _ := matrix.Rats([][]int64{{1, 2, 3}, {4, 5, 6}})
	s, err := rational.Solve(context.Background(), a, matrix.RatVector(1, 0), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matrix.AsRow(s.X), s.Basis, s.Rank)
	// Output: [-5/3 4/3 0] [1 -2 1] 2
}

// Twice the first equation, taken from the second, gives 0 = 1.
func ExampleSolve_certificate() {
	a, _ := matrix.Rats([][]int64{{1, 2}, {2, 4}})
	_, err := rational.Solve(context.Background(), a, matrix.RatVector(1, 3), nil)
	if no, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); ok {
		fmt.Println(no, matrix.AsRow(no.Certificate))
	}
	// Output: the system is inconsistent [-2 1]
}

func ExampleInverse() {
	a, _ := matrix.Rats([][]int64{{1, 2}, {3, 4}})
	inverse, err := rational.Inverse(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(inverse)
	// Output: [-2 1; 3/2 -1/2]
}
