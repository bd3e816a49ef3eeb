package simplex

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/modular"
)

// lifted knows an exact K without storing it: each row and column that is
// asked for is a lifted solve. At a few hundred rows a stored K would hold a
// million fractions of a thousand digits.
type lifted struct {
	*model[*big.Rat]
	run       *modular.Run
	equations *equations
	basis     *basis
	factor    *factor
}

// choose factors the basis. It is build without the values.
func (k *lifted) choose(ctx context.Context, b *basis) ([]int, error) {
	number(b, k.bounds)
	f, dependent, uncovered, err := newFactor(ctx, k.run, k.equations, b.basic)
	for _, i := range uncovered {
		b.places[k.n+i] = inBasis
	}
	k.basis, k.factor = b, f
	return dependent, err
}

func (k *lifted) build(ctx context.Context, b *basis, x []*big.Rat) ([]int, error) {
	if dependent, err := k.choose(ctx, b); dependent != nil || err != nil {
		return dependent, err
	}
	point, err := k.point(ctx)
	copy(x, point)
	return nil, err
}

// point returns the vertex.
func (k *lifted) point(ctx context.Context) ([]*big.Rat, error) {
	x := k.zeros()
	for v, p := range k.basis.places {
		x[v] = k.bounds[v].at(p, x[v])
	}
	return k.complete(ctx, x)
}

func (k *lifted) zeros() []*big.Rat { return slices.Repeat([]*big.Rat{new(big.Rat)}, k.n+k.m) }

func (k *lifted) unit(v, sign int) []*big.Rat {
	e := k.zeros()
	e[v] = big.NewRat(int64(sign), 1)
	return e
}

// complete returns H^T x.
func (k *lifted) complete(ctx context.Context, x []*big.Rat) ([]*big.Rat, error) {
	return k.inLowestTerms(ctx, k.factor.complete, x)
}

// reduce returns H c.
func (k *lifted) reduce(ctx context.Context, c []*big.Rat) ([]*big.Rat, error) {
	return k.inLowestTerms(ctx, k.factor.reduce, c)
}

func (k *lifted) inLowestTerms(ctx context.Context, solve func(context.Context, []*big.Rat) (modular.Fractions, error), x []*big.Rat) ([]*big.Rat, error) {
	fractions, err := solve(ctx, x)
	if err != nil {
		return nil, err
	}
	rats, err := fractions.Rats(ctx, k.run.Team)
	return rats.Row(0), err
}

func (k *lifted) edge(ctx context.Context, dst *Sparse[*big.Rat], q int) error {
	edge, err := k.complete(ctx, k.unit(k.basis.movable[q], 1))
	if err == nil {
		ratLoops{}.gather(dst, pick(edge, k.basis.basic))
	}
	return err
}

func (k *lifted) column(ctx context.Context, dst *Sparse[*big.Rat], p int) error {
	column, err := k.reduce(ctx, k.unit(k.basis.basic[p], 1))
	if err == nil {
		ratLoops{}.gather(dst, pick(column, k.basis.movable))
	}
	return err
}

func (k *lifted) product(ctx context.Context, dst, c []*big.Rat) error {
	cost := k.zeros()
	for p, v := range k.basis.basic {
		cost[v] = c[p]
	}
	reduced, err := k.reduce(ctx, cost)
	if err == nil {
		copy(dst, pick(reduced, k.basis.movable))
	}
	return err
}

func (k *lifted) lengths(dst []float64) {
	for q := range dst {
		dst[q] = 1
	}
}

func (k *lifted) exchange(ctx context.Context, _ *exchange[*big.Rat]) (err error) {
	if k.factor, _, _, err = newFactor(ctx, k.run, k.equations, k.basis.basic); k.factor == nil && err == nil {
		err = fmt.Errorf("%w: an exact pivot made the basis singular", abs.ErrBreakdown)
	}
	return err
}

func (k *lifted) drop(int) {}
