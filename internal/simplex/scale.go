package simplex

import (
	"math"
	"math/big"
)

// scaling measures variable v in units of 2^units[v], and the objective in
// units of 2^objective, so that coefficients, bounds and costs are all near 1
// and one set of tolerances suits every program.
type scaling struct {
	units     []int
	objective int
}

// scalingPasses is how often the rows and columns are balanced in turn.
const scalingPasses = 6

func newScaling(exact *model[*big.Rat]) scaling {
	columns := mapValues(exact.columns, func(_, _ int, x *big.Rat) float64 { return magnitude(x) })
	rows := Transpose(columns, exact.m)
	logs := make([]float64, exact.n+exact.m)
	columnLogs, rowLogs := logs[:exact.n], logs[exact.n:]
	for pass := range scalingPasses {
		for i := range rows {
			least, most := extremes(&rows[i], columnLogs, 1)
			rowLogs[i] = (least + most) / 2
		}
		for j := range columns {
			least, most := extremes(&columns[j], rowLogs, -1)
			if columnLogs[j] = -(least + most) / 2; pass == scalingPasses-1 {
				columnLogs[j] = -most
			}
		}
	}

	// A common unit for all the variables leaves the coefficients alone.
	var bounds, costs mean
	for v, b := range exact.bounds {
		bounds.add(b.lower, -logs[v])
		bounds.add(b.upper, -logs[v])
	}
	s, common := scaling{units: make([]int, len(logs))}, bounds.value()
	for v := range logs {
		s.units[v] = int(math.Round(logs[v] + common))
		costs.add(exact.cost[v], float64(s.units[v]))
	}
	s.objective = int(math.Round(costs.value()))
	return s
}

// extremes returns the least and the largest of a line's entries plus sign times their shifts.
func extremes(line *Sparse[float64], shifts []float64, sign float64) (least, most float64) {
	for at, i := range line.Index {
		size := line.Value[at] + sign*shifts[i]
		if at == 0 || size < least {
			least = size
		}
		if at == 0 || size > most {
			most = size
		}
	}
	return least, most
}

// mean averages the logarithms of the nonzero numbers that it is given.
type mean struct{ sum, count float64 }

func (m *mean) add(x *big.Rat, shift float64) {
	if x != nil && x.Sign() != 0 {
		m.sum, m.count = m.sum+magnitude(x)+shift, m.count+1
	}
}

func (m *mean) value() float64 { return m.sum / max(m.count, 1) }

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
