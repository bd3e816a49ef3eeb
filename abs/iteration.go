package abs

// This file is the iteration.
//
// An equation is the row (a, b). Projected through the steps so far it becomes
// (s, -tau), with s = H a and tau = a x - b. Step i divides that row by w_i s
// and keeps the quotient g_i. Formulas (5) and (6) then say that any row r
// passes through step i as
//
//	r -= (r w_i) g_i,
//
// and, when the steps are reduced against one another (G W = I), through a
// block of them as R -= (R W) G, which is formula (11). That one update
// projects new equations, keeps the old steps reduced, and acts on H itself.
// The forms of H differ only in which rows they keep, and in how they find R W.

import (
	"context"
	"fmt"

	"github.com/abaffian/abaffian/matrix"
)

var errOverflow = fmt.Errorf("%w: a number overflowed", ErrBreakdown)

// panel is a block of equations on its way through the iteration. Its row i
// has the tape's slot rank + i.
type panel[T any] struct {
	a        matrix.Dense[T]
	b        []T
	v        []T // the scaling vector that made the one equation, if any
	offset   int // of the first equation among those of the call
	expected int // equations left in the call, these included

	rows    matrix.Dense[T] // the steps taken move to the front
	sizes   []T             // max |H_1 a| of each, in a rounded arithmetic
	lengths []T             // |H a|^2 of each when it was last orthogonal to all steps, for modified Huang
	first   int             // index of the first equation's step
	rank    int             // before the panel
	taken   int

	doubts  []doubt[T]
	refusal *NoSolutionError[T] // the call's first
	report  *Step[T]
}

// steps returns the rows g_i of the steps [from, to) of the panel.
func (p *panel[T]) steps(from, to int) matrix.Dense[T] {
	return p.rows.View(from, to, 0, p.rows.Cols())
}

// take passes a panel through the iteration.
func (s *Solver[T]) take(ctx context.Context, p *panel[T]) (*NoSolutionError[T], error) {
	m := p.a.Rows()
	p.first, p.rank, p.rows = s.steps, s.Rank(), s.form.room(m, p.expected)
	s.steps += m
	if s.independent == nil { // one allocation, not one for each doubling
		most := min(s.n, p.expected)
		s.independent, s.diagonal = make([]int, 0, most), make([]T, 0, most)
	}
	s.load(p)
	s.tape.load(p)
	s.projectPanel(p)
	if err := s.run(ctx, p, 0, m); err != nil {
		return nil, err
	}
	if p.taken > 0 {
		s.form.absorb(p.steps(0, p.taken), p.rank)
	}
	s.settle(p)
	if p.report != nil && ctx.Err() == nil {
		p.report.X = s.X()
		s.opts.Observer(*p.report)
	}
	return p.refusal, nil
}

// load writes each equation as the row (H_1 a, b - a x_1), after which the
// iteration goes as from H = I and x = 0.
func (s *Solver[T]) load(p *panel[T]) {
	if s.ops.Rounds {
		p.sizes = make([]T, p.a.Rows())
	}
	a := s.throughH1(p.a)
	if grain := rowsWorthAThread(s.n); a.Rows() < 2*grain {
		s.loadRows(p, a, 0, a.Rows())
	} else {
		shared := *p // so that p itself can stay on the stack
		s.team.Ranges(a.Rows(), grain, func(lo, hi int) { s.loadRows(&shared, a, lo, hi) })
	}
}

func (s *Solver[T]) loadRows(p *panel[T], a matrix.Dense[T], lo, hi int) {
	for i := lo; i < hi; i++ {
		row := p.rows.Row(i)
		if s.ops.Rounds { // first, since it brings the row into the cache in order, which arranging does not
			p.sizes[i] = s.ops.MaxAbs(a.Row(i))
		}
		s.form.arrange(row, a.Row(i))
		row[s.n] = p.b[i]
		if s.opts.X1 != nil {
			row[s.n] = s.ops.Sub(p.b[i], s.ops.Dot(p.a.Row(i), s.opts.X1))
		}
		s.ops.Detach(row[:s.n+1])
		if s.ops.Rounds {
			s.setProbes(row, p.sizes[i], p.first+i)
		}
	}
}

// throughH1 returns the rows H_1 a.
func (s *Solver[T]) throughH1(a matrix.Dense[T]) matrix.Dense[T] {
	if s.hasH1() {
		return s.ops.ProductT(s.team, a, s.opts.H1)
	}
	return a
}

// run takes the rows [lo, hi), which are projected through all earlier steps.
// Halving makes nearly all of the work two matrix products a level.
func (s *Solver[T]) run(ctx context.Context, p *panel[T], lo, hi int) error {
	if hi-lo == 1 {
		return s.step(ctx, p, lo)
	}
	mid, start := lo+firstHalf(hi-lo), p.taken
	if err := s.run(ctx, p, lo, mid); err != nil {
		return err
	}
	half := p.taken
	s.update(p.rows.View(mid, hi, 0, s.width), p.rank+mid, p.steps(start, half), p.rank+start)
	if err := s.run(ctx, p, mid, hi); err != nil {
		return err
	}
	if !s.form.orthogonal() {
		s.update(p.steps(start, half), p.rank+start, p.steps(half, p.taken), p.rank+half)
	}
	return nil
}

