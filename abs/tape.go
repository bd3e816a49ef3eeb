package abs

import (
	"math"

	"github.com/abaffian/abaffian/matrix"
)

// tape records what the iteration did to the right-hand column: the implicit
// factorization, as a list of moves on numbered slots, one for each row.
// Played forwards it solves for other right-hand sides; played backwards it
// says which combination of the equations a row is. A nil tape records nothing.
type tape[T any] struct {
	moves     []move[T]
	equations int // offered so far, whether or not they were scaled
	call      int // the first of those of the present call
	slots     int
	spare     []T
	chunk     int
}

type moveKind int

const (
	loadMove       moveKind = iota // count slots from to = the right-hand sides from number from
	loadScaledMove                 // slot to = matrix times the right-hand sides from number from
	subtractMove                   // slots from to -= matrix times the slots from from
	divideMove                     // slot to = slot from / value
	dependentMove                  // slot from must be zero, up to the noise in value
)

type move[T any] struct {
	kind            moveKind
	to, from, count int
	matrix          matrix.Dense[T]
	value           T
}

// mark is a slot at a moment of the tape.
type mark struct{ moves, slot int }

// noSlot is for rows that are only being looked at.
const noSlot = math.MinInt

func (t *tape[T]) offer(equations int) {
	if t != nil {
		t.call, t.equations = t.equations, t.equations+equations
	}
}

func (t *tape[T]) load(p *panel[T]) {
	if t == nil {
		return
	}
	m := move[T]{kind: loadMove, to: p.rank, from: t.call + p.offset, count: p.a.Rows()}
	if p.v != nil {
		m.kind, m.matrix = loadScaledMove, matrix.AsRow(p.v)
	}
	if t.moves == nil {
		const movesPerStep = 3 // a division and two products
		t.moves = make([]move[T], 0, movesPerStep*min(p.expected, p.a.Cols()+1))
	}
	t.moves, t.slots = append(t.moves, m), max(t.slots, m.to+m.count)
}

func (t *tape[T]) subtract(to int, multipliers matrix.Dense[T], from int) {
	if t != nil && to != noSlot {
		t.moves = append(t.moves, move[T]{kind: subtractMove, to: to, from: from, matrix: t.keep(multipliers)})
	}
}

func (t *tape[T]) divide(to, from int, pivot T) {
	if t != nil {
		t.moves = append(t.moves, move[T]{kind: divideMove, to: to, from: from, value: pivot})
	}
}

func (t *tape[T]) dependent(slot int, noise T) mark {
	if t != nil {
		t.moves = append(t.moves, move[T]{kind: dependentMove, from: slot, value: noise})
	}
	return t.mark(slot)
}

func (t *tape[T]) mark(slot int) mark {
	if t == nil {
		return mark{}
	}
	return mark{len(t.moves), slot}
}

// keep copies multipliers. Most are tiny, and those share allocations.
func (t *tape[T]) keep(a matrix.Dense[T]) matrix.Dense[T] {
	const firstChunk, largestChunk = 16, 4096
	size := a.Rows() * a.Cols()
	if size > largestChunk/4 {
		return a.Clone()
	}
	if size > len(t.spare) {
		t.chunk = min(max(2*t.chunk, firstChunk, size), largestChunk)
		t.spare = make([]T, t.chunk)
	}
	kept, _ := matrix.Wrap(a.Rows(), a.Cols(), a.Cols(), t.spare[:size]) // the size is right
	t.spare = t.spare[size:]
	for i := range a.Rows() {
		copy(kept.Row(i), a.Row(i))
	}
	return kept
}
