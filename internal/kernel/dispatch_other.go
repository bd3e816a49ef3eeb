//go:build !amd64 || purego

package kernel

func (instructionSet) packRows(rows, cols int, dst panels, src block) {
	packRowsGo(rows, cols, dst, src)
}

func (instructionSet) transpose(rows, cols int, dst []float64, dstRow int, src []float64, srcRow int) {
	transposeGo(rows, cols, dst, dstRow, src, srcRow)
}

func (instructionSet) subDots(rows, cols int, dst []float64, dstStep int, a []float64, aRow int, x []float64) {
	subDotsGo(rows, cols, dst, dstStep, a, aRow, x)
}

func mulVec[T integer](_ instructionSet, dst []float64, a []T, aRow int, x []float64) {
	mulVecGo(dst, a, aRow, x)
}

func (instructionSet) dot(x, y []float64) float64 {
	return dotGo(x, y)
}

func (instructionSet) addScaled(y []float64, alpha float64, x []float64) {
	addScaledGo(y, alpha, x)
}

func (instructionSet) scale(x []float64, alpha float64) {
	scaleGo(x, alpha)
}

func (instructionSet) mulEntries(dst, x, y []float64) {
	mulEntriesGo(dst, x, y)
}

func (instructionSet) magnitudes(x []float64) (largest, sum float64) {
	return magnitudesGo(x)
}

func (instructionSet) indexAbs(x []float64, target float64) int {
	return indexAbsGo(x, target)
}

func (instructionSet) accumulateMaxAbs(dst []float64, alpha float64, x []float64) {
	accumulateMaxAbsGo(dst, alpha, x)
}

func (instructionSet) reduce(x []float64, p, inverse float64) {
	reduceGo(x, p, inverse)
}

func (instructionSet) carry(digit, next []float64, p, inverse float64) {
	carryGo(digit, next, p, inverse)
}
