package abs

// Which residuals Iterate takes for zero. In a rounded arithmetic the measure is
// the rounding error of the residual itself, Epsilon (|A| max|x| + max|b|).

const (
	// So many times that error is accepted: at once, and when the method can get no further.
	settledEpsilons, stalledEpsilons = 4, 256
	// When so many times that error exceeds b, no residual says anything.
	swampingEpsilons = 64
)

// noise returns the measure with unit in place of Epsilon.
func (s *search[T]) noise(unit T) T {
	o := &s.ops
	return o.Add(o.Mul(o.Mul(unit, s.a.norm), o.MaxAbs(s.x)), o.Mul(unit, s.sizeOfB))
}

// swamped reports whether x is as large as an inconsistent system makes it.
func (s *search[T]) swamped() bool {
	return s.ops.Rounds && s.ops.CmpAbs(s.noise(epsilons(&s.ops, swampingEpsilons)), s.sizeOfB) > 0
}

// accepts reports whether a true residual is small enough. A huge x makes any
// residual look like rounding error, so without a rank decision to vouch for x
// the residual must also be small beside b.
func (s *search[T]) accepts(size T, count int) bool {
	o := &s.ops
	if !o.Rounds {
		return o.CmpAbs(size, s.target) <= 0
	}
	unit := epsilons(o, count)
	if s.direct() {
		if count == stalledEpsilons {
			unit = larger(o, unit, s.form.opts.Tolerance) // which is what it has neglected
		}
		return o.CmpAbs(size, s.noise(unit)) <= 0
	}
	small := o.CmpAbs(size, s.target) <= 0 || o.CmpAbs(size, s.noise(unit)) <= 0 && withinHalfTheDigits(o, size, s.sizeOfB)
	return small && !s.swamped()
}

// looksFinished reports whether the residual found by recurrence is worth a look at the true one.
func (s *search[T]) looksFinished(target T) bool {
	o, size := &s.ops, s.ops.MaxAbs(s.r)
	if reached := o.CmpAbs(size, target) <= 0; reached || !o.Rounds {
		return reached
	}
	noise := s.noise(o.Epsilon())
	return o.CmpAbs(noise, s.sizeOfB) > 0 || o.CmpAbs(size, noise) <= 0 && withinHalfTheDigits(o, size, s.sizeOfB)
}
