package matio

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/matrix"
)

// polyhedron gives the rows the meaning that the options say.
func (c *cddReader) polyhedron() (p *Polyhedron, err error) {
	var linear []int
	for _, word := range c.linearity {
		i, err := strconv.Atoi(word.text)
		if err != nil || i < 1 || i > c.rows.Rows() {
			return nil, c.errorf(word.at, "%s is not the number of a row: they count from 1 to %d", number.Quote(word.text), c.rows.Rows())
		}
		linear = append(linear, i-1)
	}
	slices.Sort(linear)
	linear = slices.Compact(linear)
	if c.representation == "" && c.ending == ".ext" {
		c.notef(nowhere, `no line says "V-representation", but the ending does`)
		c.representation = "v"
	}
	p = new(Polyhedron)
	if c.representation == "v" {
		p.Generators, err = c.generators(linear)
	} else {
		p.System, err = c.inequalities(linear)
	}
	if err != nil {
		return nil, err
	}
	p.Notes = c.notes
	return p, nil
}

func (c *cddReader) inequalities(equations []int) (*inequalities.System, error) {
	m, n := c.rows.Rows(), c.rows.Cols()-1
	s := &inequalities.System{A: c.rows.View(0, m, 1, n+1), B: c.rows.Col(0), Equations: equations}
	for i := range m {
		for _, x := range s.A.Row(i) {
			x.Neg(x)
		}
	}
	if c.nonnegative.text == "" {
		return s, nil
	}
	if err := c.reserve(c.nonnegative.at, m+n, n+1, ratSink{}.bytesPerEntry()); err != nil {
		return nil, err
	}
	return s.NonNegative()
}

func (c *cddReader) generators(linear []int) (*inequalities.Generators, error) {
	if c.nonnegative.text != "" {
		return nil, c.errorf(c.nonnegative.at, `"nonnegative" has no meaning in a V-representation`)
	}
	var vertices, rays, lines []int
	for i := range c.rows.Rows() {
		row := c.rows.Row(i)
		switch _, isLine := slices.BinarySearch(linear, i); {
		case row[0].Sign() < 0:
			return nil, c.errorf(c.starts[i], "row %d must start with 1 for a vertex or 0 for a ray, not with a negative number", i+1)
		case isLine && row[0].Sign() > 0:
			return nil, c.errorf(c.starts[i], "row %d is a vertex, but linearity lists it as a line", i+1)
		case isLine:
			lines = append(lines, i)
		case row[0].Sign() == 0:
			rays = append(rays, i)
		default:
			if err := c.dehomogenize(i); err != nil {
				return nil, err
			}
			vertices = append(vertices, i)
		}
	}
	n := c.rows.Cols() - 1
	pick := func(rows []int) matrix.Dense[*big.Rat] {
		return matrix.Build(len(rows), n, func(i, j int) *big.Rat { return c.rows.At(rows[i], j+1) })
	}
	g := &inequalities.Generators{Vertices: pick(vertices), Rays: pick(rays), Lines: pick(lines)}
	if len(vertices) == 0 && c.rows.Rows() > 0 {
		g.Vertices = matrix.Build(1, n, func(_, _ int) *big.Rat { return new(big.Rat) })
	}
	return g, nil
}

// dehomogenize turns a row "d x" into the vertex x / d.
func (c *cddReader) dehomogenize(i int) error {
	row := c.rows.Row(i)
	if row[0].IsInt() && row[0].Num().BitLen() == 1 {
		return nil
	}
	for _, x := range row[1:] {
		if err := c.numbers.Keep(x.Quo(x, row[0])); err != nil {
			return c.fail(c.starts[i], err)
		}
	}
	return c.ctx.Err()
}
