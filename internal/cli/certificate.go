package cli

import (
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/rational"
)

// statuses are the names that scripts know the negative answers by.
var statuses = map[error]string{
	abs.ErrInconsistent:      "inconsistent",
	abs.ErrNoIntegerSolution: "no-integer-solution",
	abs.ErrSingular:          "singular",
	abs.ErrInfeasible:        "infeasible",
	abs.ErrUnbounded:         "unbounded",
}

// negative returns the negative answer that err holds, with its status and its
// certificate, or nil if err is any other error. The caller adds the sentence.
func negative[T report.Scalar](err error) (*report.Report, *abs.NoSolutionError[T]) {
	proof, ok := errors.AsType[*abs.NoSolutionError[T]](err)
	if !ok {
		return nil, nil
	}
	return report.Refusal(statuses[proof.Reason]).Add("certificate", report.Vector(proof.Certificate).Exact()), proof
}

// singular turns the error of an inversion into a negative answer, if it is one.
func singular[T report.Scalar](err error) (*report.Report, error) {
	answer, proof := negative[T](err)
	if answer == nil {
		return nil, err
	}
	answer.Text = func(p *report.Page) {
		p.Linef("The matrix is singular: %s = 0.", p.Combination(report.Vector(proof.Certificate), "row"))
	}
	return answer, nil
}

// unsolvable turns the error of a solver into a negative answer, if it is one.
func unsolvable[T report.Scalar](err error, arithmetic abs.Arithmetic[T], s *system[T]) (*report.Report, error) {
	answer, proof := negative[T](err)
	if answer == nil {
		return nil, err
	}
	answer.Text = func(p *report.Page) {
		ops := algebra.New(arithmetic)
		yb := ops.VecMul(nil, proof.Certificate, s.b)[proof.Column]
		p.Linef("No solution: %s gives 0 = %s.", p.Combination(report.Vector(proof.Certificate), "equation"), p.Spell(report.Number(yb).Exact()))
	}
	return answer, nil
}

func (j *job) rationalOptions() *rational.Options {
	return &rational.Options{Threads: j.threads, Progress: j.progress}
}

func toRat(x *big.Int) *big.Rat { return new(big.Rat).SetInt(x) }
