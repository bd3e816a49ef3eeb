package lattice_test

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/compare"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

var background = context.Background()

func same(t rapid.TB, what string, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, compare.Options()); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// checkReduce holds Reduce, with and without the transform, to all that it promises.
func checkReduce(t rapid.TB, a ints, delta float64) {
	t.Helper()
	before := a.String()
	opts := &lattice.Options{Delta: delta, Transform: true}
	r := must(lattice.Reduce(background, a, opts))
	m, rank := a.Rows(), r.Basis.Rows()
	zero := matrix.Build(m-rank, a.Cols(), func(_, _ int) *big.Int { return new(big.Int) })
	same(t, "U A", stacked(r.Basis, zero).String(), property.Product(r.U, a).String())
	relations := r.U.View(rank, m, 0, m)
	if !reducedByDefinition(r.Basis, delta) || !reducedByDefinition(relations, delta) {
		t.Fatalf("the basis or the relations are not reduced: %v", r)
	}
	if !unimodular(r.U) {
		t.Fatalf("U is not unimodular: %v", r.U)
	}
	checkRemainders(t, relations, r.U.View(0, rank, 0, m))
	plain := must(lattice.Reduce(background, a, &lattice.Options{Delta: delta}))
	for _, result := range []*lattice.Reduction{r, plain} {
		if err := lattice.Verify(background, a, result, opts); err != nil {
			t.Fatal(err)
		}
	}
	same(t, "the input", before, a.String())
}

func checkRemainders(t rapid.TB, basis, remainders ints) {
	t.Helper()
	mu, _ := gramSchmidt(stacked(basis, remainders), basis.Rows())
	for i := basis.Rows(); i < mu.Rows(); i++ {
		for _, x := range mu.Row(i) {
			if x.Cmp(big.NewRat(-1, 2)) < 0 || x.Cmp(big.NewRat(1, 2)) >= 0 {
				t.Fatalf("a remainder has the coordinate %s", x.FloatString(5))
			}
		}
	}
}

func TestReduceSmall(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a, _ := property.System(t)
		checkReduce(t, a, rapid.SampledFrom([]float64{0.2500001, 0.5, 0.75, 0.99, 1 - 0x1p-53}).Draw(t, "delta"))
	})
}

func TestReduceFamilies(t *testing.T) {
	for name, a := range map[string]ints{
		"knapsack":      knapsack(24, 400),
		"planted":       planted(14, 1500),
		"modular":       modular(24, 12, 60),
		"kernel":        kernelShaped(14, 40, 400),
		"graded":        graded(12, 10, 70),
		"triangular":    triangular(14, 30),
		"scrambled":     scrambled(dense(16, 18, 4), 30),
		"two scales":    scrambled(graded(2, 8, 5000), 100),
		"low rank":      property.OfRank(property.Source(1), 30, 20, 13, 40),
		"tall":          dense(45, 3, 100),
		"one column":    dense(14, 1, 500),
		"square":        dense(20, 20, 100),
		"halved":        knapsack(4, 9000),
		"halved square": scrambled(dense(3, 3, 8), 3000),
	} {
		t.Run(name, func(t *testing.T) { checkReduce(t, a, lattice.DefaultDelta) })
	}
}

// The slow rungs would hide a fault in the quick ones, so hard inputs must do without them.
func TestDoublesSuffice(t *testing.T) {
	for name, a := range map[string]ints{
		"many gaps":            graded(20, 10, 40),
		"huge inverse":         scrambled(matrix.Build(28, 28, unit), 65),
		"high dimension":       modular(130, 65, 12),
		"many rows, low rank":  property.OfRank(property.Source(1), 400, 400, 3, 8),
		"long and short mixed": planted(30, 1000),
	} {
		r := must(lattice.Reduce(background, a, &lattice.Options{Progress: func(p abs.Progress) {
			if strings.HasPrefix(p.Stage, "reducing ") {
				t.Errorf("%s: needed %s", name, p.Stage)
			}
		}}))
		division := must(lattice.Nearest(background, r.Basis, a, nil))
		if !must(lattice.IsReduced(background, r.Basis, nil)) || !property.IsZero(division.Remainders) {
			t.Errorf("%s: the basis is wrong", name)
		}
	}
}

func TestNearest(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(t, "seed"))
		n := rng.IntN(16) + 1
		basis := property.Dense(rng, n-rng.IntN(min(n+1, 3)), n, []int{1, 2, 40}[rng.IntN(3)])
		if _, squares := gramSchmidt(basis, basis.Rows()); squares == nil || rng.IntN(2) == 0 {
			basis = must(lattice.Reduce(background, basis, nil)).Basis
		}
		if rng.IntN(2) == 0 { // even entries make ties common
			basis = matrix.Map(basis, func(x *big.Int) *big.Int { return x.Lsh(x, 1) })
		}
		vectors := property.Dense(rng, rng.IntN(8), n, []int{1, 30, 300}[rng.IntN(3)])
		got := must(lattice.Nearest(background, basis, vectors, nil))
		checkRemainders(t, basis, got.Remainders)
		taken := property.Product(got.Coefficients, basis)
		same(t, "C B + R", vectors, matrix.Build(vectors.Rows(), n, func(i, j int) *big.Int {
			return new(big.Int).Add(taken.At(i, j), got.Remainders.At(i, j))
		}))
	})
}
