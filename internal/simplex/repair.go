package simplex

// A basis that was optimal is left slightly infeasible when its bounds are
// restored or magnified. Phase one would mend that with no regard for the
// objective. Dual pivots, which use the same K and the same update, keep it.

import (
	"context"
	"math"
	"slices"
)

// leastDualPivot is the size of entry below which a violation is left to phase one.
const leastDualPivot = 1e-7

// repair takes dual pivots while it can.
func (s *steering) repair(ctx context.Context) error {
	defer s.scoreAll()
	for limit := s.pivots + s.m; s.violated > 0 && s.pivots < limit; s.job.pivoted(floatStage) {
		p, excess := s.worstViolation()
		if err := s.k.column(ctx, &s.change.ratios, p); err != nil {
			return err
		}
		side := int(s.sides[s.basic[p]])
		q, rate := s.dualRatioTest(&s.change.ratios, side)
		if q < 0 {
			break
		}
		if err := s.k.edge(ctx, &s.change.edge, q); err != nil {
			return err
		}
		end := stop[float64]{slices.Index(s.change.edge.Index, p), placeToward(side), excess / math.Abs(rate)}
		if err := s.advance(ctx, q, -side*s.Sign(rate), end); err != nil {
			return err
		}
		if side := s.side(s.basic[p]); side != 0 {
			if err := s.setSide(ctx, p, side); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *steering) worstViolation() (column int, excess float64) {
	for p, v := range s.basic {
		if s.sides[v] == 0 {
			continue
		}
		if bound, _ := s.bounds[v].toward(int(s.sides[v])); !(math.Abs(s.x[v]-bound) <= excess) {
			column, excess = p, math.Abs(s.x[v]-bound)
		}
	}
	return column, excess
}

// dualRatioTest returns the row whose edge ends a violation at the least cost, or -1, by Harris's two passes.
func (s *steering) dualRatioTest(column *Sparse[float64], side int) (q int, rate float64) {
	price := func(at int) (float64, bool) {
		j, rate := column.Index[at], column.Value[at]
		direction := -side * s.Sign(rate)
		return max(0, float64(direction)*s.reduced[j]), math.Abs(rate) >= leastDualPivot && s.places[s.movable[j]] != placeToward(direction)
	}
	reach := math.Inf(1)
	for at, rate := range column.Value {
		if cost, ok := price(at); ok {
			reach = min(reach, (cost+s.leastGain)/math.Abs(rate))
		}
	}
	q = -1
	for at, entry := range column.Value {
		if cost, ok := price(at); ok && cost <= reach*math.Abs(entry) && math.Abs(entry) > math.Abs(rate) {
			q, rate = column.Index[at], entry
		}
	}
	return q, rate
}
