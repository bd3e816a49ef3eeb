package integer_test

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type kind struct {
	name string
	a, b ints
}

// kinds returns systems of about m equations. Those named "no-" have no solution.
func kinds(m int) []kind {
	rng, n := property.Source(uint64(m)), m*4/3
	planted := func(name string, a ints, sides int) kind {
		return kind{name, a, property.Product(a, property.Dense(rng, a.Cols(), sides, 3))}
	}
	spoiled := func(name string, a ints) kind {
		k := planted(name, a, 1)
		k.b.At(0, 0).Add(k.b.At(0, 0), big.NewInt(1))
		return k
	}
	factors := make([]*big.Int, m)
	for i := range factors {
		factors[i] = big.NewInt([]int64{2, 3, 4, 6, 12, 35}[rng.IntN(6)])
	}
	wide := property.Dense(rng, m, n, 7)
	scaled := matrix.Build(m, n, func(i, j int) *big.Int { return new(big.Int).Mul(wide.At(i, j), factors[i]) })
	// Every odd column is needed, so a few null vectors are not enough.
	evenFirst := matrix.Build(m, 2*m, func(i, j int) *big.Int {
		if j%m != i {
			return new(big.Int)
		}
		return big.NewInt(int64(2 + j/m))
	})
	return []kind{
		planted("wide", wide, 1),
		planted("square", property.Dense(rng, m, m, 7), 1),
		planted("tall", property.Dense(rng, 2*m, m, 7), 1),
		planted("one-free", property.Dense(rng, m, m+1, 7), 1),
		planted("deficient", property.OfRank(rng, m, m, m*3/4, 4), 1),
		planted("row-factors", scaled, 1),
		planted("invariants", property.Mix(rng, property.Diagonal(m, n, factors), 4), 1),
		planted("even-pivots", property.MixRows(rng, evenFirst, 2), 1),
		planted("64-bit", property.Dense(rng, m/3, n/3, 64), 1),
		planted("1000-bit", property.Dense(rng, m/10, n/10, 1000), 1),
		planted("many-sides", wide, m/3),
		spoiled("no-wide", property.MixRows(rng, scaled, 2)),
		spoiled("no-square", property.Dense(rng, m, m, 7)),
		spoiled("no-tall", property.Dense(rng, 2*m, m, 7)),
		spoiled("no-deficient", property.Product(property.OfRank(rng, m, m, m*3/4, 4), property.Diagonal(m, m, factors))),
	}
}

func failUnlessAnswered(b *testing.B, err error) {
	if _, refused := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); err != nil && !refused {
		b.Fatal(err)
	}
}

func benchmarkKinds(b *testing.B, opts *integer.Options, sizes ...int) {
	for _, m := range sizes {
		b.Run(fmt.Sprint(m), func(b *testing.B) {
			for _, kind := range kinds(m) {
				b.Run(kind.name, func(b *testing.B) {
					for b.Loop() {
						_, err := integer.SolveMany(b.Context(), kind.a, kind.b, opts)
						failUnlessAnswered(b, err)
					}
				})
			}
		})
	}
}

func BenchmarkParticular(b *testing.B) { benchmarkKinds(b, &integer.Options{Particular: true}, 300) }

func BenchmarkSolve(b *testing.B) { benchmarkKinds(b, nil, 100, 300) }

func BenchmarkMethods(b *testing.B) {
	for _, shape := range [][2]int{{1, 3}, {2, 4}, {4, 4}, {4, 6}, {8, 12}, {20, 30}, {100, 120}} {
		rng := property.Source(1)
		a := property.Dense(rng, shape[0], shape[1], 7)
		side := property.Product(a, property.Dense(rng, shape[1], 1, 3))
		for _, method := range append(integer.Methods(), "") {
			if method != "" && shape[0] > 20 {
				continue
			}
			b.Run(fmt.Sprintf("%dx%d/%s", shape[0], shape[1], method), func(b *testing.B) {
				for b.Loop() {
					_, err := integer.SolveMany(b.Context(), a, side, &integer.Options{Method: method})
					failUnlessAnswered(b, err)
				}
			})
		}
	}
}

func BenchmarkModulo(b *testing.B) {
	for _, shape := range [][2]int{{3, 4}, {300, 400}, {1000, 1000}} {
		rng := property.Source(1)
		a := property.Dense(rng, shape[0], shape[1], 7)
		side := property.Product(a, property.Dense(rng, shape[1], 1, 3))
		for _, modulus := range []string{"2", "65537", "3600", "340282366920938463463374607431768211456"} {
			n, _ := new(big.Int).SetString(modulus, 10)
			b.Run(fmt.Sprintf("%dx%d/%d-bit", shape[0], shape[1], n.BitLen()), func(b *testing.B) {
				for b.Loop() {
					_, err := integer.SolveManyModulo(b.Context(), a, side, n, nil)
					failUnlessAnswered(b, err)
				}
			})
		}
	}
}

func BenchmarkGCD(b *testing.B) {
	for _, size := range [][2]int{{2, 60}, {10, 60}, {10000, 60}, {100, 1000}} {
		v := property.Dense(property.Source(1), 1, size[0], size[1]).Row(0)
		b.Run(fmt.Sprintf("%dx%d-bit", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				_, err := integer.GCD(b.Context(), v, nil)
				failUnlessAnswered(b, err)
			}
		})
	}
}
