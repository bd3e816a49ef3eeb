package lattice_test

import (
	"testing"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lattice"
)

func BenchmarkReduce(b *testing.B) {
	for _, c := range []struct {
		name      string
		input     func() ints
		transform bool
	}{
		{"small-2", func() ints { return dense(2, 2, 20) }, false},
		{"small-4", func() ints { return dense(4, 4, 8) }, false},
		{"small-10", func() ints { return dense(10, 10, 8) }, false},
		{"small-knapsack-5x60bit", func() ints { return knapsack(5, 60) }, false},
		{"knapsack-42x1000bit", func() ints { return knapsack(42, 1000) }, false},
		{"knapsack-60x1000bit", func() ints { return knapsack(60, 1000) }, false},
		{"knapsack-78x1000bit", func() ints { return knapsack(78, 1000) }, false},
		{"knapsack-200x2000bit", func() ints { return knapsack(200, 2000) }, false},
		{"knapsack-8x50000bit", func() ints { return knapsack(8, 50000) }, false},
		{"kernel-10x210", func() ints { return kernelShaped(10, 210, 2000) }, false},
		{"kernel-20x120", func() ints { return kernelShaped(20, 120, 900) }, false},
		{"kernel-100x400", func() ints { return kernelShaped(100, 400, 3000) }, false},
		{"kernel-150x200", func() ints { return kernelShaped(150, 200, 450) }, false},
		{"kernel-300x400", func() ints { return kernelShaped(300, 400, 900) }, false},
		{"relations-300x1", func() ints { return dense(300, 1, 30) }, true},
		{"relations-120x100", func() ints { return dense(120, 100, 8) }, true},
		{"square-100", func() ints { return dense(100, 100, 8) }, false},
		{"square-300", func() ints { return dense(300, 300, 8) }, false},
		{"modular-100x30bit", func() ints { return modular(100, 50, 30) }, false},
		{"planted-40x4000bit", func() ints { return planted(40, 4000) }, false},
		{"triangular-40", func() ints { return triangular(40, 50) }, false},
		{"graded-40", func() ints { return graded(40, 10, 40) }, false},
		{"scrambled-60", func() ints { return scrambled(dense(60, 60, 8), 20) }, false},
		{"low-rank-100x80", func() ints { return property.OfRank(property.Source(1), 100, 80, 50, 100) }, false},
		{"tall-5000x5", func() ints { return dense(5000, 5, 60) }, false},
	} {
		b.Run(c.name, func(b *testing.B) {
			a := c.input()
			for b.Loop() {
				must(lattice.Reduce(background, a, &lattice.Options{Transform: c.transform}))
			}
		})
	}
}

func BenchmarkNearest(b *testing.B) {
	for _, c := range []struct {
		name              string
		d, n, count, bits int
	}{
		{"4x4-one-20bit", 4, 4, 1, 20},
		{"8x10-1000-1000bit", 8, 10, 1000, 1000},
		{"100x400-one-3000bit", 100, 400, 1, 3000},
		{"100x400-100-3000bit", 100, 400, 100, 3000},
	} {
		b.Run(c.name, func(b *testing.B) {
			basis := must(lattice.Reduce(background, dense(c.d, c.n, 30), nil)).Basis
			vectors := property.Dense(property.Source(5), c.count, c.n, c.bits)
			for b.Loop() {
				must(lattice.Nearest(background, basis, vectors, nil))
			}
		})
	}
}
