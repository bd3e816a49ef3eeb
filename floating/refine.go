package floating

// Iterative refinement, with residuals in twice the precision. It ends at the
// solution of the problem as given, correct to about the last digit, or shows
// that the factorization is not good enough to get there.
//
// Least squares and least norm are the two halves of one system (Björck):
//
//	u + F^T v = b
//	F u       = c
//
// Refining both u and v keeps a large residual from costing digits.

import (
	"math"
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

// refineSolution improves x = P c in place.
func (j *job[T]) refineSolution(f *frame[T], c, x []T) []T {
	if rank, length := f.shape(); f.kind == eliminated || rank == length {
		j.converge(f, x, math.Inf(-1), func() []T { return j.correction(f, c, x) })
		return x
	}
	v := entries(j.inverseT(f, matrix.AsColumn(x)))
	j.ops.Negate(v)
	j.converge(f, x, math.Inf(-1), func() []T {
		du, dv := j.corrections(f, nil, c, x, v)
		j.ops.AddScaled(v, j.ops.One, dv)
		return du
	})
	return x
}

// refineFit improves y = P^T b in place, and also returns b - F^T y.
func (j *job[T]) refineFit(f *frame[T], b, y []T) (refined, residual []T) {
	u := j.ops.Copy(b)
	j.subtractImage(matrix.AsColumn(u), f, true, matrix.AsColumn(y))
	// Where b is at right angles to the rows, y is nothing but rounding error.
	floor := j.size(b) - j.bits
	if f.stored.Rows() > 0 {
		floor -= max(-safeBits, j.size(f.stored.Row(0)))
	}
	j.converge(f, y, floor+2*f.condition+marginBits+goodShare*j.bits, func() []T {
		du, dv := j.corrections(f, b, nil, u, y)
		j.ops.AddScaled(u, j.ops.One, du)
		return dv
	})
	return y, u
}

// correction returns P (c - F x).
func (j *job[T]) correction(f *frame[T], c, x []T) []T {
	return entries(j.inverse(f, matrix.AsColumn(j.residual(c, nil, f.stored, f.flipped, x))))
}

// corrections solves the double system for its own residuals.
func (j *job[T]) corrections(f *frame[T], b, c, u, v []T) (du, dv []T) {
	upper := matrix.AsColumn(j.residual(b, u, f.stored, !f.flipped, v))
	moved := j.inverse(f, matrix.AsColumn(j.residual(c, nil, f.stored, f.flipped, u)))
	along := j.inverseT(f, upper)
	du, dv = entries(j.subtractImage(upper, f, true, along)), entries(along)
	j.ops.AddScaled(du, j.ops.One, entries(moved))
	j.ops.AddScaled(dv, j.ops.Neg(j.ops.One), entries(j.inverseT(f, moved)))
	return du, dv
}

// converge adds corrections to x until the next would change no entry, or they
// stop shrinking. It fails unless the last is small beside x, or beside 2^floor.
func (j *job[T]) converge(f *frame[T], x []T, floor float64, correction func() []T) {
	_, length := f.shape()
	last, rate := math.Inf(1), 2*f.condition+j.roundingBits(length)
	for range maxRefinements {
		dx := correction()
		size := j.size(dx)
		if j.failed() || j.correct(x, dx) || size+rate < j.num.Log2(j.smallest(x))-j.bits {
			return
		}
		stalled := size > last-1
		if last = size; stalled {
			break
		}
	}
	if last > max(j.size(x), floor)-min(goodShare*j.bits, 2*marginBits) {
		j.fail(errPrecision)
	}
}

// correct adds dx to x, and reports whether each entry has settled. An entry
// that its correction all but cancels becomes 0, which it would only approach.
func (j *job[T]) correct(x, dx []T) (settled bool) {
	digits := int(j.bits / j.digitBits)
	settled = true
	for i, d := range dx {
		if j.num.Sign(d) == 0 {
			continue
		}
		x[i] = j.num.Add(x[i], d)
		if j.num.CmpAbs(x[i], j.num.Shift(d, -digits/2)) < 0 {
			x[i] = j.ops.Zero
		}
		settled = settled && j.num.CmpAbs(d, j.num.Shift(x[i], -digits)) <= 0
	}
	return settled
}

func (j *job[T]) smallest(x []T) T {
	if len(x) == 0 {
		return j.ops.Zero
	}
	return slices.MinFunc(x, j.num.CmpAbs)
}
