package matio

// The notations of PARI, Sage, NumPy, SymPy, MATLAB, Mathematica and fplll, and JSON's
// arrays, share one grammar: a list of entries, of rows, or of lists, in an optional call.
// It is walked twice: first for the shape, and then, after allocating, for the entries.

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// brackets walks a bracketed matrix.
type brackets struct {
	*reader
	format Format
	at     int
	depth  int
	// place is nil in the first walk. In the second it takes each entry and its number.
	place func(k int, entry span) error
	count int
	// integers says that a dtype has declared the entries to be integers.
	integers bool
	// called says that the lists stand in a call, such as matrix(...).
	called bool
	// Each of these notes is made once.
	notedComment, notedCommas bool
}

// layout is how a list's entries form a matrix.
type layout struct {
	rows, cols int
	flat       bool // one list of entries, which the notation around it may reshape
	transposed bool // the entries come column by column
}

func (l layout) transpose() layout { return layout{l.cols, l.rows, false, !l.transposed} }

// read walks the text from an offset twice, with the given grammar.
func (b *brackets) read(start int, walk func() (layout, error)) error {
	b.at = start
	shape, err := walk()
	if err != nil {
		return err
	}
	if err := b.allocate(start, shape.rows, shape.cols); err != nil {
		return err
	}
	if b.count == 0 { // a shape alone, such as matrix(2, 3)
		return b.zeroRest(newGiven(shape.rows * shape.cols))
	}
	b.at, b.count = start, 0
	b.place = func(k int, entry span) error {
		if shape.transposed {
			k = k%shape.rows*shape.cols + k/shape.rows
		}
		return b.setEntry(k, entry)
	}
	_, err = walk()
	return err
}

func (b *brackets) rest() string { return b.text[b.at:] }

func (b *brackets) peek() byte {
	if b.at == len(b.text) {
		return 0
	}
	return b.text[b.at]
}

// accept moves past s if it comes next, after any spaces.
func (b *brackets) accept(s string) bool {
	at := b.at
	if b.skipSpace(); !strings.HasPrefix(b.rest(), s) {
		b.at = at
		return false
	}
	b.at += len(s)
	return true
}

// skipSpace moves past spaces and comments, and reports whether a line ended among them.
func (b *brackets) skipSpace() (newLine bool) {
	for b.at < len(b.text) {
		switch c, rest := b.peek(), b.rest(); {
		case isSpace(c):
			newLine = newLine || c == '\n'
			b.at++
		case isDigit(c) || c == '-':
			return newLine
		case c == '#' || c == '%' || c == '\\' || c == '/':
			if length := b.commentLength(rest); length > 0 {
				b.at += length
				continue
			}
			return newLine
		case strings.HasPrefix(rest, "(*"):
			b.at += blockCommentLength(rest, "*)")
		default:
			return newLine
		}
	}
	return newLine
}

func (b *brackets) found(wanted string) error {
	if b.skipSpace(); b.at == len(b.text) {
		return b.errorf(len(strings.TrimRight(b.text, " \t\n")), "the input ends where %s should be, so it may be truncated", wanted)
	}
	if err := b.refuseOperator(); err != nil {
		return err
	}
	return b.errorf(b.at, "found %s where %s should be", number.Quote(b.lineAt(b.at).trim().text), wanted)
}

var closers = map[string]string{"[": "]", "{": "}", "(": ")", "⎡": "⎤", "⎢": "⎥", "⎣": "⎦"}

// opener returns the bracket that opens a list at an offset, if one does. A
// parenthesis does so only when it holds a comma, as (1, 2) does and (1/2) does not.
func (b *brackets) opener(at int) string {
	rest := b.text[at:]
	switch {
	case rest == "":
		return ""
	case rest[0] == '[' || rest[0] == '{':
		return rest[:1]
	case rest[0] == '(':
		if stop := strings.IndexAny(rest, ",)"); stop >= 0 && rest[stop] == ',' &&
			(b.depth == 0 || !strings.Contains(rest[1:stop], "(") || strings.HasPrefix(strings.TrimLeft(rest[1:stop], " \n"), "(")) {
			return "("
		}
	case len(rest) >= len("⎡") && closers[rest[:len("⎡")]] != "":
		return rest[:len("⎡")]
	}
	return ""
}

// list reads the bracketed list that comes next.
func (b *brackets) list() (layout, error) {
	b.skipSpace()
	open := span{b.opener(b.at), b.at}
	if open.text == "" {
		return layout{}, b.found("an opening bracket")
	}
	if b.depth++; b.depth > b.opts.Limits.Depth {
		return layout{}, b.tooDeep(b.at)
	}
	defer func() { b.depth-- }()
	b.at += len(open.text)
	if b.skipSpace(); b.atRow() {
		return b.rowLists(open)
	}
	return b.entries(open)
}

// atRow reports whether a list comes next, bare or as array([1, 2]).
func (b *brackets) atRow() bool {
	return b.opener(b.at) != "" || !isDigit(b.peek()) && vectorCall().MatchString(b.rest())
}

// rowLists reads the rest of a list whose items are the rows.
func (b *brackets) rowLists(open span) (layout, error) {
	var rows rowCount
	for !b.accept(closers[open.text]) {
		if b.skipSpace(); !b.atRow() {
			return layout{}, b.notARow(open)
		}
		at := b.at
		row, err := b.value()
		if err != nil {
			return layout{}, err
		}
		if !row.flat {
			return layout{}, b.errorf(at, "a matrix has two dimensions, but this row is nested more deeply or is not a plain list")
		}
		if err := rows.add(b.source, at, row.cols); err != nil {
			return layout{}, err
		}
		_ = b.accept(",") || b.accept(";")
		if b.format == MATLAB && open.text == "[" && b.text[b.at-1] != ';' && !b.atLineEnd(closers[open.text]) {
			return layout{}, b.errorf(at, "MATLAB joins these lists into one row; separate rows with semicolons")
		}
	}
	return layout{rows: rows.rows, cols: rows.cols}, nil
}

func (b *brackets) atLineEnd(closer string) bool {
	return b.skipSpace() || strings.HasPrefix(b.rest(), closer)
}

func (b *brackets) notARow(open span) error {
	if b.at == len(b.text) {
		return b.errorf(open.at, "this bracket is not closed, so the input may be truncated")
	}
	if entry := b.scanEntry(); isEllipsis(entry.text) {
		return b.fail(entry.at, number.Explain("..."))
	} else if entry.text != "" {
		b.at = entry.at
	}
	return b.found("a row in brackets or " + number.Quote(closers[open.text]))
}

// rowCount checks that rows have equal lengths.
type rowCount struct{ rows, cols int }

func (c *rowCount) add(s *source, at, length int) error {
	if c.rows++; c.rows > 1 && length != c.cols {
		return s.errorf(at, "row %d has %s, but row 1 has %d", c.rows, counted(length, "entry", "entries"), c.cols)
	}
	c.cols = length
	return s.poll()
}
