//go:build !purego

package kernel

// Within these limits the integer sums of mulVecByDigits cannot overflow, and x
// fits its frame: see generate/digits.go.
const (
	digitLimit = 1 << 26
	digitCols  = 1024
)

func mulVec[T integer](s instructionSet, dst []float64, a []T, aRow int, x []float64) {
	if s.forLength(len(x)) == portable || len(dst) == 0 {
		mulVecGo(dst, a, aRow, x)
		return
	}
	if _, wide := any(&a[0]).(*int32); !wide && suitsDigits(len(dst), x) {
		mulVecByDigits(dst, a, aRow, x)
		return
	}
	switch first := any(&a[0]).(type) {
	case *int8:
		choose(s, mulVec8AVX512, mulVec8AVX2)(len(dst), len(x), &dst[0], 1, first, aRow, &x[0])
	case *int16:
		choose(s, mulVec16AVX512, mulVec16AVX2)(len(dst), len(x), &dst[0], 1, first, aRow, &x[0])
	case *int32:
		choose(s, mulVec32AVX512, mulVec32AVX2)(len(dst), len(x), &dst[0], 1, first, aRow, &x[0])
	}
}

// choose costs an indirect call, whose arguments escape to the heap, so the vector kernels do without.
func choose[F any](s instructionSet, wide, narrow F) F {
	if s == avx512 {
		return wide
	}
	return narrow
}

func suitsDigits(rows int, x []float64) bool {
	return rows >= digitSize && len(x) >= digitSize && MaxAbs(x) <= digitLimit
}

// mulVecByDigits multiplies in integers, which spares converting A.
func mulVecByDigits[T integer](dst []float64, a []T, aRow int, x []float64) {
	clear(dst)
	parts := ceilDiv(len(x), digitCols)
	for part := range parts {
		lo, hi := share(len(x), 1, part, parts)
		switch first := any(&a[lo]).(type) {
		case *int8:
			addMulVec8AVX2(len(dst), hi-lo, &dst[0], first, aRow, &x[lo])
		case *int16:
			addMulVec16AVX2(len(dst), hi-lo, &dst[0], first, aRow, &x[lo])
		}
	}
}
