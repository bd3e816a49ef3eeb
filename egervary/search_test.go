package egervary_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/internal/property"
)

func searchAll(t *testing.T, space egervary.Space, opts egervary.SearchOptions) (found []*egervary.Counterexample) {
	t.Helper()
	for c, err := range egervary.Search(t.Context(), space, &opts) {
		property.NoError(t, err)
		found = append(found, c)
	}
	return found
}

func TestShardsAddUpToTheWhole(t *testing.T) {
	for space, opts := range map[egervary.Space]egervary.SearchOptions{
		{Rows: 1, Cols: 2, Bound: 9}:  {},
		{Rows: 2, Cols: 4, Bound: 20}: {Trials: 12, Seed: 7},
	} {
		whole := searchAll(t, space, opts)
		if len(whole) == 0 {
			t.Fatalf("nothing was found in %v", space)
		}
		for _, c := range whole {
			property.NoError(t, egervary.Verify(t.Context(), c, nil))
			property.Separate(t, c.A, c.W, c.Found)
		}
		for _, opts.Shards = range []int{3, 26} {
			var parts []*egervary.Counterexample
			for opts.Shard = range opts.Shards {
				opts.Threads = 1 + opts.Shard%3
				parts = append(parts, searchAll(t, space, opts)...)
			}
			slices.SortFunc(parts, func(c, d *egervary.Counterexample) int { return cmp.Compare(c.Trial, d.Trial) })
			property.Equal(t, "the shards together", parts, whole)
		}
	}
}

// For coprime (a, b) with both above 1, some w has an entry of size 1 exactly when
// one of them is 1 or -1 modulo the other. Otherwise no w makes a row a basis.
func TestSearchFindsThePairsThatNoParameterSaves(t *testing.T) {
	const bound = 12
	want, got := map[string]bool{}, map[string]bool{}
	nearMultiple := func(x, y int64) bool { return (x+1)%y == 0 || (x-1)%y == 0 }
	for a := int64(-bound); a <= bound; a++ {
		for b := int64(-bound); b <= bound; b++ {
			g := new(big.Int).GCD(nil, nil, big.NewInt(a), big.NewInt(b)).Int64()
			if a*b != 0 && !nearMultiple(a/g, b/g) && !nearMultiple(b/g, a/g) {
				want[row(a, b).String()] = true
			}
		}
	}
	for _, c := range searchAll(t, egervary.Space{Rows: 1, Cols: 2, Bound: bound}, egervary.SearchOptions{Claim: egervary.Some, NoShrink: true}) {
		property.Equal(t, "A", c.A, c.Found)
		got[c.A.String()] = true
	}
	property.Equal(t, "pairs", got, want)
}

func TestSeedsDiffer(t *testing.T) {
	found := func(seed uint64) string {
		return searchAll(t, egervary.Space{Rows: 1, Cols: 3, Bound: 99}, egervary.SearchOptions{Trials: 9, Seed: seed, NoShrink: true})[0].A.String()
	}
	if found(1) == found(2) {
		t.Errorf("the seeds 1 and 2 both give %s", found(1))
	}
}

func TestSearchStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var err error
	for _, err = range egervary.Search(ctx, egervary.Space{Rows: 2, Cols: 3, Bound: 99}, &egervary.SearchOptions{Trials: 1 << 40}) {
		cancel()
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the search ended with %v", err)
	}
}

func TestShrinkReachesShortEntries(t *testing.T) {
	a := property.Dense(property.Source(1), 2, 4, 200)
	for _, claim := range []egervary.Claim{egervary.Every, egervary.Some} {
		c, err := egervary.Shrink(t.Context(), a, claim, nil)
		property.NoError(t, err)
		property.NoError(t, egervary.Verify(t.Context(), c, nil))
		if c.Claim != claim || c.A.Rows() != 1 || property.Longest(c.A) > 5 {
			t.Errorf("against %q, it shrank only to %v", claim, c)
		}
	}
	if _, err := egervary.Shrink(t.Context(), row(2, 3), egervary.Every, nil); !errors.Is(err, abs.ErrUnproved) {
		t.Errorf("shrinking (2, 3) gave %v", err)
	}
}

