package cli

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// formula answers --parametric.
func (f *inequalitiesFlags) formula(j *job, c *constraints) (answer *report.Report, err error) {
	if len(c.Equations) > 0 {
		return nil, check.Invalidf("--parametric takes only inequalities, but constraint %d is an equation", c.Equations[0]+1)
	}
	switch f.over {
	case "integer":
		answer, err = f.integerFormula(j, c)
	case "float64":
		answer, err = realFormula(j, f, c, floating.Arithmetic(), roundTo[float64](0))
	default:
		answer, err = realFormula(j, f, c, rational.Arithmetic(), unchanged[*big.Rat])
	}
	if errors.Is(err, inequalities.ErrDependentRows) {
		err = fmt.Errorf("%w; without --parametric any system is taken", err)
	}
	return answer, err
}

func realFormula[T report.Scalar](j *job, f *inequalitiesFlags, c *constraints, arithmetic abs.Arithmetic[T], convert func(rats) (matrix.Dense[T], error)) (*report.Report, error) {
	family, err := compute(j, func() (*inequalities.Family[T], error) {
		a, errA := convert(c.A)
		b, errB := convert(matrix.AsColumn(c.B))
		if err := errors.Join(errA, errB); err != nil {
			return nil, err
		}
		return inequalities.Parametrize(j.ctx, arithmetic, a, b.Col(0), &f.opts)
	})
	if err != nil {
		return nil, err
	}
	answer := c.feasible("").Add("x", report.Vector(family.X)).Add("d", report.Matrix(family.D)).Add("basis", report.Matrix(family.Basis))
	answer.Text = func(p *report.Page) {
		ops := algebra.New(arithmetic)
		slacks, free := c.writeFormulas(p, report.Vector(family.X), report.Matrix(onTopOf(matrix.Map(family.D, ops.Neg), family.Basis)))
		switch {
		case len(slacks) > 0 && len(free) > 0:
			p.Linef("for any %s >= 0 and any %s", report.Span(slacks), report.Span(free))
		case len(slacks) > 0:
			p.Linef("for any %s >= 0", report.Span(slacks))
		default:
			p.Linef("for any %s", report.Span(free))
		}
	}
	return answer, nil
}

func (f *inequalitiesFlags) integerFormula(j *job, c *constraints) (*report.Report, error) {
	m, n := c.A.Rows(), c.A.Cols()
	a, b := matrix.New[*big.Int](m, n), make([]*big.Int, m)
	family, err := compute(j, func() (*inequalities.IntegerFamily, error) {
		for i := range m {
			row, _ := cleared(append(slices.Clone(c.A.Row(i)), c.B[i]))
			whole := matrix.Map(matrix.AsRow(row), (*big.Rat).Num).Row(0)
			b[i] = whole[copy(a.Row(i), whole)]
		}
		return inequalities.ParametrizeIntegers(j.ctx, a, b, &f.opts)
	})
	if err != nil {
		return nil, err
	}
	answer := c.feasible("").Add("p", report.Matrix(family.P)).Add("l", report.Matrix(family.L)).Add("b", report.Vector(b)).Add("basis", report.Matrix(family.Basis))
	answer.Text = func(p *report.Page) {
		origin := slices.Repeat([]*big.Int{new(big.Int)}, n)
		bounded, free := c.writeFormulas(p, report.Vector(origin), report.Matrix(onTopOf(family.P, family.Basis)))
		if m == 0 {
			p.Linef("for any integers %s", report.Span(free))
			return
		}
		p.Linef("for any integers %s with", report.Span(slices.Concat(bounded, free)))
		for i := range m {
			p.Linef("  %s <= %s", p.Expression(report.Vector(family.L.Row(i)), bounded), p.Spell(report.Number(b[i])))
		}
	}
	return answer, nil
}

// writeFormulas writes x plus a combination of directions, of which there is one for each variable.
// It returns the parameters of those that belong to the inequalities, and of the rest.
func (c *constraints) writeFormulas(p *report.Page, x, directions report.Grid) (bounded, free []string) {
	names := c.names()
	parameters := report.Parameters(len(names), names)
	p.Formulas(names, x, directions, parameters)
	return parameters[:len(c.B)], parameters[len(c.B):]
}

func onTopOf[T any](a, b matrix.Dense[T]) matrix.Dense[T] {
	return matrix.Build(a.Rows()+b.Rows(), a.Cols(), func(i, k int) T {
		if i < a.Rows() {
			return a.At(i, k)
		}
		return b.At(i-a.Rows(), k)
	})
}
