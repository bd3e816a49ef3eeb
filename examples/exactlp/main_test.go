package main

import (
	"math"
	"math/big"
	"testing"
)

// By Cassini's identity the one feasible point is (F44, F45).
func TestOnlyTheExactAnswerIsRight(t *testing.T) {
	r, err := exactly()
	if err != nil || r.Objective.Cmp(big.NewRat(f44+f45, 1)) != 0 {
		t.Fatalf("exactly: %+v, %v", r, err)
	}
	if objective, err := inFloats(); err == nil && math.Abs(objective/(f44+f45)-1) < 0.01 {
		t.Errorf("float64 finds %v too, so the example shows nothing", objective)
	}
}
