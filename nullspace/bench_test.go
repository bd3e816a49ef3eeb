package nullspace_test

import (
	"fmt"
	"testing"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/nullspace"
)

func BenchmarkInteger(b *testing.B) {
	run := func(name string, a ints) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := nullspace.Integer(b.Context(), a, nil)
				property.NoError(b, err)
			}
		})
	}
	for _, c := range []struct{ m, n, bits int }{
		{3, 4, 8}, {100, 120, 8}, {100, 200, 8}, {300, 400, 8}, {10, 400, 8}, {2000, 50, 8}, {50, 70, 64}, {20, 30, 1000},
	} {
		run(fmt.Sprintf("%dx%d-%dbit", c.m, c.n, c.bits), property.Dense(property.Source(1), c.m, c.n, c.bits-1))
	}
	run("boundary-435x800", property.Boundary(property.Source(1), 30, 800).Transpose())
}
