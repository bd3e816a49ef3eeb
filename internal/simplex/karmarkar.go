package simplex

// Karmarkar's projective method, as section 6 of the review places it.
//
// With the right-hand side as one more column, the constraints are A x = 0,
// x > 0, and any positive multiple of x stands for the same point. Huang's
// method from H_1 = Diag x gives the projector H in the space in which x is
// all ones. There x moves along -H (c - z e), where e picks the last entry and
// z is a lower bound on the optimum, as far as lowers the potential
//
//	n log(c x - z e x) - sum log x_j.
//
// The bound rises by Todd and Burrell's rule. An artificial variable with a
// large cost gives a point to start from, and a large bound on the sum of the
// variables gives the first z.

import (
	"context"
	"math"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

const (
	mostInteriorSteps = 200
	// closeGap is the relative gap between the objective and z at which the method ends.
	closeGap = 1e-9
	// large is the artificial variable's cost and the bound on the sum, each for one variable.
	large = 1e4
)

// part is a nonnegative variable that adds sign times itself to variable v.
type part struct {
	v    int
	sign float64
}

// standardForm is: minimize cost x subject to a x = 0 and x >= 0, with a last entry of 1.
type standardForm struct {
	a       matrix.Dense[float64]
	cost, x []float64
	origin  []float64 // the program's variables where all parts are zero
	parts   []part    // the first entries of x
	z       float64
}

func newStandardForm(p *model[float64]) *standardForm {
	s := &standardForm{origin: make([]float64, len(p.bounds))}
	var boxed []int // parts with an upper bound
	for v, b := range p.bounds {
		switch {
		case b.fixed:
			s.origin[v] = b.lower
		case b.hasLower && b.lower > -farBound:
			if b.hasUpper && b.upper-b.lower < farBound {
				boxed = append(boxed, len(s.parts))
			}
			s.origin[v], s.parts = b.lower, append(s.parts, part{v, 1})
		case b.hasUpper && b.upper < farBound:
			s.origin[v], s.parts = b.upper, append(s.parts, part{v, -1})
		default:
			s.parts = append(s.parts, part{v, 1}, part{v, -1})
		}
	}

	// After the parts come the slacks of their upper bounds and of the sum, the artificial variable, and the 1.
	sumRow, sumSlack := p.m+len(boxed), len(s.parts)+len(boxed)
	artificial, last := sumSlack+1, sumSlack+2
	columns := matrix.New[float64](last+1, sumRow+1)
	s.cost, s.x = make([]float64, last+1), slices.Repeat([]float64{1}, last+1)
	for at, part := range s.parts {
		addColumn(p, columns.Row(at), part.sign, part.v)
		columns.Set(at, sumRow, 1)
		s.cost[at] = part.sign * p.cost[part.v]
	}
	for v, x := range s.origin {
		addColumn(p, columns.Row(last), x, v)
	}
	for k, at := range boxed {
		b, slack := p.bounds[s.parts[at].v], len(s.parts)+k
		columns.Set(at, p.m+k, 1)
		columns.Set(slack, p.m+k, 1)
		columns.Set(last, p.m+k, b.lower-b.upper)
		s.x[at] = min(1, (b.upper-b.lower)/2)
		s.x[slack] = b.upper - b.lower - s.x[at]
	}
	sum := large * float64(last)
	columns.Set(sumSlack, sumRow, 1)
	columns.Set(last, sumRow, -sum)
	s.x[sumSlack] = sum - kernel.SumAbs(s.x[:len(s.parts)])
	s.a = columns.Transpose()
	for i := range p.m {
		s.a.Set(i, artificial, -kernel.Dot(s.a.Row(i), s.x))
	}
	s.z, s.cost[artificial] = (slices.Min(s.cost)-1)*sum, sum
	return s
}

// throughInterior returns a point that is nearly optimal, if the program has one.
func (j *job) throughInterior(ctx context.Context, scaled *model[float64]) ([]float64, error) {
	s := newStandardForm(scaled)
	for range mostInteriorSteps {
		if moved, err := s.step(ctx, j.run.Team.Threads()); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if !moved || err != nil { // near the boundary, doubles may break down
			break
		}
		j.stepped("interior steps")
	}
	for at, part := range s.parts {
		s.origin[part.v] += part.sign * s.x[at]
	}
	return s.origin, nil
}

func (s *standardForm) step(ctx context.Context, threads int) (moved bool, err error) {
	n := len(s.x)
	scaled := s.a.Clone() // the rows H_1 a
	for i := range scaled.Rows() {
		kernel.MulEntries(scaled.Row(i), scaled.Row(i), s.x)
	}
	solver, err := abs.Solve(ctx, arith.Float64{}, scaled, make([]float64, scaled.Rows()),
		&abs.Options[float64]{Method: abs.ModifiedHuang, LowMemory: true, Threads: threads})
	if err != nil {
		return false, err
	}
	cost, last := make([]float64, n), make([]float64, n)
	kernel.MulEntries(cost, s.cost, s.x)
	objective := kernel.Dot(s.cost, s.x)
	cost[n-1], last[n-1] = -objective, 1
	centre := slices.Repeat([]float64{1}, n)
	// Projecting twice keeps the digits of what is left. Projecting the centre takes out the rounding errors of earlier steps.
	for _, vector := range []*[]float64{&cost, &cost, &last, &last, &centre} {
		if *vector, err = solver.Project(*vector); err != nil {
			return false, err
		}
	}
	s.z = max(s.z, objective-provedGap(cost, last))
	gap := objective - s.z
	if gap <= closeGap*(1+math.Abs(objective)) || slices.Min(centre) < 0.5 {
		return false, nil
	}
	direction := cost
	kernel.AddScaled(direction, gap, last)
	kernel.AddScaled(direction, -gap/float64(n), centre)
	length := bestLength(centre, direction, gap)
	if !(length > 0) {
		return false, nil
	}
	kernel.AddScaled(centre, -length, direction)
	kernel.MulEntries(s.x, s.x, centre)
	kernel.Scale(s.x, 1/s.x[n-1])
	return true, nil
}

// provedGap returns the least g with cost + g last >= 0, or infinity. Such a
// vector is a dual solution, and shows that the objective is within g of the optimum.
func provedGap(cost, last []float64) float64 {
	least, most := 0.0, math.Inf(1)
	for j, c := range cost {
		switch {
		case last[j] > 0:
			least = max(least, -c/last[j])
		case c < 0:
			return math.Inf(1)
		case last[j] < 0:
			most = min(most, -c/last[j])
		}
	}
	if least > most {
		return math.Inf(1)
	}
	return least
}

// bestLength returns the t at which centre - t direction has the least potential, by bisection.
func bestLength(centre, direction []float64, gap float64) float64 {
	const halvings, safeShare = 40, 0.99
	fall := kernel.Dot(direction, direction)
	lo, hi := 0.0, gap/fall
	for j, d := range direction {
		if d > 0 {
			hi = min(hi, centre[j]/d)
		}
	}
	hi *= safeShare
	for range halvings {
		t := (lo + hi) / 2
		slope := -float64(len(centre)) * fall / (gap - t*fall)
		for j, d := range direction {
			slope += d / (centre[j] - t*d)
		}
		if slope < 0 {
			lo = t
		} else {
			hi = t
		}
	}
	return lo
}
