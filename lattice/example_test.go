package lattice_test

import (
	"context"
	"fmt"

	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

func Example() {
	ctx := context.Background()
	a, _ := matrix.Ints([][]int64{{1, 1, 1}, {-1, 0, 2}, {3, 5, 6}, {3, 6, 9}})
	r, _ := lattice.Reduce(ctx, a, &lattice.Options{Transform: true})
	fmt.Println("basis:", r.Basis)
	fmt.Println("relation:", r.U.Row(3))
	// Output:
	// basis: [0 1 0; 1 0 1; -1 0 2]
	// relation: [-1 -1 -1 1]
}

func ExampleNearest() {
	basis, _ := matrix.Ints([][]int64{{5, 1}, {-2, 8}})
	v := matrix.IntVector(1000, 2000)
	d, _ := lattice.Nearest(context.Background(), basis, matrix.AsRow(v), nil)
	fmt.Println(d.Coefficients, d.Remainders)
	// Output: [286 214] [-2 2]
}

func ExampleMeasure() {
	basis, _ := matrix.Ints([][]int64{{5, 1}, {-2, 8}})
	q, _ := lattice.Measure(context.Background(), basis, nil)
	fmt.Printf("%.0f %.4f %.4f\n", q.Det, q.RootHermiteFactor, q.OrthogonalityDefect)
	// Output: 42 0.8870 1.0011
}

func ExampleVerify() {
	a, _ := matrix.Ints([][]int64{{1, 0}, {7, 1}})
	claimed, _ := matrix.Ints([][]int64{{1, 0}, {0, 2}})
	fmt.Println(lattice.Verify(context.Background(), a, &lattice.Reduction{Basis: claimed}, nil))
	// Output: not proved: a row of A is not in the lattice of the basis
}
