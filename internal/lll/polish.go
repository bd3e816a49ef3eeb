package lll

import (
	"errors"

	"github.com/abaffian/abaffian/internal/intmat"
)

// Eta is the bound on |mu| in a reduced basis.
const Eta = 0.51

// ErrDependent is returned for dependent rows where a basis is needed.
var ErrDependent = errors.New("the rows are linearly dependent")

// steerDelta is what steering aims at, so that rounding cannot spoil delta.
func steerDelta(delta float64) float64 {
	const margin, highest = 0.001, 0.9999
	return min(delta+margin, highest)
}

// polish reduces rows whose first n entries are independent, and proves the
// result. Later columns are carried along. It is quick for nearly reduced rows.
func (j *Job) polish(rows Ints, n int, delta float64) (Ints, error) {
	const maxTamings = 16
	swaps, tamings := swapsPerRound(rows.Rows()), 0
	for round := range maxRounds(rows.Rows()) {
		b := intmat.Columns(rows, 0, n)
		if reducedByBalls(b, delta) {
			return rows, nil
		}
		if exactIsQuick(b) {
			return j.reduceExactly(rows, n, delta)
		}
		j.report("checking", round, 0)
		f := j.newFrame(b, proofSlack)
		if f == nil {
			break
		}
		if f.reduced(delta) == proved {
			return rows, nil
		}
		s, ok := f.steering()
		if !ok {
			if tamings++; tamings > maxTamings {
				break
			}
			rows = j.tame(f, s, rows)
			continue
		}
		if !s.setSquares(f.lengths) {
			break
		}
		if s.reduce(j, steerDelta(delta), swaps) == failed {
			if swaps /= 4; swaps == 0 {
				break
			}
			continue
		}
		if !s.changed {
			break
		}
		next := j.newFeeder(rows, n)
		next.apply(s.planes())
		rows = next.ints()
	}
	j.report("reducing in integers", 0, 0)
	return j.reduceExactly(rows, n, delta)
}

// tame size-reduces rows whose mu are too large for steering. That leaves the
// Gram-Schmidt vectors as they are, so one frame serves throughout; it is used up.
func (j *Job) tame(f *frame, s *steering, rows Ints) Ints {
	d := rows.Rows()
	rows, f.w = intmat.Copy(rows), intmat.Copy(f.w)
	var hi int
	for lo := 1; lo < d && !j.cancelled(); lo = hi {
		// Rows that are about reduced among themselves go together.
		for hi = lo + 1; hi < d && f.load(s, hi, lo, 1); {
			hi++
		}
		coefficients := intmat.WithRoom(hi-lo, lo, 64)
		j.divide(f, s, f.w.View(lo, hi, 0, lo), coefficients)
		taken := j.Product(coefficients, intmat.Rows(rows, 0, lo))
		for i := lo; i < hi; i++ {
			for c, x := range rows.Row(i) {
				x.Sub(x, taken.At(i-lo, c))
			}
			if !f.load(s, i, 0, moderate) {
				hi = d
				break
			}
		}
	}
	return rows
}

// IsReduced decides whether the rows of b are an LLL-reduced basis.
func (j *Job) IsReduced(b Ints, delta float64) (bool, error) {
	if reducedByBalls(b, delta) {
		return true, nil
	}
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
