package modular

import (
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

func firstPrime(size int) uint64 {
	for p := range Primes(size) {
		return p
	}
	return 0
}

func TestPrimesAreAllTheOddOnesBelowTheBound(t *testing.T) {
	const size = 1 << 30 // leaves a bound small enough to count up to
	want, got := map[uint64]int{}, map[uint64]int{}
	for p := uint64(3); p <= largestModulus(size); p++ {
		if new(big.Int).SetUint64(p).ProbablyPrime(0) {
			want[p] = 1
		}
	}
	for p := range Primes(size) {
		got[p]++
	}
	property.Equal(t, "primes", got, want)
	// Strong pseudoprimes to base 2, to bases 2 and 7, and to bases 2, 3 and 5.
	for _, n := range []uint64{8321, 2269093, 25326001} {
		property.Equal(t, "a pseudoprime passes", isPrime(n), false)
	}
}

func TestTheLongestSumOfLargestResiduesIsExact(t *testing.T) {
	for _, terms := range []int{1, 30, 2500} {
		p := firstPrime(terms)
		f, half := field{p: float64(p)}, float64(p/2+1)
		row, c := matrix.Build(1, terms, func(_, _ int) float64 { return half }), matrix.AsRow([]float64{-half})
		f.SubProductT(nil, c, row, row)
		want := big.NewInt(int64(p/2+1) * (int64(terms)*int64(p/2+1) + 1))
		property.Equal(t, "residue", f.Add(c.At(0, 0), f.fromBig(want)), 0)
	}
}

func TestDigitsRoundTrip(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		r := newRadix(rapid.SampledFrom([]uint64{3, 65521, firstPrime(1000), firstPrime(1)}).Draw(rt, "p"))
		bits := rapid.OneOf(rapid.IntRange(0, 200), rapid.IntRange(10_000, 40_000)).Draw(rt, "bits")
		x := property.Int(property.Source(rapid.Uint64().Draw(rt, "seed")), bits)
		digits := make([]int32, r.digitsFor(bits))
		r.split(digits, x, nil)
		sum, wide := new(big.Int), make([]int64, len(digits))
		for k := len(digits) - 1; k >= 0; k-- {
			wide[k] = int64(digits[k])
			sum.Mul(sum, big.NewInt(r.p)).Add(sum, big.NewInt(wide[k]))
		}
		property.Equal(rt, "sum of the digits", sum, x)
		property.Equal(rt, "joined digits", r.joiner(len(wide)).join(new(big.Int), wide), x)
	})
}

func TestNearestFractionFindsAnySplitOfTheDigits(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		top, bottom := rng.IntN(1500), rng.IntN(1500)
		den := property.Int(rng, bottom)
		want := new(big.Rat).SetFrac(property.Int(rng, top), den.Abs(den).Add(den, big.NewInt(1)))
		r := newRadix(firstPrime(50))
		m := r.power(r.digitsFor(top + bottom + clearGap + 2))
		x := new(big.Int).ModInverse(want.Denom(), m)
		got, numBits := nearestFraction(t.Context(), x.Mul(x, want.Num()).Mod(x, m), m)
		property.Equal(rt, "denominator", got, want.Denom())
		property.Equal(rt, "numerator's length", numBits, want.Num().BitLen())
	})
}

func TestHadamardBoundIsTightOnOrthogonalRows(t *testing.T) {
	for _, shift := range []uint{0, 49, 300} {
		a, _ := matrix.Ints([][]int64{{3, 4}, {-4, 3}})
		a = matrix.Map(a, func(x *big.Int) *big.Int { return x.Lsh(x, shift) })
		const log25 = 4.643856189774724
		if excess := FromInts(nil, a).hadamardBits() - log25 - 2*float64(shift); excess < 0 || excess > 1e-3 {
			t.Errorf("shift %d: the bound is off by %g bits", shift, excess)
		}
	}
}

// Each entry has a prime of its own for denominator, so a weighted sum misses those that divide its weights.
func TestTheDenominatorIsTheLeastCommonOne(t *testing.T) {
	var primes []int64
	want := big.NewInt(1)
	for p := int64(2); len(primes) < 60; p++ {
		if isPrime(uint64(p)) {
			primes = append(primes, p)
			want.Mul(want, big.NewInt(p))
		}
	}
	diagonal := func(entry func(i int) *big.Int) matrix.Dense[*big.Int] {
		return matrix.Build(len(primes), len(primes), func(i, j int) *big.Int {
			if i == j {
				return entry(i)
			}
			return new(big.Int)
		})
	}
	run := NewRun(0, nil)
	block, err := Nonsingular(t.Context(), run, FromInts(nil, diagonal(func(i int) *big.Int { return big.NewInt(primes[i]) })))
	property.NoError(t, err)
	x, err := block.Solve(t.Context(), FromInts(nil, diagonal(func(int) *big.Int { return big.NewInt(1) })))
	property.NoError(t, err)
	property.Equal(t, "inverse", x, Fractions{diagonal(func(i int) *big.Int { return new(big.Int).Quo(want, big.NewInt(primes[i])) }), want})
}

