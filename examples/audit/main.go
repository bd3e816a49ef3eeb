// Audit checks gonum's answers on Hilbert systems. The residual stays tiny
// while the correct digits run out.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/verify"
)

func audit(ctx context.Context, n int) (*verify.Report, error) {
	a, err := generate.Matrix[float64](ctx, generate.Hilbert, n, n, nil)
	if err != nil {
		return nil, err
	}
	b := slices.Repeat([]float64{1}, n)
	var x mat.VecDense
	// gonum's warning of a large condition number comes with an answer.
	if err := x.SolveVec(floating.ToGonum(a), mat.NewVecDense(n, b)); err != nil && !errors.As(err, new(mat.Condition)) {
		return nil, err
	}
	return verify.Floats(ctx, a, b, x.RawVector().Data, nil)
}

func main() {
	for n := 4; n <= 14; n += 2 {
		r, err := audit(context.Background(), n)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("n = %2d: backward error %.0e, %4.1f correct digits, rank %d (%d in float64)\n",
			n, r.BackwardError, r.Digits, r.Rank, r.NumericalRank)
	}
}
