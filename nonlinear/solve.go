// Package nonlinear solves F(x) = 0 by the ABS method, one equation at a time,
// in float64 or in big.Float of any precision.
//
// A sweep starts from H = I. It linearizes equation i at the point that the
// equations before it have reached, and takes one ABS step on that. Near a
// simple root the sweeps converge quadratically, as Newton's method does.
//
// A step needs only H grad f_i. In implicit LU and LX, H has n - i rows that are
// not zero, so differences along them take n (n + 3)/2 values of components a
// sweep, where Newton's method takes n (n + 1). That is Brown's method.
package nonlinear

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
)

// Number is a type that this package computes in.
type Number interface{ float64 | *big.Float }

// Problem is the equations f_i(x) = 0. Its functions must not change x, and run
// on the caller's goroutine. A nil *big.Float or a big.ErrNaN panic counts as a NaN.
type Problem[T Number] struct {
	// Func returns f_i(x), for i counted from 0.
	Func func(i int, x []T) T
	// Grad stores the gradient of f_i in grad, which comes filled with zeros.
	// Without it, Func is differenced.
	Grad func(grad []T, i int, x []T)
	// Equations is their number, at most that of the unknowns. 0 means as many.
	Equations int
}

// Options adjusts Solve. nil means the defaults.
type Options[T Number] struct {
	// Method is abs.ImplicitLX, which is the default, abs.ImplicitLU, abs.Huang or
	// abs.ModifiedHuang. Without Grad, Huang's methods difference in all n directions.
	Method abs.Method
	// Precision counts bits for *big.Float, from 16 to 2^24. The default is the
	// greatest in x0, but at least 64. It is not used for float64.
	Precision int
	// Tolerance is the max|F| at which to stop. By default the sweeps go on until
	// only rounding error is left, which at a singular root can be half the digits of x.
	Tolerance T
	// MaxSweeps limits the sweeps. 0 means 100 and 4 for each bit of precision.
	MaxSweeps int
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Observer sees the start and each later iterate, with max|F|. They are its to keep.
	Observer func(x []T, residual T)
	// Progress is called after each sweep.
	Progress func(abs.Progress)
}

// Result is a root, or, beside an error, the best point so far.
type Result[T Number] struct {
	X []T
	// Residual is max|F(X)|, and infinite if that could not be found.
	Residual T
	// Sweeps counts the passes through the equations, and Evaluations the calls of Func.
	Sweeps, Evaluations int
}

const (
	minBits, defaultBits, maxBits, float64Bits = 16, 64, 1 << 24, 53
	// A sweep must end below the largest of so many last residuals. Allowing a
	// rise keeps curved valleys from forcing short steps.
	memory = 8
	// maxHalvings is how often a sweep's aim may be halved.
	maxHalvings = 40
	// A move is small within so many times the square root of Epsilon, and tiny within so many Epsilons.
	smallMove = 16
)

// Solve returns a root near x0. A sweep that does not lower max|F| is made
// again with a shorter aim, so x0 need not be very near.
//
// Unless the input is invalid, an error comes with the best point so far. It
// matches abs.ErrNotFinite or abs.ErrNoConvergence, or is that of the context.
func Solve[T Number](ctx context.Context, p Problem[T], x0 []T, opts *Options[T]) (*Result[T], error) {
	s, err := newSystem(p, x0, check.OrDefault(opts))
	if err != nil {
		return nil, err
	}
	best, err := s.iterate(ctx, s.Copy(x0))
	return &Result[T]{s.Copy(best.x), s.Clone(best.residual), s.sweeps, s.evaluations}, err
}

// system is a problem on its way to a root.
type system[T Number] struct {
	algebra.Ops[T]
	problem             Problem[T]
	opts                Options[T]
	rootEpsilon         T
	sweeps, evaluations int
}

