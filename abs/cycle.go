package abs

// When Iterate stops. A cycle starts from H = I and the true residual, and only
// the true residual can accept an x. A cycle that ends because its own residual,
// found by recurrence, looked small enough is followed by another if that was
// not so. That is iterative refinement, and it ends when it stops gaining.

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/abaffian/abaffian/internal/check"
)

const (
	defaultWindow               = 30
	defaultSweeps               = 10000
	spareSteps, stepsPerUnknown = 1000, 50

	// A z that does not come from the residual loses sight of it once that has
	// shrunk to so many Epsilon of what the cycle began with.
	driftEpsilons = 1024

	// spareBits is how far exact numbers may grow once a method has forgotten a
	// step. From then on it need not end, and their length can triple at each step.
	spareBits = 8192
)

// measured is an exact arithmetic whose numbers grow.
type measured[T any] interface{ Bits(x T) int }

// limits is what ends a search.
type limits[T any] struct {
	target     T // for max|r|
	sizeOfB    T // or for b = 0 that of A x_1
	dependence T // the iteration's Tolerance
	maxSteps   int
	cycleSteps int
	lossless   int // the steps before one is forgotten that could matter
	maxBits    int // 0 until then
}

// direct reports whether the method goes through all of A once, and so finds its rank.
func (r recipe) direct() bool { return r.source == unitVectors && r.window != 0 }

// sweeps reports whether the method goes through the equations again and again.
func (r recipe) sweeps() bool { return r.window == 0 }

func (s *search[T]) setLimits() error {
	o, m, n := &s.ops, s.a.Rows, s.a.Cols
	tolerance := s.opts.Tolerance
	if _, isNumber := any(tolerance).(float64); !o.Valid(tolerance) && !isNumber {
		tolerance = o.Zero
	}
	if !o.Valid(tolerance) || o.Sign(tolerance) < 0 || o.CmpAbs(tolerance, o.One) >= 0 {
		return check.Invalidf("the tolerance is %v, not between 0 and 1", tolerance)
	}
	if s.sizeOfB = o.MaxAbs(s.b); o.Sign(s.sizeOfB) == 0 {
		s.sizeOfB = o.Mul(s.a.norm, o.MaxAbs(s.opts.X1))
	}
	s.target, s.dependence = o.Mul(tolerance, s.sizeOfB), o.Epsilon()
	s.maxSteps, s.cycleSteps, s.lossless = saturated(n+spareSteps/stepsPerUnknown, stepsPerUnknown), math.MaxInt, n

	switch {
	case s.direct():
		s.target, s.dependence, s.maxSteps, s.cycleSteps = o.Zero, tolerance, math.MaxInt, m
		if s.subclass == orthogonallyScaled {
			s.cycleSteps = n
		}
		return nil
	case s.sweeps():
		s.maxSteps, s.cycleSteps, s.lossless = saturated(m, defaultSweeps), m, m
		if !o.Rounds && o.Sign(tolerance) == 0 {
			// A sweep maps the error linearly, so n of them reach zero or none do.
			s.maxSteps = saturated(m, n+1)
		}
	case s.window == chosenSteps:
		if s.window = s.opts.Window; s.window == 0 && o.Rounds {
			s.window = defaultWindow
		}
		if s.window == 0 || s.window >= n {
			s.window = allSteps
		} else {
			s.lossless = s.window + 1
		}
	}
	if s.window == allSteps {
		s.cycleSteps = max(n, 1)
	}
	if restart := s.opts.Restart; restart > 0 {
		s.cycleSteps, s.lossless = min(s.cycleSteps, restart), min(s.lossless, restart)
	}
	if s.opts.MaxSteps > 0 {
		s.maxSteps = s.opts.MaxSteps
	}
	return nil
}

// saturated returns x y, or the largest int.
func saturated(x, y int) int {
	if y > 0 && x > math.MaxInt/y {
		return math.MaxInt
	}
	return x * y
}

// ending is why a cycle ended.
type ending int

const (
	notBegun  ending = iota
	scheduled        // by a restart, the end of a sweep, or MaxSteps
	finished         // as far as the method can see
	exhausted        // s = 0: there is no new direction
)

