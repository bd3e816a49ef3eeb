package simplex

import (
	"math"
	"math/big"
	"slices"
)

// scaling measures variable v in units of 2^units[v], and the objective in
// units of 2^objective, so that coefficients, bounds and costs are all near 1
// and one set of tolerances suits every program.
type scaling struct {
	units     []int
	objective int
}

const (
	// scalingPasses is how often the rows and columns are balanced in turn.
	scalingPasses = 6
	// lineBits limits the pull of a tiny coefficient on its row and column.
	lineBits = 10
	// spreadBits is how far below the others a number may lie and still count
	// in choosing their unit. One that is too small for the tolerances is found
	// by refinement, while one that is too large breaks them.
	spreadBits = 20
	// forcedBits limits the scaled size of a value that the bounds force.
	forcedBits = 10
	// nominalBits is the size from which a loose bound probably stands for none.
	nominalBits = 29
)

func newScaling(exact *model[*big.Rat]) scaling {
	columns := mapValues(exact.columns, func(_, _ int, x *big.Rat) float64 { return magnitude(x) })
	rows := Transpose(columns, exact.m)
	logs := make([]float64, exact.n+exact.m)
	columnLogs, rowLogs := logs[:exact.n], logs[exact.n:]
	for pass := range scalingPasses {
		for i := range rows {
			rowLogs[i], _ = lineSize(&rows[i], columnLogs, 1)
		}
		for j := range columns {
			mean, most := lineSize(&columns[j], rowLogs, -1)
			if columnLogs[j] = -mean; pass == scalingPasses-1 {
				columnLogs[j] = -most
			}
		}
	}

	s, common := scaling{units: make([]int, len(logs))}, commonUnit(exact.bounds, logs)
	var costs sizes
	for v := range logs {
		s.units[v] = int(math.Round(logs[v] + common))
		costs.add(exact.cost[v], float64(s.units[v]))
	}
	s.objective = int(math.Round(costs.typical()))
	return s
}

// commonUnit returns the logarithm of a further unit for all the variables, which leaves the coefficients alone.
func commonUnit(bounds []interval[*big.Rat], logs []float64) float64 {
	var all, forced sizes
	for v, b := range bounds {
		for _, sign := range []int{-1, 1} {
			switch bound, ok := b.toward(sign); {
			case !ok:
			case bound.Sign() == -sign: // it keeps the variable away from zero
				forced.add(bound, -logs[v])
				all.add(bound, -logs[v])
			case bound.Sign() != 0 && magnitude(bound) < nominalBits:
				all.add(bound, -logs[v])
			}
		}
	}
	if len(forced) == 0 {
		return all.typical()
	}
	return max(all.typical(), slices.Max(forced)-forcedBits)
}

// lineSize returns the mean and the largest of a line's entries plus sign times their shifts.
func lineSize(line *Sparse[float64], shifts []float64, sign float64) (mean, most float64) {
	for at, i := range line.Index {
		if size := line.Value[at] + sign*shifts[i]; at == 0 || size > most {
			most = size
		}
	}
	for at, i := range line.Index {
		mean += max(line.Value[at]+sign*shifts[i], most-lineBits)
	}
	return mean / float64(max(len(line.Index), 1)), most
}

// sizes holds the logarithms of nonzero numbers.
type sizes []float64

func (s *sizes) add(x *big.Rat, shift float64) {
	if x.Sign() != 0 {
		*s = append(*s, magnitude(x)+shift)
	}
}

// typical returns the mean of those within spreadBits of their top tenth, or 0 if there are none.
func (s sizes) typical() float64 {
	if len(s) == 0 {
		return 0
	}
	slices.Sort(s)
	sum, count, least := 0.0, 0.0, s[len(s)-1-len(s)/10]-spreadBits
	for _, size := range s {
		if size >= least {
			sum, count = sum+size, count+1
		}
	}
	return sum / count
}

// mapValues returns lines with the same indices and other values.
func mapValues[T, U any](lines []Sparse[T], f func(line, index int, x T) U) []Sparse[U] {
	total := 0
	for _, line := range lines {
		total += len(line.Index)
	}
	mapped, values := make([]Sparse[U], len(lines)), make([]U, total)
	for j, line := range lines {
		for at, i := range line.Index {
			values[at] = f(j, i, line.Value[at])
		}
		mapped[j], values = Sparse[U]{line.Index, values[:len(line.Index):len(line.Index)]}, values[len(line.Index):]
	}
	return mapped
}

// clamp keeps the products of a few numbers finite. Doubles only steer, so a wrong one costs time alone.
func clamp(x float64) float64 {
	const largest = 1e60
	return min(max(x, -largest), largest)
}

// floatModel returns the scaled program.
func (s scaling) floatModel(exact *model[*big.Rat]) *model[float64] {
	scaled := &model[float64]{
		m: exact.m, n: exact.n, cost: make([]float64, len(s.units)), bounds: make([]interval[float64], len(s.units)),
		penalty: func(int) float64 { return 1 },
	}
	scaled.columns = mapValues(exact.columns, func(j, i int, x *big.Rat) float64 {
		return clamp(scaledFloat(x, s.units[j]-s.units[exact.n+i]))
	})
	for v, unit := range s.units {
		scaled.cost[v] = clamp(scaledFloat(exact.cost[v], unit-s.objective))
		scaled.bounds[v] = floatBounds(exact.bounds[v], -unit)
	}
	return scaled
}

func floatBounds(b interval[*big.Rat], exponent int) interval[float64] {
	scaled := interval[float64]{hasLower: b.hasLower, hasUpper: b.hasUpper, fixed: b.fixed}
	if b.hasLower {
		scaled.lower = clamp(scaledFloat(b.lower, exponent))
	}
	if b.hasUpper {
		scaled.upper = clamp(scaledFloat(b.upper, exponent))
	}
	return scaled
}

// penalty returns the exact charge that the scaled program's phase one makes for variable v.
func (s scaling) penalty(v int) *big.Rat {
	unit := s.units[v]
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(unit, -unit))))
	if unit > 0 {
		power.Inv(power)
	}
	return power
}
