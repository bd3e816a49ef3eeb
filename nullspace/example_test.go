package nullspace_test

import (
	"context"
	"fmt"
	"log"

	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nullspace"
)

func ExampleInteger() {
	a, _ := matrix.Ints([][]int64{{2, 1, 1}})
	space, err := nullspace.Integer(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(space.Rank, space.Basis)
	// Output: 1 [0 1 -1; 1 -1 -1]
}

// Clearing the denominators of the rational basis misses half of the integer solutions.
func ExampleCheck() {
	a, _ := matrix.Ints([][]int64{{2, 1, 1}})
	cleared, _ := matrix.Ints([][]int64{{-1, 2, 0}, {-1, 0, 2}})
	verdict, err := nullspace.Check(context.Background(), a, cleared, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.IsBasis, verdict.Index, verdict.Missing)
	// Output: false 2 [0 1 -1]
}
