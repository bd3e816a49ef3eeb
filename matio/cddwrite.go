package matio

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// WritePolyhedron writes p.System as a .ine file, or p.Generators as a .ext
// file, for cdd, lrs and [ReadPolyhedron]. Bad input is refused before anything is written.
func WritePolyhedron(ctx context.Context, w io.Writer, p *Polyhedron) error {
	var file cddFile
	var err error
	switch {
	case w == nil:
		return check.Invalidf("the writer is nil")
	case p == nil || (p.System == nil) == (p.Generators == nil):
		return check.Invalidf("a polyhedron needs either a System or Generators")
	case p.System != nil:
		err = file.setSystem(p.System)
	default:
		err = file.setGenerators(p.Generators)
	}
	if err != nil {
		return err
	}
	return file.write(ctx, bufio.NewWriter(w))
}

// cddFile is what is to be written. Row i is firsts[i], and then rests[i] with a sign.
type cddFile struct {
	representation string
	variables      int
	linearity      []int
	firsts         []*big.Rat
	rests          [][]*big.Rat
	negated        bool
}

func (f *cddFile) setSystem(s *inequalities.System) error {
	*f = cddFile{representation: "H", variables: s.A.Cols(), firsts: s.B, negated: true}
	f.linearity = slices.Compact(slices.Sorted(slices.Values(s.Equations)))
	for _, i := range f.linearity {
		if i < 0 || i >= s.A.Rows() {
			return check.Invalidf("Equations holds the index %d, but A has %d rows", i, s.A.Rows())
		}
	}
	for i := range s.A.Rows() {
		f.rests = append(f.rests, s.A.Row(i))
	}
	return check.System[big.Rat](s.A, matrix.AsColumn(s.B))
}

func (f *cddFile) setGenerators(g *inequalities.Generators) error {
	*f = cddFile{representation: "V", variables: max(g.Vertices.Cols(), g.Rays.Cols(), g.Lines.Cols())}
	if g.Vertices.Rows() == 0 {
		return nil // the set is empty, and rays alone would be read as a cone
	}
	add := func(name string, a matrix.Dense[*big.Rat], first *big.Rat) error {
		for i := range a.Rows() {
			f.firsts, f.rests = append(f.firsts, first), append(f.rests, a.Row(i))
		}
		if a.Rows() == 0 {
			return nil
		}
		return cmp.Or(check.Length("a row of "+name, a.Cols(), f.variables), check.Matrix[big.Rat](name, a))
	}
	for i := range g.Lines.Rows() {
		f.linearity = append(f.linearity, g.Vertices.Rows()+g.Rays.Rows()+i)
	}
	return cmp.Or(add("Vertices", g.Vertices, big.NewRat(1, 1)), add("Rays", g.Rays, new(big.Rat)), add("Lines", g.Lines, new(big.Rat)))
}

func (f *cddFile) write(ctx context.Context, w *bufio.Writer) error {
	text := fmt.Appendf(nil, "%s-representation\n", f.representation)
	if len(f.linearity) > 0 {
		text = fmt.Appendf(text, "linearity %d", len(f.linearity))
		for _, i := range f.linearity {
			text = fmt.Appendf(text, " %d", i+1)
		}
		text = append(text, '\n')
	}
	text = fmt.Appendf(text, "begin\n%d %d rational\n", len(f.firsts), f.variables+1)
	var negative big.Rat
	for i, first := range f.firsts {
		text = append(text, spellRat(first)...)
		for _, x := range f.rests[i] {
			if f.negated {
				x = negative.Neg(x)
			}
			text = append(append(text, ' '), spellRat(x)...)
		}
		if _, err := w.Write(append(text, '\n')); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
		text = text[:0]
	}
	if _, err := w.Write(append(text, "end\n"...)); err != nil {
		return err
	}
	return cmp.Or(ctx.Err(), w.Flush())
}
