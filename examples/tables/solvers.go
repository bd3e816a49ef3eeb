package main

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/matrix"
)

type solver struct {
	name  string
	solve func(ctx context.Context, a matrix.Dense[float64], b []float64) (x []float64, rank int, err error)
}

var (
	determined = []solver{
		ours("Huang", floating.Solve, abs.Huang), ours("modified Huang", floating.Solve, abs.ModifiedHuang),
		ours("default least squares", floating.LeastSquares, ""), {"gonum LU", lu}, {"gonum QR", qr}, {"gonum SVD", svd},
	}
	overdetermined = []solver{
		ours("Huang", floating.LeastSquares, abs.Huang), ours("modified Huang", floating.LeastSquares, abs.ModifiedHuang),
		ours("implicit QR", floating.LeastSquares, abs.ImplicitQR), ours("default least squares", floating.LeastSquares, ""),
		{"gonum QR", qr}, {"gonum SVD", svd},
	}
)

type entryPoint func(context.Context, matrix.Dense[float64], []float64, *floating.Options[float64]) (*floating.Solution[float64], error)

func ours(name string, run entryPoint, method abs.Method) solver {
	return solver{name, func(ctx context.Context, a matrix.Dense[float64], b []float64) ([]float64, int, error) {
		s, err := run(ctx, a, b, &floating.Options[float64]{Method: method, Particular: true})
		if err != nil {
			return nil, 0, err
		}
		return s.X, s.Rank, nil
	}}
}

// fullRank returns what a factorization that assumes full rank has found.
// gonum's warning of a large condition number comes with an answer, unless it met a zero pivot.
func fullRank(x *mat.VecDense, err error) ([]float64, int, error) {
	if condition, warned := errors.AsType[mat.Condition](err); err != nil && (!warned || math.IsInf(float64(condition), 0)) {
		return nil, 0, errors.New("breaks down")
	}
	return x.RawVector().Data, x.Len(), nil
}

func lu(_ context.Context, a matrix.Dense[float64], b []float64) ([]float64, int, error) {
	var f mat.LU
	var x mat.VecDense
	f.Factorize(floating.ToGonum(a))
	return fullRank(&x, f.SolveVecTo(&x, false, mat.NewVecDense(len(b), b)))
}

func qr(_ context.Context, a matrix.Dense[float64], b []float64) ([]float64, int, error) {
	var f mat.QR
	var x mat.VecDense
	f.Factorize(floating.ToGonum(a))
	return fullRank(&x, f.SolveVecTo(&x, false, mat.NewVecDense(len(b), b)))
}

func svd(_ context.Context, a matrix.Dense[float64], b []float64) ([]float64, int, error) {
	var f mat.SVD
	var x mat.VecDense
	if !f.Factorize(floating.ToGonum(a), mat.SVDThin) {
		return nil, 0, errors.New("does not converge")
	}
	rank := f.Rank(float64(len(b)) * 0x1p-52)
	f.SolveVecTo(&x, mat.NewVecDense(len(b), b), rank)
	return x.RawVector().Data, rank, nil
}
