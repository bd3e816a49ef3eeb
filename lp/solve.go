package lp

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/internal/simplex"
)

// Method names a way to the optimum. Its value is the command's name for it.
type Method string

// The methods. The simplex method finishes for the other two: it takes their
// point to a vertex, where the answer can be proved.
const (
	// Simplex walks along edges, by the implicit LX method with update (15).
	Simplex Method = "simplex"
	// HuangFaces moves on faces, by Huang's method from a singular H_1.
	HuangFaces Method = "huang-faces"
	// Karmarkar moves through the interior, by Huang's method from H_1 = Diag x.
	Karmarkar Method = "karmarkar"
)

// Options adjusts Solve. nil means the defaults.
type Options struct {
	// Method is Simplex by default.
	Method Method
	// Exact takes every step of the simplex method in fractions. The optimum is
	// exact either way, and this is far slower.
	Exact bool
	// Observer sees each pivot of the simplex method. It implies Exact.
	Observer func(Pivot)
	// MaxEntries bounds the entries of the method's dense matrix, which for the
	// simplex method are constraints times variables. The default is 2^27, or 1 GiB of doubles.
	MaxEntries int
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called after each step.
	Progress func(abs.Progress)
}

// Pivot is a move along an edge, as an observer sees it. Its numbers are the observer's to keep.
type Pivot struct {
	// Entering and Leaving are variables. After the problem's n come the slacks:
	// n + i is the value of constraint i. They are equal for a move from bound to bound.
	Entering, Leaving int
	// Change is how far Entering moved.
	Change *big.Rat
	// X is the vertex that was reached, and Objective the value there.
	X         []*big.Rat
	Objective *big.Rat
	// Feasible is false while phase one goes on.
	Feasible bool
}

const defaultMaxEntries = 1 << 27

// Status is the kind of an answer.
type Status string

// The kinds of answer.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
)

// Result is an answer with its proof. Fields that its Status does not use are nil.
type Result struct {
	Status Status
	// X is an optimal point, or a feasible one if the problem is unbounded.
	X []*big.Rat
	// Objective is the optimal value, with the problem's Constant.
	Objective *big.Rat
	// Duals has, for each constraint, the rate at which Objective grows with
	// the bound that holds it. ReducedCosts has the same for each variable,
	// and is c - Duals A.
	Duals, ReducedCosts []*big.Rat
	// Certificate proves a negative answer. It is whole, with no common factor.
	//
	// For Infeasible it is Farkas's y, with an entry for each constraint.
	// Taking the upper bound where y is positive and the lower where it is
	// negative gives (y A) x <= y b, which no x within its bounds satisfies.
	// It is zero if a lower bound is above its own upper bound.
	//
	// For Unbounded it is a ray: X plus any positive multiple of it is
	// feasible, and has a better objective.
	Certificate []*big.Rat
	// Steps counts the moves of HuangFaces or Karmarkar, and Pivots those of
	// the simplex method, of which ExactPivots were made in fractions.
	Steps, Pivots, ExactPivots int
}

// Solve returns the exact optimum.
//
// If there is none, the error is an *abs.NoSolutionError[*big.Rat] that matches
// abs.ErrInfeasible or abs.ErrUnbounded. With those two errors the Result is
// returned as well, since it holds the whole proof.
func Solve(ctx context.Context, p *Problem, opts *Options) (*Result, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	settings, err := check.OrDefault(opts).settings(p)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if p.hasCrossedBounds() {
		return withError(&Result{Status: Infeasible, Certificate: zeros(len(p.Constraints))})
	}
	var result *Result
	work, err := simplex.Solve(ctx, p.program(), settings, func(answer *simplex.Answer) bool {
		result = p.result(answer)
		return p.verify(ctx, result) == nil
	})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	result.Steps, result.Pivots, result.ExactPivots = work.Steps, work.Pivots, work.ExactPivots
	return withError(result)
}

