package abs

import (
	"context"
	"fmt"
	"slices"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Rank returns the number of independent equations taken.
func (s *Solver[T]) Rank() int { return len(s.independent) }

// Independent returns the steps, counted from 0, whose equations were independent.
func (s *Solver[T]) Independent() []int { return append([]int{}, s.independent...) }

// Redundant returns the steps whose equations followed from earlier ones.
func (s *Solver[T]) Redundant() []int { return append([]int{}, s.redundant...) }

// Pivots returns, for implicit LU and LX, the k of each independent step's
// z = w = e_k. For other methods, and with Explicit, it returns nil.
func (s *Solver[T]) Pivots() []int {
	if f, ok := s.form.(*compact[T]); ok {
		return slices.Clone(f.order[:s.Rank()])
	}
	return nil
}

// Diagonal returns w H a of each independent step. For z = w that is the diagonal of L.
func (s *Solver[T]) Diagonal() []T { return s.ops.Copy(s.diagonal) }

// X returns a solution of the equations taken.
func (s *Solver[T]) X() []T {
	x := s.backThroughH1(s.movement())
	if s.opts.X1 != nil {
		s.ops.AddScaled(x, s.ops.One, s.opts.X1)
	}
	return s.ops.Detach(x)
}

// movement returns the y with x = x_1 + H_1^T y.
func (s *Solver[T]) movement() []T {
	y, _ := s.form.solutions(firstColumns(s.form.rightSides(), 1)).Raw()
	return y
}

// Sensitivity estimates, in a rounded arithmetic, the most that an entry of x
// moves when each right-hand side changes by its equation's largest coefficient.
// It costs nothing extra, errs on the low side, and ignores H_1. In an exact arithmetic it is 0.
func (s *Solver[T]) Sensitivity() T {
	sides := s.form.rightSides()
	moves, _ := s.form.solutions(lastColumns(sides, sides.Cols()-1)).Raw()
	return s.ops.Clone(s.ops.MaxAbs(moves))
}

// backThroughH1 returns H_1^T y.
func (s *Solver[T]) backThroughH1(y []T) []T {
	if s.hasH1() {
		return s.ops.VecMul(s.team, y, s.opts.H1)
	}
	return y
}

// H returns the Abaffian. Its rows generate the solutions of A x = 0.
func (s *Solver[T]) H() matrix.Dense[T] { return s.projections(s.ops.Identity(s.n)).Transpose() }

// Project returns H a, which is zero exactly when a depends on the equations taken.
func (s *Solver[T]) Project(a []T) ([]T, error) {
	if err := s.checkVector("a", a); err != nil {
		return nil, err
	}
	return s.projections(matrix.AsRow(a)).Row(0), nil
}

// ProjectAll is [Solver.Project] for each row of a matrix.
func (s *Solver[T]) ProjectAll(a matrix.Dense[T]) (matrix.Dense[T], error) {
	if err := check.Length("a row of A", a.Cols(), s.n); err != nil {
		return matrix.Dense[T]{}, err
	}
	if err := s.ops.CheckMatrix("A", a); err != nil {
		return matrix.Dense[T]{}, err
	}
	return s.projections(a), nil
}

// projections returns H a for each row a.
func (s *Solver[T]) projections(a matrix.Dense[T]) matrix.Dense[T] {
	a = s.throughH1(a)
	rows := s.ops.Zeros(a.Rows(), s.width)
	for i := range a.Rows() {
		s.form.arrange(rows.Row(i), a.Row(i))
	}
	s.form.project(rows, noSlot)
	for i := range a.Rows() {
		copy(rows.Row(i), s.ops.Detach(s.form.vector(rows.Row(i))))
	}
	return firstColumns(rows, s.n)
}

// Direction returns H^T z, along which x can move and keep to the equations taken.
func (s *Solver[T]) Direction(z []T) ([]T, error) {
	if err := s.checkVector("z", z); err != nil {
		return nil, err
	}
	return s.ops.Detach(s.direction(z)), nil
}

func (s *Solver[T]) direction(z []T) []T { return s.backThroughH1(s.form.direction(z)) }

// General returns x + H^T q, formula (10). Every solution is of this form.
func (s *Solver[T]) General(q []T) ([]T, error) {
	if err := s.checkVector("q", q); err != nil {
		return nil, err
	}
	x := s.X()
	s.ops.AddScaled(x, s.ops.One, s.direction(q))
	return x, nil
}

// Basis returns n - rank rows that span the same space as the rows of H. With
// the Diophantine method they are a basis of all integer null vectors, which
// independent rows of H need not be; other choices over the integers have none to give.
func (s *Solver[T]) Basis(ctx context.Context) (matrix.Dense[T], error) {
	if s.broken != nil {
		return matrix.Dense[T]{}, s.broken
	}
	basis, err := s.innerBasis(ctx)
	if err != nil {
		return matrix.Dense[T]{}, err
	}
	if s.hasH1() {
		basis = s.ops.Product(s.team, basis, s.opts.H1)
	}
	return s.ops.DetachMatrix(basis), nil
}

func (s *Solver[T]) innerBasis(ctx context.Context) (matrix.Dense[T], error) {
	if r, ok := s.rule.(*rosser[T]); ok {
		return r.basis.Clone(), nil
	}
	rows, atHand := s.form.nullBasis()
	if atHand {
		return rows, nil
	}
	if s.Rank() == s.n {
		return matrix.New[T](0, s.n), nil
	}
	// The rows are independent, so only what is far below any tolerance may count as zero.
	tolerance := s.ops.Mul(s.ops.Epsilon(), s.ops.Epsilon())
	lx, err := Solve(ctx, s.ops.Scalars, rows, s.ops.Vector(rows.Rows()),
		&Options[T]{LowMemory: true, Threads: s.opts.Threads, Tolerance: tolerance})
	if err != nil {
		return matrix.Dense[T]{}, err
	}
	if lx.Rank() != s.Rank() {
		return matrix.Dense[T]{}, fmt.Errorf("%w: rounding has made the search vectors dependent", ErrBreakdown)
	}
	return lx.innerBasis(ctx)
}
