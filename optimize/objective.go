package optimize

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// differenceStep, near the cube root of Epsilon, balances the two errors of a second-order difference.
const differenceStep = 0x1p-17

// objective calls the problem's functions. It takes points with slacks, which they do not see.
type objective struct {
	Problem
	region *region[float64]
}

// sample is a point, with the value and gradient there.
type sample struct {
	x, g []float64
	f    float64
}

func (o *objective) evaluate(ctx context.Context, x []float64) (sample, error) {
	n := o.region.n
	s := sample{x: x, g: make([]float64, len(x)), f: o.Func(x[:n:n])}
	if !o.region.Valid(s.f) {
		return s, fmt.Errorf("%w: Func is %v", abs.ErrNotFinite, s.f)
	}
	if o.Grad != nil {
		o.Grad(s.g[:n:n], x[:n:n])
	}
	for j := 0; o.Grad == nil && j < n && ctx.Err() == nil; j++ {
		s.g[j] = o.difference(s, j)
	}
	if j := o.region.IndexInvalid(s.g); j >= 0 {
		return s, fmt.Errorf("%w: entry %d of the gradient is %v", abs.ErrNotFinite, j+1, s.g[j])
	}
	return s, ctx.Err()
}

// difference estimates a derivative to second order, from one side if a bound is near.
func (o *objective) difference(s sample, j int) float64 {
	r := o.region
	x, h := slices.Clone(s.x[:r.n]), differenceStep*max(1, math.Abs(s.x[j]))
	at := func(offset float64) float64 {
		x[j] = s.x[j] + offset
		return o.Func(x)
	}
	nearLower := !r.absent[r.lower(j)] && x[j]-2*h < -r.b[r.lower(j)]
	nearUpper := !r.absent[r.upper(j)] && x[j]+2*h > r.b[r.upper(j)]
	if nearLower == nearUpper {
		return (at(h) - at(-h)) / (2 * h)
	}
	if nearUpper {
		h = -h
	}
	return (4*(at(h)-s.f) - (at(2*h) - s.f)) / (2 * h)
}

func (o *objective) hessianAt(x []float64) (matrix.Dense[float64], error) {
	n := o.region.n
	if n == 0 {
		return matrix.Dense[float64]{}, nil
	}
	h := mat.NewSymDense(n, nil)
	o.Hess(h, x[:n:n])
	b := matrix.Build(n, n, h.At)
	if o.region.CheckMatrix("Hess", b) != nil {
		return b, fmt.Errorf("%w: in Hess", abs.ErrNotFinite)
	}
	return b, nil
}
