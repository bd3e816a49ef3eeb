package bench

import (
	"math/big"
	"testing"

	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nullspace"
	"github.com/abaffian/abaffian/rational"
)

// headline measures a job on a generated m x n matrix, with one more column as its b.
func headline[T float64 | *big.Int | *big.Rat](b *testing.B, name string, kind generate.Kind, m, n int, job func(matrix.Dense[T], []T) (any, error)) {
	b.Run(name, func(b *testing.B) {
		all, err := generate.Matrix[T](b.Context(), kind, m, n+1, nil)
		if err != nil {
			b.Fatal(err)
		}
		a, side := all.View(0, m, 0, n), all.Col(n)
		b.ReportAllocs()
		for b.Loop() {
			if _, err := job(a, side); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkHeadline(b *testing.B) {
	type (
		floats = matrix.Dense[float64]
		rats   = matrix.Dense[*big.Rat]
		ints   = matrix.Dense[*big.Int]
	)
	ctx, particular := b.Context(), &floating.Options[float64]{Particular: true}
	headline(b, "float-square-2000", generate.Random, 2000, 2000, func(a floats, side []float64) (any, error) {
		return floating.Solve(ctx, a, side, particular)
	})
	headline(b, "float-idf2-2000", generate.IDF2, 2000, 2000, func(a floats, side []float64) (any, error) {
		return floating.LeastSquares(ctx, a, side, particular)
	})
	headline(b, "rational-solve-4", generate.Random, 4, 4, func(a rats, side []*big.Rat) (any, error) {
		return rational.Solve(ctx, a, side, nil)
	})
	headline(b, "rational-solve-1000", generate.Random, 1000, 1000, func(a rats, side []*big.Rat) (any, error) {
		return rational.Solve(ctx, a, side, nil)
	})
	headline(b, "rational-inverse-200", generate.Random, 200, 200, func(a rats, _ []*big.Rat) (any, error) {
		return rational.Inverse(ctx, a, nil)
	})
	headline(b, "integer-solve-300x400", generate.Random, 300, 400, func(a ints, side []*big.Int) (any, error) {
		return integer.Solve(ctx, a, side, &integer.Options{Particular: true})
	})
	headline(b, "integer-kernel-100x120", generate.Random, 100, 120, func(a ints, _ []*big.Int) (any, error) {
		return nullspace.Integer(ctx, a, nil)
	})
	headline(b, "integer-hnf-300", generate.Random, 300, 300, func(a ints, _ []*big.Int) (any, error) {
		return hermite.Form(ctx, a, nil)
	})
}
