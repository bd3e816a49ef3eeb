package floating

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

var (
	errRange     = fmt.Errorf("%w: the answer is outside the range of this arithmetic", abs.ErrLimit)
	errPrecision = fmt.Errorf("%w: A is too ill-conditioned for this precision", abs.ErrLimit)
	errUnclear   = fmt.Errorf("%w: A is too near a singular matrix for this precision to decide; use more digits, or least squares", abs.ErrLimit)
)

// job is one call. It keeps its first error, after which its operations return
// zeros of the right shape. Sizes that only steer it are binary logarithms,
// which fit a float64 at any precision.
type job[T Number] struct {
	ctx  context.Context
	opts Options[T]
	num  scalars[T]
	ops  algebra.Ops[T]
	team *parallel.Team
	err  error

	bits      float64 // of precision
	digitBits float64 // in one digit of the radix
	tolerance T
	chosen    bool // the caller set the tolerance
}

// newJob starts work on A. The other inputs count towards the default precision.
func newJob[T Number](ctx context.Context, opts *Options[T], a matrix.Dense[T], others ...matrix.Dense[T]) (*job[T], error) {
	j := &job[T]{ctx: ctx, opts: check.OrDefault(opts)}
	if j.opts.Precision == 0 {
		j.opts.Precision = max(precisionOf(a), precisionOf(others...))
	}
	var err error
	if j.num, err = scalarsOf[T](j.opts.Precision); err != nil {
		return nil, err
	}
	if _, isFloat64 := any(j.num).(arith.Float64); isFloat64 && a.Rows()*a.Cols() <= smallOrder*smallOrder {
		j.opts.Threads = 1
	}
	j.ops, j.team = algebra.New[T](j.num).Until(ctx), parallel.NewTeam(j.opts.Threads)
	j.bits, j.digitBits = -j.num.Log2(j.num.Epsilon()), math.Log2(float64(j.num.Radix()))

	var unset T
	switch given := j.opts.Tolerance; {
	case given == unset || j.num.Valid(given) && j.num.Sign(given) == 0:
		j.tolerance = j.num.Mul(j.num.FromInt(2*int64(max(a.Rows(), a.Cols())+8)), j.num.Epsilon())
		if j.num.Log2(j.tolerance) > -marginBits/2 {
			return nil, check.Invalidf("a precision of %d is too low for a %d x %d matrix", j.opts.Precision, a.Rows(), a.Cols())
		}
	case !j.num.Valid(given) || j.num.Sign(given) < 0 || j.num.CmpAbs(j.num.Clone(given), j.ops.One) >= 0:
		return nil, check.Invalidf("the tolerance is %v, not between 0 and 1", given)
	default:
		j.tolerance, j.chosen = j.num.Clone(given), true
	}
	return j, ctx.Err()
}

// fail notes an error, if it is the first. A cancellation comes before any
// other, since products stop short on it.
func (j *job[T]) fail(err error) {
	if cancelled := j.ctx.Err(); cancelled != nil {
		j.err = cancelled
	} else if j.err == nil {
		j.err = err
	}
}

func (j *job[T]) failed() bool {
	j.fail(nil)
	return j.err != nil
}

// newSolver starts an iteration. The options are the job's own, and valid.
func (j *job[T]) newSolver(n int, opts abs.Options[T]) *abs.Solver[T] {
	opts.Threads = j.opts.Threads
	solver, _ := abs.New[T](j.num, n, &opts)
	return solver
}

// take adds equations, with zeros for a nil b, and reports whether all were independent.
func (j *job[T]) take(solver *abs.Solver[T], a matrix.Dense[T], b []T) bool {
	if b == nil {
		b = j.ops.Vector(a.Rows())
	}
	wanted := solver.Rank() + a.Rows()
	return !j.failed() && solver.AddAll(j.ctx, a, b) == nil && solver.Rank() == wanted
}

// negligible is the tolerance for equations that are known to be independent.
func (j *job[T]) negligible() T { return j.num.Mul(j.num.Epsilon(), j.num.Epsilon()) }

// orZeros passes on a solver's result.
func (j *job[T]) orZeros(x matrix.Dense[T], err error, rows, cols int) matrix.Dense[T] {
	if err == nil {
		return x
	}
	if errors.Is(err, abs.ErrInvalid) || errors.Is(err, abs.ErrBreakdown) { // the inputs were valid, so a number overflowed
		err = errRange
	}
	j.fail(err)
	return j.ops.Zeros(rows, cols)
}

// size returns log2 max|x|.
func (j *job[T]) size(x []T) float64 { return j.num.Log2(j.ops.MaxAbs(x)) }

// power returns about 2^size, to three digits.
func (j *job[T]) power(size float64) T {
	digits := math.Floor(size / j.digitBits)
	const unit = 1000
	mantissa := int64(math.Round(unit * math.Exp2(size-digits*j.digitBits)))
	return j.num.Shift(j.ops.Div(j.num.FromInt(mantissa), j.num.FromInt(unit)), int(digits))
}

// random returns a fixed matrix for each seed, with entries of either sign below 1.
func (j *job[T]) random(rows, cols, seed int) matrix.Dense[T] {
	const steps = 1 << 20
	source, unit := rand.NewPCG(uint64(seed), steps), j.ops.Div(j.ops.One, j.num.FromInt(steps))
	a := matrix.New[T](rows, cols)
	for k, data := 0, entries(a); k < len(data); k++ {
		data[k] = j.num.Mul(unit, j.num.FromInt(int64(source.Uint64()%(2*steps))-steps))
	}
	return a
}

// isBrief reports whether a pass over a matrix is not worth a second thread, nor the closures for one.
func isBrief[T any](a matrix.Dense[T]) bool { return a.Rows()*a.Cols() < entriesWorthAThread }

// eachRange spreads the rows of a matrix over the threads.
func (j *job[T]) eachRange(a matrix.Dense[T], body func(lo, hi int)) {
	j.team.Ranges(a.Rows(), entriesWorthAThread/(a.Cols()+1), body)
}

func (j *job[T]) report(stage string, done, total int) {
	if j.opts.Progress != nil {
		j.opts.Progress(abs.Progress{Stage: stage, Done: done, Total: total})
	}
}

// entries returns the storage of a matrix that is not a view.
func entries[T any](a matrix.Dense[T]) []T {
	data, _ := a.Raw()
	return data
}

func setColumn[T any](a matrix.Dense[T], j int, column []T) {
	for i, x := range column {
		a.Set(i, j, x)
	}
}
