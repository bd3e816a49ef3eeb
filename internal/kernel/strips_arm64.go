//go:build !purego

package kernel

// detect has nothing to ask: Go itself needs NEON on arm64.
func detect() instructionSet { return neon }

// stripNEON subtracts A B from a strip of C that is a whole number of 4 x 12 tiles.
//
//go:noescape
func stripNEON(tiles, depth int, c *float64, cRow int, a *float64, aRow, aStep int, b *float64, bStep, bPanel int)

// strips leaves the edges to the twin, which Go compiles to the same fused operations.
func (s instructionSet) strips(rows, cols, depth int, c, a *block, b *panels) {
	tileRows, tileCols := s.tile()
	i, tiles := 0, cols/tileCols
	for ; s == neon && tiles > 0 && i+tileRows <= rows; i += tileRows {
		stripNEON(tiles, depth, &c.data[i*c.rowStep], c.rowStep,
			&a.data[i*a.rowStep], a.rowStep, a.colStep, &b.data[0], b.rowStep, b.panelStep)
	}
	if j := tiles * tileCols; j < cols {
		right, last := c.from(0, j), panels{b.data[tiles*b.panelStep:], b.rowStep, b.panelStep}
		stripsGo(i, cols-j, depth, &right, a, &last, tileCols)
	}
	if i < rows {
		bottom, left := c.from(i, 0), a.from(i, 0)
		stripsGo(rows-i, cols, depth, &bottom, &left, b, tileCols)
	}
}
