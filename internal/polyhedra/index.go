package polyhedra

import "math/bits"

const (
	// leafSize is the most sets that an index scans without splitting them.
	leafSize = 24
	// queriesWorthATree is how many scans of all sets cost as much as building the tree.
	queriesWorthATree = 64
	// sampleSize is how many sets vote on where to split.
	sampleSize = 16
	// deepest bounds the tree where the sets are so sparse that splits are lopsided.
	deepest = 96
)

// index is a tree over sets, split by one member at each node. A search for the
// sets that share much with a query can skip a node whose union shares too little,
// and one whose sets are too taken up by common members that the query lacks.
type index struct {
	sets            sets
	order           []int // of the sets, so that each node's are together
	nodes           []node
	unions, commons sets // one for each node
}

// node covers order[lo:hi]. Nodes are in preorder, and next is the first after its subtree.
type node struct {
	lo, hi, next int
	// spare is the most members that one of its sets has besides the common ones.
	spare int
}

func newIndex(s sets, queries int) *index {
	x := &index{sets: s, order: make([]int, s.len()), unions: sets{words: s.words}, commons: sets{words: s.words}}
	for i := range x.order {
		x.order[i] = i
	}
	if queries >= queriesWorthATree {
		x.build(0, s.len(), deepest, make([]uint8, s.words*wordSize))
		return x
	}
	x.nodes = []node{{hi: s.len(), next: 1, spare: s.words * wordSize}}
	x.unions.push(^uint64(0))
	x.commons.push(0)
	return x
}

// build adds the subtree of order[lo:hi]. It returns its union, its common members, and the size of its largest set.
func (x *index) build(lo, hi, depth int, votes []uint8) (set, set, int) {
	root, largest := len(x.nodes), 0
	x.nodes = append(x.nodes, node{})
	x.unions.push(0)
	x.commons.push(^uint64(0))
	include := func(some, all set, size int) {
		union, common := x.unions.at(root), x.commons.at(root)
		for w := range union {
			union[w] |= some[w]
			common[w] &= all[w]
		}
		largest = max(largest, size)
	}
	middle := lo
	if hi-lo > leafSize && depth > 0 {
		middle += x.split(x.order[lo:hi], votes)
	}
	if lo < middle && middle < hi {
		include(x.build(lo, middle, depth-1, votes))
		include(x.build(middle, hi, depth-1, votes))
	} else {
		for _, i := range x.order[lo:hi] {
			s := x.sets.at(i)
			include(s, s, s.size())
		}
	}
	x.nodes[root] = node{lo, hi, len(x.nodes), largest - x.commons.at(root).size()}
	return x.unions.at(root), x.commons.at(root), largest
}

// split moves to the front the sets with a member that about half have, and returns how many do.
func (x *index) split(order []int, votes []uint8) int {
	clear(votes)
	for k := range sampleSize {
		for w, word := range x.sets.at(order[k*len(order)/sampleSize]) {
			for ; word != 0; word &= word - 1 {
				votes[w*wordSize+bits.TrailingZeros64(word)]++
			}
		}
	}
	member, best := 0, uint8(0)
	for i, v := range votes {
		if balance := min(v, sampleSize-v); balance > best {
			member, best = i, balance
		}
	}
	front := 0
	for k, i := range order {
		if x.sets.at(i).has(member) {
			order[k], order[front] = order[front], i
			front++
		}
	}
	return front
}
