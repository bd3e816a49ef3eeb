package hermite_test

import (
	"context"
	"fmt"
	"log"

	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/matrix"
)

func ExampleForm() {
	a, _ := matrix.Ints([][]int64{{2, 4, 4}, {-6, 6, 12}, {10, -4, -16}})
	form, err := hermite.Form(context.Background(), a, &hermite.Options{Transform: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(form.H)
	fmt.Println(form.U)
	// Output:
	// [2 4 4; 0 6 0; 0 0 12]
	// [1 0 0; -1 3 2; 3 -4 -3]
}

// The group with generators x and y and relations 4x = 0 and 6y = 0 is Z/2 + Z/12.
func ExampleSmith() {
	relations, _ := matrix.Ints([][]int64{{4, 0}, {0, 6}})
	form, err := hermite.Smith(context.Background(), relations, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(form.Invariants)
	// Output: [2 12]
}

func ExampleMember() {
	a, _ := matrix.Ints([][]int64{{1, 1}, {1, -1}})
	fmt.Println(hermite.Member(context.Background(), a, matrix.IntVector(5, 1), nil))
	fmt.Println(hermite.Member(context.Background(), a, matrix.IntVector(5, 2), nil))
	// Output:
	// [3 2] <nil>
	// [] the system has no integer solution
}
