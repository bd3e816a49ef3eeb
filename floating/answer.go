package floating

// From an analysis S = S_J U to answers. The fit y on the independent columns
// S_J is a basic solution, and the shortest x with U x = y is that of least norm.

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/abaffian/abaffian/matrix"
)

// cached returns what a slot holds, and fills it first if it is empty.
func cached[T Number, V any](j *job[T], slot *atomic.Pointer[V], build func() *V) *V {
	v := slot.Load()
	if v == nil {
		if v = build(); !j.failed() {
			slot.Store(v)
		}
	}
	return v
}

// unknowns returns X, in the caller's units.
func (j *job[T]) unknowns(f *factors[T], b matrix.Dense[T], g goal) matrix.Dense[T] {
	if j.failed() {
		return matrix.Dense[T]{}
	}
	an, m, n := f.an, f.an.s.Rows(), f.an.s.Cols()
	if an.solved.Cols() > 0 {
		return j.restored(sides[T]{an.solved, an.sides.exponents}, an.cols)
	}
	if g == bestFit && j.outgrowsFloat64(an) {
		return j.fitInBigFloat(an, b, 0)
	}
	y := j.centred(sides[T]{Dense: b}, an.rows)
	switch {
	case an.kind == eliminated && (g == anySolution || m == n):
		return j.restored(sides[T]{j.solve(an.frame, y.Dense), y.exponents}, an.cols)
	case an.kind == eliminated: // S x = y is all there is to meet
	case g == anySolution:
		y.Dense = j.consistentFit(an, y.Dense)
	case an.rows == nil || an.rank == m:
		y.Dense = j.fit(an.frame, y.Dense)
	default:
		fitting := cached(j, &f.fitting, func() *weighted[T] {
			return j.weigh(columnsAsRows(an.s, an.pivots), an.rows.inverse(), math.Inf(-1))
		})
		if j.failed() {
			return matrix.Dense[T]{}
		}
		if spread := j.spreadBits(an.rows); j.isStiff(fitting, spread) && float64(m)*float64(n)*float64(an.rank+b.Cols()) <= stiffTerms {
			return j.fitInBigFloat(an, b, int(2*spread+j.bits))
		}
		y = j.weightedFit(fitting, j.centred(sides[T]{Dense: b}, nil))
	}
	if g == anySolution || an.rank == n {
		return j.restored(sides[T]{j.scattered(an, y.Dense), y.exponents}, an.cols)
	}
	shortest := cached(j, &f.shortest, func() *weighted[T] {
		if an.kind == eliminated {
			return j.weigh(an.s, an.cols.inverse(), math.Inf(-1))
		}
		return j.weigh(j.reducedRows(f), an.cols.inverse(), an.condition-j.bits)
	})
	if j.failed() {
		return matrix.Dense[T]{}
	}
	return j.restored(j.leastNorm(shortest, y), nil)
}

// scattered returns the basic solution that is Y at the pivots.
func (j *job[T]) scattered(an *analysis[T], y matrix.Dense[T]) matrix.Dense[T] {
	x := j.ops.Zeros(an.s.Cols(), y.Cols())
	for i, k := range an.pivots {
		copy(x.Row(k), y.Row(i))
	}
	return x
}

// reducedRows returns the U with S = S_J U, for the pivot columns J.
func (j *job[T]) reducedRows(f *factors[T]) matrix.Dense[T] {
	return *cached(j, &f.reduced, func() *matrix.Dense[T] {
		columns, s := f.an.frame, f.an.s
		// A sketch with rows to spare has the same U, and saves a pass over a large S.
		if sketch := f.an.sketch; f.an.rank > 0 && 2*f.an.rank <= sketch.Rows() && !isBrief(s) && !j.refines(columns, s.Cols()) {
			if small := j.orthogonalFrame(columnsAsRows(sketch, f.an.pivots), nil); small != nil {
				columns, s = small, sketch
			}
		}
		u := j.inverseT(columns, s)
		if columns == f.an.frame {
			u = j.improveFit(columns, s, u)
		}
		for i, k := range f.an.pivots {
			setColumn(u, k, j.ops.Unit(f.an.rank, i))
		}
		return &u
	})
}

// basis has a row for each free column, which is 1 there and 0 at the other free columns.
func (j *job[T]) basis(f *factors[T]) matrix.Dense[T] {
	an, n := f.an, f.an.s.Cols()
	if an.rank == n {
		return matrix.New[T](0, n)
	}
	pivots := an.pivots
	if an.kind == eliminated {
		pivots = an.solver.Pivots()
	}
	isPivot, free := make([]bool, n), make([]int, 0, n-an.rank)
	for _, k := range pivots {
		isPivot[k] = true
	}
	for k := range n {
		if !isPivot[k] {
			free = append(free, k)
		}
	}
	var basis matrix.Dense[T]
	if an.kind == eliminated {
		rows, err := an.solver.Basis(j.ctx)
		basis = j.orZeros(rows, err, len(free), n)
	} else {
		basis = j.ops.Zeros(len(free), n)
		u := j.reducedRows(f)
		for at, k := range free {
			basis.Set(at, k, j.ops.One)
			for i, pivot := range pivots {
				basis.Set(at, pivot, j.ops.Neg(u.At(i, k)))
			}
		}
	}
	if an.cols == nil {
		return basis
	}
	back := make(shifts, len(free))
	for at, k := range free {
		back[at] = -an.cols[k]
	}
	return j.restored(sides[T]{basis, an.cols}, back)
}

// answer checks X as the caller will get it, and adds the rest.
func (j *job[T]) answer(f *factors[T], b, x matrix.Dense[T], g goal) (*Solutions[T], error) {
	if j.failed() {
		return nil, j.err
	}
	an := f.an
	scaledB := j.centred(sides[T]{Dense: b}, an.rows)
	scaledX := j.shifted(x, an.cols.inverse(), scaledB.exponents.inverse())
	r := an.residual
	if r.Cols() == 0 || !slices.Equal(entries(scaledX), entries(an.solved)) {
		r = j.residuals(scaledB.Dense, an.s, scaledX)
	}
	allowed := max(-goodShare*j.bits, j.num.Log2(j.tolerance)+marginBits)
	for k := 0; k < b.Cols() && (g == anySolution || an.rank == b.Rows()); k++ {
		if j.backwardError(&an.scaling, column(r, k), column(scaledX, k), column(scaledB.Dense, k)) > allowed {
			j.fail(errRange) // x underflowed
		}
	}
	result := &Solutions[T]{
		X: x, Rank: an.rank, Condition: j.conditionNumber(an), Residuals: j.norms(sides[T]{r, scaledB.exponents}, an.rows.inverse()),
	}
	if !j.opts.Particular && !j.failed() {
		result.Basis = j.basis(f)
	}
	if j.failed() {
		return nil, j.err
	}
	return result, nil
}
