package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/abaffian/abaffian/abs"
)

const (
	// Wolfe's conditions: f falls by a share of what the slope promised, and the slope flattens.
	sufficientDecrease, flattening = 1e-4, 0.9
	// valueNoise is the relative change of f below which only slopes are trusted.
	valueNoise = 1e-12
	// unboundedSize is how many times larger than the start a point may become.
	unboundedSize = 1e20
	// A step grows by expansion, and an interpolated one keeps a margin from the ends of its bracket.
	expansion, margin = 4, 0.1
	// maxCuts is how many trials may follow the first that went too far.
	maxCuts = 60
)

var errStalled = fmt.Errorf("%w: no step lowers f; is it smooth, and is Grad its gradient?", abs.ErrNoConvergence)

// line is the feasible points x + alpha d, for alpha up to limit.
type line struct {
	*descent
	d       []float64
	slope   float64 // at alpha = 0
	limit   float64
	meets   int     // the constraint at the limit
	jitter  float64 // in f
	horizon float64
}

// search returns a lower point and its alpha. Beside an error it returns the best that it has.
func (l *line) search(ctx context.Context, alpha float64) (best sample, low float64, err error) {
	best, high := l.at, math.Inf(1)
	lowSlope, highSlope := l.slope, 0.0
	var notFinite error
	for cuts := 0; cuts < maxCuts && l.slope < 0; {
		meets := none
		if alpha >= l.limit {
			alpha, meets = l.limit, l.meets
		}
		x := l.move(l.at.x, alpha, l.d, meets)
		if l.IndexInvalid(x) >= 0 {
			return best, low, errOverflow
		}
		if slices.Equal(x, best.x) && meets == none && cuts > 0 {
			break
		}
		if !l.admits(x, max(1, l.MaxAbs(l.at.x))) { // H has lost too many digits for so long a step
			high, highSlope = alpha, 0
			alpha, cuts = (low+high)/2, cuts+1
			continue
		}
		trial, err := l.objective.evaluate(ctx, x)
		// The change of gradient is free of the large part that the constraints bear.
		slope := l.slope + l.Dot(l.minus(trial.g, l.at.g), l.d)
		switch {
		case ctx.Err() != nil:
			return best, low, ctx.Err()
		case math.IsInf(trial.f, -1):
			return best, low, l.unbounded()
		case errors.Is(err, abs.ErrNotFinite):
			notFinite, high, highSlope = err, alpha, 0
		case !l.lowers(trial.f, alpha, slope):
			high, highSlope = alpha, slope
		case l.meets == none && l.MaxAbs(x) > l.horizon:
			return trial, alpha, l.unbounded()
		case slope >= flattening*l.slope || meets != none:
			return trial, alpha, nil
		default:
			best, low, lowSlope = trial, alpha, slope
		}
		if math.IsInf(high, 1) {
			alpha *= expansion
			continue
		}
		share := 0.5
		if highSlope > 0 {
			share = min(max(lowSlope/(lowSlope-highSlope), margin), 1-margin)
		}
		alpha, cuts = low+share*(high-low), cuts+1
	}
	if best.f < l.at.f {
		return best, low, nil
	}
	return l.at, 0, cmp.Or(notFinite, errStalled)
}

// lowers is Armijo's test. Where rounding hides the change of f, it asks the
// slope instead, which for a parabola says the same (Hager and Zhang).
func (l *line) lowers(f, alpha, slope float64) bool {
	if math.Abs(f-l.at.f) <= l.jitter {
		return slope <= -flattening*l.slope
	}
	return f <= l.at.f+sufficientDecrease*alpha*l.slope
}

func (l *line) unbounded() error {
	return &abs.NoSolutionError[float64]{Reason: abs.ErrUnbounded, Certificate: slices.Clone(l.d[:l.objective.region.n])}
}
