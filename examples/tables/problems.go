package main

import (
	"context"
	"math/big"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/matrix"
)

type class struct {
	name    string
	solvers func(n int) []solver
}

type problem struct {
	class *class
	name  string
	kind  generate.Kind
	m, n  int // of A; in a KT system B is n x n
}

var problems = []problem{
	{determined, "IDF2", generate.IDF2, 2000, 2000},
	{determined, "IR50", generate.Random, 1000, 1000},
	{overdetermined, "IDF3", generate.IDF3, 1050, 950},
	{overdetermined, "IDF3", generate.IDF3, 2000, 400},
	{underdetermined, "IDF2", generate.IDF2, 400, 2000},
	{underdetermined, "IDF3", generate.IDF3, 950, 1050},
	{kuhnTucker, "IDF2", generate.IDF2, 900, 1000},
	{kuhnTucker, "IDF2", generate.IDF2, 600, 1200},
}

func (p problem) shrunk(by int) problem {
	p.m, p.n = p.m/by, p.n/by
	return p
}

func (p problem) entries(ctx context.Context, m int) (matrix.Dense[float64], error) {
	if p.kind == generate.Random {
		return generate.Matrix[float64](ctx, p.kind, m, p.n, &generate.Options{Bound: big.NewInt(50)})
	}
	return generate.Matrix[float64](ctx, p.kind, m, p.n, nil)
}

func (p problem) matrix(ctx context.Context) (matrix.Dense[float64], error) {
	a, err := p.entries(ctx, p.m)
	if err != nil || p.class != kuhnTucker {
		return a, err
	}
	b, err := p.entries(ctx, p.n)
	if err != nil {
		return b, err
	}
	return matrix.Build(p.n+p.m, p.n+p.m, func(i, j int) float64 {
		switch i, j = max(i, j), min(i, j); {
		case i < p.n:
			return b.At(i, j)
		case j < p.n:
			return a.At(i-p.n, j)
		}
		return 0
	}), nil
}

// system returns A, and a small whole x with b = A x, which is exact.
// For an underdetermined system that x is the solution of least norm.
func (p problem) system(ctx context.Context) (a matrix.Dense[float64], b, x []float64, err error) {
	if a, err = p.matrix(ctx); err != nil {
		return a, nil, nil, err
	}
	planted, err := generate.Matrix[float64](ctx, generate.Random, 1, a.Cols(), &generate.Options{Seed: 1, Bound: big.NewInt(9)})
	if err != nil {
		return a, nil, nil, err
	}
	if x = planted.Row(0); p.class == underdetermined {
		floats.SubTo(x, a.Row(0), a.Row(1))
	}
	return a, times(a, x), x, nil
}

func times(a matrix.Dense[float64], x []float64) []float64 {
	var product mat.VecDense
	product.MulVec(floating.ToGonum(a), mat.NewVecDense(len(x), x))
	return product.RawVector().Data
}
