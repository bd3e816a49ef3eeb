package simplex

// The method of faces, after Zhang (1997) as section 5 of the review tells it.
//
// H_1 is the diagonal matrix with a zero for each variable that is held at a
// bound, and a one for the others. Huang's method on the constraints then makes
// H the projector on the present face, and x moves along -H c. A bound that it
// meets is one more equation for the same solver. Where H c = 0, the bound
// with the worst multiplier is released. From a vertex these are the simplex
// method's moves.

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

// flatSlope is the size of projected gradient at which a face counts as level.
const flatSlope = 1e-9

// faces is the state of the method. The columns of the loose variables always have full rank.
type faces struct {
	*field[float64]
	*model[float64]
	job    *job
	bounds []interval[float64] // a little wider than the true ones, so that no face is degenerate
	x      []float64
	held   []int // the sign of the bound that holds each variable, or 0

	loose  []int // the unknowns of solver
	solver *abs.Solver[float64]
}

// overFaces returns a point that is nearly optimal, if the program has one.
func (j *job) overFaces(ctx context.Context, scaled *model[float64]) ([]float64, error) {
	f := newFaces(j, scaled)
	for range 100 + 20*len(f.x) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if going, err := f.step(ctx); err != nil || !going {
			return f.x, err
		}
	}
	return f.x, nil
}

// newFaces starts inside the bounds of the structural variables.
func newFaces(j *job, scaled *model[float64]) *faces {
	const widening = 1e-8
	size, random := scaled.n+scaled.m, rand.New(rand.NewPCG(1, 2))
	f := &faces{field: newFloats(), model: scaled, job: j, bounds: slices.Clone(scaled.bounds), x: make([]float64, size), held: make([]int, size)}
	for v := range f.bounds {
		b := &f.bounds[v]
		if !b.fixed {
			widen(b, widening, random)
		}
		if v >= f.n {
			continue
		}
		if b.fixed {
			f.held[v] = -1
		}
		f.x[v] = inside(b)
		addColumn(f.model, f.x[f.n:], f.x[v], v)
	}
	return f
}

// inside returns a value near zero that is 1 away from the bounds, or else midway between them.
func inside(b *interval[float64]) (x float64) {
	if b.hasLower && b.hasUpper && b.upper-b.lower < 2 {
		return (b.lower + b.upper) / 2
	}
	if b.hasLower {
		x = max(x, b.lower+1)
	}
	if b.hasUpper {
		x = min(x, b.upper-1)
	}
	return x
}

// project runs Huang's method from H_1. The zero rows of H_1 are left out.
func (f *faces) project(ctx context.Context) (err error) {
	f.loose = f.loose[:0]
	for v, sign := range f.held {
		if sign == 0 {
			f.loose = append(f.loose, v)
		}
	}
	columns := matrix.New[float64](len(f.loose), f.m)
	for at, v := range f.loose {
		addColumn(f.model, columns.Row(at), 1, v)
	}
	f.solver, err = abs.Solve(ctx, f.Scalars, columns.Transpose(), make([]float64, f.m),
		&abs.Options[float64]{Method: abs.ModifiedHuang, Threads: f.job.run.Team.Threads()})
	return err
}

// gradient returns that of the sum of the violations while there are any, and then the cost.
func (f *faces) gradient() []float64 {
	sides := make([]float64, len(f.x))
	for v, x := range f.x {
		if f.held[v] == 0 {
			sides[v] = float64(sideOf(f.field, &f.bounds[v], x))
		}
	}
	if kernel.MaxAbs(sides) == 0 {
		return f.cost
	}
	return sides
}

// step moves on the face or leaves it, and reports whether there is more to do.
func (f *faces) step(ctx context.Context) (bool, error) {
	if f.solver == nil {
		if err := f.project(ctx); err != nil {
			return false, err
		}
	}
	gradient := f.gradient()
	ascent, err := f.solver.Project(pick(gradient, f.loose))
	if err == nil { // twice, as in the modified Huang method
		ascent, err = f.solver.Project(ascent)
	}
	if err != nil {
		return false, err
	}
	steepest := kernel.MaxAbs(ascent)
	if steepest <= flatSlope {
		return f.release(ctx, gradient)
	}
	kernel.Scale(ascent, -1/steepest)
	return f.move(ctx, ascent)
}

// move goes along a direction of size 1 to the first bound, and adds that to the equations.
func (f *faces) move(ctx context.Context, direction []float64) (bool, error) {
	length, blocker, blockerSign := math.Inf(1), -1, 0
	for at, v := range f.loose {
		rate, b := direction[at], &f.bounds[v]
		sign, side := f.Sign(rate), int(sideOf(f.field, b, f.x[v]))
		if f.held[v] != 0 || math.Abs(rate) <= flatSlope || side == sign {
			continue
		}
		if side != 0 {
			sign = side
		}
		if bound, ok := b.toward(sign); ok && (bound-f.x[v])/rate < length {
			length, blocker, blockerSign = (bound-f.x[v])/rate, at, sign
		}
	}
	if blocker < 0 {
		return false, nil
	}
	for at, v := range f.loose {
		if f.held[v] == 0 {
			f.x[v] += max(length, 0) * direction[at]
		}
	}
	f.held[f.loose[blocker]] = blockerSign
	f.job.stepped("moves on faces")
	_, err := f.solver.Add(ctx, f.Unit(len(f.loose), blocker), 0)
	return err == nil, err
}

// release lets go of the bound whose multiplier is most wrong, and reports whether there was one.
func (f *faces) release(ctx context.Context, gradient []float64) (bool, error) {
	inverse, err := f.solver.RightInverse(ctx)
	if err != nil {
		return false, err
	}
	combination, y := f.VecMul(f.job.run.Team, pick(gradient, f.loose), inverse), make([]float64, f.m)
	for at, i := range f.solver.Independent() {
		if i < f.m {
			y[i] = combination[at]
		}
	}
	worst, chosen := flatSlope, -1
	for v, sign := range f.held {
		if sign == 0 || f.bounds[v].fixed {
			continue
		}
		if gain := float64(sign) * (gradient[v] - dotColumn(f.model, y, v)); gain > worst {
			worst, chosen = gain, v
		}
	}
	if chosen < 0 {
		return false, nil
	}
	f.held[chosen], f.solver = 0, nil
	return true, nil
}
