package abs

import (
	"context"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
)

// choice is the parameters of one step.
type choice[T any] struct {
	w []T // nil for the unit vector of column
	z []T // nil for z = w
	// The unit vector's index, and where the form keeps that entry of a row.
	column, position int
}

func (c choice[T]) vectors(ops *algebra.Ops[T], n int) (z, w []T) {
	if w = c.w; w == nil {
		w = ops.Unit(n, c.column)
	}
	if z = c.z; z == nil {
		z = w
	}
	return z, w
}

// rule is a method: it chooses z and w.
type rule[T any] interface {
	// choose gets an equation, s = H a != 0 as the form keeps it, and the position of s's largest entry.
	choose(ctx context.Context, step int, a, s []T, largest int) (choice[T], error)
	// accepted tells the rule that its last choice was used.
	accepted()
}

// memoryless is a rule that needs no earlier step.
type memoryless[T any] func(step int, a, s []T, largest int) (choice[T], error)

func (m memoryless[T]) choose(_ context.Context, step int, a, s []T, largest int) (choice[T], error) {
	return m(step, a, s, largest)
}

func (memoryless[T]) accepted() {}

// setMethod picks the rule, the form of H that suits it, and the block size.
func (s *Solver[T]) setMethod() error {
	o := &s.opts
	unit, orthogonal := false, false
	switch {
	case o.Method.NeedsIterate():
		return check.Invalidf("%s works on a whole system at once: call Iterate", o.Method)
	case o.Z != nil || o.W != nil:
		s.rule = memoryless[T](s.callersChoice)
	case o.Method == ImplicitLX || o.Method == "":
		s.rule, unit = s.largestEntry(), true
	case o.Method == ImplicitLU:
		s.rule, unit = memoryless[T](s.firstEntry), true
	case o.Method == Huang:
		s.rule = memoryless[T](func(_ int, a, _ []T, _ int) (choice[T], error) { return choice[T]{w: a}, nil })
		orthogonal = !s.hasH1()
	case o.Method == ModifiedHuang:
		s.rule = memoryless[T](func(_ int, _, ha []T, _ int) (choice[T], error) { return choice[T]{w: s.ops.Copy(ha)}, nil })
		orthogonal = !s.hasH1()
	case o.Method == Diophantine:
		s.rule = &rosser[T]{ops: &s.ops, basis: s.ops.Identity(s.n)}
	default:
		return check.Invalidf("unknown method %q", o.Method)
	}
	if o.Z == nil && o.W == nil && o.Method != Diophantine && !s.ops.IsField() {
		return check.Invalidf("over the integers the method must be %s", Diophantine)
	}

	switch {
	case o.Explicit:
		s.form = newExplicit(s)
	case unit:
		s.form = newCompact(s)
	default:
		s.form = newStored(s, orthogonal)
	}

	switch {
	case o.Block < 0:
		return check.Invalidf("the block size is %d", o.Block)
	case o.Explicit || o.Observer != nil || o.V != nil || (!unit && !orthogonal), o.Block == 0 && !s.ops.Tuned:
		o.Block = 1
	case o.Block == 0:
		o.Block = defaultBlock(s.n)
	}
	return nil
}

func (s *Solver[T]) largestEntry() memoryless[T] {
	return func(_ int, _, _ []T, largest int) (choice[T], error) {
		return choice[T]{column: s.form.column(largest), position: largest}, nil
	}
}

func (s *Solver[T]) firstEntry(_ int, _, ha []T, largest int) (choice[T], error) {
	const growthLimit = 1024
	floor := s.ops.Zero
	if s.ops.Rounds {
		floor = s.ops.Div(ha[largest], s.ops.FromInt(growthLimit))
	}
	from := s.form.firstKept()
	for column := s.form.firstFree(); column < s.n; column++ {
		if at := s.form.position(column); at >= from && s.ops.CmpAbs(ha[at], floor) > 0 {
			return choice[T]{column: column, position: at}, nil
		}
	}
	return choice[T]{}, errOverflow
}

func (s *Solver[T]) callersChoice(step int, a, ha []T, _ int) (choice[T], error) {
	ask := func(name string, choose func(int, []T, []T) []T) ([]T, error) {
		if choose == nil {
			return nil, nil
		}
		v := choose(step, s.ops.Copy(a), s.ops.Copy(ha))
		if err := s.checkVector(name, v); err != nil {
			return nil, err
		}
		return s.ops.Copy(v), nil
	}
	z, err := ask("z", s.opts.Z)
	if err != nil {
		return choice[T]{}, err
	}
	w, err := ask("w", s.opts.W)
	if w == nil {
		return choice[T]{w: z}, err
	}
	return choice[T]{w: w, z: z}, nil
}
