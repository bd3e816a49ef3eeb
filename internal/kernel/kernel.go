// Package kernel holds the floating-point loops in which the solvers spend their
// time. Each has a plain Go twin that defines it, and runs as assembly where the
// processor allows. The two may round differently, but on integers they agree.
// Arguments of the wrong shape are a bug in the caller, and panic.
package kernel

// instructionSet selects among the versions of each kernel.
type instructionSet uint8

const (
	portable instructionSet = iota
	neon
	avx2
	avx512
)

// best is the widest set that this processor runs.
var best = detect()

// tile returns the shape of the part of C that a product holds in registers.
// Its width is a multiple of its height.
func (s instructionSet) tile() (rows, cols int) {
	if s == avx512 {
		return 8, 24
	}
	return 4, 12
}

// block is a matrix whose entry (i, j) is data[i*rowStep+j*colStep]. One of the
// steps is 1. Unlike a matrix.Dense it is transposed at no cost.
type block struct {
	data             []float64
	rowStep, colStep int
}

// at returns the storage from entry (i, j) on.
func (b *block) at(i, j int) []float64 { return b.data[i*b.rowStep+j*b.colStep:] }

// from returns the part of b that starts at entry (i, j).
func (b *block) from(i, j int) block { return block{b.at(i, j), b.rowStep, b.colStep} }

func (b block) transposed() block { return block{b.data, b.colStep, b.rowStep} }

// panels is a matrix cut into groups of columns, each one tile wide. With tiles of
// width w, entry (i, p*w+j) is data[p*panelStep+i*rowStep+j].
type panels struct {
	data               []float64
	rowStep, panelStep int
}
