package optimize_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/optimize"
)

// The largest parcel whose length plus girth is at most 72.
func ExampleMinimize() {
	ctx := context.Background()
	p := optimize.Problem{
		Func: func(x []float64) float64 { return -x[0] * x[1] * x[2] },
		Grad: func(g, x []float64) { g[0], g[1], g[2] = -x[1]*x[2], -x[0]*x[2], -x[0]*x[1] },
	}
	c := &optimize.Constraints[float64]{A: matrix.AsRow([]float64{1, 2, 2}), B: []float64{72}, Lower: []float64{0, 0, 0}}
	r, _ := optimize.Minimize(ctx, p, []float64{10, 10, 10}, c, nil)
	fmt.Printf("f(%.4f) = %.4f, multiplier %.4f\n", r.X, r.F, r.Multipliers.Ineq)
	// Output: f([24.0000 12.0000 12.0000]) = -3456.0000, multiplier [144.0000]
}

func ExampleQuadratic() {
	ctx := context.Background()
	g, _ := matrix.Rats([][]int64{{4, 2, 2}, {2, 4, 0}, {2, 0, 2}})
	c := &optimize.Constraints[*big.Rat]{A: matrix.AsRow(matrix.RatVector(1, 1, 2)), B: matrix.RatVector(3)}
	r, _ := optimize.Quadratic(ctx, g, matrix.RatVector(-8, -6, -4), c, nil)
	fmt.Println(r.X, r.F, r.Multipliers.Ineq)
	// Output: [4/3 7/9 4/9] -80/9 [2/9]
}

func ExampleSecantUpdate() {
	b, _ := matrix.Rats([][]int64{{2, 1, 0}, {1, 2, 1}, {0, 1, 2}})
	update, _ := optimize.SecantUpdate(context.Background(), b, matrix.RatVector(1, 1, 1), matrix.RatVector(4, 4, 4), nil)
	fmt.Println(update.B)
	// Output: [14/5 6/5 0; 6/5 8/5 6/5; 0 6/5 14/5]
}
