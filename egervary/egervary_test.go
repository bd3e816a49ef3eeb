package egervary_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type ints = matrix.Dense[*big.Int]

func row(entries ...int64) ints { return matrix.AsRow(matrix.IntVector(entries...)) }

func TestIndexIsTheGCDOfTheRowsMinors(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, _ := property.System(rt)
		h, err := egervary.Run(t.Context(), a, nil)
		property.NoError(rt, err)
		n := a.Cols()
		property.Equal(rt, "rank", h.Rank, property.Rank(property.Rats(a)))
		property.Separate(rt, a, h.H, h.W)
		if !property.IsZero(property.Product(a, h.H.Transpose())) || !property.IsZero(property.Product(h.W, h.H)) {
			rt.Fatalf("A H^T or W H is not zero for %v", h)
		}

		want, got := map[string]*big.Int{}, map[string]*big.Int{}
		some, every := false, true
		for mask := range 1 << n {
			kept, deleted := []int{}, []int{}
			for i := range n {
				if mask>>i&1 == 1 {
					kept = append(kept, i)
				} else {
					deleted = append(deleted, i)
				}
			}
			if len(deleted) != h.Rank {
				continue
			}
			s, err := egervary.Index(t.Context(), h, deleted, nil)
			property.NoError(rt, err)
			property.Equal(rt, "subset", *s, egervary.Subset{Rows: kept, Deleted: deleted, Index: property.MinorsGCD(h.H.Pick(kept, nil))})
			if s.Index.Sign() != 0 {
				want[fmt.Sprint(kept)], some, every = s.Index, some || s.IsBasis(), every && s.IsBasis()
			}
		}
		var previous []int
		for s, err := range egervary.Subsets(t.Context(), h, nil) {
			property.NoError(rt, err)
			if len(got) > 0 && slices.Compare(previous, s.Rows) >= 0 {
				rt.Fatalf("%v comes after %v", s.Rows, previous)
			}
			got[fmt.Sprint(s.Rows)], previous = s.Index, s.Rows
		}
		property.Equal(rt, "independent sets", got, want)
		v, err := egervary.Decide(t.Context(), h, nil)
		property.NoError(rt, err)
		property.Equal(rt, "some and every", [2]bool{v.Basis != nil, v.Short == nil}, [2]bool{some, every})

		again, err := egervary.Run(t.Context(), a, &egervary.Options{W: h.W})
		property.NoError(rt, err)
		property.Equal(rt, "the run with its own W", again, h)
	})
}

func TestGivenParameters(t *testing.T) {
	h, err := egervary.Run(t.Context(), row(5, 7), &egervary.Options{W: row(-4, 3)})
	property.NoError(t, err)
	property.Equal(t, "H", h.H.String(), "[21 -15; 28 -20]")
}

func TestManySetsAreListedLazilyOrRefused(t *testing.T) {
	const n = 60
	h, err := egervary.Run(t.Context(), property.Dense(property.Source(1), 12, n, 3), nil)
	property.NoError(t, err)
	for s, err := range egervary.Subsets(t.Context(), h, nil) {
		property.NoError(t, err)
		property.Equal(t, "rows of the first set", len(s.Rows), n-12)
		break
	}
	_, err = egervary.Decide(t.Context(), h, &egervary.Options{MaxSubsets: 1})
	if !errors.Is(err, abs.ErrLimit) || !strings.Contains(err.Error(), "1399358844975 sets") {
		t.Errorf("got %v, want the limit and the number of sets", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, err = range egervary.Subsets(ctx, h, nil) {
		cancel()
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the cancelled list ended with %v", err)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	ctx, a := t.Context(), row(5, 7)
	h, err := egervary.Run(ctx, a, nil)
	property.NoError(t, err)
	square, _ := matrix.Ints([][]int64{{3, -2}, {1, 1}})
	failure := func(_ any, err error) error { return err }
	search := func(space egervary.Space, opts egervary.SearchOptions) (err error) {
		for _, err = range egervary.Search(ctx, space, &opts) {
			break
		}
		return err
	}
	small := egervary.Space{Rows: 1, Cols: 2, Bound: 3}
	for cause, err := range map[string]error{
		"A has a nil":              failure(egervary.Run(ctx, matrix.New[*big.Int](1, 1), nil)),
		"w H a is 12, but the gcd": failure(egervary.Run(ctx, a, &egervary.Options{W: row(1, 1)})),
		"row of length 2":          failure(egervary.Run(ctx, a, &egervary.Options{W: row(1)})),
		"W has 2 rows":             failure(egervary.Run(ctx, a, &egervary.Options{W: square})),
		"none left for equation 2": failure(egervary.Run(ctx, square, &egervary.Options{W: row(1, 1)})),
		"Abaffian is nil":          failure(egervary.Decide(ctx, nil, nil)),
		"does not fit":             failure(egervary.Decide(ctx, &egervary.Abaffian{W: a}, nil)),
		"W are dependent":          failure(egervary.Decide(ctx, &egervary.Abaffian{H: h.H, W: row(0, 0), Rank: 1}, nil)),
		"no row 3":                 failure(egervary.Index(ctx, h, []int{2}, nil)),
		"named twice":              failure(egervary.Index(ctx, h, []int{1, 1}, nil)),
		"which is 1, not 0":        failure(egervary.Index(ctx, h, nil, nil)),
		"claim must be":            failure(egervary.Shrink(ctx, a, "all", nil)),
		"is nil":                   egervary.Verify(ctx, nil, nil),
		"size 0 x 0":               search(egervary.Space{}, egervary.SearchOptions{}),
		"bound":                    search(egervary.Space{Rows: 1, Cols: 1}, egervary.SearchOptions{}),
		"no shard 3 of 2":          search(small, egervary.SearchOptions{Shard: 2, Shards: 2}),
		"a seed needs":             search(small, egervary.SearchOptions{Seed: 1}),
	} {
		if !errors.Is(err, abs.ErrInvalid) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want invalid input that mentions %q", err, cause)
		}
	}
	if err := search(egervary.Space{Rows: 9, Cols: 9, Bound: 9}, egervary.SearchOptions{}); !errors.Is(err, abs.ErrLimit) {
		t.Errorf("a search of 19^81 matrices gave %v", err)
	}
}
