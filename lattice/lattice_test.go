package lattice_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

func errorOf[T any](_ T, err error) error { return err }

func TestBadInput(t *testing.T) {
	good, holed := dense(2, 2, 8), matrix.New[*big.Int](1, 2)
	dependent, manyDependent := dense(3, 2, 8), property.OfRank(property.Source(1), 14, 20, 13, 8)
	for i, c := range []struct {
		cause string
		err   error
	}{
		{"delta", errorOf(lattice.Reduce(background, good, &lattice.Options{Delta: 0.25}))},
		{"delta", errorOf(lattice.Reduce(background, good, &lattice.Options{Delta: 1}))},
		{"delta", errorOf(lattice.IsReduced(background, good, &lattice.Options{Delta: math.NaN()}))},
		{"nil entry", errorOf(lattice.Reduce(background, holed, nil))},
		{"nil entry", errorOf(lattice.Nearest(background, good, holed, nil))},
		{"nil entry", lattice.Verify(background, good, &lattice.Reduction{Basis: holed}, nil)},
		{"is nil", lattice.Verify(background, good, nil, nil)},
		{"3 entries", errorOf(lattice.Nearest(background, good, dense(1, 3, 8), nil))},
		{"dependent", errorOf(lattice.Nearest(background, dependent, good, nil))},
		{"dependent", errorOf(lattice.Nearest(background, manyDependent, manyDependent, nil))},
		{"dependent", errorOf(lattice.Measure(background, manyDependent, nil))},
	} {
		if !errors.Is(c.err, abs.ErrInvalid) || !strings.Contains(c.err.Error(), c.cause) {
			t.Errorf("case %d: got %v, want invalid input that names %q", i, c.err, c.cause)
		}
	}
}

// Cancelling at each report of progress in turn reaches every stage.
func TestCancellation(t *testing.T) {
	for _, a := range []ints{knapsack(34, 100), dense(40, 3, 60), graded(12, 10, 30), kernelShaped(8, 40, 300)} {
		for stop := 1; ; stop++ {
			ctx, cancel := context.WithCancel(background)
			reports := 0
			_, err := lattice.Reduce(ctx, a, &lattice.Options{Transform: stop%2 == 0, Progress: func(abs.Progress) {
				if reports++; reports == stop {
					cancel()
				}
			}})
			cancel()
			if reports < stop && stop > 1 && err == nil {
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("cancelled at report %d: got %v after %d", stop, err, reports)
			}
		}
	}
}

// A lattice has many reduced bases. The digest pins the choice, so that a
// machine that rounds differently fails here. Tuning may change it.
func TestSameChoiceEverywhere(t *testing.T) {
	const want = "e3dea01a5c60eddd"
	for _, threads := range []int{1, 0} {
		digest := sha256.New()
		for _, a := range []ints{knapsack(40, 500), planted(14, 3000), kernelShaped(16, 60, 500), graded(12, 10, 70), knapsack(130, 100)} {
			r := must(lattice.Reduce(background, a, &lattice.Options{Transform: true, Threads: threads}))
			digest.Write([]byte(r.Basis.String() + r.U.String()))
		}
		same(t, "the digest", want, fmt.Sprintf("%.8x", digest.Sum(nil)))
	}
}

func TestResultsShareNothing(t *testing.T) {
	a := must(lattice.Reduce(background, knapsack(12, 100), nil)).Basis
	r := must(lattice.Reduce(background, a, &lattice.Options{Transform: true}))
	division := must(lattice.Nearest(background, a, dense(8, 13, 200), nil))
	var all, before []*big.Int
	for _, m := range []ints{a, r.Basis, r.U, division.Coefficients, division.Remainders} {
		for i := range m.Rows() {
			for _, x := range m.Row(i) {
				all, before = append(all, x), append(before, new(big.Int).Set(x))
			}
		}
	}
	for i, x := range all {
		same(t, "an entry, after those before it grew", before[i], x)
		x.Add(x.Lsh(x, 150), big.NewInt(1))
	}
}

func TestMeasure(t *testing.T) {
	// Triangles with 2^bits on the diagonal, and as much again below its first entry.
	for _, c := range []struct{ d, bits int }{{2, 0}, {2, 5000}, {12, 0}, {12, 300}} {
		b := matrix.Build(c.d, c.d, func(i, j int) *big.Int { return unit(i, j).Lsh(unit(i, j), uint(c.bits)) })
		b.Set(0, 1, b.At(0, 0))
		q := must(lattice.Measure(background, b, nil))
		same(t, "Det", new(big.Float).SetMantExp(big.NewFloat(1), c.d*c.bits), q.Det)
		for _, pair := range []struct {
			got  *big.Float
			want float64
		}{
			{q.LogDet, float64(c.d*c.bits) * math.Ln2},
			{q.RootHermiteFactor, math.Pow(math.Sqrt2, 1/float64(c.d))},
			{q.OrthogonalityDefect, math.Sqrt2},
		} {
			if got, _ := pair.got.Float64(); math.Abs(got-pair.want) > 1e-15*pair.want {
				t.Errorf("%+v: got %v, want %v", c, got, pair.want)
			}
		}
	}
	same(t, "the empty basis", "&{1 0 1 1}", fmt.Sprint(must(lattice.Measure(background, ints{}, nil))))
}

func TestMeasureBeyondFloat64(t *testing.T) {
	b := matrix.Build(2, 2, unit)
	b.At(0, 1).Lsh(big.NewInt(1), 20000)
	q := must(lattice.Measure(background, b, nil))
	same(t, "the factor", new(big.Float).SetMantExp(big.NewFloat(1), 10000), q.RootHermiteFactor)
}

func TestVolumeSurvivesReduction(t *testing.T) {
	a := knapsack(20, 300)
	square := property.Dot(a.Col(0), a.Col(0))
	want := new(big.Float).SetInt(square.Add(square, big.NewInt(1)))
	want.Sqrt(want).SetPrec(53)
	for _, b := range []ints{a, must(lattice.Reduce(background, a, nil)).Basis} {
		same(t, "Det", want, must(lattice.Measure(background, b, nil)).Det)
	}
}
