package abs_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

// After any adds and drops, H and D are those of the equations that remain.
func TestActiveSetFollowsItsEquations(t *testing.T) {
	ctx := t.Context()
	property.Check(t, func(t *rapid.T) {
		n, rng := rapid.IntRange(1, 5).Draw(t, "n"), property.Source(rapid.Uint64().Draw(t, "seed"))
		opts := &abs.Options[*big.Rat]{
			Method: rapid.SampledFrom([]abs.Method{abs.Huang, abs.ModifiedHuang, abs.ImplicitLU, abs.ImplicitLX}).Draw(t, "method"),
		}
		if rapid.Bool().Draw(t, "with H1") {
			root := property.Rats(property.Dense(rng, n, n, 2))
			opts.H1 = property.Product(root, root.Transpose())
			for i := range n {
				opts.H1.At(i, i).Add(opts.H1.At(i, i), big.NewRat(1, 1))
			}
		}
		set, err := abs.NewActiveSet(arith.Rat{}, n, opts)
		property.NoError(t, err)
		var rows [][]*big.Rat
		for range 12 {
			if len(rows) > 0 && rng.IntN(3) == 0 {
				i := rng.IntN(len(rows))
				edge, err := set.Drop(i)
				property.NoError(t, err)
				property.Equal(t, "the edge's own rate", property.Dot(rows[i], edge), big.NewRat(1, 1))
				rows = slices.Delete(rows, i, i+1)
				for _, a := range rows {
					property.Equal(t, "the edge's other rates", property.Dot(a, edge).Sign(), 0)
				}
			} else {
				a := property.Rats(property.Dense(rng, 1, n, 2)).Row(0)
				outcome, err := set.Add(ctx, a)
				if property.NoError(t, err); outcome == abs.Independent {
					rows = append(rows, a)
				}
			}
			a := matrix.Build(len(rows), n, func(i, j int) *big.Rat { return rows[i][j] })
			property.Equal(t, "H A^T = 0", property.IsZero(property.Product(set.H(), a.Transpose())), true)
			property.Equal(t, "the ranks", []int{set.Len(), property.Rank(set.H())}, []int{len(rows), n - len(rows)})

			y := property.Rats(property.Dense(rng, 1, len(rows), 4))
			multipliers, err := set.Multipliers(property.Product(y, a).Row(0))
			property.NoError(t, err)
			property.Equal(t, "the multipliers", matrix.AsRow(multipliers), y)
			x, err := set.Resolve(y.Row(0))
			property.NoError(t, err)
			property.Equal(t, "A D b", property.Product(matrix.AsRow(x), a.Transpose()), y)

			if opts.Method == abs.Huang || opts.Method == abs.ModifiedHuang { // whose H does not depend on the history
				fresh, err := abs.Solve(ctx, arith.Rat{}, a, y.Row(0), opts)
				property.NoError(t, err)
				property.Equal(t, "H", set.H(), fresh.H())
			}
		}
	})
}

func TestActiveSetRefusesBadInput(t *testing.T) {
	set, err := abs.NewActiveSet[float64](arith.Float64{}, 2, nil)
	property.NoError(t, err)
	_, short := set.Add(t.Context(), []float64{1})
	_, empty := set.Drop(0)
	_, gradient := set.Multipliers(nil)
	_, sides := set.Resolve([]float64{1})
	_, integers := abs.NewActiveSet(arith.Float64{}, 2, &abs.Options[float64]{Method: abs.Diophantine})
	for i, err := range []error{short, empty, gradient, sides, integers} {
		if !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

// BenchmarkActiveSetUpdate drops one of n/2 equations and adds another. Its ns/n^2 stays level.
func BenchmarkActiveSetUpdate(b *testing.B) {
	for _, n := range []int{100, 200, 400, 800} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			rng := property.Source(1)
			a := matrix.Build(n, n, func(_, _ int) float64 { return rng.NormFloat64() })
			set, err := abs.NewActiveSet(arith.Float64{}, n, &abs.Options[float64]{Method: abs.ModifiedHuang, Threads: 1})
			property.NoError(b, err)
			next := 0
			add := func() {
				if outcome, err := set.Add(b.Context(), a.Row(next%n)); outcome != abs.Independent {
					b.Fatal(outcome, err)
				}
				next++
			}
			for range n / 2 {
				add()
			}
			for b.Loop() {
				_, err := set.Drop(0)
				property.NoError(b, err)
				add()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(n*n), "ns/n^2")
		})
	}
}
