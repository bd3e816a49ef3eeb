package cli

import (
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// modulo is the [domain] of the integers modulo n.
type modulo struct {
	j *job
	n *big.Int
}

func (m modulo) solutions(a, b matrix.Dense[*big.Int], particular bool) (*integer.ManyResidues, error) {
	return compute(m.j, func() (*integer.ManyResidues, error) {
		return integer.SolveManyModulo(m.j.ctx, a, b, m.n, &integer.Options{Particular: particular, Threads: m.j.threads, Progress: m.j.progress})
	})
}

func (m modulo) solve(f *solveFlags) (*report.Report, error) {
	s, err := readEquations[*big.Int](m.j, f.typed)
	if err != nil {
		return nil, err
	}
	if err := reserveSolutions(m.j, s, f.particular); err != nil {
		return nil, err
	}
	all, err := m.solutions(s.a, s.b, f.particular)
	if err != nil {
		return m.unsolvable(err, s)
	}
	sol := &solution[*big.Int]{x: all.X, basis: all.Basis, rank: -1}
	answer := sol.report(f, s.variables)
	if !f.particular {
		answer.Add("ranges", report.Vector(all.Ranges))
	}
	answer.Text = func(p *report.Page) {
		names := report.Unknowns(s.variables, s.a.Cols())
		parameters := report.Parameters(all.Basis.Rows(), names)
		if all.X.Cols() == 1 {
			p.Formulas(names, report.Vector(all.X.Col(0)), report.Matrix(all.Basis), parameters)
		} else {
			sol.writeColumns(p, s.variables)
		}
		for i := range all.Basis.Rows() {
			p.Linef("for 0 <= %s < %v", parameters[i], all.Ranges[i])
		}
		p.Linef("solutions modulo %v: %v", m.n, all.Count)
	}
	return answer.Add("count", report.Number(all.Count)), nil
}

// weights returns n y modulo n, for a certificate y. The congruences with these weights add up to 0 = c.
func (m modulo) weights(y []*big.Rat) []*big.Int {
	weights := make([]*big.Int, len(y))
	for i, x := range y {
		w := new(big.Rat).Mul(x, toRat(m.n)).Num()
		weights[i] = w.Mod(w, m.n)
	}
	return weights
}

func (m modulo) unsolvable(err error, s *system[*big.Int]) (*report.Report, error) {
	answer, proof := negative[*big.Rat](err)
	if answer == nil {
		return nil, err
	}
	which := s.identify(answer, proof.Column)
	answer.Text = func(p *report.Page) {
		ops, weights := algebra.New(integer.Arithmetic()), m.weights(proof.Certificate)
		side := ops.Dot(weights, s.b.Col(proof.Column))
		p.Linef("No solution%s: %s gives 0 = %v modulo %v.", which, p.Combination(report.Vector(weights), "equation"), side.Mod(side, m.n), m.n)
	}
	return answer, nil
}

func (m modulo) det() (*report.Report, error) {
	a, err := readMatrix[*big.Int](m.j, m.j.args[0])
	if err != nil {
		return nil, err
	}
	return compute(m.j, func() (*report.Report, error) {
		det, err := rational.Det(m.j.ctx, matrix.Map(a, toRat), m.j.rationalOptions())
		if err != nil {
			return nil, err
		}
		return report.Of("det", report.Number(new(big.Int).Mod(det.Num(), m.n))), nil
	})
}

// kernel reads A, and solves y A = 0 if left says so of its shape, and otherwise A x = 0.
func (m modulo) kernel(left func(rows, cols int) bool) (*integer.ManyResidues, error) {
	a, err := readMatrix[*big.Int](m.j, m.j.args[0])
	if err != nil {
		return nil, err
	}
	if left(a.Rows(), a.Cols()) {
		m.j.clocked(func() { a = a.Transpose() })
	}
	if err := reserveBasis[*big.Int](m.j, a.Rows(), a.Cols()); err != nil {
		return nil, err
	}
	return m.solutions(a, matrix.New[*big.Int](a.Rows(), 0), false)
}

func (m modulo) rank() (*report.Report, error) {
	if !m.n.ProbablyPrime(0) {
		return nil, usagef("a rank needs a prime modulus, and %v is not prime", m.n)
	}
	kernel, err := m.kernel(func(rows, cols int) bool { return rows < cols }) // the smaller of the two
	if err != nil {
		return nil, err
	}
	return report.Of("rank", report.Count(kernel.X.Rows()-kernel.Basis.Rows())), nil
}

func (m modulo) nullspace(left bool) (*report.Report, error) {
	kernel, err := m.kernel(func(_, _ int) bool { return left })
	if err != nil {
		return nil, err
	}
	return report.Of("basis", report.Matrix(kernel.Basis)).Add("ranges", report.Vector(kernel.Ranges)).Add("count", report.Number(kernel.Count)), nil
}

func (m modulo) inverse(bool) (*report.Report, error) {
	a, err := readMatrix[*big.Int](m.j, m.j.args[0])
	if err != nil {
		return nil, err
	}
	if err := check.Square("A", a); err != nil {
		return nil, err
	}
	ops := algebra.New(integer.Arithmetic())
	all, err := m.solutions(a, ops.Identity(a.Rows()), true)
	if err == nil {
		return report.Of("inverse", report.Matrix(all.X)), nil
	}
	_, proof := negative[*big.Rat](err)
	if proof == nil {
		return nil, err
	}
	return singularBy(m.weights(proof.Certificate), fmt.Sprintf(" modulo %v", m.n)), nil
}
