package lll

import "errors"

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
	basis, u = columnRange(rows, 0, n), columnRange(rows, n, n+m)
	if relations.Rows() == 0 {
		return basis, u, nil
	}
	if relations, _, err = j.reduce(columnRange(relations, n, n+m), delta, false); err != nil {
		return Ints{}, Ints{}, err
	}
	if u, _, err = j.Nearest(relations, u, m); err != nil {
		return Ints{}, Ints{}, err
	}
	return basis, above(u, relations), nil
}

// reduceInBatches keeps the dimension near the rank when there are many more rows.
func (j *Job) reduceInBatches(a Ints, delta float64) (basis Ints, err error) {
	const spareRows = 16
	a, _ = splitZeros(a, a.Cols())
	basis = rowRange(a, 0, 0)
	for lo := 0; lo < a.Rows() && err == nil; {
		hi := min(a.Rows(), lo+a.Cols()+spareRows)
		batch := rowRange(a, lo, hi)
		if lo > 0 {
			// Most later rows are in the lattice already.
			if batch, _, err = j.Nearest(basis, batch, a.Cols()); err != nil {
				break
			}
			batch, _ = splitZeros(batch, a.Cols())
		}
		if lo = hi; batch.Rows() > 0 {
			basis, _, err = j.reduce(above(basis, batch), delta, false)
		}
	}
	return basis, err
}

// reduce returns the rows [B | U] of a reduced basis, and the rows [0 | U] of
// the relations. Without transform, the basis has no U and the relations mean nothing.
func (j *Job) reduce(a Ints, delta float64, transform bool) (basis, relations Ints, err error) {
	d, n := a.Rows(), a.Cols()
	start, width := a, n
	if transform {
		start, width = beside(a, identity(d)), n+d
	}
	if d == 0 {
		return start, start, nil
	}
	if f := j.newFeeder(start, n); f.direct(steerDelta(delta)) {
		if basis, err = j.polish(f.ints(), n, delta); !errors.Is(err, ErrDependent) {
			return basis, Ints{}, err
		}
	}
	f := j.newFeeder(j.headStart(a), n)
	level, ok := f.feed(f.topLevel(), delta)
	rows := f.ints()
	if err := j.ctx.Err(); err != nil {
		return Ints{}, Ints{}, err
	}
	if ok {
		if basis, relations, err = j.conclude(columnRange(rows, 0, width), n, delta); !errors.Is(err, ErrDependent) {
			return basis, relations, err
		}
	}
	if rows, err = j.feedSlowly(rows, n, level, delta); err != nil {
		return Ints{}, Ints{}, err
	}
	return j.conclude(columnRange(rows, 0, width), n, delta)
}

// conclude parts fed rows into a basis, which it finishes and proves, and relations.
func (j *Job) conclude(rows Ints, n int, delta float64) (basis, relations Ints, err error) {
	if basis, relations = splitZeros(rows, n); basis.Rows() > 1 {
		f := j.newFeeder(basis, n)
		f.finish(steerDelta(delta))
		basis, err = j.polish(f.ints(), n, delta)
	}
	return basis, relations, err
}

func (j *Job) headStart(a Ints) Ints { return beside(a, identity(a.Rows())) }

func (f *feeder) topLevel() int {
	top := 0
	for i := range f.m.rows {
		for c := range f.n {
			x, exp := leading(f.m.entry(i, c))
			top = max(top, exp+exponent(x))
		}
	}
	return top
}
