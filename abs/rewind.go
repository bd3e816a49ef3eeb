package abs

// The tape played backwards. Each move is a linear map on the slots, and its
// transpose carries weights on the slots back to weights on the equations.

import (
	"context"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// ResolveTransposed applies the transpose of the map that [Solver.Resolve]
// applies, in a field. For a nonsingular A it returns Y with A^T Y = C. After
// Huang's methods each column of Y minimizes |A^T y - c|, and is zero at the
// equations that were not independent.
func (s *Solver[T]) ResolveTransposed(ctx context.Context, c matrix.Dense[T]) (matrix.Dense[T], error) {
	var none matrix.Dense[T]
	switch err := s.replayable(); {
	case err != nil:
		return none, err
	case !s.ops.IsField():
		return none, check.Invalidf("the transposed system needs fractions")
	case c.Rows() != s.n:
		return none, check.Invalidf("C has %d rows, but there are %d unknowns", c.Rows(), s.n)
	}
	// A NaN in C spreads to Y, which saves a pass over a C that may be far larger.
	if !s.ops.Tuned || s.Rank() == 0 {
		if err := s.ops.CheckMatrix("C", c); err != nil {
			return none, err
		}
	}
	r, inner := s.newReplay(ctx, c.Cols()), c
	if s.hasH1() {
		inner = r.ops.Product(s.team, s.opts.H1, c)
	}
	s.form.weigh(r.kept(), inner)
	y := r.rewind(ctx, len(s.tape.moves))
	if err := ctx.Err(); err != nil {
		return none, err
	}
	if r.ops.Rounds && r.ops.CheckMatrix("Y", y) != nil {
		if err := s.ops.CheckMatrix("C", c); err != nil {
			return none, err
		}
		return none, errOverflow
	}
	return r.ops.DetachMatrix(y), nil
}

// combination returns the y for which the row at a mark is y (A, b). Over the
// integers it returns a multiple of y.
func (s *Solver[T]) combination(at mark) []T {
	if s.tape == nil {
		return nil
	}
	r := s.newReplay(context.Background(), 1)
	r.ops = s.ops // which stop with the call under way
	r.slot(at.slot)[0] = s.ops.One
	return s.ops.Detach(r.rewind(context.Background(), at.moves).Col(0))
}

// rewind undoes the tape's first moves, and returns the weights on the equations.
func (r *replay[T]) rewind(ctx context.Context, moves int) matrix.Dense[T] {
	o, tape, team, columns := &r.ops, r.solver.tape, r.solver.team, r.slots.Cols()
	y := o.Zeros(tape.equations, columns)
	for i := moves - 1; i >= 0 && ctx.Err() == nil; i-- {
		switch m := &tape.moves[i]; m.kind {
		case loadMove:
			for k := range m.count {
				copy(y.Row(m.from+k), r.slot(m.to+k))
				o.Clear(r.slot(m.to + k))
			}
		case loadScaledMove:
			for k, weight := range m.matrix.Row(0) {
				o.AddScaled(y.Row(m.from+k), weight, r.slot(m.to))
			}
			o.Clear(r.slot(m.to))
		case subtractMove:
			o.SubTProduct(team, r.block(m.from, m.matrix.Cols(), columns), m.matrix, r.block(m.to, m.matrix.Rows(), columns))
		case divideMove:
			if to := r.slot(m.to); !o.Divide(to, m.value) {
				r.multiply(y, m.value)
				o.Divide(to, m.value)
			}
			if m.to != m.from {
				o.AddScaled(r.slot(m.from), o.One, r.slot(m.to))
				o.Clear(r.slot(m.to))
			}
		}
	}
	return y
}

// multiply scales all weights, on the slots and on the equations.
func (r *replay[T]) multiply(y matrix.Dense[T], factor T) {
	for _, weights := range []matrix.Dense[T]{r.slots, y} {
		entries, _ := weights.Raw()
		for k, w := range entries {
			entries[k] = r.ops.Mul(w, factor)
		}
	}
}
