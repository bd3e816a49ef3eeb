package egervary

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// Claim is a reading of Egervary's claim.
type Claim string

// The two readings. Whatever refutes Some refutes Every too.
const (
	// Every says that every independent set of n - rank rows of H is a basis.
	Every Claim = "every"
	// Some says that some set of n - rank rows of H is a basis.
	Some Claim = "some"
)

func (c Claim) check() error {
	if c != Every && c != Some {
		return check.Invalidf("the claim must be %q or %q, not %.40q", Every, Some, c)
	}
	return nil
}

// Counterexample is a run of Egervary's algorithm that refutes a claim. Its JSON
// form is one line of a stored format with a version, which later releases go on reading.
type Counterexample struct {
	// Claim is the reading that is refuted.
	Claim Claim
	// A is the matrix and W the parameters. Other parameters may not refute the claim.
	A, W matrix.Dense[*big.Int]
	// Rows are independent rows of H, ascending, whose Index is above 1.
	Rows  []int
	Index *big.Int
	// Found is the matrix that A was shrunk from, and Trial its place in the
	// search, counted from 0. Found is 0 x 0 if there was no search.
	Found matrix.Dense[*big.Int]
	Trial int64
}

// Verify proves a counterexample afresh. It runs the algorithm with c.W, and
// finds the index both as a minor of W and from the Smith form of the rows. For
// [Some] it then examines all other sets. If c is wrong, the error matches
// abs.ErrUnproved and names the fault. Found and Trial are no part of the proof.
func Verify(ctx context.Context, c *Counterexample, opts *Options) error {
	if c == nil || c.Index == nil {
		return check.Invalidf("the counterexample or its index is nil")
	}
	if err := errors.Join(c.Claim.check(), check.Matrix("A", c.A), check.Matrix("W", c.W)); err != nil {
		return err
	}
	fault, err := findFault(ctx, c, check.OrDefault(opts))
	if errors.Is(err, check.ErrInvalid) && check.OrDefault(opts).MaxSubsets >= 0 {
		fault, err = err.Error(), nil
	}
	if err == nil && fault != "" {
		return fmt.Errorf("%w: %s", abs.ErrUnproved, fault)
	}
	return err
}

func findFault(ctx context.Context, c *Counterexample, o Options) (string, error) {
	if c.W.Rows() == 0 {
		return "W has no rows", nil
	}
	o.W = c.W
	h, err := Run(ctx, c.A, &o)
	if err != nil {
		return "", err
	}
	n := c.A.Cols()
	deleted := intmat.Others(c.Rows, n)
	if len(deleted) != h.Rank || !slices.Equal(intmat.Others(deleted, n), c.Rows) {
		return fmt.Sprintf("the rows must be %d of the %d rows of H, in ascending order", n-h.Rank, n), nil
	}
	byMinor, err := Index(ctx, h, deleted, &o)
	switch {
	case err != nil:
		return "", err
	case byMinor.Index.Sign() == 0:
		return "the rows are dependent", nil
	case byMinor.IsBasis():
		return "the rows are a basis", nil
	}
	_, bySmith, err := hnf.NewJob(ctx, o.Threads, o.Progress).Index(h.H.Pick(c.Rows, nil))
	switch {
	case err != nil:
		return "", err
	case byMinor.Index.Cmp(c.Index) != 0 || bySmith.Cmp(c.Index) != 0:
		return fmt.Sprintf("the index is %v by determinant and %v by Smith form, not %v", byMinor.Index, bySmith, c.Index), nil
	case c.Claim == Every:
		return "", nil
	}
	v, err := decide(ctx, h, o, Some.settled)
	if err != nil || v.Basis == nil {
		return "", err
	}
	return fmt.Sprintf("the rows %v are a basis", fromOne(v.Basis.Rows)), nil
}

// settled reports whether the sets seen so far settle the claim.
func (c Claim) settled(v Verdict) bool {
	return (c == Some || v.Short != nil) && (c == Every || v.Basis != nil)
}

// refute returns the counterexample that a is with Rosser's parameters, or nil.
// For the empty claim, it is to the weakest claim that fails.
func refute(ctx context.Context, a ints, claim Claim, o Options) (*Counterexample, error) {
	h, err := Run(ctx, a, &o)
	if err != nil {
		return nil, err
	}
	v, err := decide(ctx, h, o, claim.settled)
	if err != nil || v.Short == nil || claim == Some && v.Basis != nil {
		return nil, err
	}
	if claim == "" {
		if claim = Every; v.Basis == nil {
			claim = Some
		}
	}
	return &Counterexample{Claim: claim, A: a, W: h.W, Rows: v.Short.Rows, Index: v.Short.Index}, nil
}

func fromOne(indices []int) []int {
	shifted := make([]int, len(indices))
	for k, i := range indices {
		shifted[k] = i + 1
	}
	return shifted
}
