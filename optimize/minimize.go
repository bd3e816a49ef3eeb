package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	gonum "gonum.org/v1/gonum/optimize"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Problem is gonum's description of an objective. Func is needed. Without Grad
// it is differenced, at points that keep to the bounds where there is room but
// may leave the other constraints slightly. Hess is used by GoldfarbIdnani.
// Status is asked before each step, and ends the search with an error unless it
// is NotTerminated.
type Problem = gonum.Problem

// Method names a choice of H_1, W and the first Q.
type Method string

// The methods.
const (
	// Rosen is gradient projection: H is modified Huang's from H_1 = I, and Q starts as I.
	Rosen Method = "rosen"
	// Wolfe is the reduced gradient method: H is implicit LU's with column
	// pivoting, so that W holds the unit vectors of the basic variables, and Q starts as I.
	Wolfe Method = "wolfe"
	// GoldfarbIdnani builds H by Huang's method from an H_1 near the inverse
	// Hessian, and Q starts as H_1^-1. Unless the options fix it, H_1 is renewed
	// every 2 n + 10 steps, from Hess or else from BFGS updates.
	GoldfarbIdnani Method = "goldfarb-idnani"
)

// Options adjusts Minimize. nil means the defaults.
type Options struct {
	// Method is Rosen by default, or GoldfarbIdnani if H1 is set.
	Method Method
	// StandardForm gives each inequality a slack variable, so that all rows stay
	// in H and only bounds come and go. H1 and Q are the identity on the slacks.
	StandardForm bool
	// H1 fixes the first Abaffian of GoldfarbIdnani. It must be symmetric and positive definite.
	H1 matrix.Dense[float64]
	// Q fixes the Q of formula (19), which by default learns from each step by
	// the BFGS update. It must be symmetric and positive definite.
	Q matrix.Dense[float64]
	// Tolerance is the size of the reduced gradient at which to stop, relative to
	// the larger of max|grad f| and min(1, max|grad f| at the start). The default is
	// 1e-10, or 1e-7 without Grad, and 1e4 times that once no step lowers f.
	Tolerance float64
	// MaxSteps limits the steps. 0 means 1000 + 50 (m + 2 n), for m rows of constraints.
	MaxSteps int
	// Threads limits the cores in use; 0 means all. Callbacks run on the caller's goroutine.
	Threads int
	// Observer sees the feasible start and each later iterate. x is its to keep.
	Observer func(x []float64, f float64)
	// Progress is called at each step.
	Progress func(abs.Progress)
}

const (
	defaultTolerance, differencesTolerance = 1e-10, 1e-7
	// stalledFactor loosens a default tolerance once no step lowers f.
	stalledFactor = 1e4
	// A constraint is dropped before its face's minimum once the reduced gradient is below this share of its pull.
	earlyDrop = 0.1
)

// Minimize finds a KT point of a smooth function, as a rule a local minimum.
// It starts from the feasible point nearest to x0, and every iterate is feasible.
//
// A function counts as unbounded once it is -Inf, or still falls at 1e20 times
// the size of the start. The ray is then the last direction, and no proof.
func Minimize(ctx context.Context, p Problem, x0 []float64, constraints *Constraints[float64], opts *Options) (*Result[float64], error) {
	w := &descent{opts: check.OrDefault(opts)}
	s := newSpace[float64](len(x0), w.opts.Threads)
	r, err := newRegion(s, constraints)
	if p.Func == nil {
		err = check.Invalidf("the problem has no Func")
	}
	if err = cmp.Or(err, check.Finite("x0", x0), w.opts.settle(ctx, s)); errors.Is(err, abs.ErrInvalid) {
		return nil, err
	}
	x, start, err := nearest(ctx, r, x0)
	if err != nil {
		return &Result[float64]{X: s.Copy(x)}, err
	}
	w.objective, w.face = objective{p, r}, start
	walked, held := r, start.held
	var standard *standardForm
	if w.opts.StandardForm {
		standard = newStandardForm(r)
		walked = standard.region
		x, held = standard.enter(x)
	}
	if w.at, err = w.objective.evaluate(ctx, x); err == nil {
		err = w.restart(ctx, walked, held)
	}
	y := make([]float64, len(r.b))
	if err == nil {
		err = w.walk(ctx)
		if y, _ = w.split(w.at.g); standard != nil {
			y = standard.leave(y)
		}
	}
	return resultAt(r, w.at.x[:s.n], w.at.f, w.at.g[:s.n], y, w.steps), err
}

