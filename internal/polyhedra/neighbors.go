package polyhedra

// The combinatorial test of adjacency. The inequalities that a ray shares with
// another define the least face that holds both. Every face at the ray holds an
// edge at it, so its neighbors are the rays whose shared sets are maximal. Taken
// from the largest down, a set need only be compared with the neighbors so far.

import (
	"math/bits"
	"slices"
)

// finder finds neighbors, for one goroutine.
type finder struct {
	*cone
	index *index

	query     []piece // the nonzero words of the ray's set
	bySize    [][]int // the candidates, by how many more than cone.edge they share
	neighbors []uint64
	shared    set
}

type piece struct {
	at   int
	word uint64
}

// appendPairs appends the ray with each of its neighbors across the hyperplane.
func (f *finder) appendPairs(pairs [][2]int, ray int) [][2]int {
	size := 0
	f.query = f.query[:0]
	for at, word := range f.tight.at(ray) {
		if word != 0 {
			f.query = append(f.query, piece{at, word})
			size += bits.OnesCount64(word)
		}
	}
	across := -f.values[ray].Sign()
	least, found := f.gather(ray, size, across)
	if !found {
		return pairs
	}
	f.neighbors, f.shared = f.neighbors[:0], slices.Grow(f.shared[:0], len(f.query))[:len(f.query)]
	// If the ray's inequalities are independent, every candidate is a neighbor.
	simple := size == f.edge+1
	for _, candidates := range slices.Backward(f.bySize[least:]) {
		larger := len(f.neighbors)
		for _, other := range candidates {
			if (simple || f.admit(other, larger)) && f.values[other].Sign() == across {
				pairs = append(pairs, [2]int{min(ray, other), max(ray, other)})
			}
		}
	}
	return pairs
}

// gather fills bySize with the rays that share enough for an edge. It returns
// the first list that holds a ray with the sign across, if there is one.
func (f *finder) gather(ray, size, across int) (least int, found bool) {
	f.bySize = slices.Grow(f.bySize[:0], size-f.edge)[:size-f.edge]
	for i := range f.bySize {
		f.bySize[i] = f.bySize[i][:0]
	}
	least = size - f.edge
	query, edge, tight, x := f.query, f.edge, f.tight, f.index
	for n := 0; n < len(x.nodes); n++ {
		node := &x.nodes[n]
		if x.unions.overlap(n, query) < edge || node.spare < edge && node.spare+x.commons.overlap(n, query) < edge {
			n = node.next - 1
			continue
		}
		if node.next != n+1 {
			continue
		}
		for _, other := range x.order[node.lo:node.hi] {
			if excess := tight.overlap(other, query) - edge; excess >= 0 && other != ray {
				f.bySize[excess] = append(f.bySize[excess], other)
				if excess < least && f.values[other].Sign() == across {
					least, found = excess, true
				}
			}
		}
	}
	return least, found
}

// overlap counts the members that set i shares with a query.
func (s sets) overlap(i int, query []piece) (count int) {
	for _, p := range query {
		count += bits.OnesCount64(s.bits[i*s.words+p.at] & p.word)
	}
	return count
}

// admit records a candidate as a neighbor, unless what it shares is within the
// set of one of the neighbors whose words are neighbors[:larger].
func (f *finder) admit(other, larger int) bool {
	s, shared := f.tight.at(other), f.shared
	for k, p := range f.query {
		shared[k] = s[p.at] & p.word
	}
next:
	for rest := f.neighbors[:larger]; len(rest) > 0; rest = rest[len(shared):] {
		for k, word := range shared {
			if word&^rest[k] != 0 {
				continue next
			}
		}
		return false
	}
	f.neighbors = append(f.neighbors, shared...)
	return true
}
