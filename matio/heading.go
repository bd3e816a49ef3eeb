package matio

// Finding where a table's numbers start. A row above them may be skipped only if
// it cannot be a row of numbers with a mistake in it, and every skip is noted.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// mostTitles is how many lines of text may stand above a table.
const mostTitles = 200

// top returns the first rows, and a typical row of numbers among them.
func (t *table) top() (rows []profile, model profile) {
	shapes, data, best := map[[2]int]int{}, 0, 0
	for row := range t.tableRows(t.start, len(t.text), t.sep) {
		p := profileOf(row, t.sep)
		if rows = append(rows, p); p.isData() {
			shape := [2]int{p.filled(), p.words}
			if shapes[shape]++; shapes[shape] >= best {
				model, best = p, shapes[shape]
			}
			data++
		}
		// Long rows are no titles, and two of them are sample enough.
		if data == sampleRows || len(rows) > mostTitles || best > 1 && len(row.text) > sampleBytes {
			break
		}
	}
	return rows, model
}

// findHeading moves t.start past the titles and the header, and finds the columns that hold numbers.
func (t *table) findHeading() error {
	rows, model := t.top()
	if len(rows) == 0 {
		return t.errorf(nowhere, "the input is empty: there are no numbers in it")
	}
	if model.cells == 0 {
		model = rows[len(rows)-1]
	}
	skip := t.countTitles(rows, model)
	if skip == len(rows) {
		last := rows[skip-1]
		return t.errorf(last.lead.at, "there are no rows of numbers: %w", number.Explain(last.lead.text))
	}
	if err := t.refuseSkippedData(rows[:skip], rows[skip]); err != nil {
		return err
	}
	if t.opts.Header == Yes && (skip == 0 || rows[skip-1].hi-rows[skip-1].lo < model.trailing) ||
		t.opts.Header == Detect && t.isNumericHeader(rows[skip:]) {
		if skip++; skip == len(rows) {
			return t.errorf(rows[skip-1].row.at, "there is a header, but no rows of numbers")
		}
	}
	body := rows[skip:]
	t.start, t.first, t.last = body[0].row.at, body[0].lo, body[0].hi
	for _, p := range body {
		t.first = min(t.first, p.lo)
		if p.hi <= body[0].cells {
			t.last = max(t.last, p.hi)
		}
	}
	header, err := t.pickHeader(rows[:skip], body)
	if err != nil {
		return err
	}
	t.labelled = t.opts.Labels == Yes || t.opts.Labels == Detect && t.hasLabels(header, body)
	if t.labelled {
		t.first++
	}
	if t.first >= t.last {
		return t.fail(body[0].lead.at, number.Explain(body[0].lead.text))
	}
	if t.opts.Header == Detect && t.last-t.first == 1 && !t.labelled && isSpoiltEntry(rows[:skip], body[0]) {
		return t.errorf(rows[skip-1].lead.at, "%w; say that there is a header if this is one", number.Explain(rows[skip-1].row.trim().text))
	}
	t.skipHeading(rows[:skip], header)
	if t.sep != spaces && t.sep != '|' && (t.first > btoi(t.labelled) || t.last < body[0].cells) {
		t.notef(t.start, "skipped the empty columns beside the table")
	}
	return nil
}

var (
	speltNumber  = pattern(`^(?i:zero|one|two|three|four|five|six|seven|eight|nine|ten|pi)$|^[Ol]$`)
	endsInNumber = pattern(`[\s:~≈]([-−]?[\d./]*\d)$`)
)

// isSpoiltEntry reports whether the line just above a single column, where nothing
// else tells a name from an entry, is such as "four" or "about 1.5".
func isSpoiltEntry(skipped []profile, first profile) bool {
	n := len(skipped)
	if n == 0 || skipped[n-1].row.end()+1 != first.row.at || skipped[n-1].lead.quoted {
		return false
	}
	text := skipped[n-1].row.trim().text
	figure := endsInNumber().FindStringSubmatch(text)
	underHeader := n > 1 && skipped[n-2].row.end()+1 == skipped[n-1].row.at
	return speltNumber().MatchString(text) || figure != nil && (underHeader || !allDigits(figure[1]))
}

func (t *table) countTitles(rows []profile, model profile) int {
	lastText := -1
	for i, p := range rows {
		if p.words == 0 && p.filled() > 0 || p.isData() && p.filled() == model.filled() && model.labelled() {
			break
		}
		if p.isText() && p.filled() >= model.trailing {
			lastText = i
		}
	}
	for i, p := range rows {
		// Under a header, a label alone is a row whose entries are missing.
		bare := lastText >= 0 && i > lastText && model.labelled()
		if bare || t.opts.Header == No || !p.isTitleOver(model, i < lastText) {
			return i
		}
	}
	return len(rows)
}

// refuseSkippedData stops labelled rows above a header from passing as titles. R and
// pandas print a wide table so, in blocks of columns that repeat the labels.
func (t *table) refuseSkippedData(skipped []profile, first profile) error {
	for i, p := range skipped {
		next := slices.IndexFunc(skipped[i+1:], profile.isText)
		if next < 0 || !p.labelled() || p.trailing == 0 {
			continue
		}
		if p.lead.text == first.lead.text || p.isData() && p.numbers > 1 && !titleWord().MatchString(p.lead.text) {
			return t.errorf(skipped[i+1+next].lead.at, "a second header starts here, below the numbers on line %d; "+
				"give one table, and print a wide one without wrapping or save it as CSV", t.lineOf(p.row.at))
		}
	}
	return nil
}

