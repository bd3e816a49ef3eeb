package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// longestTested passes two turns of the widest unrolled loop, with every remainder.
const longestTested = 100

const testPrime = 4194301

// vectorKernel calls a kernel on vectors of equal length, and returns its result if it has one.
type vectorKernel func(x, y, z []float64) float64

var vectorKernels = map[string]vectorKernel{
	"Dot":              func(x, y, _ []float64) float64 { return Dot(x, y) },
	"AddScaled":        func(x, y, _ []float64) float64 { AddScaled(y, -3, x); return 0 },
	"Scale":            func(x, _, _ []float64) float64 { Scale(x, -1); return 0 },
	"MulEntries":       func(x, y, z []float64) float64 { MulEntries(z, x, y); return 0 },
	"MulEntriesOver":   func(x, y, _ []float64) float64 { MulEntries(x, x, y); return 0 },
	"MaxAbs":           func(x, _, _ []float64) float64 { return MaxAbs(x) },
	"IndexMaxAbs":      func(x, _, _ []float64) float64 { return float64(IndexMaxAbs(x)) },
	"SumAbs":           func(x, _, _ []float64) float64 { return SumAbs(x) },
	"AccumulateMaxAbs": func(x, y, _ []float64) float64 { AccumulateMaxAbs(y, -0.5, x); return 0 },
	"Reduce":           func(x, _, _ []float64) float64 { Reduce(x, testPrime); return 0 },
	"Carry":            func(x, y, _ []float64) float64 { Carry(x, y, 101); return 0 },
}

// outcome returns a kernel's result, and then its operands with their guards.
// A special value other than 0 is planted in one operand.
func outcome(set instructionSet, kernel vectorKernel, n int, seed uint64, special float64) []float64 {
	defer func(old instructionSet) { best = old }(best)
	best = set
	random := rand.New(rand.NewPCG(seed, 0))
	var v [3]guarded
	for i := range v {
		v[i] = newGuarded(random, 1, n, 22)
	}
	if n > 0 && special != 0 {
		v[random.IntN(2)].Set(0, random.IntN(n), special)
	}
	result := kernel(v[0].Row(0), v[1].Row(0), v[2].Row(0))
	return slices.Concat([]float64{result}, v[0].snapshot(), v[1].snapshot(), v[2].snapshot())
}

func TestVectorKernelsEqualTheirTwins(t *testing.T) {
	forEachSet(t, func(t *testing.T, _ *rand.Rand) {
		for name, kernel := range vectorKernels {
			for n := range longestTested {
				for i, special := range []float64{0, math.NaN(), math.Inf(-1)} {
					seed := uint64(3*n + i)
					got, want := outcome(best, kernel, n, seed, special), outcome(portable, kernel, n, seed, special)
					if !slices.EqualFunc(got, want, same) {
						t.Fatalf("%s, length %d, with %v:\n got %v\nwant %v", name, n, special, got, want)
					}
				}
			}
		}
	})
}

func TestVectorKernelsOnAnExample(t *testing.T) {
	for name, want := range map[string][]float64{ // the result, x, y and z
		"Dot":              {-2390, 2, -300, 5, 8, 0, 0},
		"AddScaled":        {0, 2, -300, -1, 908, 0, 0},
		"Scale":            {0, -2, 300, 5, 8, 0, 0},
		"MulEntries":       {0, 2, -300, 5, 8, 10, -2400},
		"MaxAbs":           {300, 2, -300, 5, 8, 0, 0},
		"IndexMaxAbs":      {1, 2, -300, 5, 8, 0, 0},
		"SumAbs":           {302, 2, -300, 5, 8, 0, 0},
		"AccumulateMaxAbs": {0, 2, -300, 5, 150, 0, 0},
		"Carry":            {0, 2, 3, 5, 5, 0, 0},
	} {
		got := []float64{0, 2, -300, 5, 8, 0, 0}
		got[0] = vectorKernels[name](got[1:3], got[3:5], got[5:7])
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestTheFirstLargestEntryIsFoundAnywhere(t *testing.T) {
	forEachSet(t, func(t *testing.T, _ *rand.Rand) {
		if i, largest := IndexMaxAbs(nil), MaxAbs(nil); i != -1 || largest != 0 {
			t.Errorf("empty: index %d, largest %v", i, largest)
		}
		for n := 1; n < longestTested; n += 3 {
			if i := IndexMaxAbs(make([]float64, n)); i != 0 {
				t.Errorf("%d zeros: index %d", n, i)
			}
			for want := range n {
				for _, value := range []float64{7, math.MaxFloat64, math.Inf(1), math.NaN()} {
					x := slices.Repeat([]float64{3}, n)
					x[n-1], x[want] = value, -value
					if i, largest := IndexMaxAbs(x), MaxAbs(x); i != want || !same(largest, value) {
						t.Fatalf("%v at %d of %d: index %d, largest %v", value, want, n, i, largest)
					}
				}
			}
		}
	})
}

func TestResiduesAreExactAndCentred(t *testing.T) {
	const limit = 1 << 52
	forEachSet(t, func(t *testing.T, random *rand.Rand) {
		for _, p := range []int64{1, 3, 5, 7, 65521, testPrime, 1<<26 - 5, 1<<27 - 1} {
			x := []float64{limit, -limit, 0}
			for range 200 {
				multiple := (limit/p - 2 - random.Int64N(limit/p-2)>>random.IntN(40)) * p
				for _, offset := range []int64{0, 1, p / 2, p/2 + 1} {
					x = append(x, float64(multiple+offset), float64(-multiple-offset))
				}
			}
			reduced, digit, next := slices.Clone(x), slices.Clone(x), make([]float64, len(x))
			Reduce(reduced, float64(p))
			Carry(digit, next, float64(p))
			for i, r := range reduced {
				if r != digit[i] || int64(next[i])*p+int64(r) != int64(x[i]) ||
					math.Abs(r) > float64(p)/2+1 || (r == 0) != (int64(x[i])%p == 0) {
					t.Fatalf("%.0f mod %d: residue %v, digit %v, carry %v", x[i], p, r, digit[i], next[i])
				}
			}
		}
	})
}
