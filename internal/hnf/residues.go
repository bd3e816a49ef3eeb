package hnf

import (
	"math/big"
	"math/bits"
)

// residues is a matrix modulo some number, which starts as zero. Its row
// operations touch only the columns from a given one on.
type residues interface {
	// at returns an entry, smaller than the modulus but of either sign. It must
	// not be changed, and lasts until the next call of any method.
	at(i, c int) *big.Int
	set(i, c int, x *big.Int)
	// subtract takes q times row k from row i. Before a row is set anew, it
	// takes at most one such step for each column.
	subtract(i, k, from int, q *big.Int)
	// mix applies a step to the rows i and k.
	mix(i, k, from int, s *bezout)
}

const (
	// wordBits is the length of modulus up to which three residues add up within a word.
	wordBits = 62
	// doubleBits is the length up to which doubles hold integers exactly.
	doubleBits = 53
)

func (j *Job) newResidues(rows, cols int, modulus *big.Int) residues {
	switch length := modulus.BitLen(); {
	case 2*length+bits.Len(uint(cols)+2) <= doubleBits:
		return &doubleResidues{lazyRows: newLazyRows[float64](rows, cols), word: word{modulus: modulus.Uint64(), long: modulus}, piled: make([]bool, rows)}
	case length <= wordBits:
		return &wordResidues{lazyRows: newLazyRows[uint64](rows, cols), word: word{modulus: modulus.Uint64(), long: modulus}}
	}
	return &longResidues{lazyRows: newLazyRows[big.Int](rows, cols), job: j, modulus: modulus}
}

// lazyRows is a matrix whose rows take no room until they are written.
type lazyRows[T any] struct {
	rows [][]T
	cols int
}

func newLazyRows[T any](rows, cols int) lazyRows[T] { return lazyRows[T]{make([][]T, rows), cols} }

func (m lazyRows[T]) row(i int) []T {
	if m.rows[i] == nil {
		m.rows[i] = make([]T, m.cols)
	}
	return m.rows[i]
}

// word is a modulus of at most wordBits.
type word struct {
	modulus uint64
	long    *big.Int
	scratch big.Int
}

func (m *word) residue(x *big.Int) uint64 {
	if !x.IsInt64() {
		return new(big.Int).Mod(x, m.long).Uint64()
	}
	r := x.Int64() % int64(m.modulus)
	return uint64(r + r>>63&int64(m.modulus))
}

type wordResidues struct {
	lazyRows[uint64]
	word
}

func (m *wordResidues) at(i, c int) *big.Int {
	if m.rows[i] == nil {
		return m.scratch.SetUint64(0)
	}
	return m.scratch.SetUint64(m.rows[i][c])
}

func (m *wordResidues) set(i, c int, x *big.Int) { m.row(i)[c] = m.residue(x) }

// multiplier is a residue with its quotient by the modulus as a 64-bit
// fraction, which makes products with it need no division (Shoup).
type multiplier struct{ value, fraction uint64 }

func (m *wordResidues) multiplier(value uint64) multiplier {
	fraction, _ := bits.Div64(value, 0, m.modulus)
	return multiplier{value, fraction}
}

// addTo returns y + f x.
func (f multiplier) addTo(y, x, modulus uint64) uint64 {
	quotient, _ := bits.Mul64(f.fraction, x)
	y += f.value*x - quotient*modulus
	y = min(y, y-modulus)
	return min(y, y-modulus)
}

func (m *wordResidues) subtract(i, k, from int, q *big.Int) {
	modulus := m.modulus
	f, x := m.multiplier((modulus-m.residue(q))%modulus), m.row(k)[from:]
	y := m.row(i)[from:][:len(x)]
	for c, v := range x {
		y[c] = f.addTo(y[c], v, modulus)
	}
}

func (m *wordResidues) mix(i, k, from int, s *bezout) {
	factor := func(x *big.Int) multiplier { return m.multiplier(m.residue(x)) }
	xx, xy, yx, yy := factor(&s.xx), factor(&s.xy), factor(&s.yx), factor(&s.yy)
	first, second, modulus := m.row(i)[from:], m.row(k)[from:], m.modulus
	for c, x := range first {
		y := second[c]
		first[c] = xx.addTo(xy.addTo(0, y, modulus), x, modulus)
		second[c] = yx.addTo(yy.addTo(0, y, modulus), x, modulus)
	}
}

// longResidues lets products pile up in a row, and divides only when an entry is used.
type longResidues struct {
	lazyRows[big.Int]
	job            *Job
	modulus        *big.Int
	zero, quotient big.Int
}

func (m *longResidues) shrink(x, quotient *big.Int) *big.Int {
	if x.CmpAbs(m.modulus) >= 0 {
		quotient.QuoRem(x, m.modulus, x)
	}
	return x
}

func (m *longResidues) at(i, c int) *big.Int {
	if m.rows[i] == nil {
		return &m.zero
	}
	return m.shrink(&m.rows[i][c], &m.quotient)
}

func (m *longResidues) set(i, c int, x *big.Int) { m.row(i)[c].Set(x) }

func (m *longResidues) spread(from, factorBits int, body func(lo, hi int)) {
	grain := wordsWorthAThread / productCost(factorBits, m.modulus.BitLen())
	m.job.Run.Team.Ranges(m.cols-from, grain, func(lo, hi int) { body(from+lo, from+hi) })
}

func (m *longResidues) subtract(i, k, from int, q *big.Int) {
	y, x := m.row(i), m.row(k)
	m.spread(from, q.BitLen(), func(lo, hi int) {
		var term big.Int
		for c := lo; c < hi; c++ {
			if x[c].Sign() != 0 && !m.job.cancelled() {
				y[c].Sub(&y[c], term.Mul(q, m.shrink(&x[c], &term)))
			}
		}
	})
}

func (m *longResidues) mix(i, k, from int, s *bezout) {
	x, y := m.row(i), m.row(k)
	m.spread(from, m.modulus.BitLen(), func(lo, hi int) {
		var scratch [3]big.Int
		for c := lo; c < hi && !m.job.cancelled(); c++ {
			s.apply(m.shrink(&x[c], &scratch[0]), m.shrink(&y[c], &scratch[0]), &scratch)
		}
	})
}
