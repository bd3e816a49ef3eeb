package floating_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/cockroachdb/apd/v3"
	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/matrix"
)

func ExampleLeastSquares() {
	a := floating.FromGonum(mat.NewDense(3, 2, []float64{1, 1, 2, 2, 2, 2}))
	sol, err := floating.LeastSquares(context.Background(), a, []float64{2, 7, 1}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.6g, rank %d, residual %.6g\n", sol.X, sol.Rank, sol.Residual)
	// Output: x = [1 1], rank 1, residual 4.24264
}

func ExampleFactor() {
	a, _ := matrix.FromRows([][]float64{{2, 1}, {1, 3}})
	f, err := floating.Factor(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, b := range [][]float64{{3, 4}, {0, 5}} {
		sol, err := f.Solve(context.Background(), b)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(sol.X)
	}
	// Output:
	// [1 1]
	// [-1 2]
}

func ExampleRound() {
	hilbert := matrix.Build(20, 20, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) })
	a, _ := floating.Round[*apd.Decimal](hilbert, 60)
	det, err := floating.Det(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(det.Text('e')[:12], det.Exponent+int32(det.NumDigits())-1)
	// Output: 4.2061789566 -226
}
