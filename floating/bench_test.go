package floating_test

import (
	"fmt"
	"testing"

	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
)

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{4, 100, 500, 2000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			rng := property.Source(1)
			a, side := integers(rng, n, n), integers(rng, 1, n).Row(0)
			b.ReportAllocs()
			for b.Loop() {
				_, err := floating.Solve(b.Context(), a, side, nil)
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkLeastSquares(b *testing.B) {
	for _, c := range []struct {
		name string
		make func() doubles
	}{
		{"idf2-2000", func() doubles { return idf2(2000, 2000) }},
		{"tall-2000x400", func() doubles { return integers(property.Source(1), 2000, 400) }},
		{"wide-400x2000", func() doubles { return integers(property.Source(1), 400, 2000) }},
		{"rank-500-of-1000", func() doubles { return ofRank(property.Source(1), 1000, 1000, 500, 0) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			a := c.make()
			side := integers(property.Source(2), 1, a.Rows()).Row(0)
			for b.Loop() {
				_, err := floating.LeastSquares(b.Context(), a, side, &options{Particular: true})
				property.NoError(b, err)
			}
		})
	}
}
