package egervary

import (
	"context"
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

type ints = matrix.Dense[*big.Int]

// maxUnknowns keeps the square matrix H within about a gigabyte.
const maxUnknowns = 2000

// DefaultMaxSubsets is the limit unless [Options] gives another.
const DefaultMaxSubsets = 100_000

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// W gives Run its parameters: a row w for each independent equation a, in
	// order, with w H a = gcd(H a) or its negative. Without it, Rosser's algorithm chooses them.
	W matrix.Dense[*big.Int]
	// Observer sees each step of Run.
	Observer func(abs.Step[*big.Int])
	// MaxSubsets is how many independent sets Decide, Shrink and Verify may examine
	// for one matrix, before they give up with abs.ErrLimit. 0 means DefaultMaxSubsets.
	MaxSubsets int
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

// Abaffian is the result of [Run].
type Abaffian struct {
	// H is the last Abaffian, n x n. Its rows generate the integer solutions of A x = 0.
	H matrix.Dense[*big.Int]
	// W has the parameter w of each independent step as a row, and W H = 0.
	W matrix.Dense[*big.Int]
	// Rank is the rank of A.
	Rank int
}

// Run runs Egervary's algorithm on A, which may have any shape and rank, and at most 2000 columns.
func Run(ctx context.Context, a matrix.Dense[*big.Int], opts *Options) (*Abaffian, error) {
	o := check.OrDefault(opts)
	if err := check.Matrix("A", a); err != nil {
		return nil, err
	}
	if err := checkUnknowns(a.Cols()); err != nil {
		return nil, err
	}
	var used [][]*big.Int
	iteration := &abs.Options[*big.Int]{
		Method: abs.Diophantine, Explicit: true, LowMemory: true, Threads: o.Threads, Progress: o.Progress,
		Observer: func(step abs.Step[*big.Int]) {
			if step.Outcome == abs.Independent {
				used = append(used, matrix.Map(matrix.AsRow(step.W), arith.Int{}.Clone).Row(0))
			}
			if o.Observer != nil {
				o.Observer(step)
			}
		},
	}
	var unfit error
	if o.W.Rows() > 0 {
		if err := check.Matrix("W", o.W); err != nil {
			return nil, err
		}
		if o.W.Cols() != a.Cols() {
			return nil, check.Invalidf("each w must be a row of length %d, but W is %d x %d", a.Cols(), o.W.Rows(), o.W.Cols())
		}
		iteration.W = func(equation int, _, s []*big.Int) (w []*big.Int) {
			w, unfit = givenParameter(o.W, len(used), equation, s)
			return w // nil stops the iteration
		}
	}
	solver, err := abs.Solve(ctx, arith.Int{}, a, intmat.Zeros(1, a.Rows()).Row(0), iteration)
	switch {
	case unfit != nil:
		return nil, unfit
	case err != nil:
		return nil, err
	case o.W.Rows() > len(used):
		return nil, check.Invalidf("W needs a row for each independent equation: A has rank %d, and W has %d rows", len(used), o.W.Rows())
	}
	w := matrix.Build(len(used), a.Cols(), func(i, j int) *big.Int { return used[i][j] })
	return &Abaffian{H: solver.H(), W: w, Rank: len(used)}, nil
}

func checkUnknowns(n int) error {
	if n > maxUnknowns {
		return fmt.Errorf("%w: H would be %d x %d, and the most is %d columns", abs.ErrLimit, n, n, maxUnknowns)
	}
	return nil
}

// givenParameter returns row k of W, if it suits an equation with H a = s.
func givenParameter(w ints, k, equation int, s []*big.Int) ([]*big.Int, error) {
	if k == w.Rows() {
		return nil, check.Invalidf("W needs a row for each independent equation, and has none left for equation %d", equation+1)
	}
	var gcd, product, term big.Int
	for j, x := range s {
		gcd.GCD(nil, nil, &gcd, x)
		product.Add(&product, term.Mul(x, w.At(k, j)))
	}
	if product.CmpAbs(&gcd) != 0 {
		return nil, check.Invalidf("row %d of W does not suit equation %d: w H a is %v, but the gcd of H a is %v", k+1, equation+1, &product, &gcd)
	}
	return w.Row(k), nil
}