func TestWordFieldsAreFields(t *testing.T) {
	rng := property.Source(1)
	for i := range wordFields {
		f := &wordFields[i]
		p := new(big.Int).SetUint64(f.p)
		property.Equal(t, "prime of the promised size", p.ProbablyPrime(0) && p.BitLen() > wordPrimeBits, true)
		x, y := property.Int(rng, 200), property.Int(rng, 50)
		want := new(big.Int).ModInverse(y, p)
		got, _ := f.Quo(f.fromBig(x), f.FromInt(y.Int64()))
		property.Equal(t, "x / y", got, want.Mul(want, x).Mod(want, p).Uint64())
	}
}

// Hadamard's matrices meet his bound, so they find any bit that is missing from it.
func TestDeterminantsOnHadamardsBound(t *testing.T) {
	for _, n := range []int{1, 2, 4, 8, 16} {
		for size := 1; size <= 250/n+3; size++ {
			entry := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), uint(size)), big.NewInt(1))
			a := matrix.Build(n, n, func(i, j int) *big.Int {
				return new(big.Int).Mul(entry, big.NewInt(int64(1-bits.OnesCount(uint(i&j))%2*2)))
			})
			got, err := Det(t.Context(), NewRun(0, nil), FromInts(nil, a))
			property.NoError(t, err)
			_, _, want := property.GaussJordan(property.Rats(a))
			property.Equal(t, "det", got, want.Num())
		}
	}
}

func TestTheOrthogonalBoundHoldsAndIsTighter(t *testing.T) {
	const n = 2 * boundBlocks
	rng, run := property.Source(2), NewRun(0, nil)
	for _, closeness := range []uint{0, 20, 44} { // nearly parallel rows spoil the guess, and must not spoil the bound
		a := property.Dense(rng, n, n, 7)
		for i := 1; i < n && closeness > 0; i++ {
			for j, x := range a.Row(i) {
				x.Add(x, new(big.Int).Lsh(a.At(0, j), closeness))
			}
		}
		whole := FromInts(nil, a)
		_, _, det := property.GaussJordan(property.Rats(a))
		bound, exact := whole.detBits(t.Context(), run, -looseBits), float64(det.Num().BitLen())
		if bound < exact-1 || (closeness == 0 && bound > exact+n/4) {
			t.Errorf("closeness %d: the bound is %.1f bits, and the determinant has %.0f", closeness, bound, exact)
		}
	}
}

func TestConvolvedDigitsAreThoseOfTheProduct(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		r := newRadix(rapid.SampledFrom([]uint64{3, 65521, firstPrime(1000), firstPrime(20), firstPrime(1)}).Draw(rt, "p"))
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		k, count := 1+rng.IntN(4*bandRows), 1+rng.IntN(5)
		// The largest digits, all of one sign, make the longest sums.
		digit := func(_, _ int) float64 { return float64(r.p / 2) }
		if rng.IntN(2) == 0 {
			digit = func(_, _ int) float64 { return float64(rng.Int64N(r.p) - r.p/2) }
		}
		value := func(digits []float64) *big.Int {
			sum := new(big.Int)
			for _, d := range slices.Backward(digits) {
				sum.Mul(sum, big.NewInt(r.p)).Add(sum, big.NewInt(int64(d)))
			}
			return sum
		}
		x, product := matrix.Build(k, count, digit), matrix.New[float64](k+1, count)
		factor := value(matrix.Build(1, 1+rng.IntN(k+5), digit).Row(0))
		r.convolver(factor).multiply(product, x)
		for j := range count {
			digits, gap := product.Col(j)[:k], value(x.Col(j))
			gap.Mul(gap, factor).Sub(gap, value(digits))
			property.Equal(rt, "error modulo p^k", gap.Mod(gap, r.power(k)), new(big.Int))
			property.Equal(rt, "the digits are centred", max(slices.Max(digits), -slices.Min(digits)) <= float64(r.p/2+1), true)
		}
	})
}

func TestAFoldedProductStaysShortAndCongruent(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		size := 1 + rng.IntN(3*foldedWords*bits.UintSize)
		modulus := property.Int(rng, size)
		modulus.Abs(modulus).Add(modulus, big.NewInt(2))
		const factors = 20
		got, want, ring := big.NewInt(1), big.NewInt(1), newFolder(modulus, factors)
		for range factors {
			factor := property.Int(rng, []int{size, size, rng.IntN(3 * size)}[rng.IntN(3)])
			ring.scale(got, factor)
			want.Abs(want.Mul(want, factor)).Mod(want, modulus)
			property.Equal(rt, "residue", new(big.Int).Mod(got, modulus), want)
			property.Equal(rt, "it is short", len(got.Bits()) <= 2*len(modulus.Bits()), true)
		}
	})
}
