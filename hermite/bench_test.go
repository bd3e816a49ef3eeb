package hermite_test

import (
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/property"
)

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
