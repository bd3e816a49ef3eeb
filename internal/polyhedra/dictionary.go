package polyhedra

// The search asks for the range of one coordinate millions of times, and only
// the fixed coordinates change in between. So each question keeps its optimal
// basis, and mends it by the dual simplex method: mostly with no pivot at all.
// Package lp would start afresh each time. Pivots are fraction-free, so every
// entry is a minor of the system, and every bound is exact.

import "slices"

// dictionary is C t + s = d, solved for some of the k coordinates t, which are
// free, and of the slacks s >= 0. Slack i has the number k + i. Row i says that
//
//	den * basic[i] = rows[i][k] + the sum of rows[i][c] * (the change in nonbasic[c]).
//
// A nonbasic slack is 0, and a nonbasic coordinate is fixed at its entry of at.
type dictionary struct {
	*Job
	k               int
	rows            []Vector
	den             Int
	basic, nonbasic []int
	at              Vector
}

// objective is the value of a row, with a sign. With the sign 0 every basis is optimal.
type objective struct{ row, sign int }

// greedyPivots times the dimension is how many pivots go by the largest gain,
// before Bland's rule takes over and makes sure of an end.
const greedyPivots = 8

// newDictionary makes every coordinate basic that can be, and reports whether
// all could. One that cannot runs along a line.
func (j *Job) newDictionary(b *Body) (d *dictionary, pointed bool) {
	k := b.dimension()
	d = &dictionary{Job: j, k: k, den: one, at: make(Vector, k)}
	for i, row := range b.Rows {
		d.rows, d.basic = append(d.rows, append(row.Negated(), b.Sides[i])), append(d.basic, k+i)
	}
	for c := range k {
		d.nonbasic = append(d.nonbasic, c)
	}
	pointed = true
	for c := 0; c < k && j.ctx.Err() == nil; c++ {
		r := -1
		for i, row := range d.rows {
			if d.basic[i] >= k && row[c].word != 0 && (r < 0 || row[c].abs().cmp(d.rows[r][c].abs()) < 0) {
				r = i
			}
		}
		if r < 0 {
			pointed = false
		} else {
			d.pivot(r, c)
		}
	}
	return d, pointed
}

func (d *dictionary) clone() *dictionary {
	c := *d
	c.rows, c.basic, c.nonbasic, c.at = slices.Clone(d.rows), slices.Clone(d.basic), slices.Clone(d.nonbasic), slices.Clone(d.at)
	for i, row := range c.rows {
		c.rows[i] = slices.Clone(row)
	}
	return &c
}

// pivot exchanges the variables of a row and a column.
func (d *dictionary) pivot(r, c int) {
	top := d.rows[r]
	sign, size := top[c].Sign(), top[c].abs()
	for l, x := range top {
		top[l] = x.signed(-sign)
	}
	top[c] = d.den.signed(sign)
	sameDen := size.cmp(d.den) == 0
	for i, row := range d.rows {
		factor := row[c]
		if i == r || factor.word == 0 && sameDen {
			continue
		}
		for l, x := range row {
			if top[l].word != 0 || x.word != 0 && !sameDen {
				row[l] = d.cross(size, x, factor, top[l], d.den)
			}
		}
		row[c] = factor.signed(sign)
	}
	d.den = size
	d.basic[r], d.nonbasic[c] = d.nonbasic[c], d.basic[r]
}

// fix makes a basic coordinate nonbasic, at 0.
func (d *dictionary) fix(coordinate int) {
	r := slices.Index(d.basic, coordinate)
	for c, v := range d.nonbasic {
		if v >= d.k && d.rows[r][c].word != 0 {
			d.pivot(r, c)
			return
		}
	}
}

// moveTo sets the fixed coordinates to those of t.
func (d *dictionary) moveTo(t Vector) {
	for c, v := range d.nonbasic {
		if v >= d.k || d.at[v] == t[v] {
			continue
		}
		change := d.sub(t[v], d.at[v])
		for _, row := range d.rows {
			if row[c].word != 0 {
				row[d.k] = d.plusProduct(row[d.k], change, row[c])
			}
		}
		d.at[v] = t[v]
	}
}

// restore makes an optimal basis feasible by the dual simplex method. It reports
// false if there is no point, or if the job is cancelled.
func (d *dictionary) restore(o objective) bool {
	for pivots := 0; d.ctx.Err() == nil; pivots++ {
		r, greedy := -1, pivots < greedyPivots*d.k
		for i, row := range d.rows {
			if row[d.k].word < 0 && d.basic[i] >= d.k &&
				(r < 0 || greedy && row[d.k].cmp(d.rows[r][d.k]) < 0 || !greedy && d.basic[i] < d.basic[r]) {
				r = i
			}
		}
		if r < 0 {
			return true
		}
		c, row, rates := -1, d.rows[r], d.rows[o.row]
		for l, v := range d.nonbasic {
			if v < d.k || row[l].word <= 0 {
				continue
			}
			if c < 0 {
				c = l
			} else if order := o.sign * d.cmpProducts(rates[l], row[c], rates[c], row[l]); order > 0 || order == 0 && v < d.nonbasic[c] {
				c = l
			}
		}
		if c < 0 {
			return false
		}
		d.pivot(r, c)
	}
	return false
}

// maximize makes a feasible basis optimal by the simplex method. It reports
// false if the objective has no bound, or if the job is cancelled.
func (d *dictionary) maximize(o objective) bool {
	for pivots := 0; d.ctx.Err() == nil; pivots++ {
		c, rates, greedy := -1, d.rows[o.row], pivots < greedyPivots*d.k
		for l, v := range d.nonbasic {
			if v >= d.k && rates[l].Sign() == o.sign &&
				(c < 0 || greedy && rates[l].cmp(rates[c]) == o.sign || !greedy && v < d.nonbasic[c]) {
				c = l
			}
		}
		if c < 0 {
			return true
		}
		r := -1
		for i, row := range d.rows {
			if d.basic[i] < d.k || row[c].word >= 0 {
				continue
			}
			if r < 0 {
				r = i
			} else if order := d.cmpProducts(row[d.k], d.rows[r][c], d.rows[r][d.k], row[c]); order > 0 || order == 0 && d.basic[i] < d.basic[r] {
				r = i
			}
		}
		if r < 0 {
			return false
		}
		d.pivot(r, c)
	}
	return false
}

// along returns the objective that raises or lowers a basic coordinate.
func (d *dictionary) along(coordinate, sign int) objective {
	return objective{slices.Index(d.basic, coordinate), sign}
}

// point returns den times the coordinates.
func (d *dictionary) point() Vector {
	t := make(Vector, d.k)
	for i, v := range d.basic {
		if v < d.k {
			t[v] = d.rows[i][d.k]
		}
	}
	return t
}

// boundsSlack reports whether slack i has an upper bound. The basis must be feasible.
func (d *dictionary) boundsSlack(i int) bool {
	// A copy of the slack's row, under a number that no pivot takes, follows it in and out of the basis.
	row := make(Vector, d.k+1)
	if r := slices.Index(d.basic, d.k+i); r >= 0 {
		copy(row, d.rows[r])
	} else {
		row[slices.Index(d.nonbasic, d.k+i)] = d.den
	}
	m := len(d.rows)
	d.rows, d.basic = append(d.rows, row), append(d.basic, -1)
	bounded := d.maximize(objective{m, 1})
	d.rows, d.basic = d.rows[:m], d.basic[:m]
	return bounded
}
