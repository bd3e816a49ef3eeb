package egervary

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/intmat"
)

// Subset is a set of n - rank rows of H.
type Subset struct {
	// Rows are the rows that are kept, and Deleted the others, both ascending.
	Rows, Deleted []int
	// Index is that of the rows' lattice among all integer null vectors. It is
	// 1 for a basis, and 0 for dependent rows.
	Index *big.Int
}

// IsBasis reports whether the rows are a basis of all integer null vectors.
func (s Subset) IsBasis() bool { return s.Index != nil && s.Index.BitLen() == 1 }

// Index rates what is left of H when the given rows are deleted. There must be
// as many as A's rank. They may be deleted exactly when the result is a basis.
func Index(ctx context.Context, h *Abaffian, deleted []int, opts *Options) (*Subset, error) {
	m, err := newMinors(h, check.OrDefault(opts))
	if err != nil {
		return nil, err
	}
	deleted = slices.Sorted(slices.Values(deleted))
	for k, i := range deleted {
		switch {
		case i < 0 || i >= m.n:
			return nil, check.Invalidf("there is no row %d: H has %d rows", i+1, m.n)
		case k > 0 && i == deleted[k-1]:
			return nil, check.Invalidf("row %d is named twice", i+1)
		}
	}
	if len(deleted) != m.rank {
		return nil, check.Invalidf("as many rows must be deleted as A's rank, which is %d, not %d", m.rank, len(deleted))
	}
	s, err := m.subset(ctx, intmat.Others(deleted, m.n))
	if err != nil {
		return nil, err
	}
	return &s, nil
}

// Subsets yields each independent set of n - rank rows of H, in lexicographic
// order. There can be as many as n choose rank, so each is computed only when it
// is asked for, and Options.MaxSubsets does not apply. An error ends the sequence.
func Subsets(ctx context.Context, h *Abaffian, opts *Options) iter.Seq2[Subset, error] {
	return func(yield func(Subset, error) bool) {
		m, err := newMinors(h, check.OrDefault(opts))
		if err != nil {
			yield(Subset{}, err)
			return
		}
		for s, err := range m.all(ctx) {
			if !yield(s, err) {
				return
			}
		}
	}
}

// Verdict is the result of [Decide].
type Verdict struct {
	// Basis is the first set of rows that is a basis. If it is nil, the claim [Some] is false.
	Basis *Subset
	// Short is the first independent set that is not a basis. If it is nil, the claim [Every] is true.
	Short *Subset
}

// Decide settles both readings of the claim for one run. It stops once it has
// seen a basis and a set that falls short, so it may succeed where the sets are too many to list.
func Decide(ctx context.Context, h *Abaffian, opts *Options) (*Verdict, error) {
	return decide(ctx, h, check.OrDefault(opts), func(v Verdict) bool { return v.Basis != nil && v.Short != nil })
}

func decide(ctx context.Context, h *Abaffian, o Options, settled func(Verdict) bool) (*Verdict, error) {
	m, err := newMinors(h, o)
	if err != nil {
		return nil, err
	}
	if o.MaxSubsets < 0 {
		return nil, check.Invalidf("MaxSubsets is %d", o.MaxSubsets)
	}
	var v Verdict
	limit, seen := cmp.Or(o.MaxSubsets, DefaultMaxSubsets), 0
	for s, err := range m.all(ctx) {
		switch seen++; {
		case err != nil:
			return nil, err
		case seen > limit:
			return nil, fmt.Errorf("%w: H has %v sets of %d rows, and the first %d independent ones do not settle the claim", abs.ErrLimit, m.count(), m.n-m.rank, limit)
		case s.IsBasis():
			v.Basis = cmp.Or(v.Basis, &s)
		default:
			v.Short = cmp.Or(v.Short, &s)
		}
		if settled(v) {
			break
		}
	}
	return &v, nil
}
