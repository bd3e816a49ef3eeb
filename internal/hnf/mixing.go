package hnf

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
)

// mixer eliminates modulo a number. Before each step it gives the pivot column
// the content of all that is left: the gcd of those entries and the modulus.
type mixer struct {
	job     *Job
	n       int
	modulus *big.Int
	a       residues
	columns Ints // the column operations so far, a row for each column
}

// mixColumns returns a unimodular C, a triangular matrix with tiny entries and
// permuted rows, for which the pivots of T C have the same gcds with the modulus
// as the invariant factors have.
func (j *Job) mixColumns(t Ints, modulus *big.Int) Ints {
	n := t.Rows()
	m := mixer{j, n, modulus, j.newResidues(n, n, modulus), intmat.Identity(n)}
	for i := range n {
		for c, x := range t.Row(i) {
			m.a.set(i, c, x)
		}
	}
	var step bezout
	var pivot big.Int
	content := big.NewInt(1)
	for i := 0; i < n-1 && content.Cmp(modulus) != 0 && !j.cancelled(); i++ {
		content = m.gather(i, content)
		pivot.Set(m.a.at(i, i))
		for k := i + 1; k < n; k++ {
			step.clear(m.a, &pivot, i, k, i)
		}
		j.Run.Report("invariant factors", i+1, n-1)
	}
	return m.columns.Transpose()
}

// gather prepares column i, and returns its content. floor divides all that is left.
func (m *mixer) gather(i int, floor *big.Int) *big.Int {
	best, content := i, m.content(i, i, m.modulus, floor)
	for c := i + 1; c < m.n && content.Cmp(floor) != 0; c++ {
		if other := m.content(i, c, m.modulus, floor); other.Cmp(content) < 0 {
			best, content = c, other
		}
	}
	m.swap(i, best)
	for c := i + 1; c < m.n && content.Cmp(floor) != 0; c++ {
		// Each prime rules out at most one residue of the multiple, so a small one serves.
		for both := m.content(i, c, content, floor); content.Cmp(both) != 0 && !m.job.cancelled(); {
			m.add(i, c)
			content = m.content(i, i, m.modulus, both)
		}
	}
	return content
}

// content returns the gcd of start and column c from row i on, which floor is known to divide.
func (m *mixer) content(i, c int, start, floor *big.Int) *big.Int {
	for ; i < m.n && start.Cmp(floor) != 0 && !m.job.cancelled(); i++ {
		if x := m.a.at(i, c); !divides(start, x) {
			start = gcd(start, x)
		}
	}
	return start
}

func (m *mixer) swap(i, c int) {
	var x, y big.Int
	for k := i; k < m.n; k++ {
		x.Set(m.a.at(k, i))
		m.a.set(k, i, y.Set(m.a.at(k, c)))
		m.a.set(k, c, &x)
	}
	first, second := m.columns.Row(i), m.columns.Row(c)
	for k := range first {
		first[k], second[k] = second[k], first[k]
	}
}

// add adds column c to column i.
func (m *mixer) add(i, c int) {
	var sum big.Int
	for k := i; k < m.n; k++ {
		sum.Set(m.a.at(k, i))
		m.a.set(k, i, sum.Add(&sum, m.a.at(k, c)))
	}
	for k, x := range m.columns.Row(i) {
		x.Add(x, m.columns.At(c, k))
	}
}
