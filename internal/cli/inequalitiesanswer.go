package cli

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// withVariables adds the user's names to an answer, if there are any.
func (c *constraints) withVariables(answer *report.Report) *report.Report {
	if c.variables != nil {
		answer.Add("variables", report.Words(c.variables))
	}
	return answer
}

// feasible starts a positive answer, whose main part has the given key.
func (c *constraints) feasible(main string) *report.Report {
	return c.withVariables((&report.Report{Main: main}).Add("status", report.Word("feasible")))
}

func (c *constraints) point(x report.Grid) *report.Report {
	answer := c.feasible("x").Add("x", x)
	answer.Text = func(p *report.Page) {
		p.Linef("Feasible, for example at")
		p.Formulas(c.names(), x, report.Matrix(rats{}), nil)
	}
	return answer
}

func (c *constraints) vertices(g *inequalities.Generators) *report.Report {
	answer := c.feasible("vertices").Add("vertices", report.Matrix(g.Vertices)).Add("rays", report.Matrix(g.Rays)).Add("lines", report.Matrix(g.Lines))
	answer.Text = func(p *report.Page) {
		show := func(title string, a rats) {
			if a.Rows() > 0 {
				p.Show(title, report.Matrix(a).Titled(c.names(), nil))
			}
		}
		switch count := g.Vertices.Rows(); {
		case count == 1 && g.Rays.Rows()+g.Lines.Rows() == 0:
			show("The only solution", g.Vertices)
		case count == 1:
			show("The solutions are the point", g.Vertices)
		case g.Lines.Rows() > 0:
			show("The solutions are the convex combinations of "+report.Counted(count, "point"), g.Vertices)
		default:
			show("The solutions are the convex combinations of "+report.Count(count).String()+" vertices", g.Vertices)
		}
		show("plus any non-negative combination of "+report.Counted(g.Rays.Rows(), "ray"), g.Rays)
		show("plus any combination of "+report.Counted(g.Lines.Rows(), "line"), g.Lines)
	}
	return answer
}

func (c *constraints) inequalities(s *inequalities.System) *report.Report {
	answer := c.feasible("a").Add("a", report.Matrix(s.A)).Add("b", report.Vector(s.B)).Add("equations", report.Indices(s.Equations))
	answer.Text = func(p *report.Page) {
		if len(s.B) == 0 {
			p.Linef("Every point is a solution.")
		}
		names := c.names()
		for i, b := range s.B {
			p.Linef("%s", spellConstraint(p, s.A.Row(i), b, slices.Contains(s.Equations, i), names))
		}
	}
	return answer
}

// spellConstraint returns a x <= b or a x = b, turned round if it would start with a minus.
func spellConstraint(p *report.Page, a []*big.Rat, b *big.Rat, isEquation bool, names []string) string {
	ops, row, relation := algebra.New(rational.Arithmetic()), append(slices.Clone(a), b), " <= "
	if first := slices.IndexFunc(a, func(x *big.Rat) bool { return x.Sign() != 0 }); first >= 0 && a[first].Sign() < 0 {
		ops.Negate(row)
		relation = " >= "
	}
	if isEquation {
		relation = " = "
	}
	return p.Expression(report.Vector(row[:len(a)]), names) + relation + p.Spell(report.Number(row[len(a)]))
}

// refusal returns the negative answer that err holds, or nil.
func (c *constraints) refusal(err error) *report.Report {
	proof, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
	if !ok {
		return nil
	}
	y, answer := proof.Certificate, c.withVariables(report.Refusal(statuses[abs.ErrInfeasible]))
	switch {
	case errors.Is(err, abs.ErrInfeasible):
		answer.Add("proof", report.Word("farkas")).Add("certificate", report.Vector(y).Exact())
		answer.Text = func(p *report.Page) { c.explainFarkas(p, y) }
	case y != nil:
		startPositive(rational.Arithmetic(), y)
		answer.Add("proof", report.Word("divisibility")).Add("multipliers", report.Vector(y).Exact())
		answer.Text = func(p *report.Page) {
			p.Linef("No integer solution: %s gives %s = %s, but the left side is a whole number.", p.Combination(report.Vector(y), "constraint"),
				p.Expression(report.Vector(weighRows(y, c.A)).Exact(), c.names()), p.Spell(c.weighedSide(y)))
		}
	default:
		answer.Add("proof", report.Word("search"))
		answer.Text = func(p *report.Page) {
			p.Linef("No integer solution: there are real ones, but an exact search shows that none is whole.")
		}
	}
	return answer
}

func weighRows(y []*big.Rat, a rats) []*big.Rat {
	ops := algebra.New(rational.Arithmetic())
	return ops.VecMul(nil, y, a)
}

func (c *constraints) weighedSide(y []*big.Rat) report.Grid {
	return report.Number(weighRows(y, matrix.AsColumn(c.B))[0]).Exact()
}

// explainFarkas shows the rows that contradict one another, as they are added.
func (c *constraints) explainFarkas(p *report.Page, y []*big.Rat) {
	names, labels, sum := c.names(), report.Numbered("constraint ", c.stated), "="
	for _, name := range names[:len(y)-c.stated] {
		labels = append(labels, "the bound on "+name)
	}
	var used []string
	for i, factor := range y {
		if factor.Sign() == 0 {
			continue
		}
		relation := "="
		if !slices.Contains(c.Equations, i) {
			relation, sum = "<=", "<="
		}
		used = append(used, strings.Join([]string{report.Printable(labels[i]) + ":",
			p.Expression(report.Vector(c.A.Row(i)).Exact(), names), relation, p.Spell(report.Number(c.B[i]).Exact())}, " "))
	}
	p.Linef("No solution: %s gives 0 %s %s.", p.NamedCombination(report.Vector(y), labels), sum, p.Spell(c.weighedSide(y)))
	for _, line := range used {
		p.Linef("  %s", line)
	}
}
