package abs

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Solver is the state of the iteration after some equations. Its other methods
// may run concurrently with one another, but not with Add or AddAll.
type Solver[T any] struct {
	ops  algebra.Ops[T]
	team *parallel.Team
	opts Options[T]

	n     int // unknowns
	width int // of a row: n coefficients, the right-hand side, then any probes
	form  form[T]
	rule  rule[T]
	tape  *tape[T] // nil with LowMemory

	steps       int // equations seen, whatever their outcome
	independent []int
	redundant   []int
	diagonal    []T
	broken      error // set once a call has stopped halfway
}

// New returns a solver for n unknowns that has taken no equation yet.
func New[T any](arithmetic Arithmetic[T], n int, opts *Options[T]) (*Solver[T], error) {
	if arithmetic == nil {
		return nil, check.Invalidf("the arithmetic is nil")
	}
	if n < 0 {
		return nil, check.Invalidf("the number of unknowns is %d", n)
	}
	s := &Solver[T]{ops: algebra.New[T](arithmetic), n: n, width: n + 1}
	if opts != nil {
		s.opts = *opts
	}
	s.team = parallel.NewTeam(s.opts.Threads)
	for _, setUp := range []func() error{s.setStart, s.setTolerance, s.setMethod} {
		if err := setUp(); err != nil {
			return nil, err
		}
	}
	if !s.opts.LowMemory {
		s.tape = &tape[T]{}
	}
	return s, nil
}

func (s *Solver[T]) setStart() error {
	if x := s.opts.X1; x != nil {
		if err := s.checkVector("X1", x); err != nil {
			return err
		}
		s.opts.X1 = s.ops.Copy(x)
	}
	if h := s.opts.H1; h.Rows() > 0 || h.Cols() > 0 {
		if h.Rows() != s.n || h.Cols() != s.n {
			return check.Invalidf("H1 is %d x %d, but there are %d unknowns", h.Rows(), h.Cols(), s.n)
		}
		if err := s.ops.CheckMatrix("H1", h); err != nil {
			return err
		}
		s.opts.H1 = s.ops.DetachMatrix(h.Clone())
	}
	return nil
}

func (s *Solver[T]) hasH1() bool { return s.opts.H1.Rows() > 0 }

func (s *Solver[T]) checkVector(name string, x []T) error {
	if err := check.Length(name, len(x), s.n); err != nil {
		return err
	}
	return s.ops.Check(name, x)
}

// Solve runs the iteration on A x = b, of any shape and rank, and returns the
// solver, which can go on. If there is no solution, the error is a
// *NoSolutionError[T].
func Solve[T any](ctx context.Context, arithmetic Arithmetic[T], a matrix.Dense[T], b []T, opts *Options[T]) (*Solver[T], error) {
	s, err := New(arithmetic, a.Cols(), opts)
	if err != nil {
		return nil, err
	}
	err = s.AddAll(ctx, a, b)
	if err == nil {
		return s, nil
	}
	if _, refused := errors.AsType[*NoSolutionError[T]](err); refused && s.opts.LowMemory {
		recorded := *opts
		recorded.LowMemory, recorded.Observer = false, nil
		return Solve(ctx, arithmetic, a, b, &recorded)
	}
	return nil, err
}

// Add takes one more equation, a x = b. An incompatible one is left out: the
// solver stays usable, and the error is a *NoSolutionError[T] whose certificate
// has an entry for each equation given so far.
func (s *Solver[T]) Add(ctx context.Context, a []T, b T) (Outcome, error) {
	if err := s.checkVector("the equation", a); err != nil {
		return "", err
	}
	if !s.ops.Valid(b) {
		return "", check.Invalidf("the right-hand side is %v, not a finite number", b)
	}
	rank := s.Rank()
	refusal, err := s.guarded(ctx, func() (*NoSolutionError[T], error) {
		s.tape.offer(1)
		return s.take(ctx, &panel[T]{a: matrix.AsRow(a), b: []T{b}, expected: 1})
	})
	switch {
	case err != nil:
		return "", err
	case refusal != nil:
		return Incompatible, refusal
	case s.Rank() == rank:
		return Redundant, nil
	}
	return Independent, nil
}

