package optimize

// How each method chooses H_1 and Q.
//
// With B = H_1^-1, B H g is the reduced gradient, and H^T B leaves a direction
// of the face as it is. So Q is kept as B M B, where M is conjugate directions
// on the face. M starts as H^T B H, and follows the face from then on.

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

const (
	// leastShift, relative to its norm, is added to a Hessian, so that H keeps enough digits.
	leastShift = 1e-6
	// slackCurvature, relative to its norm, is what a Hessian is given for a slack.
	slackCurvature = 1e-3
	// leastCosine is the least between a step and its change of gradient for which BFGS is safe.
	leastCosine = 1e-10
)

type metric struct {
	q       *conjugates[float64]  // M
	fixed   matrix.Dense[float64] // the caller's Q
	b       matrix.Dense[float64] // unset for I
	hessian matrix.Dense[float64] // the BFGS model that will be the next B
	scale   float64               // the last curvature seen, over that in B or Q^-1
	guessed bool                  // nothing has told the scale of f yet
	lessons int                   // steps since the restart
}

// restart chooses H_1 and Q afresh, for the given constraints.
func (w *descent) restart(ctx context.Context, r *region[float64], held []int) error {
	m, method := metric{q: newConjugates(r.space), scale: 1, guessed: true}, abs.ModifiedHuang
	var h1 matrix.Dense[float64]
	switch w.opts.Method {
	case Wolfe:
		method = abs.ImplicitLX
	case Rosen:
		for j := range r.n {
			m.q.extend(r.Unit(r.n, j), 1)
		}
	case GoldfarbIdnani:
		if err := w.model(ctx, r.space, &m); errors.Is(err, errIndefinite) {
			return fmt.Errorf("%w: H1 is too near to singular", abs.ErrBreakdown)
		} else if err != nil {
			return err
		}
		if method, h1 = abs.Huang, m.q.matrix(); w.objective.Hess == nil && !isSet(w.opts.H1) {
			m.hessian = m.b.Clone()
		}
	}
	f, err := newFace(ctx, r, method, h1, held)
	if err != nil {
		return err
	}
	for _, i := range f.held {
		m.q.restrict(r.normal(i))
	}
	if w.opts.Method == Wolfe {
		for j, h := 0, f.set.H(); j < r.n; j++ {
			if h.At(j, j) > 0.5 { // 1 for a free variable, and 0 for a basic one
				m.q.extend(h.Row(j), 1)
			}
		}
	}
	if isSet(w.opts.Q) {
		m.fixed = padded(w.opts.Q, r.n, 1)
	}
	w.face, w.metric = f, m
	return nil
}

// model sets m's B to a positive definite matrix near the Hessian, and its M to B^-1.
func (w *descent) model(ctx context.Context, s *space[float64], m *metric) (err error) {
	b := w.hessian
	switch {
	case isSet(w.opts.H1):
		if m.q, err = definiteBasis(ctx, s, padded(w.opts.H1, s.n, 1)); err != nil {
			return err
		}
		m.b, m.guessed = m.q.matrix(), false
		m.q, err = definiteBasis(ctx, s, m.b)
		return err
	case w.objective.Hess != nil:
		if b, err = w.objective.hessianAt(w.at.x); err != nil {
			return err
		}
	}
	size := s.norm(b)
	if m.guessed = size == 0; m.guessed {
		b, size = s.Identity(s.n), 1
	}
	b = padded(b, s.n, slackCurvature*size)
	// A shift that is only just enough leaves B nearly singular, so one that had to grow is doubled.
	for shift := leastShift; s.Valid(2 * shift * size); shift *= 10 {
		m.b = s.shifted(b, shift*size)
		if m.q, err = definiteBasis(ctx, s, m.b); err == nil && shift > leastShift {
			m.b = s.shifted(b, 2*shift*size)
			m.q, err = definiteBasis(ctx, s, m.b)
		}
		if !errors.Is(err, errIndefinite) {
			return err
		}
	}
	return errOverflow
}

func definiteBasis(ctx context.Context, s *space[float64], a matrix.Dense[float64]) (*conjugates[float64], error) {
	q, err := s.conjugateBasis(ctx, a)
	if err == nil && q.rank() < s.n {
		err = errIndefinite
	}
	return q, err
}

// outdated reports whether H_1 is due for renewal. That costs O(n^3), and so O(n^2) a step.
func (w *descent) outdated() bool {
	return w.opts.Method == GoldfarbIdnani && !isSet(w.opts.H1) && w.lessons >= 2*w.n+10
}

// renew takes a new H_1. Without Hess, M stays: it has learnt the same, and has no shift.
func (w *descent) renew(ctx context.Context) error {
	learnt := w.q
	err := w.restart(ctx, w.region, w.held)
	if err == nil && w.objective.Hess == nil {
		w.q, w.lessons = learnt, 1
	}
	return err
}

func (w *descent) timesB(v []float64) []float64 {
	if !isSet(w.b) {
		return v
	}
	return w.MulVec(w.team, w.b, v)
}

// timesQ returns the q = Q H grad f of formula (19).
func (w *descent) timesQ(reduced []float64) []float64 {
	if isSet(w.fixed) {
		return w.MulVec(w.team, w.fixed, w.project(reduced))
	}
	return w.timesB(w.q.times(reduced))
}

// firstTrial returns the alpha that a line search begins with.
func (w *descent) firstTrial(d []float64) float64 {
	switch {
	case w.guessed:
		return min(1, max(1, w.MaxAbs(w.at.x))/w.MaxAbs(d))
	case isSet(w.fixed):
		return 1 / w.scale
	}
	return 1
}

// widen gives Q a direction that a dropped constraint has freed.
func (w *descent) widen(edge []float64) {
	if size := w.MaxAbs(edge); size > 0 {
		w.Divide(edge, size)
		w.q.extend(edge, w.scale*w.Dot(edge, w.timesB(edge)))
	}
}

// learn takes note of a step alpha d, from a point with the given reduced gradient, that changed the gradient by y.
func (w *descent) learn(reduced []float64, alpha float64, d, y []float64) {
	w.lessons++
	step := w.plus(w.Vector(w.n), alpha, d)
	curvature := w.Dot(step, y)
	if curvature <= leastCosine*math.Sqrt(w.Dot(step, step))*math.Sqrt(w.Dot(y, y)) {
		return
	}
	guessed := w.guessed
	if w.guessed = false; isSet(w.hessian) {
		if guessed {
			w.hessian = padded(matrix.Dense[float64]{}, w.n, curvature/w.Dot(step, step))
		}
		bs := w.MulVec(w.team, w.hessian, step)
		w.addSquare(1/curvature, y)
		w.addSquare(-1/w.Dot(step, bs), bs)
	}
	if isSet(w.fixed) { // the alpha that would have reached the minimum along the line is 1/scale
		w.scale = -curvature / (alpha * w.Dot(step, reduced))
		return
	}
	w.scale = curvature / w.Dot(step, w.timesB(step))
	if guessed {
		factor := w.Dot(y, w.q.times(y)) / curvature
		for i := range w.q.curvatures {
			w.q.curvatures[i] *= factor
		}
	}
	w.q.learn(reduced, step, y)
}

func (w *descent) addSquare(weight float64, v []float64) {
	for i, entry := range v {
		w.AddScaled(w.hessian.Row(i), weight*entry, v)
	}
}
