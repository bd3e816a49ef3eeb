package optimize

import (
	"cmp"

	"github.com/abaffian/abaffian/matrix"
)

// standardForm is a region with a slack for each inequality: a x + |a| s = b and
// s >= 0, so that s has the units of x. Only bounds are left to stop a step,
// which is the beta of formula (20).
type standardForm struct {
	*region[float64]
	original *region[float64]
}

func newStandardForm(r *region[float64]) *standardForm {
	m, s := r.rows.Rows(), *r.space
	s.n += m - r.equations
	rows := matrix.New[float64](m, s.n)
	for i := range m {
		copy(rows.Row(i), r.rows.Row(i))
		if i >= r.equations {
			rows.Set(i, r.n+i-r.equations, slackUnit(r, i))
		}
	}
	f := &standardForm{emptyRegion(&s, m, rows), r}
	copy(f.b, r.b[:m])
	for i := r.equations; i < len(r.b); i++ {
		f.absent[f.index(i)] = r.absent[i]
		if i >= m {
			f.b[f.index(i)] = r.b[i]
		}
	}
	return f
}

// slackUnit returns the |a| of constraint i, which is 1 for a bound.
func slackUnit(r *region[float64], i int) float64 { return cmp.Or(r.MaxAbs(r.normal(i)), 1) }

// index returns the constraint that stands for the original's constraint i.
func (f *standardForm) index(i int) int {
	switch r := f.original; {
	case i >= r.upper(0):
		return f.upper(i - r.upper(0))
	case i >= r.equations && i < r.lower(0):
		return f.lower(r.n + i - r.equations)
	}
	return i
}

// enter returns a point of the original with its slacks, and the constraints to
// hold there: every row, and the bounds that are met, as in a basic solution.
func (f *standardForm) enter(x []float64) (point []float64, held []int) {
	point = append(point, x...)
	r, excesses := f.original, f.original.excesses(x)
	for i := r.equations; i < f.equations; i++ {
		if !r.violates(i, excesses[i], r.MaxAbs(x)) {
			excesses[i] = 0
		}
		point = append(point, max(0, -excesses[i]/slackUnit(r, i)))
	}
	for i, excess := range f.excesses(point) {
		if i < f.equations || !f.absent[i] && excess == 0 {
			held = append(held, i)
		}
	}
	return point, held
}

// leave returns the multipliers of the original constraints.
func (f *standardForm) leave(y []float64) []float64 {
	original := make([]float64, len(f.original.b))
	for i := range original {
		if original[i] = y[f.index(i)]; i >= f.original.equations {
			original[i] /= slackUnit(f.original, i)
		}
	}
	return original
}

// padded returns a with a diagonal for the slacks, as an n x n matrix.
func padded(a matrix.Dense[float64], n int, diagonal float64) matrix.Dense[float64] {
	p := matrix.New[float64](n, n)
	for i := range n {
		if i < a.Rows() {
			copy(p.Row(i), a.Row(i))
		} else {
			p.Set(i, i, diagonal)
		}
	}
	return p
}
