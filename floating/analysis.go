package floating

// The rank decision. The fast routes can only confirm a full rank, and must
// earn that; whatever they leave in doubt goes to modified Huang.

import (
	"math"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// analysis is the rank of a scaled matrix S, and one frame that shows it:
// implicit LX on all of its rows, or else its independent columns.
type analysis[T any] struct {
	scaling[T]
	*frame[T]
	rank   int
	pivots []int           // the frame's columns, unless it is eliminated
	sketch matrix.Dense[T] // random combinations of the rows, if modified Huang made any

	// If the frame kept no factorization, it solved for these sides only.
	sides            sides[T]
	solved, residual matrix.Dense[T]
}

// analyse decides the rank of A. Given the one right-hand side that will ever
// be solved for, it may keep no factorization.
func (j *job[T]) analyse(a matrix.Dense[T], only *matrix.Dense[T]) *analysis[T] {
	scaled := j.equilibrate(a)
	levelled := scaled
	balancedFirst := !j.failed() && j.isLopsided(&scaled)
	if balancedFirst {
		scaled = j.balance(a)
	}
	first := j.analyseScaled(scaled, only)
	if j.failed() {
		return nil
	}
	good := goodShare * j.bits
	if first.rank == min(a.Rows(), a.Cols()) && first.condition <= good || !j.isFaint(first.stored) {
		return first
	}
	if scaled = levelled; !balancedFirst {
		scaled = j.balance(a)
	}
	// No scaling can make dependent columns independent, so the greater rank is right.
	second := j.analyseScaled(scaled, nil)
	if j.failed() {
		j.err = j.ctx.Err()
	} else if second.rank > first.rank || second.rank == first.rank && first.condition > max(second.condition, good) {
		return second
	}
	return first
}

func (j *job[T]) analyseScaled(scaled scaling[T], only *matrix.Dense[T]) *analysis[T] {
	an := &analysis[T]{scaling: scaled, rank: min(scaled.s.Rows(), scaled.s.Cols())}
	switch {
	case j.failed():
		return nil
	case an.rank >= largeOrder && j.hasDependentSample(an.s):
	case an.s.Rows() <= an.s.Cols():
		j.eliminate(an, only)
	default:
		an.frame, an.pivots = j.normalFrame(an.s, true), count(an.rank)
	}
	if an.frame != nil && (!j.chosen || an.condition+marginBits < -j.num.Log2(j.tolerance)) {
		return an
	}
	s := j.reveal(an.s, nil, j.tolerance)
	return &analysis[T]{scaling: scaled, frame: s.frame, rank: len(s.pivots), pivots: s.pivots, sketch: s.sketch}
}

// hasDependentSample looks at a few rows, to spare a matrix of very low rank the fast routes.
func (j *job[T]) hasDependentSample(s matrix.Dense[T]) bool {
	data, stride := s.Raw()
	sample, _ := matrix.Wrap(minSketch, s.Cols(), stride*(s.Rows()/minSketch), data) // the rows are there
	return !j.take(j.newSolver(s.Cols(), abs.Options[T]{LowMemory: true}), sample, nil)
}

// eliminate runs implicit LX, and sets the frame if the result can be trusted.
func (j *job[T]) eliminate(an *analysis[T], only *matrix.Dense[T]) {
	run := func(b []T) *frame[T] {
		solver := j.newSolver(an.s.Cols(), abs.Options[T]{LowMemory: b != nil, Progress: j.opts.Progress})
		if !j.take(solver, an.s, b) {
			return nil
		}
		return &frame[T]{stored: an.s, solver: solver, condition: j.conditionOf(solver, an.fullness)}
	}
	if only != nil && an.rank >= largeOrder && !j.opts.Refine {
		b := j.centred(sides[T]{Dense: *only}, an.rows)
		f := run(entries(b.Dense))
		if f == nil {
			return
		}
		x := matrix.AsColumn(f.solver.X())
		r := j.residuals(b.Dense, an.s, x)
		backward := j.backwardError(&an.scaling, entries(r), entries(x), entries(b.Dense))
		if backward <= j.roundingBits(an.rank) && max(backward, -j.bits)+f.condition <= -goodShare*j.bits {
			an.frame, an.sides, an.solved, an.residual = f, b, x, r
			return
		}
	}
	if f := run(nil); f != nil && (an.rank <= smallOrder && f.condition <= goodShare*j.bits || j.passesTrial(f)) {
		an.frame = f
	}
}

// roundingBits is log2 of the backward error that a stable solver stays below.
func (j *job[T]) roundingBits(order int) float64 { return math.Log2(float64(4*(order+8))) - j.bits }

// passesTrial solves for a random right-hand side, and measures the error by
// a step of refinement. For a singular matrix that is as large as x, and after
// pivots have grown it is larger than the condition number explains.
func (j *job[T]) passesTrial(f *frame[T]) bool {
	trial := *j // an overflow here is only a failed trial
	b := j.random(f.stored.Rows(), 1, 0)
	x := entries(trial.inverse(f, b))
	wrong := j.size(trial.correction(f, entries(b), x)) - j.size(x)
	return !trial.failed() && !(wrong > min(-marginBits, f.condition+j.roundingBits(len(x))))
}
