package optimize_test

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/optimize"
)

func TestSecantUpdate(t *testing.T) {
	ctx := t.Context()
	property.Check(t, func(t *rapid.T) {
		n, rng := rapid.IntRange(0, 7).Draw(t, "n"), property.Source(rapid.Uint64().Draw(t, "seed"))
		s, y := property.Rats(property.Dense(rng, 1, n, 3)).Row(0), property.Rats(property.Dense(rng, 1, n, 3)).Row(0)
		b, pattern := property.Rats(property.Dense(rng, n, n, 3)), matrix.New[bool](n, n)
		var cells [][2]int
		for i := range n {
			for j := range i + 1 {
				if i == j || rng.IntN(3) == 0 {
					cells = append(cells, [2]int{i, j})
					pattern.Set(i, j, true)
					pattern.Set(j, i, true)
				} else {
					b.Set(i, j, new(big.Rat))
				}
				b.Set(j, i, b.At(i, j))
			}
		}
		// Column k is what a 1 in cell k and its mirror image does to s.
		secant := matrix.Build(n, len(cells), func(row, k int) *big.Rat {
			if i, j := cells[k][0], cells[k][1]; row == i || row == j {
				return s[i+j-row]
			}
			return new(big.Rat)
		})
		update, err := optimize.SecantUpdate(ctx, b, s, y, &optimize.SecantOptions{Pattern: pattern})
		if err != nil {
			property.Certified(t, err, secant, y)
			return
		}
		property.Equal(t, "B s", property.Product(update.B, matrix.AsColumn(s)), matrix.AsColumn(y))
		property.Equal(t, "the transpose", update.B.Transpose(), update.B)
		for i := range n {
			for j, x := range update.B.Row(i) {
				property.Equal(t, "the pattern holds", pattern.At(i, j) || x.Sign() == 0, true)
			}
		}
		// The change is least exactly if the gradient of its norm is a combination of the equations.
		withGradient := matrix.Build(n+1, len(cells), func(row, k int) *big.Rat {
			if row < n {
				return secant.At(row, k)
			}
			i, j := cells[k][0], cells[k][1]
			change := new(big.Rat).Sub(update.B.At(i, j), b.At(i, j))
			return change.Mul(change, big.NewRat(int64(1+min(1, i-j)), 1))
		})
		property.Equal(t, "the rank with the gradient", property.Rank(withGradient), property.Rank(secant))

		rounded, err := optimize.SecantUpdate(ctx, property.Floats(b), property.Floats(matrix.AsRow(s)).Row(0),
			property.Floats(matrix.AsRow(y)).Row(0), &optimize.SecantOptions{Pattern: pattern})
		property.NoError(t, err)
		for i := range n {
			property.Equal(t, "float64 agrees", distance(rounded.B.Row(i), property.Floats(update.B).Row(i)) < 1e-11, true)
		}
	})
}

func TestSecantUpdateRefusals(t *testing.T) {
	identity, full := rows(vector{1, 0}, vector{0, 1}), rows(vector{2, 1}, vector{1, 2})
	update := func(b matrix.Dense[float64], y vector, pattern func(i, j int) bool) error {
		_, err := optimize.SecantUpdate(t.Context(), b, vector{0, 1}, y, &optimize.SecantOptions{Pattern: matrix.Build(2, 2, pattern)})
		return err
	}
	diagonal := func(i, j int) bool { return i == j }
	property.Equal(t, "out of reach", errors.Is(update(identity, vector{1, 1}, diagonal), abs.ErrInconsistent), true)
	for i, err := range []error{
		update(identity, vector{1}, diagonal),
		update(full, vector{1, 1}, diagonal),
		update(identity, vector{1, 1}, func(i, j int) bool { return i <= j }),
	} {
		if !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}
