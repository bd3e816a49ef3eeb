package algebra

import (
	"context"
	"slices"

	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// parallelTerms is the size of product from which big numbers repay a second thread.
const parallelTerms = 2048

// loops is Kernels for an arithmetic that has only scalars. It skips zeros,
// since a big number's operation costs far more than the test.
type loops[T any] struct {
	Scalars[T]
	ctx context.Context
}

func (l loops[T]) SubProduct(team *parallel.Team, c, a, b matrix.Dense[T]) {
	team.Ranges(c.Rows(), parallelTerms/max(1, b.Rows()*b.Cols()), func(lo, hi int) {
		zero := l.FromInt(0)
		for i := lo; i < hi; i++ {
			for k, factor := range a.Row(i) {
				if l.Sign(factor) != 0 && l.ctx.Err() == nil {
					l.AddScaled(c.Row(i), l.Sub(zero, factor), b.Row(k))
				}
			}
		}
	})
}

func (l loops[T]) SubProductT(team *parallel.Team, c, a, b matrix.Dense[T]) {
	team.Ranges(c.Rows()*c.Cols(), parallelTerms/max(1, a.Cols()), func(lo, hi int) {
		for at := lo; at < hi && l.ctx.Err() == nil; at++ {
			i, j := at/c.Cols(), at%c.Cols()
			c.Set(i, j, l.Sub(c.At(i, j), l.Dot(a.Row(i), b.Row(j))))
		}
	})
}

func (l loops[T]) SubTProduct(team *parallel.Team, c, a, b matrix.Dense[T]) {
	l.SubProduct(team, c, a.Transpose(), b)
}

func (l loops[T]) Dot(x, y []T) T {
	sum := l.FromInt(0)
	for i, v := range x {
		if l.Sign(v) != 0 && l.Sign(y[i]) != 0 {
			sum = l.Add(sum, l.Mul(v, y[i]))
		}
	}
	return sum
}

func (l loops[T]) AddScaled(y []T, alpha T, x []T) {
	for i, v := range x {
		if l.Sign(v) != 0 {
			y[i] = l.Add(y[i], l.Mul(alpha, v))
		}
	}
}

func (l loops[T]) Divide(x []T, d T) bool {
	quotients := slices.Clone(x)
	for i, v := range x {
		if l.Sign(v) != 0 {
			var exact bool
			if quotients[i], exact = l.Quo(v, d); !exact {
				return false
			}
		}
	}
	copy(x, quotients)
	return true
}

func (l loops[T]) IndexMaxAbs(x []T) int {
	best := -1
	for i, v := range x {
		if best < 0 || (l.Sign(v) != 0 && l.CmpAbs(v, x[best]) > 0) {
			best = i
		}
	}
	return best
}

func (l loops[T]) IndexInvalid(x []T) int {
	return slices.IndexFunc(x, func(v T) bool { return !l.Valid(v) })
}
