// Machin finds Machin's formula as an integer relation among some arctangents, by LLL.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

// arccot returns 2^200 arctan(1/n), nearly, by Euler's series.
func arccot(n int64) *big.Int {
	sum, term := new(big.Int), new(big.Int).Lsh(big.NewInt(n), 200)
	term.Quo(term, big.NewInt(n*n+1))
	for k := int64(1); term.Sign() > 0; k++ {
		sum.Add(sum, term)
		term.Mul(term, big.NewInt(2*k)).Quo(term, big.NewInt((2*k+1)*(n*n+1)))
	}
	return sum
}

func main() {
	candidates := []int64{1, 4, 5, 6, 10, 239}
	// A short vector of this lattice has small coefficients, and a tiny sum in its last entry.
	n := len(candidates)
	rows := matrix.Build(n, n+1, func(i, j int) *big.Int {
		switch j {
		case n:
			return arccot(candidates[i])
		case i:
			return big.NewInt(1)
		}
		return new(big.Int)
	})
	reduced, err := lattice.Reduce(context.Background(), rows, nil)
	if err != nil {
		log.Fatal(err)
	}
	relation := reduced.Basis.Row(0)
	fmt.Print("0 =")
	for j, c := range relation[:n] {
		if c.Sign() != 0 {
			fmt.Printf(" %+d atan(1/%d)", c.Int64()*int64(relation[0].Sign()), candidates[j])
		}
	}
	fmt.Println()
}
