package lattice_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

func copyOf(a ints) ints {
	return matrix.Map(a, func(x *big.Int) *big.Int { return new(big.Int).Set(x) })
}

func addRow(a ints, to, from int) {
	for j, x := range a.Row(to) {
		x.Add(x, a.At(from, j))
	}
}

func swapRows(a ints, i, k int) {
	for j := range a.Cols() {
		a.Row(i)[j], a.Row(k)[j] = a.At(k, j), a.At(i, j)
	}
}

func TestIsReducedAgreesWithDefinition(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(t, "seed"))
		d := []int{2, 5, 12, 12, 12, 34}[rng.IntN(6)]
		b := must(lattice.Reduce(background, property.Dense(rng, d, d+1, 1+rng.IntN(8)), nil)).Basis
		switch i, k := rng.IntN(b.Rows()), rng.IntN(b.Rows()); rng.IntN(4) {
		case 0:
			addRow(b, i, k)
		case 1:
			swapRows(b, i, max(i-1, 0))
		case 2:
			copy(b.Row(i), b.Row(k))
		}
		same(t, "IsReduced", reducedByDefinition(b, lattice.DefaultDelta), must(lattice.IsReduced(background, b, nil)))
	})
}

// The last row lies on a limit, or beside it by far less than a double can show.
func TestIsReducedOnTheLimits(t *testing.T) {
	scale := new(big.Int).Lsh(big.NewInt(1), 200)
	for _, d := range []int{2, 12, 40} {
		for _, c := range []struct {
			along, across, offset int64
			want                  bool
		}{
			{51, 100, 0, true}, {51, 100, 1, false}, {-51, 100, 1, true}, {-51, 100, -1, false},
			{45, 60, 0, true}, {45, 60, 1, true}, {45, 60, -1, false}, // 45² + 60² is 9/16 of 100²
		} {
			b := matrix.Build(d, d, func(i, j int) *big.Int { return unit(i, j).Mul(unit(i, j), big.NewInt(100)) })
			b.At(d-1, d-2).SetInt64(c.along)
			b.At(d-1, d-1).SetInt64(c.across)
			b = matrix.Map(b, func(x *big.Int) *big.Int { return x.Mul(x, scale) })
			b.At(d-1, d-2).Add(b.At(d-1, d-2), big.NewInt(c.offset))
			if got := must(lattice.IsReduced(background, b, &lattice.Options{Delta: 9.0 / 16})); got != c.want {
				t.Errorf("%d rows, %+v: got %v", d, c, got)
			}
		}
	}
}

func TestVerifyRejects(t *testing.T) {
	a := property.OfRank(property.Source(1), 16, 14, 12, 20)
	right := must(lattice.Reduce(background, a, &lattice.Options{Transform: true}))
	double := func(row []*big.Int) {
		for _, x := range row {
			x.Lsh(x, 1)
		}
	}
	for _, c := range []struct {
		fault string
		spoil func(a ints, r *lattice.Reduction)
	}{
		{"not LLL-reduced", func(_ ints, r *lattice.Reduction) { addRow(r.Basis, 11, 0); addRow(r.U, 11, 0) }},
		{"U A is not", func(_ ints, r *lattice.Reduction) { addRow(r.U, 3, 4) }},
		{"U A is not", func(_ ints, r *lattice.Reduction) { addRow(r.U, 15, 4) }},
		{"not unimodular", func(_ ints, r *lattice.Reduction) { double(r.U.Row(15)) }},
		{"not unimodular", func(_ ints, r *lattice.Reduction) { copy(r.U.Row(15), r.U.Row(14)) }},
		{"shape of U", func(_ ints, r *lattice.Reduction) { r.U = r.U.View(0, 12, 0, 16) }},
		{"shape of the basis", func(_ ints, r *lattice.Reduction) { r.Basis = r.Basis.View(0, 12, 0, 13) }},
		{"a row of A is not", func(_ ints, r *lattice.Reduction) { r.Basis, r.U = r.Basis.View(0, 11, 0, 14), ints{} }},
		{"a row of the basis is not", func(a ints, r *lattice.Reduction) {
			r.U = ints{}
			for i := range a.Rows() {
				double(a.Row(i))
			}
		}},
	} {
		input, r := copyOf(a), &lattice.Reduction{Basis: copyOf(right.Basis), U: copyOf(right.U)}
		c.spoil(input, r)
		if err := lattice.Verify(background, input, r, nil); !errors.Is(err, abs.ErrUnproved) || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("got %v, want %q", err, c.fault)
		}
	}
}
