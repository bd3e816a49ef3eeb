package floating

import (
	"cmp"
	"context"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Solution is every solution of a problem: X plus any combination of the rows of Basis.
type Solution[T Number] struct {
	// X is one solution.
	X []T
	// Basis has n - Rank independent rows that solve A x = 0.
	Basis matrix.Dense[T]
	// Rank is the numerical rank of A. It is -1 if Particular is set and the
	// Method is one that converges, since those stop without finding it.
	Rank int
	// Residual is the Euclidean norm of b - A X.
	Residual T
	// Condition estimates the condition number of A, balanced and cut to its
	// rank: errors in the data can grow by about this factor. A named Method leaves it 0.
	Condition T
}

// Solutions is a [Solution] for several right-hand sides, with a column of X
// and an entry of Residuals for each.
type Solutions[T Number] struct {
	X, Basis  matrix.Dense[T]
	Rank      int
	Residuals []T
	Condition T
}

func only[T Number](s *Solutions[T], err error) (*Solution[T], error) {
	if err != nil {
		return nil, err
	}
	return &Solution[T]{X: s.X.Col(0), Basis: s.Basis, Rank: s.Rank, Residual: s.Residuals[0], Condition: s.Condition}, nil
}

// Solve returns all solutions of A x = b, or abs.ErrInconsistent in an
// *abs.NoSolutionError[T] whose certificate holds up to rounding.
func Solve[T Number](ctx context.Context, a matrix.Dense[T], b []T, opts *Options[T]) (*Solution[T], error) {
	return only(SolveMany(ctx, a, matrix.AsColumn(b), opts))
}

// SolveMany returns all solutions of A X = B.
func SolveMany[T Number](ctx context.Context, a, b matrix.Dense[T], opts *Options[T]) (*Solutions[T], error) {
	return engineOf[T]().solve(ctx, a, b, opts, anySolution)
}

// LeastSquares returns all x that minimize |A x - b|. X is the one of least norm.
func LeastSquares[T Number](ctx context.Context, a matrix.Dense[T], b []T, opts *Options[T]) (*Solution[T], error) {
	return only(LeastSquaresMany(ctx, a, matrix.AsColumn(b), opts))
}

// LeastSquaresMany is [LeastSquares] for each column of B.
func LeastSquaresMany[T Number](ctx context.Context, a, b matrix.Dense[T], opts *Options[T]) (*Solutions[T], error) {
	return engineOf[T]().solve(ctx, a, b, opts, bestFit)
}

func (compiled[T]) solve(ctx context.Context, a, b matrix.Dense[T], opts *Options[T], g goal) (*Solutions[T], error) {
	j, err := newJob(ctx, opts, a, b)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(j.checkSides(a, b), check.BasisRoom(a, !j.opts.Particular)); err != nil {
		return nil, err
	}
	if j.opts.named() {
		return j.byMethod(a, b, g)
	}
	f := j.factor(a, onlySide(a, b, g))
	return j.answer(f, b, j.unknowns(f, b, g), g)
}

// onlySide returns B if elimination can solve for it as it goes, and else nil.
func onlySide[T any](a, b matrix.Dense[T], g goal) *matrix.Dense[T] {
	if b.Cols() == 1 && (g == anySolution || a.Rows() == a.Cols()) {
		return &b
	}
	return nil
}

// Nearest is [Solve], with the solution nearest to a point as X.
func Nearest[T Number](ctx context.Context, a matrix.Dense[T], b, point []T, opts *Options[T]) (*Solution[T], error) {
	return engineOf[T]().nearest(ctx, a, b, point, opts)
}

func (compiled[T]) nearest(ctx context.Context, a matrix.Dense[T], b, point []T, opts *Options[T]) (*Solution[T], error) {
	side := matrix.AsColumn(b)
	j, err := newJob(ctx, opts, a, side, matrix.AsColumn(point))
	if err != nil {
		return nil, err
	}
	j.fail(j.checkSides(a, side))
	j.fail(check.Length("the point", len(point), a.Cols()))
	j.fail(j.ops.Check("the point", point))
	f := j.factor(a, nil)
	x := j.unknowns(f, side, anySolution)
	if !j.failed() && f.an.rank < a.Cols() {
		x = matrix.AsColumn(j.ops.Copy(point))
		for range 2 { // the second move makes up for what cancels in the first
			rest := j.residual(b, nil, a, false, entries(x))
			if j.ops.IndexInvalid(rest) >= 0 {
				j.fail(errRange)
			}
			j.ops.AddScaled(entries(x), j.ops.One, entries(j.unknowns(f, matrix.AsColumn(rest), bestFit)))
		}
	}
	return only(j.answer(f, side, x, anySolution))
}
