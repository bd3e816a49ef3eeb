package polyhedra

// The search fixes one coordinate after another, each within its exact range
// given those before. The range of the last is a whole run of points.

import (
	"errors"
	"math"
	"slices"
)

// ErrInfinite is the answer of Search for a body with infinitely many points.
var ErrInfinite = errors.New("infinitely many points")

// nodesPerReport is how often the search tells its progress.
const nodesPerReport = 1 << 12

// Run is Count points on a line. It is valid only while it is visited.
type Run struct {
	Count       Int
	first, step Vector
	calc        *calculator
}

// Points yields the run's points, in one vector that it overwrites.
func (r Run) Points(yield func(Vector) bool) {
	for left := r.Count; yield(r.first) && left != one; left = r.calc.sub(left, one) {
		r.calc.setSum(r.first, r.first, one, r.step)
	}
}

// Search visits every point of a body once, until visit returns false. If there
// are infinitely many it returns ErrInfinite, or with endless it goes on visiting.
func (j *Job) Search(b *Body, endless bool, visit func(Run) bool) error {
	if b = j.tightened(b); b == nil {
		return j.ctx.Err()
	}
	k := b.dimension()
	if k == 0 {
		visit(Run{Count: one, first: slices.Clone(b.Origin)})
		return nil
	}
	if 2*float64(k)*float64(len(b.Rows))*float64(k+1) > float64(j.maxEntries) {
		return j.tooLarge("the tables of the search")
	}
	d, bounded := j.newDictionary(b)
	if !d.restore(objective{}) {
		return j.ctx.Err()
	}
	start := chord{d.point(), d.den}
	var chords []chord
	if bounded {
		chords, bounded = d.chords()
	}
	if !bounded {
		return j.searchUnbounded(b, d, start, endless, visit)
	}
	b, d, err := j.reshaped(b, d, chords)
	if err != nil {
		return err
	}
	s := &search{Job: j, body: b, root: d, visit: visit, t: make(Vector, k), levels: make([]level, k)}
	s.descend(0, b.Origin)
	return j.ctx.Err()
}

type search struct {
	*Job
	body   *Body
	root   *dictionary
	visit  func(Run) bool
	t      Vector
	levels []level
	nodes  int
}

// level is what the search keeps for one coordinate.
type level struct {
	low, high end
	x         Vector // the point of the coordinates up to this one
}

// end is one end of a coordinate's range.
type end struct {
	*dictionary
	objective
}

// bound returns the last integer within the range, given the coordinates before,
// which must leave some real point.
func (e *end) bound(t Vector) Int {
	e.moveTo(t)
	e.restore(e.objective)
	return e.floor(e.rows[e.row][e.k].signed(e.sign), e.den).signed(e.sign)
}

// open finds the optimal basis for an end of a coordinate, from a basis for the one before.
func (s *search) open(before *dictionary, coordinate, sign int) end {
	d := before.clone()
	if coordinate > 0 {
		d.fix(coordinate - 1)
	}
	d.moveTo(s.t)
	o := d.along(coordinate, sign)
	_ = d.restore(objective{}) && d.maximize(o) // the slice is bounded and not empty
	return end{d, o}
}

// descend visits the points whose coordinates before c are those of s.t, and
// give the point x. It reports whether to go on.
func (s *search) descend(c int, x Vector) bool {
	if s.nodes++; s.nodes%nodesPerReport == 0 {
		s.report("searching", s.nodes&math.MaxInt32, 0)
	}
	l := &s.levels[c]
	if l.x == nil {
		low, high := s.root, s.root
		if c > 0 {
			low, high = s.levels[c-1].low.dictionary, s.levels[c-1].high.dictionary
		}
		*l = level{s.open(low, c, -1), s.open(high, c, 1), make(Vector, len(x))}
	}
	low, high, step := l.low.bound(s.t), l.high.bound(s.t), s.body.Basis[c]
	switch {
	case s.ctx.Err() != nil:
		return false
	case low.cmp(high) > 0:
		return true
	case c == len(s.t)-1:
		s.setSum(l.x, x, low, step)
		return s.visit(Run{s.add(s.sub(high, low), one), l.x, step, &s.calculator})
	}
	// From the middle outwards, since a body's tips may be long and hold no point.
	sweep := func(from, to Int, sign int) bool {
		for v := from; v.cmp(to) != sign; v = s.add(v, one.signed(sign)) {
			s.t[c] = v
			if s.setSum(l.x, x, v, step); !s.descend(c+1, l.x) {
				return false
			}
		}
		return true
	}
	middle := s.floor(s.add(low, high), Int{word: 2})
	return sweep(middle, low, -1) && sweep(s.add(middle, one), high, 1)
}
