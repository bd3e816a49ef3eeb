package floating

import (
	"context"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Rank returns the numerical rank of A.
func Rank[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (int, error) {
	return engineOf[T]().rank(ctx, a, opts)
}

func (compiled[T]) rank(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (int, error) {
	j, err := newJob(ctx, opts, a)
	if err != nil {
		return 0, err
	}
	trial := j.random(a.Rows(), 1, 0)
	an := j.analyse(a, &trial)
	if j.failed() {
		return 0, j.err
	}
	return an.rank, nil
}

// Det returns the determinant of a square matrix: 0 if [Inverse] would find
// it singular, and abs.ErrLimit if it is outside the range of T.
func Det[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (T, error) {
	return engineOf[T]().det(ctx, a, opts)
}

func (compiled[T]) det(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (det T, err error) {
	j, err := newSquareJob(ctx, opts, a)
	if err != nil {
		return det, err
	}
	trial := j.random(a.Rows(), 1, 0)
	switch an := j.analyse(a, &trial); {
	case j.failed():
	case an.rank == a.Rows():
		det = j.determinant(an)
	default:
		if _, isClear := j.leftOver(an, entries(trial)); !isClear {
			j.fail(errUnclear)
		}
		det = j.ops.Zero
	}
	if j.failed() {
		return *new(T), j.err
	}
	return j.num.Clone(det), nil
}

// determinant multiplies the pivots, with the exponent kept apart.
func (j *job[T]) determinant(an *analysis[T]) T {
	lx := an.solver
	if an.kind != eliminated { // the columns are now in an order in which pivots do not grow
		if lx = j.newSolver(an.rank, abs.Options[T]{LowMemory: true, Tolerance: j.negligible()}); !j.take(lx, an.stored, nil) {
			j.fail(errPrecision)
			return j.ops.Zero
		}
	}
	det, exponent := j.ops.One, 0
	for i, pivot := range lx.Diagonal() {
		det = j.num.Mul(det, pivot)
		e := j.num.Exponent(det)
		det, exponent = j.num.Shift(det, -e), exponent+e-an.rows.at(i)-an.cols.at(i)
	}
	if isOdd(lx.Pivots()) != (an.kind != eliminated && isOdd(an.pivots)) {
		det = j.ops.Neg(det)
	}
	if det = j.num.Shift(det, exponent); !j.num.Valid(det) || j.num.Sign(det) == 0 {
		j.fail(errRange)
	}
	return det
}

// isOdd reports whether a permutation is an odd number of exchanges.
func isOdd(permutation []int) (odd bool) {
	seen := make([]bool, len(permutation))
	for start := range permutation {
		for k := start; !seen[k]; k = permutation[k] {
			seen[k], odd = true, odd != (k != start)
		}
	}
	return odd
}

// Inverse returns the inverse of a square matrix, or abs.ErrSingular in an
// *abs.NoSolutionError[T] whose certificate holds up to rounding.
func Inverse[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (matrix.Dense[T], error) {
	return engineOf[T]().inverse(ctx, a, opts)
}

func (compiled[T]) inverse(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (matrix.Dense[T], error) {
	j, err := newSquareJob(ctx, opts, a)
	if err != nil {
		return matrix.Dense[T]{}, err
	}
	f := j.factor(a, nil)
	if !j.failed() && f.an.rank < a.Rows() {
		j.refuse(f.an, abs.ErrSingular, entries(j.random(a.Rows(), 1, 0)), 0)
	}
	return j.invert(f)
}

// Pseudoinverse returns the Moore-Penrose inverse of A, cut to its numerical rank.
func Pseudoinverse[T Number](ctx context.Context, a matrix.Dense[T], opts *Options[T]) (matrix.Dense[T], error) {
	return engineOf[T]().pseudoinverse(ctx, a, opts)
}

func (compiled[T]) pseudoinverse(ctx context.Context, a matrix.Dense[T], opts *Options[T]) (matrix.Dense[T], error) {
	j, err := newJob(ctx, opts, a)
	if err != nil {
		return matrix.Dense[T]{}, err
	}
	if a.Rows() <= a.Cols() {
		return j.invert(j.factor(a, nil))
	}
	if err := j.ops.CheckMatrix("A", a); err != nil {
		return matrix.Dense[T]{}, err
	}
	x, err := j.invert(j.factor(a.Transpose(), nil)) // whose unit matrix is the smaller one
	return x.Transpose(), err
}

func (j *job[T]) invert(f *factors[T]) (x matrix.Dense[T], err error) {
	if !j.failed() {
		x = j.unknowns(f, j.ops.Identity(f.an.s.Rows()), bestFit)
	}
	if j.failed() {
		return matrix.Dense[T]{}, j.err
	}
	return x, nil
}

func newSquareJob[T Number](ctx context.Context, opts *Options[T], a matrix.Dense[T]) (*job[T], error) {
	if err := check.Square("A", a); err != nil {
		return nil, err
	}
	return newJob(ctx, opts, a)
}
