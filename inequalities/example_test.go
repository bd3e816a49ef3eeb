package inequalities_test

import (
	"context"
	"fmt"
	"log"

	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func ExampleVertices() {
	a, _ := matrix.Parse("2 3", "-1 0", "0 -1")
	g, err := inequalities.Vertices(context.Background(), &inequalities.System{A: a, B: matrix.RatVector(1, 0, 0)}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for i := range g.Vertices.Rows() {
		fmt.Println(g.Vertices.At(i, 0).RatString(), g.Vertices.At(i, 1).RatString())
	}
	// Output:
	// 0 0
	// 0 1/3
	// 1/2 0
}

func ExampleIntegerPoints() {
	a, _ := matrix.Parse("6 9 20")
	s, _ := (&inequalities.System{A: a, B: matrix.RatVector(49), Equations: []int{0}}).NonNegative()
	for x, err := range inequalities.IntegerPoints(context.Background(), s, nil) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(x)
	}
	// Output: [0 1 2]
}

func ExampleParametrize() {
	a, _ := matrix.Parse("1 2")
	f, err := inequalities.Parametrize(context.Background(), rational.Arithmetic(), a, matrix.RatVector(4), nil)
	if err != nil {
		log.Fatal(err)
	}
	slack, free, _ := f.Parameters(matrix.RatVector(1, 1))
	x, _ := f.Point(slack, free)
	fmt.Println(slack, x)
	// Output: [1/1] [1/1 1/1]
}
