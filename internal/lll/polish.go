package lll

import "errors"

// Eta is the bound on |mu| in a reduced basis.
const Eta = 0.51

// ErrDependent is returned for dependent rows where a basis is needed.
var ErrDependent = errors.New("the rows are linearly dependent")

// exactIsQuick reports whether integers alone cost less than a frame.
func exactIsQuick(b Ints) bool {
	const fewRows, shortBits = 10, 256
	return b.Rows() <= 3 || b.Rows() <= fewRows && bitLen(b) <= shortBits
}

// steerDelta is what steering aims at, so that rounding cannot spoil delta.
func steerDelta(delta float64) float64 {
	const margin, highest = 0.001, 0.9999
	return min(delta+margin, highest)
}

// polish reduces rows whose first n entries are independent, and proves the
// result. Later columns are carried along. It is quick for nearly reduced rows.
func (j *Job) polish(rows Ints, n int, delta float64) (Ints, error) {
	const spareRounds = 16
	for round := range rows.Rows() + spareRounds {
		b := columnRange(rows, 0, n)
		if exactIsQuick(b) {
			break
		}
		j.report("checking", round, 0)
		f := j.newFrame(b, proofSlack)
		if f == nil {
			break
		}
		if f.reduced(delta) == proved {
			return rows, nil
		}
		s, tame := f.steering()
		if tame < rows.Rows() {
			head := rowRange(rows, 0, tame)
			tail, _, err := j.Nearest(head, rowRange(rows, tame, rows.Rows()), n)
			if err != nil {
				return Ints{}, err
			}
			rows = above(head, tail)
			continue
		}
		if s.setSquares(f.lengths) {
			s.limit = 1 << stepBudget
			s.reduce(j, steerDelta(delta))
		}
		if !s.changed {
			break
		}
		next := j.newFeeder(rows, n)
		next.apply(s.planes())
		rows = next.ints()
	}
	return j.reduceExactly(rows, n, delta)
}

// IsReduced decides whether the rows of b are an LLL-reduced basis.
func (j *Job) IsReduced(b Ints, delta float64) (bool, error) {
	if !exactIsQuick(b) {
		if f := j.newFrame(b, proofSlack); f != nil {
			if answer := f.reduced(delta); answer != undecided {
				return answer == proved, nil
			}
		}
	}
	return j.isReducedExactly(b, delta)
}

func (j *Job) independent(b Ints) (bool, error) {
	if b.Rows() > b.Cols() {
		return false, nil
	}
	if j.newFrame(b, proofSlack) != nil {
		return true, nil
	}
	_, err := j.GramDeterminant(b)
	if errors.Is(err, ErrDependent) {
		return false, nil
	}
	return err == nil, err
}
