//go:build linux || darwin

package kernel

import (
	"math/rand/v2"
	"os"
	"runtime/debug"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/abaffian/abaffian/matrix"
)

// fenced returns memory between two pages that fault when touched.
func fenced[T any](t *testing.T) []T {
	t.Helper()
	const size = 1 << 17
	page := os.Getpagesize()
	all, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := unix.Munmap(all); err != nil {
			t.Error(err)
		}
	})
	if err := unix.Mprotect(all[page:page+size], unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	first := (*T)(unsafe.Pointer(&all[page]))
	return unsafe.Slice(first, size/unsafe.Sizeof(*first))
}

// against returns a matrix that touches the first fence or the last.
func against[T any](t *testing.T, memory []T, last bool, rows, cols int) matrix.Dense[T] {
	t.Helper()
	if last {
		memory = memory[len(memory)-rows*cols:]
	}
	a, err := matrix.Wrap(rows, cols, cols, memory)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// Guard values cannot show a stray read whose value is dropped, but a fault does.
func TestNoKernelReadsOutsideItsOperands(t *testing.T) {
	memory := [][]float64{fenced[float64](t), fenced[float64](t), fenced[float64](t)}
	bytes, shorts, words := fenced[int8](t), fenced[int16](t), fenced[int32](t)
	forEachSet(t, func(t *testing.T, _ *rand.Rand) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		var n int
		defer func() {
			if fault := recover(); fault != nil {
				t.Errorf("length %d: %v", n, fault)
			}
		}()
		for _, last := range []bool{false, true} {
			turn := 0
			next := func(rows, cols int) dense {
				turn++
				return against(t, memory[turn%len(memory)], last, rows, cols)
			}
			for n = 1; n < 60; n++ {
				for _, kernel := range vectorKernels {
					kernel(next(1, n).Row(0), next(1, n).Row(0), next(1, n).Row(0))
				}
				for _, s := range []shape{{m: 5, n: n}, {m: digitSize + n%4, n: digitSize + n}} {
					MulVec(next(1, s.m).Row(0), against(t, bytes, last, s.m, s.n), next(1, s.n).Row(0))
					MulVec(next(1, s.m).Row(0), against(t, shorts, last, s.m, s.n), next(1, s.n).Row(0))
					MulVec(next(1, s.m).Row(0), against(t, words, last, s.m, s.n), next(1, s.n).Row(0))
				}
				for _, v := range variants {
					for _, s := range []shape{{1 + n%9, n, 5}, {n, 1, 9}, {5, 1, n}, {3, 5, n}, {33 + n%24, 48 + n, 90}} {
						c, a, b := v.operands(s, next)
						v.run(nil, c, a, b)
					}
				}
			}
		}
	})
}
