package abs

import (
	"context"
	"fmt"
	"slices"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

const (
	// progressRows is how many equations of a band pass between two calls of Progress.
	progressRows = 4096
	// maxSetAside is how many columns may be made free after the fact. Each costs a run.
	maxSetAside = 16
	// harmlessGrowth is the size of basic solution for which no better free columns are sought.
	harmlessGrowth = 1 << 12
)

// BandedSolution is the solutions of a banded system: X plus any combination of the rows of its Basis.
type BandedSolution[T any] struct {
	// X is one solution.
	X []T
	// Rank is the rank of A.
	Rank int
	// Residual is max|b - A X|.
	Residual T

	form     *band[T]
	setAside map[int][]T // the null vectors of those columns
}

// SolveBanded solves A x = b for a square banded A of any rank, by implicit LU
// with pivoting. For n equations and w diagonals it takes O(n w^2) operations
// and O(n w) memory. If there is no solution, the error is a *NoSolutionError[T].
//
// Row i of diagonals holds the entries of A's row i from column i - lower on, so
// column lower is the main diagonal. Entries that fall outside A are not read.
// Of the options it takes Tolerance, whose default is 2 (w + 8) Epsilon, and Progress.
func SolveBanded[T any](ctx context.Context, arithmetic Arithmetic[T], diagonals matrix.Dense[T], lower int, b []T, opts *Options[T]) (*BandedSolution[T], error) {
	o, err := fieldOps(ctx, arithmetic, "a banded system")
	if err != nil {
		return nil, err
	}
	given := check.OrDefault(opts)
	if given.Method != "" && given.Method != ImplicitLU {
		return nil, check.Invalidf("a banded system is solved by %s, not %s", ImplicitLU, given.Method)
	}
	if given.choosesParameters() || given.X1 != nil || given.Observer != nil || given.LeastSquares {
		return nil, check.Invalidf("a banded system takes no X1, H1, V, Z, W, Explicit, LeastSquares or Observer")
	}
	system := &bandedSystem[T]{ops: o, diagonals: diagonals, lower: lower, b: b, opts: given}
	if err := system.check(); err != nil {
		return nil, err
	}
	return system.solve(ctx)
}

// Basis returns n - Rank independent rows that solve A x = 0, in O(n w) operations each.
func (s *BandedSolution[T]) Basis(ctx context.Context) (matrix.Dense[T], error) {
	if s.form == nil {
		return matrix.Dense[T]{}, check.Invalidf("the solution is not one of SolveBanded")
	}
	var rows [][]T
	for k, slot := range s.form.slots {
		if slot != noStep {
			continue
		}
		row, err := s.form.ops.Copy(s.setAside[k]), ctx.Err()
		if len(row) == 0 && err == nil {
			row, err = s.form.substitute(ctx, k)
		}
		if err != nil {
			return matrix.Dense[T]{}, err
		}
		rows = append(rows, row)
	}
	return matrix.Build(len(rows), len(s.form.slots), func(i, j int) T { return rows[i][j] }), nil
}

// bandedSystem is the arguments of SolveBanded.
type bandedSystem[T any] struct {
	ops       algebra.Ops[T]
	diagonals matrix.Dense[T]
	lower     int
	b         []T
	opts      Options[T]
	setAside  []int // columns that are to stay free
}

// equation returns the entries of row i inside A, and the column of the first.
func (s *bandedSystem[T]) equation(i int) (a []T, from int) {
	start := i - s.lower
	from, to := max(start, 0), min(start+s.diagonals.Cols(), len(s.b))
	return s.diagonals.Row(i)[from-start : to-start], from
}

func (s *bandedSystem[T]) check() error {
	n, width := s.diagonals.Rows(), s.diagonals.Cols()
	if len(s.b) != n {
		return check.Invalidf("b has %d entries, but A has %d rows", len(s.b), n)
	}
	if s.lower < 0 || s.lower >= width && n > 0 {
		return check.Invalidf("%d diagonals cannot be the main one and %d below it", width, s.lower)
	}
	for i := range n {
		a, from := s.equation(i)
		if j := s.ops.IndexInvalid(a); j >= 0 {
			return check.Invalidf("row %d, column %d of A is %v, not a finite number", i+1, from+j+1, a[j])
		}
	}
	return s.ops.Check("b", s.b)
}

func (s *bandedSystem[T]) solve(ctx context.Context) (*BandedSolution[T], error) {
	f, err := s.revealRank(ctx)
	if err != nil {
		return nil, err
	}
	x, err := f.substitute(ctx, noStep)
	if err != nil {
		return nil, err
	}
	o := &s.ops
	size := o.Mul(o.FromInt(int64(f.n)), o.MaxAbs(x))
	for i, d := range f.work.doubts {
		if !f.compatible(d.residual, d.noise, size) {
			if f, err = s.eliminate(ctx, s.b, true); err != nil {
				return nil, err
			}
			return nil, &NoSolutionError[T]{Reason: ErrInconsistent, Certificate: f.combination(f.work.doubts[i].mark)}
		}
	}

	solution := &BandedSolution[T]{X: x, Rank: f.rank(), Residual: o.FromInt(0), form: f, setAside: map[int][]T{}}
	for i := 0; i < len(x) && o.Rounds; i++ {
		a, from := s.equation(i)
		solution.Residual = larger(o, solution.Residual, o.Abs(o.Sub(s.b[i], o.Dot(a, x[from:from+len(a)]))))
	}
	for _, k := range s.setAside {
		if solution.setAside[k], err = s.nullVector(ctx, k); err != nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return solution, nil
}

// revealRank runs the iteration. In a rounded arithmetic it sets the weakest
// column aside and runs again, for as long as the steps are singular to
// working precision, or that column would be a better free one at the same rank.
func (s *bandedSystem[T]) revealRank(ctx context.Context) (*band[T], error) {
	o := &s.ops
	f, err := s.eliminate(ctx, s.b, false)
	for err == nil && o.Rounds {
		column, reciprocal := f.weakestColumn()
		singular, spent := o.CmpAbs(reciprocal, f.opts.Tolerance) <= 0, len(s.setAside) == maxSetAside
		harmless := f.rank() == len(s.b) || o.CmpAbs(o.Mul(reciprocal, o.FromInt(harmlessGrowth)), o.One) >= 0
		if singular && spent {
			return nil, fmt.Errorf("%w: the band is singular to working precision in more than %d ways that its pivots do not show", ErrBreakdown, maxSetAside)
		}
		if !singular && (harmless || spent) {
			break
		}
		s.setAside = append(s.setAside, column)
		var next *band[T]
		if next, err = s.eliminate(ctx, s.b, false); err == nil && !singular && next.rank() < f.rank() {
			s.setAside = s.setAside[:len(s.setAside)-1]
			break
		}
		f = next
	}
	return f, err
}

// nullVector solves for a column that was set aside.
func (s *bandedSystem[T]) nullVector(ctx context.Context, k int) ([]T, error) {
	o := &s.ops
	minusColumn := o.Vector(len(s.b))
	for i := range minusColumn {
		if a, from := s.equation(i); from <= k && k < from+len(a) {
			minusColumn[i] = o.Neg(a[k-from])
		}
	}
	f, err := s.eliminate(ctx, minusColumn, false)
	if err != nil {
		return nil, err
	}
	x, err := f.substitute(ctx, noStep)
	if err == nil {
		x[k] = o.One
	}
	return x, err
}

// eliminate takes all the equations. Only a certificate needs them recorded on the tape.
func (s *bandedSystem[T]) eliminate(ctx context.Context, b []T, recorded bool) (*band[T], error) {
	n := len(b)
	width := min(s.diagonals.Cols(), n)
	solver, err := New(s.ops.Scalars, width, &Options[T]{Method: Huang, LowMemory: !recorded, Tolerance: s.opts.Tolerance, Threads: 1})
	if err != nil {
		return nil, err
	}
	f, padded := newBand(solver, n), make([]T, width)
	f.setAside = slices.Clone(s.setAside)
	for i := range n {
		a, from := s.equation(i)
		s.ops.Clear(padded[copy(padded, a):])
		if err := f.insert(ctx, i, padded, b[i:i+1], from, from+len(a)); err != nil {
			return nil, err
		}
		if done := i + 1; s.opts.Progress != nil && (done%progressRows == 0 || done == n) {
			s.opts.Progress(Progress{Stage: "equations", Done: done, Total: n})
		}
	}
	return f, nil
}
