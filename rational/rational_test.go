package rational_test

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

type rats = matrix.Dense[*big.Rat]

// withFractions divides rows and columns by small numbers, which keeps the rank.
func withFractions(t *rapid.T, a matrix.Dense[*big.Int], b []*big.Int) (rats, []*big.Rat) {
	rng, top := property.Source(rapid.Uint64().Draw(t, "denominators")), rapid.SampledFrom([]int64{1, 12}).Draw(t, "top")
	column := matrix.Build(1, a.Cols(), func(_, _ int) *big.Rat { return big.NewRat(1, 1+rng.Int64N(top)) }).Row(0)
	ra, rb, common := property.Rats(a), property.RatVector(b), big.NewRat(1, 1+rng.Int64N(top))
	for i := range a.Rows() {
		row := big.NewRat(1, 1+rng.Int64N(top))
		rb[i].Mul(rb[i], row).Mul(rb[i], common)
		for j, x := range ra.Row(i) {
			x.Mul(x, row).Mul(x, column[j])
		}
	}
	return ra, rb
}

// agreesWithTextbook checks every default route against Gauss-Jordan elimination and the plain iteration.
func agreesWithTextbook(t *testing.T, pt property.Tester, a rats, b []*big.Rat) {
	pt.Helper()
	ctx, before := t.Context(), fmt.Sprint(a, b)
	rref, pivots, det := property.GaussJordan(a)

	echelon, err := rational.RREF(ctx, a, nil)
	property.NoError(pt, err)
	property.Equal(pt, "rref", echelon, &rational.Echelon{R: rref, Pivots: pivots})
	rank, err := rational.Rank(ctx, a, nil)
	property.NoError(pt, err)
	property.Equal(pt, "rank", rank, len(pivots))

	plain, plainErr := rational.Solve(ctx, a, b, &rational.Options{Method: abs.ImplicitLU})
	for _, opts := range []rational.Options{{}, {Threads: 1}, {Particular: true}} {
		s, err := rational.Solve(ctx, a, b, &opts)
		switch {
		case plainErr != nil:
			property.Certified(pt, plainErr, a, b)
			property.Certified(pt, err, a, b)
		case opts.Particular:
			property.NoError(pt, err)
			property.Equal(pt, "A x", property.Product(a, matrix.AsColumn(s.X)).Col(0), b)
			property.Equal(pt, "rank", s.Rank, rank)
		default:
			property.NoError(pt, err)
			property.Equal(pt, "solution", s, plain)
		}
	}

	if a.Rows() == a.Cols() {
		got, err := rational.Det(ctx, a, nil)
		property.NoError(pt, err)
		property.Equal(pt, "det", got, det)
		if inverse, err := rational.Inverse(ctx, a, nil); det.Sign() == 0 {
			property.Certified(pt, err, a, nil)
		} else {
			property.NoError(pt, err)
			property.Equal(pt, "inverse times A", property.Product(inverse, a), rref)
		}
	}
	property.Equal(pt, "inputs afterwards", fmt.Sprint(a, b), before)
}

func TestSmallSystemsOfAnyShapeAndRank(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		whole, wholeB := property.System(rt)
		a, b := withFractions(rt, whole, wholeB)
		agreesWithTextbook(t, rt, a, b)
		n := min(a.Rows(), a.Cols())
		agreesWithTextbook(t, rt, a.View(0, n, 0, n), b[:n])
	})
}

func TestEveryEntrySize(t *testing.T) {
	rng := property.Source(1)
	for _, bits := range []int{7, 8, 15, 16, 21, 23, 24, 25, 26, 31, 32, 51, 52, 53, 63, 64, 65, 300, 6000} {
		n := 6 - bits/2000
		a := property.Rats(property.Dense(rng, n, n, bits))
		a.At(0, 0).SetInt(new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), uint(bits)), big.NewInt(1)))
		agreesWithTextbook(t, t, a, property.Rats(property.Dense(rng, 1, n, 6007-bits)).Row(0))
	}
}

func TestOrdersAroundTheTinyRoute(t *testing.T) {
	rng := property.Source(5)
	for _, n := range []int{14, 15} {
		a := property.Rats(property.Dense(rng, n, n+1, 4))
		agreesWithTextbook(t, t, a.View(0, n, 0, n), a.Col(n))
	}
}

func TestAFewLongEntries(t *testing.T) {
	rng := property.Source(4)
	for _, bits := range [][2]int{{0, 40}, {0, 400}, {3, 50}, {3, 400}, {30, 900}} {
		a := property.Rats(property.Dense(rng, 14, 19, bits[0]))
		for i := range a.Rows() {
			if bits[0] == 0 || i%5 == 0 {
				a.At(i, i*5%14).SetInt(property.Int(rng, bits[1]))
			}
		}
		agreesWithTextbook(t, t, a, a.Col(3))
		agreesWithTextbook(t, t, a.View(0, 14, 0, 14), a.Col(3))
	}
}

