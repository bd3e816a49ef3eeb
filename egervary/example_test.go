package egervary_test

import (
	"context"
	"fmt"
	"log"

	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/matrix"
)

func Example() {
	ctx := context.Background()
	a, _ := matrix.Ints([][]int64{{5, 7}})
	h, err := egervary.Run(ctx, a, nil)
	if err != nil {
		log.Fatal(err)
	}
	for s, err := range egervary.Subsets(ctx, h, nil) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(h.H.Pick(s.Rows, nil), "has index", s.Index)
	}
	// Output:
	// [-14 10] has index 2
	// [-21 15] has index 3
}

func ExampleSearch() {
	space := egervary.Space{Rows: 1, Cols: 2, Bound: 7}
	for c, err := range egervary.Search(context.Background(), space, &egervary.SearchOptions{Claim: egervary.Some}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(c.A, c.W)
		break
	}
	// Output: [7 5] [-2 3]
}
