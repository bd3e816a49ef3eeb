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

// largestCost keeps magnified costs from drowning the small ones in their rounding errors.
const largestCost = 1e5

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

	// One side at a time: a long step on magnified bounds would lose what they show.
	primalUnit, dualUnit := 0, s.job.scaling.objective
	if !math.IsInf(primal, -1) {
		primalUnit = min(int(primal), 0)
	} else if !math.IsInf(dual, -1) {
		dualUnit = min(int(dual), dualUnit)
	}
	for v, unit := range units {
		s.bounds[v] = floatBounds(shifted[v], -unit-primalUnit)
		s.cost[v] = min(max(scaledFloat(reduced[v], unit-dualUnit), -largestCost), largestCost)
	}
	clear(s.x)
	if !slices.Equal(s.places, vertex.places) {
		copy(s.places, vertex.places)
		return s.refresh(ctx)
	}
	return s.reprice(ctx)
}
