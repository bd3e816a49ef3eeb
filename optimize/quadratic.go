package optimize

// Q is the inverse of G on a subspace of the face on which G is positive
// definite, so a full step ends at that subspace's minimum. If H grad f is not
// zero there, a row of H, made conjugate, either enlarges the subspace or has no
// curvature, and then f falls along it until a constraint is met. For a
// definite G, H^T Q H is the Abaffian of Goldfarb and Idnani, from H_1 = G^-1.

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// QuadraticOptions adjusts Quadratic. nil means the defaults.
type QuadraticOptions[T Number] struct {
	// Start is where the search for a feasible point begins. The default is 0.
	Start []T
	// MaxSteps limits the steps. 0 means 1000 + 50 (m + 2 n), for m rows of
	// constraints, and over the rationals no limit.
	MaxSteps int
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Observer sees the feasible start and each later iterate. x is its to keep.
	Observer func(x []T, f T)
	// Progress is called at each step.
	Progress func(abs.Progress)
}

const (
	// convexRoundings is how far below zero rounding may have put an eigenvalue of G.
	convexRoundings = 256
	// maxRefinements is how many steps in a row may do nothing but mend rounding errors.
	maxRefinements = 4
)

// Quadratic minimizes x G x/2 + c x for a symmetric positive semidefinite G.
// Over the rationals the minimum and all certificates are exact, and Residual is 0.
func Quadratic[T Number](ctx context.Context, g matrix.Dense[T], c []T, constraints *Constraints[T], opts *QuadraticOptions[T]) (*Result[T], error) {
	s := newSpace[T](len(c), check.OrDefault(opts).Threads)
	w := &quadratic[T]{opts: check.OrDefault(opts), c: c, x: s.Vector(s.n)}
	if w.opts.Start != nil {
		w.x = w.opts.Start
	}
	r, err := newRegion(s, constraints)
	if err = cmp.Or(err, s.Check("c", c), check.Length("Start", len(w.x), s.n), s.Check("Start", w.x), checkSteps(w.opts.MaxSteps)); err != nil {
		return nil, err
	}
	if w.g, err = s.symmetric("G", g); err != nil {
		return nil, err
	}
	if w.sizeOfG = s.norm(w.g); s.Rounds {
		w.absG = matrix.Map(w.g, s.Abs)
	}
	shift := s.noise(convexRoundings, w.sizeOfG)
	if w.q, err = s.conjugateBasis(ctx, s.shifted(w.g, shift)); errors.Is(err, errIndefinite) {
		return nil, check.Invalidf("G is %v; Minimize finds a local minimum", err)
	}
	if err == nil {
		err = w.begin(ctx, r, shift)
	}
	if err != nil {
		return &Result[T]{X: s.Copy(w.x)}, err
	}
	err = w.walk(ctx)
	gradient := w.gradient()
	y, _ := w.split(gradient)
	return resultAt(r, w.x, w.value(gradient), gradient, y, w.steps), cmp.Or(err, w.err)
}

func checkSteps(limit int) error {
	if limit < 0 {
		return check.Invalidf("the limit on steps is %d", limit)
	}
	return nil
}

type quadratic[T Number] struct {
	*face[T]
	opts    QuadraticOptions[T]
	g, absG matrix.Dense[T]
	c, x    []T
	sizeOfG T
	q       *conjugates[T]
	steps   int
}

// begin finds the feasible start, and fits Q, which is that of G + shift I, to its face.
func (w *quadratic[T]) begin(ctx context.Context, r *region[T], shift T) (err error) {
	const curvedShifts = 1 << 20 // below so many, a curvature owes too much to the shift
	for i := w.q.rank() - 1; i >= 0 && r.Rounds; i-- {
		p := w.q.buffer.Row(i)
		if r.less(w.q.curvatures[i], r.Mul(r.Mul(r.FromInt(curvedShifts), shift), r.Dot(p, p))) {
			w.q.remove(i)
		}
	}
	if w.x, w.face, err = nearest(ctx, r, w.x); err == nil && !r.Rounds {
		w.face, err = newFace(ctx, r, abs.ImplicitLX, matrix.Dense[T]{}, w.held) // whose fractions are shorter
	}
	if err != nil {
		return err
	}
	for _, i := range w.held {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.q.restrict(w.normal(i))
	}
	return nil
}

func (w *quadratic[T]) gradient() []T { return w.plus(w.c, w.One, w.MulVec(w.team, w.g, w.x)) }

// terms returns |G| |x|, of which the rounding error of G x is a share.
func (w *quadratic[T]) terms(x []T) []T {
	if !w.Rounds {
		return w.Vector(w.n)
	}
	return w.MulVec(w.team, w.absG, w.magnitudes(x))
}

func (w *quadratic[T]) magnitudes(x []T) []T { return matrix.Map(matrix.AsRow(x), w.Abs).Row(0) }

