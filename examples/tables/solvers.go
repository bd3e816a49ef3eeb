package main

import (
	"context"
	"errors"
	"math"
	"slices"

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
	byDefault                  = ours("default least squares", floating.LeastSquares, "")
	gonumLU, gonumQR, gonumSVD = solver{"gonum LU", lu}, solver{"gonum QR", qr}, solver{"gonum SVD", svd}

	determined = &class{"Determined", func(int) []solver {
		return append(huangs(floating.Solve), byDefault, gonumLU, gonumQR, gonumSVD)
	}}
	overdetermined = &class{"Overdetermined", func(int) []solver {
		return append(huangs(floating.LeastSquares), ours("implicit QR", floating.LeastSquares, abs.ImplicitQR), byDefault, gonumQR, gonumSVD)
	}}
	underdetermined = &class{"Underdetermined", func(int) []solver {
		return append(huangs(floating.Solve), byDefault, gonumQR, gonumSVD)
	}}
	kuhnTucker = &class{"KT", func(n int) []solver {
		return []solver{kt("modified Huang", abs.ModifiedHuang, n), kt("implicit LU", abs.ImplicitLU, n), byDefault, gonumLU}
	}}
)

func huangs(run entryPoint) []solver {
	return []solver{ours("Huang", run, abs.Huang), ours("modified Huang", run, abs.ModifiedHuang)}
}

type entryPoint func(context.Context, matrix.Dense[float64], []float64, *floating.Options[float64]) (*floating.Solution[float64], error)

func ours(name string, run entryPoint, method abs.Method) solver {
	return solver{name, func(ctx context.Context, a matrix.Dense[float64], b []float64) ([]float64, int, error) {
		opts := &floating.Options[float64]{Method: method, Particular: true}
		if method != "" {
			// With a tolerance of the caller's, a method runs unchecked, as in the review.
			opts.Tolerance = 2 * float64(max(a.Rows(), a.Cols())) * 0x1p-52
		}
		s, err := run(ctx, a, b, opts)
		if err != nil {
			return nil, 0, err
		}
		return s.X, s.Rank, nil
	}}
}

// kt solves a KT system by its blocks, of which B is n x n.
func kt(name string, method abs.Method, n int) solver {
	return solver{name, func(ctx context.Context, whole matrix.Dense[float64], b []float64) ([]float64, int, error) {
		s, err := abs.SolveKKT(ctx, floating.Arithmetic(), whole.View(0, n, 0, n), whole.View(n, whole.Rows(), 0, n),
			b[:n], b[n:], &abs.Options[float64]{Method: method})
		if err != nil {
			return nil, 0, err
		}
		return slices.Concat(s.X, s.Y), s.Rank, nil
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
	tall, transposed := mat.Matrix(floating.ToGonum(a)), a.Rows() < a.Cols()
	if transposed {
		tall = tall.T()
	}
	f.Factorize(tall)
	solution, rank, err := fullRank(&x, f.SolveVecTo(&x, transposed, mat.NewVecDense(len(b), b)))
	return solution, min(rank, a.Rows()), err
}

func svd(_ context.Context, a matrix.Dense[float64], b []float64) ([]float64, int, error) {
	var f mat.SVD
	var x mat.VecDense
	if !f.Factorize(floating.ToGonum(a), mat.SVDThin) {
		return nil, 0, errors.New("does not converge")
	}
	rank := f.Rank(float64(max(a.Rows(), a.Cols())) * 0x1p-52)
	f.SolveVecTo(&x, mat.NewVecDense(len(b), b), rank)
	return x.RawVector().Data, rank, nil
}
