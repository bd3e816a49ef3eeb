package lll

// Gradual feeding. For a level that starts near the size of the entries and
// falls, the rows of [B | 2^level U] are kept reduced, where B = U A. Those
// rows are independent whatever A is, and a step of the level spoils their
// condition by only that step, so doubles suffice for entries of any size.
// When the weight no longer matters, each row of B is zero, with a short
// relation in U, or belongs to a reduced basis.

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// feeder holds the rows [B | U] between rounds.
type feeder struct {
	multiplier
	m      *digits
	n      int       // columns of B
	floats []float64 // storage for one factorization after another
}

func (j *Job) newFeeder(rows Ints, n int) *feeder {
	return &feeder{multiplier: multiplier{job: j}, m: j.digitsOf(rows), n: n}
}

func (f *feeder) ints() Ints { return f.job.intsOf(f.m) }

func (f *feeder) apply(planes []plane) { f.multiply(f.m, f.m.rows, planes, f.m) }

// settle reduces the rows as factorize shows them, in as many rounds as it
// takes. It returns the last round, or nil if doubles failed.
func (f *feeder) settle(weighted, level int, delta float64) (*factor, *steering) {
	d := f.m.rows
	swaps := swapsPerRound(d)
	for round := range maxRounds(d) {
		l := f.job.factorize(f.m, f.n, weighted, level, &f.floats)
		if l == nil {
			break
		}
		first := l.blocks()
		if t, changed := l.reduceAcross(first); changed {
			f.apply(f.job.digitsOf(t).planes())
		}
		s := l.steering(first)
		if s == nil {
			break
		}
		end := s.reduce(f.job, delta, swaps)
		last := end == finished && weighted == 0
		if end != failed && !last && d >= seysenRows && !s.seysen(0, d, make([]float64, padded(d))) {
			end = failed
		}
		if end == failed {
			// At the start, a smaller step helps more than fewer swaps.
			if swaps /= 4; swaps < d || round == 0 && weighted > 0 {
				break
			}
			continue
		}
		if s.changed {
			f.apply(s.planes())
		}
		if end == finished {
			return l, s
		}
	}
	return nil, nil
}

// direct reduces rows that are well conditioned as they stand, in one round.
// It changes nothing if they are not.
func (f *feeder) direct(delta float64) bool {
	if f.m.rows > f.n {
		return false
	}
	l := f.job.factorize(f.m, f.n, 0, 0, &f.floats)
	if l == nil || l.independence() < directIndependence {
		return false
	}
	s := l.steering(make([]int, f.m.rows))
	if s == nil {
		return false
	}
	s.limit = l.independence() * (1 << stepBudget)
	if s.reduce(f.job, delta, swapsPerRound(f.m.rows)) != finished {
		return false
	}
	if s.changed {
		f.apply(s.planes())
	}
	return true
}

// feed lowers the level until the weight no longer matters, and reports whether
// it got there before it passed the floor or doubles failed. It returns the last level reached.
func (f *feeder) feed(floor int, delta float64) (level int, ok bool) {
	d, top := f.m.rows, 0
	for i := range d {
		top = max(top, f.m.bitLen(i, 0, f.n))
	}
	level = top
	for step, ceiling := firstStep, stepBudget; level > floor; {
		f.job.report("reducing", min(top-level, top), top)
		l, s := f.settle(d, level-step, min(delta, weakDelta(d)))
		switch {
		case f.job.cancelled():
			return level, false
		case s != nil:
			if level -= step; f.weightless(level, s) {
				return level, true
			}
			// Bits go to the transform, and to the condition that the rows have when reduced.
			standing := max(0, -exponent(l.independence())-step)
			step = max(leastStep, min(ceiling, stepBudget-exponent(s.largest())-standing))
			ceiling++
		case step > leastStep:
			step = max(leastStep, step/2)
			ceiling = step
		default:
			return level, false
		}
	}
	return level, false
}

// lowestLevel is where every relation has long been found, by Hadamard's bound.
func lowestLevel(a Ints) int {
	d, n := int64(a.Rows()), int64(a.Cols())
	return int(max(-(min(d, n)+1)*(int64(intmat.BitLen(a))+d+n)-4*stepBudget, zeroExp/2))
}

// weightless guesses whether the nonzero rows of B are independent, and as well
// conditioned without the weight as with it, now that s has reduced them.
func (f *feeder) weightless(level int, s *steering) bool {
	margin, heaviest, nonzero := 8+min(f.m.rows, f.n)/8, zeroExp, 0
	for i := range f.m.rows {
		if f.m.bitLen(i, 0, f.n) > 0 {
			nonzero++
			if heaviest = max(heaviest, level+f.m.bitLen(i, f.n, f.m.cols())); heaviest+margin > s.length(i) {
				return false
			}
		}
	}
	return nonzero <= f.n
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
		weighted, err := j.polish(shiftColumns(rows, lo, hi, shift, (*big.Int).Lsh), rows.Cols(), min(delta, weakDelta(rows.Rows())))
		if err != nil {
			return Ints{}, err
		}
		if rows = shiftColumns(weighted, lo, hi, shift, (*big.Int).Rsh); level >= 0 {
			continue
		}
		nonzero, _ := splitZeros(rows, n)
		if independent, err := j.independent(intmat.Columns(nonzero, 0, n)); independent || err != nil {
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
