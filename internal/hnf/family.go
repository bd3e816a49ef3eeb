package hnf

// The integer vectors of a rational space. The space is given by its free
// coordinates y and the bound ones y X, so its integer vectors are the
// relations of X. Their Hermite form has entries as long as the denominator,
// but in a few columns only. Reducing those first costs a fraction of what the
// whole vectors would, and leaves them nearly reduced.

import (
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
)

// delta is the Lovász constant of every reduction: package lattice's default.
const delta = 0.99

// Family is rational vectors, one for each row of X, which gives their entries
// at Bound. The last len(Free) of them span a space: each is 1 at its own place
// in Free and 0 at the others. Any before those are offsets, and 0 at Free.
type Family struct {
	X           modular.Fractions
	Bound, Free []int
}

// NullFamily returns the null space of a solved system. It uses up s.Kernel.
func NullFamily(s *modular.Solution) Family {
	negate(s.Kernel.Num)
	return Family{s.Kernel, s.Pivots, s.Free}
}

// Effort says how short vectors should be made.
type Effort int

const (
	// Unreduced leaves the free coordinates in Hermite form.
	Unreduced Effort = iota
	// Short is Reduced, except that a large basis with short entries stays as it is.
	Short
	// Reduced makes the basis LLL-reduced, and reduces the offsets against it.
	Reduced
)

// Vectors takes the relations of f.X, and returns a basis of the integer
// vectors of the space, and an integer vector for each offset. Where the
// relations have the pivot 1 in all the offsets' rows, that vector is the offset
// plus a vector of the space. Otherwise those rows say which combination it stands for.
func (j *Job) Vectors(f Family, relations Basis, effort Effort) (offsets, basis Ints, err error) {
	rows := relations.size()
	lead := rows - len(f.Free)
	if effort != Unreduced {
		if relations, err = j.shorten(relations, lead); err != nil {
			return Ints{}, Ints{}, err
		}
	}
	bound, vectors := j.times(relations, f.X.Num, f.X.Den), intmat.Zeros(rows, len(f.Bound)+len(f.Free))
	for i := range rows {
		row := vectors.Row(i)
		for k, c := range f.Bound {
			row[c] = bound.At(i, k)
		}
		if i >= lead {
			row[f.Free[i-lead]].SetInt64(1)
		}
		for k, c := range relations.Columns {
			if c >= lead {
				row[f.Free[c-lead]].Set(relations.Entries.At(i, k))
			}
		}
	}
	offsets, basis = intmat.Rows(vectors, 0, lead), intmat.Rows(vectors, lead, rows)
	if effort == Unreduced || j.cancelled() ||
		effort == Short && len(f.Free) > reducedRows && intmat.BitLen(basis) <= intmat.BitLen(relations.Entries)+shortBits {
		return offsets, basis, j.ctx.Err()
	}
	return j.reduceBoth(offsets, basis)
}

// reduceBoth reduces independent rows by LLL, and the offsets against them.
func (j *Job) reduceBoth(offsets, basis Ints) (_, _ Ints, err error) {
	if basis.Rows() == 0 {
		return offsets, basis, j.ctx.Err()
	}
	basis, _, err = j.lll.Reduce(basis, delta, false)
	if err == nil && !j.cancelled() && offsets.Rows() > 0 {
		offsets, _, err = j.lll.Nearest(basis, offsets, basis.Cols())
	}
	if j.cancelled() {
		err = j.ctx.Err()
	}
	if err != nil {
		return Ints{}, Ints{}, err
	}
	return offsets, intmat.Copy(basis), nil
}

// shorten returns another basis of the same relations, with the same first
// lead columns. The rows of the stored columns, and any others taken with them,
// are zero outside their own columns: they are a small lattice of their own.
func (j *Job) shorten(b Basis, lead int) (Basis, error) {
	n := b.size()
	first, _ := slices.BinarySearch(b.Columns, lead)
	if intmat.BitLen(intmat.Columns(b.Entries, first, len(b.Columns))) <= shortBits || n-lead < 2 {
		return b, nil
	}
	var last []int
	for i := max(lead, n-coreRows); i < n; i++ {
		last = append(last, i)
	}
	b = b.widened(last)
	core := b.Columns[first:]
	rest, entries := intmat.Others(core, n), intmat.Columns(b.Entries, first, len(b.Columns))
	remainders, reduced, err := j.reduceBoth(entries.Pick(rest, nil), entries.Pick(core, nil))
	if err != nil {
		return Basis{}, err
	}
	for k, i := range core {
		copy(entries.Row(i), reduced.Row(k))
	}
	for k, i := range rest {
		copy(entries.Row(i), remainders.Row(k))
	}
	return b, nil
}

// vectorsOf is Vectors for a caller that need not see the relations.
func (j *Job) vectorsOf(f Family, effort Effort) (offsets, basis Ints, err error) {
	relations, err := j.Relations(f.X)
	if err != nil {
		return Ints{}, Ints{}, err
	}
	return j.Vectors(f, relations, effort)
}
