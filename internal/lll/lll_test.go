package lll

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

func testJob() *Job { return NewJob(context.Background(), 0, nil) }

func source(t *rapid.T) *rand.Rand { return property.Source(rapid.Uint64().Draw(t, "seed")) }

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// awkward returns a matrix of zeros, random entries and neighbours of powers of two.
func awkward(rng *rand.Rand, m, n int) Ints {
	longest := []int{3, 23, 45, 70, 500}[rng.IntN(5)]
	return matrix.Build(m, n, func(_, _ int) *big.Int {
		x := property.Int(rng, rng.IntN(longest))
		if rng.IntN(2) == 0 {
			x.Lsh(big.NewInt(int64(x.Sign())), uint(rng.IntN(longest))).Add(x, property.Int(rng, 1))
		}
		return x
	})
}

func TestProduct(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		rng := source(t)
		a := awkward(rng, rng.IntN(14), rng.IntN(14))
		b := awkward(rng, a.Cols(), rng.IntN(30))
		if got, want := testJob().Product(a, b), property.Product(a, b); got.String() != want.String() {
			t.Fatalf("%v times %v is %v, not %v", a, b, want, got)
		}
	})
}

func TestProductOfLargestDigits(t *testing.T) {
	const terms = 2*exactTerms + 1
	x := big.NewInt(halfBase - 1 + (halfBase-1)<<digitBits)
	a := matrix.Build(digitsMinSide, terms, func(_, _ int) *big.Int { return x })
	got, want := testJob().Product(a, a.Transpose()).At(1, 2), property.Dot(a.Row(1), a.Row(2))
	if got.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestVectorTwinsRoundAlike(t *testing.T) {
	rng := property.Source(1)
	for n := 0; n <= 10*lanes; n += lanes {
		rows := floatRows(3, n+lanes)
		x, y, twin := rows[0][:n], rows[1], rows[2]
		for i := range y {
			rows[0][i], y[i] = rng.NormFloat64(), rng.NormFloat64()
		}
		copy(twin, y)
		if got, want := dot(x, y), dotGo(x, y); got != want {
			t.Errorf("length %d: dot is %v, its twin %v", n, got, want)
		}
		subtractScaled(y, math.Pi, x)
		subtractScaledGo(twin, math.Pi, x)
		for i := range y {
			if y[i] != twin[i] {
				t.Errorf("length %d: entry %d is %v, its twin %v", n, i, y[i], twin[i])
			}
		}
	}
}

func TestSweepTwinsAgree(t *testing.T) {
	for d := 2; d < 40; d++ {
		pair := [2]*steering{newSteering(d), newSteering(d)}
		for _, s := range pair {
			rng := property.Source(uint64(d))
			for i := range d {
				for k := range i {
					s.mu(i)[k] = rng.NormFloat64()
				}
			}
			s.limit = 1000 // stops some of the sweeps
		}
		for k := 1; k < d; k++ {
			if got, want := pair[0].sweep(k, k-1), pair[1].sweepGo(k, k-1); got != want || !reflect.DeepEqual(pair[0], pair[1]) {
				t.Fatalf("row %d of %d: the sweeps differ, and stop at %d and %d", k, d, got, want)
			}
		}
	}
}

// scaledBasis returns independent rows, in columns of very different sizes half of the time.
func scaledBasis(rng *rand.Rand, d int) Ints {
	a, step := property.Dense(rng, d, d+1, 20), rng.IntN(2)*rng.IntN(30)
	return shiftColumns(a, 0, d/2, uint(step*step), (*big.Int).Lsh)
}

func TestFrameKeepsItsBound(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		rng, j := source(t), testJob()
		b, _, err := j.Reduce(scaledBasis(rng, 2+rng.IntN(10)), 0.75, false)
		if err != nil {
			t.Fatal(err)
		}
		f, g := j.newFrame(b, proofSlack), j.newIntegral(b, b.Cols())
		if err := g.extend(b.Rows()); err != nil || f == nil {
			t.Fatalf("no frame for %v: %v", b, err)
		}
		for i, lambda := range g.lambda {
			square := wideOf(g.dets[i+1]).quo(wideOf(g.dets[i]))
			if ratio := square.quo(f.lengths[i].mul(f.lengths[i])).float(0); math.Abs(ratio-1) > f.slack {
				t.Fatalf("square %d is off by the factor %v, with slack %v", i, ratio, f.slack)
			}
			for k, x := range lambda {
				got, want := f.coordinate(f.w.At(i, k), k).float(0), wideOf(x).quo(wideOf(g.dets[k+1])).float(0)
				if math.Abs(got-want) > f.slack {
					t.Fatalf("mu(%d, %d) is %v, not %v, with slack %v", i, k, want, got, f.slack)
				}
			}
		}
	})
}

// Each rung must be right on its own, though the earlier ones seldom leave it any work.
func TestRungsAlone(t *testing.T) {
	const delta = 0.99
	j := testJob()
	for name, rung := range map[string]func(rows Ints, n int) (Ints, error){
		"polish": func(rows Ints, n int) (Ints, error) { return j.polish(rows, n, delta) },
		"exact":  func(rows Ints, n int) (Ints, error) { return j.reduceExactly(rows, n, delta) },
	} {
		for seed := range uint64(12) {
			a := scaledBasis(property.Source(seed), 2+int(seed))
			rows := must(rung(intmat.Beside(a, intmat.Identity(a.Rows())), a.Cols()))
			checkRows(t, name, a, rows, a.Rows(), delta)
		}
	}
}

func TestFeedSlowly(t *testing.T) {
	j := testJob()
	for seed := range uint64(8) {
		rank := 1 + 2*int(seed)
		a := property.OfRank(property.Source(seed), rank+3, rank+1, rank, 60)
		rows := must(j.feedSlowly(intmat.Beside(a, intmat.Identity(a.Rows())), a.Cols(), intmat.BitLen(a), 0.75))
		basis, relations, err := j.conclude(rows, a.Cols(), 0.75)
		if err != nil {
			t.Fatal(err)
		}
		checkRows(t, "feedSlowly", a, intmat.Stack(basis, relations), property.Rank(property.Rats(a)), 0.75)
	}
}

// checkRows checks rows [B | U] that come from a.
func checkRows(t *testing.T, name string, a, rows Ints, rank int, delta float64) {
	t.Helper()
	b, u := intmat.Columns(rows, 0, a.Cols()), intmat.Columns(rows, a.Cols(), rows.Cols())
	if property.Product(u, a).String() != b.String() || intmat.BitLen(intmat.Rows(b, rank, b.Rows())) > 0 {
		t.Errorf("%s: U A is not a basis and zero rows", name)
	}
	if _, _, det := property.GaussJordan(property.Rats(u)); det.Abs(det).Cmp(big.NewRat(1, 1)) != 0 {
		t.Errorf("%s: U has the determinant %v", name, det)
	}
	if !must(testJob().isReducedExactly(intmat.Rows(b, 0, rank), delta)) {
		t.Errorf("%s: %v is not reduced", name, b)
	}
}
