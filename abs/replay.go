package abs

import (
	"context"
	"fmt"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Resolve returns X with A X = B, for the equations given so far and other
// right-hand sides, in O(n m) operations a column. It starts from x_1 = 0 and
// moves along H^T w. A column with no solution gives a *NoSolutionError[T].
func (s *Solver[T]) Resolve(ctx context.Context, b matrix.Dense[T]) (matrix.Dense[T], error) {
	if err := s.replayable(); err != nil {
		return matrix.Dense[T]{}, err
	}
	if b.Rows() != s.tape.equations {
		return matrix.Dense[T]{}, check.Invalidf("B has %d rows, but there are %d equations", b.Rows(), s.tape.equations)
	}
	if err := s.ops.CheckMatrix("B", b); err != nil {
		return matrix.Dense[T]{}, err
	}
	r := s.newReplay(ctx, b.Cols())
	residuals := map[int][]T{}
	for at := range s.tape.moves {
		switch m := &s.tape.moves[at]; m.kind {
		case loadMove:
			for i := range m.count {
				copy(r.slot(m.to+i), b.Row(m.from+i))
			}
		case loadScaledMove:
			copy(r.slot(m.to), r.ops.VecMul(s.team, m.matrix.Row(0), b.View(m.from, m.from+m.matrix.Cols(), 0, b.Cols())))
		case dependentMove:
			residuals[at] = append([]T{}, r.slot(m.from)...)
		case subtractMove:
			r.subtract(m, b.Cols())
		case divideMove:
			if !r.divide(m, b.Cols()) {
				return matrix.Dense[T]{}, r.notInteger(at)
			}
		}
		if err := ctx.Err(); err != nil {
			return matrix.Dense[T]{}, err
		}
	}
	x := r.solutions()
	if err := r.judge(residuals, x); err != nil {
		return matrix.Dense[T]{}, err
	}
	return r.finish(ctx, x)
}

// RightInverse returns the n x rank matrix D = P L^-1 of formula (9): column j
// solves the j-th independent equation with right-hand side 1, and the others
// with 0. For a nonsingular A, taken unscaled, it is the inverse.
func (s *Solver[T]) RightInverse(ctx context.Context) (matrix.Dense[T], error) {
	if err := s.replayable(); err != nil {
		return matrix.Dense[T]{}, err
	}
	r := s.newReplay(ctx, s.Rank())
	// Column j is zero everywhere until independent equation j is loaded.
	step, begun := 0, 0
	for at := range s.tape.moves {
		switch m := &s.tape.moves[at]; m.kind {
		case loadMove, loadScaledMove:
			for i := range m.count {
				r.ops.Clear(r.slot(m.to + i)[:begun])
				if begun < s.Rank() && s.independent[begun] == step {
					r.slot(m.to + i)[begun] = r.ops.One
					begun++
				}
				step++
			}
		case subtractMove:
			r.subtract(m, begun)
		case divideMove:
			if !r.divide(m, begun) {
				return matrix.Dense[T]{}, fmt.Errorf("the right inverse has fractions: %w", ErrNoIntegerSolution)
			}
		}
		if err := ctx.Err(); err != nil {
			return matrix.Dense[T]{}, err
		}
	}
	return r.finish(ctx, r.solutions())
}

func (s *Solver[T]) replayable() error {
	if s.tape == nil {
		return check.Invalidf("the solver was made with LowMemory, and kept no factorization")
	}
	return s.broken
}

// replay is the tape's slots, for some right-hand sides.
type replay[T any] struct {
	solver *Solver[T]
	ops    algebra.Ops[T]
	slots  matrix.Dense[T]
	first  int // the slot of the first row
}

func (s *Solver[T]) newReplay(ctx context.Context, columns int) replay[T] {
	first := s.form.firstSlot()
	return replay[T]{s, s.ops.Until(ctx), s.ops.Zeros(s.tape.slots-first, columns), first}
}

func (r *replay[T]) slot(i int) []T { return r.slots.Row(i - r.first) }

func (r *replay[T]) block(from, count, columns int) matrix.Dense[T] {
	return r.slots.View(from-r.first, from-r.first+count, 0, columns)
}

func (r *replay[T]) subtract(m *move[T], columns int) {
	r.ops.SubProduct(r.solver.team, r.block(m.to, m.matrix.Rows(), columns), m.matrix, r.block(m.from, m.matrix.Cols(), columns))
}

func (r *replay[T]) divide(m *move[T], columns int) bool {
	if !r.ops.Divide(r.slot(m.from)[:columns], m.value) {
		return false
	}
	if m.to != m.from {
		copy(r.slot(m.to)[:columns], r.slot(m.from))
	}
	return true
}

func (r *replay[T]) solutions() matrix.Dense[T] {
	return r.solver.form.solutions(r.kept())
}

// kept returns the slots of the rows that the form keeps.
func (r *replay[T]) kept() matrix.Dense[T] {
	return r.block(r.first, r.solver.form.rightSides().Rows(), r.slots.Cols())
}

func (r *replay[T]) finish(ctx context.Context, x matrix.Dense[T]) (matrix.Dense[T], error) {
	if s := r.solver; s.hasH1() {
		x = r.ops.TProduct(s.team, s.opts.H1, x)
	}
	if err := ctx.Err(); err != nil {
		return matrix.Dense[T]{}, err
	}
	if r.ops.Rounds && r.ops.CheckMatrix("X", x) != nil {
		return matrix.Dense[T]{}, errOverflow
	}
	return r.ops.DetachMatrix(x), nil
}

// notInteger explains the failed division of move number at.
func (r *replay[T]) notInteger(at int) error {
	m := r.solver.tape.moves[at]
	refusal := &NoSolutionError[T]{Reason: ErrNoIntegerSolution, Certificate: r.solver.combination(mark{at, m.from})}
	for j, entry := range r.slot(m.from) {
		if _, divides := r.ops.Quo(entry, m.value); !divides {
			refusal.Column = j
			break
		}
	}
	return refusal
}

// judge checks the residuals of the dependent equations, by move number.
func (r *replay[T]) judge(residuals map[int][]T, x matrix.Dense[T]) error {
	s := r.solver
	for j := 0; j < x.Cols() && len(residuals) > 0; j++ {
		size := s.ops.Zero
		if s.ops.Rounds {
			size = s.ops.SumAbs(x.Col(j))
		}
		for at, m := range s.tape.moves {
			if m.kind == dependentMove && !s.compatible(residuals[at][j], m.value, size) {
				return &NoSolutionError[T]{Reason: ErrInconsistent, Certificate: s.combination(mark{at, m.from}), Column: j}
			}
		}
	}
	return nil
}