// AddAll takes the equations A x = b. It goes through all of them, leaves out
// the incompatible ones, and returns a *NoSolutionError[T] for the first of
// those. After a cancellation or a breakdown the solver is spent.
func (s *Solver[T]) AddAll(ctx context.Context, a matrix.Dense[T], b []T) error {
	if a.Cols() != s.n {
		return check.Invalidf("A has %d columns, but there are %d unknowns", a.Cols(), s.n)
	}
	if len(b) != a.Rows() {
		return check.Invalidf("b has %d entries, but A has %d rows", len(b), a.Rows())
	}
	if err := s.checkEquations(a); err != nil {
		return err
	}
	if err := s.ops.Check("b", b); err != nil {
		return err
	}
	refusal, err := s.guarded(ctx, func() (*NoSolutionError[T], error) { return s.takeAll(ctx, a, b) })
	if err == nil && refusal != nil {
		return refusal
	}
	return err
}

// checkEquations shares out the pass over a large A, and names a fault only once it knows of one.
func (s *Solver[T]) checkEquations(a matrix.Dense[T]) error {
	if grain := rowsWorthAThread(s.n); a.Rows() >= 2*grain {
		var faulty atomic.Bool
		s.team.Ranges(a.Rows(), grain, func(lo, hi int) {
			if s.ops.CheckMatrix("A", a.View(lo, hi, 0, s.n)) != nil {
				faulty.Store(true)
			}
		})
		if !faulty.Load() {
			return nil
		}
	}
	return s.ops.CheckMatrix("A", a)
}

// guarded runs work that changes the solver, and marks it spent if that fails.
func (s *Solver[T]) guarded(ctx context.Context, work func() (*NoSolutionError[T], error)) (*NoSolutionError[T], error) {
	if s.broken != nil {
		return nil, fmt.Errorf("the solver is spent: %w", s.broken)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	patient := s.ops
	s.ops = patient.Until(ctx)
	refusal, err := work()
	s.ops = patient
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	s.broken = err
	return refusal, err
}

func (s *Solver[T]) takeAll(ctx context.Context, a matrix.Dense[T], b []T) (first *NoSolutionError[T], err error) {
	m := a.Rows()
	s.tape.offer(m)
	for lo, hi := 0, 0; lo < m; lo = hi {
		hi = min(m, lo+s.opts.Block)
		p := &panel[T]{a: a.View(lo, hi, 0, s.n), b: b[lo:hi], offset: lo, expected: m - lo}
		if s.opts.V != nil {
			v := s.opts.V(lo, s)
			if v == nil {
				break
			}
			if p, err = s.scaled(a, b, v); err != nil {
				return nil, err
			}
		}
		p.refusal = first
		if first, err = s.take(ctx, p); err != nil {
			return nil, err
		}
		if s.opts.Progress != nil {
			s.opts.Progress(Progress{Stage: "equations", Done: hi, Total: m})
		}
	}
	if s.ops.Rounds && s.ops.IndexInvalid(s.X()) >= 0 {
		return nil, errOverflow
	}
	return first, nil
}

// scaled returns the one equation (v A) x = v b.
func (s *Solver[T]) scaled(a matrix.Dense[T], b, v []T) (*panel[T], error) {
	if err := check.Length("v", len(v), a.Rows()); err != nil {
		return nil, err
	}
	if err := s.ops.Check("v", v); err != nil {
		return nil, err
	}
	v = s.ops.Copy(v)
	return &panel[T]{a: matrix.AsRow(s.ops.VecMul(s.team, v, a)), b: []T{s.ops.Dot(v, b)}, v: v, expected: 1}, nil
}
