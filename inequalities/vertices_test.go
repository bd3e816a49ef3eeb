package inequalities_test

import (
	"errors"
	"math/big"
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

func TestVerticesAgreeWithBruteForce(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		n := rapid.IntRange(0, 4).Draw(r, "n")
		start := box(n, -1, 1)
		s := drawSystem(r, n, start[:rapid.IntRange(0, min(3, 2*n)).Draw(r, "bounds")], 2)
		points, rays := faces(s)
		x, errOne := inequalities.Feasible(t.Context(), s, nil)
		g, err := inequalities.Vertices(t.Context(), s, nil)
		if len(points) == 0 {
			requireProof(r, s, errOne)
			requireProof(r, s, err)
			return
		}
		property.NoError(r, errors.Join(errOne, err))
		property.Equal(r, "the point holds", holds(s, x, 1), true)
		same := func(g *inequalities.Generators) {
			property.Equal(r, "vertices", allSlacks(s, g.Vertices, 1), points)
			property.Equal(r, "rays", allSlacks(s, g.Rays, 0), rays)
			lines := n - property.Rank(s.A)
			property.Equal(r, "lines", []int{g.Lines.Rows(), property.Rank(g.Lines)}, []int{lines, lines})
			property.Equal(r, "A lines = 0", property.IsZero(property.Product(s.A, g.Lines.Transpose())), true)
		}
		same(g)

		facets, err := inequalities.Facets(t.Context(), g, nil)
		property.NoError(r, err)
		back, err := inequalities.Vertices(t.Context(), facets, nil)
		property.NoError(r, err)
		same(back)
		for i := len(facets.Equations); i < len(facets.B); i++ {
			// A facet is not redundant: with it turned round and moved out a little, some point is left.
			beyond := &inequalities.System{A: facets.A.Clone(), B: append([]*big.Rat{}, facets.B...), Equations: facets.Equations}
			for j, a := range facets.A.Row(i) {
				beyond.A.Set(i, j, new(big.Rat).Neg(a))
			}
			beyond.B[i] = new(big.Rat).Sub(big.NewRat(-1, 1e12), facets.B[i])
			_, err := inequalities.Feasible(t.Context(), beyond, nil)
			property.NoError(r, err)
		}
	})
}

func crossPolytope(n int) *inequalities.System {
	var rows [][]int64
	for signs := range 1 << n {
		row := make([]int64, n+1)
		for j := range row {
			row[j] = 1 - 2*int64(signs>>j&1)
		}
		rows = append(rows, row)
	}
	return system(n, rows)
}

// cyclic returns points on the moment curve.
func cyclic(points, n int) *inequalities.Generators {
	return &inequalities.Generators{Vertices: matrix.Build(points, n, func(i, j int) *big.Rat {
		return new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(int64(i)), big.NewInt(int64(j+1)), nil))
	})}
}

// cuts returns the cuts of the complete graph.
func cuts(nodes int) *inequalities.Generators {
	var edges []uint
	for pair := range uint(1) << nodes {
		if bits.OnesCount(pair) == 2 {
			edges = append(edges, pair)
		}
	}
	return &inequalities.Generators{Vertices: matrix.Build(1<<(nodes-1), len(edges), func(i, j int) *big.Rat {
		return big.NewRat(int64(bits.OnesCount(uint(i)&edges[j])%2), 1)
	})}
}

func TestKnownPolytopes(t *testing.T) {
	for name, c := range map[string]struct {
		g      *inequalities.Generators
		facets int
	}{
		"cyclic, with long numbers": {cyclic(20, 14), 20 * 1716 / 13}, // n/(n-k) C(n-k, k), for k = 7
		"cyclic":                    {cyclic(90, 4), 90 * 87 / 2},
		"the cut polytope of K6":    {cuts(6), 368},
	} {
		s, err := inequalities.Facets(t.Context(), c.g, nil)
		property.NoError(t, err)
		property.Equal(t, name, len(s.B), c.facets)
	}
	cutFacets, err := inequalities.Facets(t.Context(), cuts(5), nil)
	property.NoError(t, err)
	for name, c := range map[string]struct {
		s        *inequalities.System
		vertices int
	}{"cube": {system(10, box(10, 0, 1)), 1024}, "cross polytope": {crossPolytope(8), 16}, "the cut polytope of K5": {cutFacets, 16}} {
		g, err := inequalities.Vertices(t.Context(), c.s, nil)
		property.NoError(t, err)
		property.Equal(t, name, []int{g.Vertices.Rows(), g.Rays.Rows(), g.Lines.Rows()}, []int{c.vertices, 0, 0})
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	alone, errAlone := inequalities.Facets(t.Context(), cyclic(30, 6), &inequalities.Options{Threads: 1})
	shared, errShared := inequalities.Facets(t.Context(), cyclic(30, 6), nil)
	property.NoError(t, errors.Join(errAlone, errShared))
	property.Equal(t, "A", shared.A.String(), alone.A.String())
}

func TestTooManyVertices(t *testing.T) {
	_, err := inequalities.Vertices(t.Context(), system(40, box(40, 0, 1)), &inequalities.Options{MaxEntries: 1 << 16})
	property.Equal(t, "a limit", errors.Is(err, abs.ErrLimit), true)
}

func BenchmarkVertices(b *testing.B) {
	for name, s := range map[string]*inequalities.System{"cube14": system(14, box(14, 0, 1)), "cross10": crossPolytope(10)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := inequalities.Vertices(b.Context(), s, nil)
				property.NoError(b, err)
			}
		})
	}
}

func BenchmarkFacets(b *testing.B) {
	for name, g := range map[string]*inequalities.Generators{"cyclic30x8": cyclic(30, 8), "cut6": cuts(6)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := inequalities.Facets(b.Context(), g, nil)
				property.NoError(b, err)
			}
		})
	}
}
