package cli

import (
	"strings"

	"github.com/abaffian/abaffian/internal/report"
)

// report returns the answer of solve.
func (s *solution[T]) report(f *solveFlags, variables []string) *report.Report {
	answer := &report.Report{Main: "x"}
	answer.Add("status", report.Word("solved"))
	if s.rank >= 0 {
		answer.Add("rank", report.Count(s.rank))
	}
	if variables != nil {
		answer.Add("variables", report.Words(variables))
	}
	if s.x.Cols() == 1 {
		answer.Add("x", report.Vector(s.x.Col(0)))
	} else {
		answer.Add("x", report.Matrix(s.x))
	}
	if !f.particular {
		answer.Add("basis", report.Matrix(s.basis))
	}
	for _, m := range s.measures {
		answer.Add(m.key, m.value)
	}
	answer.Text = func(p *report.Page) {
		if s.x.Cols() == 1 {
			s.writeFormulas(p, f, report.Unknowns(variables, s.x.Rows()))
		} else {
			s.writeColumns(p, variables)
		}
		if f.particular && s.rank >= 0 && s.rank < s.x.Rows() {
			p.Linef("This is one of many solutions: the rank is %d, with %s.", s.rank, report.Counted(s.x.Rows(), "unknown"))
		}
		for _, m := range s.measures {
			p.Show(strings.ReplaceAll(m.key, "_", " "), m.brief)
		}
	}
	return answer
}

func (s *solution[T]) writeFormulas(p *report.Page, f *solveFlags, names []string) {
	if len(names) == 0 {
		if f.leastSquares {
			p.Linef("There are no unknowns to fit.")
		} else {
			p.Linef("The equations hold, and have no unknowns.")
		}
		return
	}
	parameters := report.Parameters(s.basis.Rows(), names)
	p.Formulas(names, report.Vector(s.x.Col(0)), report.Matrix(s.basis), parameters)
	if len(parameters) == 0 {
		return
	}
	kind, constants := "", ""
	switch {
	case f.numbers.name == "integer" && len(parameters) == 1:
		kind = "integer "
	case f.numbers.name == "integer":
		kind = "integers "
	case f.near != "":
		constants = "; the constant terms are nearest to the point"
	case f.leastSquares && f.method == "" && !f.trace:
		constants = "; the constant terms have the least norm"
	}
	p.Linef("for any %s%s%s", kind, report.Span(parameters), constants)
}

func (s *solution[T]) writeColumns(p *report.Page, variables []string) {
	p.Show("x, a column for each column of b", report.Matrix(s.x).Titled(nil, variables))
	if s.basis.Rows() > 0 {
		p.Show("plus any combination of the rows of", report.Matrix(s.basis).Titled(variables, nil))
	}
}
