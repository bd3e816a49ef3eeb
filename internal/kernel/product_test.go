package kernel

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

type dense = matrix.Dense[float64]

type variant struct {
	name                   string
	run                    func(team *parallel.Team, c, a, b dense)
	transposeA, transposeB bool
}

var variants = []variant{
	{"AB", SubProduct, false, false},
	{"ABt", SubProductT, false, true},
	{"AtB", SubTProduct, true, false},
}

// shape is that of an m x n matrix C and sums of k terms.
type shape struct{ m, n, k int }

func (v variant) operands(s shape, build func(rows, cols int) dense) (c, a, b dense) {
	oriented := func(rows, cols int, transpose bool) dense {
		if transpose {
			return build(cols, rows)
		}
		return build(rows, cols)
	}
	return build(s.m, s.n), oriented(s.m, s.k, v.transposeA), oriented(s.k, s.n, v.transposeB)
}

// reference returns C - A B, computed in integers.
func (v variant) reference(c, a, b dense) dense {
	if v.transposeA {
		a = a.Transpose()
	}
	if !v.transposeB {
		b = b.Transpose()
	}
	return matrix.Build(c.Rows(), c.Cols(), func(i, j int) float64 {
		sum, column := int64(c.At(i, j)), b.Row(j)
		for k, x := range a.Row(i) {
			sum -= int64(x) * int64(column[k])
		}
		return float64(sum)
	})
}

func checkProduct(t *testing.T, random *rand.Rand, team *parallel.Team, s shape) {
	t.Helper()
	bits := (52 - int(math.Ceil(math.Log2(float64(s.k+1))))) / 2 // as large as is exact
	for _, v := range variants {
		var all []guarded
		c, a, b := v.operands(s, func(rows, cols int) dense {
			all = append(all, newGuarded(random, rows, cols, bits))
			return all[len(all)-1].Dense
		})
		before := c.Clone()
		all[0].assign(v.reference(c, a, b))
		want := [][]float64{all[0].snapshot(), all[1].snapshot(), all[2].snapshot()}
		all[0].assign(before)
		v.run(team, c, a, b)
		for i, operand := range all {
			if !slices.Equal(operand.snapshot(), want[i]) {
				t.Fatalf("%s, %+v, %d threads: %c or its guards are wrong", v.name, s, team.Threads(), "CAB"[i])
			}
		}
	}
}

func TestProductsAtEveryEdgeOfATile(t *testing.T) {
	forEachSet(t, func(t *testing.T, random *rand.Rand) {
		tileRows, tileCols := best.tile()
		for m := range 2*tileRows + 2 {
			for n := range 2*tileCols + 2 {
				for _, k := range []int{random.IntN(8), 8 + random.IntN(32)} {
					checkProduct(t, random, nil, shape{m, n, k})
				}
			}
		}
	})
}

// pastThresholds reaches each method, with several blocks and several threads.
var pastThresholds = []shape{
	{1, 701, 403}, {701, 1, 403}, {1, 1, 3001}, {2, 333, 301}, {333, 3, 301}, {7, 1001, 37},
	{37, 263, 259}, {19, 517, 5}, {1031, 29, 73}, {2001, 13, 17}, {27, 25, 771}, {29, 241, 256},
	{33, 15401, 1},
}

// newWideTeam returns a team of the given size even where there are fewer cores.
func newWideTeam(threads int) *parallel.Team {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	return parallel.NewTeam(threads)
}

func TestProductsPastEveryThreshold(t *testing.T) {
	teams := []*parallel.Team{nil, newWideTeam(5)}
	forEachSet(t, func(t *testing.T, random *rand.Rand) {
		for _, s := range pastThresholds {
			for _, team := range teams {
				checkProduct(t, random, team, s)
			}
		}
	})
}

func randomDense(random *rand.Rand) func(rows, cols int) dense {
	return func(rows, cols int) dense {
		return matrix.Build(rows, cols, func(int, int) float64 { return random.Float64() - 0.5 })
	}
}

func TestThreadsDoNotChangeTheRounding(t *testing.T) {
	teams := []*parallel.Team{newWideTeam(2), newWideTeam(7)}
	forEachSet(t, func(t *testing.T, random *rand.Rand) {
		for _, s := range pastThresholds {
			for _, v := range variants {
				c, a, b := v.operands(s, randomDense(random))
				result := func(team *parallel.Team) []float64 {
					out := c.Clone()
					v.run(team, out, a, b)
					data, _ := out.Raw()
					return data
				}
				want := result(nil)
				for _, team := range teams {
					if !slices.Equal(result(team), want) {
						t.Errorf("%s, %+v: %d threads differ from one", v.name, s, team.Threads())
					}
				}
			}
		}
	})
}

func TestAnInfinityReachesOnlyItsOwnRow(t *testing.T) {
	forEachSet(t, func(t *testing.T, random *rand.Rand) {
		for _, s := range []shape{{9, 1, 11}, {9, 3, 11}, {3, 29, 11}, {21, 29, 101}} {
			for _, v := range variants {
				c, a, b := v.operands(s, randomDense(random))
				a.Set(a.Rows()-1, a.Cols()-1, math.Inf(1))
				v.run(nil, c, a, b)
				for i := range s.m {
					for _, x := range c.Row(i) {
						if math.IsNaN(x) || math.IsInf(x, 0) != (i == s.m-1) {
							t.Fatalf("%s, %+v: row %d holds %v", v.name, s, i, x)
						}
					}
				}
			}
		}
	})
}

func TestThinProductsDoNotAllocate(t *testing.T) {
	team := parallel.NewTeam(0)
	for _, s := range []shape{{4, 4, 4}, {1, 2000, 1}, {4, 2000, 4}, {8, 500, 8}, {100, 1, 100}} {
		c, a, b := variants[0].operands(s, matrix.New[float64])
		if n := testing.AllocsPerRun(10, func() { SubProduct(team, c, a, b) }); n != 0 {
			t.Errorf("%+v: %v allocations", s, n)
		}
	}
}

func TestMismatchedOperandsPanicBeforeAssemblyRuns(t *testing.T) {
	long, short := make([]float64, 20), make([]float64, 19, 20)
	square, wide := matrix.New[float64](9, 9), matrix.New[float64](9, 10)
	for name, call := range map[string]func(){
		"SubProduct":       func() { SubProduct(nil, square, wide, square) },
		"SubProductT":      func() { SubProductT(nil, wide, square, square) },
		"SubTProduct":      func() { SubTProduct(nil, square, wide, square) },
		"Dot":              func() { Dot(long, short) },
		"AddScaled":        func() { AddScaled(short, 1, long) },
		"MulEntries":       func() { MulEntries(short, long, long) },
		"AccumulateMaxAbs": func() { AccumulateMaxAbs(short, 1, long) },
		"Carry":            func() { Carry(long, short, 3) },
		"MulVec":           func() { MulVec(long, matrix.New[int8](20, 20), short) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}
