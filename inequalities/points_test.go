package inequalities_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

// collect returns the points that are yielded, checked and sorted, and the error that ends them.
func collect(ctx context.Context, t property.Tester, s *inequalities.System, limit int) (points []string, last error) {
	for x, err := range inequalities.IntegerPoints(ctx, s, &inequalities.Options{Limit: limit}) {
		property.NoError(t, last)
		if last = err; err == nil {
			property.Equal(t, "the point holds", holds(s, property.RatVector(x), 1), true)
			points = append(points, fmt.Sprint(x))
		}
	}
	slices.Sort(points)
	property.Equal(t, "distinct points", len(slices.Compact(slices.Clone(points))), len(points))
	return points, last
}

func TestIntegerPointsAgreeWithBruteForce(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		n := rapid.IntRange(0, 4).Draw(r, "n")
		radius := []int64{1, 9, 6, 3, 2}[n]
		s := drawSystem(r, n, box(n, -radius, radius), 7)
		want := pointsInBox(s, radius)
		got, err := collect(t.Context(), r, s, 0)
		property.Equal(r, "points", got, want)
		if len(want) == 0 {
			requireProof(r, s, err)
		} else {
			property.NoError(r, err)
		}

		// A unimodular change of variables makes the body long and thin, and keeps the count.
		mixing := property.Diagonal(n, n, slices.Repeat(matrix.IntVector(1), n))
		for step := 0; n > 1 && step < rapid.SampledFrom([]int{0, 4, 12}).Draw(r, "steps"); step++ {
			factor := big.NewInt(rapid.Int64Range(-1e6, 1e6).Draw(r, "factor"))
			for j, x := range mixing.Row(step % n) {
				mixing.Set(step%n, j, new(big.Int).Add(x, new(big.Int).Mul(factor, mixing.At((step+1)%n, j))))
			}
		}
		s.A = property.Product(s.A, property.Rats(mixing))
		count, err := inequalities.CountIntegerPoints(t.Context(), s, nil)
		property.NoError(r, err)
		property.Equal(r, "count", count.Int64(), int64(len(want)))
	})
}

// Bounds that meet make a box flat, and a skew change of variables hides that behind long normals.
func TestFlatBodiesInSkewCoordinates(t *testing.T) {
	for n := 2; n <= 6; n++ {
		for flat := 1; flat < n; flat++ {
			var rows [][]int64
			want := int64(1)
			for c := range n {
				low, high := make([]int64, n+1), make([]int64, n+1)
				if low[c], high[c] = -1, 1; c >= flat {
					high[n], want = 4, want*5
				}
				rows = append(rows, low, high)
			}
			s, rng := system(n, rows), property.Source(uint64(n))
			for step := range 4 * n {
				factor := new(big.Rat).SetInt(property.Int(rng, 30))
				for i := range s.A.Rows() {
					row := s.A.Row(i)
					row[step%n] = new(big.Rat).Add(row[step%n], new(big.Rat).Mul(factor, row[(step+n-1)%n]))
				}
			}
			// A search this short never reports its progress.
			ctx, cancel := context.WithCancel(t.Context())
			count, err := inequalities.CountIntegerPoints(ctx, s, &inequalities.Options{Progress: func(p abs.Progress) {
				if p.Stage == "searching" {
					cancel()
				}
			}})
			cancel()
			property.NoError(t, err)
			property.Equal(t, "count", count.Int64(), want)
		}
	}
}

func TestSetsThatMayBeUnbounded(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		const limit = 40
		s := drawSystem(r, rapid.IntRange(1, 3).Draw(r, "n"), nil, 5)
		x, err := inequalities.IntegerPoint(t.Context(), s, nil)
		if err != nil {
			requireProof(r, s, err)
			property.Equal(r, "points", len(pointsInBox(s, 4)), 0)
			return
		}
		property.Equal(r, "the point holds", holds(s, property.RatVector(x), 1), true)
		g, err := inequalities.Vertices(t.Context(), s, nil)
		property.NoError(r, err)
		count, err := inequalities.CountIntegerPoints(t.Context(), s, nil)
		infinite := g.Rays.Rows()+g.Lines.Rows() > 0
		property.Equal(r, "infinite", errors.Is(err, inequalities.ErrInfinite), infinite)
		points, err := collect(t.Context(), r, s, limit)
		cut := infinite || count.Int64() > limit
		property.Equal(r, "cut off", errors.Is(err, inequalities.ErrMorePoints), cut)
		if cut {
			count = big.NewInt(limit)
		}
		property.Equal(r, "points", int64(len(points)), count.Int64())
	})
}

