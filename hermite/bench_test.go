package hermite_test

import (
	"context"
	"fmt"
	"math/big"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type input struct {
	name string
	make func() ints
}

func dense(m, n, bits int) input {
	return input{fmt.Sprintf("%dx%d-%dbit", m, n, bits+1), func() ints { return property.Dense(property.Source(1), m, n, bits) }}
}

// ofRank has 8-bit entries and no hidden structure: its further rows and
// columns are differences of two of a random block's.
func ofRank(m, n, rank int) input {
	return input{fmt.Sprintf("%dx%d-rank%d", m, n, rank), func() ints {
		rng := property.Source(1)
		more := func(a ints, rows int) ints {
			longer := matrix.New[*big.Int](rows, a.Cols())
			for k, i := range rng.Perm(rows) {
				x, y := a.Row(k%rank), a.Row(rng.IntN(rank))
				for j := range x {
					if longer.Set(i, j, new(big.Int).Set(x[j])); k >= rank {
						longer.At(i, j).Sub(x[j], y[j])
					}
				}
			}
			return longer
		}
		return more(more(property.Dense(rng, rank, rank, 5), n).Transpose(), m)
	}}
}

// product has two random factors, so its kernels have no short vectors.
func product(m, n, rank int) input {
	return input{fmt.Sprintf("%dx%d-product%d", m, n, rank), func() ints { return property.OfRank(property.Source(1), m, n, rank, 2) }}
}

func withFactors(name string, n int, factor func(i int) int64) input {
	return input{fmt.Sprintf("%s-%d", name, n), func() ints {
		entries := matrix.Build(1, n, func(_, i int) *big.Int { return big.NewInt(factor(i)) })
		return property.Mix(property.Source(1), property.Diagonal(n, n, entries.Row(0)), 8)
	}}
}

func smallFactors(n int) input {
	return withFactors("factors", n, func(i int) int64 { return []int64{1, 2, 3, 4, 6, 12, 35}[i%7] })
}

func graded(n int) input { return withFactors("graded", n, func(i int) int64 { return int64(i + 1) }) }

// scaled has a huge determinant, and every invariant factor above 1.
func scaled(n int) input {
	return input{fmt.Sprint("scaled-", n), func() ints {
		return property.Product(smallFactors(n).make(), property.Dense(property.Source(1), n, n, 7))
	}}
}

// skew has two huge invariant factors.
func skew(n int) input {
	return input{fmt.Sprint("skew-", n), func() ints {
		a := property.Dense(property.Source(1), n, n, 7)
		return matrix.Build(n, n, func(i, j int) *big.Int { return new(big.Int).Sub(a.At(i, j), a.At(j, i)) })
	}}
}

func boundary(vertices, triangles int) input {
	return input{fmt.Sprintf("boundary-%dx%d", triangles, vertices*(vertices-1)/2), func() ints {
		return property.Boundary(property.Source(1), vertices, triangles)
	}}
}

var inputs = []input{
	dense(50, 50, 7), dense(200, 200, 7), dense(300, 300, 7), dense(100, 100, 63), dense(30, 30, 999), dense(40, 20, 999),
	dense(1000, 20, 7), dense(20, 1000, 7), dense(200, 100, 7), ofRank(300, 200, 150), product(300, 200, 150),
	smallFactors(100), smallFactors(300), graded(150), scaled(150), skew(200), boundary(30, 400), boundary(30, 800),
}

// measure runs work on each input. It reports the peak of the heap, and the
// longest entry of the transforms that work returns.
func measure(b *testing.B, work func(context.Context, ints) ([]ints, error)) {
	for _, in := range inputs {
		b.Run(in.name, func(b *testing.B) {
			a := in.make()
			var transforms []ints
			peak := watchHeap()
			for b.Loop() {
				var err error
				transforms, err = work(b.Context(), a)
				property.NoError(b, err)
			}
			b.ReportMetric(peak()/1e6, "peak-MB")
			for k, u := range transforms {
				b.ReportMetric(float64(property.Longest(u)), "UV"[k:k+1]+"-bits")
			}
		})
	}
}

// watchHeap samples the heap, garbage included, until its result is called.
func watchHeap() (peak func() float64) {
	runtime.GC()
	stop, result := make(chan struct{}), make(chan uint64)
	go func() {
		sample, largest := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, uint64(0)
		for tick := time.Tick(2 * time.Millisecond); ; {
			metrics.Read(sample)
			largest = max(largest, sample[0].Value.Uint64())
			select {
			case <-tick:
			case <-stop:
				result <- largest
				return
			}
		}
	}()
	return func() float64 {
		close(stop)
		return float64(<-result)
	}
}

func BenchmarkForm(b *testing.B) {
	measure(b, func(ctx context.Context, a ints) ([]ints, error) {
		_, err := hermite.Form(ctx, a, nil)
		return nil, err
	})
}

func BenchmarkSmith(b *testing.B) {
	measure(b, func(ctx context.Context, a ints) ([]ints, error) {
		_, err := hermite.Smith(ctx, a, nil)
		return nil, err
	})
}

func BenchmarkTransform(b *testing.B) {
	measure(b, func(ctx context.Context, a ints) ([]ints, error) {
		e, err := hermite.Form(ctx, a, &hermite.Options{Transform: true})
		if err != nil {
			return nil, err
		}
		return []ints{e.U}, nil
	})
}

func BenchmarkSmithTransforms(b *testing.B) {
	measure(b, func(ctx context.Context, a ints) ([]ints, error) {
		d, err := hermite.Smith(ctx, a, &hermite.Options{Transform: true})
		if err != nil {
			return nil, err
		}
		return []ints{d.U, d.V}, nil
	})
}

func BenchmarkSmall(b *testing.B) {
	for _, in := range []input{dense(4, 4, 7), dense(4, 3, 7), dense(10, 10, 7), dense(11, 11, 7), dense(10, 10, 999), dense(11, 11, 999)} {
		a := in.make()
		for _, transform := range []bool{false, true} {
			opts := &hermite.Options{Transform: transform}
			b.Run(fmt.Sprintf("%s/form/transform=%v", in.name, transform), func(b *testing.B) {
				for b.Loop() {
					_, err := hermite.Form(b.Context(), a, opts)
					property.NoError(b, err)
				}
			})
			b.Run(fmt.Sprintf("%s/smith/transform=%v", in.name, transform), func(b *testing.B) {
				for b.Loop() {
					_, err := hermite.Smith(b.Context(), a, opts)
					property.NoError(b, err)
				}
			})
		}
	}
}
