package optimize

import (
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

// conjugates is Q, kept as the sum of p p^T/c over directions p that are
// conjugate in a Hessian or a model of it, each with its curvature c > 0. In
// this form rounding cannot make Q indefinite, and each update is O(n^2).
type conjugates[T any] struct {
	*space[T]
	buffer     matrix.Dense[T]
	curvatures []T
}

func newConjugates[T any](s *space[T]) *conjugates[T] {
	return &conjugates[T]{space: s, buffer: matrix.New[T](s.n, s.n)}
}

func (q *conjugates[T]) rank() int { return len(q.curvatures) }

func (q *conjugates[T]) directions() matrix.Dense[T] { return q.buffer.View(0, q.rank(), 0, q.n) }

// times returns Q g.
func (q *conjugates[T]) times(g []T) []T {
	weights := q.MulVec(q.team, q.directions(), g)
	for i, c := range q.curvatures {
		weights[i] = q.Div(weights[i], c)
	}
	return q.VecMul(q.team, weights, q.directions())
}

// matrix returns Q.
func (q *conjugates[T]) matrix() matrix.Dense[T] {
	scaled := q.directions().Clone()
	for i, c := range q.curvatures {
		q.Divide(scaled.Row(i), c)
	}
	return q.TProduct(q.team, q.directions(), scaled)
}

func (q *conjugates[T]) extend(p []T, curvature T) {
	if q.rank() < q.n {
		copy(q.buffer.Row(q.rank()), p)
		q.curvatures = append(q.curvatures, curvature)
	}
}

func (q *conjugates[T]) remove(i int) {
	for k := i + 1; k < q.rank(); k++ {
		copy(q.buffer.Row(k-1), q.buffer.Row(k))
	}
	q.curvatures = slices.Delete(q.curvatures, i, i+1)
}

// restrict gives up one direction so that the others keep to a x = 0. One
// vector gathers Q a, a direction at a time, and clears a p from the next.
func (q *conjugates[T]) restrict(a []T) {
	rates := q.MulVec(q.team, q.directions(), a)
	shares := make([]T, len(rates))
	for i, rate := range rates {
		shares[i] = q.Mul(rate, q.Div(rate, q.curvatures[i]))
	}
	// The first pivot keeps fractions short, and the largest keeps rounding errors small.
	first := slices.IndexFunc(shares, func(share T) bool { return q.Sign(share) != 0 })
	if first < 0 {
		return
	}
	if q.Rounds {
		first = q.IndexMaxAbs(shares)
	}
	gathered, total := q.Vector(q.n), shares[first]
	q.AddScaled(gathered, q.Div(rates[first], q.curvatures[first]), q.buffer.Row(first))
	old := make([]T, q.n)
	for i, rate := range rates {
		if i == first || q.Sign(rate) == 0 {
			continue
		}
		copy(old, q.buffer.Row(i))
		ratio := q.Div(rate, total)
		q.AddScaled(q.buffer.Row(i), q.Neg(ratio), gathered)
		q.AddScaled(gathered, q.Div(rate, q.curvatures[i]), old)
		q.curvatures[i], total = q.Add(q.curvatures[i], q.Mul(rate, ratio)), q.Add(total, shares[i])
	}
	q.remove(first)
}

// learn is the BFGS update for a step along Q g that changed the gradient by y:
// the step replaces one direction, and the others are made conjugate to it.
func (q *conjugates[T]) learn(g, step, y []T) {
	q.restrict(g)
	curvature := q.Dot(step, y)
	weights := q.MulVec(q.team, q.directions(), y)
	q.Divide(weights, curvature)
	q.SubProduct(q.team, q.directions(), matrix.AsColumn(weights), matrix.AsRow(step))
	q.extend(step, curvature)
}
