package parallel

import (
	"sync/atomic"
	"testing"
)

func TestEveryIndexRunsOnceEvenInNestedLoops(t *testing.T) {
	for _, threads := range []int{0, 1, 2, 7} {
		team := NewTeam(threads)
		for _, n := range []int{0, 1, 2, 33, 500} {
			calls := make([]atomic.Int32, n*n)
			team.For(n, func(i int) {
				team.Ranges(n, 3, func(lo, hi int) {
					for j := lo; j < hi; j++ {
						calls[i*n+j].Add(1)
					}
				})
			})
			for i := range calls {
				if got := calls[i].Load(); got != 1 {
					t.Fatalf("%d threads, n = %d: index %d ran %d times", threads, n, i, got)
				}
			}
		}
	}
}
