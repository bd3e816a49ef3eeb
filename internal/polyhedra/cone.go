package polyhedra

// The double description method. As many independent constraints as there are
// make a simplicial cone, whose rays are the columns of their right inverse.
// Each further inequality drops the rays that break it, and adds one on its
// hyperplane for each adjacent pair of a dropped and a kept ray.
//
// Inequalities are taken in lexicographic order, which Fukuda and Prodon found
// to keep the cones on the way small for degenerate inputs.

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// raysWorthAThread is the fewest rays whose products are split over threads.
const raysWorthAThread = 2048

// Generators returns a basis of the lines, and the extreme rays, of the cone of
// the y with e y = 0 for each equation and h y >= 0 for each inequality. All are
// primitive, and have d entries. It takes the inequalities over.
func (j *Job) Generators(d int, equations, inequalities []Vector) (lines, rays []Vector, err error) {
	if d > j.maxEntries/d {
		return nil, nil, j.tooLarge("a basis of the space")
	}
	for _, h := range inequalities {
		j.makePrimitive(h)
	}
	slices.SortFunc(inequalities, Compare)
	c := &cone{Job: j, d: d}
	if lines, inequalities, err = c.begin(equations, inequalities); err != nil {
		return nil, nil, err
	}
	for i, h := range inequalities {
		j.report("adding inequalities", i, len(inequalities))
		if err := c.cut(h); err != nil {
			return nil, nil, err
		}
	}
	return lines, c.rays, j.ctx.Err()
}

// cone is the cone of the constraints taken so far, without its lines.
type cone struct {
	*Job
	d    int // entries of a ray
	rays []Vector
	// tight has a set for each ray: the inequalities that it meets with equality.
	// Those that cut nothing off are not counted.
	tight      sets
	inequality int // how many have been counted
	// edge is the rank of the inequalities that two adjacent rays share.
	edge   int
	values []Int // of the present inequality, at each ray
}

// begin makes the simplicial cone, and returns the lines and the inequalities that are left.
func (c *cone) begin(equations, inequalities []Vector) (lines, left []Vector, err error) {
	all := Rats(slices.Concat(equations, inequalities), c.d)
	echelon, err := rational.RREF(c.ctx, all.Transpose(), c.rationalOptions())
	if err != nil {
		return nil, nil, err
	}
	chosen := echelon.Pivots
	fixed, _ := slices.BinarySearch(chosen, len(equations))
	count := len(chosen) - fixed
	basis := matrix.Build(len(chosen), c.d, func(i, k int) *big.Rat { return all.At(chosen[i], k) })
	solutions, err := rational.SolveMany(c.ctx, basis, Rats(identity(len(chosen))[fixed:], len(chosen)).Transpose(), c.rationalOptions())
	if err != nil {
		return nil, nil, err
	}
	c.rays, c.inequality, c.edge = c.primitiveRows(solutions.X.Transpose()), count, count-2
	c.tight = sets{words: count/wordSize + 1, bits: make([]uint64, count*(count/wordSize+1))}
	for r := range count {
		for i := range count {
			if i != r {
				c.tight.at(r).add(i)
			}
		}
	}
	for i, h := range inequalities {
		if _, taken := slices.BinarySearch(chosen, len(equations)+i); !taken {
			left = append(left, h)
		}
	}
	return c.primitiveRows(solutions.Basis), left, nil
}

func (j *Job) primitiveRows(a matrix.Dense[*big.Rat]) []Vector {
	rows := make([]Vector, a.Rows())
	for i := range rows {
		rows[i], _ = Cleared(a.Row(i))
		j.makePrimitive(rows[i])
	}
	return rows
}

// cut intersects the cone with h y >= 0.
func (c *cone) cut(h Vector) error {
	c.values = slices.Grow(c.values[:0], len(c.rays))[:len(c.rays)]
	c.team.Ranges(len(c.rays), raysWorthAThread, func(lo, hi int) {
		var calc calculator
		for r := lo; r < hi; r++ {
			c.values[r] = calc.dot(h, c.rays[r])
		}
	})
	var kept, dropped []int
	for r, value := range c.values {
		if value.word > 0 {
			kept = append(kept, r)
		} else if value.word < 0 {
			dropped = append(dropped, r)
		}
	}
	if len(dropped) == 0 {
		return c.ctx.Err()
	}
	if c.inequality == c.tight.words*wordSize {
		c.tight.widen()
	}
	fewer := dropped
	if len(kept) < len(dropped) {
		fewer = kept
	}
	pairs, err := c.adjacentPairs(fewer, c.maxEntries/(c.d+c.tight.words)-len(c.rays)+len(dropped))
	if err != nil {
		return err
	}
	c.addCrossings(pairs)
	for r := range c.rays {
		if r >= len(c.values) || c.values[r].word == 0 {
			c.tight.at(r).add(c.inequality)
		}
	}
	c.inequality++
	for _, r := range slices.Backward(dropped) {
		last := len(c.rays) - 1
		c.rays[r], c.rays[last] = c.rays[last], nil
		c.rays = c.rays[:last]
		c.tight.replaceByLast(r)
	}
	return c.ctx.Err()
}

// adjacentPairs pairs each of some rays with its neighbors across the hyperplane,
// unless there are more than room such pairs.
func (c *cone) adjacentPairs(from []int, room int) ([][2]int, error) {
	index := newIndex(c.tight, len(from))
	found := make([][][2]int, len(from))
	var total atomic.Int64
	c.team.Ranges(len(from), 1+raysWorthAThread*leafSize/len(c.rays), func(lo, hi int) {
		f := finder{cone: c, index: index}
		for i := lo; i < hi && total.Load() <= int64(room) && c.ctx.Err() == nil; i++ {
			before := len(found[lo])
			found[lo] = f.appendPairs(found[lo], from[i])
			total.Add(int64(len(found[lo]) - before))
		}
	})
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	if total.Load() > int64(room) {
		return nil, c.tooLarge("the vertices or facets, or those of a step on the way,")
	}
	return slices.Concat(found...), nil
}

// addCrossings appends the ray in which each pair's face meets the hyperplane.
func (c *cone) addCrossings(pairs [][2]int) {
	old := len(c.rays)
	c.rays = append(c.rays, make([]Vector, len(pairs))...)
	c.tight.bits = append(c.tight.bits, make([]uint64, len(pairs)*c.tight.words)...)
	c.team.Ranges(len(pairs), raysWorthAThread/8, func(lo, hi int) {
		var calc calculator
		for i := lo; i < hi && c.ctx.Err() == nil; i++ {
			p, q := pairs[i][0], pairs[i][1]
			c.rays[old+i] = calc.primitiveSum(c.values[q].abs(), c.rays[p], c.values[p].abs(), c.rays[q])
			both, atP, atQ := c.tight.at(old+i), c.tight.at(p), c.tight.at(q)
			for w := range both {
				both[w] = atP[w] & atQ[w]
			}
		}
	})
}
