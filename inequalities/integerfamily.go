package inequalities

import (
	"cmp"
	"context"
	"math/big"

	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

// IntegerFamily is every integer solution of A x <= b, for an A with independent rows:
//
//	x = y P + q Basis,  for any integers y with L y <= b and any integers q.
//
// L is triangular, so each entry of y has one upper bound given those before it.
// Each solution has exactly one y and q. Only [ParametrizeIntegers] makes an IntegerFamily.
type IntegerFamily struct {
	// P has a search vector for each inequality. With Basis below it, it is unimodular.
	P matrix.Dense[*big.Int]
	// L is A P^T: lower triangular, with each row's largest entry on the diagonal, and none negative.
	L matrix.Dense[*big.Int]
	// Basis is a short basis of the integer solutions of A x = 0.
	Basis matrix.Dense[*big.Int]

	ops algebra.Ops[*big.Int]
	a   matrix.Dense[*big.Int]
	b   []*big.Int
}

// ParametrizeIntegers returns all integer solutions of A x <= b. There always are some.
// The rows of A must be independent, or the error matches [ErrDependentRows].
//
// Of the factorizations A P^T = L that the Diophantine algorithm can give, it
// takes the one with L in Hermite form, whose entries stay short.
func ParametrizeIntegers(ctx context.Context, a matrix.Dense[*big.Int], b []*big.Int, opts *Options) (*IntegerFamily, error) {
	o, err := begin(ctx, opts, check.System[big.Int](a, matrix.AsColumn(b)))
	if err != nil {
		return nil, err
	}
	form, err := hermite.Form(ctx, a.Transpose(), &hermite.Options{Transform: true, Threads: o.Threads, Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	m, n, ops := a.Rows(), a.Cols(), algebra.New(integer.Arithmetic())
	if form.Rank < m {
		return nil, dependentRows(form.Rank, m)
	}
	return &IntegerFamily{
		P: form.U.View(0, m, 0, n), L: form.H.View(0, m, 0, m).Transpose(), Basis: form.U.View(m, n, 0, n),
		ops: ops, a: ops.DetachMatrix(a.Clone()), b: ops.Copy(b),
	}, nil
}

// Bound returns the largest value that the next entry of y can take, after the given ones.
func (f *IntegerFamily) Bound(y []*big.Int) (*big.Int, error) {
	if f == nil || f.ops.Scalars == nil {
		return nil, errNoFamily
	}
	if len(y) >= len(f.b) {
		return nil, check.Invalidf("y has %d entries in all, so none comes after %d", len(f.b), len(y))
	}
	if err := check.Vector("y", y); err != nil {
		return nil, err
	}
	return f.next(y, f.b[len(y)]), nil
}

// next returns the largest next entry of y for which its row of L y is at most side.
func (f *IntegerFamily) next(y []*big.Int, side *big.Int) *big.Int {
	row := f.L.Row(len(y))
	rest := f.ops.Sub(side, f.ops.Dot(row[:len(y)], y))
	return rest.Div(rest, row[len(y)])
}

// Point returns the solution with the parameters y and q. Each entry of y must be within its Bound.
func (f *IntegerFamily) Point(y, q []*big.Int) ([]*big.Int, error) {
	if f == nil || f.ops.Scalars == nil {
		return nil, errNoFamily
	}
	if err := cmp.Or(checkInts("y", y, f.P.Rows()), checkInts("q", q, f.Basis.Rows())); err != nil {
		return nil, err
	}
	x := f.ops.Vector(f.a.Cols())
	for i, factor := range y {
		if bound := f.next(y[:i], f.b[i]); factor.Cmp(bound) > 0 {
			return nil, check.Invalidf("entry %d of y is %v, over its bound of %v", i+1, factor, bound)
		}
		f.ops.AddScaled(x, factor, f.P.Row(i))
	}
	for i, factor := range q {
		f.ops.AddScaled(x, factor, f.Basis.Row(i))
	}
	return f.ops.Detach(x), nil
}

// Parameters returns the y and q of a solution, and an abs.ErrInvalid for any other x.
func (f *IntegerFamily) Parameters(ctx context.Context, x []*big.Int) (y, q []*big.Int, err error) {
	if f == nil || f.ops.Scalars == nil {
		return nil, nil, errNoFamily
	}
	if err := checkInts("x", x, f.a.Cols()); err != nil {
		return nil, nil, err
	}
	y, rest := make([]*big.Int, len(f.b)), f.ops.Copy(x)
	for i, b := range f.b {
		value := f.ops.Dot(f.a.Row(i), x)
		if value.Cmp(b) > 0 {
			return nil, nil, breaks(i)
		}
		y[i] = f.next(y[:i], value)
		f.ops.AddScaled(rest, f.ops.Neg(y[i]), f.P.Row(i))
	}
	division, err := lattice.Nearest(ctx, f.Basis, matrix.AsRow(rest), nil)
	if err != nil {
		return nil, nil, err
	}
	return y, division.Coefficients.Row(0), nil
}

func checkInts(name string, v []*big.Int, length int) error {
	return cmp.Or(check.Length(name, len(v), length), check.Vector(name, v))
}
