package matio

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/matrix"
)

// Relation compares a row of A x with its entry of b.
type Relation int

// The relations. Less and Greater are strict, and are never taken for the others.
const (
	Equal Relation = iota
	LessEqual
	GreaterEqual
	Less
	Greater
)

// String returns the relation as it is typed, such as "<=".
func (r Relation) String() string {
	if r < Equal || r > Greater {
		return "Relation(" + strconv.Itoa(int(r)) + ")"
	}
	return [...]string{"=", "<=", ">=", "<", ">"}[r]
}

// System is linear equations or inequalities: row i of A x stands in Relations[i] to B[i].
type System[T Element] struct {
	// A has a row for each relation, with the variables moved to its left side and B to its right.
	A matrix.Dense[T]
	B []T
	// Relations is nil for an augmented matrix, which does not state them.
	Relations []Relation
	// Variables names the columns of A: in order of first use, or from a table's header. It may be nil.
	Variables []string
	// Notes tell what was skipped or assumed, one line each. Show them to the user.
	Notes []string
}

// ParseEquations reads linear equations and inequalities as they are typed:
//
//	6x + 10y = 1 - 15z
//	x/2 + 0.1 (y - z) <= 3
//	0 ≤ x ≤ 3
//
// A chain gives one row for each relation in it. A nonlinear term is refused.
// The line of a [ParseError] is the number of the string, counted from 1.
func ParseEquations[T Element](ctx context.Context, lines []string, opts *Options) (*System[T], error) {
	s, err := openSource(ctx, strings.NewReader(strings.Join(lines, "\n")), opts)
	if err != nil {
		return nil, err
	}
	return readEquations[T](s, true)
}

// ReadSystem reads a file that holds either equations, as for [ParseEquations],
// or a matrix whose last column is b, as for [Read], or a JSON object with the keys A and b.
func ReadSystem[T Element](ctx context.Context, r io.Reader, opts *Options) (*System[T], error) {
	s, err := openSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	switch format := s.detect(); {
	case format == Equations:
		return readEquations[T](s, false)
	case format == JSON && s.opts.Key == "":
		if a, b, ok := s.systemKeys(); ok {
			return readPair[T](s, a, b)
		}
	}
	table, err := readMatrix[T](s)
	if err != nil {
		return nil, err
	}
	m, n := table.Matrix.Rows(), table.Matrix.Cols()-1
	if n < 1 {
		return nil, s.errorf(nowhere, "a system needs a column for each variable and one for b, but this matrix is %d x %d", m, n+1)
	}
	system := &System[T]{A: table.Matrix.View(0, m, 0, n), B: table.Matrix.Col(n), Notes: table.Notes}
	if areDistinctNames(table.Header[:min(n, len(table.Header))]) {
		system.Variables = table.Header[:n:n]
	}
	return system, nil
}

// readPair reads A and b from two keys of a JSON object.
func readPair[T Element](s *source, keys ...string) (*System[T], error) {
	var parts []matrix.Dense[T]
	for _, s.opts.Key = range keys {
		table, err := readMatrix[T](s)
		if err != nil {
			return nil, err
		}
		parts = append(parts, table.Matrix)
	}
	a, b := parts[0], parts[1]
	if min(b.Rows(), b.Cols()) > 1 || b.Rows()*b.Cols() != a.Rows() {
		return nil, s.errorf(nowhere, "A has %s, but b is %d x %d", counted(a.Rows(), "row", "rows"), b.Rows(), b.Cols())
	}
	entries, _ := b.Raw()
	return &System[T]{A: a, B: entries, Notes: s.notes}, nil
}

func areDistinctNames(names []string) bool {
	seen := map[string]bool{}
	for _, name := range names {
		if seen[name] || kindOf(name) != word {
			return false
		}
		seen[name] = true
	}
	return len(names) > 0
}

func readEquations[T Element](s *source, typed bool) (*System[T], error) {
	e := &equations{expression: expression{source: s, end: len(s.text), columns: map[string]int{}}, typed: typed}
	if err := e.parse(); err != nil {
		return nil, err
	}
	out, store := newSink[T]()
	if err := e.fill(&reader{source: s, out: out}); err != nil {
		return nil, err
	}
	m, n := len(e.rows), len(e.names)
	system := &System[T]{A: store.matrix.View(0, m, 0, n), B: store.matrix.Col(n), Notes: s.notes}
	for _, row := range e.rows {
		system.Relations = append(system.Relations, row.relation)
	}
	for _, name := range e.names {
		system.Variables = append(system.Variables, strings.Clone(name.text))
	}
	return system, nil
}
