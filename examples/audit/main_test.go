package main

import (
	"math/big"
	"testing"
)

// A backward stable solver loses about log10 of the condition number in digits: 4.2 at order 4, and 16.2 at 12.
func TestDigitsRunOutThoughTheResidualIsTiny(t *testing.T) {
	for n, digits := range map[int][2]float64{4: {11, 17}, 12: {0, 4}} {
		r, err := audit(t.Context(), n)
		if err != nil {
			t.Fatal(err)
		}
		if r.Digits < digits[0] || r.Digits > digits[1] || r.BackwardError.Cmp(big.NewFloat(1e-15)) > 0 || r.Rank != n {
			t.Errorf("order %d: %.1f digits, backward error %.1e, rank %d", n, r.Digits, r.BackwardError, r.Rank)
		}
	}
}