func TestUnboundedSetsWithoutAPoint(t *testing.T) {
	// Each is a triangle without an integer point, drawn out along (1, 1, 1).
	prism := [][]int64{{-3, -1, 4, -1}, {-1, -3, 4, -1}, {4, 3, -7, 2}}
	for _, rows := range [][][]int64{prism, append(prism[:3:3], []int64{0, 0, -1, 0})} {
		s := system(3, rows)
		_, err := inequalities.IntegerPoint(t.Context(), s, nil)
		property.Equal(t, "no integer solution", errors.Is(err, abs.ErrNoIntegerSolution), true)
	}
}

// knapsacks are the coefficients of the hard instances of Cornuéjols, Urbaniak, Weismantel and Wolsey, and of Aardal and Lenstra.
var knapsacks = map[string][]int64{
	"cuww1":  {12223, 12224, 36674, 61119, 85569},
	"cuww2":  {12228, 36679, 36682, 48908, 61139, 73365},
	"cuww3":  {12137, 24269, 36405, 36407, 48545, 60683},
	"cuww4":  {13211, 13212, 39638, 52844, 66060, 79268, 92482},
	"cuww5":  {13429, 26850, 26855, 40280, 40281, 53711, 53714, 67141},
	"prob1":  {25067, 49300, 49717, 62124, 87608, 88025, 113673, 119169},
	"prob2":  {11948, 23330, 30635, 44197, 92754, 123389, 136951, 140745},
	"prob3":  {39559, 61679, 79625, 99658, 133404, 137071, 159757, 173977},
	"prob4":  {48709, 55893, 62177, 65919, 86271, 87692, 102881, 109765},
	"prob5":  {28637, 48198, 80330, 91980, 102221, 135518, 165564, 176049},
	"prob6":  {20601, 40429, 42407, 45415, 53725, 61919, 64470, 69340, 78539, 95043},
	"prob7":  {18902, 26720, 34538, 34868, 49201, 49531, 65167, 66800, 84069, 137179},
	"prob8":  {17035, 45529, 48317, 48506, 86120, 100178, 112464, 115819, 125128, 129688},
	"prob9":  {3719, 20289, 29067, 60517, 64354, 65633, 76969, 102024, 106036, 119930},
	"prob10": {45276, 70778, 86911, 92634, 97839, 125941, 134269, 141033, 147279, 153525},
}

// knapsack returns coins x = amount, x >= 0, with the equation as one or as two inequalities.
func knapsack(t property.Tester, coins []int64, amount int64, split bool) *inequalities.System {
	row := append(slices.Clone(coins), amount)
	s := system(len(coins), [][]int64{row}, 0)
	if split {
		s = system(len(coins), [][]int64{row, matrix.Map(matrix.AsRow(row), func(x int64) int64 { return -x }).Row(0)})
	}
	s, err := s.NonNegative()
	property.NoError(t, err)
	return s
}

func TestKnapsacksAtTheirFrobeniusNumbers(t *testing.T) {
	property.Equal(t, "the published value", frobenius(knapsacks["cuww1"]), 89643481)
	for name, coins := range knapsacks {
		largest := frobenius(coins)
		for _, split := range []bool{false, true} {
			_, err := inequalities.IntegerPoint(t.Context(), knapsack(t, coins, largest, split), nil)
			property.Equal(t, name+" has no solution", errors.Is(err, abs.ErrNoIntegerSolution), true)
			s := knapsack(t, coins, largest+1, split)
			x, err := inequalities.IntegerPoint(t.Context(), s, nil)
			property.NoError(t, err)
			property.Equal(t, name+" holds", holds(s, property.RatVector(x), 1), true)
		}
	}
}

