package kernel

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// BenchmarkProduct runs on as many threads as -cpu gives it.
func BenchmarkProduct(b *testing.B) {
	var thin []shape
	for _, k := range []int{1, 2, 4, 8, 13, 16, 32, 64} {
		thin = append(thin, shape{k, 100, k}, shape{k, 500, k}, shape{k, 2000, k})
	}
	for _, group := range []struct {
		name     string
		variants []variant
		shapes   []shape
	}{
		{"large", variants[:1], []shape{{2000, 2000, 2000}, {1024, 1024, 1024}, {500, 500, 500}, {256, 1000, 1000}, {1000, 1000, 256}, {1750, 250, 256}}},
		{"small", variants[:1], []shape{{4, 4, 4}, {16, 16, 16}, {40, 40, 40}, {64, 64, 64}, {150, 150, 150}, {200, 200, 200}}},
		{"thin", variants[:1], append(thin, shape{8, 1000, 1000}, shape{16, 1000, 1000}, shape{1000, 4, 1000}, shape{1000, 1000, 4})},
		{"vector", variants, []shape{{1, 200, 200}, {200, 1, 200}, {1, 1000, 1000}, {1000, 1, 1000}, {1, 2000, 2000}}},
		{"transposed", variants[1:], []shape{{4, 4, 4}, {4, 500, 500}, {8, 500, 500}, {500, 4, 500}, {200, 200, 200}, {1000, 1000, 1000}}},
	} {
		for _, v := range group.variants {
			for _, s := range group.shapes {
				b.Run(fmt.Sprintf("%s/%s/%dx%dx%d", group.name, v.name, s.m, s.n, s.k), func(b *testing.B) {
					team := parallel.NewTeam(0)
					c, x, y := v.operands(s, randomDense(rand.New(rand.NewPCG(1984, 0))))
					b.ResetTimer()
					for range b.N { // b.Loop would keep the team of the first -cpu value
						v.run(team, c, x, y)
					}
					b.ReportMetric(2*float64(s.m)*float64(s.n)*float64(s.k)*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOPS")
				})
			}
		}
	}
}

func BenchmarkVector(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(vectorKernels)) {
		for _, n := range []int{4, 7, 9, 1000} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				kernel, v := vectorKernels[name], matrix.Build(3, n, func(int, int) float64 { return 1 })
				x, y, z := v.Row(0), v.Row(1), v.Row(2)
				x[n/2] = 2
				for b.Loop() {
					kernel(x, y, z)
				}
			})
		}
	}
}

func BenchmarkMulVec(b *testing.B) {
	b.Run("int8", benchmarkMulVec[int8])
	b.Run("int16", benchmarkMulVec[int16])
	b.Run("int32", benchmarkMulVec[int32])
}

func benchmarkMulVec[T integer](b *testing.B) {
	for _, n := range []int{20, digitSize - 1, digitSize, 100, 500, 1000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			a := matrix.Build(n, n, func(i, j int) T { return T(i - j) })
			dst, x := make([]float64, n), slices.Repeat([]float64{1<<21 + 1}, n)
			for b.Loop() {
				MulVec(dst, a, x)
			}
		})
	}
}