func TestPastTheFirstBlock(t *testing.T) {
	rng := property.Source(2)
	for _, size := range [][3]int{{52, 20, 11}, {9, 150, 7}, {55, 55, 6}} {
		a := property.OfRank(rng, size[0], size[1], size[2], 3)
		b := property.Product(a, property.Dense(rng, size[1], 1, 3)).Col(0)
		agreesWithTextbook(t, t, property.Rats(a), property.RatVector(b))
		b[size[0]-1].Add(b[size[0]-1], big.NewInt(1))
		agreesWithTextbook(t, t, property.Rats(a), property.RatVector(b))
	}
}

// Too large for Gauss-Jordan on fractions, so the answers are multiplied back.
func TestLargeSystemsWithAKnownDeterminant(t *testing.T) {
	const n = 230
	rng, want := property.Source(3), big.NewInt(1)
	triangle := func() matrix.Dense[*big.Int] {
		return matrix.Build(n, n, func(i, j int) *big.Int {
			if i == j {
				d := big.NewInt(1 + rng.Int64N(40))
				want.Mul(want, d)
				return d
			}
			return property.Int(rng, 2*min(1, max(0, i-j)))
		})
	}
	a := property.Product(triangle(), triangle().Transpose())
	det, err := rational.Det(t.Context(), property.Rats(a), nil)
	property.NoError(t, err)
	property.Equal(t, "det", det, new(big.Rat).SetInt(want))

	for _, columns := range []int{1, 8, 9, 140} {
		b := property.Dense(rng, n, columns, 9)
		s, err := rational.SolveMany(t.Context(), property.Rats(a), property.Rats(b), nil)
		property.NoError(t, err)
		for _, j := range []int{0, columns - 1} {
			x := make([]*big.Int, n)
			den := modular.Clear(x, s.X.Col(j))
			property.Equal(t, "A x", property.Product(a, matrix.AsColumn(x)), property.Product(b.Pick(nil, []int{j}), matrix.AsRow([]*big.Int{den})))
			for _, v := range s.X.Col(j) {
				property.Equal(t, "lowest terms", v.String(), new(big.Rat).SetFrac(v.Num(), v.Denom()).String())
			}
		}
	}
}

func TestInputsThatMakeTheFirstPrimesUnlucky(t *testing.T) {
	for _, power := range []int64{0, 1, 3} {
		for _, pattern := range [][][]int64{ // 9 stands for the unlucky number q, 8 for q + 1
			{{9, 0}, {1, 1}},
			{{1, 1}, {1, 8}},
			{{9, 1, 2}, {0, 1, 1}},
			{{9, 1, 2}, {9, 1, 2}},
			{{1, 2}, {9, 0}, {2, 4}},
			{{9, 9}, {9, 9}},
			{{1, 1, 0}, {1, 8, 0}, {2, 2, 0}},
			{{1, 1, 0, 1}, {1, 8, 0, 1}, {2, 2, 0, 2}},
		} {
			a, err := matrix.Rats(pattern)
			property.NoError(t, err)
			q, count := big.NewInt(1), 0
			if power == 0 { // the first prime that tiny systems use
				q.SetInt64(1<<62 - 57)
			}
			for p := range modular.Primes(min(a.Rows(), a.Cols())) {
				if q.Mul(q, new(big.Int).Exp(new(big.Int).SetUint64(p), big.NewInt(power), nil)); count == 4 {
					break
				}
				count++
			}
			a = matrix.Map(a, func(x *big.Rat) *big.Rat {
				if code := x.Num().Int64(); code >= 8 {
					return x.SetInt(new(big.Int).Add(q, big.NewInt(9-code)))
				}
				return x
			})
			b := a.Col(0)
			agreesWithTextbook(t, t, a, b)
			b[len(b)-1] = new(big.Rat).Add(b[len(b)-1], new(big.Rat).SetInt(q))
			agreesWithTextbook(t, t, a, b)
			agreesWithTextbook(t, t, a, matrix.RatVector(1, 2, 3)[:len(b)])
		}
	}
}

func TestHilbertDeterminantIsThePublishedOne(t *testing.T) {
	det, err := rational.Det(t.Context(), hilbert(7), nil)
	property.NoError(t, err)
	property.Equal(t, "det", det.String(), "1/2067909047925770649600000") // OEIS A005249
}

func hilbert(n int) rats {
	return matrix.Build(n, n, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) })
}

func TestTheInconsistentColumnIsNamed(t *testing.T) {
	a, _ := matrix.Rats([][]int64{{1, 1}, {2, 2}})
	b, _ := matrix.Rats([][]int64{{1, 0, 1, 3}, {2, 0, 3, 6}})
	for _, method := range []abs.Method{"", abs.Huang} {
		_, err := rational.SolveMany(t.Context(), a, b, &rational.Options{Method: method})
		property.Certified(t, err, a, b.Col(2))
		refusal, _ := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
		property.Equal(t, "column", refusal.Column, 2)
	}
}
