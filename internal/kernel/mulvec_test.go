package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/abaffian/abaffian/matrix"
)

func TestMulVecIsExact(t *testing.T) {
	forEachSet(t, func(t *testing.T, random *rand.Rand) {
		checkRandomMulVec[int8](t, random, 8, 26)
		checkRandomMulVec[int8](t, random, 8, 34)
		checkRandomMulVec[int16](t, random, 16, 26)
		checkRandomMulVec[int32](t, random, 32, 10)
		checkRandomMulVec[int32](t, random, 16, 26)
	})
}

func checkRandomMulVec[T integer](t *testing.T, random *rand.Rand, aBits, xBits int) {
	t.Helper()
	shapes := [][2]int{{digitSize + 1, 1025}, {digitSize + 3, 2049}}
	for cols := range digitSize + 35 {
		shapes = append(shapes, [2]int{random.IntN(12), cols}, [2]int{digitSize + random.IntN(4), cols})
	}
	for _, s := range shapes {
		rows, cols, left := s[0], s[1], random.IntN(9)
		whole := matrix.Build(rows, left+cols+random.IntN(9), func(int, int) T {
			return T(int32(random.Uint32()) >> (32 - aBits))
		})
		checkMulVec(t, random, whole.View(0, rows, left, left+cols), newGuarded(random, 1, cols, xBits).Row(0))
	}
}

// The largest entries and digits, all of one sign, come closest to overflowing a lane.
func TestMulVecAtItsLimits(t *testing.T) {
	forEachSet(t, func(t *testing.T, random *rand.Rand) {
		for _, cols := range []int{1023, 1024, 1100, 2048} {
			for _, value := range []float64{-1, 1<<26 - 1, 1 << 26, -1 << 26, 1<<26 + 1} {
				x := slices.Repeat([]float64{value}, cols)
				checkMulVec(t, random, alternatingRows[int8](cols, -1<<7, 1<<7-1), x)
				checkMulVec(t, random, alternatingRows[int16](cols, -1<<15, 1<<15-1), x)
				checkMulVec(t, random, alternatingRows[int32](cols, -1<<15-1, 1<<15+1), x)
			}
		}
	})
}

func alternatingRows[T integer](cols int, even, odd T) matrix.Dense[T] {
	return matrix.Build(digitSize, cols, func(i, _ int) T { return [2]T{even, odd}[i%2] })
}

func checkMulVec[T integer](t *testing.T, random *rand.Rand, a matrix.Dense[T], x []float64) {
	t.Helper()
	dst := newGuarded(random, 1, a.Rows(), 9)
	for i := range a.Rows() {
		var sum int64
		for j, v := range a.Row(i) {
			sum += int64(v) * int64(x[j])
		}
		dst.Set(0, i, float64(sum))
	}
	want := dst.snapshot()
	copy(dst.Row(0), slices.Repeat([]float64{guard}, a.Rows()))
	MulVec(dst.Row(0), a, x)
	if got := dst.snapshot(); !slices.Equal(got, want) {
		t.Fatalf("%T, %d x %d:\n got %v\nwant %v", a, a.Rows(), a.Cols(), got, want)
	}
}
