package floating

import (
	"context"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/stepwise"
	"github.com/abaffian/abaffian/matrix"
)

type goal int

const (
	anySolution goal = iota
	bestFit
)

func setUp[T Number](opts *Options[T], inputs ...matrix.Dense[T]) (Options[T], scalars[T], error) {
	o := check.OrDefault(opts)
	if o.Precision == 0 {
		o.Precision = precisionOf(inputs...)
	}
	s, err := scalarsOf[T](o.Precision)
	return o, s, err
}

func solveOnce[T Number](ctx context.Context, a, b matrix.Dense[T], opts *Options[T], g goal) (*Solutions[T], error) {
	return solveFrom(ctx, a, b, nil, opts, g)
}

func solveNear[T Number](ctx context.Context, a matrix.Dense[T], b, point []T, opts *Options[T]) (*Solutions[T], error) {
	return solveFrom(ctx, a, matrix.AsColumn(b), point, opts, anySolution)
}

func solveFrom[T Number](ctx context.Context, a, b matrix.Dense[T], point []T, opts *Options[T], g goal) (*Solutions[T], error) {
	o, s, err := setUp(opts, a, b)
	if err != nil {
		return nil, err
	}
	ops := algebra.New[T](s)
	for _, err := range []error{check.Sides(a, b), ops.CheckMatrix("A", a), ops.CheckMatrix("b", b)} {
		if err != nil {
			return nil, err
		}
	}
	left, right := a, b
	if g == bestFit {
		left, right = ops.TProduct(nil, a, a), ops.TProduct(nil, a, b)
	}
	if !o.named() && (g == bestFit || point != nil) {
		o.Method = abs.ModifiedHuang
	}
	r, err := stepwise.Solve(ctx, s, left, right, abs.Options[T]{
		Method: o.Method, X1: point, Observer: o.Observer, Tolerance: o.Tolerance, Threads: o.Threads, Progress: o.Progress,
		MaxSteps: o.MaxSteps, Window: o.Window, Restart: o.Restart,
	}, o.Particular)
	if err != nil {
		return nil, err
	}
	result, residuals := &Solutions[T]{X: r.X, Basis: r.Basis, Rank: r.Rank, Condition: s.FromInt(0)}, b.Clone()
	ops.SubProduct(nil, residuals, a, r.X)
	for j := range b.Cols() {
		result.Residuals = append(result.Residuals, s.Sqrt(ops.Dot(residuals.Col(j), residuals.Col(j))))
	}
	return result, nil
}

// Rank returns the numerical rank of A.
func Rank[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (int, error) {
	s, err := SolveMany(ctx, a, matrix.New[T](a.Rows(), 0), opts)
	if err != nil {
		return 0, err
	}
	return s.Rank, nil
}

// Det returns the determinant of a square matrix.
func Det[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (det T, err error) {
	_, s, err := setUp(opts, a)
	if err != nil {
		return det, err
	}
	if err := check.Square("A", a); err != nil {
		return det, err
	}
	ops := algebra.New[T](s)
	lx, err := abs.Solve(ctx, s, a, ops.Vector(a.Rows()), nil)
	if err != nil || lx.Rank() < a.Rows() {
		return ops.Zero, err
	}
	det, pivots := ops.One, lx.Pivots()
	for i, d := range lx.Diagonal() {
		det = s.Mul(det, d)
		for _, earlier := range pivots[:i] {
			if earlier > pivots[i] {
				det = ops.Neg(det)
			}
		}
	}
	return det, nil
}

// Inverse returns the inverse of a square matrix, or abs.ErrSingular with a certificate.
func Inverse[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (matrix.Dense[T], error) {
	if err := check.Square("A", a); err != nil {
		return matrix.Dense[T]{}, err
	}
	return invert(ctx, a, opts, anySolution)
}

// Pseudoinverse returns the Moore-Penrose inverse of A.
func Pseudoinverse[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (matrix.Dense[T], error) {
	return invert(ctx, a, opts, bestFit)
}

func invert[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T], g goal) (matrix.Dense[T], error) {
	_, s, err := setUp(opts, a)
	if err != nil {
		return matrix.Dense[T]{}, err
	}
	ops := algebra.New[T](s)
	r, err := solveOnce(ctx, a, ops.Identity(a.Rows()), opts, g)
	if err != nil {
		return matrix.Dense[T]{}, err
	}
	return r.X, nil
}
