package simplex

// This file is the simplex method, for any arithmetic.
//
// It is the primal method with bounds. While basic variables violate their
// bounds it minimizes the sum of the violations, which is phase one, so it can
// start from any basis. The reduced costs of both phases are kept up to date.

import (
	"context"
	"math"
	"slices"

	"github.com/abaffian/abaffian/internal/kernel"
)

// walk is the state of the simplex method.
type walk[T any] struct {
	*field[T]
	*model[T]
	basis
	k abaffian[T]
	x []T

	sides    []int8 // of each variable: 1 above its upper bound, -1 below its lower one
	violated int

	// For each row of K:
	reduced, relief []T       // the reduced costs of the objective and of the violations
	weights         []float64 // the squared length of the edge, or an estimate
	scores          []float64 // the gain a unit of length; 0 if the variable may not enter

	// bland asks for the least-index rule, which cannot cycle.
	bland bool
	// wary passes over an edge whose pivot is small.
	wary bool
	// stalls counts the pivots since the last one that moved.
	stalls int
	pivots int

	observer func(entering, leaving int, change T, x []T, feasible bool)

	change exchange[T]
	stops  []stop[T]
	breaks []stop[T]
}

// verdict is how a walk ended.
type verdict struct {
	status Status // empty if it has not
	places []place
	sides  []int8
	// The ray is the edge along which this variable moves in this direction.
	variable, direction int
}

func newWalk[T any](f *field[T], problem *model[T], k abaffian[T], places []place) *walk[T] {
	w := &walk[T]{field: f, model: problem, k: k, x: f.Vector(len(places)), sides: make([]int8, len(places))}
	w.places = slices.Clone(places)
	w.change.overlaps = make([]float64, problem.n)
	for v, p := range places {
		w.x[v] = w.bounds[v].at(p, f.Zero)
	}
	return w
}

// rebuild computes everything from the places and the nonbasic values.
func (w *walk[T]) rebuild(ctx context.Context) error {
	for {
		dependent, err := w.k.build(ctx, &w.basis, w.x)
		if err != nil {
			return err
		}
		if dependent == nil {
			break
		}
		for _, v := range dependent {
			w.places[v] = restingPlace(w.field, &w.bounds[v], w.x[v])
			w.x[v] = w.bounds[v].at(w.places[v], w.Zero)
		}
	}
	w.weights, w.scores = make([]float64, len(w.movable)), make([]float64, len(w.movable))
	w.k.lengths(w.weights)
	return w.reprice(ctx)
}

// restingPlace returns the bound nearest to x.
func restingPlace[T any](f *field[T], b *interval[T], x T) place {
	switch {
	case b.hasLower && (!b.hasUpper || f.CmpAbs(f.Sub(x, b.lower), f.Sub(x, b.upper)) <= 0):
		return atLower
	case b.hasUpper:
		return atUpper
	}
	return atZero
}

// reprice computes the reduced costs H c of both phases.
func (w *walk[T]) reprice(ctx context.Context) error {
	clear(w.sides)
	w.violated = 0
	penalties := w.Vector(w.m)
	for p, v := range w.basic {
		if w.sides[v] = w.side(v); w.sides[v] != 0 {
			w.violated++
			penalties[p] = w.signed(int(w.sides[v]), w.penalty(v))
		}
	}
	w.reduced, w.relief = w.Vector(len(w.movable)), w.Vector(len(w.movable))
	for _, phase := range [][2][]T{{w.relief, penalties}, {w.reduced, pick(w.cost, w.basic)}} {
		if w.Sign(w.MaxAbs(phase[1])) != 0 {
			if err := w.k.product(ctx, phase[0], phase[1]); err != nil {
				return err
			}
		}
	}
	for q, v := range w.movable {
		w.reduced[q] = w.Add(w.reduced[q], w.cost[v])
	}
	w.scoreAll()
	return nil
}

func (f *field[T]) signed(sign int, x T) T {
	if sign < 0 {
		return f.Neg(x)
	}
	return x
}

func (w *walk[T]) side(v int) int8 { return sideOf(w.field, &w.bounds[v], w.x[v]) }

func sideOf[T any](f *field[T], b *interval[T], x T) int8 {
	switch {
	case b.hasLower && f.compare(x, b.lower) < 0 && f.compare(f.Sub(b.lower, x), f.violation) > 0:
		return -1
	case b.hasUpper && f.compare(x, b.upper) > 0 && f.compare(f.Sub(x, b.upper), f.violation) > 0:
		return 1
	}
	return 0
}

// slope returns the reduced cost of row q in the present phase.
func (w *walk[T]) slope(q int) T {
	if w.violated > 0 {
		return w.relief[q]
	}
	return w.reduced[q]
}

func (w *walk[T]) score(q int) {
	const least, most = 1e-300, 1e300 // an exact slope may lie outside the range of a double
	slope := w.slope(q)
	w.scores[q] = 0
	if w.places[w.movable[q]] != placeToward(-w.Sign(slope)) && w.CmpAbs(slope, w.leastGain) > 0 {
		if w.scores[q] = min(math.Abs(w.float(slope))/math.Sqrt(w.weights[q]), most); !(w.scores[q] > least) {
			w.scores[q] = least
		}
	}
}

func (w *walk[T]) scoreAll() {
	for q := range w.movable {
		w.score(q)
	}
}

// entering returns the row of the steepest edge that leads down, or -1.
func (w *walk[T]) entering() int {
	best := kernel.IndexMaxAbs(w.scores)
	if best < 0 || w.scores[best] == 0 {
		return -1
	}
	if w.bland {
		for q, score := range w.scores {
			if score > 0 && w.movable[q] < w.movable[best] {
				best = q
			}
		}
	}
	return best
}

