package optimize

import (
	"cmp"
	"math"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Constraints is Aeq x = Beq, A x <= B and Lower <= x <= Upper. Any part may be
// left out, and nil is no constraints at all. Rows may depend on one another.
type Constraints[T Number] struct {
	Aeq matrix.Dense[T]
	Beq []T
	A   matrix.Dense[T]
	B   []T
	// Lower and Upper have an infinity, or a nil *big.Rat, where there is no bound.
	Lower, Upper []T
}

// region is the constraints in one list, each as a x <= b or a x = b: the
// equations, the inequalities, n lower bounds and n upper bounds.
type region[T any] struct {
	*space[T]
	rows      matrix.Dense[T]
	equations int
	b         []T
	absent    []bool
	sizes     []T // the sum of |a|
}

func newRegion[T Number](s *space[T], constraints *Constraints[T]) (*region[T], error) {
	c := check.OrDefault(constraints)
	if err := cmp.Or(checkRows(s, "Aeq", c.Aeq, "Beq", c.Beq), checkRows(s, "A", c.A, "B", c.B)); err != nil {
		return nil, err
	}
	r := emptyRegion(s, len(c.Beq), matrix.Build(len(c.Beq)+len(c.B), s.n, func(i, j int) T {
		if i < len(c.Beq) {
			return c.Aeq.At(i, j)
		}
		return c.A.At(i-len(c.Beq), j)
	}))
	copy(r.b, c.Beq)
	copy(r.b[r.equations:], c.B)
	return r, cmp.Or(r.setBounds("Lower", c.Lower, r.lower(0), -1), r.setBounds("Upper", c.Upper, r.upper(0), 1))
}

func checkRows[T any](s *space[T], name string, a matrix.Dense[T], side string, b []T) error {
	if a.Rows() > 0 && a.Cols() != s.n {
		return check.Invalidf("%s has %d columns, but there are %d variables", name, a.Cols(), s.n)
	}
	return cmp.Or(check.Length(side, len(b), a.Rows()), s.CheckMatrix(name, a), s.Check(side, b))
}

// emptyRegion has the given rows, right-hand sides of zero, and no bounds.
func emptyRegion[T any](s *space[T], equations int, rows matrix.Dense[T]) *region[T] {
	count := rows.Rows() + 2*s.n
	r := &region[T]{s, rows, equations, s.Vector(count), make([]bool, count), s.rowSums(rows)}
	for i := rows.Rows(); i < count; i++ {
		r.absent[i], r.sizes = true, append(r.sizes, s.One)
	}
	return r
}

func (r *region[T]) setBounds(name string, bounds []T, first, sign int) error {
	if len(bounds) == 0 {
		return nil
	}
	if err := check.Length(name, len(bounds), r.n); err != nil {
		return err
	}
	for j, bound := range bounds {
		switch {
		case r.Valid(bound):
			r.b[first+j], r.absent[first+j] = r.Mul(r.FromInt(int64(sign)), bound), false
		case any(bound) != any(math.Inf(sign)) && any(bound) != any((*big.Rat)(nil)):
			return check.Invalidf("entry %d of %s is %v", j+1, name, bound)
		}
	}
	return nil
}

func (r *region[T]) lower(j int) int { return r.rows.Rows() + j }
func (r *region[T]) upper(j int) int { return r.rows.Rows() + r.n + j }

// values returns a x for each constraint.
func (r *region[T]) values(x []T) []T {
	values := append(append(r.MulVec(r.team, r.rows, x), x...), x...)
	r.Negate(values[r.lower(0):r.upper(0)])
	return values
}

// excesses returns a x - b for each constraint.
func (r *region[T]) excesses(x []T) []T { return r.minus(r.values(x), r.b) }

// combination returns the sum of y a over the constraints.
func (r *region[T]) combination(y []T) []T {
	sum := r.VecMul(r.team, y[:r.lower(0)], r.rows)
	r.AddScaled(sum, r.One, r.minus(y[r.upper(0):], y[r.lower(0):r.upper(0)]))
	return sum
}

// normal returns the a of constraint i, which must not be changed.
func (r *region[T]) normal(i int) []T {
	if i < r.lower(0) {
		return r.rows.Row(i)
	}
	a := r.Unit(r.n, (i-r.lower(0))%r.n)
	if i < r.upper(0) {
		r.Negate(a)
	}
	return a
}

// violates reports whether an excess of constraint i is more than rounding explains at a point of that size.
func (r *region[T]) violates(i int, excess, size T) bool {
	return r.CmpAbs(excess, r.noise(fewRoundings, r.Add(r.Mul(r.sizes[i], size), r.Abs(r.b[i])))) > 0
}

// admits reports whether x satisfies the rows, but for the rounding errors of a step from a point of that size.
func (r *region[T]) admits(x []T, size T) bool {
	size = r.Mul(r.FromInt(manyRoundings/fewRoundings), r.Add(size, r.MaxAbs(x)))
	for i, excess := range r.excesses(x)[:r.lower(0)] {
		if (i < r.equations || r.Sign(excess) > 0) && r.violates(i, excess, size) {
			return false
		}
	}
	return true
}

// snap puts x exactly on constraint i, if that is a bound.
func (r *region[T]) snap(x []T, i int) {
	if i >= r.upper(0) {
		x[i-r.upper(0)] = r.b[i]
	} else if i >= r.lower(0) {
		x[i-r.lower(0)] = r.Neg(r.b[i])
	}
}

// clamp moves x within its bounds.
func (r *region[T]) clamp(x []T) {
	for j := range x {
		if i := r.lower(j); !r.absent[i] && r.less(r.b[i], r.Neg(x[j])) {
			r.snap(x, i)
		}
		if i := r.upper(j); !r.absent[i] && r.less(r.b[i], x[j]) {
			r.snap(x, i)
		}
	}
}