func newSystem[T Number](p Problem[T], x0 []T, opts Options[T]) (*system[T], error) {
	var scalars any = arith.Float64{}
	bits := float64Bits
	if start, isBig := any(x0).([]*big.Float); isBig {
		if bits = opts.Precision; bits == 0 {
			bits = defaultBits
			for _, x := range start {
				if x != nil {
					bits = max(bits, int(min(x.Prec(), maxBits)))
				}
			}
		}
		if bits < minBits || bits > maxBits {
			return nil, check.Invalidf("the precision is %d bits, not between %d and %d", bits, minBits, maxBits)
		}
		scalars = arith.BigFloat{Bits: uint(bits)}
	}
	s := &system[T]{Ops: algebra.New(scalars.(algebra.Scalars[T])), problem: p, opts: opts}
	s.rootEpsilon = scalars.(interface{ Shift(T, int) T }).Shift(s.One, -bits/2)
	if any(opts.Tolerance) == any((*big.Float)(nil)) {
		s.opts.Tolerance = s.Zero
	}
	if p.Equations == 0 {
		s.problem.Equations = len(x0)
	}
	if opts.MaxSweeps == 0 {
		s.opts.MaxSweeps = 100 + 4*bits
	}
	switch {
	case p.Func == nil:
		return nil, check.Invalidf("the problem has no Func")
	case p.Equations < 0 || p.Equations > len(x0):
		return nil, check.Invalidf("there are %d equations for %d unknowns", p.Equations, len(x0))
	case !s.byRows() && opts.Method != abs.Huang && opts.Method != abs.ModifiedHuang:
		return nil, check.Invalidf("the method is %q, not %s, %s, %s or %s", opts.Method, abs.ImplicitLX, abs.ImplicitLU, abs.Huang, abs.ModifiedHuang)
	case !s.Valid(s.opts.Tolerance) || s.Sign(s.opts.Tolerance) < 0:
		return nil, check.Invalidf("the tolerance is %v", opts.Tolerance)
	case opts.MaxSweeps < 0:
		return nil, check.Invalidf("the limit on sweeps is %d", opts.MaxSweeps)
	}
	return s, s.Check("x0", x0)
}

// iterate returns the best point that it meets.
func (s *system[T]) iterate(ctx context.Context, x []T) (best point[T], err error) {
	start, err := s.evaluate(ctx, x)
	if err != nil {
		return start, err
	}
	best, at := start, start
	recent, halvings := []T{start.residual}, 0
	s.observe(at)
	for s.CmpAbs(best.residual, s.opts.Tolerance) > 0 {
		if s.sweeps == s.opts.MaxSweeps {
			return best, fmt.Errorf("%w in %d sweeps", abs.ErrNoConvergence, s.sweeps)
		}
		next, regular, err := s.sweep(ctx, at, halvings)
		if s.sweeps++; s.opts.Progress != nil {
			s.opts.Progress(abs.Progress{Stage: "sweeps", Done: s.sweeps})
		}
		if err != nil && !errors.Is(err, abs.ErrBreakdown) {
			return best, err
		}
		if err == nil && s.CmpAbs(next.residual, best.residual) < 0 {
			best = next
		}
		finished := err == nil && halvings == 0 && s.finished(start, at, next, regular)
		if err == nil && s.CmpAbs(next.residual, s.MaxAbs(recent)) < 0 {
			recent = append(recent[max(0, len(recent)-memory+1):], next.residual)
			at, halvings = next, max(0, halvings-2)
			s.observe(at)
		} else if halvings += 1 + halvings/4; halvings > maxHalvings {
			if !errors.Is(err, abs.ErrNotFinite) {
				err = fmt.Errorf("%w: no sweep lowers max|F|, so there may be no root nearby", abs.ErrNoConvergence)
			}
			return best, err
		}
		if finished {
			break
		}
	}
	return best, nil
}

// finished reports whether a full sweep has left only rounding error: it hardly
// moved, and F is negligible, or has stopped falling where it or the move is tiny.
func (s *system[T]) finished(start, from, to point[T], regular bool) bool {
	move := slices.Clone(to.x)
	s.AddScaled(move, s.Neg(s.One), from.x)
	size := s.MaxAbs([]T{s.MaxAbs(to.x), s.atMostOne(s.MaxAbs(start.x))})
	if s.Sign(s.opts.Tolerance) > 0 || s.CmpAbs(s.MaxAbs(move), s.Mul(s.Mul(s.FromInt(smallMove), s.rootEpsilon), size)) > 0 {
		return false
	}
	negligible := s.CmpAbs(to.residual, s.Mul(s.Epsilon(), s.atMostOne(start.residual))) <= 0
	small := s.CmpAbs(to.residual, s.Mul(s.rootEpsilon, s.MaxAbs([]T{s.One, start.residual}))) <= 0
	unmoved := s.CmpAbs(s.MaxAbs(move), s.Mul(s.Mul(s.FromInt(smallMove), s.Epsilon()), s.MaxAbs(to.x))) <= 0
	return negligible || regular && (small || unmoved) && s.CmpAbs(s.Add(to.residual, to.residual), from.residual) > 0
}

func (s *system[T]) atMostOne(x T) T {
	if s.CmpAbs(x, s.One) > 0 {
		return s.One
	}
	return x
}

func (s *system[T]) observe(at point[T]) {
	if s.opts.Observer != nil {
		s.opts.Observer(s.Copy(at.x), s.Clone(at.residual))
	}
}
