//go:build (!amd64 && !arm64) || purego

package kernel

func detect() instructionSet { return portable }

func (s instructionSet) strips(rows, cols, depth int, c, a *block, b *panels) {
	_, tileCols := s.tile()
	stripsGo(rows, cols, depth, c, a, b, tileCols)
}