func (o Options) settings(p *Problem) (simplex.Options, error) {
	settings := simplex.Options{Exact: o.Exact || o.Observer != nil, Threads: o.Threads, Progress: o.Progress}
	if o.Observer != nil {
		settings.Observer = func(entering, leaving int, change *big.Rat, all []*big.Rat, feasible bool) {
			x := cloned(all[:len(p.Variables)])
			o.Observer(Pivot{entering, leaving, new(big.Rat).Set(change), x, p.objective(overOne(x)), feasible})
		}
	}
	m, n := float64(len(p.Constraints)), float64(len(p.Variables))
	entries := m * n
	switch o.Method {
	case "", Simplex:
	case HuangFaces:
		settings.Approach, entries = simplex.OverFaces, 2*(m+n)*(m+n)
	case Karmarkar:
		settings.Approach, entries = simplex.ThroughInterior, 2*(m+n)*(m+n)
	default:
		return settings, check.Invalidf("unknown method %q; for linear programs there are %s, %s and %s", o.Method, Simplex, HuangFaces, Karmarkar)
	}
	switch limit := cmp.Or(o.MaxEntries, defaultMaxEntries); {
	case settings.Exact && settings.Approach != simplex.FromSlacks:
		return settings, check.Invalidf("only the simplex method can take every step in fractions, not %s", o.Method)
	case limit < 0:
		return settings, check.Invalidf("the limit on entries is %d", limit)
	case entries > float64(limit):
		return settings, fmt.Errorf("%w: %.0f constraints and %.0f variables need a matrix of %.0f entries, and the limit is %d", abs.ErrLimit, m, n, entries, limit)
	}
	return settings, nil
}

func withError(r *Result) (*Result, error) {
	if r.Status == Optimal {
		return r, nil
	}
	refusal := &abs.NoSolutionError[*big.Rat]{Reason: abs.ErrInfeasible, Certificate: cloned(r.Certificate)}
	if r.Status == Unbounded {
		refusal.Reason = abs.ErrUnbounded
	}
	return r, refusal
}

func cloned(x []*big.Rat) []*big.Rat {
	clone := zeros(len(x))
	for i, v := range x {
		clone[i].Set(v)
	}
	return clone
}

func zeros(n int) []*big.Rat {
	vector, values := make([]*big.Rat, n), make([]big.Rat, n)
	for i := range vector {
		vector[i] = &values[i]
	}
	return vector
}

// program returns the problem as a minimization with a slack for each constraint.
func (p *Problem) program() *simplex.Program {
	n, size, total := len(p.Variables), len(p.Variables)+len(p.Constraints), 0
	program := &simplex.Program{
		Rows: make([]simplex.Sparse[*big.Rat], len(p.Constraints)),
		Cost: zeros(size), Lower: make([]*big.Rat, size), Upper: make([]*big.Rat, size),
	}
	for j, v := range p.Variables {
		program.Lower[j], program.Upper[j] = v.Lower, v.Upper
		if v.Cost != nil && p.Maximize {
			program.Cost[j].Neg(v.Cost)
		} else if v.Cost != nil {
			program.Cost[j] = v.Cost
		}
	}
	for _, c := range p.Constraints {
		total += len(c.Terms)
	}
	index, value := make([]int, 0, total), make([]*big.Rat, 0, total)
	for i, c := range p.Constraints {
		program.Lower[n+i], program.Upper[n+i] = c.Lower, c.Upper
		start := len(index)
		for _, t := range c.Terms {
			if t.Coefficient.Sign() != 0 {
				index, value = append(index, t.Variable), append(value, t.Coefficient)
			}
		}
		program.Rows[i] = simplex.Sparse[*big.Rat]{Index: index[start:], Value: value[start:]}
	}
	return program
}

func (p *Problem) result(answer *simplex.Answer) *Result {
	n, r := len(p.Variables), &Result{Status: Status(answer.Status)}
	switch r.Status {
	case Infeasible:
		r.Certificate = primitive(answer.Certificate[n:])
	case Unbounded:
		r.X, r.Certificate = answer.X[:n:n], primitive(answer.Certificate[:n])
	case Optimal:
		rates := answer.Reduced
		if p.Maximize {
			rates = zeros(len(rates))
			for v, rate := range answer.Reduced {
				rates[v].Neg(rate)
			}
		}
		r.X, r.ReducedCosts, r.Duals = answer.X[:n:n], rates[:n:n], rates[n:]
		r.Objective = p.objective(overOne(r.X))
	}
	return r
}

// primitive returns the positive multiple of x that is whole and has no common factor.
func primitive(x []*big.Rat) []*big.Rat {
	whole, common := make([]*big.Int, len(x)), new(big.Int)
	modular.Clear(whole, x)
	for _, v := range whole {
		common.GCD(nil, nil, common, v)
	}
	scaled := zeros(len(x))
	for i, v := range whole {
		if v.Sign() != 0 {
			scaled[i].SetInt(new(big.Int).Quo(v, common))
		}
	}
	return scaled
}
