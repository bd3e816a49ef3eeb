package abs

// What counts as zero in a rounded arithmetic.
//
// s = H a is the equation a minus a combination c of the earlier ones, so its
// rounding error grows with c, which the iteration never forms. Each row
// therefore carries probes: extra right-hand sides, pseudo-random and as large
// as the row. Projected, they become a random sum over c, and so show its size.
// The test does not change when an equation is scaled.

import (
	"math/bits"

	"github.com/abaffian/abaffian/internal/check"
)

const probes = 2 // one alone is too often small by chance

// doubt is an equation with s = 0, before its residual is judged.
type doubt[T any] struct {
	step     int
	residual T
	noise    T // the size below which an entry of s counted as zero
	mark     mark
}

func (s *Solver[T]) setTolerance() error {
	if !s.ops.Rounds {
		return nil
	}
	s.width += probes
	tolerance := s.opts.Tolerance
	if _, isNumber := any(tolerance).(float64); isNumber && !s.ops.Valid(tolerance) {
		return check.Invalidf("the tolerance is %v", tolerance)
	}
	switch {
	case !s.ops.Valid(tolerance) || s.ops.Sign(tolerance) == 0:
		s.opts.Tolerance = s.ops.Mul(s.ops.FromInt(2*int64(s.n+8)), s.ops.Epsilon())
	case s.ops.Sign(tolerance) < 0 || s.ops.CmpAbs(tolerance, s.ops.One) >= 0:
		return check.Invalidf("the tolerance is %v, not between 0 and 1", tolerance)
	default:
		s.opts.Tolerance = s.ops.Clone(tolerance)
	}
	return nil
}

// setProbes fills the probes of a new row with between 1/2 and 1 times its size, of either sign.
func (s *Solver[T]) setProbes(row []T, size T, step int) {
	const golden, steps = 0x9e3779b97f4a7c15, 1024
	unit := s.ops.Div(size, s.ops.FromInt(2*steps))
	for k := range probes {
		seed := uint64(step*probes+k+1) * golden
		high, low := bits.Mul64(seed, seed^golden)
		hash := high ^ low
		weight := int64(steps+hash%steps) * (1 - 2*int64(hash>>63))
		row[s.n+1+k] = s.ops.Mul(unit, s.ops.FromInt(weight))
	}
}

// measure finds the largest entry of s = row[from:n], the size of its rounding
// errors, and whether s counts as zero.
func (s *Solver[T]) measure(p *panel[T], i int, row []T, from int) (largest int, noise T, zero bool) {
	o := &s.ops
	noise = o.Zero
	if o.Rounds {
		noise = o.Mul(s.opts.Tolerance, o.Add(p.sizes[i], o.MaxAbs(row[s.n+1:])))
	}
	if from == s.n {
		return 0, noise, true
	}
	largest = from + o.IndexMaxAbs(row[from:s.n])
	entry := row[largest]
	if zero = o.Sign(entry) == 0 && o.Valid(entry); zero || !o.Rounds || o.CmpAbs(entry, noise) > 0 {
		return largest, noise, zero
	}
	// After nearly dependent equations the probes are huge. They may not
	// explain away more than half of the digits.
	ratio := o.Div(entry, p.sizes[i])
	return largest, noise, o.Valid(entry) && o.CmpAbs(o.Mul(ratio, ratio), s.opts.Tolerance) <= 0
}

// projectPanel passes new equations through the earlier steps. For modified
// Huang it does so twice if need be, which is far faster than a row at a time.
func (s *Solver[T]) projectPanel(p *panel[T]) {
	if !s.ops.Rounds || s.opts.Method != ModifiedHuang {
		s.form.project(p.rows, p.rank)
		return
	}
	p.lengths = make([]T, p.rows.Rows())
	s.noteLengths(p)
	s.form.project(p.rows, p.rank)
	for i := range p.lengths {
		if p.rank > 0 && !s.hasH1() && s.wantsReprojection(p, i, p.rows.Row(i)) {
			s.noteLengths(p)
			s.form.project(p.rows, p.rank)
			return
		}
	}
}

func (s *Solver[T]) noteLengths(p *panel[T]) {
	for i := range p.lengths {
		a := p.rows.Row(i)[:s.n]
		p.lengths[i] = s.ops.Dot(a, a)
	}
}

// wantsReprojection reports whether modified Huang must project a row again.
// A projection that kept half of the squared length lost no digits.
func (s *Solver[T]) wantsReprojection(p *panel[T], i int, row []T) bool {
	if p.lengths == nil {
		return false
	}
	kept := s.ops.Dot(row[:s.n], row[:s.n])
	return s.hasH1() || s.ops.CmpAbs(s.ops.Add(kept, kept), p.lengths[i]) < 0
}

// settle sorts the panel's equations with s = 0 into redundant and incompatible.
func (s *Solver[T]) settle(p *panel[T]) {
	if len(p.doubts) == 0 {
		return
	}
	size := s.ops.Zero
	if s.ops.Rounds {
		size = s.ops.Add(s.ops.SumAbs(s.movement()), s.ops.SumAbs(s.opts.X1))
	}
	for _, d := range p.doubts {
		if s.compatible(d.residual, d.noise, size) {
			s.redundant = append(s.redundant, d.step)
		} else {
			s.refuse(p, ErrInconsistent, d.mark)
		}
	}
}

// compatible reports whether errors of size noise in the coefficients explain
// a residual at a solution whose absolute values sum to size.
func (s *Solver[T]) compatible(residual, noise, size T) bool {
	return s.ops.CmpAbs(residual, s.ops.Mul(s.ops.Add(noise, noise), size)) <= 0
}

// refuse leaves out the equation at a mark of the tape.
func (s *Solver[T]) refuse(p *panel[T], reason error, at mark) {
	if p.report != nil {
		p.report.Outcome = Incompatible
	}
	if p.refusal == nil {
		p.refusal = &NoSolutionError[T]{Reason: reason, Certificate: s.combination(at)}
	}
}
