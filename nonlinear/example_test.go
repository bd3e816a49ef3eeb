package nonlinear_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/ALTree/bigfloat"

	"github.com/abaffian/abaffian/nonlinear"
)

// Where a circle meets a hyperbola.
func ExampleSolve() {
	ctx := context.Background()
	p := nonlinear.Problem[float64]{Func: func(i int, x []float64) float64 {
		if i == 0 {
			return x[0]*x[0] + x[1]*x[1] - 4
		}
		return x[0]*x[1] - 1
	}}
	r, _ := nonlinear.Solve(ctx, p, []float64{2, 0}, nil)
	fmt.Printf("%.12f\n", r.X)
	// Output: [1.931851652578 0.517638090205]
}

// The omega constant, which solves x = exp(-x), to 50 digits.
func ExampleSolve_bigFloat() {
	p := nonlinear.Problem[*big.Float]{Func: func(_ int, x []*big.Float) *big.Float {
		return new(big.Float).Sub(x[0], bigfloat.Exp(new(big.Float).Neg(x[0])))
	}}
	r, _ := nonlinear.Solve(context.Background(), p, []*big.Float{big.NewFloat(1)}, &nonlinear.Options[*big.Float]{Precision: 200})
	fmt.Printf("%.50f\n", r.X[0])
	// Output: 0.56714329040978387299996866221035554975381578718651
}