// isNumericHeader recognises figures as names when the corner above the labels
// is empty, and the labels are words or, as pandas writes them, count from 0.
func (t *table) isNumericHeader(rows []profile) bool {
	if len(rows) < 2 || t.sep == spaces || rows[0].lo != rows[1].lo+1 || rows[0].hi != rows[1].hi {
		return false
	}
	return rows[1].labelled() || countsFrom(0, rows[1:]) && t.isRun(rows[0], rows[0].lo, 0, 0)
}

// isRun reports whether the cells from an index on count up by one, from a start in [lowest, highest].
func (t *table) isRun(p profile, from, lowest, highest int) bool {
	for k, c := range t.sep.cells(p.row) {
		if k < from || k >= p.hi {
			continue
		}
		n, err := strconv.Atoi(c.text)
		if err != nil || n < lowest || n > highest {
			return false
		}
		lowest, highest = n+1, n+1
	}
	return true
}

func countsFrom(start int, rows []profile) bool {
	for i, p := range rows {
		if p.lead.text != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

// pickHeader returns the skipped row that names the columns, if one does.
func (t *table) pickHeader(skipped, body []profile) (*profile, error) {
	var header *profile
	for i := len(skipped) - 1; i >= 0; i-- {
		p := &skipped[i]
		width := t.last - t.first
		fits := p.hi == t.last && p.lo >= t.first && (p.lo <= t.first+1 || p.filled() > 1) ||
			p.lo == t.first && p.filled() == width-1 && p.cells < body[0].cells && t.lacksCorner(*p, body)
		fits = fits && (t.sep != spaces || !strings.Contains(maskQuoted(p.row.text, quotedName)+" ", " = ")) // A = is a title
		fits = fits && (p.numbers == 0 || p.lo > t.first || t.opts.Header == Yes)
		if !fits || header != nil && (p.filled() < header.filled() || width == 1 || t.sep == spaces || !p.isText() || p.row.end()+1 != header.row.at) {
			break
		}
		header = p // of a header and a row of units, the upper one
	}
	if header != nil || len(skipped) == 0 || t.sep == spaces {
		return header, nil
	}
	p := skipped[len(skipped)-1]
	adjacent := p.row.end()+1 == body[0].row.at
	if p.isText() && p.filled() > 1 && adjacent &&
		(p.cells == body[0].cells && p.hi > t.last || p.cells != body[0].cells && !strings.Contains(p.lead.text, " ")) {
		return nil, t.errorf(body[0].row.at, "this row has %s, but the header on line %d has %s",
			counted(body[0].filled(), "entry", "entries"), t.lineOf(p.row.at), counted(p.filled(), "name", "names"))
	}
	return nil, nil
}

// lacksCorner recognises the headers of R and pandas, which have no cell above the labels.
func (t *table) lacksCorner(header profile, body []profile) bool {
	first := body[0]
	if first.labelled() {
		return true
	}
	aligned := t.sep == spaces && len(header.row.text) == len(first.row.text) && isSpace(header.row.text[0])
	return (first.lead.quoted && header.lead.quoted && !strings.HasSuffix(first.row.text, `"`) || aligned) &&
		(countsFrom(0, body) || countsFrom(1, body))
}

var date = pattern(`^(\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.\d{4}|\d\d?/\d\d?/\d{4})([T ]\d\d:\d\d.*)?$`)

func (t *table) hasLabels(header *profile, body []profile) bool {
	if header != nil && t.last-t.first > 1 &&
		(header.lo == t.first+1 || header.hi == t.last-1 || header.lead.text == "#" || header.lead.text == "Unnamed: 0") {
		t.anyLabel = true
		return true
	}
	found := false
	for _, p := range body {
		if p.lo == t.first && p.leadKind == numeric {
			return false
		}
		found = found || p.lo == t.first && (p.labelled() || date().MatchString(p.lead.text))
	}
	return found
}

// skipHeading notes the skipped rows, and keeps the header's names.
func (t *table) skipHeading(skipped []profile, header *profile) {
	for _, p := range skipped {
		if p.filled() == 0 {
			continue
		}
		if header == nil || p.row.at != header.row.at {
			t.notef(p.row.at, "skipped the title %s", number.Quote(strings.Trim(p.row.text, string(t.sep)+" ")))
			continue
		}
		for k, c := range t.sep.cells(p.row) {
			if k >= p.hi-(t.last-t.first) && k < p.hi {
				t.header = append(t.header, c.name())
			}
		}
		t.notef(p.row.at, "skipped the header %s", listNames(t.header))
	}
}

// listNames quotes the first few names.
func listNames(names []string) string {
	const shown = 6
	var quoted []string
	for _, name := range names[:min(len(names), shown)] {
		quoted = append(quoted, number.Quote(name))
	}
	if len(names) > shown {
		quoted = append(quoted, "and "+strconv.Itoa(len(names)-shown)+" more")
	}
	return strings.Join(quoted, ", ")
}
