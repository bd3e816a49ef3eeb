package lll

import (
	"errors"

	"github.com/abaffian/abaffian/internal/intmat"
)

// Reduce returns a reduced basis of the lattice that the rows of a generate.
// If asked, it also returns a unimodular U for which U A is that basis and then
// zeros; its last rows are reduced, and its first rows are reduced against them.
func (j *Job) Reduce(a Ints, delta float64, transform bool) (basis, u Ints, err error) {
	if !transform {
		basis, err = j.reduceInBatches(a, delta)
		return basis, Ints{}, err
	}
	n, m := a.Cols(), a.Rows()
	rows, relations, err := j.reduce(a, delta, true)
	if err != nil {
		return Ints{}, Ints{}, err
	}
	basis, u = intmat.Columns(rows, 0, n), intmat.Columns(rows, n, n+m)
	if relations.Rows() == 0 {
		return basis, u, nil
	}
	if relations, _, err = j.reduce(intmat.Columns(relations, n, n+m), delta, false); err != nil {
		return Ints{}, Ints{}, err
	}
	if u, _, err = j.Nearest(relations, u, m); err != nil {
		return Ints{}, Ints{}, err
	}
	return basis, intmat.Stack(u, relations), nil
}

// reduceInBatches keeps the dimension near the rank when there are many more rows.
func (j *Job) reduceInBatches(a Ints, delta float64) (basis Ints, err error) {
	const spareRows = 16
	a, _ = splitZeros(a, a.Cols())
	basis = intmat.Rows(a, 0, 0)
	// Very many rows may have a low rank, so their batches grow with the basis.
	growing := a.Rows() > manyRows && cheapColumns(a) == nil
	for lo := 0; lo < a.Rows() && err == nil; {
		size := a.Cols()
		if growing {
			size = min(size, 2*basis.Rows()+spareRows)
		}
		hi := min(a.Rows(), lo+size+spareRows)
		batch := intmat.Rows(a, lo, hi)
		if lo > 0 {
			// Most later rows are in the lattice already.
			if batch, _, err = j.Nearest(basis, batch, a.Cols()); err != nil {
				break
			}
			batch, _ = splitZeros(batch, a.Cols())
		}
		if lo = hi; batch.Rows() > 0 {
			basis, _, err = j.reduce(intmat.Stack(basis, batch), delta, false)
		}
	}
	return basis, err
}

// reduce returns the rows [B | U] of a reduced basis, and the rows [0 | U] of
// the relations. Without transform, the basis has no U and the relations mean nothing.
func (j *Job) reduce(a Ints, delta float64, transform bool) (basis, relations Ints, err error) {
	shorter, u, ok := j.headStart(a, delta)
	if !ok {
		return j.climb(a, delta, transform)
	}
	if basis, relations, err = j.climb(shorter, delta, transform); err != nil || !transform {
		return basis, relations, err
	}
	n := a.Cols()
	compose := func(rows Ints) Ints {
		return intmat.Beside(intmat.Columns(rows, 0, n), j.Product(intmat.Columns(rows, n, rows.Cols()), u))
	}
	return compose(basis), compose(relations), nil
}

// climb is reduce without the head start.
func (j *Job) climb(a Ints, delta float64, transform bool) (basis, relations Ints, err error) {
	d, n := a.Rows(), a.Cols()
	start := a
	if transform {
		start = intmat.Beside(a, intmat.Identity(d))
	}
	none, width := intmat.Rows(start, 0, 0), start.Cols()
	if d == 0 {
		return none, none, nil
	}
	if f := j.newFeeder(start, n); f.direct(steerDelta(delta)) {
		if basis, err = j.polish(f.ints(), n, delta); !errors.Is(err, ErrDependent) {
			return basis, none, err
		}
	}
	f := j.newFeeder(intmat.Beside(a, intmat.Identity(d)), n)
	level, ok := f.feed(lowestLevel(a), delta)
	rows := f.ints()
	if err := j.ctx.Err(); err != nil {
		return Ints{}, Ints{}, err
	}
	if ok {
		if basis, relations, err = j.conclude(intmat.Columns(rows, 0, width), n, delta); !errors.Is(err, ErrDependent) {
			return basis, relations, err
		}
	}
	if rows, err = j.feedSlowly(rows, n, level, delta); err != nil {
		return Ints{}, Ints{}, err
	}
	return j.conclude(intmat.Columns(rows, 0, width), n, delta)
}

// conclude parts fed rows into a basis, which it finishes and proves, and relations.
func (j *Job) conclude(rows Ints, n int, delta float64) (basis, relations Ints, err error) {
	if basis, relations = splitZeros(rows, n); basis.Rows() > 1 {
		f := j.newFeeder(basis, n)
		f.settle(0, 0, steerDelta(delta))
		basis, err = j.polish(f.ints(), n, delta)
	}
	return basis, relations, err
}
