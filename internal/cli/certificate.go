package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/report"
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

// startPositive negates y if its first nonzero entry is negative. It proves the same, and reads better.
func startPositive[T any](arithmetic abs.Arithmetic[T], y []T) {
	ops := algebra.New(arithmetic)
	if first := slices.IndexFunc(y, func(x T) bool { return ops.Sign(x) != 0 }); first >= 0 && ops.Sign(y[first]) < 0 {
		ops.Negate(y)
	}
}

// singular turns the error of an inversion into a negative answer, if it is one.
func singular[T report.Scalar](err error, lib library[T]) (*report.Report, error) {
	_, proof := negative[T](err)
	if proof == nil {
		return nil, err
	}
	startPositive(lib.arithmetic(), proof.Certificate)
	return singularBy(proof.Certificate, upToRounding(lib)), nil
}

// singularBy answers that y A = 0, in the sense that the qualifier adds to that.
func singularBy[T report.Scalar](y []T, qualifier string) *report.Report {
	answer := report.Refusal(statuses[abs.ErrSingular]).Add("certificate", report.Vector(y).Exact())
	answer.Text = func(p *report.Page) {
		p.Linef("The matrix is singular: %s = 0%s.", p.Combination(report.Vector(y), "row"), qualifier)
	}
	return answer
}

func upToRounding[T report.Scalar](lib library[T]) string {
	if arithmetic := lib.arithmetic(); arithmetic.Sign(arithmetic.Epsilon()) != 0 {
		return ", up to rounding"
	}
	return ""
}

// unsolvable turns the error of a solver into a negative answer, if it is one.
func unsolvable[T report.Scalar](j *job, err error, lib library[T], s *system[T]) (*report.Report, error) {
	answer, proof := negative[T](err)
	if answer == nil {
		return nil, err
	}
	y, b, which := proof.Certificate, s.b.View(0, s.b.Rows(), proof.Column, proof.Column+1), s.identify(answer, proof.Column)
	startPositive(lib.arithmetic(), y)
	inconsistent := errors.Is(err, abs.ErrInconsistent)
	if inconsistent {
		j.clocked(func() { answer.Hints = lib.hints(s.a, b) })
	}
	answer.Text = func(p *report.Page) {
		sum, yb := p.Combination(report.Vector(y), "equation"), p.Spell(report.Number(lib.weigh(y, b)[0]).Exact())
		if inconsistent {
			p.Linef("No solution%s: %s gives 0 = %s%s.", which, sum, yb, upToRounding(lib))
			return
		}
		ya := p.Expression(report.Vector(lib.weigh(y, s.a)).Exact(), report.Unknowns(s.variables, s.a.Cols()))
		p.Linef("No integer solution%s: %s gives %s = %s, but the left side is a whole number.", which, sum, ya, yb)
	}
	return answer, nil
}

// identify adds to a negative answer the names of the variables and, if b has
// several columns, the one that failed. It returns the words for that column.
func (s *system[T]) identify(answer *report.Report, column int) string {
	if s.variables != nil {
		answer.Add("variables", report.Words(s.variables))
	}
	if s.b.Cols() == 1 {
		return ""
	}
	answer.Add("column", report.Count(column+1))
	return fmt.Sprintf(" for column %d of b", column+1)
}