// semimagic returns the squares of non-negative numbers whose rows and columns have one sum.
func semimagic(t property.Tester, side int, sum int64) *inequalities.System {
	var rows [][]int64
	var equations []int
	for line := range 2 * side {
		row := append(make([]int64, side*side), sum)
		for k := range side {
			row[[]int{line/2*side + k, k*side + line/2}[line%2]] = 1
		}
		rows, equations = append(rows, row), append(equations, line)
	}
	s, err := system(side*side, rows, equations...).NonNegative()
	property.NoError(t, err)
	return s
}

func TestKnownCounts(t *testing.T) {
	long := system(1, box(1, 0, 0))
	long.B[0].SetString("1e30")
	for want, s := range map[string]*inequalities.System{
		"292":                             knapsack(t, []int64{1, 5, 10, 25, 50}, 100, false),
		"10147":                           semimagic(t, 4, 4),
		"6210":                            semimagic(t, 5, 2),
		"1000000000000000000000000000001": long,
	} {
		count, err := inequalities.CountIntegerPoints(t.Context(), s, nil)
		property.NoError(t, err)
		property.Equal(t, "count", count.String(), want)
	}
}

func TestEnormousSetsStop(t *testing.T) {
	s := system(3, box(3, 0, 1e18))
	points, err := collect(t.Context(), t, s, 5)
	property.Equal(t, "cut off", len(points) == 5 && errors.Is(err, inequalities.ErrMorePoints), true)
	_, err = inequalities.CountIntegerPoints(t.Context(), s, &inequalities.Options{Limit: 5})
	property.Equal(t, "too many to count", errors.Is(err, inequalities.ErrMorePoints), true)
	_, err = inequalities.CountIntegerPoints(t.Context(), s, &inequalities.Options{MaxEntries: 1000})
	property.Equal(t, "too long to count", errors.Is(err, abs.ErrLimit), true)

	ctx, cancel := context.WithCancel(t.Context())
	for _, err = range inequalities.IntegerPoints(ctx, s, nil) {
		cancel()
	}
	cancel()
	property.Equal(t, "cancelled", errors.Is(err, context.Canceled), true)
}

func TestBadSystems(t *testing.T) {
	for _, s := range []*inequalities.System{nil, {B: matrix.RatVector(1)}, {Equations: []int{0}}, {A: matrix.New[*big.Rat](1, 1), B: matrix.RatVector(1)}} {
		_, errFeasible := inequalities.Feasible(t.Context(), s, nil)
		_, errVertices := inequalities.Vertices(t.Context(), s, nil)
		_, errPoint := inequalities.IntegerPoint(t.Context(), s, nil)
		_, errCount := inequalities.CountIntegerPoints(t.Context(), s, nil)
		_, errPoints := collect(t.Context(), t, s, 0)
		_, errBounds := s.NonNegative()
		_, errFacets := inequalities.Facets(t.Context(), nil, nil)
		for _, err := range []error{errFeasible, errVertices, errPoint, errCount, errPoints, errBounds, errFacets} {
			property.Equal(t, "invalid", errors.Is(err, abs.ErrInvalid), true)
		}
	}
}

func BenchmarkKnapsack(b *testing.B) {
	for name, coins := range knapsacks {
		s := knapsack(b, coins, frobenius(coins), false)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := inequalities.IntegerPoint(b.Context(), s, nil); !errors.Is(err, abs.ErrNoIntegerSolution) {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkIntegerPoints(b *testing.B) {
	for name, s := range map[string]*inequalities.System{"coins": knapsack(b, []int64{1, 5, 10, 25, 50}, 1000, false), "semimagic4x4": semimagic(b, 4, 8)} {
		b.Run(name, func(b *testing.B) {
			points := 0
			for b.Loop() {
				for _, err := range inequalities.IntegerPoints(b.Context(), s, nil) {
					if points++; err != nil {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(float64(points)/b.Elapsed().Seconds(), "points/s")
		})
	}
}
