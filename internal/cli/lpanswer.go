package cli

import (
	"math/big"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/lp"
)

// lpAnswer is a result with the names that it is shown by.
type lpAnswer struct {
	*lp.Result
	problem                *lp.Problem
	variables, constraints []string
	trace                  []lp.Pivot
}

func newLPAnswer(p *lp.Problem) *lpAnswer {
	a := &lpAnswer{problem: p, variables: make([]string, len(p.Variables)), constraints: make([]string, len(p.Constraints))}
	for k, v := range p.Variables {
		a.variables[k] = v.Name
	}
	for i, c := range p.Constraints {
		a.constraints[i] = c.Name
	}
	return a
}

func (a *lpAnswer) report() *report.Report {
	answer, explain := report.Refusal(string(a.Status)), a.explainOptimum
	switch a.Status {
	case lp.Optimal:
		answer = report.Of("status", report.Word(a.Status)).Add("objective", report.Number(a.Objective)).
			Add("x", report.Named(a.variables, a.X)).Add("duals", report.Named(a.constraints, a.Duals)).
			Add("reduced_costs", report.Named(a.variables, a.ReducedCosts))
		answer.Main = "x"
	case lp.Infeasible:
		answer.Add("certificate", report.Named(a.constraints, a.Certificate).Exact())
		explain = a.explainInfeasible
	case lp.Unbounded:
		answer.Add("certificate", report.Named(a.variables, a.Certificate).Exact()).Add("x", report.Named(a.variables, a.X).Exact())
		explain = a.explainUnbounded
	}
	answer.Text = func(p *report.Page) {
		for k, pivot := range a.trace {
			a.explainPivot(p, k, pivot)
		}
		explain(p)
	}
	return answer.Add("pivots", report.Count(a.Pivots))
}

func (a *lpAnswer) explainOptimum(p *report.Page) {
	extreme, value := "minimum", p.Spell(report.Number(a.Objective))
	if a.problem.Maximize {
		extreme = "maximum"
	}
	if about := report.Approximate(a.Objective, 10); strings.Contains(value, "/") {
		value += " (about " + about + ")"
	}
	p.Linef("Optimal: the %s is %s.", extreme, value)
	showNonzero(p, "Variables", a.variables, a.X, false)
	showNonzero(p, "Duals", a.constraints, a.Duals, false)
	showNonzero(p, "Reduced costs", a.variables, a.ReducedCosts, false)
}

// showNonzero lists the entries of a vector that are not zero.
func showNonzero(p *report.Page, title string, names []string, x []*big.Rat, exact bool) {
	nonzero := func(v *big.Rat) bool { return v.Sign() != 0 }
	switch {
	case len(x) == 0:
	case !slices.ContainsFunc(x, nonzero):
		p.Linef("%s: all 0", title)
	case slices.ContainsFunc(x, func(v *big.Rat) bool { return !nonzero(v) }):
		p.Linef("%s (the others are 0):", title)
	default:
		p.Linef("%s:", title)
	}
	for k, v := range x {
		if value := report.Number(v); nonzero(v) {
			if exact {
				value = value.Exact()
			}
			p.Linef("  %s = %s", report.Printable(names[k]), p.Spell(value))
		}
	}
}

func (a *lpAnswer) explainInfeasible(p *report.Page) {
	spell := func(x *big.Rat) string { return p.Spell(report.Number(x).Exact()) }
	for _, v := range a.problem.Variables {
		if v.Lower != nil && v.Upper != nil && v.Lower.Cmp(v.Upper) > 0 {
			p.Linef("Infeasible: %s must be at least %s and at most %s. %s", report.Printable(v.Name), spell(v.Lower), spell(v.Upper), defaultBounds)
			return
		}
	}
	combined, side := make([]*big.Rat, len(a.variables)), new(big.Rat)
	for k := range combined {
		combined[k] = new(big.Rat)
	}
	for i, c := range a.problem.Constraints {
		if c.Lower != nil && c.Upper != nil && c.Lower.Cmp(c.Upper) > 0 {
			p.Linef("Infeasible: %s must be at least %s and at most %s.", report.Printable(c.Name), spell(c.Lower), spell(c.Upper))
			return
		}
		y, bound := a.Certificate[i], c.Upper
		if y.Sign() == 0 {
			continue
		} else if y.Sign() < 0 {
			bound = c.Lower
		}
		side.Add(side, new(big.Rat).Mul(y, bound))
		for _, t := range c.Terms {
			combined[t.Variable].Add(combined[t.Variable], new(big.Rat).Mul(y, t.Coefficient))
		}
	}
	p.Linef("Infeasible: %s gives %s <= %s.", p.NamedCombination(report.Vector(a.Certificate), a.constraints),
		p.Expression(report.Vector(combined).Exact(), a.variables), spell(side))
	var bounds []string
	for k, v := range a.problem.Variables {
		if sign := combined[k].Sign(); sign > 0 {
			bounds = append(bounds, report.Printable(v.Name)+" >= "+spell(v.Lower))
		} else if sign < 0 {
			bounds = append(bounds, report.Printable(v.Name)+" <= "+spell(v.Upper))
		}
	}
	if len(bounds) > 0 {
		p.Linef("That cannot hold with %s. %s", strings.Join(bounds, ", "), defaultBounds)
	}
}

const defaultBounds = "(A variable is at least 0 unless the file says otherwise.)"

func (a *lpAnswer) explainUnbounded(p *report.Page) {
	verb := "falls"
	if a.problem.Maximize {
		verb = "grows"
	}
	p.Linef("Unbounded: the point plus t times the ray is feasible for all t >= 0, and the objective %s without limit.", verb)
	showNonzero(p, "Point", a.variables, a.X, true)
	showNonzero(p, "Ray", a.variables, a.Certificate, true)
}

// name speaks of a variable of the simplex method, which may be a constraint's slack.
func (a *lpAnswer) name(index int) string {
	if n := len(a.variables); index >= n {
		return "the slack of " + a.constraints[index-n]
	}
	return a.variables[index]
}

func (a *lpAnswer) pivotObject(pivot lp.Pivot) report.Value {
	return report.Object{
		{Key: "entering", Value: report.Word(a.name(pivot.Entering))}, {Key: "leaving", Value: report.Word(a.name(pivot.Leaving))},
		{Key: "change", Value: report.Number(pivot.Change)}, {Key: "feasible", Value: report.Flag(pivot.Feasible)},
		{Key: "objective", Value: report.Number(pivot.Objective)}, {Key: "x", Value: report.Named(a.variables, pivot.X)},
	}
}

func (a *lpAnswer) explainPivot(p *report.Page, k int, pivot lp.Pivot) {
	end, state := "and "+report.Printable(a.name(pivot.Leaving))+" leaves the basis", ""
	if pivot.Leaving == pivot.Entering {
		end = "to its other bound"
	}
	if !pivot.Feasible {
		state = ", not yet feasible"
	}
	p.Linef("Pivot %d: %s moves by %s, %s.", k+1, report.Printable(a.name(pivot.Entering)), p.Spell(report.Number(pivot.Change)), end)
	p.Linef("  x = %s, objective %s%s", p.Tuple(report.Vector(pivot.X)), p.Spell(report.Number(pivot.Objective)), state)
}
