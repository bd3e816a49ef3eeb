package hnf

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/kernel"
)

// doubleResidues runs on the vector kernel, for a modulus so small that a
// product for each column adds up exactly. A row is reduced only to serve as a factor.
type doubleResidues struct {
	lazyRows[float64]
	word
	piled []bool // whether a row holds unreduced sums
}

func (m *doubleResidues) reduce(x float64) float64 { return float64(int64(x) % int64(m.modulus)) }

func (m *doubleResidues) at(i, c int) *big.Int {
	if m.rows[i] == nil {
		return m.scratch.SetInt64(0)
	}
	return m.scratch.SetInt64(int64(m.reduce(m.rows[i][c])))
}

func (m *doubleResidues) set(i, c int, x *big.Int) { m.row(i)[c] = float64(m.residue(x)) }

func (m *doubleResidues) reduced(i int) []float64 {
	row := m.row(i)
	if m.piled[i] {
		for c, x := range row {
			row[c] = m.reduce(x)
		}
		m.piled[i] = false
	}
	return row
}

func (m *doubleResidues) subtract(i, k, from int, q *big.Int) {
	kernel.AddScaled(m.row(i)[from:], -float64(m.residue(q)), m.reduced(k)[from:])
	m.piled[i] = true
}

func (m *doubleResidues) mix(i, k, from int, s *bezout) {
	factor := func(x *big.Int) float64 { return float64(m.residue(x)) }
	xx, xy, yx, yy := factor(&s.xx), factor(&s.xy), factor(&s.yx), factor(&s.yy)
	first, second := m.reduced(i)[from:], m.reduced(k)[from:]
	for c, x := range first {
		first[c], second[c] = xx*x+xy*second[c], yx*x+yy*second[c]
	}
	m.piled[i], m.piled[k] = true, true
}
