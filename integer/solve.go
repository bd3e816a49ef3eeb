// Package integer solves linear Diophantine systems: A x = b in whole numbers.
//
// A "no" is an *abs.NoSolutionError[*big.Rat] with its certificate.
package integer

import (
	"context"
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/stepwise"
	"github.com/abaffian/abaffian/matrix"
)

// Arithmetic returns the integers, for use with package abs.
func Arithmetic() abs.Arithmetic[*big.Int] { return arith.Int{} }

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// Method is abs.Diophantine for the plain iteration with Rosser's gcd.
	Method abs.Method
	// Observer sees each step of the plain iteration.
	Observer func(abs.Step[*big.Int])
	// Particular leaves the solution's Basis out.
	Particular bool
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

// Solution is every integer solution of A x = b: X plus any integer combination of the rows of Basis.
type Solution struct {
	// X is one solution.
	X []*big.Int
	// Basis has n - Rank rows, a basis of all integer solutions of A x = 0.
	Basis matrix.Dense[*big.Int]
	// Rank is the rank of A.
	Rank int
}

// Solutions is a [Solution] for several right-hand sides, with a column of X for each.
type Solutions struct {
	X, Basis matrix.Dense[*big.Int]
	Rank     int
}

// Solve returns all integer solutions of A x = b, or abs.ErrInconsistent or
// abs.ErrNoIntegerSolution with a certificate.
func Solve(ctx context.Context, a matrix.Dense[*big.Int], b []*big.Int, opts *Options) (*Solution, error) {
	s, err := SolveMany(ctx, a, matrix.AsColumn(b), opts)
	if err != nil {
		return nil, err
	}
	return &Solution{X: s.X.Col(0), Basis: s.Basis, Rank: s.Rank}, nil
}

// SolveMany returns all integer solutions of A X = B.
func SolveMany(ctx context.Context, a, b matrix.Dense[*big.Int], opts *Options) (*Solutions, error) {
	if err := check.System[big.Int](a, b); err != nil {
		return nil, err
	}
	o := check.OrDefault(opts)
	if o.Method == "" {
		o.Method = abs.Diophantine
	}
	s, err := stepwise.Solve(ctx, Arithmetic(), a, b,
		abs.Options[*big.Int]{Method: o.Method, Observer: o.Observer, Threads: o.Threads, Progress: o.Progress}, o.Particular)
	if err != nil {
		return nil, rationalCertificate(err, a)
	}
	return &Solutions{X: s.X, Basis: s.Basis, Rank: s.Rank}, nil
}

// rationalCertificate divides the iteration's whole certificate y by the gcd of y A.
func rationalCertificate(err error, a matrix.Dense[*big.Int]) error {
	refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Int]](err)
	if !ok {
		return err
	}
	ops := algebra.New[*big.Int](arith.Int{})
	multiples := refusal.Certificate
	if errors.Is(err, abs.ErrNoIntegerSolution) {
		multiples = ops.VecMul(nil, refusal.Certificate, a)
	}
	divisor := new(big.Int)
	for _, x := range multiples {
		divisor.GCD(nil, nil, divisor, x)
	}
	y := make([]*big.Rat, a.Rows())
	for i, x := range refusal.Certificate {
		y[i] = new(big.Rat).SetFrac(x, divisor)
	}
	return &abs.NoSolutionError[*big.Rat]{Reason: refusal.Reason, Certificate: y, Column: refusal.Column}
}
