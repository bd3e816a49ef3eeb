package floating

// The rank is decided on a balanced matrix, but norms are the caller's, and so
// bring the scales back as weights W on the columns of a frame F. If they are
// far apart, the rows of F W can be parallel to working precision. They are
// then exchanged for others with the same span (Peters and Wilkinson; Hough and
// Vavasis): with the heaviest independent columns T of F,
//
//	F W = T D G,
//
// where D holds the weights of T, and G has a unit matrix in those columns and
// nothing large in the others. G is well-conditioned, whatever the weights.

import (
	"math/big"

	"github.com/abaffian/abaffian/matrix"
)

// weighted is F W = T D G.
type weighted[T any] struct {
	pivots   *frame[T] // of T^T; nil for T = I
	diagonal shifts
	g        *frame[T]
}

// weigh factors F W. F's entries have the relative error 2^noise, or -Inf if they are the caller's own.
func (j *job[T]) weigh(f matrix.Dense[T], weights shifts, noise float64) *weighted[T] {
	if j.spreadBits(weights) <= gradedBits {
		w := &weighted[T]{}
		rows := f
		if weights != nil {
			w.diagonal = toUnit(j.rowTops(f, weights)).inverse()
			rows = j.shifted(f, w.diagonal.inverse(), weights)
		}
		// Refinement makes up for rounding, but not for errors in F.
		w.g = j.newFrame(rows)
		if w.g != nil && (weights == nil || w.g.condition < j.bits-gapBits && (noise < -2*j.bits || w.g.condition < gapBits)) {
			return w
		}
	}
	tolerance := j.power(min(max(noise, -j.bits)+marginBits/2, -goodShare*j.bits))
	for _, tolerance := range []T{tolerance, j.negligible()} {
		if weights == nil || j.failed() {
			break
		}
		if s := j.reveal(f, weights, tolerance); len(s.pivots) == f.Rows() && !j.failed() {
			w := &weighted[T]{pivots: s.frame, diagonal: make(shifts, f.Rows())}
			for i, k := range s.pivots {
				w.diagonal[i] = weights[k]
				setColumn(s.combinations, k, j.ops.Unit(f.Rows(), i))
			}
			if w.g = j.newFrame(j.shifted(s.combinations, w.diagonal.inverse(), weights)); w.g != nil {
				return w
			}
		}
	}
	j.fail(errPrecision)
	return nil
}

// leastNorm returns the shortest X with F W X = C.
func (j *job[T]) leastNorm(w *weighted[T], c sides[T]) sides[T] {
	if w.pivots != nil {
		c.Dense = j.fit(w.pivots, c.Dense)
	}
	c = j.centred(c, w.diagonal.inverse())
	return sides[T]{j.solve(w.g, c.Dense), c.exponents}
}

// weightedFit returns the Y that minimizes each column of W F^T Y - B.
func (j *job[T]) weightedFit(w *weighted[T], b sides[T]) sides[T] {
	y := j.centred(sides[T]{j.fit(w.g, b.Dense), b.exponents}, w.diagonal.inverse())
	if w.pivots != nil {
		y.Dense = j.solve(w.pivots, y.Dense)
	}
	return y
}

// outgrowsFloat64 reports whether G would need entries that underflow.
func (j *job[T]) outgrowsFloat64(an *analysis[T]) bool {
	return j.ops.Tuned && (an.rank < an.s.Rows() && j.spreadBits(an.rows) > rangeBits || an.rank < an.s.Cols() && j.spreadBits(an.cols) > rangeBits)
}

// isStiff reports whether a float64 fit depends on light rows. If heavy rows
// then disagree, their rounding errors count with the square of the weights.
func (j *job[T]) isStiff(w *weighted[T], spread float64) bool {
	return j.ops.Tuned && spread > stiffBits && (w.pivots != nil || w.g.condition > stiffBits)
}

// fitInBigFloat solves a float64 problem with longer exponents, and some more bits.
func (j *job[T]) fitInBigFloat(an *analysis[T], b matrix.Dense[T], moreBits int) matrix.Dense[T] {
	widen := func(x T) *big.Float { return big.NewFloat(any(x).(float64)) }
	opts := &Options[*big.Float]{Precision: int(j.bits) + 1 + moreBits, Threads: j.opts.Threads, Progress: j.opts.Progress}
	if j.chosen || moreBits > 0 {
		opts.Tolerance = widen(j.tolerance)
	}
	a := matrix.Map(an.s, widen)
	wide, err := newJob(j.ctx, opts, a)
	if j.fail(err); j.failed() {
		return matrix.Dense[T]{}
	}
	f := wide.factor(wide.shifted(a, an.rows.inverse(), an.cols.inverse()), nil)
	x := wide.unknowns(f, matrix.Map(b, widen), bestFit)
	if j.fail(wide.err); !j.failed() && f.an.rank != an.rank {
		j.fail(errUnclear)
	}
	return j.restored(sides[T]{Dense: matrix.Map(x, func(x *big.Float) T {
		nearest, _ := x.Float64()
		return any(nearest).(T)
	})}, nil)
}
