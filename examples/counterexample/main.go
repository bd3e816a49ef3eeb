// Counterexample finds an equation for which no rows of Egervary's Abaffian are
// a basis of the integer solutions, and shows what each row misses.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nullspace"
)

func explain(ctx context.Context, c *egervary.Counterexample) error {
	h, err := egervary.Run(ctx, c.A, &egervary.Options{W: c.W})
	if err != nil {
		return err
	}
	fmt.Printf("A = %v and w = %v give H = %v\n", c.A, c.W, h.H)
	for subset, err := range egervary.Subsets(ctx, h, nil) {
		if err != nil {
			return err
		}
		rows := h.H.Pick(subset.Rows, nil)
		verdict, err := nullspace.Check(ctx, c.A, rows, nil)
		if err != nil {
			return err
		}
		fmt.Printf("%v has index %v, and misses the solution %v\n", rows, subset.Index, matrix.AsRow(verdict.Missing))
	}
	return nil
}

func main() {
	ctx, space := context.Background(), egervary.Space{Rows: 1, Cols: 2, Bound: 9}
	for c, err := range egervary.Search(ctx, space, &egervary.SearchOptions{Claim: egervary.Some}) {
		if err == nil {
			err = explain(ctx, c)
		}
		if err != nil {
			log.Fatal(err)
		}
		break
	}
}
