package abs

import (
	"context"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/matrix"
)

// rosser is the Diophantine rule: z = w with w s = gcd(s).
//
// The n rows of H generate the integer solutions of the homogeneous equations
// so far, but no n - rank of them need be a basis. So the rule keeps a basis B
// of that lattice and runs Rosser's algorithm on B s, which has the same gcd
// as s. Its unimodular row operations leave one row w of B with w s = gcd(s),
// and the other rows are the next basis. Since H^T w = w, the entries of H
// also grow far more slowly than with a w made from s alone.
type rosser[T any] struct {
	ops   *algebra.Ops[T]
	basis matrix.Dense[T] // after choose, its first row is w
}

func (r *rosser[T]) choose(ctx context.Context, _ int, _, s []T, _ int) (choice[T], error) {
	o := r.ops
	values := o.MulVec(nil, r.basis, s)
	for {
		if err := ctx.Err(); err != nil {
			return choice[T]{}, err
		}
		first, second := r.twoLargest(values)
		if second < 0 {
			w, front := r.basis.Row(first), r.basis.Row(0)
			if o.Sign(values[first]) < 0 {
				o.Negate(w)
			}
			for j := range w {
				w[j], front[j] = front[j], w[j]
			}
			return choice[T]{w: o.Copy(front)}, nil
		}
		// Dividing by the next largest keeps the quotients, and so B, small.
		q, divides := o.Quo(values[first], values[second])
		if values[first] = o.Sub(values[first], o.Mul(q, values[second])); divides {
			values[first] = o.Zero
		}
		o.AddScaled(r.basis.Row(first), o.Neg(q), r.basis.Row(second))
	}
}

// twoLargest returns the places of the two largest values; second is -1 if only one is nonzero.
func (r *rosser[T]) twoLargest(values []T) (first, second int) {
	first, second = r.ops.IndexMaxAbs(values), -1
	for i, v := range values {
		if i != first && r.ops.Sign(v) != 0 && (second < 0 || r.ops.CmpAbs(v, values[second]) > 0) {
			second = i
		}
	}
	return first, second
}

func (r *rosser[T]) accepted() { r.basis = r.basis.View(1, r.basis.Rows(), 0, r.basis.Cols()) }
