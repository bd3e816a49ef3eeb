package lll

// Gradual feeding. For a level that starts near the size of the entries and
// falls, the rows of [B | 2^level U] are kept reduced, where B = U A. Those
// rows are independent whatever A is, and a step of the level spoils their
// condition by only that step, so doubles suffice for entries of any size.
// When the weight no longer matters, each row of B is zero, with a short
// relation in U, or belongs to a reduced basis.

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

const (
	// feedDelta is the weak delta of all rounds but the last.
	feedDelta = 0.75
	// A step has the bits that the last transform leaves of stepBudget.
	stepBudget, firstStep, leastStep = 44, 32, 2
	// maxRepeats is how often a round may be cut short at one level.
	maxRepeats = 8
	// directIndependence is the least independence for which feeding is skipped.
	directIndependence = 0x1p-24
)

// feeder holds the rows [B | U] between rounds.
type feeder struct {
	multiplier
	m *digits
	n int // columns of B
}

func (j *Job) newFeeder(rows Ints, n int) *feeder {
	return &feeder{multiplier{job: j}, j.digitsOf(rows), n}
}

func (f *feeder) ints() Ints { return f.job.intsOf(f.m, f.m.cols()) }

func (f *feeder) apply(planes []plane) { f.multiply(f.m, f.m.rows, planes, f.m) }

// round reduces the rows as one factorization shows them. It returns the
// steering, which is nil if there was none, and whether that came to its end.
func (f *feeder) round(l *factor, delta float64) (s *steering, complete bool) {
	if l == nil {
		return nil, false
	}
	first := l.blocks()
	if first[len(first)-1] > 0 {
		f.apply(f.job.digitsOf(l.reduceAcross(first)).planes())
	}
	if s = l.steering(first); s == nil {
		return nil, false
	}
	complete = s.reduce(f.job, min(delta, feedDelta)) && (delta <= feedDelta || s.reduce(f.job, delta))
	if s.changed {
		f.apply(s.planes())
	}
	return s, complete
}

// direct reduces rows that are well conditioned as they stand, in one round.
// It changes nothing if they are not.
func (f *feeder) direct(delta float64) bool {
	if f.m.rows > f.n {
		return false
	}
	l := f.job.factorize(f.m, f.n, 0, 0)
	if l == nil || l.independence() < directIndependence {
		return false
	}
	s := l.steering(make([]int, f.m.rows))
	if s == nil {
		return false
	}
	s.limit = l.independence() * (1 << stepBudget)
	if !s.reduce(f.job, min(delta, feedDelta)) || !s.reduce(f.job, delta) {
		return false
	}
	if s.changed {
		f.apply(s.planes())
	}
	return true
}

// feed lowers the level from top until the weight no longer matters. If doubles
// fail first, it returns false and the last level that they reached.
func (f *feeder) feed(top int, delta float64) (level int, ok bool) {
	d := f.m.rows
	level = top
	for step, repeats := firstStep, 0; repeats < maxRepeats && level > lowestLevel(top, d, f.n); {
		f.job.report("reducing", min(top-level, top), top)
		l := f.job.factorize(f.m, f.n, d, level-step)
		if l != nil && f.weightless(l) {
			return level, true
		}
		s, complete := f.round(l, min(delta, feedDelta))
		switch {
		case f.job.cancelled():
			return level, false
		case complete:
			level -= step
			step, repeats = max(leastStep, stepBudget-exponent(s.largest())), 0
		default:
			step = max(leastStep, step/2)
			repeats++
		}
	}
	return level, false
}

// lowestLevel is where every relation has long been found, by Hadamard's bound.
func lowestLevel(top, d, n int) int { return -(min(d, n)+1)*(top+d+n) - 4*stepBudget }

// weightless guesses whether the nonzero rows of B are independent, and as well
// conditioned without the weight as with it.
func (f *feeder) weightless(l *factor) bool {
	margin, heaviest, nonzero := 8+len(l.l)/8, zeroExp, 0
	for i, length := range l.lengths() {
		if slices.ContainsFunc(f.m.row(i)[:f.m.start[f.n]], func(x float64) bool { return x != 0 }) {
			nonzero++
			if heaviest = max(heaviest, l.weightExps[i]); heaviest+margin > length.exp {
				return false
			}
		}
	}
	return nonzero <= f.n
}

// finish reduces nearly reduced rows for the final delta.
func (f *feeder) finish(delta float64) {
	const (
		maxRounds = 3
		// trusted is a transform too small to have magnified rounding errors.
		trusted = 1 << 16
	)
	for range maxRounds {
		s, complete := f.round(f.job.factorize(f.m, f.n, 0, 0), delta)
		if s == nil || complete && s.largest() < trusted {
			return
		}
	}
}

// feedSlowly carries on from where doubles failed, with a proved reduction at
// each level. It returns rows [B | U] whose nonzero B are independent.
func (j *Job) feedSlowly(rows Ints, n, level int, delta float64) (Ints, error) {
	const step = 24
	for top := max(level, 0); ; {
		j.report("reducing with more precision", top-max(level, 0), top)
		level += min(level, 0) - step
		lo, hi, shift := n, rows.Cols(), uint(level)
		if level < 0 {
			lo, hi, shift = 0, n, uint(-level)
		}
		weighted, err := j.polish(shiftColumns(rows, lo, hi, shift, (*big.Int).Lsh), rows.Cols(), min(delta, feedDelta))
		if err != nil {
			return Ints{}, err
		}
		if rows = shiftColumns(weighted, lo, hi, shift, (*big.Int).Rsh); level >= 0 {
			continue
		}
		nonzero, _ := splitZeros(rows, n)
		if independent, err := j.independent(columnRange(nonzero, 0, n)); independent || err != nil {
			return rows, err
		}
	}
}

func shiftColumns(a Ints, lo, hi int, by uint, shift func(z, x *big.Int, n uint) *big.Int) Ints {
	return matrix.Build(a.Rows(), a.Cols(), func(i, c int) *big.Int {
		if lo <= c && c < hi {
			return shift(new(big.Int), a.At(i, c), by)
		}
		return a.At(i, c)
	})
}
