package simplex

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// onBound is the relative distance within which another method's point counts as on a bound.
const onBound = 1e-7

// crossOver starts the walk from any point. The variables furthest from their
// bounds form the basis, and the others are pushed to a bound one by one.
func (s *steering) crossOver(ctx context.Context, x []float64) error {
	if s.IndexInvalid(x) >= 0 {
		return s.refresh(ctx)
	}
	room := make([]float64, len(x))
	var inner []int
	for v := range x {
		b := &s.bounds[v]
		s.places[v] = restingPlace(s.field, b, x[v])
		s.x[v] = b.at(s.places[v], 0)
		if room[v] = math.Abs(x[v] - s.x[v]); !b.fixed && room[v] > onBound*(1+math.Abs(s.x[v])) {
			s.x[v], inner = x[v], append(inner, v)
		}
	}
	slices.SortStableFunc(inner, func(a, b int) int { return cmp.Compare(room[b], room[a]) })
	solver, err := s.matrix.eliminateColumns(ctx, inner, without(s.m, nil))
	if err != nil {
		return err
	}
	for _, at := range solver.Independent() {
		s.places[inner[at]] = inBasis
	}
	for _, i := range without(s.m, solver.Pivots()) {
		s.places[s.n+i] = inBasis
	}
	if err := s.refresh(ctx); err != nil {
		return err
	}
	for _, v := range inner {
		if q := slices.Index(s.movable, v); q >= 0 && s.gap(q) != 0 {
			if err := cmp.Or(ctx.Err(), s.push(ctx, q)); err != nil {
				return err
			}
		}
	}
	return nil
}

// push moves the variable of row q to its place, or into the basis if another stops it.
func (s *steering) push(ctx context.Context, q int) error {
	if err := s.k.edge(ctx, &s.change.edge, q); err != nil {
		return err
	}
	direction, length := s.Sign(s.gap(q)), math.Abs(s.gap(q))
	end, found := s.firstStop(q, direction)
	if !found || end.length >= length || s.isShaky(end) {
		end = stop[float64]{ownBound, s.places[s.movable[q]], length}
	}
	s.job.stepped("moves to a vertex")
	return s.advance(ctx, q, direction, end)
}
