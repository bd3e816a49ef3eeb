package hermite

import (
	"context"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// pair is two sets of vectors as rows of the same length, with the Hermite form of the first.
type pair struct {
	job  *hnf.Job
	a, b matrix.Dense[*big.Int]
	form *hnf.Echelon
}

func newPair(ctx context.Context, a, b matrix.Dense[*big.Int], o Options) (*pair, error) {
	job, err := begin(ctx, a, o)
	if err != nil {
		return nil, err
	}
	if err := check.Matrix("B", b); err != nil {
		return nil, err
	}
	if o.Columns {
		a, b = a.Transpose(), b.Transpose()
	}
	// Without vectors, a matrix fits any length.
	if a.Rows() == 0 {
		a = intmat.Zeros(0, b.Cols())
	} else if b.Rows() == 0 {
		b = intmat.Zeros(0, a.Cols())
	}
	if a.Cols() != b.Cols() {
		return nil, check.Invalidf("A's vectors have %d entries, but are compared with vectors of %d", a.Cols(), b.Cols())
	}
	form, err := job.Hermite(a, false)
	return &pair{job, a, b, form}, err
}

// Equal reports whether the rows of A and those of B generate the same lattice.
// If they do not, [Index] in one order or the other proves it.
func Equal(ctx context.Context, a, b matrix.Dense[*big.Int], opts *Options) (bool, error) {
	p, err := newPair(ctx, a, b, check.OrDefault(opts))
	if err != nil {
		return false, err
	}
	other, err := p.job.Hermite(p.b, false)
	if err != nil {
		return false, err
	}
	same := slices.Equal(p.form.Pivots, other.Pivots)
	for i := 0; same && i < other.H.Rows(); i++ {
		same = slices.EqualFunc(p.form.H.Row(i), other.H.Row(i), func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
	}
	return same, nil
}

// Index returns the index of B's lattice in A's, or 0 if it is infinite because
// B has a smaller rank. If some row of B is not in A's lattice, the error is
// that of [Member], and its Column is that row.
func Index(ctx context.Context, a, b matrix.Dense[*big.Int], opts *Options) (*big.Int, error) {
	p, err := newPair(ctx, a, b, check.OrDefault(opts))
	if err != nil {
		return nil, err
	}
	if err := p.job.Contains(p.form, p.b); err != nil {
		return nil, err
	}
	sub, err := p.job.Hermite(p.b.Pick(nil, p.form.Pivots), false)
	if err != nil {
		return nil, err
	}
	if len(sub.Pivots) < len(p.form.Pivots) {
		return new(big.Int), nil
	}
	return new(big.Int).Quo(sub.Volume(), p.form.Volume()), nil
}

// Member returns small integers x with x A = v, if v lies in the lattice of A's rows.
//
// If it does not, the error is an *abs.NoSolutionError[*big.Rat]. Its
// certificate y has A y = 0 and v y != 0 for abs.ErrInconsistent, or A y whole
// and v y not for abs.ErrNoIntegerSolution.
func Member(ctx context.Context, a matrix.Dense[*big.Int], v []*big.Int, opts *Options) ([]*big.Int, error) {
	if err := check.Vector("v", v); err != nil {
		return nil, err
	}
	o, b := check.OrDefault(opts), matrix.AsRow(v)
	if o.Columns {
		b = matrix.AsColumn(v)
	}
	p, err := newPair(ctx, a, b, o)
	if err != nil {
		return nil, err
	}
	if err := p.job.Contains(p.form, p.b); err != nil {
		return nil, err
	}
	return p.job.Express(p.a, v)
}
