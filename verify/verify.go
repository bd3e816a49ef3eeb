// Package verify measures anyone's floating-point solution of A x = b against
// the exact one. Nothing is estimated: each error is computed exactly, and
// rounded only at the end, to a big.Float that no error can overflow.
package verify

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// DefaultTolerance is the largest forward error that is accurate, unless [Options] gives another.
const DefaultTolerance = 1e-9

// Options adjusts a verification. nil means the defaults.
type Options struct {
	// Tolerance is the largest forward error that counts as accurate; 0 means DefaultTolerance.
	Tolerance float64
	// LeastSquares takes x as a minimizer of |A x - b|, so that no system is inconsistent.
	LeastSquares bool
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

// Report compares x with x*, the exact solution nearest to it in the Euclidean norm.
type Report struct {
	// Accurate reports whether the exact forward error is within the tolerance.
	Accurate bool
	// ForwardError is max|x - x*| / max|x*|. It is infinite if x* is zero and x is not.
	ForwardError *big.Float
	// BackwardError is max|b - A x| / (|A| max|x| + max|b|), with |A| the largest
	// absolute row sum. For least squares, A^T (b - A x) / |A^T| stands for b - A x.
	BackwardError *big.Float
	// Digits is -log10 of the forward error: at least 0, and infinite if x is exact.
	Digits float64
	// MaxUlps is the largest Ulps of a component.
	MaxUlps *big.Float
	// Components has an entry for each unknown.
	Components []Component
	// Rank is the true rank of A.
	Rank int
	// NumericalRank is the rank that package floating sees in float64, or -1 if it cannot decide.
	NumericalRank int
}

// Component compares one entry of x with that of x*.
type Component struct {
	// Exact is the entry of x*.
	Exact *big.Rat
	// Rounded is the nearest float64, which is infinite beyond that type's range.
	Rounded float64
	// Digits is -log10 of the relative error: at least 0, and infinite if the entry is exact.
	Digits float64
	// Ulps is the error in units of the last place of a float64 at Exact. Rounded has at most 1/2.
	Ulps *big.Float
}

// Floats verifies x for the system that a float solver saw: each double stands
// for its exact value. If that system has no solution, the error is an
// *abs.NoSolutionError[*big.Rat].
func Floats(ctx context.Context, a matrix.Dense[float64], b, x []float64, opts *Options) (*Report, error) {
	if err := errors.Join(check.Finite("b", b), check.Finite("x", x)); err != nil {
		return nil, err
	}
	exactA, err := matrix.Exact(a)
	if err != nil {
		return nil, check.Invalidf("A: %w", err)
	}
	exact := func(v []float64) []*big.Rat {
		return matrix.Map(matrix.AsRow(v), func(f float64) *big.Rat { return new(big.Rat).SetFloat64(f) }).Row(0)
	}
	return Rats(ctx, exactA, exact(b), exact(x), opts)
}

// Rats is [Floats] for data that doubles cannot hold, such as the 1/3 in a
// Hilbert matrix, or an x of higher precision.
func Rats(ctx context.Context, a matrix.Dense[*big.Rat], b, x []*big.Rat, opts *Options) (*Report, error) {
	o := check.OrDefault(opts)
	if err := errors.Join(check.System[big.Rat](a, matrix.AsColumn(b)), check.Length("x", len(x), a.Cols()), check.Vector("x", x)); err != nil {
		return nil, err
	}
	if o.Tolerance == 0 {
		o.Tolerance = DefaultTolerance
	}
	if !(o.Tolerance > 0) || math.IsInf(o.Tolerance, 0) {
		return nil, check.Invalidf("the tolerance is %v, not a positive number", o.Tolerance)
	}

	residual, rowSum, err := residualOf(ctx, a, b, x)
	if err != nil {
		return nil, err
	}
	exact, err := nearestSolution(ctx, a, b, x, residual, o)
	if err != nil {
		return nil, err
	}
	r := &Report{Rank: exact.Rank}
	if err := r.compare(ctx, x, exact.X, o.Tolerance); err != nil {
		return nil, err
	}
	if r.BackwardError, err = backwardError(ctx, a, b, x, residual, rowSum, o.LeastSquares); err != nil {
		return nil, err
	}
	if r.NumericalRank, err = numericalRank(ctx, a, o); err != nil {
		return nil, err
	}
	return r, nil
}

func nearestSolution(ctx context.Context, a matrix.Dense[*big.Rat], b, x, residual []*big.Rat, o Options) (*rational.Solution, error) {
	opts := &rational.Options{Particular: true, Threads: o.Threads, Progress: o.Progress}
	if !o.LeastSquares {
		if s, err := rational.Solve(ctx, a, b, opts); err != nil || s.Rank == a.Cols() {
			return s, err
		}
	}
	// The shortest step that removes all of the residual that can be removed.
	s, err := rational.LeastSquares(ctx, a, residual, opts)
	if err != nil {
		return nil, err
	}
	for j, step := range s.X {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step.Add(step, x[j])
	}
	return s, nil
}

func numericalRank(ctx context.Context, a matrix.Dense[*big.Rat], o Options) (int, error) {
	doubles, err := floating.Round[float64](a, 0)
	if err != nil {
		return -1, ctx.Err()
	}
	rank, err := floating.Rank(ctx, doubles, &floating.Options[float64]{Threads: o.Threads})
	if err != nil {
		return -1, ctx.Err()
	}
	return rank, nil
}
