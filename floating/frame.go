package floating

import (
	"math"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// frame is a matrix F with independent rows, and a run of the iteration that
// gives a right inverse P of it. Every problem here comes down to frames: if P
// is the pseudoinverse, P c is the solution of least norm of F x = c, and
// P^T b minimizes |F^T y - b|.
type frame[T any] struct {
	stored    matrix.Dense[T]
	flipped   bool // stored is F^T
	kind      frameKind
	solver    *abs.Solver[T]
	condition float64 // log2
}

type frameKind int

const (
	eliminated frameKind = iota // implicit LX on F, so that P c is a basic solution
	normal                      // implicit LX on F F^T: fast, for a well-conditioned F
	orthogonal                  // modified Huang on F
)

func (f *frame[T]) shape() (rank, length int) {
	if f.flipped {
		return f.stored.Cols(), f.stored.Rows()
	}
	return f.stored.Rows(), f.stored.Cols()
}

// conditionOf returns log2 of a condition estimate, for equations of the given fullness.
func (j *job[T]) conditionOf(solver *abs.Solver[T], fullness float64) float64 {
	return max(0, j.num.Log2(solver.Sensitivity())+fullness)
}

// newFrame returns a frame whose P is the pseudoinverse, or nil if the rows are dependent.
func (j *job[T]) newFrame(rows matrix.Dense[T]) *frame[T] {
	if f := j.normalFrame(rows, false); f != nil {
		return f
	}
	return j.orthogonalFrame(rows, nil)
}

// orthogonalFrame takes a solver that has taken just these rows, or makes one.
func (j *job[T]) orthogonalFrame(rows matrix.Dense[T], solver *abs.Solver[T]) *frame[T] {
	if solver == nil {
		solver = j.newSolver(rows.Cols(), abs.Options[T]{Method: abs.ModifiedHuang, Tolerance: j.negligible()})
		if !j.take(solver, rows, nil) {
			return nil
		}
	}
	return &frame[T]{stored: rows, kind: orthogonal, solver: solver, condition: j.conditionOf(solver, j.survey(rows).fullness)}
}

// normalFrame returns nil unless F is well-conditioned. It forms F F^T as the
// iteration needs it, so that a low rank stops it early.
func (j *job[T]) normalFrame(stored matrix.Dense[T], flipped bool) *frame[T] {
	f := &frame[T]{stored: stored, flipped: flipped, kind: normal}
	rank, length := f.shape()
	f.solver = j.newSolver(rank, abs.Options[T]{})
	gram := j.ops.Zeros(rank, rank) // negated, as the kernels subtract
	for lo := 0; lo < rank; lo += gramBlock {
		hi := min(rank, lo+gramBlock)
		if block := gram.View(lo, hi, lo, rank); flipped {
			j.ops.SubTProduct(j.team, block, stored.View(0, length, lo, hi), stored.View(0, length, lo, rank))
		} else {
			j.ops.SubProductT(j.team, block, stored.View(lo, hi, 0, length), stored.View(lo, rank, 0, length))
		}
		for k := range lo {
			for i, x := range gram.Row(k)[lo:hi] {
				gram.Set(lo+i, k, x)
			}
		}
		if !j.take(f.solver, gram.View(lo, hi, 0, rank), nil) {
			return nil
		}
		j.report("normal equations", hi, rank)
	}
	lost := j.conditionOf(f.solver, j.survey(gram).fullness)
	if f.condition = lost / 2; lost > gramShare*j.bits-math.Log2(float64(length+1))/2 {
		return nil
	}
	return f
}

// subtractImage subtracts F X from C, or F^T X.
func (j *job[T]) subtractImage(c matrix.Dense[T], f *frame[T], transposed bool, x matrix.Dense[T]) matrix.Dense[T] {
	if transposed == f.flipped {
		j.ops.SubProduct(j.team, c, f.stored, x)
	} else {
		j.ops.SubTProduct(j.team, c, f.stored, x)
	}
	return c
}

// inverse returns P C.
func (j *job[T]) inverse(f *frame[T], c matrix.Dense[T]) matrix.Dense[T] {
	rank, length := f.shape()
	x, err := f.solver.Resolve(j.ctx, c)
	if f.kind == normal {
		return j.subtractImage(j.ops.Zeros(length, c.Cols()), f, true, j.orZeros(x, err, rank, c.Cols()))
	}
	return j.orZeros(x, err, length, c.Cols())
}

// inverseT returns P^T B.
func (j *job[T]) inverseT(f *frame[T], b matrix.Dense[T]) matrix.Dense[T] {
	rank, _ := f.shape()
	if f.kind == normal {
		y, err := f.solver.Resolve(j.ctx, j.subtractImage(j.ops.Zeros(rank, b.Cols()), f, false, b))
		return j.orZeros(y, err, rank, b.Cols())
	}
	y, err := f.solver.ResolveTransposed(j.ctx, b)
	return j.orZeros(y, err, rank, b.Cols())
}

// solve returns P C, refined.
func (j *job[T]) solve(f *frame[T], c matrix.Dense[T]) matrix.Dense[T] {
	x := j.inverse(f, c)
	switch {
	case j.refines(f, c.Cols()):
		for k := 0; k < c.Cols() && !j.failed(); k++ {
			setColumn(x, k, j.refineSolution(f, column(c, k), column(x, k)))
		}
	case f.kind == normal:
		j.ops.AddScaled(entries(x), j.ops.One, entries(j.inverse(f, j.subtractImage(c.Clone(), f, false, x))))
	}
	return x
}

// fit returns P^T B, refined.
func (j *job[T]) fit(f *frame[T], b matrix.Dense[T]) matrix.Dense[T] {
	return j.improveFit(f, b, j.inverseT(f, b))
}

func (j *job[T]) improveFit(f *frame[T], b, y matrix.Dense[T]) matrix.Dense[T] {
	switch {
	case j.refines(f, b.Cols()):
		for k := 0; k < b.Cols() && !j.failed(); k++ {
			refined, _ := j.refineFit(f, column(b, k), column(y, k))
			setColumn(y, k, refined)
		}
	case f.kind == normal:
		j.ops.AddScaled(entries(y), j.ops.One, entries(j.inverseT(f, j.subtractImage(b.Clone(), f, true, y))))
	}
	return y
}

func (j *job[T]) refines(f *frame[T], sides int) bool {
	return j.opts.Refine || sides <= fewSides || isCheap(f.stored, sides)
}
