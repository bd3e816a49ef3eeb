package simplex

// When a vertex fails its proof it is usually wrong by less than the
// tolerances. Its exact values show by how much. Moving the origin to the
// vertex and magnifying what is wrong gives a program with the same K and the
// same optimal bases, on which doubles can go on. This is iterative refinement
// as Gleixner, Steffy and Wolter apply it to linear programs.

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// refine makes the walk go on from an exact vertex x with exact reduced costs.
func (s *steering) refine(ctx context.Context, vertex *basis, x, reduced []*big.Rat) error {
	exact, units := s.job.exact, s.job.scaling.units
	shifted := slices.Clone(exact.bounds)
	primal, dual := math.Inf(-1), math.Inf(-1) // the logarithms of the largest errors
	for v := range shifted {
		b := &shifted[v]
		if b.hasLower {
			if b.lower = new(big.Rat).Sub(b.lower, x[v]); b.lower.Sign() > 0 {
				primal = max(primal, magnitude(b.lower)-float64(units[v]))
			}
		}
		if b.hasUpper {
			if b.upper = new(big.Rat).Sub(b.upper, x[v]); b.upper.Sign() < 0 {
				primal = max(primal, magnitude(b.upper)-float64(units[v]))
			}
		}
		if sign := reduced[v].Sign(); sign != 0 && !b.fixed && vertex.places[v] != placeToward(-sign) {
			dual = max(dual, magnitude(reduced[v])+float64(units[v]))
		}
	}

	// A side that is right keeps its magnification, so that it stays right.
	if !math.IsInf(primal, -1) {
		s.primalZoom = max(-int(primal), 0)
	}
	if !math.IsInf(dual, -1) {
		s.dualZoom = max(s.job.scaling.objective-int(dual), 0)
	}
	for v, unit := range units {
		s.bounds[v] = floatBounds(shifted[v], s.primalZoom-unit)
		s.cost[v] = clamp(scaledFloat(reduced[v], s.dualZoom+unit-s.job.scaling.objective))
	}
	clear(s.x)
	s.unperturbed, s.violation = nil, floatViolation
	if !slices.Equal(s.places, vertex.places) {
		copy(s.places, vertex.places)
		return s.refresh(ctx)
	}
	return s.reprice(ctx)
}
