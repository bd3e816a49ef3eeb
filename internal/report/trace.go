package report

import (
	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// tracedUnknowns is the most unknowns for which a trace shows H after each step.
const tracedUnknowns = 12

// Step is a step of the iteration, kept for a trace.
type Step[T Scalar] struct {
	abs.Step[T]
	h matrix.Dense[T]
}

// Record keeps a step beyond the call of its observer.
func Record[T Scalar](step abs.Step[T]) Step[T] {
	kept := Step[T]{Step: step}
	if step.Outcome == abs.Independent && step.H != nil && len(step.X) <= tracedUnknowns {
		kept.h = step.H()
	}
	return kept
}

// Object returns the step as JSON holds it.
func (s Step[T]) Object() Value {
	o := Object{{"step", Count(s.Index + 1)}, {"outcome", Word(s.Outcome)}}
	vector := func(key string, v []T) {
		if v != nil {
			o = append(o, Field{key, Vector(v)})
		}
	}
	vector("v", s.V)
	vector("a", s.A)
	o = append(o, Field{"b", Number(s.B)}, Field{"tau", Number(s.Tau)})
	vector("s", s.S)
	if s.Outcome == abs.Independent {
		vector("z", s.Z)
		vector("w", s.W)
		vector("p", s.P)
		o = append(o, Field{"alpha", Number(s.Alpha)})
	}
	vector("x", s.X)
	if s.h.Rows() > 0 {
		o = append(o, Field{"h", Matrix(s.h)})
	}
	return o
}

// TraceHeading explains the letters that the steps use.
func (p *Page) TraceHeading() {
	p.Linef("Each step takes one equation a x = b. The point x solves the equations taken so far,")
	p.Linef("and the rows of H, at first the identity, span the directions in which x is still free.")
	p.Linef("")
}

// Explain writes the step for a student.
func (s Step[T]) Explain(p *Page, names []string) {
	line := func(formula, value, meaning string) { p.Linef("  %-21s = %s   [%s]", formula, value, meaning) }
	vector := func(formula string, v []T, meaning string) {
		if v != nil {
			line(formula, p.Tuple(Vector(v)), meaning)
		}
	}
	p.Linef("Step %d: %s = %s", s.Index+1, p.Expression(Vector(s.A), Unknowns(names, len(s.A))), p.Spell(Number(s.B)))
	vector("v", s.V, "this equation is v times the system")
	line("tau = a x - b", p.Spell(Number(s.Tau)), "by how much x misses it")
	vector("s = H a", s.S, "what is new in it")
	switch s.Outcome {
	case abs.Redundant:
		p.Linef("  Nothing is new and x fits: the equation follows from the earlier ones.")
	case abs.Incompatible:
		p.Linef("  No step that is still allowed can make up for tau: the equation cannot hold with the earlier ones.")
	default:
		if z, w := p.Tuple(Vector(s.Z)), p.Tuple(Vector(s.W)); z == w && s.Z != nil {
			line("z = w", z, "the method's choice")
		} else {
			vector("z", s.Z, "the method's choice")
			vector("w", s.W, "the method's choice")
		}
		vector("p = H^T z", s.P, "a direction that keeps the earlier equations")
		line("alpha = tau / (a p)", p.Spell(Number(s.Alpha)), "how far to go")
		vector("x := x - alpha p", s.X, "now this equation holds too")
	}
	if s.h.Rows() > 0 {
		p.Linef("  H := H - s w^T H / (w s) =")
		p.indent += "    "
		p.table(Matrix(s.h))
		p.indent = p.indent[4:]
	}
	p.Linef("")
}