// step takes the projected row i: (B) to (E) of the algorithm.
func (s *Solver[T]) step(ctx context.Context, p *panel[T], i int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	row, from := p.rows.Row(i), s.form.firstKept()
	largest, noise, zero := s.measure(p, i, row, from)
	if !zero && s.wantsReprojection(p, i, row) {
		s.form.project(p.rows.View(i, i+1, 0, s.width), p.rank+i)
		largest, noise, zero = s.measure(p, i, row, from)
	}
	if s.opts.Observer != nil {
		s.watch(p, row)
	}
	if zero {
		p.doubts = append(p.doubts, doubt[T]{p.first + i, row[s.n], noise, s.tape.dependent(p.rank+i, noise)})
		return nil
	}

	c, err := s.rule.choose(ctx, p.first+i, p.a.Row(i), row[:s.n], largest)
	if err != nil {
		return err
	}
	pivot, length, err := s.admissible(p.first+i, c, row)
	if err != nil {
		return err
	}
	alpha, whole := s.ops.Quo(row[s.n], length)
	if !whole {
		s.refuse(p, ErrNoIntegerSolution, s.tape.mark(p.rank+i))
		return nil
	}
	if p.report != nil {
		s.watchChoice(p.report, c)
	}
	if c.z != nil {
		s.move(alpha, c.z)
		row[s.n] = s.ops.Zero
	}

	if !s.ops.Divide(row[from:], pivot) {
		return fmt.Errorf("%w: in step %d, w s does not divide s = H a", ErrBreakdown, p.first+i+1)
	}
	s.form.admit(row, c, pivot)
	s.rule.accepted()
	s.tape.divide(p.rank+p.taken, p.rank+i, pivot)
	if i != p.taken {
		copy(p.rows.Row(p.taken), row)
	}
	p.taken++
	s.independent, s.diagonal = append(s.independent, p.first+i), append(s.diagonal, pivot)
	return nil
}

// admissible returns w s and z s, which conditions (7) and (4) require to be nonzero.
func (s *Solver[T]) admissible(step int, c choice[T], row []T) (ws, zs T, err error) {
	if c.w == nil {
		ws = row[c.position]
	} else {
		ws = s.ops.Dot(c.w, row[:s.n])
	}
	if zs = ws; c.z != nil {
		zs = s.ops.Dot(c.z, row[:s.n])
	}
	switch {
	case !s.ops.Valid(ws) || !s.ops.Valid(zs):
		err = errOverflow
	case s.ops.Sign(ws) == 0:
		err = fmt.Errorf("%w: in step %d, w H a = 0", ErrBreakdown, step+1)
	case s.ops.Sign(zs) == 0:
		err = fmt.Errorf("%w: in step %d, z H a = 0", ErrBreakdown, step+1)
	case c.z != nil:
		if _, divides := s.ops.Quo(ws, zs); !divides {
			err = fmt.Errorf("%w: in step %d, z s is not the gcd of s = H a", ErrBreakdown, step+1)
		}
	}
	return ws, zs, err
}

// move sets x += alpha H^T z. It is needed only for z != w: otherwise x moves
// with the right-hand column of the update.
func (s *Solver[T]) move(alpha T, z []T) {
	if s.opts.X1 == nil {
		s.opts.X1 = s.ops.Vector(s.n)
	}
	s.ops.AddScaled(s.opts.X1, alpha, s.direction(z))
}

// update passes rows through the given steps, the first of which is step
// number from: R -= (R W) G. The rows have the tape's slots from slot on.
func (s *Solver[T]) update(rows matrix.Dense[T], slot int, steps matrix.Dense[T], from int) {
	if rows.Rows() == 0 || steps.Rows() == 0 {
		return
	}
	multipliers, kept := s.form.multipliers(rows, steps, from)
	s.subtract(lastColumns(rows, kept), slot, multipliers, lastColumns(steps, kept), from)
}

// subtract is the one place where rows change: R -= M G.
func (s *Solver[T]) subtract(rows matrix.Dense[T], slot int, multipliers, steps matrix.Dense[T], from int) {
	if steps.Rows() > 0 {
		s.ops.SubProduct(s.team, rows, multipliers, steps)
		s.tape.subtract(slot, multipliers, from)
	}
}

func lastColumns[T any](a matrix.Dense[T], count int) matrix.Dense[T] {
	return a.View(0, a.Rows(), a.Cols()-count, a.Cols())
}

func firstColumns[T any](a matrix.Dense[T], count int) matrix.Dense[T] {
	return a.View(0, a.Rows(), 0, count)
}
