package nullspace_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nullspace"
)

type ints = matrix.Dense[*big.Int]

func draw(t *rapid.T, side int) ints {
	return property.Structured(property.Source(rapid.Uint64().Draw(t, "seed")), side)
}

func identity(n int) ints { return property.Diagonal(n, n, slices.Repeat(matrix.IntVector(1), n)) }

// wantKernel checks that the rows are null and that their columns generate
// Z^nullity, which says that they are independent and miss nothing.
func wantKernel(t property.Tester, a, basis ints, nullity int) {
	t.Helper()
	property.Equal(t, "A x", property.Product(a, basis.Transpose()), property.Diagonal(a.Rows(), nullity, nil))
	property.Equal(t, "the columns' lattice", property.Hermite(basis.Transpose()), identity(nullity))
}

func wantReduced(t property.Tester, basis ints) {
	t.Helper()
	reduced, err := lattice.IsReduced(context.Background(), basis, nil)
	property.NoError(t, err)
	property.Equal(t, "reduced", reduced, true)
}

func TestRational(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := property.Rats(draw(t, 7))
		space, err := nullspace.Rational(t.Context(), a, nil)
		property.NoError(t, err)
		zeros := func(n int) []*big.Rat { return matrix.RatVector(make([]int64, n)...) }
		property.Solves(t, a, zeros(a.Rows()), zeros(a.Cols()), space.Basis, space.Rank)
		left, err := nullspace.Rational(t.Context(), a.Transpose(), &nullspace.Options{Left: true})
		property.NoError(t, err)
		property.Equal(t, "left", left, space)
	})
}

func TestInteger(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := draw(t, 18)
		rank := property.Hermite(a).Rows()
		for _, noReduce := range []bool{false, true} {
			space, err := nullspace.Integer(t.Context(), a, &nullspace.Options{NoReduce: noReduce})
			property.NoError(t, err)
			property.Equal(t, "rank", space.Rank, rank)
			wantKernel(t, a, space.Basis, a.Cols()-rank)
			property.Separate(t, a, space.Basis)
			if !noReduce {
				wantReduced(t, space.Basis)
			}
			left, err := nullspace.Integer(t.Context(), a.Transpose(), &nullspace.Options{Left: true, NoReduce: noReduce, Threads: 1})
			property.NoError(t, err)
			property.Equal(t, "left, on one thread", left, space)
		}
	})
}

func TestIntegerWithManyVectors(t *testing.T) {
	a := property.Dense(property.Source(1), 12, 100, 8)
	space, err := nullspace.Integer(t.Context(), a, nil)
	property.NoError(t, err)
	wantKernel(t, a, space.Basis, 88)
	wantReduced(t, space.Basis)
}

func TestAbaffianGenerates(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := draw(t, 6)
		g, err := nullspace.Abaffian(t.Context(), a, nil)
		property.NoError(t, err)
		property.Equal(t, "rows and rank", [2]int{g.H.Rows(), g.Rank}, [2]int{a.Cols(), property.Hermite(a).Rows()})
		wantKernel(t, a, property.Hermite(g.H), a.Cols()-g.Rank)
		property.Separate(t, a, g.H)
	})
}

func TestSaturate(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := draw(t, 14)
		h := property.Hermite(a)
		s, err := nullspace.Saturate(t.Context(), a, nil)
		property.NoError(t, err)
		wantReduced(t, s.Basis)
		property.Equal(t, "the columns' lattice", property.Hermite(s.Basis.Transpose()), identity(h.Rows()))
		span, _, _ := property.GaussJordan(property.Rats(h))
		got, _, _ := property.GaussJordan(property.Rats(s.Basis))
		property.Equal(t, "span", got, span)
		_, _, index := property.GaussJordan(property.Rats(property.Hermite(h.Transpose())))
		property.Equal(t, "index", s.Index, index.Num())

		plain, err := nullspace.Saturate(t.Context(), a, &nullspace.Options{NoReduce: true})
		property.NoError(t, err)
		property.Equal(t, "unreduced", plain.Basis, property.Hermite(s.Basis))
		property.Separate(t, a, s.Basis, plain.Basis)
	})
}

