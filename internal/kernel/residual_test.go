package kernel

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// The products have 60 bits, and all but their rounding errors cancel.
func TestResidualKeepsWhatCancels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	entry := func(_, _ int) float64 { return float64(rng.Int64N(1<<31) - 1<<30) }
	for _, size := range [][2]int{{0, 3}, {3, 0}, {5, 7}, {19, 37}, {601, 53}} {
		a, x := matrix.Build(size[0], size[1], entry), matrix.Build(1, size[1], entry).Row(0)
		u := matrix.Build(1, size[0], entry).Row(0)
		for transposed, stored := range map[bool]matrix.Dense[float64]{false: a, true: a.Transpose()} {
			got, want := make([]float64, len(u)), make([]float64, len(u))
			for i := range want {
				sum := big.NewInt(int64(u[i]))
				for k, v := range a.Row(i) {
					sum.Add(sum, big.NewInt(int64(v)*int64(x[k])))
				}
				got[i], _ = sum.Float64()
				nearest, _ := big.NewFloat(got[i]).Int(nil)
				want[i], _ = nearest.Sub(nearest, sum).Float64()
			}
			Residual(parallel.NewTeam(0), got, u, stored, transposed, x)
			for i := range want {
				if got[i] != want[i] {
					t.Fatalf("%v, transposed %v: entry %d is %v, not %v", size, transposed, i, got[i], want[i])
				}
			}
		}
	}
}
