package optimize

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

var errOverflow = fmt.Errorf("%w: a number overflowed", abs.ErrBreakdown)

// none stands where there is no constraint to name.
const none = -1

// face is the constraints that are held as equations, and their Abaffian.
type face[T any] struct {
	*region[T]
	method abs.Method
	h1     matrix.Dense[T]

	set     *abs.ActiveSet[T]
	held    []int  // in the order of the set
	settled []bool // held, or implied by those that are
	drops   int
	err     error // the first overflow, after which vectors come out as zero
}

func newFace[T any](ctx context.Context, r *region[T], method abs.Method, h1 matrix.Dense[T], held []int) (*face[T], error) {
	set, err := abs.NewActiveSet[T](r.Scalars, r.n, &abs.Options[T]{
		Method: method, H1: h1, Tolerance: r.noise(manyRoundings, r.One), Threads: r.threads,
	})
	if err != nil {
		return nil, err
	}
	f := &face[T]{region: r, method: method, h1: h1, set: set, settled: make([]bool, len(r.b))}
	for _, i := range held {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.hold(i)
	}
	return f, f.err
}

// check returns what should stop a walk. It also builds H anew once rounding
// errors may have gathered, so seldom that an update still costs O(n^2) on average.
func (f *face[T]) check(ctx context.Context) error {
	const fewestDrops = 64
	if err := cmp.Or(ctx.Err(), f.err); err != nil || !f.Rounds || f.drops < max(f.n, fewestDrops) {
		return err
	}
	fresh, err := newFace(ctx, f.region, f.method, f.h1, f.held)
	if err == nil {
		*f = *fresh
	}
	return err
}

// hold adds constraint i, and reports whether it was independent of those held.
func (f *face[T]) hold(i int) bool {
	outcome, err := f.set.Add(context.Background(), f.normal(i)) // one step is short, and a cancelled set is of no use
	f.err, f.settled[i] = cmp.Or(f.err, err), true
	if outcome == abs.Independent {
		f.held = append(f.held, i)
	}
	return outcome == abs.Independent
}

// release drops the constraint at a position of held, and returns the direction that this frees.
func (f *face[T]) release(at int) []T {
	edge := f.orZero(f.n)(f.set.Drop(at))
	f.held, f.drops = slices.Delete(f.held, at, at+1), f.drops+1
	clear(f.settled)
	for _, i := range f.held {
		f.settled[i] = true
	}
	return edge
}

// orZero takes an answer of the set, which refuses only numbers that have overflowed.
func (f *face[T]) orZero(length int) func([]T, error) []T {
	return func(v []T, err error) []T {
		if err != nil {
			f.err = errOverflow
			return f.Vector(length)
		}
		return v
	}
}

// project returns H g, and direction returns H^T q.
func (f *face[T]) project(g []T) []T   { return f.orZero(f.n)(f.set.Project(g)) }
func (f *face[T]) direction(q []T) []T { return f.orZero(f.n)(f.set.Direction(q)) }

// split returns multipliers y, one for each constraint, and the reduced
// gradient g + sum of y a. For H_1 = I that is H g.
func (f *face[T]) split(g []T) (y, reduced []T) {
	y, reduced = f.Vector(len(f.b)), g
	for pass := 0; pass == 0 || pass == 1 && f.Rounds; pass++ {
		for at, weight := range f.orZero(len(f.held))(f.set.Multipliers(reduced)) {
			y[f.held[at]] = f.Sub(y[f.held[at]], weight)
		}
		reduced = f.plus(g, f.One, f.combination(y))
	}
	return y, reduced
}

// leaving returns the position of an inequality whose multiplier, weighed by
// its row, is below -tolerance, and that weight. It takes the worst, or, to
// rule out cycles where the point is stuck, the first (Bland's rule).
func (f *face[T]) leaving(y []T, tolerance T, stuck bool) (position int, pull T) {
	position, pull = none, f.Zero
	for at, i := range f.held {
		weight := f.Neg(f.Mul(y[i], f.sizes[i]))
		if i < f.equations || !f.less(tolerance, weight) {
			continue
		}
		if position == none || stuck && i < f.held[position] || !stuck && f.less(pull, weight) {
			position, pull = at, weight
		}
	}
	return position, pull
}

// blocking returns the first constraint that x + alpha d meets, and its alpha.
// Rates of approach within so many roundings count as zero.
func (f *face[T]) blocking(x, d []T, roundings int64) (first int, alpha T) {
	first, alpha = none, f.Zero
	excesses, size, noise := f.excesses(x), f.MaxAbs(x), f.noise(roundings, f.MaxAbs(d))
	for i, rate := range f.values(d) {
		if i < f.equations || f.absent[i] || f.settled[i] || !f.less(f.Mul(noise, f.sizes[i]), rate) {
			continue
		}
		reach := f.Zero
		if f.Sign(excesses[i]) < 0 && (i >= f.lower(0) || f.violates(i, excesses[i], size)) {
			reach = f.Div(f.Neg(excesses[i]), rate)
		}
		if f.Valid(reach) && (first == none || f.less(reach, alpha)) {
			first, alpha = i, reach
		}
	}
	return first, alpha
}

// move returns x + alpha d, rid of the rounding errors that would take it off
// the face, out of its bounds, or off the constraint that it meets.
func (f *face[T]) move(x []T, alpha T, d []T, meets int) []T {
	x = f.plus(x, alpha, d)
	if f.Rounds && f.IndexInvalid(x) < 0 {
		x = f.restore(x)
		f.snap(x, meets)
		f.clamp(x)
	}
	return x
}

// restore returns x, or a point near it, on the face.
func (f *face[T]) restore(x []T) []T {
	const maxCorrections = 3
	gaps := make([]T, len(f.held))
	for range maxCorrections {
		excesses, size, off := f.excesses(x), f.MaxAbs(x), false
		for at, i := range f.held {
			gaps[at], off = excesses[i], off || f.violates(i, excesses[i], size)
		}
		if !off {
			break
		}
		x = f.minus(x, f.orZero(f.n)(f.set.Resolve(gaps)))
	}
	for _, i := range f.held {
		f.snap(x, i)
	}
	return x
}
