package inequalities_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type rats = matrix.Dense[*big.Rat]

// system takes rows (a, b).
func system(n int, rows [][]int64, equations ...int) *inequalities.System {
	all := matrix.Build(len(rows), n+1, func(i, j int) *big.Rat { return big.NewRat(rows[i][j], 1) })
	return &inequalities.System{A: all.View(0, len(rows), 0, n), B: all.Col(n), Equations: equations}
}

// box returns the rows of low <= x_j <= high.
func box(n int, low, high int64) (rows [][]int64) {
	for j := range n {
		above, below := make([]int64, n+1), make([]int64, n+1)
		above[j], above[n], below[j], below[n] = 1, high, -1, -low
		rows = append(rows, above, below)
	}
	return rows
}

// drawSystem adds some rows to the given ones. Small entries make it degenerate.
// Rows are then scaled by fractions, some of them longer than a word.
func drawSystem(t *rapid.T, n int, rows [][]int64, size int64) *inequalities.System {
	var equations []int
	for range rapid.IntRange(0, 6).Draw(t, "rows") {
		if rapid.IntRange(0, 7).Draw(t, "kind") == 7 {
			equations = append(equations, len(rows))
		}
		rows = append(rows, rapid.SliceOfN(rapid.Int64Range(-size, size), n+1, n+1).Draw(t, "row"))
	}
	s := system(n, rows, equations...)
	for i := range rows {
		scale, _ := new(big.Rat).SetString(rapid.SampledFrom([]string{"1", "2/3", "1e25"}).Draw(t, "scale"))
		for _, x := range append(slices.Clone(s.A.Row(i)), s.B[i]) {
			x.Mul(x, scale)
		}
	}
	return s
}

// holds reports whether x is a solution, or with weight 0 a direction that stays within the set.
func holds(s *inequalities.System, x []*big.Rat, weight int64) bool {
	for i, b := range s.B {
		order := property.Dot(s.A.Row(i), x).Cmp(new(big.Rat).Mul(b, big.NewRat(weight, 1)))
		if order > 0 || order < 0 && slices.Contains(s.Equations, i) {
			return false
		}
	}
	return true
}

// requireProof checks the certificate of a negative answer. Only a search may have none.
func requireProof(t property.Tester, s *inequalities.System, err error) {
	proof, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
	if !ok {
		t.Fatalf("the error %v is not a negative answer", err)
	}
	y, farkas := proof.Certificate, errors.Is(err, abs.ErrInfeasible)
	if y == nil && errors.Is(err, abs.ErrNoIntegerSolution) {
		return
	}
	for i, factor := range y {
		if !slices.Contains(s.Equations, i) && (factor.Sign() < 0 || factor.Sign() > 0 && !farkas) {
			t.Fatalf("%v has a wrong sign in row %d", y, i)
		}
	}
	if !farkas {
		property.Certified(t, err, s.A, s.B)
	} else if !property.IsZero(property.Product(matrix.AsRow(y), s.A)) || property.Dot(y, s.B).Sign() >= 0 {
		t.Fatalf("%v proves nothing", y)
	}
}

// faces tries every set of rows as the tight ones. It returns the slacks b - A x of the
// least faces, and those -A r of the extreme rays, scaled to start with 1. Slacks do not see lines.
func faces(s *inequalities.System) (points, rays []string) {
	m, n, rank := s.A.Rows(), s.A.Cols(), property.Rank(s.A)
	for subset := range uint(1) << m {
		if size := bits.OnesCount(subset); size != rank && size != rank-1 {
			continue
		}
		tight := matrix.Build(m, n+1, func(i, j int) *big.Rat {
			if subset>>i&1 == 0 {
				return new(big.Rat)
			}
			return append(slices.Clone(s.A.Row(i)), s.B[i])[j]
		})
		reduced, pivots, _ := property.GaussJordan(tight)
		if len(pivots) != bits.OnesCount(subset) || slices.Contains(pivots, n) {
			continue
		}
		for column := range n + 1 {
			for _, sign := range []int64{1, -1} {
				x := matrix.RatVector(make([]int64, n+1)...)
				x[column].SetInt64(-sign)
				for i, pivot := range pivots {
					x[pivot].Mul(reduced.At(i, column), big.NewRat(sign, 1))
				}
				switch x = x[:n]; {
				case column == n && sign == 1 && len(pivots) == rank && holds(s, x, 1):
					points = append(points, slacks(s, x, 1))
				case column < n && !slices.Contains(pivots, column) && len(pivots) < rank && holds(s, x, 0) && slacks(s, x, 0) != "":
					rays = append(rays, slacks(s, x, 0))
				}
			}
		}
	}
	slices.Sort(points)
	slices.Sort(rays)
	return slices.Compact(points), slices.Compact(rays)
}

// slacks spells the slacks of a point, or with weight 0 of a direction. It is empty for a line.
func slacks(s *inequalities.System, x []*big.Rat, weight int64) string {
	all, scale := make([]*big.Rat, len(s.B)), big.NewRat(weight, 1)
	for i, b := range s.B {
		all[i] = new(big.Rat).Mul(b, big.NewRat(weight, 1))
		if all[i].Sub(all[i], property.Dot(s.A.Row(i), x)); scale.Sign() == 0 {
			scale.Abs(all[i])
		}
	}
	if scale.Sign() == 0 {
		return ""
	}
	for _, slack := range all {
		slack.Quo(slack, scale)
	}
	return fmt.Sprint(all)
}

func allSlacks(s *inequalities.System, rows rats, weight int64) (all []string) {
	for i := range rows.Rows() {
		all = append(all, slacks(s, rows.Row(i), weight))
	}
	slices.Sort(all)
	return all
}

// pointsInBox tries every integer point with entries from -radius to radius.
func pointsInBox(s *inequalities.System, radius int64) (points []string) {
	var extend func(x []int64)
	extend = func(x []int64) {
		if len(x) < s.A.Cols() {
			for v := -radius; v <= radius; v++ {
				extend(append(x, v))
			}
		} else if holds(s, matrix.RatVector(x...), 1) {
			points = append(points, fmt.Sprint(x))
		}
	}
	extend(nil)
	slices.Sort(points)
	return points
}

// frobenius returns the largest amount that the coins cannot pay, by Böcker and Lipták's round robin.
func frobenius(coins []int64) int64 {
	const unpaid = 1 << 62
	modulus := coins[0]
	least := slices.Repeat([]int64{unpaid}, int(modulus))
	least[0] = 0
	for _, coin := range coins[1:] {
		cycles := new(big.Int).GCD(nil, nil, big.NewInt(coin), big.NewInt(modulus)).Int64()
		for start := range cycles {
			for at, steps := start, 2*modulus/cycles; steps > 0; steps-- {
				next := (at + coin) % modulus
				least[next], at = min(least[next], least[at]+coin), next
			}
		}
	}
	return slices.Max(least) - modulus
}
