// Package abaffiantest is for your own Go tests: it checks a float solver
// against the exact answer, and lets go-cmp compare exact numbers and matrices.
package abaffiantest

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/abaffian/abaffian/internal/compare"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/verify"
)

// Comparers returns the options with which go-cmp compares *big.Int, *big.Rat
// and *big.Float by value, and matrices of those or of float64 by shape and entries.
func Comparers() cmp.Options { return compare.Options() }

// Accurate marks the test failed unless x solves A x = b within the options'
// tolerance, and says how far off it is. It reports whether x passed.
func Accurate(t testing.TB, a matrix.Dense[float64], b, x []float64, opts *verify.Options) bool {
	t.Helper()
	r, err := verify.Floats(t.Context(), a, b, x, opts)
	if err != nil {
		t.Errorf("x cannot be verified: %v", err)
		return false
	}
	if !r.Accurate {
		worst := 0
		for j, c := range r.Components {
			if c.Digits < r.Components[worst].Digits {
				worst = j
			}
		}
		t.Errorf("x has %.1f correct digits: forward error %.3g, backward error %.3g, rank %d; x[%d] is %v, not %v",
			r.Digits, r.ForwardError, r.BackwardError, r.Rank, worst, x[worst], r.Components[worst].Rounded)
	}
	return r.Accurate
}
