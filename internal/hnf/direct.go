package hnf

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// insertion keeps the Hermite form of the rows so far, which bounds its entries
// (Kannan and Bachem). Rows may be longer than n, to carry a transform.
type insertion struct {
	n       int
	rows    [][]*big.Int
	pivots  []int
	step    bezout
	scratch [3]big.Int
}

// direct is Hermite for a matrix with few rows or columns.
func (j *Job) direct(a Ints, transform bool) (*Echelon, error) {
	m, n := a.Rows(), a.Cols()
	if transform {
		unit := intmat.Identity(m)
		a = matrix.Build(m, n+m, func(i, c int) *big.Int {
			if c < n {
				return a.At(i, c)
			}
			return unit.At(i, c-n)
		})
	}
	work := intmat.Copy(a)
	in := insertion{n: n, rows: make([][]*big.Int, 0, m), pivots: make([]int, 0, min(m, n))}
	var zero [][]*big.Int
	for i := range m {
		if err := j.ctx.Err(); err != nil {
			return nil, err
		}
		if !in.add(j, work.Row(i)) && transform {
			zero = append(zero, work.Row(i))
		}
	}
	rank := len(in.rows)
	rows := slices.Concat(in.rows, zero)
	e := &Echelon{Pivots: in.pivots, H: matrix.Build(rank, n, func(i, c int) *big.Int { return rows[i][c] })}
	if transform {
		u := matrix.Build(m, m, func(i, c int) *big.Int { return rows[i][n+c] })
		solutions, kernel, err := j.reduceBoth(intmat.Rows(u, 0, rank), intmat.Rows(u, rank, m))
		if err != nil {
			return nil, err
		}
		e.U = intmat.Stack(solutions, kernel)
	}
	return e, j.ctx.Err()
}

// add takes a row over, and reports whether it raised the rank. If not, it is left zero.
func (in *insertion) add(j *Job, row []*big.Int) (raised bool) {
	changed := false
	for c := 0; c < in.n && !raised && !j.cancelled(); c++ {
		if row[c].Sign() == 0 {
			continue
		}
		k, taken := slices.BinarySearch(in.pivots, c)
		if !taken {
			if row[c].Sign() < 0 {
				negate(matrix.AsRow(row))
			}
			in.rows, in.pivots, raised = slices.Insert(in.rows, k, row), slices.Insert(in.pivots, k, c), true
			break
		}
		above := in.rows[k]
		if q := in.step.plan(above[c], row[c]); q != nil {
			intmat.SubtractMultiple(row[c:], q, above[c:], &in.scratch[0])
			continue
		}
		row[c].SetInt64(0)
		for l := c + 1; l < len(row); l++ {
			in.step.apply(above[l], row[l], &in.scratch)
		}
		changed = true
	}
	if changed || raised {
		in.reduce(j)
	}
	return raised
}

func (in *insertion) reduce(j *Job) {
	q, rest, term := &in.scratch[0], &in.scratch[1], &in.scratch[2]
	for i := len(in.rows) - 2; i >= 0; i-- {
		for k := i + 1; k < len(in.rows) && !j.cancelled(); k++ {
			c := in.pivots[k]
			if x, pivot := in.rows[i][c], in.rows[k][c]; x.Sign() < 0 || x.Cmp(pivot) >= 0 {
				q.DivMod(x, pivot, rest)
				intmat.SubtractMultiple(in.rows[i][c:], q, in.rows[k][c:], term)
			}
		}
	}
}
