package matio

import (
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
	// tight and spaced say that it has had a comma right before a digit, and one with a space.
	tight, spaced bool
	last          span // its latest entry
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

var continuation = pattern(`^\.\.\.[ \t]*(%.*)?\n`)

// skipGap also passes Sage's bars and MATLAB's "..." at the end of a line.
func (b *brackets) skipGap(l *flatList) (newLine bool) {
	for {
		newLine = b.skipSpace() || newLine
		switch b.peek() {
		case '|':
			b.at++
			continue
		case '.':
			if dots := continuation().FindString(b.rest()); dots != "" && b.depth == 1 && !b.mayBeSummary(l) {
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
	const reach = 256 // more than those entries take
	after, _, _ := strings.Cut(b.text[b.at+len("..."):min(b.at+reach, len(b.text))], "]")
	return !strings.ContainsAny(after, ",;") && len(strings.Fields(after)) == edgeItems
}

func (b *brackets) endRow(l *flatList) error {
	if l.length == 0 {
		return nil
	}
	if err := b.checkCommas(l); err != nil {
		return err
	}
	length := l.length
	l.tight, l.spaced = false, false
	l.length, l.commas, l.gaps = 0, false, false
	return l.rows.add(b.source, l.start, length)
}

func (b *brackets) nextEntry(l *flatList, afterComma bool) error {
	if isOneOf(b.peek(), "%/") {
		if err := b.refuseOperator(); err != nil {
			return err
		}
	}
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
	if afterComma && l.length > 0 && b.place == nil {
		if err := b.checkComma(l, entry); err != nil {
			return err
		}
	}
	l.last = entry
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
