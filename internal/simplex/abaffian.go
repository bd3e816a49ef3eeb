package simplex

// The implicit LX method, with the basic variables as its pivots, leaves an
// Abaffian whose nonzero rows are (K, I), formula (12). The row of a nonbasic
// variable is the edge along which that variable grows, and H c holds the
// reduced costs. Exchanging a pivot is the rank-one update (15).

import (
	"context"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// abaffian is a way to know K. Row q is basis.movable[q], and column p is basis.basic[p].
type abaffian[T any] interface {
	// build starts afresh from the variables that are placed in the basis. It
	// adds slacks if they are too few, and returns those that it had to leave
	// out, which the caller must place elsewhere before it builds again.
	// Otherwise it numbers the basis and sets the basic entries of x.
	build(ctx context.Context, b *basis, x []T) (dependent []int, err error)
	edge(ctx context.Context, dst *Sparse[T], q int) error
	column(ctx context.Context, dst *Sparse[T], p int) error
	// product sets dst to K c.
	product(ctx context.Context, dst, c []T) error
	// lengths sets dst to the squared lengths of the edges, or to 1 for those that it does not know.
	lengths(dst []float64)
	// exchange follows a change of basis, and sets e.overlaps.
	exchange(ctx context.Context, e *exchange[T]) error
	// drop replaces row q by the last one.
	drop(q int)
}

// exchange is the variable of row q taking the place of that of column p.
type exchange[T any] struct {
	q, p   int
	pivot  T
	edge   Sparse[T] // row q
	ratios Sparse[T] // column p over the pivot
	// overlaps has, in a rounded arithmetic, the inner product of row q with each row in ratios.
	overlaps []float64
}

// termsWorthAThread is the size of update from which a second thread helps.
const termsWorthAThread = 1 << 15

// stored keeps K entry by entry.
type stored[T any] struct {
	*field[T]
	*model[T]
	team    *parallel.Team
	rows    [][]T
	storage []T
	scratch Sparse[T]
}

func (k *stored[T]) edge(_ context.Context, dst *Sparse[T], q int) error {
	k.gather(dst, k.rows[q])
	return nil
}

func (k *stored[T]) column(_ context.Context, dst *Sparse[T], p int) error {
	k.gatherColumn(dst, k.rows, p)
	return nil
}

func (k *stored[T]) product(ctx context.Context, dst, c []T) error {
	for q, row := range k.rows {
		if dst[q] = k.Dot(row, c); !k.Rounds && ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

func (k *stored[T]) lengths(dst []float64) {
	for q, row := range k.rows {
		if dst[q] = 1; k.Rounds {
			dst[q] += k.float(k.Dot(row, row))
		}
	}
}

// exchange is update (15). It touches only the rows with an entry in column
// p, and in them only the columns in which the edge has one.
func (k *stored[T]) exchange(ctx context.Context, e *exchange[T]) error {
	edge := k.rows[e.q]
	k.team.Ranges(len(e.ratios.Index), termsWorthAThread/len(e.edge.Index)+1, func(lo, hi int) {
		for at := lo; at < hi && (k.Rounds || ctx.Err() == nil); at++ {
			if j, ratio := e.ratios.Index[at], e.ratios.Value[at]; j != e.q {
				e.overlaps[at] = k.eliminate(k.rows[j], ratio, &e.edge, edge)
				k.rows[j][e.p] = k.Neg(ratio)
			}
		}
	})
	inverse := k.Div(k.One, e.pivot)
	for at, i := range e.edge.Index {
		edge[i] = k.Mul(e.edge.Value[at], inverse)
	}
	edge[e.p] = inverse
	return ctx.Err()
}

func (k *stored[T]) drop(q int) { k.rows = dropAt(k.rows, q) }

func dropAt[T any](list []T, q int) []T {
	last := len(list) - 1
	list[q] = list[last]
	return list[:last]
}

// build runs the implicit LX method on the rows whose slack is not basic. The
// others have their slack for a pivot, and cost no arithmetic.
func (k *stored[T]) build(ctx context.Context, b *basis, x []T) ([]int, error) {
	var candidates, tight []int
	for v, p := range b.places {
		if v < k.n && p == inBasis {
			candidates = append(candidates, v)
		} else if v >= k.n && p != inBasis {
			tight = append(tight, v-k.n)
		}
	}
	var inverse matrix.Dense[T]
	if len(candidates)+len(tight) > 0 {
		solver, err := k.eliminateColumns(ctx, candidates, tight)
		if err != nil {
			return nil, err
		}
		if rank := solver.Rank(); rank < max(len(tight), len(candidates)) {
			for _, at := range without(len(tight), solver.Pivots()) {
				b.places[k.n+tight[at]] = inBasis
			}
			return pick(candidates, solver.Redundant()), nil
		}
		if inverse, err = solver.RightInverse(ctx); err != nil {
			return nil, err
		}
	}
	number(b, k.bounds)
	return nil, k.fill(ctx, b, x, tight, inverse)
}

// eliminateColumns takes the given columns, on the given rows, as equations.
// A slack's row must be among them.
func (k *stored[T]) eliminateColumns(ctx context.Context, columns, rows []int) (*abs.Solver[T], error) {
	position := positions(k.m, rows)
	equations := k.Zeros(len(columns), len(rows))
	for at, v := range columns {
		if v >= k.n {
			equations.Set(at, position[v-k.n], k.Neg(k.One))
			continue
		}
		for e, i := range k.columns[v].Index {
			if position[i] >= 0 {
				equations.Set(at, position[i], k.columns[v].Value[e])
			}
		}
	}
	return abs.Solve(ctx, k.Scalars, equations, k.Vector(len(columns)), &abs.Options[T]{Method: abs.ImplicitLX, Threads: k.team.Threads()})
}

// fill computes K and x. The structural variables come first in the basis,
// and row t of inverse is how they follow the slack of tight row t.
func (k *stored[T]) fill(ctx context.Context, b *basis, x []T, tight []int, inverse matrix.Dense[T]) error {
	tightAt, column := positions(k.m, tight), positions(k.n+k.m, b.basic)
	slackEdges := k.Zeros(len(tight), k.m)
	for t := range tight {
		if err := ctx.Err(); err != nil {
			return err
		}
		edge := slackEdges.Row(t)
		copy(edge, inverse.Row(t))
		k.gather(&k.scratch, edge)
		for at, p := range k.scratch.Index {
			entries := k.columns[b.basic[p]]
			for e, i := range entries.Index {
				if slack := column[k.n+i]; slack >= 0 {
					edge[slack] = k.Add(edge[slack], k.Mul(entries.Value[e], k.scratch.Value[at]))
				}
			}
		}
	}
	addEdge := func(dst []T, factor T, v int) {
		if v >= k.n {
			k.AddScaled(dst, factor, slackEdges.Row(tightAt[v-k.n]))
			return
		}
		for e, i := range k.columns[v].Index {
			if entry := k.Mul(factor, k.columns[v].Value[e]); tightAt[i] >= 0 {
				k.AddScaled(dst, k.Neg(entry), slackEdges.Row(tightAt[i]))
			} else {
				dst[column[k.n+i]] = k.Add(dst[column[k.n+i]], entry)
			}
		}
	}

	k.allocate(len(b.movable))
	for q, v := range b.movable {
		if addEdge(k.rows[q], k.One, v); !k.Rounds && ctx.Err() != nil {
			break
		}
	}
	values := k.Vector(k.m)
	for v, p := range b.places {
		if p != inBasis && k.Sign(x[v]) != 0 && ctx.Err() == nil {
			addEdge(values, x[v], v)
		}
	}
	for p, v := range b.basic {
		x[v] = values[p]
	}
	return ctx.Err()
}

// allocate makes K zero, with the given number of rows.
func (k *stored[T]) allocate(rows int) {
	if size := rows * k.m; size > len(k.storage) {
		k.storage = k.Vector(size)
	} else {
		k.Clear(k.storage[:size])
	}
	k.rows = slices.Grow(k.rows[:0], rows)
	for q := range rows {
		k.rows = append(k.rows, k.storage[q*k.m:][:k.m])
	}
}

// positions returns where each index below n stands in the list, or -1.
func positions(n int, list []int) []int {
	position := slices.Repeat([]int{-1}, n)
	for at, i := range list {
		position[i] = at
	}
	return position
}

// without returns the indices below n that are not in the list.
func without(n int, list []int) []int {
	var rest []int
	for i, at := range positions(n, list) {
		if at < 0 {
			rest = append(rest, i)
		}
	}
	return rest
}

// pick returns the list's entries at the given positions. It is never nil.
func pick[T any](list []T, at []int) []T {
	picked := make([]T, len(at))
	for k, i := range at {
		picked[k] = list[i]
	}
	return picked
}
