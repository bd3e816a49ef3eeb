//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func detect() instructionSet {
	switch x86 := &cpu.X86; {
	case !x86.HasAVX2 || !x86.HasFMA:
		return portable
	case !x86.HasAVX512F || !x86.HasAVX512DQ:
		return avx2
	default:
		return avx512
	}
}

// forLength returns the set to use on vectors of length n.
func (s instructionSet) forLength(n int) instructionSet {
	if n < shortVector {
		return portable
	}
	return s
}

func (s instructionSet) strips(rows, cols, depth int, c, a *block, b *panels) {
	tileRows, tileCols := s.tile()
	if s == portable {
		stripsGo(rows, cols, depth, c, a, b, tileCols)
		return
	}
	for i := 0; i < rows; i += tileRows {
		height, out, left := min(tileRows, rows-i), &c.data[i*c.rowStep], &a.data[i*a.rowStep]
		if s == avx512 {
			stripAVX512(height, cols, depth, out, c.rowStep, left, a.rowStep, a.colStep, &b.data[0], b.rowStep, b.panelStep)
		} else {
			stripAVX2(height, cols, depth, out, c.rowStep, left, a.rowStep, a.colStep, &b.data[0], b.rowStep, b.panelStep)
		}
	}
}

func (s instructionSet) packRows(rows, cols int, dst panels, src block) {
	switch s {
	case avx512:
		packAVX512(rows, cols, &dst.data[0], dst.panelStep, &src.data[0], src.rowStep)
	case avx2:
		packAVX2(rows, cols, &dst.data[0], dst.panelStep, &src.data[0], src.rowStep)
	default:
		packRowsGo(rows, cols, dst, src)
	}
}

func (s instructionSet) transpose(rows, cols int, dst []float64, dstRow int, src []float64, srcRow int) {
	i, whole := 0, cols&^3
	for ; s != portable && i+4 <= rows; i += 4 {
		transposeAVX2(whole, &dst[i], dstRow, &src[i*srcRow], srcRow)
	}
	if whole < cols {
		transposeGo(i, cols-whole, dst[whole*dstRow:], dstRow, src[whole:], srcRow)
	}
	if i < rows {
		transposeGo(rows-i, cols, dst[i:], dstRow, src[i*srcRow:], srcRow)
	}
}

func (s instructionSet) subDots(rows, cols int, dst []float64, dstStep int, a []float64, aRow int, x []float64) {
	switch s.forLength(cols) {
	case avx512:
		subDotsAVX512(rows, cols, &dst[0], dstStep, &a[0], aRow, &x[0])
	case avx2:
		subDotsAVX2(rows, cols, &dst[0], dstStep, &a[0], aRow, &x[0])
	default:
		subDotsGo(rows, cols, dst, dstStep, a, aRow, x)
	}
}

func (s instructionSet) dot(x, y []float64) float64 {
	switch s.forLength(len(x)) {
	case avx512:
		return dotAVX512(x, y)
	case avx2:
		return dotAVX2(x, y)
	default:
		return dotGo(x, y)
	}
}

func (s instructionSet) addScaled(y []float64, alpha float64, x []float64) {
	switch s.forLength(len(x)) {
	case avx512:
		addScaledAVX512(y, alpha, x)
	case avx2:
		addScaledAVX2(y, alpha, x)
	default:
		addScaledGo(y, alpha, x)
	}
}

func (s instructionSet) scale(x []float64, alpha float64) {
	switch s.forLength(len(x)) {
	case avx512:
		scaleAVX512(x, alpha)
	case avx2:
		scaleAVX2(x, alpha)
	default:
		scaleGo(x, alpha)
	}
}

func (s instructionSet) mulEntries(dst, x, y []float64) {
	switch s.forLength(len(x)) {
	case avx512:
		mulEntriesAVX512(dst, x, y)
	case avx2:
		mulEntriesAVX2(dst, x, y)
	default:
		mulEntriesGo(dst, x, y)
	}
}

func (s instructionSet) magnitudes(x []float64) (largest, sum float64) {
	switch s.forLength(len(x)) {
	case avx512:
		return magnitudesAVX512(x)
	case avx2:
		return magnitudesAVX2(x)
	default:
		return magnitudesGo(x)
	}
}

func (s instructionSet) indexAbs(x []float64, target float64) int {
	switch s.forLength(len(x)) {
	case avx512:
		return indexAbsAVX512(x, target)
	case avx2:
		return indexAbsAVX2(x, target)
	default:
		return indexAbsGo(x, target)
	}
}

func (s instructionSet) accumulateMaxAbs(dst []float64, alpha float64, x []float64) {
	switch s.forLength(len(x)) {
	case avx512:
		accumulateMaxAbsAVX512(dst, alpha, x)
	case avx2:
		accumulateMaxAbsAVX2(dst, alpha, x)
	default:
		accumulateMaxAbsGo(dst, alpha, x)
	}
}

func (s instructionSet) reduce(x []float64, p, inverse float64) {
	switch s.forLength(len(x)) {
	case avx512:
		reduceAVX512(x, p, inverse)
	case avx2:
		reduceAVX2(x, p, inverse)
	default:
		reduceGo(x, p, inverse)
	}
}

func (s instructionSet) carry(digit, next []float64, p, inverse float64) {
	switch s.forLength(len(digit)) {
	case avx512:
		carryAVX512(digit, next, p, inverse)
	case avx2:
		carryAVX2(digit, next, p, inverse)
	default:
		carryGo(digit, next, p, inverse)
	}
}
