package rational

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/abaffian/abaffian/internal/kernel"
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

// productT returns A B^T, on the float64 kernel where that is exact.
func productT(ctx context.Context, run *modular.Run, a, b matrix.Dense[*big.Int]) (matrix.Dense[*big.Int], error) {
	const exactBits = 53
	if longest(a)+longest(b)+bits.Len(uint(a.Cols())) <= exactBits {
		double := func(x *big.Int) float64 { return float64(x.Int64()) }
		minus := matrix.New[float64](a.Rows(), b.Rows())
		kernel.SubProductT(run.Team, minus, matrix.Map(a, double), matrix.Map(b, double))
		return matrix.Map(minus, func(x float64) *big.Int { return big.NewInt(-int64(x)) }), ctx.Err()
	}
	c := matrix.New[*big.Int](a.Rows(), b.Rows())
	run.Team.Ranges(c.Rows()*c.Cols(), 1, func(lo, hi int) {
		var term big.Int
		for at := lo; at < hi && ctx.Err() == nil; at++ {
			i, j, sum := at/c.Cols(), at%c.Cols(), new(big.Int)
			for k, x := range b.Row(j) {
				sum.Add(sum, term.Mul(a.At(i, k), x))
			}
			c.Set(i, j, sum)
		}
	})
	return c, ctx.Err()
}

func longest(a matrix.Dense[*big.Int]) (length int) {
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			length = max(length, x.BitLen())
		}
	}
	return length
}
