package hnf

// A lattice that contains M Z^n has a triangular basis whose pivots divide M,
// and its entries matter only modulo M. A new row is cleared against each pivot
// in turn, by steps that are unimodular on the pair. What is left of it goes on
// to the later pivots, so those always span all of the lattice that starts
// with zeros (Howell's property), and M need not be a multiple of the determinant.

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
)

// triangle is such a basis. The last of its residue rows is the row being added.
type triangle struct {
	job    *Job
	pivots []*big.Int // never changed in place
	rows   residues
	step   bezout
}

// newTriangle returns the lattice M Z^n.
func (j *Job) newTriangle(n int, modulus *big.Int) *triangle {
	return &triangle{job: j, pivots: slices.Repeat([]*big.Int{modulus}, n), rows: j.newResidues(n+1, n, modulus)}
}

func (t *triangle) addAll(a Ints) {
	n := len(t.pivots)
	var pivot big.Int
	for i := 0; i < a.Rows() && !t.job.cancelled(); i++ {
		for c, x := range a.Row(i) {
			t.rows.set(n, c, x)
		}
		for c := range n {
			if t.rows.at(n, c).Sign() == 0 {
				continue
			}
			t.step.clear(t.rows, pivot.Set(t.pivots[c]), c, n, c)
			if pivot.Cmp(t.pivots[c]) != 0 {
				t.pivots[c] = new(big.Int).Set(&pivot)
			}
		}
		t.job.Run.Report("triangular form", i+1, a.Rows())
	}
}

// hermite reduces the entries above the pivots.
func (t *triangle) hermite(modulus *big.Int) Basis {
	n := len(t.pivots)
	b := Basis{Columns: []int{}}
	for c := range t.pivots {
		if !intmat.IsOne(t.pivots[c]) {
			b.Columns = append(b.Columns, c)
		}
	}
	b.Entries = intmat.Zeros(n, len(b.Columns))
	var q, rest big.Int
	for i := n - 1; i >= 0 && !t.job.cancelled(); i-- {
		for c := i + 1; c < n; c++ {
			x := t.rows.at(i, c)
			if x.Sign() == 0 {
				continue
			}
			if q.DivMod(x, t.pivots[c], &rest); q.Sign() != 0 {
				t.rows.set(i, c, &rest)
				if t.pivots[c].Cmp(modulus) != 0 {
					t.rows.subtract(i, c, c+1, &q)
				}
			}
		}
		for k, c := range b.Columns {
			if c == i {
				b.Entries.At(i, k).Set(t.pivots[c])
			} else if c > i {
				b.Entries.At(i, k).Set(t.rows.at(i, c))
			}
		}
	}
	return b
}

// Modulo returns the Hermite form of the lattice that the rows of a generate
// together with modulus Z^n, for a positive modulus.
func (j *Job) Modulo(a Ints, modulus *big.Int) (Basis, error) {
	if intmat.IsOne(modulus) {
		return unitBasis(a.Cols()), j.ctx.Err()
	}
	t := j.newTriangle(a.Cols(), modulus)
	t.addAll(a)
	return t.hermite(modulus), j.ctx.Err()
}

// extend returns the Hermite form of b's lattice, which contains modulus Z^n,
// with more rows. The first few usually shrink the determinant, and with it the
// modulus and the columns that matter, so they come in growing batches.
func (j *Job) extend(b Basis, modulus *big.Int, a Ints) (Basis, error) {
	for lo, hi := 0, 0; lo < a.Rows() && len(b.Columns) > 0; lo = hi {
		hi = min(a.Rows(), 4*lo+2)
		modulus = gcd(modulus, b.Det())
		t := j.newTriangle(len(b.Columns), modulus)
		for k, i := range b.Columns {
			t.pivots[k] = b.pivot(k)
			for c := k + 1; c < len(b.Columns); c++ {
				t.rows.set(k, c, b.Entries.At(i, c))
			}
		}
		t.addAll(j.withoutUnits(intmat.Rows(a, lo, hi), b, intmat.Others(b.Columns, b.size())))
		core := t.hermite(modulus).Dense()
		if err := j.ctx.Err(); err != nil {
			return Basis{}, err
		}
		b.Entries = intmat.Copy(b.Entries)
		for k, i := range b.Columns {
			copy(b.Entries.Row(i), core.Row(k))
		}
		j.reduce(b)
		b = b.trimmed()
	}
	return b, j.ctx.Err()
}
