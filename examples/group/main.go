// Group finds the structure of an abelian group from its relations, by the Smith form.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/matrix"
)

func main() {
	// The sandpile group of the complete bipartite graph K(3,3) has a generator
	// for each vertex but one, and the rows of the Laplacian as its relations.
	relations, _ := matrix.Ints([][]int64{
		{3, 0, 0, -1, -1},
		{0, 3, 0, -1, -1},
		{0, 0, 3, -1, -1},
		{-1, -1, -1, 3, 0},
		{-1, -1, -1, 0, 3},
	})
	smith, err := hermite.Smith(context.Background(), relations, nil)
	if err != nil {
		log.Fatal(err)
	}
	var factors []string
	for _, order := range smith.Invariants {
		if order.Cmp(big.NewInt(1)) > 0 {
			factors = append(factors, "Z/"+order.String())
		}
	}
	for range relations.Cols() - len(smith.Invariants) {
		factors = append(factors, "Z")
	}
	fmt.Println(strings.Join(factors, " x "))
}