func TestCheckFindsTheIndex(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a := draw(t, 12)
		space, err := nullspace.Integer(t.Context(), a, nil)
		property.NoError(t, err)
		k := space.Basis.Rows()
		mixing := property.Dense(property.Source(uint64(a.Rows())), k, k, 1)
		_, _, det := property.GaussJordan(property.Rats(mixing))
		vectors := property.Product(mixing, space.Basis)
		v, err := nullspace.Check(t.Context(), a, vectors, nil)
		property.NoError(t, err)
		property.Equal(t, "index", v.Index, det.Abs(det).Num())
		isBasis := det.Cmp(big.NewRat(1, 1)) == 0
		property.Equal(t, "is a basis, misses nothing", [2]bool{v.IsBasis, v.Missing == nil}, [2]bool{isBasis, isBasis})
		if !isBasis {
			property.Equal(t, "A x", property.IsZero(property.Product(a, matrix.AsColumn(v.Missing))), true)
			more := matrix.Build(k+1, a.Cols(), func(i, j int) *big.Int {
				if i == k {
					return v.Missing[j]
				}
				return vectors.At(i, j)
			})
			if property.Hermite(more).String() == property.Hermite(vectors).String() {
				t.Fatalf("%v is not missing", v.Missing)
			}
		}
	})
}

func TestCheckSaysWhy(t *testing.T) {
	a, _ := matrix.Ints([][]int64{{5, 7}})
	zero, one, basis := big.NewInt(0), big.NewInt(1), matrix.IntVector(7, -5)
	for name, c := range map[string]struct {
		vectors [][]int64
		want    nullspace.Verdict
	}{
		"basis":      {[][]int64{{7, -5}}, nullspace.Verdict{IsBasis: true, Nullity: 1, Rank: 1, Index: one}},
		"multiple":   {[][]int64{{-21, 15}}, nullspace.Verdict{Nullity: 1, Rank: 1, Index: big.NewInt(3), Missing: basis}},
		"generators": {[][]int64{{-14, 10}, {-21, 15}}, nullspace.Verdict{Nullity: 1, Rank: 1, Index: one}},
		"none":       {nil, nullspace.Verdict{Nullity: 1, Index: zero, Missing: basis}},
		"not null":   {[][]int64{{0, 0}, {1, 1}}, nullspace.Verdict{Nullity: 1, Rank: 1, Index: zero, NotNull: []int{1}}},
	} {
		vectors, _ := matrix.Ints(c.vectors)
		got, err := nullspace.Check(t.Context(), a, vectors, nil)
		property.NoError(t, err)
		property.Equal(t, name, *got, c.want)
	}
}

func failure[R any](_ R, err error) error { return err }

func TestRefusals(t *testing.T) {
	ctx, holes, a := t.Context(), matrix.New[*big.Int](2, 2), property.Dense(property.Source(1), 20, 30, 8)
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	for want, errs := range map[error][]error{
		abs.ErrInvalid: {
			failure(nullspace.Rational(ctx, matrix.New[*big.Rat](1, 1), nil)),
			failure(nullspace.Integer(ctx, holes, nil)),
			failure(nullspace.Abaffian(ctx, holes, nil)),
			failure(nullspace.Saturate(ctx, holes, nil)),
			failure(nullspace.Saturate(ctx, a, &nullspace.Options{Left: true})),
			failure(nullspace.Check(ctx, identity(2), holes, nil)),
			failure(nullspace.Check(ctx, a, identity(2), nil)),
		},
		context.Canceled: {
			failure(nullspace.Integer(cancelled, a, nil)),
			failure(nullspace.Abaffian(cancelled, a, nil)),
			failure(nullspace.Saturate(cancelled, a, nil)),
			failure(nullspace.Check(cancelled, a, a, nil)),
		},
	} {
		for i, err := range errs {
			if !errors.Is(err, want) {
				t.Errorf("call %d: got %v, want %v", i, err, want)
			}
		}
	}
}
