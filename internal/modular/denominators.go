package modular

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// ClearRows multiplies each row of a by the least common multiple of its
// denominators. The multipliers are nil if a is an integer matrix already.
func ClearRows(ctx context.Context, team *parallel.Team, a matrix.Dense[*big.Rat]) (Matrix, []*big.Int, error) {
	if small, ok := fromSmall(team, a, smallWhole); ok {
		return small, nil, nil
	}
	cleared, scales := matrix.New[*big.Int](a.Rows(), a.Cols()), make([]*big.Int, a.Rows())
	team.Ranges(a.Rows(), rowsWorthAThread(32*a.Cols()), func(lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			scales[i] = Clear(cleared.Row(i), a.Row(i))
		}
	})
	if err := ctx.Err(); err != nil {
		return Matrix{}, nil, err
	}
	return FromInts(team, cleared), scales, nil
}

func smallWhole(x *big.Rat) (float64, bool) {
	if !x.IsInt() {
		return 0, false
	}
	return smallValue(x.Num())
}

// Clear sets dst to d x for the least d that makes it whole, and returns d.
// The entries of dst may be x's own numerators, and must not be changed.
func Clear(dst []*big.Int, x []*big.Rat) *big.Int {
	d := big.NewInt(1)
	var quotient, rest big.Int
	for _, v := range x {
		if v.IsInt() {
			continue
		}
		if quotient.QuoRem(d, v.Denom(), &rest); rest.Sign() != 0 {
			d.Mul(d, quotient.Quo(v.Denom(), rest.GCD(nil, nil, &rest, v.Denom())))
		}
	}
	for j, v := range x {
		switch {
		case intmat.IsOne(d) || v.Sign() == 0:
			dst[j] = v.Num()
		case v.IsInt():
			dst[j] = new(big.Int).Mul(v.Num(), d)
		default:
			dst[j] = new(big.Int).Mul(v.Num(), quotient.Quo(d, v.Denom()))
		}
	}
	return d
}
