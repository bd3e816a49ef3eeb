package generate

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/lll"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

const defaultBound = 127

// uniform draws integers from -bound to bound. It takes only raw words from
// PCG, whose sequence is fixed, so that no change in Go alters a matrix.
type uniform struct {
	source       *rand.PCG
	bound, width *big.Int
	word         big.Int
}

func (u *uniform) draw(z *big.Int) *big.Int {
	for {
		z.SetInt64(0)
		for left := u.width.BitLen(); left > 0; left -= 64 {
			take := uint(min(left, 64))
			z.Lsh(z, take).Or(z, u.word.SetUint64(u.source.Uint64()>>(64-take)))
		}
		if z.Cmp(u.width) <= 0 {
			return z.Sub(z, u.bound)
		}
	}
}

// independentRows draws matrices until one has full row rank.
func (u *uniform) independentRows(ctx context.Context, run *modular.Run, rows, cols int) (matrix.Dense[*big.Int], error) {
	for {
		a := matrix.Build(rows, cols, func(_, _ int) *big.Int { return u.draw(new(big.Int)) })
		s, err := modular.Solve(ctx, run, modular.FromInts(run.Team, a), modular.Matrix{}, false)
		if err != nil || len(s.Pivots) == rows {
			return a, err
		}
	}
}

func random(ctx context.Context, m, n int, o Options) (entries, error) {
	if o.Bound == nil {
		o.Bound = big.NewInt(defaultBound)
	}
	if o.Bound.Sign() <= 0 {
		return nil, check.Invalidf("the bound is %v, not positive", o.Bound)
	}
	if o.Rank < 0 || o.Rank > min(m, n) {
		return nil, check.Invalidf("no %d x %d matrix has rank %d", m, n, o.Rank)
	}
	const stream = 0xabaff1a9
	u := &uniform{source: rand.NewPCG(o.Seed, stream), bound: o.Bound, width: new(big.Int).Lsh(o.Bound, 1)}
	if o.Rank == 0 {
		return func(z *big.Rat, _, _ int) { u.draw(z.Num()) }, nil
	}
	run := modular.NewRun(0, nil)
	left, err := u.independentRows(ctx, run, o.Rank, m)
	if err != nil {
		return nil, err
	}
	right, err := u.independentRows(ctx, run, o.Rank, n)
	if err != nil {
		return nil, err
	}
	product := lll.NewJob(ctx, 0, nil).Product(left.Transpose(), right)
	return func(z *big.Rat, i, j int) { z.SetInt(product.At(i, j)) }, ctx.Err()
}
