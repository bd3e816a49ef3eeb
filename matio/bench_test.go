package matio_test

import (
	"bytes"
	"fmt"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

func smallIntegers(rows, cols int) matrix.Dense[float64] {
	rng := property.Source(1)
	return matrix.Build(rows, cols, func(_, _ int) float64 { return float64(rng.IntN(256) - 128) })
}

func doubles(n int) matrix.Dense[float64] {
	rng := property.Source(1)
	return matrix.Build(n, n, func(_, _ int) float64 { return rng.NormFloat64() })
}

func benchmarkRead[T matio.Element](b *testing.B, a matrix.Dense[float64], format matio.Format) {
	var file bytes.Buffer
	name := "A." + string(format)
	if err := matio.Write(b.Context(), &file, a, &matio.WriteOptions{Name: name}); err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(file.Len()))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := matio.Read[T](b.Context(), bytes.NewReader(file.Bytes()), named(name)); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkReadIntegers reads 8-bit integers as *big.Rat, at 1000 x 1000 and at ten times that.
func BenchmarkReadIntegers(b *testing.B) {
	for _, format := range []matio.Format{matio.Text, matio.CSV, matio.MatrixMarket, matio.SMS, matio.PARI, matio.JSON, matio.NPY, matio.LaTeX} {
		for _, rows := range []int{1000, 10000} {
			b.Run(fmt.Sprintf("%s/%dx1000", format, rows), func(b *testing.B) {
				benchmarkRead[*big.Rat](b, smallIntegers(rows, 1000), format)
			})
		}
	}
}

func BenchmarkReadDoubles(b *testing.B) {
	for _, format := range []matio.Format{matio.Text, matio.CSV, matio.MatrixMarket, matio.NumPy, matio.NPY} {
		b.Run(string(format)+"/2000x2000", func(b *testing.B) { benchmarkRead[float64](b, doubles(2000), format) })
	}
	b.Run("exact/1000x1000", func(b *testing.B) { benchmarkRead[*big.Rat](b, doubles(1000), matio.Text) })
}

func BenchmarkParseEquations(b *testing.B) {
	for _, rows := range []int{100, 1000} {
		var line strings.Builder
		for j := range 1000 {
			fmt.Fprintf(&line, " + %d x%d", j%97, j)
		}
		lines := []string{strings.Repeat(line.String()+" = 1\n", rows)}
		b.Run(fmt.Sprintf("%dx1000", rows), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := matio.ParseEquations[*big.Rat](b.Context(), lines, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkWriteDoubles(b *testing.B) {
	a := doubles(1000)
	for _, format := range []matio.Format{matio.Text, matio.CSV, matio.MatrixMarket, matio.NPY} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if err := matio.Write(b.Context(), io.Discard, a, &matio.WriteOptions{Format: format}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
