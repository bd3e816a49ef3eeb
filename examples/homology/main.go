// Homology computes the homology groups of the real projective plane from its
// triangulation on six vertices.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/matrix"
)

// boundary returns the faces of some simplices, and the matrix that takes each simplex to its boundary.
func boundary(simplices []string) (faces []string, d matrix.Dense[*big.Int]) {
	signs := map[[2]string]int64{}
	for _, s := range simplices {
		for k := range s {
			face := s[:k] + s[k+1:]
			signs[[2]string{s, face}] = int64(1 - k%2*2)
			if face != "" && !slices.Contains(faces, face) {
				faces = append(faces, face)
			}
		}
	}
	return faces, matrix.Build(len(simplices), len(faces), func(i, j int) *big.Int {
		return big.NewInt(signs[[2]string{simplices[i], faces[j]}])
	})
}

func main() {
	simplices := []string{"123", "134", "145", "156", "126", "235", "346", "245", "356", "246"}
	var above []*big.Int // the invariants of the boundary map one dimension up
	for dimension := 2; dimension >= 0; dimension-- {
		faces, d := boundary(simplices)
		smith, err := hermite.Smith(context.Background(), d, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("H%d = Z^%d", dimension, len(simplices)-len(smith.Invariants)-len(above))
		for _, order := range above {
			if order.Cmp(big.NewInt(1)) > 0 {
				fmt.Printf(" x Z/%v", order)
			}
		}
		fmt.Println()
		simplices, above = faces, smith.Invariants
	}
}