// flat reports whether rounding, in d G d or in d itself, explains a curvature.
func (w *quadratic[T]) flat(d []T, curvature T) bool {
	inProduct := w.noise(fewRoundings, w.Dot(w.magnitudes(d), w.terms(d)))
	inDirection := w.noise(manyRoundings, w.noise(manyRoundings, w.Mul(w.sizeOfG, w.Dot(d, d))))
	return !w.less(w.Add(inProduct, inDirection), curvature)
}

func (w *quadratic[T]) value(gradient []T) T {
	return w.Div(w.Dot(w.x, w.plus(gradient, w.One, w.c)), w.FromInt(2))
}

func (w *quadratic[T]) walk(ctx context.Context) error {
	limit := w.opts.MaxSteps
	if limit == 0 && w.Rounds {
		limit = w.defaultSteps()
	}
	atMinimum, stuck, refinements := false, false, 0 // atMinimum: of Q's subspace
	for ; ; w.steps++ {
		gradient := w.gradient()
		w.report(gradient)
		if err := w.check(ctx); err != nil {
			return err
		}
		y, reduced := w.split(gradient)
		size := w.Add(w.Mul(w.sizeOfG, w.MaxAbs(w.x)), w.MaxAbs(w.c))
		tolerance := w.Add(w.noise(fewRoundings, w.Add(w.MaxAbs(w.terms(w.x)), w.MaxAbs(w.c))), w.noise(manyRoundings, w.MaxAbs(gradient)))
		stationary := w.CmpAbs(w.MaxAbs(reduced), tolerance) <= 0 || refinements >= maxRefinements
		at, _ := w.leaving(y, w.Add(tolerance, w.MaxAbs(reduced)), stuck)
		switch {
		case stationary && at == none && w.CmpAbs(w.MaxAbs(reduced), w.noise(halfTheDigits, size)) > 0:
			return fmt.Errorf("%w: the problem is too ill-conditioned for float64", abs.ErrNoConvergence)
		case stationary && at == none:
			return nil
		case limit > 0 && w.steps == limit:
			return fmt.Errorf("%w in %d steps", abs.ErrNoConvergence, limit)
		case stationary:
			w.release(at)
			atMinimum, refinements = true, 0
			continue
		}

		rank := w.q.rank()
		var ray []T
		if atMinimum && rank+len(w.held) < w.n {
			ray = w.widen(reduced, tolerance)
		}
		if refinements++; ray != nil || w.q.rank() > rank {
			refinements = 0
		}
		meets, moved, err := w.advance(reduced, ray)
		if err != nil {
			return err
		}
		if meets != none {
			if refinements = 0; w.hold(meets) {
				w.q.restrict(w.normal(meets))
			}
		}
		atMinimum, stuck = meets == none, !moved && (stuck || meets != none)
	}
}

func (w *quadratic[T]) report(gradient []T) {
	if w.opts.Observer != nil {
		w.opts.Observer(w.Copy(w.x), w.value(gradient))
	}
	if w.opts.Progress != nil {
		w.opts.Progress(abs.Progress{Stage: "steps", Done: w.steps})
	}
}

// widen makes the steepest row of H conjugate to Q's directions. It adds that
// to them if f curves along it, and otherwise returns it as a ray on which f falls.
func (w *quadratic[T]) widen(reduced []T, tolerance T) []T {
	d := w.direction(w.Unit(w.n, w.IndexMaxAbs(reduced)))
	length := w.MaxAbs(d)
	for pass := 0; pass == 0 || pass < 3 && w.Rounds; pass++ {
		d = w.minus(d, w.q.times(w.MulVec(w.team, w.g, d)))
	}
	if w.CmpAbs(w.MaxAbs(d), w.noise(halfTheDigits, length)) <= 0 {
		return nil
	}
	curvature, slope := w.Dot(d, w.MulVec(w.team, w.g, d)), w.Dot(d, reduced)
	switch {
	case !w.flat(d, curvature):
		w.q.extend(d, curvature)
		return nil
	case w.CmpAbs(slope, w.Mul(tolerance, w.MaxAbs(d))) <= 0:
		return nil
	case w.Sign(slope) > 0:
		w.Negate(d)
	}
	return d
}

// advance takes the step -H^T Q H grad f, or follows a ray, as far as the constraints allow.
func (w *quadratic[T]) advance(reduced, ray []T) (meets int, moved bool, err error) {
	d, roundings := ray, int64(manyRoundings)
	if ray == nil {
		d, roundings = w.q.times(reduced), fewRoundings
		w.Negate(d)
	}
	d = w.direction(d)
	meets, alpha := w.blocking(w.x, d, roundings)
	if ray != nil && meets == none && w.err == nil {
		return none, false, &abs.NoSolutionError[T]{Reason: abs.ErrUnbounded, Certificate: w.Copy(d)}
	}
	if ray == nil && (meets == none || w.less(w.One, alpha)) {
		meets, alpha = none, w.One
	}
	x := w.move(w.x, alpha, d, meets)
	if w.IndexInvalid(x) >= 0 {
		return none, false, errOverflow
	}
	moved = w.CmpAbs(w.Mul(alpha, w.MaxAbs(d)), w.noise(fewRoundings, w.MaxAbs(x))) > 0
	w.x = x
	return meets, moved, nil
}
