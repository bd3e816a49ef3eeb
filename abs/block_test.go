package abs_test

import (
	"fmt"
	"runtime"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func TestResolveTransposedIsTheTransposeOfResolve(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		whole, _ := property.System(rt)
		rng, a := property.Source(6), property.Rats(whole)
		opts := &ratOptions{
			Method: rapid.SampledFrom(basicMethods).Draw(rt, "method"), Explicit: rapid.Bool().Draw(rt, "explicit"),
			Block: rapid.IntRange(1, 4).Draw(rt, "block"),
		}
		b, c := product(a, randomRats(rng, a.Cols(), 2, 5)), randomRats(rng, a.Cols(), 3, 5)
		s, err := abs.Solve(t.Context(), rational.Arithmetic(), a, b.Col(0), opts)
		property.NoError(rt, err)
		x, err := s.Resolve(t.Context(), b)
		property.NoError(rt, err)
		y, err := s.ResolveTransposed(t.Context(), c)
		property.NoError(rt, err)
		property.Equal(rt, "Y^T B", product(y.Transpose(), b), product(c.Transpose(), x))
		if opts.Method == abs.Huang {
			property.Equal(rt, "the normal equations", product(a, product(a.Transpose(), y)), product(a, c))
		}
	})
}

func denseSystem(n int) (matrix.Dense[float64], []float64) {
	rng := property.Source(1)
	rows := matrix.Build(n+1, n, func(_, _ int) float64 { return rng.NormFloat64() })
	return rows.View(0, n, 0, n), rows.Row(n)
}

func BenchmarkBlockSize(b *testing.B) {
	for _, n := range []int{500, 2000} {
		a, side := denseSystem(n)
		for _, block := range []int{48, 96, 144, 192, 240, 384} {
			b.Run(fmt.Sprintf("n=%d/block=%d", n, block), func(b *testing.B) {
				for b.Loop() {
					_, err := abs.Solve(b.Context(), floating.Arithmetic(), a, side, &abs.Options[float64]{Block: block, LowMemory: true})
					property.NoError(b, err)
				}
			})
		}
	}
}

// BenchmarkWorkingStorage reports all that implicit LX allocates, in units of the review's n^2/4 entries.
func BenchmarkWorkingStorage(b *testing.B) {
	const n, entryBytes = 2000, 8
	a, side := denseSystem(n)
	for _, block := range []int{8, 0} {
		b.Run(fmt.Sprint("block=", block), func(b *testing.B) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				_, err := abs.Solve(b.Context(), floating.Arithmetic(), a, side, &abs.Options[float64]{Block: block, LowMemory: true})
				property.NoError(b, err)
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N)/(n*n/4*entryBytes), "quarters")
		})
	}
}

func BenchmarkTinySystem(b *testing.B) {
	a, side := denseSystem(4)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := abs.Solve(b.Context(), floating.Arithmetic(), a, side, &abs.Options[float64]{LowMemory: true}); err != nil {
			b.Fatal(err)
		}
	}
}
