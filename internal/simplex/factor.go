package simplex

// A basis is solved exactly in integers. Most of it is triangular: slacks,
// and rows and columns with a single entry once others are gone. Those are
// peeled off and solved by substitution, and only the core is lifted.

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// equations is A x - r = 0, with each row multiplied so that it is whole.
type equations struct {
	rows, columns []Sparse[*big.Int]
}

func newEquations(p *Program) *equations {
	n, total := len(p.Cost)-len(p.Rows), len(p.Rows)
	for _, row := range p.Rows {
		total += len(row.Index)
	}
	rows, index, value := make([]Sparse[*big.Int], len(p.Rows)), make([]int, total), make([]*big.Int, total)
	for i, row := range p.Rows {
		size := copy(index, row.Index)
		scale := modular.Clear(value[:size], row.Value)
		index[size], value[size] = n+i, scale.Neg(scale)
		rows[i], index, value = Sparse[*big.Int]{index[:size+1], value[:size+1]}, index[size+1:], value[size+1:]
	}
	return &equations{rows, Transpose(rows, len(p.Cost))}
}

// pair is an equation and the unknown that it gives.
type pair struct{ line, unknown int }

// triangle is the order in which to solve a square system.
type triangle struct {
	lines                   []Sparse[*big.Int]
	before, after           []pair // the core
	coreLines, coreUnknowns []int
	core                    func() *modular.Block
}

// factor is a basis, ready for solves with it and with its transpose.
type factor struct {
	*equations
	primal, dual triangle
}

// newFactor takes m basic variables. If they are dependent it returns some to
// leave out, and the rows whose slacks can replace them.
func newFactor(ctx context.Context, run *modular.Run, eq *equations, basic []int) (f *factor, dependent, uncovered []int, err error) {
	t := peel(eq, basic)
	var block *modular.Block
	if size := len(t.coreLines); size > 0 {
		zero, position := new(big.Int), positions(len(eq.columns), t.coreUnknowns)
		entries, _ := matrix.Wrap(size, size, size, slices.Repeat([]*big.Int{zero}, size*size)) // the sizes agree
		for at, i := range t.coreLines {
			for e, v := range eq.rows[i].Index {
				if position[v] >= 0 {
					entries.Set(at, position[v], eq.rows[i].Value[e])
				}
			}
		}
		core := modular.FromInts(run.Team, entries)
		if block, err = modular.Nonsingular(ctx, run, core); errors.Is(err, abs.ErrSingular) {
			s, err := modular.Solve(ctx, run, core, core.Pick([]int{}, nil), false)
			if err != nil {
				return nil, nil, nil, err
			}
			return nil, pick(t.coreUnknowns, s.Free), pick(t.coreLines, without(size, s.Rows)), nil
		} else if err != nil {
			return nil, nil, nil, err
		}
	}
	t.core = func() *modular.Block { return block }
	dual := triangle{eq.columns, mirrored(t.after), mirrored(t.before), t.coreUnknowns, t.coreLines, block.Transposed}
	return &factor{eq, t, dual}, nil, nil, nil
}

func mirrored(pairs []pair) []pair {
	mirror := make([]pair, len(pairs))
	for at, p := range pairs {
		mirror[len(pairs)-1-at] = pair{p.unknown, p.line}
	}
	return mirror
}

// peel orders a basis. Taking out a single-entry column shortens no row, and
// the reverse, so one sweep of each kind finds them all.
func peel(eq *equations, basic []int) triangle {
	rowLeft, columnLeft := slices.Repeat([]bool{true}, len(eq.rows)), make([]bool, len(eq.columns))
	for _, v := range basic {
		columnLeft[v] = true
	}
	t := triangle{lines: eq.rows}
	t.after = mirrored(singletons(eq.columns, eq.rows, columnLeft, rowLeft))
	t.before = singletons(eq.rows, eq.columns, rowLeft, columnLeft)
	t.coreLines, t.coreUnknowns = marked(rowLeft), marked(columnLeft)
	return t
}

// singletons takes out lines that meet just one crossing line, with that line, until there are none.
func singletons(lines, crossing []Sparse[*big.Int], left, crossingLeft []bool) (pairs []pair) {
	counts := make([]int, len(lines))
	var queue []int
	for _, i := range marked(left) {
		for _, j := range lines[i].Index {
			if crossingLeft[j] {
				counts[i]++
			}
		}
		if counts[i] == 1 {
			queue = append(queue, i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		if counts[i] != 1 {
			continue
		}
		j := lines[i].Index[slices.IndexFunc(lines[i].Index, func(j int) bool { return crossingLeft[j] })]
		pairs, left[i], crossingLeft[j] = append(pairs, pair{i, j}), false, false
		for _, other := range crossing[j].Index {
			if counts[other]--; left[other] && counts[other] == 1 {
				queue = append(queue, other)
			}
		}
	}
	return pairs
}

func marked(flags []bool) (list []int) {
	for i, flag := range flags {
		if flag {
			list = append(list, i)
		}
	}
	return list
}

// complete returns the solution of the equations with the given nonbasic
// values. The basic entries of x must be zero.
func (f *factor) complete(ctx context.Context, x []*big.Rat) (modular.Fractions, error) {
	values := newGrowing(x)
	err := f.primal.solve(ctx, values, nil)
	return values.fractions(0, len(x)), err
}

// reduce returns the cost minus the combination of the equations that makes it zero on the basis.
func (f *factor) reduce(ctx context.Context, cost []*big.Rat) (modular.Fractions, error) {
	m := len(f.rows)
	values := newGrowing(slices.Concat(slices.Repeat([]*big.Rat{new(big.Rat)}, m), cost))
	costOf := func(v int) int { return m + v }
	if err := f.dual.solve(ctx, values, costOf); err != nil {
		return modular.Fractions{}, err
	}
	for v := range cost {
		if err := ctx.Err(); err != nil {
			return modular.Fractions{}, err
		}
		values.set(m+v, values.sum(&f.columns[v], v, costOf))
	}
	return values.fractions(m, m+len(cost)), nil
}

// solve sets the unknowns, which are zero, so that each line sums to zero. If
// constant is not nil, it gives the entry of x that a line also adds.
func (t *triangle) solve(ctx context.Context, x *growing, constant func(line int) int) error {
	substitute := func(pairs []pair) error {
		for _, p := range pairs {
			if line := &t.lines[p.line]; ctx.Err() == nil {
				x.setQuotient(p.unknown, x.sum(line, p.line, constant), line.Value[slices.Index(line.Index, p.unknown)])
			}
		}
		return ctx.Err()
	}
	if err := substitute(t.before); err != nil {
		return err
	}
	if len(t.coreLines) > 0 {
		side := make([]*big.Int, len(t.coreLines))
		for at, i := range t.coreLines {
			side[at] = x.sum(&t.lines[i], i, constant)
			side[at].Neg(side[at])
		}
		solution, err := t.core().Solve(ctx, modular.FromInts(nil, matrix.AsRow(side)))
		if err != nil {
			return err
		}
		x.grow(solution.Den)
		for at, v := range t.coreUnknowns {
			x.set(v, solution.Num.At(0, at))
		}
	}
	return substitute(t.after)
}
