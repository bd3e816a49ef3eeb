// Exactlp solves a linear program on which a float64 simplex method goes wrong,
// though every number in it is a double. Its two constraints are made of
// Fibonacci numbers, and meet at a tiny angle:
//
//	minimize x + y   with   F45 x - F44 y = 0,   F44 x - F43 y = -1,   x, y >= 0
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matrix"
)

const f43, f44, f45 = 433494437, 701408733, 1134903170

func exactly() (*lp.Result, error) {
	zero, one, minusOne := new(big.Rat), big.NewRat(1, 1), big.NewRat(-1, 1)
	return lp.Solve(context.Background(), &lp.Problem{
		Variables: []lp.Variable{{Name: "x", Cost: one, Lower: zero}, {Name: "y", Cost: one, Lower: zero}},
		Constraints: []lp.Constraint{
			{Terms: lp.Terms(matrix.RatVector(f45, -f44)), Lower: zero, Upper: zero},
			{Terms: lp.Terms(matrix.RatVector(f44, -f43)), Lower: minusOne, Upper: minusOne},
		},
	}, nil)
}

func inFloats() (objective float64, err error) {
	a := mat.NewDense(2, 2, []float64{f45, -f44, f44, -f43})
	objective, _, err = gonumlp.Simplex([]float64{1, 1}, a, []float64{0, -1}, 0, nil)
	return objective, err
}

func main() {
	r, err := exactly()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("exact:   %s at %v, objective %s\n", r.Status, matrix.AsRow(r.X), r.Objective.RatString())
	if objective, err := inFloats(); err != nil {
		fmt.Println("float64:", err)
	} else {
		fmt.Println("float64: objective", objective)
	}
}
