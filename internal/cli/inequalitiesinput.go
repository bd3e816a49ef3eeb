package cli

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// constraints is the input of the command inequalities, with every row written as <= or =.
type constraints struct {
	*inequalities.System
	// generators is set for a .ext file, whose facets then become the system.
	generators *inequalities.Generators
	// variables is nil unless the user named them.
	variables []string
	// stated counts the rows before those of --nonnegative.
	stated int
}

func (c *constraints) names() []string { return report.Unknowns(c.variables, c.A.Cols()) }

func (f *inequalitiesFlags) read(j *job) (*constraints, error) {
	oneFile := len(j.args) == 1 && len(f.typed) == 0
	if oneFile && cddEnding(j.args[0]) != "" {
		if err := j.refuse("to a .ine or .ext file", tableFlags...); err != nil {
			return nil, err
		}
	}
	if !oneFile || j.in.options.Format != "" || j.in.as == "float64" {
		s, err := readSystem[*big.Rat](j, f.typed, j.args)
		if err != nil {
			return nil, err
		}
		return f.oriented(j, s)
	}
	var other *matio.System[*big.Rat]
	p, err := readFile(j, j.args[0], func(r io.Reader, opts *matio.Options) (*matio.Polyhedron, error) {
		var seen bytes.Buffer // standard input cannot be read again
		p, err := matio.ReadPolyhedron(j.ctx, io.TeeReader(r, &seen), opts)
		if errors.Is(err, matio.ErrNotPolyhedron) {
			other, err = matio.ReadSystem[*big.Rat](j.ctx, io.MultiReader(&seen, r), opts)
		}
		return p, err
	})
	if err != nil {
		return nil, err
	}
	if other != nil {
		j.showNotes(other.Notes)
		return f.oriented(j, &system[*big.Rat]{a: other.A, b: matrix.AsColumn(other.B), relations: other.Relations, variables: other.Variables})
	}
	j.showNotes(p.Notes)
	return &constraints{System: p.System, generators: p.Generators}, nil
}

// oriented writes each relation as <= or =. Over the integers, a x < b with whole a and b is a x <= b - 1.
func (f *inequalitiesFlags) oriented(j *job, s *system[*big.Rat]) (*constraints, error) {
	if s.b.Cols() != 1 {
		return nil, check.Invalidf("b must be one column or one row, but it has %d columns", s.b.Cols())
	}
	c := &constraints{System: &inequalities.System{A: s.a, B: s.b.Col(0)}, variables: s.variables}
	ops := algebra.New(rational.Arithmetic())
	for i, relation := range s.relations {
		row := append(slices.Clone(c.A.Row(i)), c.B[i])
		if relation == matio.Equal {
			c.Equations = append(c.Equations, i)
		}
		if relation == matio.GreaterEqual || relation == matio.Greater {
			ops.Negate(row)
		}
		if relation == matio.Less || relation == matio.Greater {
			if f.over != "integer" {
				return nil, check.Invalidf("constraint %d is strict (%s), which only --over integer can take; write %[2]s= to allow equality", i+1, relation)
			}
			row, _ = cleared(row)
			row[len(row)-1] = ops.Sub(row[len(row)-1], ops.One)
			if i == slices.IndexFunc(s.relations, func(r matio.Relation) bool { return r >= matio.Less }) {
				j.notef("a strict inequality is cleared of fractions, and then a x < b is taken as a x <= b - 1")
			}
		}
		c.B[i] = row[copy(c.A.Row(i), row)]
	}
	return c, nil
}