// step moves along one edge, or finds that none is left.
func (w *walk[T]) step(ctx context.Context) (verdict, error) {
	q := w.entering()
	if q < 0 && w.violated > 0 {
		return verdict{status: Infeasible, places: w.places, sides: w.sides}, nil
	} else if q < 0 {
		return verdict{status: Optimal, places: w.places}, nil
	}
	if err := w.k.edge(ctx, &w.change.edge, q); err != nil {
		return verdict{}, err
	}
	direction := -w.Sign(w.slope(q))
	end, found := w.ratioTest(q, direction)
	switch {
	case !found && w.violated == 0:
		return verdict{status: Unbounded, places: w.places, variable: w.movable[q], direction: direction}, nil
	case !found, w.wary && w.isShaky(end):
		w.scores[q] = 0 // only rounding leads here
		return verdict{}, nil
	}
	return verdict{}, w.advance(ctx, q, direction, end)
}

// advance follows the edge of row q, which is in w.change, up to a stop.
func (w *walk[T]) advance(ctx context.Context, q, direction int, end stop[T]) error {
	w.pivots++
	if w.stalls++; w.compare(end.length, w.violation) > 0 {
		w.stalls = 0
	}
	wasFeasible, entering := w.violated == 0, w.movable[q]
	if w.Sign(end.length) > 0 {
		if err := w.move(ctx, q, w.signed(direction, end.length)); err != nil {
			return err
		}
	}
	if w.observer != nil {
		leaving := entering
		if end.entry != ownBound {
			leaving = w.basic[w.change.edge.Index[end.entry]]
		}
		w.observer(entering, leaving, w.signed(direction, end.length), w.x, w.violated == 0)
	}
	if end.entry == ownBound {
		w.places[entering] = end.place
		w.x[entering] = w.bounds[entering].at(end.place, w.Zero)
		w.score(q)
	} else if err := w.pivot(ctx, q, end); err != nil {
		return err
	}
	if wasFeasible != (w.violated == 0) {
		w.scoreAll()
	}
	return nil
}

// move adds delta times the edge of row q, which is in w.change, to x.
func (w *walk[T]) move(ctx context.Context, q int, delta T) error {
	w.x[w.movable[q]] = w.Add(w.x[w.movable[q]], delta)
	for at, p := range w.change.edge.Index {
		v := w.basic[p]
		w.x[v] = w.Add(w.x[v], w.Mul(delta, w.change.edge.Value[at]))
		if side := w.side(v); side != w.sides[v] {
			if err := w.setSide(ctx, p, side); err != nil {
				return err
			}
		}
	}
	return nil
}

// setSide changes what phase one charges for the variable of column p.
func (w *walk[T]) setSide(ctx context.Context, p int, side int8) error {
	v, column := w.basic[p], &w.change.ratios
	old := w.sides[v]
	w.sides[v] = side
	if w.violated += int(side*side - old*old); w.violated == 0 {
		w.Clear(w.relief)
		return nil
	}
	if err := w.k.column(ctx, column, p); err != nil {
		return err
	}
	w.eliminate(w.relief, w.Mul(w.FromInt(int64(old-side)), w.penalty(v)), column, nil)
	for _, q := range column.Index {
		w.score(q)
	}
	return nil
}

// pivot exchanges the variable of row q with the one that stops its edge.
func (w *walk[T]) pivot(ctx context.Context, q int, end stop[T]) error {
	e := &w.change
	e.q, e.p, e.pivot = q, e.edge.Index[end.entry], e.edge.Value[end.entry]
	entering, leaving := w.movable[q], w.basic[e.p]
	if w.sides[leaving] != 0 { // rounding has left it short of its bound
		if err := w.setSide(ctx, e.p, 0); err != nil {
			return err
		}
	}
	if err := w.k.column(ctx, &e.ratios, e.p); err != nil {
		return err
	}
	w.Divide(e.ratios.Value, e.pivot)
	w.places[entering], w.places[leaving] = inBasis, end.place
	w.basic[e.p], w.movable[q] = entering, leaving
	if err := w.k.exchange(ctx, e); err != nil {
		return err
	}
	for _, costs := range [][]T{w.reduced, w.relief} {
		if cost := costs[q]; w.Sign(cost) != 0 {
			w.eliminate(costs, cost, &e.ratios, nil)
			costs[q] = w.Div(cost, e.pivot)
		}
	}
	w.reweigh(e)
	for _, j := range e.ratios.Index {
		w.score(j)
	}
	if w.bounds[leaving].fixed {
		w.k.drop(q)
		w.movable, w.reduced, w.relief = dropAt(w.movable, q), dropAt(w.reduced, q), dropAt(w.relief, q)
		w.weights, w.scores = dropAt(w.weights, q), dropAt(w.scores, q)
	}
	return nil
}

// reweigh updates the edges' lengths: by Goldfarb and Reid's recurrence where
// the overlaps come with the update, and otherwise by Harris's devex estimate.
func (w *walk[T]) reweigh(e *exchange[T]) {
	length := 1.0
	for _, rate := range e.edge.Value {
		r := w.float(rate)
		length += r * r
	}
	for at, j := range e.ratios.Index {
		if r := w.float(e.ratios.Value[at]); w.Rounds {
			w.weights[j] = max(w.weights[j]+r*(r*length-2*e.overlaps[at]), 1+r*r)
		} else {
			w.weights[j] = max(w.weights[j], r*r*length)
		}
	}
	pivot := w.float(e.pivot)
	w.weights[e.q] = max(length/(pivot*pivot), 1)
}
