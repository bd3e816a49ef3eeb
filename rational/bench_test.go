package rational_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func random(m, n, bits int) rats {
	return property.Rats(property.Dense(property.Source(uint64(m+n)), m, n, bits))
}

func measure(b *testing.B, name string, input func() (rats, rats), work func(a, sides rats) error) {
	b.Run(name, func(b *testing.B) {
		a, sides := input()
		b.ReportAllocs()
		for b.Loop() {
			property.NoError(b, work(a, sides))
		}
	})
}

func measureSolve(b *testing.B, name string, input func() (rats, rats)) {
	measure(b, name, input, func(a, sides rats) error {
		_, err := rational.SolveMany(b.Context(), a, sides, nil)
		return err
	})
}

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{2, 4, 8, 14, 15, 20, 100, 200, 300, 500, 1000} {
		measureSolve(b, fmt.Sprint(n), func() (rats, rats) { return random(n, n, 7), random(n, 1, 7) })
	}
}

func BenchmarkEntrySize(b *testing.B) {
	for _, c := range [][2]int{{200, 32}, {200, 64}, {100, 256}, {50, 1000}, {10, 1000}, {4, 64}, {4, 1000}, {3, 50_000}} {
		n, bits := c[0], c[1]
		measureSolve(b, fmt.Sprintf("%dx%dbit", n, bits), func() (rats, rats) { return random(n, n, bits), random(n, 1, bits) })
	}
}

func BenchmarkRightHandSides(b *testing.B) {
	for _, k := range []int{2, 4, 8, 9, 32, 128, 1000} {
		measureSolve(b, fmt.Sprint(k), func() (rats, rats) { return random(200, 200, 7), random(200, k, 7) })
	}
}

func BenchmarkShapes(b *testing.B) {
	planted := func(a rats) (rats, rats) { return a, property.Product(a, random(a.Cols(), 1, 3)) }
	measureSolve(b, "small-solution-500", func() (rats, rats) { return planted(random(500, 500, 7)) })
	measureSolve(b, "hilbert-200", func() (rats, rats) { return hilbert(200), random(200, 1, 7) })
	measureSolve(b, "one-long-entry-300", func() (rats, rats) {
		a := random(300, 300, 7)
		a.Set(5, 7, random(1, 1, 5000).At(0, 0))
		return a, random(300, 1, 7)
	})
	measureSolve(b, "200x260", func() (rats, rats) { return planted(random(200, 260, 7)) })
	measureSolve(b, "20x2000", func() (rats, rats) { return planted(random(20, 2000, 7)) })
	measureSolve(b, "5000x50", func() (rats, rats) { return planted(random(5000, 50, 7)) })
	measureSolve(b, "rank-150-of-300", func() (rats, rats) { return planted(halfRank(300)) })
}

func halfRank(n int) rats { return property.Rats(property.OfRank(property.Source(1), n, n, n/2, 3)) }

func BenchmarkSquare(b *testing.B) {
	only := func(build func() rats) func() (rats, rats) {
		return func() (rats, rats) { return build(), matrix.Dense[*big.Rat]{} }
	}
	det := func(a, _ rats) error {
		_, err := rational.Det(b.Context(), a, nil)
		return err
	}
	inverse := func(a, _ rats) error {
		_, err := rational.Inverse(b.Context(), a, nil)
		return err
	}
	for _, c := range [][2]int{{4, 7}, {20, 7}, {500, 7}, {50, 1000}, {3, 50_000}} {
		measure(b, fmt.Sprintf("det-%dx%dbit", c[0], c[1]), only(func() rats { return random(c[0], c[0], c[1]) }), det)
	}
	measure(b, "det-hilbert-200", only(func() rats { return hilbert(200) }), det)
	measure(b, "inverse-4", only(func() rats { return random(4, 4, 7) }), inverse)
	measure(b, "inverse-200", only(func() rats { return random(200, 200, 7) }), inverse)
	measure(b, "inverse-hilbert-200", only(func() rats { return hilbert(200) }), inverse)
	measure(b, "rank-300", only(func() rats { return halfRank(300) }), func(a, _ rats) error {
		_, err := rational.Rank(b.Context(), a, nil)
		return err
	})
}
