package hermite_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

// A few long factors on top of many short ones take several rounds to find.
func TestFormFindsAHiddenForm(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(t, "seed"))
		n, long := 16+rng.IntN(12), property.Int(rng, 66)
		long.Add(long.Abs(long), big.NewInt(1))
		h := property.Diagonal(n+rng.IntN(4), n, nil)
		for c := range n {
			pivot := h.At(c, c).SetInt64([]int64{1, 1, 1, 2, 6, 8}[rng.IntN(6)])
			if rng.IntN(8) == 0 {
				pivot.Mul(pivot, long)
			}
			for i := range c {
				if rng.IntN(n) < 2 {
					h.At(i, c).Mod(property.Int(rng, 90), pivot)
				}
			}
		}
		e, err := hermite.Form(t.Context(), property.MixRows(rng, h, 3), nil)
		property.NoError(t, err)
		property.Equal(t, "H", e.H, h)
	})
}

// minorBits is Hadamard's bound on the length of a's minors.
func minorBits(a ints) int {
	side := float64(min(a.Rows(), a.Cols()))
	return int(side * (float64(property.Longest(a)) + math.Log2(side)/2))
}

func wantShort(t *testing.T, name string, u ints, bits int) {
	t.Helper()
	if got := property.Longest(u); got > bits {
		t.Errorf("%s has an entry of %d bits, want at most %d", name, got, bits)
	}
}

func TestTransformsStaySmall(t *testing.T) {
	for _, c := range []struct {
		input
		bits int // 0 stands for the length of a minor
	}{
		{dense(30, 30, 7), 0}, {dense(12, 12, 200), 0}, {dense(12, 30, 7), 0}, {ofRank(40, 30, 20), 0}, {skew(30), 0}, {scaled(24), 0},
		{graded(30), 0}, {smallFactors(40), 64}, {dense(40, 20, 7), 16}, {dense(215, 6, 7), 8}, {boundary(12, 90), 8},
	} {
		t.Run(c.name, func(t *testing.T) {
			a := c.make()
			if c.bits == 0 {
				c.bits = minorBits(a)
			}
			wantShort(t, "Hermite's U", proved(t, a, "").U, c.bits)
			d := provedSmith(t, a)
			wantShort(t, "Smith's U", d.U, c.bits)
			wantShort(t, "Smith's V", d.V, c.bits)
		})
	}
}

func failure[R any](_ R, err error) error { return err }

// Cancelling at any report of progress gives the context's error, never an answer or a panic.
func TestCancellation(t *testing.T) {
	for _, in := range []input{ofRank(30, 24, 16), scaled(14), skew(16)} {
		a := in.make()
		for after, left := 1, 0; left <= 0; after += 1 + after/4 {
			ctx, cancel := context.WithCancel(t.Context())
			left = after
			_, err := hermite.Smith(ctx, a, &hermite.Options{Transform: true, Progress: func(abs.Progress) {
				if left--; left == 0 {
					cancel()
				}
			}})
			if !errors.Is(err, ctx.Err()) {
				t.Errorf("%s, after %d reports: got %v, want %v", in.name, after, err, ctx.Err())
			}
			cancel()
		}
	}
}

func TestBadInput(t *testing.T) {
	ctx, holes, a := t.Context(), matrix.New[*big.Int](2, 2), literal([]int64{1, 2})
	for i, err := range []error{
		failure(hermite.Form(ctx, holes, nil)),
		failure(hermite.Form(ctx, a, &hermite.Options{Method: abs.Huang})),
		failure(hermite.Smith(ctx, holes, nil)),
		failure(hermite.Smith(ctx, a, &hermite.Options{Method: abs.Diophantine})),
		failure(hermite.Equal(ctx, a, holes, nil)),
		failure(hermite.Index(ctx, a, a.Transpose(), nil)),
		failure(hermite.Member(ctx, a, holes.Row(0), nil)),
		failure(hermite.Member(ctx, a, nil, nil)),
	} {
		if !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("call %d: got %v, want invalid input", i, err)
		}
	}
}