func (s *search[T]) solve(ctx context.Context) (*Result[T], error) {
	o := &s.ops
	var first, previous T
	for end := notBegun; ; {
		size, err := s.refresh(ctx)
		if err != nil {
			return nil, err
		}
		if end == notBegun {
			first = larger(o, size, s.sizeOfB)
		}
		// A direct method always runs, since it owes the rank.
		if owed := end == notBegun && s.direct(); !owed && (s.opts.LeastSquares || s.accepts(size, settledEpsilons)) {
			return s.result(size), nil
		}
		stalled := end >= finished && (!o.Rounds || o.CmpAbs(o.Add(size, size), previous) >= 0)
		if stalled || s.steps >= s.maxSteps {
			if s.accepts(size, stalledEpsilons) {
				return s.result(size), nil
			}
			return nil, s.giveUp(end, size)
		}
		if o.CmpAbs(o.Mul(size, o.Mul(o.Epsilon(), o.Epsilon())), first) > 0 {
			return nil, s.diverges()
		}
		previous = size
		if end, err = s.cycle(ctx, size); err != nil {
			return nil, err
		}
	}
}

// refresh computes the true residual, and returns its largest entry.
func (s *search[T]) refresh(ctx context.Context) (size T, err error) {
	o := &s.ops
	if err := s.a.times(s.r, s.x); err != nil {
		return size, err
	}
	for i, b := range s.b {
		s.r[i] = o.Sub(b, s.r[i])
	}
	if o.IndexInvalid(s.r) >= 0 || o.IndexInvalid(s.x) >= 0 {
		if s.sweeps() {
			return size, s.diverges()
		}
		return size, errOverflow
	}
	return o.MaxAbs(s.r), ctx.Err()
}

func (s *search[T]) result(residual T) *Result[T] {
	return &Result[T]{X: s.ops.Detach(s.x), Residual: s.ops.Clone(residual), Steps: s.steps, Rank: s.rank}
}

func (s *search[T]) diverges() error {
	return fmt.Errorf("%w: %s diverges", ErrNoConvergence, s.opts.Method)
}

func (s *search[T]) giveUp(end ending, size T) error {
	if end == exhausted {
		return fmt.Errorf("%w: after %d steps %s has no new direction, and the residual is not zero", ErrBreakdown, s.steps, s.opts.Method)
	}
	if s.swamped() {
		return fmt.Errorf("%w: in %s x has grown so large that rounding errors hide b, so A is singular to working precision", ErrBreakdown, s.opts.Method)
	}
	if !s.ops.Rounds {
		return fmt.Errorf("%w: %s has not reached the solution in %d steps", ErrNoConvergence, s.opts.Method, s.steps)
	}
	return fmt.Errorf("%w: after %d steps of %s the largest residual is %.2g, and the largest entry of b is %.2g",
		ErrNoConvergence, s.steps, s.opts.Method, any(size), any(s.sizeOfB))
}

// cycle takes steps from H = I and a residual of the given size.
func (s *search[T]) cycle(ctx context.Context, size T) (ending, error) {
	o, target, rank := &s.ops, s.target, 0
	if drift := o.Mul(epsilons(o, driftEpsilons), size); s.window == allSteps || s.source != residuals {
		target = larger(o, target, drift)
	}
	s.form.forget()
	for i := 0; i < s.cycleSteps && s.steps < s.maxSteps; i++ {
		independent, err := s.advance(ctx, i)
		switch {
		case ctx.Err() != nil:
			return 0, ctx.Err()
		case s.sweeps() && errors.Is(err, errOverflow):
			return 0, s.diverges()
		case err != nil:
			return 0, err
		case independent:
			rank++
		case s.source != unitVectors:
			return exhausted, nil
		}
		s.tellProgress(i + 1)
		if s.source != unitVectors && s.looksFinished(target) {
			return finished, nil
		}
		if err := s.checkGrowth(); err != nil {
			return 0, err
		}
	}
	if s.direct() {
		s.rank = rank
		return finished, nil
	}
	return scheduled, nil
}

func (s *search[T]) tellProgress(inCycle int) {
	switch {
	case s.opts.Progress == nil:
	case s.direct():
		s.opts.Progress(Progress{Stage: "steps", Done: inCycle, Total: s.cycleSteps})
	default:
		s.opts.Progress(Progress{Stage: "steps", Done: s.steps})
	}
}

// checkGrowth gives up on exact numbers that only get longer.
func (s *search[T]) checkGrowth() error {
	arithmetic, grows := s.ops.Scalars.(measured[T])
	if !grows || s.direct() || s.steps < s.lossless {
		return nil
	}
	bits := 0
	for _, x := range s.x {
		bits = max(bits, arithmetic.Bits(x))
	}
	if s.maxBits == 0 {
		s.maxBits = 2*bits + spareBits
	}
	if bits > s.maxBits {
		return fmt.Errorf("%w: after %d steps the fractions of %s have %d bits and are not the solution; use a rounded arithmetic or another method",
			ErrNoConvergence, s.steps, s.opts.Method, bits)
	}
	return nil
}
