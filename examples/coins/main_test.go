package main

import (
	"slices"
	"testing"
)

func TestAgainstDynamicProgramming(t *testing.T) {
	coins, ways := []int64{6, 9, 20}, [300]int{1}
	for _, coin := range coins {
		for amount := int(coin); amount < len(ways); amount++ {
			ways[amount] += ways[amount-int(coin)]
		}
	}
	got, err := leastAmount(t.Context(), coins, 10)
	if want := slices.Index(ways[:], 10); err != nil || int(got) != want {
		t.Errorf("got %d, %v; want %d", got, err, want)
	}
}
