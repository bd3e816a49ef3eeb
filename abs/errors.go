package abs

import (
	"errors"
	"fmt"

	"github.com/abaffian/abaffian/internal/check"
)

// ErrInvalid matches every error that Abaffian returns for bad input.
var ErrInvalid = check.ErrInvalid

// ErrUnproved matches the error with which a Verify function rejects a result, and names its fault.
var ErrUnproved = errors.New("not proved")

// Negative answers. A [NoSolutionError] carries the proof.
var (
	// ErrInconsistent is proved by a y with y A = 0 and y b != 0.
	ErrInconsistent = errors.New("the system is inconsistent")
	// ErrNoIntegerSolution is proved by a y for which y A is integer and y b is not.
	ErrNoIntegerSolution = errors.New("the system has no integer solution")
	// ErrSingular is proved by a y != 0 with y A = 0.
	ErrSingular = errors.New("the matrix is singular")
	// ErrInfeasible is proved, for A x <= b, by a y >= 0 with y A = 0 and y b < 0.
	ErrInfeasible = errors.New("the constraints are infeasible")
	// ErrUnbounded is proved by a ray along which every constraint keeps holding.
	ErrUnbounded = errors.New("the problem is unbounded")
)

// Reasons for giving up without an answer.
var (
	// ErrBreakdown means that the chosen parameters led to a division by zero.
	ErrBreakdown = errors.New("the method broke down")
	// ErrNotFinite means that a callback gave a NaN or an infinity at the start,
	// or however short a step was made. It matches ErrBreakdown.
	ErrNotFinite = fmt.Errorf("%w: a callback gave a NaN or an infinity", ErrBreakdown)
	// ErrNoConvergence means that an iteration used up its steps.
	ErrNoConvergence = errors.New("no convergence")
	// ErrLimit means that the work or its answer would pass a stated limit.
	ErrLimit = check.ErrLimit
)

// NoSolutionError is a negative answer with its proof. It matches its Reason
// under errors.Is. T is *big.Rat for the exact solvers, package integer's
// included. A Solver over *big.Int has no fractions to give: divide its
// certificate y for ErrNoIntegerSolution by the gcd of y A.
type NoSolutionError[T any] struct {
	// Reason is one of the negative answers, such as ErrInconsistent.
	Reason error
	// Certificate is the vector that Reason's documentation describes.
	Certificate []T
	// Column is the right-hand side that has no solution, counted from 0.
	Column int
}

func (e *NoSolutionError[T]) Error() string { return e.Reason.Error() }

// Unwrap returns Reason.
func (e *NoSolutionError[T]) Unwrap() error { return e.Reason }
