package abs

// The steps of Iterate: each forms an equation from the recipe's z, hands it to
// the iteration, and moves x by the step length that comes back.

import (
	"context"
	"errors"
	"fmt"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// search is the state of an Iterate.
type search[T any] struct {
	recipe
	limits[T]
	ops  algebra.Ops[T]
	opts Options[T]
	a    *system[T]
	b    []T

	form    *recent[T]
	arnoldi *recent[T] // Huang's method on r, A z_1, A z_2, ..., for GMRES

	x, r     []T // r = b - A x, by recurrence within a cycle
	equation []T
	image    []T // A p, in the optimally stable subclass
	steps    int
	rank     int
}

func (s *search[T]) allocate(arithmetic Arithmetic[T]) (err error) {
	o, m, n := &s.ops, s.a.Rows, s.a.Cols
	length, carried := n, m
	if s.subclass == orthogonallyScaled {
		length, carried = m, n
	}
	s.x, s.r, s.equation = o.Vector(n), o.Vector(m), o.Vector(length)
	copy(s.x, o.Copy(s.opts.X1))
	if s.form, err = newRecent(arithmetic, length, carried, s.window, s.dependence, s.opts.Threads); err != nil {
		return err
	}
	s.form.ops, s.form.wIsCarried, s.form.probed = s.ops, s.subclass == conjugateDirections, s.direct()
	switch s.subclass {
	case conjugateDirections:
		if s.direct() && o.Rounds {
			s.form.isNoise = s.isNullVector
		}
	case orthogonallyScaled:
		s.form.residual = s.r
	case optimallyStable:
		s.image = o.Vector(m)
	}
	if s.source == arnoldiVectors {
		if s.arnoldi, err = newRecent(arithmetic, n, 0, allSteps, s.dependence, s.opts.Threads); err == nil {
			s.arnoldi.ops = s.ops
		}
	}
	return err
}

// advance takes step i of a cycle, and reports whether its equation was independent.
func (s *search[T]) advance(ctx context.Context, i int) (bool, error) {
	trial := s.form.trial()
	if found, err := s.chooseTrial(ctx, i, trial); !found {
		return false, err
	}
	var z []T
	if s.opts.Observer != nil {
		z = s.ops.Copy(trial)
	}
	residual, err := s.formEquation(i, trial)
	if err != nil {
		return false, err
	}
	independent, err := s.form.offer(ctx, s.equation, residual)
	if err = s.judgePivot(independent, err); err != nil {
		return false, err
	}
	if independent {
		err = s.move()
	}
	if err == nil && s.opts.Observer != nil {
		err = s.report(ctx, z, independent)
	}
	s.steps++
	return independent, err
}

// chooseTrial writes the recipe's vector, unless the Krylov space is exhausted.
func (s *search[T]) chooseTrial(ctx context.Context, i int, trial []T) (found bool, err error) {
	o, from := &s.ops, s.r
	switch {
	case s.source == unitVectors:
		o.Clear(trial)
		trial[i] = o.One
		return true, nil
	case s.source == lastImage && i > 0:
		from, _, _ = s.form.lastStep()
	case s.source == arnoldiVectors:
		if i > 0 {
			from = s.equation
		} else {
			s.arnoldi.forget()
		}
		s.copyScaled(trial, from)
		if found, err = s.arnoldi.offer(ctx, trial, o.Zero); !found {
			return false, err
		}
		from, _, _ = s.arnoldi.lastStep()
	}
	s.copyScaled(trial, from)
	return true, nil
}

// copyScaled makes a vector's largest entry 1, so that products neither
// overflow nor pile up common factors. The length of z does not affect x.
func (s *search[T]) copyScaled(to, from []T) {
	copy(to, from)
	if size := s.ops.MaxAbs(to); s.ops.Sign(size) != 0 && (s.ops.Rounds || s.source != residuals) {
		s.ops.Divide(to, size)
	}
}

// formEquation writes the equation that the trial vector makes, and returns its residual.
func (s *search[T]) formEquation(i int, trial []T) (T, error) {
	o := &s.ops
	switch {
	case s.source == unitVectors && s.subclass == orthogonallyScaled:
		copy(s.equation, s.a.entries.Col(i))
		return o.Zero, nil
	case s.source == unitVectors:
		copy(s.equation, s.a.entries.Row(i))
		return o.Sub(s.b[i], o.Dot(s.equation, s.x)), nil
	case s.subclass == orthogonallyScaled:
		return o.Zero, s.a.times(s.equation, trial)
	case s.subclass == optimallyStable:
		return o.Dot(trial, s.r), s.a.transposeTimes(s.equation, trial)
	}
	// The update would find A p from A z by recurrence. A product with p is more accurate.
	s.form.conjugate(trial, trial)
	return o.Dot(trial, s.r), s.a.times(s.equation, trial)
}

// isNullVector reports whether p A p is rounding error, which for a semidefinite
// A means that A p is zero. Without pivoting, that error grows with p squared.
func (s *search[T]) isNullVector(ap, p []T) bool {
	o, size := &s.ops, s.ops.Zero
	if !withinHalfTheDigits(o, o.MaxAbs(ap), o.MaxAbs(s.equation)) {
		return false
	}
	for j, entry := range p {
		size = o.Add(size, o.Mul(o.Mul(entry, entry), o.Abs(s.a.entries.At(j, j))))
	}
	return o.CmpAbs(o.Dot(p, ap), o.Mul(s.form.opts.Tolerance, size)) <= 0
}

// judgePivot explains a step whose p A p is not positive.
func (s *search[T]) judgePivot(independent bool, err error) error {
	if s.subclass != conjugateDirections || errors.Is(err, errOverflow) {
		return err
	}
	_, _, pivot := s.form.lastStep()
	zero := errors.Is(err, ErrBreakdown)
	switch {
	case s.demand == definiteMatrix && (zero || independent && s.ops.Sign(pivot) < 0):
		return check.Invalidf("%s needs a positive definite matrix, but p A p <= 0 in step %d", s.opts.Method, s.steps+1)
	case zero:
		return fmt.Errorf("%w: in step %d of %s, p A p = 0, so A is not positive definite", ErrBreakdown, s.steps+1, s.opts.Method)
	}
	return err
}

// move is formula (5), and the same for the residual where the next z needs it.
func (s *search[T]) move() error {
	o, alpha := &s.ops, s.form.alpha
	g, carried, pivot := s.form.lastStep()
	alongG := o.Mul(alpha, pivot)
	if !o.Valid(alongG) {
		return errOverflow
	}
	if s.subclass != optimallyStable {
		o.AddScaled(s.x, alpha, carried)
		if s.source != unitVectors || s.subclass == orthogonallyScaled {
			o.AddScaled(s.r, o.Neg(alongG), g)
		}
		return nil
	}
	o.AddScaled(s.x, alongG, g)
	if s.source == unitVectors {
		return nil
	}
	if err := s.a.times(s.image, g); err != nil {
		return err
	}
	o.AddScaled(s.r, o.Neg(alongG), s.image)
	return nil
}

// report gives the observer the last step in the terms of formulas (3) to (6).
func (s *search[T]) report(ctx context.Context, z []T, independent bool) error {
	o := &s.ops
	row, carried, pivot := s.form.lastStep()
	step := Step[T]{Index: s.steps, Outcome: Redundant, X: o.Copy(s.x), H: s.abaffian}
	projected, residual := o.Vector(len(row)), s.form.rows.At(s.form.last, len(row))
	if independent {
		o.AddScaled(projected, pivot, row)
		residual = o.Mul(s.form.alpha, pivot)
	} else if !o.Rounds && o.Sign(residual) != 0 {
		step.Outcome = Incompatible
	}

	v, p, a := carried, carried, projected
	switch s.subclass {
	case optimallyStable:
		z, p = s.equation, projected
	case orthogonallyScaled:
		if v, a = projected, nil; s.a.hasTranspose() {
			a = make([]T, s.a.Cols)
			if err := s.a.transposeTimes(a, v); err != nil {
				return err
			}
		}
	}
	step.V, step.B, step.Tau = o.Copy(v), o.Dot(v, s.b), o.Neg(residual)
	if a != nil {
		step.A, step.S = o.Copy(a), o.Copy(a)
	}
	if independent {
		step.Outcome, step.Alpha = Independent, o.Neg(s.form.alpha)
		step.Z, step.W, step.P = o.Copy(z), o.Copy(z), o.Copy(p)
	}
	if ctx.Err() == nil {
		s.opts.Observer(step)
	}
	return ctx.Err()
}

// abaffian returns the H of the steps in the window. Its row k is H^T e_k.
func (s *search[T]) abaffian() matrix.Dense[T] {
	h := s.ops.Identity(s.a.Cols)
	for k := range h.Rows() {
		image := s.ops.Unit(s.a.Cols, k)
		if s.subclass == orthogonallyScaled {
			if image = make([]T, s.a.Rows); s.a.times(image, h.Row(k)) != nil {
				return matrix.Dense[T]{}
			}
		}
		s.form.conjugate(h.Row(k), image)
	}
	return s.ops.DetachMatrix(h)
}

// certificate returns a y with y A = 0 and y b != 0, if the search stopped at one.
func (s *search[T]) certificate() []T {
	o, transpose := &s.ops, s.a.transposeTimes
	if s.demand >= symmetricMatrix {
		transpose = s.a.times
	} else if !s.a.hasTranspose() {
		return nil
	}
	_, carried, _ := s.form.lastStep()
	y, ya := make([]T, s.a.Rows), make([]T, s.a.Cols)
	for _, candidate := range [][]T{carried, s.r} {
		if o.IndexInvalid(candidate) >= 0 {
			continue
		}
		if s.copyScaled(y, candidate); transpose(ya, y) != nil {
			return nil
		}
		if o.CmpAbs(o.MaxAbs(ya), o.Mul(epsilons(o, stalledEpsilons), s.a.norm)) <= 0 && !withinHalfTheDigits(o, o.Dot(y, s.b), o.SumAbs(s.b)) {
			return o.Detach(y)
		}
	}
	return nil
}
