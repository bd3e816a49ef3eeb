package fuzz

import (
	"encoding/json"
	"errors"
	"flag"
	"math/big"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/property"
)

var hunted = flag.String("claim", "", `make FuzzEgervaryClaim fail on a counterexample to this claim: "every" or "some"`)

// FuzzEgervaryIndex compares the index by determinant with that by Smith form.
// The bytes left after A move the last w to any other that suits its step.
func FuzzEgervaryIndex(f *testing.F) {
	f.Add(uint8(1), uint8(2), signed(5, 7))
	f.Add(uint8(1), uint8(3), signed(6, 10, 15, 1, -2, 3))
	f.Add(uint8(3), uint8(4), signed(2, 4, 6, 8, 1, 2, 3, 4, 0, 9, -6, 15, 1))
	f.Add(uint8(2), uint8(2), signed())
	f.Fuzz(func(t *testing.T, rows, cols uint8, data []byte) {
		s, opts := supply(data), &egervary.Options{Threads: 1}
		a := s.matrix(upTo(rows, 4), upTo(cols, 6))
		h, err := egervary.Run(t.Context(), a, opts)
		property.NoError(t, err)
		if h.Rank > 0 {
			opts.W = h.W
			for j, x := range property.Product(s.matrix(1, a.Cols()), h.H).Row(0) {
				opts.W.At(h.Rank-1, j).Add(opts.W.At(h.Rank-1, j), x)
			}
			h, err = egervary.Run(t.Context(), a, opts)
			property.NoError(t, err)
		}
		common := new(big.Int)
		for subset, err := range egervary.Subsets(t.Context(), h, opts) {
			property.NoError(t, err)
			smith, err := hermite.Smith(t.Context(), h.H.Pick(subset.Rows, nil), &hermite.Options{Threads: 1})
			property.NoError(t, err)
			index := big.NewInt(1)
			for _, d := range smith.Invariants {
				index.Mul(index, d)
			}
			property.Equal(t, "rank of the rows", len(smith.Invariants), a.Cols()-h.Rank)
			property.Equal(t, "index", subset.Index, index)
			common.GCD(nil, nil, common, index)
		}
		property.Equal(t, "index of all rows together", common, big.NewInt(1))
	})
}

// FuzzEgervaryClaim checks that each counterexample shrinks to a line that proves
// itself. With -claim it is a hunt, and fails with that line. No seed is a counterexample.
func FuzzEgervaryClaim(f *testing.F) {
	f.Add(uint8(1), uint8(2), signed(2, 3))
	f.Add(uint8(2), uint8(3), signed(1, 0, 1, 0, 1, 1))
	f.Fuzz(func(t *testing.T, rows, cols uint8, data []byte) {
		s, claims := supply(data), []egervary.Claim{egervary.Every, egervary.Some}
		a := s.matrix(upTo(rows, 3), upTo(cols, 5))
		if *hunted != "" {
			claims = []egervary.Claim{egervary.Claim(*hunted)}
		}
		for _, claim := range claims {
			c, err := egervary.Shrink(t.Context(), a, claim, &egervary.Options{Threads: 1})
			if errors.Is(err, abs.ErrUnproved) {
				return
			}
			property.NoError(t, err)
			line, err := json.Marshal(c)
			property.NoError(t, err)
			var read egervary.Counterexample
			property.NoError(t, json.Unmarshal(line, &read))
			property.NoError(t, egervary.Verify(t.Context(), &read, nil))
			if *hunted != "" {
				t.Fatalf("%v refutes the claim, and shrinks to\n%s", a, line)
			}
		}
	})
}

// FuzzEgervaryLine gives the checker any text. What it confirms must hold by the slow reference.
func FuzzEgervaryLine(f *testing.F) {
	f.Add(`{"format":"abaffian-egervary","version":1,"claim":"some","a":[["5","7"]],"w":[["3","-2"]],"rows":[1],"index":"2"}`)
	f.Add(`{"format":"abaffian-egervary","version":1,"claim":"every","a":[["6","10","15"]],"w":[["-4","1","1"]],"rows":[2,3],"index":"4","trial":1,"found":[["0"]]}`)
	f.Fuzz(func(t *testing.T, line string) {
		const longest = 300
		var c egervary.Counterexample
		if len(line) > longest || c.UnmarshalJSON([]byte(line)) != nil {
			return
		}
		err := egervary.Verify(t.Context(), &c, &egervary.Options{MaxSubsets: 100, Threads: 1})
		if errors.Is(err, abs.ErrUnproved) || errors.Is(err, abs.ErrLimit) {
			return
		}
		property.NoError(t, err)
		h, err := egervary.Run(t.Context(), c.A, &egervary.Options{W: c.W})
		property.NoError(t, err)
		property.Equal(t, "index", c.Index, property.MinorsGCD(h.H.Pick(c.Rows, nil)))
	})
}
