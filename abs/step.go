package abs

import "github.com/abaffian/abaffian/matrix"

// Outcome is what one equation did to the system.
type Outcome string

// The outcomes of a step.
const (
	// Independent equations raise the rank.
	Independent Outcome = "independent"
	// Redundant equations follow from the earlier ones.
	Redundant Outcome = "redundant"
	// Incompatible equations contradict the earlier ones, or have no integer
	// solution together with them. The solver leaves them out.
	Incompatible Outcome = "incompatible"
)

// Step is one step of the iteration, as an observer sees it. Its slices are the observer's to keep.
type Step[T any] struct {
	// Index counts the steps from 0.
	Index   int
	Outcome Outcome
	// V is the scaling vector, or nil in the basic class.
	V []T
	// A x = B is the step's equation, after scaling. A and S are nil if they
	// would need a transpose that an Operator does not have.
	A []T
	B T
	// S is H A, and Tau the residual A x - B, both before the step.
	S   []T
	Tau T
	// Z and W are the parameters and P the search vector: x moved by -Alpha P.
	// They are set only for an independent equation.
	Z, W, P []T
	Alpha   T
	// X is the solution after the step.
	X []T
	// H returns the Abaffian after the step, which for a truncated method is
	// that of the steps it remembers. It is valid until the observer returns.
	H func() matrix.Dense[T]
}

// watch starts the report of the step that takes a projected row.
func (s *Solver[T]) watch(p *panel[T], row []T) {
	p.report = &Step[T]{
		Index: p.first, Outcome: Redundant, A: s.ops.Copy(p.a.Row(0)), B: s.ops.Clone(p.b[0]),
		S: s.ops.Detach(s.form.vector(row)), Tau: s.ops.Neg(row[s.n]), H: s.H,
	}
	if p.v != nil {
		p.report.V = s.ops.Copy(p.v)
	}
}

// watchChoice adds the parameters to the report, before H changes.
func (s *Solver[T]) watchChoice(report *Step[T], c choice[T]) {
	z, w := c.vectors(&s.ops, s.n)
	report.Outcome, report.Z, report.W = Independent, s.ops.Copy(z), s.ops.Copy(w)
	report.P = s.ops.Detach(s.direction(z))
	report.Alpha = s.ops.Div(report.Tau, s.ops.Dot(z, report.S))
}
