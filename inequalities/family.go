package inequalities

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// ErrDependentRows matches the refusal of an A whose rows are not independent. It is an abs.ErrInvalid.
var ErrDependentRows = errors.New("the rows of A are not independent")

func dependentRows(rank, rows int) error {
	return check.Invalidf("%w: its rank is %d, but it has %d rows", ErrDependentRows, rank, rows)
}

// Family is every real solution of A x <= b, for an A with independent rows:
//
//	x = X - g D + q Basis,  for any g >= 0 and any q.
//
// Each solution has exactly one g and q, and g is its slack b - A x.
// Only [Parametrize] makes a Family.
type Family[T any] struct {
	// X solves A x = b.
	X []T
	// D has a row for each inequality: the columns of the right inverse P L^-1 of formula (9).
	D matrix.Dense[T]
	// Basis holds the nonzero rows of the last Abaffian, which span the solutions of A x = 0.
	Basis matrix.Dense[T]

	ops  algebra.Ops[T]
	a    matrix.Dense[T]
	b    []T
	free []int // the columns in which X and D are zero, and Basis is the identity
}

// Parametrize returns all real solutions of A x <= b by the implicit LX method,
// in any field, such as rational.Arithmetic() or floating.Arithmetic().
// The rows of A must be independent, or the error matches [ErrDependentRows].
func Parametrize[T any](ctx context.Context, arithmetic abs.Arithmetic[T], a matrix.Dense[T], b []T, opts *Options) (*Family[T], error) {
	o, err := begin(ctx, opts, nil)
	if err != nil {
		return nil, err
	}
	solver, err := abs.New(arithmetic, a.Cols(), &abs.Options[T]{Method: abs.ImplicitLX, Threads: o.Threads, Progress: o.Progress})
	if err != nil {
		if arithmetic != nil {
			err = fmt.Errorf("the arithmetic must be a field, or else call ParametrizeIntegers: %w", err)
		}
		return nil, err
	}
	if err := solver.AddAll(ctx, a, b); err != nil && !errors.Is(err, abs.ErrInconsistent) {
		return nil, err
	}
	if solver.Rank() < a.Rows() {
		return nil, dependentRows(solver.Rank(), a.Rows())
	}
	inverse, err := solver.RightInverse(ctx)
	if err != nil {
		return nil, err
	}
	f := &Family[T]{X: solver.X(), D: inverse.Transpose(), ops: algebra.New(arithmetic)}
	if f.Basis, err = solver.Basis(ctx); err != nil {
		return nil, err
	}
	f.a, f.b = f.ops.DetachMatrix(a.Clone()), f.ops.Copy(b)
	pivots := solver.Pivots()
	for j := range a.Cols() {
		if !slices.Contains(pivots, j) {
			f.free = append(f.free, j)
		}
	}
	return f, nil
}

// Point returns the solution with the parameters g >= 0 and q.
func (f *Family[T]) Point(g, q []T) ([]T, error) {
	if f == nil || f.ops.Scalars == nil {
		return nil, errNoFamily
	}
	if err := cmp.Or(f.checkVector("g", g, f.D.Rows()), f.checkVector("q", q, f.Basis.Rows())); err != nil {
		return nil, err
	}
	x := f.ops.Copy(f.X)
	for i, slack := range g {
		if f.ops.Sign(slack) < 0 {
			return nil, check.Invalidf("entry %d of g is negative", i+1)
		}
		f.ops.AddScaled(x, f.ops.Neg(slack), f.D.Row(i))
	}
	for i, factor := range q {
		f.ops.AddScaled(x, factor, f.Basis.Row(i))
	}
	if f.ops.IndexInvalid(x) >= 0 {
		return nil, fmt.Errorf("%w: the point overflows", abs.ErrBreakdown)
	}
	return f.ops.Detach(x), nil
}

// Parameters returns the g and q of a solution, and an abs.ErrInvalid for any
// other x. A slack that is negative only by rounding is returned as 0.
func (f *Family[T]) Parameters(x []T) (g, q []T, err error) {
	if f == nil || f.ops.Scalars == nil {
		return nil, nil, errNoFamily
	}
	o := f.ops
	if err := f.checkVector("x", x, f.a.Cols()); err != nil {
		return nil, nil, err
	}
	// roundingsAllowed, for each variable, is generous enough for a point that Point made.
	const roundingsAllowed = 64
	doubt := o.Mul(o.Mul(o.Epsilon(), o.FromInt(roundingsAllowed*int64(len(x)))), o.Add(o.MaxAbs(x), o.MaxAbs(f.X)))
	g, q = o.Vector(len(f.b)), o.Vector(len(f.free))
	for i, b := range f.b {
		switch slack := o.Sub(b, o.Dot(f.a.Row(i), x)); {
		case !o.Valid(slack):
			return nil, nil, fmt.Errorf("%w: the slack of inequality %d overflows", abs.ErrBreakdown, i+1)
		case o.Sign(slack) > 0:
			g[i] = slack
		case o.CmpAbs(slack, o.Mul(doubt, o.SumAbs(f.a.Row(i)))) > 0:
			return nil, nil, breaks(i)
		}
	}
	for i, j := range f.free {
		q[i] = x[j]
	}
	return o.Detach(g), o.Detach(q), nil
}

func (f *Family[T]) checkVector(name string, v []T, length int) error {
	return cmp.Or(check.Length(name, len(v), length), f.ops.Check(name, v))
}

var errNoFamily = check.Invalidf("the family was not made by Parametrize or ParametrizeIntegers")

func breaks(row int) error {
	return check.Invalidf("x is not a solution: it breaks inequality %d", row+1)
}
