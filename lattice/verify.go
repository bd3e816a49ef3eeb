package lattice

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/lll"
	"github.com/abaffian/abaffian/matrix"
)

// IsReduced reports whether the rows of basis are independent and meet the two
// conditions that [Reduce] states. Either answer is proved.
func IsReduced(ctx context.Context, basis matrix.Dense[*big.Int], opts *Options) (bool, error) {
	job, o, err := begin(ctx, "the basis", basis, opts)
	if err != nil {
		return false, err
	}
	reduced, err := job.IsReduced(basis, o.Delta)
	if err := outcome(ctx, err); err != nil {
		return false, err
	}
	return reduced, nil
}

// Verify proves that r.Basis is a reduced basis of the lattice that the rows of
// a generate and, unless r.U is 0 x 0, that r.U is unimodular and takes a to that
// basis and zero rows. Otherwise its error matches [abs.ErrUnproved] and names the fault.
// It is for results from elsewhere, as [Reduce] proves its own, and it costs
// about as much as a reduction.
func Verify(ctx context.Context, a matrix.Dense[*big.Int], r *Reduction, opts *Options) error {
	job, o, err := begin(ctx, "A", a, opts)
	if err != nil {
		return err
	}
	if r == nil {
		return check.Invalidf("the reduction is nil")
	}
	if err := errors.Join(check.Matrix("the basis", r.Basis), check.Matrix("U", r.U)); err != nil {
		return err
	}
	return outcome(ctx, verify(job, a, r.Basis, r.U, o.Delta))
}

func wrong(fault string) error { return fmt.Errorf("%w: %s", abs.ErrUnproved, fault) }

func verify(job *lll.Job, a, basis, u lll.Ints, delta float64) error {
	if basis.Rows() == 0 {
		basis = matrix.New[*big.Int](0, a.Cols())
	}
	if basis.Cols() != a.Cols() || basis.Rows() > a.Rows() {
		return wrong("the shape of the basis does not fit A")
	}
	if reduced, err := job.IsReduced(basis, delta); err != nil {
		return err
	} else if !reduced {
		return wrong("the basis is not LLL-reduced")
	}
	if u.Rows() == 0 && u.Cols() == 0 {
		return verifyLattice(job, a, basis)
	}
	return verifyTransform(job, a, basis, u)
}

func verifyLattice(job *lll.Job, a, basis lll.Ints) error {
	if err := requireInside(job, a, basis, "a row of A is not in the lattice of the basis"); err != nil {
		return err
	}
	own, _, err := job.Reduce(a, quickDelta, false)
	if err != nil {
		return err
	}
	return requireInside(job, basis, own, "a row of the basis is not in the lattice of A")
}

// quickDelta serves where any basis that is roughly reduced will do.
const quickDelta = 0.75

func requireInside(job *lll.Job, vectors, basis lll.Ints, fault string) error {
	remainders, _, err := job.Nearest(basis, vectors, basis.Cols())
	if err != nil {
		return err
	}
	for i := range remainders.Rows() {
		if !intmat.IsZero(remainders.Row(i)) {
			return wrong(fault)
		}
	}
	return nil
}

func verifyTransform(job *lll.Job, a, basis, u lll.Ints) error {
	if u.Rows() != a.Rows() || u.Cols() != a.Rows() {
		return wrong("the shape of U does not fit A")
	}
	image := job.Product(u, a)
	for i := range image.Rows() {
		if i >= basis.Rows() && !intmat.IsZero(image.Row(i)) ||
			i < basis.Rows() && !slices.EqualFunc(image.Row(i), basis.Row(i), func(x, y *big.Int) bool { return x.Cmp(y) == 0 }) {
			return wrong("U A is not the basis followed by zero rows")
		}
	}
	// Reduction keeps the determinant, and makes it cheap to find.
	small, _, err := job.Reduce(u, quickDelta, false)
	if err != nil {
		return err
	}
	volume, err := job.SquaredVolume(small, workingBits)
	if err != nil {
		return err
	}
	// The squared determinant is an integer.
	if small.Rows() < u.Rows() || volume.Cmp(big.NewFloat(1.5)) > 0 {
		return wrong("U is not unimodular")
	}
	return nil
}
