package verify

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// residualOf returns b - A x and the largest absolute row sum of A. A nil b is zero.
func residualOf(ctx context.Context, a matrix.Dense[*big.Rat], b, x []*big.Rat) (residual []*big.Rat, rowSum *big.Rat, err error) {
	whole, row := make([]*big.Int, len(x)), make([]*big.Int, len(x))
	xDen := modular.Clear(whole, x)
	residual, rowSum = make([]*big.Rat, a.Rows()), new(big.Rat)
	var term big.Int
	for i := range residual {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		den, dot, sum := modular.Clear(row, a.Row(i)), new(big.Int), new(big.Int)
		for j, entry := range row {
			dot.Sub(dot, term.Mul(entry, whole[j]))
			sum.Add(sum, term.Abs(entry))
		}
		if size := new(big.Rat).SetFrac(sum, den); size.Cmp(rowSum) > 0 {
			rowSum = size
		}
		if residual[i] = new(big.Rat).SetFrac(dot, den.Mul(den, xDen)); b != nil {
			residual[i].Add(residual[i], b[i])
		}
	}
	return residual, rowSum, nil
}

func backwardError(ctx context.Context, a matrix.Dense[*big.Rat], b, x, residual []*big.Rat, rowSum *big.Rat, leastSquares bool) (*big.Float, error) {
	scale := new(big.Rat).Mul(rowSum, maxAbs(x))
	scale.Add(scale, maxAbs(b))
	if leastSquares {
		gradient, columnSum, err := residualOf(ctx, a.Transpose(), nil, residual)
		if err != nil {
			return nil, err
		}
		residual = gradient
		scale.Mul(scale, columnSum)
	}
	miss := maxAbs(residual)
	return quotient(new(big.Int).Mul(miss.Num(), scale.Denom()), new(big.Int).Mul(miss.Denom(), scale.Num())), nil
}

func maxAbs(v []*big.Rat) *big.Rat {
	largest := new(big.Rat)
	for _, x := range v {
		if size := new(big.Rat).Abs(x); size.Cmp(largest) > 0 {
			largest = size
		}
	}
	return largest
}
