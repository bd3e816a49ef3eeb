package floating

// Modified Huang with the largest remaining equation first, which is what
// makes its rank right. The equations are the columns of a matrix M.
//
// To know each one's remainder H m would cost a pass over M a step. A sketch
// shows them all for one pass a round: its rows are random combinations of the
// rows of H M. Implicit LX on the sketch then takes, at each step, the column
// that is largest once those before it are removed. That is only the order:
// modified Huang judges each column itself. A rank r costs O(m n r).

import (
	"math"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// skeleton is a largest set of independent columns of a matrix.
type skeleton[T any] struct {
	pivots []int
	frame  *frame[T] // whose rows are those columns
	// sketch is a few random combinations of the matrix's rows.
	sketch matrix.Dense[T]
	// With weights, column k of combinations makes column k of the matrix from
	// pivots that are no lighter, and is exactly 0 at the others.
	combinations matrix.Dense[T]
}

type revealer[T Number] struct {
	*job[T]
	m       matrix.Dense[T]
	weights shifts
	huang   *abs.Solver[T]

	offered []int     // the columns that huang has seen
	open    []int     // those not yet settled
	sizes   []float64 // of each column in the first sketch
	floor   float64   // the relative remainder at which a column is dependent
	skeleton[T]
}

// reveal finds a skeleton. Weights make it prefer the columns that they enlarge.
func (j *job[T]) reveal(m matrix.Dense[T], weights shifts, tolerance T) skeleton[T] {
	most := min(m.Rows(), m.Cols())
	r := revealer[T]{
		job: j, m: m, weights: weights, open: count(m.Cols()), floor: j.num.Log2(tolerance),
		huang: j.newSolver(m.Rows(), abs.Options[T]{Method: abs.ModifiedHuang, Tolerance: tolerance}),
	}
	if r.pivots = []int{}; weights != nil {
		r.combinations = j.ops.Zeros(most, m.Cols())
	}
	for rows := minSketch; len(r.open) > 0 && len(r.pivots) < most && !j.failed(); {
		before := len(r.offered)
		r.round(rows)
		rows = max(minSketch, min(4*(len(r.offered)-before)-minSketch, maxSketch, most-len(r.pivots)))
		j.report("rank", len(r.pivots), 0)
	}
	r.settle(r.open)

	if len(r.offered) > len(r.pivots) {
		r.huang = nil // it would hold right-hand sides against the columns that it refused
	}
	if r.frame = j.orthogonalFrame(columnsAsRows(m, r.pivots), r.huang); r.frame == nil {
		j.fail(errPrecision)
	}
	return r.skeleton
}

// round settles the columns that a sketch shows to be dependent, and offers the largest others.
func (r *revealer[T]) round(rows int) {
	mix, err := r.huang.ProjectAll(r.random(rows, r.m.Rows(), len(r.offered)))
	sketch := r.ops.Zeros(rows, r.m.Cols())
	r.ops.SubProduct(r.team, sketch, r.orZeros(mix, err, rows, r.m.Rows()), r.m)
	remainders := r.columnSizes(sketch)
	if r.sizes == nil {
		r.sizes, r.sketch = remainders, sketch
	}
	if r.closeDependent(remainders); len(r.open) == 0 {
		return
	}

	if len(r.open) < sketch.Cols() {
		sketch = sketch.Pick(nil, r.open)
	}
	lx, sketched := r.order(sketch), slices.Clone(r.open)
	picks, before := lx.Pivots(), len(r.offered)
	for i, at := range picks {
		picks[i] = sketched[at]
	}
	r.offered = append(r.offered, picks...)
	r.fail(r.huang.AddAll(r.ctx, columnsAsRows(r.m, picks), r.ops.Vector(len(picks))))
	if len(picks) == 0 {
		r.fail(errRange)
	}
	if r.failed() {
		return
	}
	rank := len(r.pivots)
	for _, step := range r.huang.Independent()[rank:] {
		r.pivots = append(r.pivots, r.offered[step])
	}
	if first := r.offered[before]; len(r.pivots) == rank || r.pivots[rank] != first {
		r.floor = max(r.floor, remainders[first]-r.sizes[first]) // or each column like it would take a round
	}
	r.settle(picks)
	slices.Sort(picks)
	r.open = slices.DeleteFunc(r.open, func(k int) bool {
		_, found := slices.BinarySearch(picks, k)
		return found
	})

	// The rows that implicit LX had left over are a sketch of what now remains, and spare a pass.
	if spare := lx.Redundant(); r.weights == nil && len(r.pivots) == rank+len(picks) && len(spare) >= minSketch/2 {
		rest, err := lx.ProjectAll(sketch.Pick(spare[:min(len(spare), minSketch)], nil))
		remainders = make([]float64, r.m.Cols())
		for at, size := range r.columnSizes(r.orZeros(rest, err, 0, len(sketched))) {
			remainders[sketched[at]] = size
		}
		r.closeDependent(remainders)
	}
}

func (r *revealer[T]) closeDependent(remainders []float64) {
	dependent := make([]int, 0, len(r.open))
	r.open = slices.DeleteFunc(r.open, func(k int) bool {
		if remainders[k] > r.sizes[k]+r.floor {
			return false
		}
		dependent = append(dependent, k)
		return true
	})
	r.settle(dependent)
}

// order runs implicit LX on the sketch of the open columns. Its pivots are the largest, in turn.
func (r *revealer[T]) order(sketch matrix.Dense[T]) *abs.Solver[T] {
	if r.weights != nil {
		weights := make(shifts, len(r.open))
		for at, k := range r.open {
			weights[at] = r.weights[k]
		}
		sketch = r.shifted(sketch, toUnit(r.rowTops(sketch, weights)), weights)
	}
	lx := r.newSolver(sketch.Cols(), abs.Options[T]{LowMemory: true, Tolerance: r.power(-roundShare * r.bits)})
	r.take(lx, sketch, nil)
	return lx
}

func (r *revealer[T]) columnSizes(a matrix.Dense[T]) []float64 {
	tops, sizes := r.ops.Vector(a.Cols()), make([]float64, a.Cols())
	for i := range a.Rows() {
		r.surveyRow(a.Row(i), tops)
	}
	for k, top := range tops {
		if sizes[k] = r.num.Log2(top); math.IsInf(sizes[k], 1) {
			r.fail(errRange)
		}
	}
	return sizes
}

// settle notes how the pivots so far make up some columns. To wait for the
// lighter pivots would let rounding errors in, which the weights then magnify.
// A lighter pivot of the same round gets no share that is within the tolerance.
func (r *revealer[T]) settle(columns []int) {
	if r.weights == nil || len(columns) == 0 || r.failed() {
		return
	}
	shares, err := r.huang.ResolveTransposed(r.ctx, r.m.Pick(nil, columns))
	shares = r.orZeros(shares, err, len(r.offered), len(columns))
	for i, step := range r.huang.Independent() {
		pivot := r.offered[step]
		for at, k := range columns {
			share := shares.At(step, at)
			if r.weights[pivot] >= r.weights[k] || r.num.Log2(share)+r.sizes[pivot] > r.sizes[k]+r.floor {
				r.combinations.Set(i, k, share)
			}
		}
	}
}

func columnsAsRows[T any](a matrix.Dense[T], columns []int) matrix.Dense[T] {
	return a.Pick(nil, columns).Transpose()
}

// count returns 0, ..., n-1.
func count(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}
