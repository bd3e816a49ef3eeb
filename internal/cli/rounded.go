package cli

import (
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// briefDigits is how much of a residual or a condition estimate a person is shown.
const briefDigits = 3

// rounded is the [library] of a floating-point type.
type rounded[T floating.Number] struct {
	j       *job
	numbers abs.Arithmetic[T]
	opts    floating.Options[T]
}

func roundTo[T floating.Number](precision int) func(rats) (matrix.Dense[T], error) {
	return func(a rats) (matrix.Dense[T], error) { return floating.Round[T](a, precision) }
}

func runRounded[In matio.Element, T floating.Number](j *job, f *overFlags, precision int, numbers abs.Arithmetic[T],
	convert func(matrix.Dense[In]) (matrix.Dense[T], error), do func(domain) (*report.Report, error),
) (*report.Report, error) {
	r := rounded[T]{j, numbers, floating.Options[T]{Precision: precision, Threads: j.threads, Progress: j.progress}}
	if j.given("tolerance") {
		tolerance, err := floating.Round[T](matrix.AsRow([]*big.Rat{f.tolerance}), precision)
		if err != nil || numbers.Sign(tolerance.At(0, 0)) == 0 {
			return nil, usagef("--tolerance is too small for --over %s", f.name)
		}
		r.opts.Tolerance = tolerance.At(0, 0)
	}
	return do(&over[In, T]{j, r, convert})
}

func (r rounded[T]) arithmetic() abs.Arithmetic[T] { return r.numbers }

func (r rounded[T]) det(a matrix.Dense[T]) (T, error) { return floating.Det(r.j.ctx, a, &r.opts) }

func (r rounded[T]) rank(a matrix.Dense[T]) (int, error) { return floating.Rank(r.j.ctx, a, &r.opts) }

func (r rounded[T]) inverse(a matrix.Dense[T]) (matrix.Dense[T], error) {
	return floating.Inverse(r.j.ctx, a, &r.opts)
}

func (r rounded[T]) pseudoinverse(a matrix.Dense[T]) (matrix.Dense[T], error) {
	return floating.Pseudoinverse(r.j.ctx, a, &r.opts)
}

func (r rounded[T]) nullspace(a matrix.Dense[T]) (matrix.Dense[T], int, error) {
	s, err := floating.SolveMany(r.j.ctx, a, matrix.New[T](a.Rows(), 0), &r.opts)
	if err != nil {
		return matrix.Dense[T]{}, 0, err
	}
	return s.Basis, s.Rank, nil
}

func (r rounded[T]) solve(p problem[T]) (*solution[T], error) {
	opts := r.opts
	opts.Method, opts.Observer, opts.Particular, opts.Refine = p.method, p.observer, p.particular, p.refine
	opts.MaxSteps, opts.Window, opts.Restart = p.maxSteps, p.window, p.restart
	if p.point != nil {
		s, err := floating.Nearest(r.j.ctx, p.a, p.b.Col(0), p.point, &opts)
		if err != nil {
			return nil, err
		}
		return &solution[T]{matrix.AsColumn(s.X), s.Basis, s.Rank, r.measures([]T{s.Residual}, s.Condition)}, nil
	}
	solve := floating.SolveMany[T]
	if p.leastSquares {
		solve = floating.LeastSquaresMany[T]
	}
	s, err := solve(r.j.ctx, p.a, p.b, &opts)
	if err != nil {
		return nil, err
	}
	return &solution[T]{s.X, s.Basis, s.Rank, r.measures(s.Residuals, s.Condition)}, nil
}

func (r rounded[T]) measures(residuals []T, condition T) []measure {
	measures := []measure{{"residual", perColumn(residuals), perColumn(residuals).Brief(briefDigits)}}
	if r.numbers.Sign(condition) != 0 { // a named method makes no estimate
		measures = append(measures, measure{"condition", report.Number(condition), report.Number(condition).Brief(briefDigits)})
	}
	return measures
}

func (r rounded[T]) weigh(y []T, a matrix.Dense[T]) []T {
	ops := algebra.New(r.numbers)
	return ops.VecMul(nil, y, a)
}

func (r rounded[T]) hints(_, _ matrix.Dense[T]) []string {
	return []string{"this verdict holds up to rounding: --tolerance moves the line, and --least-squares gives the best fit"}
}