// The fixture was written by the release that introduced version 1. It must never be changed.
func TestVersion1StillOpens(t *testing.T) {
	data, err := os.ReadFile("testdata/version1.jsonl")
	property.NoError(t, err)
	var all []egervary.Counterexample
	for line := range strings.Lines(string(data)) {
		var c, again egervary.Counterexample
		property.NoError(t, json.Unmarshal([]byte(line), &c))
		property.NoError(t, egervary.Verify(t.Context(), &c, nil))
		written, err := json.Marshal(c)
		property.NoError(t, err)
		property.NoError(t, json.Unmarshal(written, &again))
		property.Equal(t, "the line, written and read again", again, c)
		all = append(all, c)
	}
	property.Equal(t, "lines", len(all), 6)
	property.Equal(t, "the first line", all[0], egervary.Counterexample{
		Claim: egervary.Some, A: row(7, 5), W: row(-2, 3), Rows: []int{0}, Index: big.NewInt(3), Found: row(7, 5), Trial: 148,
	})
}

func TestFaultyLinesAreRejected(t *testing.T) {
	const good = `{"format":"abaffian-egervary","version":1,"claim":"some","a":[["5","7"]],"w":[["3","-2"]],"rows":[1],"index":"2"}`
	for _, c := range []struct {
		old, new, cause string
		class           error
	}{
		{`"index"`, `"later":{},"index"`, "", nil},
		{`"version":1,"claim":"some"`, `"version":2,"claim":[]`, "needs a later release", abs.ErrInvalid},
		{`"version":1,`, ``, `"version" is missing`, abs.ErrInvalid},
		{`abaffian-`, ``, `"format" must be`, abs.ErrInvalid},
		{`some`, `most`, "claim must be", abs.ErrInvalid},
		{`"5"`, `5`, "JSON number", abs.ErrInvalid},
		{`"5"`, `"0x5"`, "not an integer", abs.ErrInvalid},
		{`"7"]`, `"7"],[]`, "differ in length", abs.ErrInvalid},
		{`"rows":[1],`, ``, "required", abs.ErrInvalid},
		{`"index":"2"`, `"index":"3"`, "index is 2 by determinant and 2 by Smith form, not 3", abs.ErrUnproved},
		{`[1]`, `[3]`, "rows must be", abs.ErrUnproved},
		{`[1]`, `[1,1]`, "rows must be", abs.ErrUnproved},
		{`"-2"`, `"2"`, "does not suit", abs.ErrUnproved},
		{`[["3","-2"]]`, `[]`, "no rows", abs.ErrUnproved},
		{`"7"]],"w":[["3","-2"`, `"2"]],"w":[["1","-2"`, "rows [2] are a basis", abs.ErrUnproved},
		{`"7"]],"w":[["3","-2"`, `"4"]],"w":[["1","-1"`, "the rows are a basis", abs.ErrUnproved},
		{`"5","7"]],"w":[["3","-2"`, `"1","7"]],"w":[["1","0"`, "dependent", abs.ErrUnproved},
	} {
		line := strings.Replace(good, c.old, c.new, 1)
		var read egervary.Counterexample
		err := json.Unmarshal([]byte(line), &read)
		if err == nil {
			err = egervary.Verify(t.Context(), &read, nil)
		}
		if !errors.Is(err, c.class) || err != nil && !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v, want %v with %q", line, err, c.class, c.cause)
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	for b.Loop() {
		for _, err := range egervary.Search(b.Context(), egervary.Space{Rows: 2, Cols: 4, Bound: 9}, &egervary.SearchOptions{Trials: 1000}) {
			property.NoError(b, err)
		}
	}
}
