package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/abaffian/abaffian/matrix"
)

// forEachSet runs test with each instruction set of this processor as the best.
func forEachSet(t *testing.T, test func(t *testing.T, random *rand.Rand)) {
	t.Helper()
	detected := best
	defer func() { best = detected }()
	for set, name := range []string{portable: "portable", neon: "NEON", avx2: "AVX2", avx512: "AVX512"} {
		best = instructionSet(set)
		if best == portable || best == detected || (best == avx2 && detected == avx512) {
			t.Run(name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1984, 0))) })
		}
	}
}

// guard surrounds the operands. It spoils any sum or maximum that it enters, and
// unlike a NaN it is changed by a stray update.
const guard = 0x1p60

// guarded is a matrix inside a larger array of guard values.
type guarded struct {
	matrix.Dense[float64]
	whole matrix.Dense[float64]
}

// newGuarded returns integers of up to the given bits, at a random alignment and stride.
func newGuarded(random *rand.Rand, rows, cols, bits int) guarded {
	left, right := random.IntN(9), random.IntN(9)
	if random.IntN(4) == 0 {
		left, right = 0, 0
	}
	margin := 1 + 32/(cols+1)
	whole := matrix.Build(rows+2*margin, left+cols+right, func(i, j int) float64 {
		if i < margin || i >= margin+rows || j < left || j >= left+cols {
			return guard
		}
		return float64(random.Int64N(2<<bits+1) - 1<<bits)
	})
	return guarded{whole.View(margin, margin+rows, left, left+cols), whole}
}

// snapshot returns a copy of the operand with its guards.
func (g guarded) snapshot() []float64 {
	data, _ := g.whole.Clone().Raw()
	return data
}

// assign copies entries into the operand.
func (g guarded) assign(entries matrix.Dense[float64]) {
	for i := range entries.Rows() {
		copy(g.Row(i), entries.Row(i))
	}
}

func same(x, y float64) bool { return x == y || (math.IsNaN(x) && math.IsNaN(y)) }
