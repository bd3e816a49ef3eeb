package rational

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/lll"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// overOneDenominator returns d A and the least d that makes it whole. The entries must not be changed.
func overOneDenominator(ctx context.Context, a matrix.Dense[*big.Rat]) (matrix.Dense[*big.Int], *big.Int, error) {
	whole, den := matrix.New[*big.Int](a.Rows(), a.Cols()), big.NewInt(1)
	rowDens := make([]*big.Int, a.Rows())
	var factor big.Int
	for i := range rowDens {
		if err := ctx.Err(); err != nil {
			return whole, nil, err
		}
		rowDens[i] = modular.Clear(whole.Row(i), a.Row(i))
		den.Mul(den, factor.Quo(rowDens[i], factor.GCD(nil, nil, den, rowDens[i])))
	}
	for i, rowDen := range rowDens {
		if factor.Quo(den, rowDen).BitLen() > 1 && ctx.Err() == nil {
			for j, x := range whole.Row(i) {
				whole.Set(i, j, new(big.Int).Mul(x, &factor))
			}
		}
	}
	return whole, den, ctx.Err()
}

// productT returns A B^T.
func productT(ctx context.Context, run *modular.Run, a, b matrix.Dense[*big.Int]) (matrix.Dense[*big.Int], error) {
	c := lll.NewJob(ctx, run.Team.Threads(), nil).Product(a, b.Transpose())
	return c, ctx.Err()
}
