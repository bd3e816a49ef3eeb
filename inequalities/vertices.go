package inequalities

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/polyhedra"
	"github.com/abaffian/abaffian/matrix"
)

// Generators describe a set as every convex combination of the rows of Vertices,
// plus any non-negative combination of those of Rays, plus any combination of
// those of Lines. Without a vertex the set is empty.
type Generators struct {
	// Vertices, Rays and Lines have a column for each variable. One without rows fits any width.
	Vertices, Rays, Lines matrix.Dense[*big.Rat]
}

// Vertices returns all real solutions, by the double description method.
//
// No generator can be left out. Vertices and rays are in lexicographic order;
// rays and lines are whole, with no common factor. A set with lines has no true
// vertex, and Vertices then has one point of each least face. If there is no
// solution, the error is that of [Feasible].
func Vertices(ctx context.Context, s *System, opts *Options) (*Generators, error) {
	o, err := begin(ctx, opts, s.validate())
	if err != nil {
		return nil, err
	}
	if _, err := Feasible(ctx, s, opts); err != nil {
		return nil, err
	}
	// The solutions x are the rays (t, t x) of the cone b t - A x >= 0, t >= 0.
	n := s.A.Cols()
	var equations []polyhedra.Vector
	inequalities := []polyhedra.Vector{homogeneous(1, zeros(n))}
	for i, isEquation := range s.isEquation() {
		row, _ := s.wholeRow(i)
		copy(row[1:], row[1:].Negated())
		if isEquation {
			equations = append(equations, row)
		} else {
			inequalities = append(inequalities, row)
		}
	}
	job := o.job(ctx)
	lines, all, err := job.Generators(n+1, equations, inequalities)
	if err != nil {
		return nil, err
	}
	var points, rays []polyhedra.Vector
	for _, v := range all {
		if v[0].Sign() > 0 {
			points = append(points, v)
		} else {
			rays = append(rays, v)
		}
	}
	job.SortPoints(points)
	slices.SortFunc(rays, polyhedra.Compare)
	vertices := matrix.New[*big.Rat](len(points), n)
	for i, v := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j, x := range v[1:] {
			vertices.Set(i, j, x.Over(v[0]))
		}
	}
	return &Generators{vertices, afterFirst(rays, n), afterFirst(lines, n)}, nil
}

// homogeneous returns a whole positive multiple of (first, x).
func homogeneous(first int64, x []*big.Rat) polyhedra.Vector {
	v, _ := polyhedra.Cleared(slices.Concat(matrix.RatVector(first), x))
	return v
}

// afterFirst returns the n columns of the rows that follow the first.
func afterFirst(rows []polyhedra.Vector, n int) matrix.Dense[*big.Rat] {
	return polyhedra.Rats(rows, n+1).View(0, len(rows), 1, n+1)
}

// Facets returns a system whose solutions are the set that g generates: first
// the equations of its affine hull, then an inequality for each facet. The rows
// are whole, with no common factor. The empty set gives 0 <= -1. Generators
// may be redundant, so this is the convex hull of any points.
func Facets(ctx context.Context, g *Generators, opts *Options) (*System, error) {
	n, invalid := g.width()
	o, err := begin(ctx, opts, invalid)
	if err != nil {
		return nil, err
	}
	if g.Vertices.Rows() == 0 {
		return &System{A: matrix.AsRow(zeros(n)), B: matrix.RatVector(-1)}, nil
	}
	rows := func(first int64, a matrix.Dense[*big.Rat]) (vectors []polyhedra.Vector) {
		for i := range a.Rows() {
			vectors = append(vectors, homogeneous(first, a.Row(i)))
		}
		return vectors
	}
	// The valid inequalities b - a x >= 0 are a cone in (b, -a).
	job, points := o.job(ctx), rows(1, g.Vertices)
	hull, facets, err := job.Generators(n+1, rows(0, g.Lines), slices.Concat(points, rows(0, g.Rays)))
	if err != nil {
		return nil, err
	}
	// One that touches no point says only that 0 <= 1.
	facets = slices.DeleteFunc(facets, func(f polyhedra.Vector) bool {
		return ctx.Err() == nil && !slices.ContainsFunc(points, func(p polyhedra.Vector) bool { return job.Dot(f, p).Sign() == 0 })
	})
	slices.SortFunc(facets, polyhedra.Compare)
	all := slices.Concat(hull, facets)
	for _, row := range all {
		copy(row[1:], row[1:].Negated())
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := &System{A: afterFirst(all, n), B: polyhedra.Rats(all, 1).Col(0)}
	for i := range hull {
		s.Equations = append(s.Equations, i)
	}
	return s, nil
}

// width checks the generators, and returns the number of variables.
func (g *Generators) width() (int, error) {
	if g == nil {
		return 0, check.Invalidf("the generators are nil")
	}
	n := max(g.Vertices.Cols(), g.Rays.Cols(), g.Lines.Cols())
	fault := func(name string, a matrix.Dense[*big.Rat]) error {
		if a.Rows() == 0 {
			return nil
		}
		return cmp.Or(check.Length("a row of "+name, a.Cols(), n), check.Matrix[big.Rat](name, a))
	}
	return n, cmp.Or(fault("Vertices", g.Vertices), fault("Rays", g.Rays), fault("Lines", g.Lines))
}