// settle checks the options and fills in the method.
func (o *Options) settle(ctx context.Context, s *space[float64]) error {
	if o.Method == "" {
		if o.Method = Rosen; isSet(o.H1) {
			o.Method = GoldfarbIdnani
		}
	}
	switch {
	case o.Method != Rosen && o.Method != Wolfe && o.Method != GoldfarbIdnani:
		return check.Invalidf("unknown method %q; there are %s, %s and %s", o.Method, Rosen, Wolfe, GoldfarbIdnani)
	case isSet(o.H1) && o.Method != GoldfarbIdnani:
		return check.Invalidf("H1 is set, but %s starts from the identity", o.Method)
	case o.Tolerance < 0 || o.Tolerance >= 1 || math.IsNaN(o.Tolerance):
		return check.Invalidf("the tolerance is %v, not between 0 and 1", o.Tolerance)
	}
	return cmp.Or(checkSteps(o.MaxSteps), checkDefinite(ctx, s, "H1", o.H1), checkDefinite(ctx, s, "Q", o.Q))
}

func checkDefinite(ctx context.Context, s *space[float64], name string, a matrix.Dense[float64]) error {
	if !isSet(a) {
		return nil
	}
	a, err := s.symmetric(name, a)
	if err != nil {
		return err
	}
	if _, err = definiteBasis(ctx, s, a); errors.Is(err, errIndefinite) {
		return check.Invalidf("%s is not positive definite", name)
	}
	return err
}

// descent is the state of Minimize.
type descent struct {
	*face[float64]
	metric
	opts      Options
	objective objective
	at        sample
	steps     int
}

func (w *descent) walk(ctx context.Context) error {
	limit, start := cmp.Or(w.opts.MaxSteps, w.defaultSteps()), w.at
	stuck := false // the last step was stopped before it began
	var stall error
	for ; ; w.steps++ {
		if err := cmp.Or(w.report(), w.check(ctx)); err != nil {
			return err
		}
		y, reduced := w.split(w.at.g)
		slope, tolerance := w.MaxAbs(reduced), w.tolerance(start, stall != nil)
		at, pull := w.leaving(y, tolerance, stuck)
		var err error
		switch {
		case slope <= tolerance && at == none:
			return w.err
		case w.steps == limit:
			return fmt.Errorf("%w in %d steps", abs.ErrNoConvergence, limit)
		case at != none && (slope <= tolerance || stall != nil || !stuck && slope <= earlyDrop*pull):
			w.widen(w.release(at))
			stall = nil
		case stall != nil && w.lessons == 0:
			return stall
		case stall != nil:
			stall, err = nil, w.restart(ctx, w.region, w.held)
		case w.outdated():
			err = w.renew(ctx)
		default:
			if stuck, err = w.advance(ctx, reduced, start); errors.Is(err, errStalled) || errors.Is(err, abs.ErrNotFinite) {
				stall, err = err, nil
			}
		}
		if err != nil {
			return err
		}
	}
}

func (w *descent) tolerance(start sample, stalled bool) float64 {
	tolerance := defaultTolerance
	if w.objective.Grad == nil {
		tolerance = differencesTolerance
	}
	if stalled {
		tolerance *= stalledFactor
	}
	return cmp.Or(w.opts.Tolerance, tolerance) * max(w.MaxAbs(w.at.g), min(1, w.MaxAbs(start.g)))
}

// report calls the callbacks of a step, and returns what Status has to say.
func (w *descent) report() error {
	if w.opts.Observer != nil {
		w.opts.Observer(slices.Clone(w.at.x[:w.objective.region.n]), w.at.f)
	}
	if w.opts.Progress != nil {
		w.opts.Progress(abs.Progress{Stage: "steps", Done: w.steps})
	}
	if w.objective.Status == nil {
		return nil
	}
	status, err := w.objective.Status()
	if err == nil && status != gonum.NotTerminated {
		err = fmt.Errorf("%w: the problem's status is %v", abs.ErrLimit, status)
	}
	return err
}

// advance takes one step (18), and reports whether a constraint stopped it before it began.
func (w *descent) advance(ctx context.Context, reduced []float64, start sample) (stuck bool, err error) {
	d := w.direction(w.timesQ(reduced))
	w.Negate(d)
	l := line{descent: w, d: d, slope: w.Dot(d, reduced), horizon: unboundedSize * max(1, w.MaxAbs(start.x))}
	l.jitter = valueNoise * (math.Abs(w.at.f) + min(1, math.Abs(start.f)))
	if l.meets, l.limit = w.blocking(w.at.x, d, fewRoundings); l.meets == none {
		l.limit = math.Inf(1)
	}
	alpha := l.limit
	if stuck = l.limit*w.MaxAbs(d) <= w.noise(1, w.MaxAbs(w.at.x)); !stuck {
		from := w.at
		if w.at, alpha, err = l.search(ctx, w.firstTrial(d)); err != nil {
			return false, err
		}
		w.learn(reduced, alpha, d, w.minus(w.at.g, from.g))
	}
	if alpha == l.limit && w.hold(l.meets) {
		w.q.restrict(w.normal(l.meets))
	}
	return stuck, nil
}
