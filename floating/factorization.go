package floating

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Factorization is a matrix made ready for any number of right-hand sides, at
// O(m n) operations each. It is safe for concurrent use.
type Factorization[T Number] struct {
	rank      int
	condition func() T
	solve     func(ctx context.Context, b matrix.Dense[T], g goal) (*Solutions[T], error)
}

// factors is what the solves with one matrix share.
type factors[T Number] struct {
	settings job[T]
	an       *analysis[T]

	// Made when first needed.
	reduced  atomic.Pointer[matrix.Dense[T]]
	fitting  atomic.Pointer[weighted[T]]
	shortest atomic.Pointer[weighted[T]]
}

type goal int

const (
	anySolution goal = iota
	bestFit
)

// Factor decides the rank of A and factors it. The options hold for every
// later call; Method and Observer are not used.
func Factor[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (*Factorization[T], error) {
	return engineOf[T]().factor(ctx, a, opts)
}

func (compiled[T]) factor(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (*Factorization[T], error) {
	j, err := newJob(ctx, opts, a)
	if err != nil {
		return nil, err
	}
	if j.ops.Tuned {
		a = a.Clone() // which scaling may leave as it is
	}
	f := j.factor(a, nil)
	if j.failed() {
		return nil, j.err
	}
	f.settings = *j
	return &Factorization[T]{f.an.rank, func() T { return j.conditionNumber(f.an) }, f.reuse}, nil
}

func (j *job[T]) factor(a matrix.Dense[T], only *matrix.Dense[T]) *factors[T] {
	return &factors[T]{an: j.analyse(a, only)}
}

// Rank returns the numerical rank of A.
func (f *Factorization[T]) Rank() int {
	if f == nil {
		return 0
	}
	return f.rank
}

// Condition returns the estimate that each [Solution] carries.
func (f *Factorization[T]) Condition() (estimate T) {
	if f == nil || f.condition == nil {
		return estimate
	}
	return f.condition()
}

// conditionNumber stops at the largest float64.
func (j *job[T]) conditionNumber(an *analysis[T]) T {
	const maxFloatBits = 1023
	if estimate := j.power(min(an.condition, math.MaxInt32)); j.num.Valid(estimate) {
		return estimate
	}
	return j.power(maxFloatBits)
}

// Solve is [Solve] for the factored matrix.
func (f *Factorization[T]) Solve(ctx context.Context, b []T) (*Solution[T], error) {
	return only(f.SolveMany(ctx, matrix.AsColumn(b)))
}

// SolveMany is [SolveMany] for the factored matrix.
func (f *Factorization[T]) SolveMany(ctx context.Context, b matrix.Dense[T]) (*Solutions[T], error) {
	return f.reuse(ctx, b, anySolution)
}

// LeastSquares is [LeastSquares] for the factored matrix.
func (f *Factorization[T]) LeastSquares(ctx context.Context, b []T) (*Solution[T], error) {
	return only(f.LeastSquaresMany(ctx, matrix.AsColumn(b)))
}

// LeastSquaresMany is [LeastSquaresMany] for the factored matrix.
func (f *Factorization[T]) LeastSquaresMany(ctx context.Context, b matrix.Dense[T]) (*Solutions[T], error) {
	return f.reuse(ctx, b, bestFit)
}

func (f *Factorization[T]) reuse(ctx context.Context, b matrix.Dense[T], g goal) (*Solutions[T], error) {
	if f == nil || f.solve == nil {
		return nil, check.Invalidf("the factorization was not made by Factor")
	}
	return f.solve(ctx, b, g)
}

func (f *factors[T]) reuse(ctx context.Context, b matrix.Dense[T], g goal) (*Solutions[T], error) {
	j := f.settings
	j.ctx, j.ops = ctx, j.ops.Until(ctx)
	if err := j.checkSides(f.an.s, b); err != nil {
		return nil, err
	}
	return j.answer(f, b, j.unknowns(f, b, g), g)
}

func (j *job[T]) checkSides(a, b matrix.Dense[T]) error {
	if err := check.Sides(a, b); err != nil {
		return err
	}
	if b.Cols() == 1 {
		return j.ops.Check("b", column(b, 0))
	}
	return j.ops.CheckMatrix("B", b)
}
