package generate_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/internal/property"
)

func TestFamiliesFollowTheirFormulas(t *testing.T) {
	for kind, want := range map[generate.Kind]string{
		generate.Identity:    "[1 0 0; 0 1 0; 0 0 1; 0 0 0]",
		generate.Hilbert:     "[1 1/2 1/3; 1/2 1/3 1/4; 1/3 1/4 1/5; 1/4 1/5 1/6]",
		generate.IDF2:        "[0 1 4; 1 0 1; 4 1 0; 9 4 1]",
		generate.IDF3:        "[-3/2 -1/2 1/2; -1/2 1/2 3/2; 1/2 3/2 5/2; 3/2 5/2 7/2]",
		generate.Pascal:      "[1 1 1; 1 2 3; 1 3 6; 1 4 10]",
		generate.Vandermonde: "[1 1 1; 1 2 4; 1 3 9; 1 4 16]",
		generate.Wilkinson:   "[1 0 1; -1 1 1; -1 -1 1; -1 -1 1]",
	} {
		a, err := generate.Matrix[*big.Rat](t.Context(), kind, 4, 3, nil)
		property.NoError(t, err)
		property.Equal(t, string(kind), a.String(), want)
		doubles, err := generate.Matrix[float64](t.Context(), kind, 4, 3, nil)
		property.NoError(t, err)
		property.Equal(t, string(kind)+" in doubles", doubles, property.Floats(a))
	}
}

// With entries of -1, 0 and 1, many draws fall short of the rank.
func TestRandomHasExactlyTheRankAsked(t *testing.T) {
	for seed := range uint64(60) {
		rank := int(1 + seed%3)
		a, err := generate.Matrix[*big.Rat](t.Context(), generate.Random, 3, 4, &generate.Options{Seed: seed, Bound: big.NewInt(1), Rank: rank})
		property.NoError(t, err)
		property.Equal(t, "rank", property.Rank(a), rank)
	}
}

func TestRandomCoversItsRangeEvenly(t *testing.T) {
	a, err := generate.Matrix[float64](t.Context(), generate.Random, 1, 5000, &generate.Options{Bound: big.NewInt(2)})
	property.NoError(t, err)
	counts := map[float64]int{}
	for _, x := range a.Row(0) {
		counts[x]++
	}
	for x := -2.0; x <= 2; x++ {
		if len(counts) != 5 || counts[x] < 880 || counts[x] > 1120 {
			t.Fatalf("the counts are %v", counts)
		}
	}
}

func TestWhatCannotBeMadeIsRefused(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	ctx := t.Context()
	for i, err := range []error{
		failure(generate.Matrix[*big.Int](ctx, generate.Hilbert, 2, 2, nil)),
		failure(generate.Matrix[float64](ctx, generate.Vandermonde, 2, 1100, nil)),
		failure(generate.Matrix[float64](ctx, "magic", 2, 2, nil)),
		failure(generate.Matrix[float64](ctx, generate.Identity, -1, 2, nil)),
		failure(generate.Matrix[float64](ctx, generate.Identity, 2, 2, &generate.Options{Rank: 1})),
		failure(generate.Matrix[float64](ctx, generate.Random, 2, 2, &generate.Options{Rank: 3})),
		failure(generate.Matrix[float64](ctx, generate.Random, 2, 2, &generate.Options{Bound: new(big.Int)})),
	} {
		if !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("case %d gives %v", i, err)
		}
	}
	if err := failure(generate.Matrix[*big.Rat](ctx, generate.Pascal, 5000, 5000, nil)); !errors.Is(err, abs.ErrLimit) {
		t.Errorf("a huge matrix gives %v", err)
	}
}

func ExampleMatrix() {
	a, err := generate.Matrix[*big.Int](context.Background(), generate.Random, 2, 3, &generate.Options{Seed: 7})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	// Output: [-70 -26 31; 37 61 -62]
}
