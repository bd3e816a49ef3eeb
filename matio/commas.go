package matio

// Commas that separate entries, but could as well lie inside them: 1,000, 2,000 and 0,5.

import (
	"slices"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

const (
	doubtfulCommas = "%s is ambiguous: a comma with no space after it may separate entries, group thousands or mark decimals; "
	// mostCommaCells is how many cells of a row are examined.
	mostCommaCells = 256
)

var commaNumber = pattern(`^[-+−]?(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+),\d+(?:[eE][-+]?\d+)?)$`)

// regrouping is a row as it reads if each comma between digits lies inside a number.
type regrouping struct {
	entries, joined int   // joined counts the entries with a comma inside
	fits            bool  // each of those is a number
	spaced          bool  // a space follows some other comma
	widths          []int // of the cells after the first, with their padding
	partial         bool  // the row is longer than what was examined
}

func (s *source) regroup(row span) regrouping {
	g := regrouping{fits: true, partial: len(row.text) > sampleBytes/2}
	var entry span
	var last cell
	endEntry := func() {
		if g.entries++; entry.at != last.at {
			g.joined++
			g.fits = g.fits && commaNumber().MatchString(entry.text)
		}
	}
	for k, c := range separator(',').cells(row) {
		switch {
		case k == mostCommaCells || g.partial && c.end() == row.end():
			g.partial = true
			return g
		case k == 0:
			entry = c.span
		case c.at == last.end()+1 && c.text != "" && isDigit(c.text[0]) && kindOf(last.text) == numeric:
			entry.text = s.text[entry.at:c.end()]
		default:
			endEntry()
			entry, g.spaced = c.span, g.spaced || c.text != "" && isSpace(s.text[c.at-1])
		}
		if k > 0 {
			g.widths = append(g.widths, c.end()-last.end()-len(","))
		}
		last = c
	}
	endEntry()
	return g
}

// isPadded reports whether the spaces only bring three or more cells to one width, as %3d does.
func (g regrouping) isPadded() bool {
	return len(g.widths) > 2 && slices.Min(g.widths) == slices.Max(g.widths)
}

// refuseMixedCommas stops a table that is as good a table with only its spaced commas as separators.
func (s *source) refuseMixedCommas(sample []span) error {
	var doubtful span
	var first regrouping
	aligned, varied := true, false
	for i, line := range sample {
		g := s.regroup(line)
		if i == 0 {
			first = g
		}
		if !g.fits || g.entries != first.entries && !g.partial && !first.partial {
			return nil
		}
		aligned = aligned && slices.Equal(g.widths, first.widths)
		varied = varied || !slices.Equal(commaSpacing(line.text), commaSpacing(sample[0].text))
		if doubtful.text == "" && g.joined > 0 && g.spaced && !g.isPadded() {
			doubtful = line
		}
	}
	if doubtful.text == "" || aligned && varied { // columns padded to their widest entries
		return nil
	}
	return s.errorf(doubtful.at, doubtfulCommas+"space all the commas alike, or name the format csv", number.Quote(doubtful.text))
}

// commaSpacing tells for each comma whether a space follows it.
func commaSpacing(line string) (spaced []bool) {
	for _, after := range strings.Split(line, ",")[1:] {
		spaced = append(spaced, after != "" && isSpace(after[0]))
	}
	return spaced
}

// noteDecimalColumn tells of two columns that would also be one column with decimal commas.
func (t *table) noteDecimalColumn() {
	if t.sep != ',' || t.cols != 2 || t.header != nil || t.opts.Format == CSV || t.opts.DecimalComma != Detect || separatorLine().MatchString(t.lineAt(0).text) {
		return
	}
	for row := range t.tableRows(t.start, len(t.text), t.sep) {
		whole, decimals, _ := strings.Cut(strings.TrimLeft(row.trim().text, "+-−"), ",")
		if !allDigits(whole) || decimals == "" || !isDigit(decimals[0]) || !allDigits(decimals) && !commaNumber().MatchString("0,"+decimals) {
			return
		}
	}
	t.notef(t.start, "%s was read as two entries; say that the file has decimal commas if it is one number", number.Quote(t.firstRow().row.trim().text))
}

var paddedGroup = pattern(`(?:^|,)([-+−]?[1-9]\d{0,2},0\d\d)(?:$|[,.])`)

// noteGroupedThousands tells of 1,000,2,000, whose leading zeros suggest that some commas lie inside numbers.
func (t *table) noteGroupedThousands() {
	if t.sep != ',' || t.header != nil || t.opts.Format == CSV {
		return
	}
	for row := range t.tableRows(t.start, len(t.text), t.sep) {
		if row.at-t.start > sampleBytes {
			return
		}
		if match := paddedGroup().FindStringSubmatch(row.upTo(min(len(row.text), sampleBytes)).trim().text); match != nil {
			t.notef(row.at, "%s was read as two entries; remove its comma if that groups thousands", number.Quote(match[1]))
			return
		}
	}
}

// checkComma looks at the comma between a row's last entry and the next.
func (b *brackets) checkComma(l *flatList, next span) error {
	gap := b.text[l.last.end():next.at]
	if gap != "," {
		l.spaced = l.spaced || !strings.Contains(gap, "\n")
		return nil
	}
	l.tight = l.tight || isDigit(next.text[0])
	if pair := b.text[l.last.at:next.end()]; next.text[0] == '0' && len(next.text) >= len("000") && b.opts.Format == "" && groupedDigits().MatchString(pair) {
		return b.errorf(l.last.at, doubtfulCommas+"put a space after it, or remove it", number.Quote(pair))
	}
	return nil
}

// checkCommas stops [1,5, 2,5], unless a call or the format shows that it is a program's text.
func (b *brackets) checkCommas(l *flatList) error {
	if !l.tight || !l.spaced || b.place != nil || b.format != anyNotation || b.called {
		return nil
	}
	row := span{b.text[l.start:l.last.end()], l.start}
	switch g := b.regroup(row); {
	case !g.fits || g.joined == 0 || g.isPadded():
	case g.joined > 1:
		return b.errorf(row.at, doubtfulCommas+"space all the commas alike, or name the format", number.Quote(row.text))
	case !b.notedCommas:
		b.notedCommas = true
		b.notef(row.at, "every comma in %s was read as a separator, though only some have a space after them", number.Quote(row.text))
	}
	return nil
}
