package integer

// The review's variant with one Diophantine equation (section 4).
//
// From x = 0 the residual is -b. Take a p with b_p != 0, and the scaling vectors
// v = b_p e_i - b_i e_p for i != p, then e_p. All but the last have v b = 0, so
// their steps leave x at 0, need no z, and can take w = e_k: implicit LX. That H
// has fractions, but any M H with M nonsingular serves as well. The last step
// takes an integer M H, and solves z (M H a_p) = b_p for z.
//
// The review's M is a scalar. Its rows may miss integer null vectors, so a "no"
// proves nothing and the basis may be incomplete. Where that matters, M is the
// lattice of all combinations of H's rows that are whole.

import (
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// oneEquation runs once for each side, since the scaling depends on it.
func (j *job) oneEquation(a, sides ints) (s family, err error) {
	if a.Rows() == 0 || sides.Rows() == 0 {
		return j.general(a, sides) // there is no last step
	}
	x := matrix.New[*big.Int](sides.Rows(), a.Cols())
	for side := range sides.Rows() {
		s, err = j.scaledSteps(a, sides.Row(side))
		if _, refused := errors.AsType[*abs.NoSolutionError[*big.Int]](err); refused {
			// The last equation is a combination over the rationals, so its own proof is not one for A.
			if _, err = j.particular(a, sides); err == nil {
				err = errNoCertificate
			}
		}
		if err != nil {
			return family{}, err
		}
		copy(x.Row(side), s.x.Row(0))
	}
	s.x = x
	return s, nil
}

func (j *job) scaledSteps(a ints, b []*big.Int) (family, error) {
	last := len(b) - 1
	for i, x := range b {
		if x.Sign() != 0 && (b[last].Sign() == 0 || x.CmpAbs(b[last]) <= 0) {
			last = i
		}
	}
	h, err := j.homogeneousSteps(a, b, last)
	if err != nil {
		return family{}, err
	}
	if j.opts.Particular {
		s, report, err := j.lastStep(a, b, last, h.Num)
		if _, refused := errors.AsType[*abs.NoSolutionError[*big.Int]](err); !refused {
			report()
			return s, err
		}
	}
	relations, err := j.Relations(h)
	if err != nil {
		return family{}, err
	}
	whole, err := j.Product(relations.Dense(), h.Num)
	if err != nil {
		return family{}, err
	}
	s, report, err := j.lastStep(a, b, last, matrix.Map(whole, func(x *big.Int) *big.Int { return x.Quo(x, h.Den) }))
	report()
	return s, err
}

// homogeneousSteps takes all equations but the last, and returns the nonzero rows of H.
func (j *job) homogeneousSteps(a ints, b []*big.Int, last int) (modular.Fractions, error) {
	scaling := func(i int, _ *abs.Solver[*big.Rat]) []*big.Rat {
		if i == len(b)-1 {
			return nil
		}
		if i >= last {
			i++
		}
		v := spread([]*big.Rat{big.NewRat(1, 1)}, []int{i}, len(b))
		if b[i].Sign() != 0 {
			v[i].SetInt(b[last])
			v[last].SetInt(b[i]).Neg(v[last])
		}
		return v
	}
	solver, err := abs.Solve(j.ctx, arith.Rat{}, matrix.Map(a, toRat), matrix.Map(matrix.AsRow(b), toRat).Row(0), &abs.Options[*big.Rat]{
		Method: abs.ImplicitLX, V: scaling, LowMemory: true, Observer: withoutFractions(j.opts.Observer),
		Threads: j.opts.Threads, Progress: j.opts.Progress,
	})
	if err != nil {
		return modular.Fractions{}, err
	}
	rows, err := solver.Basis(j.ctx)
	return cleared(rows), err
}

// lastStep is the Diophantine step from the Abaffian with the given nonzero rows.
// report shows it to the observer.
func (j *job) lastStep(a ints, b []*big.Int, last int, rows ints) (s family, report func(), err error) {
	n := a.Cols()
	report = func() {}
	opts := &abs.Options[*big.Int]{Method: abs.Diophantine, H1: intmat.Stack(rows, intmat.Zeros(n-rows.Rows(), n)), Threads: j.opts.Threads}
	if j.opts.Observer != nil {
		opts.Observer = func(step abs.Step[*big.Int]) {
			step.Index, step.V = len(b)-1, spread(matrix.IntVector(1), []int{last}, len(b))
			report = func() { j.opts.Observer(step) }
		}
	}
	solver, err := abs.Solve(j.ctx, Arithmetic(), matrix.AsRow(a.Row(last)), b[last:last+1], opts)
	if err != nil {
		return family{}, report, err
	}
	s = family{x: matrix.AsRow(solver.X()), rank: n - rows.Rows() + solver.Rank()}
	if j.opts.Particular {
		return s, report, nil
	}
	basis, err := solver.Basis(j.ctx)
	nonzero := []int{}
	for i := range basis.Rows() {
		if !intmat.IsZero(basis.Row(i)) {
			nonzero = append(nonzero, i)
		}
	}
	s.basis = basis.Pick(nonzero, nil)
	return s, report, err
}

// withoutFractions shows homogeneous steps with H times its least denominator.
func withoutFractions(observer func(abs.Step[*big.Int])) func(abs.Step[*big.Rat]) {
	if observer == nil {
		return nil
	}
	factor := big.NewRat(1, 1) // of H before the step
	return func(step abs.Step[*big.Rat]) {
		whole := func(v []*big.Rat, factor *big.Rat) (w []*big.Int) {
			for _, x := range v {
				w = append(w, new(big.Rat).Mul(x, factor).Num())
			}
			return w
		}
		h, one := cleared(step.H()), big.NewRat(1, 1)
		shown := abs.Step[*big.Int]{
			Index: step.Index, Outcome: step.Outcome, V: whole(step.V, one), A: whole(step.A, one), B: new(big.Int),
			S: whole(step.S, factor), Tau: new(big.Int), Z: whole(step.Z, one), W: whole(step.W, one), P: whole(step.P, factor),
			X: whole(step.X, one), H: func() ints { return intmat.Copy(h.Num) },
		}
		if step.Outcome == abs.Independent {
			shown.Alpha = new(big.Int)
		}
		observer(shown)
		factor = toRat(h.Den)
	}
}

// cleared writes a matrix over its least denominator.
func cleared(a matrix.Dense[*big.Rat]) modular.Fractions {
	var entries []*big.Rat
	for i := range a.Rows() {
		entries = append(entries, a.Row(i)...)
	}
	whole := make([]*big.Int, len(entries))
	den := modular.Clear(whole, entries)
	return modular.Fractions{Num: matrix.Build(a.Rows(), a.Cols(), func(i, c int) *big.Int { return whole[i*a.Cols()+c] }), Den: den}
}
