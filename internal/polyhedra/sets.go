package polyhedra

import "math/bits"

const wordSize = 64

// set is a set of small numbers.
type set []uint64

func (s set) add(i int) { s[i/wordSize] |= 1 << (i % wordSize) }

func (s set) has(i int) bool { return s[i/wordSize]>>(i%wordSize)&1 != 0 }

func (s set) size() (count int) {
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// sets is a list of sets of one width.
type sets struct {
	words int
	bits  []uint64
}

func (s sets) len() int { return len(s.bits) / s.words }

func (s sets) at(i int) set { return s.bits[i*s.words : (i+1)*s.words] }

// push appends a set each of whose words is the given one.
func (s *sets) push(word uint64) {
	for range s.words {
		s.bits = append(s.bits, word)
	}
}

// widen makes room for more members.
func (s *sets) widen() {
	wider := sets{words: s.words + 1 + s.words/4}
	wider.bits = make([]uint64, s.len()*wider.words)
	for i := range s.len() {
		copy(wider.at(i), s.at(i))
	}
	*s = wider
}

func (s *sets) replaceByLast(i int) {
	copy(s.at(i), s.at(s.len()-1))
	s.bits = s.bits[:len(s.bits)-s.words]
}
