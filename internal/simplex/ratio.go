package simplex

import "slices"

// stop is a point of an edge at which a variable reaches a bound.
type stop[T any] struct {
	entry  int // of the edge, or ownBound
	place  place
	length T
}

// ownBound marks the stop at which the entering variable reaches its other bound.
const ownBound = -1

// firstStop finds the first bound that the edge of row q, which is in w.change, must not pass.
//
// This is (14), for bounds on both sides. As in Harris's test, the variables
// may pass their bounds by the overshoot, and the largest pivot within that
// reach is taken. In an exact arithmetic that only breaks ties.
func (w *walk[T]) firstStop(q, direction int) (end stop[T], found bool) {
	reach, blocked := w.collectStops(direction)
	entering := w.movable[q]
	for _, s := range w.stops {
		if w.compare(s.length, reach) <= 0 && (!found || w.prefers(s.entry, end.entry)) {
			end, found = s, true
		}
	}
	if bound, ok := w.bounds[entering].toward(direction); ok {
		if length := w.signed(direction, w.Sub(bound, w.x[entering])); !blocked || w.compare(length, reach) <= 0 {
			end, found = stop[T]{ownBound, placeToward(direction), length}, true
		}
	}
	return end, found
}

// ratioTest finds where to leave the edge. Phase one passes the points at which
// a violation ends for as long as the sum of the violations still falls.
func (w *walk[T]) ratioTest(q, direction int) (end stop[T], found bool) {
	edge := &w.change.edge
	end, found = w.firstStop(q, direction)
	if found {
		w.breaks = slices.DeleteFunc(w.breaks, func(s stop[T]) bool { return w.compare(s.length, end.length) >= 0 })
	}
	slices.SortStableFunc(w.breaks, func(a, b stop[T]) int { return w.compare(a.length, b.length) })
	fall := w.Abs(w.slope(q))
	for at, s := range w.breaks {
		fall = w.Sub(fall, w.Mul(w.Abs(edge.Value[s.entry]), w.penalty(w.basic[edge.Index[s.entry]])))
		if w.compare(fall, w.leastGain) <= 0 || (!found && at == len(w.breaks)-1) {
			return s, true
		}
	}
	return end, found
}

// collectStops lists the bounds that the edge must not pass in w.stops, and
// those at which a violation ends in w.breaks. It returns how far the edge reaches.
func (w *walk[T]) collectStops(direction int) (reach T, blocked bool) {
	edge := &w.change.edge
	w.stops, w.breaks = w.stops[:0], w.breaks[:0]
	for at, p := range edge.Index {
		v, rate := w.basic[p], edge.Value[at]
		sign := direction * w.Sign(rate)
		if int(w.sides[v]) == sign || w.CmpAbs(rate, w.leastRate) <= 0 {
			continue
		}
		rate = w.signed(direction, rate)
		if w.sides[v] != 0 {
			bound, _ := w.bounds[v].toward(-sign)
			w.breaks = append(w.breaks, stop[T]{at, placeToward(-sign), w.Div(w.Sub(bound, w.x[v]), rate)})
		}
		bound, ok := w.bounds[v].toward(sign)
		if !ok {
			continue
		}
		length := w.Div(w.Sub(bound, w.x[v]), rate)
		if blocked && w.compare(length, reach) > 0 {
			continue
		}
		w.stops = append(w.stops, stop[T]{at, placeToward(sign), length})
		if loose := w.Add(length, w.Div(w.overshoot, w.Abs(rate))); !blocked || w.compare(loose, reach) < 0 {
			if reach, blocked = loose, true; w.Sign(reach) < 0 {
				reach = w.Zero
			}
		}
	}
	return reach, blocked
}

// prefers reports whether entry a of the edge makes a better pivot than entry b.
func (w *walk[T]) prefers(a, b int) bool {
	edge := &w.change.edge
	if w.bland {
		return w.basic[edge.Index[a]] < w.basic[edge.Index[b]]
	}
	return w.CmpAbs(edge.Value[a], edge.Value[b]) > 0
}

// isShaky reports whether a stop's pivot is so small beside its edge that the update would lose many digits.
func (w *walk[T]) isShaky(end stop[T]) bool {
	const leastShare = 1e-6
	rates := w.change.edge.Value
	return end.entry != ownBound && w.float(w.Abs(rates[end.entry])) < leastShare*max(1, w.float(w.MaxAbs(rates)))
}
