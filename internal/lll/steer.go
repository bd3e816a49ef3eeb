package lll

import (
	"math"

	"github.com/abaffian/abaffian/internal/kernel"
)

const (
	// steerEta is the largest |mu| that steering leaves. It is below Eta by
	// more than a frame's error, and above 1/2 so that ties cannot cycle.
	steerEta = 0.505
	// exactLimit bounds a transform's entries, so that doubles hold them exactly.
	exactLimit = 1 << 52
	// stepsPerPoll is the number of steps between looks at the context.
	stepsPerPoll = 1 << 10
)

// steering runs LLL on Gram-Schmidt data in doubles, and records the row
// operations. It never sees the basis.
type steering struct {
	// Each row is a row of the transform, and from muAt on a row of mu, with its
	// unit diagonal. One pass updates both.
	rows    [][]float64
	muAt    int
	squares []float64 // of the Gram-Schmidt lengths, each over 2^origin
	origins []int
	bounds  []float64 // on the entries in each row of the transform
	limit   float64   // that no bound may pass
	changed bool
}

func newSteering(d int) *steering {
	s := &steering{muAt: padded(d), squares: make([]float64, d), bounds: make([]float64, d), limit: exactLimit}
	s.rows = floatRows(d, s.muAt+d)
	for i, row := range s.rows {
		row[i], row[s.muAt+i], s.bounds[i] = 1, 1, 1
	}
	return s
}

func (s *steering) mu(i int) []float64        { return s.rows[i][s.muAt:] }
func (s *steering) transform(i int) []float64 { return s.rows[i][:s.muAt] }

func (s *steering) planes() []plane { return planesOf(len(s.rows), len(s.rows), s.transform) }

// largest returns the largest entry of the transform, and makes the bounds tight.
func (s *steering) largest() float64 {
	for i := range s.rows {
		s.bounds[i] = kernel.MaxAbs(s.transform(i))
	}
	return kernel.MaxAbs(s.bounds)
}

// length returns the exponent of a Gram-Schmidt length.
func (s *steering) length(i int) int { return s.origins[i] + exponent(s.squares[i])/2 }

// ending is how a run of steering ends. The transform is unimodular in every case.
type ending int

const (
	// failed means that the transform outgrew its limit, and may be mostly rounding error.
	failed ending = iota
	// paused means that the swaps are used up; fresh data will shed the errors so far.
	paused
	finished
)

// reduce runs LLL with at most the given number of swaps. It starts with a
// weak delta, whose swaps gain more each.
func (s *steering) reduce(j *Job, delta float64, swaps int) ending {
	if weak := weakDelta(len(s.rows)); weak < delta {
		if end := s.run(j, weak, &swaps); end != finished {
			return end
		}
	}
	return s.run(j, delta, &swaps)
}

func (s *steering) run(j *Job, delta float64, swaps *int) ending {
	for k, reached, steps := 1, 1, 1; k < len(s.rows); steps++ {
		if steps%stepsPerPoll == 0 && j.cancelled() || !s.subtract(k, k-1, s.mu(k)[k-1]) {
			return failed
		}
		mu := s.mu(k)[k-1]
		moved := s.squares[k] + float64(mu*mu*s.squares[k-1])
		if moved < delta*s.squares[k-1] {
			s.swap(k, mu, moved)
			k = max(k-1, 1)
			*swaps--
			continue
		}
		if !s.sizeReduce(k) {
			return failed
		}
		if k++; k > reached {
			// Every row touched so far is reduced: the place to stop.
			if reached = k; *swaps <= 0 && k < len(s.rows) {
				return paused
			}
		}
	}
	return finished
}

// sizeReduce reduces row k against all before it, unless the transform would pass its limit.
func (s *steering) sizeReduce(k int) bool {
	for i := s.sweep(k, k-1); i >= 0; i = s.sweep(k, i-1) {
		if !s.subtract(k, i, s.mu(k)[i]) {
			return false
		}
	}
	return true
}

// sweepGo reduces row k against the rows from the given one down, for as long
// as the bounds allow. It returns the row at which it stopped, or -1.
func (s *steering) sweepGo(k, from int) int {
	mu := s.mu(k)
	for i := from; i >= 0; i-- {
		if !(math.Abs(mu[i]) <= steerEta) && !s.subtractWithinBounds(k, i, mu[i]) {
			return i
		}
	}
	return -1
}

// subtract takes about x times row i from row k, unless x is small. It refuses
// if the transform would pass its limit.
func (s *steering) subtract(k, i int, x float64) bool {
	if math.Abs(x) <= steerEta || s.subtractWithinBounds(k, i, x) {
		return true
	}
	s.largest() // the bounds grow faster than the entries
	return s.subtractWithinBounds(k, i, x)
}

func (s *steering) subtractWithinBounds(k, i int, x float64) bool {
	q := math.RoundToEven(x)
	bound := s.bounds[k] + float64(math.Abs(q)*s.bounds[i])
	if !(bound < s.limit) {
		return false
	}
	subtractScaled(s.rows[k], q, s.rows[i][:s.muAt+padded(i+1)])
	s.bounds[k], s.changed = bound, true
	return true
}

// swap exchanges rows k-1 and k. moved is the square that row k has in its new place.
func (s *steering) swap(k int, mu, moved float64) {
	ratio := s.squares[k-1] / moved
	newMu := mu * ratio
	s.squares[k-1], s.squares[k] = moved, s.squares[k]*ratio
	s.rows[k-1], s.rows[k] = s.rows[k], s.rows[k-1]
	s.bounds[k-1], s.bounds[k] = s.bounds[k], s.bounds[k-1]
	s.changed = true
	at := s.muAt + k - 1
	s.rows[k-1][at], s.rows[k-1][at+1] = 1, 0
	s.rows[k][at], s.rows[k][at+1] = newMu, 1
	for _, row := range s.rows[k+1:] {
		pair := row[at : at+2 : at+2]
		second := pair[0] - float64(mu*pair[1])
		pair[0], pair[1] = pair[1]+float64(newMu*second), second
	}
}

// setSquares loads the squares of the given lengths. Where no swap can cross a
// gap it narrows the gap, and it reports whether the rest fits in doubles.
func (s *steering) setSquares(lengths []wide) bool {
	const widest = 240 // in bits, up or down from the first length
	gaps, origin := gapsBefore(lengths), lengths[0].exp
	s.origins = make([]int, len(lengths))
	for i, length := range lengths {
		origin += max(0, gaps[i]-safeGap)
		if length.exp-origin > widest || origin-length.exp > widest {
			return false
		}
		x := length.float(-origin)
		s.squares[i], s.origins[i] = x*x, origin
	}
	return true
}

// safeGap is a gap, in bits, that LLL never swaps across: on either side the
// longest Gram-Schmidt length cannot grow and the shortest cannot shrink.
const safeGap = 2

// gapsBefore returns by how many bits the shortest length from each place on
// exceeds the longest before that place.
func gapsBefore(lengths []wide) []int {
	gaps := make([]int, len(lengths))
	shortest, longest := -zeroExp, zeroExp
	for i := len(lengths) - 1; i > 0; i-- {
		shortest = min(shortest, lengths[i].exp)
		gaps[i] = shortest
	}
	for i := 1; i < len(lengths); i++ {
		longest = max(longest, lengths[i-1].exp)
		gaps[i] -= longest
	}
	return gaps
}
