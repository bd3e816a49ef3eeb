package abs

import (
	"context"
	"errors"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Result is one solution of A x = b.
type Result[T any] struct {
	// X is the solution.
	X []T
	// Residual is max|b - A X|, computed afresh from X.
	Residual T
	// Steps counts the steps taken, over all restarts.
	Steps int
	// Rank is the rank of A for Cholesky, ImplicitQR and GramSchmidt. The other
	// methods stop without finding it, and give -1.
	Rank int
}

// Iterate solves A x = b by a method of the scaled subclasses or a restarted
// one: any for which [Method.NeedsIterate] holds. The default is GMRES. Such a
// method fixes H1, V, Z and W, so the options may not.
//
// X is returned only after its residual has passed the Tolerance, or is down to
// rounding error. Otherwise the error is a *NoSolutionError[T] if the system is
// inconsistent, ErrInvalid if A does not suit the method, and else ErrBreakdown
// or ErrNoConvergence.
func Iterate[T any](ctx context.Context, arithmetic Arithmetic[T], a matrix.Dense[T], b []T, opts *Options[T]) (*Result[T], error) {
	s, err := newSearch(ctx, arithmetic, &system[T]{Operator: Operator[T]{Rows: a.Rows(), Cols: a.Cols()}, entries: a, dense: true}, b, opts)
	if err != nil {
		return nil, err
	}
	result, err := s.solve(ctx)
	doubtful := err != nil || s.swamped() || s.direct() && !withinHalfTheDigits(&s.ops, result.Residual, s.sizeOfB)
	if doubtful && ctx.Err() == nil && !s.opts.LeastSquares {
		// The method cannot tell whether the fault is its own. Implicit LX can.
		_, verdict := Solve(ctx, arithmetic, a, b, &Options[T]{LowMemory: true, Threads: s.opts.Threads})
		if errors.Is(verdict, ErrInconsistent) || ctx.Err() != nil {
			return nil, verdict
		}
	}
	return result, err
}

// IterateOperator is [Iterate] for the Krylov methods, which need only products
// with A. CG, Lanczos, ConjugateResidual and Craig keep a fixed number of
// vectors; GMRES, Orthomin and Orthodir keep some for each step that they remember.
//
// An inconsistent system has a certificate if the method comes upon one, as the
// first four do in an exact arithmetic unless they break down. Otherwise it
// ends in ErrBreakdown or ErrNoConvergence.
func IterateOperator[T any](ctx context.Context, arithmetic Arithmetic[T], a Operator[T], b []T, opts *Options[T]) (*Result[T], error) {
	s, err := newSearch(ctx, arithmetic, &system[T]{Operator: a}, b, opts)
	if err != nil {
		return nil, err
	}
	result, err := s.solve(ctx)
	if err != nil && ctx.Err() == nil {
		if y := s.certificate(); y != nil {
			return nil, &NoSolutionError[T]{Reason: ErrInconsistent, Certificate: y}
		}
	}
	return result, err
}

// fieldOps returns the operations of an arithmetic in which what is named can divide.
func fieldOps[T any](ctx context.Context, arithmetic Arithmetic[T], name string) (algebra.Ops[T], error) {
	if arithmetic == nil {
		return algebra.Ops[T]{}, check.Invalidf("the arithmetic is nil")
	}
	o := algebra.New[T](arithmetic).Until(ctx)
	if !o.IsField() {
		return o, check.Invalidf("%s needs fractions: over the integers the method must be %s", name, Diophantine)
	}
	return o, ctx.Err()
}

func newSearch[T any](ctx context.Context, arithmetic Arithmetic[T], a *system[T], b []T, opts *Options[T]) (*search[T], error) {
	s := &search[T]{a: a, b: b, opts: check.OrDefault(opts), rank: -1}
	if s.opts.Method == "" {
		s.opts.Method = GMRES
	}
	var err error
	if s.ops, err = fieldOps(ctx, arithmetic, string(s.opts.Method)); err != nil {
		return nil, err
	}
	a.ops, a.team = s.ops, parallel.NewTeam(s.opts.Threads)
	for _, setUp := range []func() error{s.checkOptions, s.checkSystem, s.setLimits} {
		if err := setUp(); err != nil {
			return nil, err
		}
	}
	if err := s.allocate(arithmetic); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *search[T]) checkOptions() error {
	o := &s.opts
	var found bool
	s.recipe, found = o.Method.recipe()
	switch {
	case !found && o.Method.known():
		return check.Invalidf("%s takes the equations one at a time: call Solve", o.Method)
	case !found:
		return check.Invalidf("unknown method %q", o.Method)
	case o.choosesParameters():
		return check.Invalidf("%s takes no H1, V, Z, W or Explicit", o.Method)
	case min(o.MaxSteps, o.Window, o.Restart) < 0:
		return check.Invalidf("MaxSteps, Window and Restart are %d, %d and %d, but none may be negative", o.MaxSteps, o.Window, o.Restart)
	case o.Window > 0 && s.window != chosenSteps:
		return check.Invalidf("only %s and %s take a window, not %s", Orthomin, Orthodir, o.Method)
	case o.Restart > 0 && s.source == unitVectors:
		return check.Invalidf("only the Krylov methods take a restart, not %s", o.Method)
	case o.LeastSquares && o.Method != ImplicitQR:
		return check.Invalidf("only %s solves in the least-squares sense, not %s", ImplicitQR, o.Method)
	}
	return nil
}

func (s *search[T]) checkSystem() error {
	o, a := &s.ops, s.a
	switch x := s.opts.X1; {
	case a.Cols < 0:
		return check.Invalidf("the operator has %d columns", a.Cols)
	case len(s.b) != a.Rows:
		return check.Invalidf("b has %d entries, but A has %d rows", len(s.b), a.Rows)
	case x != nil && len(x) != a.Cols:
		return check.Length("X1", len(x), a.Cols)
	}
	for _, err := range []error{o.CheckMatrix("A", a.entries), o.Check("b", s.b), o.Check("X1", s.opts.X1)} {
		if err != nil {
			return err
		}
	}
	return a.inspect(s.opts.Method, s.recipe)
}
