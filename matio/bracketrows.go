package matio

import (
	"regexp"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// flatList is the state of a list of entries, in which semicolons and line ends may end rows.
type flatList struct {
	open   span
	rows   rowCount
	start  int // the offset of the current row
	length int // of the current row
	total  int
	// commas and gaps say how the current row has separated its entries.
	commas, gaps bool
	semicolons   bool
	// wrapped says that the line ends are NumPy's, in the middle of one row.
	wrapped bool
}

// entries reads the rest of a list whose items are numbers.
func (b *brackets) entries(open span) (layout, error) {
	l := flatList{open: open, start: b.at}
	var err error
	if l.wrapped, err = b.isWrapped(open); err != nil {
		return layout{}, err
	}
	closer, comma := closers[open.text], false
	for {
		newLine := b.skipGap(&l)
		c := b.peek()
		switch {
		case c == closer[0] && strings.HasPrefix(b.rest(), closer):
			b.at += len(closer)
			err := b.endRow(&l)
			return layout{rows: max(l.rows.rows, btoi(!l.semicolons)), cols: l.rows.cols, flat: !l.semicolons && l.rows.rows <= 1}, err
		case b.at == len(b.text):
			return layout{}, b.errorf(open.at, "this bracket is not closed, so the input may be truncated")
		case c == ';':
			b.at++
			l.semicolons, comma, err = true, false, b.endRow(&l)
		case c == ',' && (comma || l.length == 0):
			return layout{}, b.fail(b.at, number.Explain(""))
		case c == ',':
			b.at++
			comma = true
		case newLine && l.length > 0 && !l.wrapped && (!comma || b.opts.Format == MATLAB):
			comma, err = false, b.endRow(&l)
		default:
			err, comma = b.nextEntry(&l, comma), false
		}
		if err != nil {
			return layout{}, err
		}
	}
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}

var continuation = regexp.MustCompile(`^\.\.\.[ \t]*(%.*)?\n`)

// skipGap also passes Sage's bars and MATLAB's "..." at the end of a line.
func (b *brackets) skipGap(l *flatList) (newLine bool) {
	for {
		newLine = b.skipSpace() || newLine
		switch b.peek() {
		case '|':
			b.at++
			continue
		case '.':
			if dots := continuation.FindString(b.rest()); dots != "" && b.depth == 1 && !b.mayBeSummary(l) {
				b.at += len(dots)
				continue
			}
		}
		return newLine
	}
}

// mayBeSummary reports whether dots could be NumPy's, which have three entries on either side.
func (b *brackets) mayBeSummary(l *flatList) bool {
	const edgeItems = 3
	if l.total != edgeItems || b.format == MATLAB {
		return b.format == NumPy
	}
	after, _, _ := strings.Cut(b.rest()[len("..."):], "]")
	return !strings.ContainsAny(after, ",;") && len(strings.Fields(after)) == edgeItems
}

func (b *brackets) endRow(l *flatList) error {
	if l.length == 0 {
		return nil
	}
	length := l.length
	l.length, l.commas, l.gaps = 0, false, false
	return l.rows.add(b.source, l.start, length)
}

func (b *brackets) nextEntry(l *flatList, afterComma bool) error {
	entry := b.scanEntry()
	if entry.text == "" {
		return b.found("an entry or " + number.Quote(closers[l.open.text]))
	}
	if isEllipsis(entry.text) {
		return b.fail(entry.at, number.Explain("..."))
	}
	if l.length == 0 {
		l.start = entry.at
	} else {
		l.commas, l.gaps = l.commas || afterComma, l.gaps || !afterComma
	}
	if l.gaps && (l.commas || l.open.text == "{" || b.format == JSON) {
		return b.errorf(entry.at, "the row %s is ambiguous: a comma is missing, or commas and spaces both separate its entries",
			number.Quote(b.text[l.start:entry.end()]))
	}
	l.length++
	l.total++
	return b.take(entry)
}

func (b *brackets) take(entry span) error {
	if b.count++; b.place != nil {
		if err := b.place(b.count-1, entry); err != nil {
			return err
		}
	}
	return b.poll()
}

func isEllipsis(text string) bool {
	return strings.HasPrefix(text, "...") || strings.HasPrefix(text, "…") || strings.HasPrefix(text, "<<")
}

// isWrapped reports whether a list's line ends continue one row. They do in an inner list.
// In an outer one they end MATLAB's rows, unless they fall just where NumPy wraps a vector.
func (b *brackets) isWrapped(open span) (bool, error) {
	const numpyWidth = 75
	if b.depth > 1 || open.text != "[" || b.format == JSON || b.opts.Format == NumPy {
		return true, nil
	}
	body, _, _ := strings.Cut(b.text[open.at:], "]")
	if b.format == MATLAB || open.at > 0 && b.text[open.at-1] != '\n' || !strings.Contains(body, "\n") || strings.ContainsAny(body, ",;") {
		return false, nil
	}
	perLine, last, longest := 0, 0, 0
	for line := range strings.SplitSeq(body, "\n") {
		if line == "" || len(line) > numpyWidth || last != perLine || longest > 0 && line[0] != ' ' {
			return false, nil
		}
		if last = len(strings.Fields(line[1:])); longest == 0 {
			perLine = last
		}
		longest = max(longest, len(line))
	}
	// NumPy gives all entries one width, and starts a line only when another would not fit.
	if last == 0 || last > perLine || (perLine+1)*((longest+perLine-1)/perLine) < numpyWidth {
		return false, nil
	}
	if last == perLine {
		return false, b.errorf(open.at, "this list is ambiguous: its lines may be MATLAB's rows or one NumPy vector; name the format, matlab or numpy")
	}
	if b.place == nil {
		b.notef(open.at, "the lines were read as one vector, wrapped as NumPy prints it")
	}
	return true, nil
}

// entryStops marks the bytes at which scanEntry must look closer.
var entryStops = func() (stops [256]bool) {
	for _, c := range []byte(" \t\n\f\v,;[]{}()|\"'\\#\xe2") {
		stops[c] = true
	}
	return stops
}()

var spacedExponent = regexp.MustCompile(`^ [Ee][-+]?\d+`)

// scanEntry moves past one entry. As in MATLAB, 1 - 2 is one entry, and 1 -2 is two.
func (b *brackets) scanEntry() span {
	start, open := b.at, 0
	if c := b.peek(); c == '"' || c == '\'' {
		if length := strings.IndexByte(b.text[start+1:], c); length >= 0 {
			b.at += length + len(`""`)
		}
		return span{b.text[start:b.at], start}
	}
	for ; b.at < len(b.text); b.at++ {
		c := b.text[b.at]
		if !entryStops[c] {
			continue
		}
		switch rest := b.rest(); {
		case c == '(':
			open++
		case c == ')' && open > 0:
			open--
		case open > 0 && !strings.Contains("[]{};", rest[:1]), c == '#' && b.at == start:
		case strings.HasPrefix(rest, "\\\n") && b.at > start: // Mathematica breaks long numbers so
			b.at++
		case c == '\xe2' && !strings.HasPrefix(rest, "⎤") && !strings.HasPrefix(rest, "⎥") && !strings.HasPrefix(rest, "⎦"):
		case c == ' ' && b.at > start && b.joinsNext():
			b.at += len(rest) - len(strings.TrimLeft(rest, " ")) - 1
		default:
			return span{b.text[start:b.at], start}
		}
	}
	return span{b.text[start:], start}
}

// joinsNext reports whether the spaces that come next lie inside an entry.
func (b *brackets) joinsNext() bool {
	last, next := b.text[b.at-1], strings.TrimLeft(b.rest(), " ")
	switch {
	case last == '+' || last == '-' || last == '*' || last == '/' || last == '^':
		return true
	case next == "" || isDigit(next[0]):
		return false
	case next[0] == '-' || next[0] == '+':
		return len(next) > 1 && next[1] == ' '
	case next[0] == '/':
		return !strings.HasPrefix(next, "//") && !strings.HasPrefix(next, "/*")
	}
	return next[0] == '*' || next[0] == '^' || spacedExponent.MatchString(b.rest()) // PARI prints 1.5 E-30
}

var (
	// decoration is what systems add to a number without changing its value.
	decoration = regexp.MustCompile("\\\\\n|`+[\\d.]*|\\b(?:np|numpy|sp|sympy|fractions)\\.| ([Ee][-+]?\\d+)")
	quotedCall = regexp.MustCompile(`(?:Float|Decimal)?\(['"]([^'"]*)['"](?:, precision=\d+)?\)`)
	hexPrefix  = regexp.MustCompile(`0[xX]`)
)

// setEntry takes a number, a number in quotes, or a constant expression.
func (b *brackets) setEntry(index int, entry span) error {
	if c := entry.text[0]; c == '"' || c == '\'' {
		entry = entry.from(1).upTo(len(entry.text) - len(`""`)).trim()
		return b.fail(entry.at, b.out.parse(b.numbers, index, unescapeJSON(entry.text)))
	}
	if number.Valid(entry.text) {
		if b.integers && !isInteger(entry.text) {
			if _, err := b.numbers.Int(entry.text); err != nil {
				return b.errorf(entry.at, "%w, though the dtype says so", err)
			}
		}
		return b.fail(entry.at, b.out.parse(b.numbers, index, entry.text))
	}
	text := quotedCall.ReplaceAllString(decoration.ReplaceAllString(entry.text, "$1"), "($1)")
	// 4/3/2 is far more often a slip or a date than a sum to be worked out.
	if number.Valid(text) || b.format == JSON || !strings.ContainsAny(text[min(1, len(text)):], "+-*^( ") && !strings.HasSuffix(text, ")") ||
		hexPrefix.MatchString(text) || strings.ContainsAny(text, "#%") || strings.HasPrefix(text, "--") {
		return b.fail(entry.at, b.out.parse(b.numbers, index, text))
	}
	x, err := b.evaluate(span{text, entry.at})
	if err != nil {
		return err
	}
	return b.fail(entry.at, b.out.setRat(b.numbers, index, x))
}
