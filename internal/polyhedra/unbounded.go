package polyhedra

// An unbounded body has no integer point or infinitely many, and the rows whose
// slacks are bounded decide which. They describe a bounded body, once the
// directions that they do not see are left out. In those directions the other
// rows leave a cone with an interior, which has integer points wherever it starts.

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

// searchUnbounded is Search for an unbounded body, given its feasible dictionary and a real point.
func (j *Job) searchUnbounded(b *Body, d *dictionary, start chord, endless bool, visit func(Run) bool) error {
	shadow, err := j.shadow(b, d)
	if err != nil {
		return err
	}
	found := false
	if err := j.Search(shadow, false, func(Run) bool { found = true; return false }); err != nil || !found {
		return err
	}
	if !endless {
		return ErrInfinite
	}
	centre := make(Vector, b.dimension())
	for c, x := range start.num {
		centre[c] = j.floor(x, start.den)
	}
	return j.searchBoxes(b, centre, visit)
}

// shadow returns the bounded body that has an integer point exactly if b has.
func (j *Job) shadow(b *Body, d *dictionary) (*Body, error) {
	var rows []Vector
	shadow := &Body{}
	for i := 0; i < len(b.Rows) && j.ctx.Err() == nil; i++ {
		if d.boundsSlack(i) {
			rows, shadow.Sides = append(rows, b.Rows[i]), append(shadow.Sides, b.Sides[i])
		}
	}
	if err := j.ctx.Err(); err != nil || len(rows) == 0 {
		return shadow, err
	}
	// The values that the rows can take are the lattice of their columns.
	columns := matrix.Build(b.dimension(), len(rows), func(c, i int) *big.Int { return rows[i][c].Big() })
	values, err := lattice.Reduce(j.ctx, columns, &lattice.Options{Threads: j.team.Threads()})
	if err != nil {
		return nil, err
	}
	shadow.Basis = make([]Vector, values.Basis.Rows())
	for i := range rows {
		shadow.Rows = append(shadow.Rows, FromBigs(values.Basis.Col(i)))
	}
	return shadow, nil
}

// searchBoxes visits the points in ever larger boxes around a centre, until it is stopped.
func (j *Job) searchBoxes(b *Body, centre Vector, visit func(Run) bool) error {
	// A radius grows fourfold at first, and in the end doubles its digits.
	const leastGrowth, slowUntil = 4, 1 << 8
	k, going := b.dimension(), true
	for searched, radius := (Int{word: -1}), one; going; {
		box := &Body{Rows: slices.Clone(b.Rows), Sides: slices.Clone(b.Sides), Origin: centre.Negated(), Basis: identity(k)}
		for c, e := range box.Basis {
			box.Rows = append(box.Rows, e, e.Negated())
			box.Sides = append(box.Sides, j.add(radius, centre[c]), j.sub(radius, centre[c]))
		}
		origin := j.combination(b.Origin, centre, b.Basis)
		err := j.Search(box, false, func(r Run) bool {
			for offset := range r.Points {
				if slices.ContainsFunc(offset, func(x Int) bool { return x.abs().cmp(searched) > 0 }) {
					going = visit(Run{Count: one, first: j.combination(origin, offset, b.Basis)})
				}
				if !going || j.ctx.Err() != nil {
					return false
				}
			}
			return true
		})
		if err != nil {
			return err
		}
		searched, radius = radius, j.mul(radius, j.add(Int{word: leastGrowth}, j.floor(radius, Int{word: slowUntil})))
	}
	return nil
}
