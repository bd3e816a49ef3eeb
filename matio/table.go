package matio

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/internal/parallel"
)

// table reads plain text, CSV and TSV. It settles the layout from the first
// rows, counts the rest, and then fills blocks of rows on all cores.
type table struct {
	*reader
	sep          separator
	start        int // the offset of the first row of numbers
	first, last  int // the cells [first, last) of each row are its numbers
	labelled     bool
	anyLabel     bool // the header shows that the first column is labels, even if they are figures
	decimalComma bool
}

// block is the rows that start in [from, to); the first of them is row number row.
type block struct{ from, to, row int }

const (
	blockBytes = 1 << 16
	// bytesPerName is the least that a label or a column's name costs.
	bytesPerName = 32
)

func (r *reader) readTable(format Format) error {
	t := &table{reader: r}
	var err error
	if t.sep, t.start, err = r.findSeparator(format); err != nil {
		return err
	}
	return t.read()
}

func (t *table) read() error {
	if err := t.findHeading(); err != nil {
		return err
	}
	if err := t.findDecimalMark(); err != nil {
		return err
	}
	blocks, rows, err := t.countRows()
	if err != nil {
		return err
	}
	cols := t.last - t.first
	if int64(rows)*int64(cols) > int64(len(t.text)) {
		return t.findShortRow()
	}
	if t.labelled {
		if err := t.reserve(t.start, rows, 1, bytesPerName); err != nil {
			return err
		}
	}
	if err := t.allocate(t.start, rows, cols); err != nil {
		return err
	}
	if t.labelled {
		t.labels = make([]string, rows)
	}
	if err := t.fill(blocks); err != nil {
		return err
	}
	return t.review()
}

func (t *table) countRows() (blocks []block, rows int, err error) {
	blocks = []block{{from: t.start}}
	for row := range t.tableRows(t.start, len(t.text), t.sep) {
		if last := &blocks[len(blocks)-1]; row.at-last.from >= blockBytes {
			last.to = row.at
			blocks = append(blocks, block{from: row.at, row: rows})
		}
		rows++
		if err := t.poll(); err != nil {
			return nil, 0, err
		}
	}
	blocks[len(blocks)-1].to = len(t.text)
	return blocks, rows, nil
}

// findShortRow explains a text too short for its shape, without allocating that shape.
func (t *table) findShortRow() error {
	for row := range t.tableRows(t.start, len(t.text), t.sep) {
		if profileOf(row, t.sep).filled() < t.last-t.first {
			return t.ragged(row)
		}
	}
	return t.errorf(t.start, "the rows differ in length")
}

// fill returns the first error in the text, whichever thread meets it.
func (t *table) fill(blocks []block) error {
	team := parallel.NewTeam(t.opts.Threads)
	errs := make([]error, len(blocks))
	var next atomic.Int64
	var failed atomic.Bool
	team.For(min(team.Threads(), len(blocks)), func(int) {
		numbers := number.NewParser(t.budget)
		for !failed.Load() {
			k := int(next.Add(1) - 1)
			if k >= len(blocks) {
				return
			}
			if errs[k] = t.fillBlock(numbers, blocks[k]); errs[k] != nil {
				failed.Store(true)
			}
		}
	})
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *table) fillBlock(numbers *number.Parser, b block) error {
	for row := range t.tableRows(b.from, b.to, t.sep) {
		if err := t.fillRow(numbers, b.row, row); err != nil {
			return err
		}
		b.row++
	}
	return t.ctx.Err()
}

func (t *table) fillRow(numbers *number.Parser, i int, row span) error {
	count, polled := 0, row.at
	for k, c := range t.sep.cells(row) {
		count++
		switch {
		case t.first <= k && k < t.last:
			if err := t.setCell(numbers, i*t.cols+k-t.first, c); err != nil {
				return err
			}
		case t.labelled && k == t.first-1:
			if !t.anyLabel && t.opts.Labels != Yes && (c.text == "" || kindOf(c.text) == numeric) {
				return t.errorf(c.at, "%s is not a label, though the rows above start with one, such as %s",
					number.Quote(c.text), number.Quote(t.firstRow().lead.text))
			}
			t.labels[i] = c.name()
		case c.text != "":
			return t.ragged(row)
		}
		if c.at-polled > blockBytes {
			if polled = c.at; t.ctx.Err() != nil {
				return t.ctx.Err()
			}
		}
	}
	if count < t.last {
		return t.ragged(row)
	}
	return nil
}

func (t *table) setCell(numbers *number.Parser, index int, c cell) error {
	text := c.text
	if text == "" {
		return t.errorf(c.at, "the cell in row %d, column %d of the matrix is empty; write 0 if it is zero", index/t.cols+1, index%t.cols+1)
	}
	if t.decimalComma {
		if strings.Contains(text, ".") {
			return t.errorf(c.at, "%s is ambiguous: it has a point, but this file marks decimals with commas; "+
				"remove any thousands separators", number.Quote(text))
		}
		if pointed := strings.Replace(text, ",", ".", 1); number.Valid(pointed) {
			text = pointed
		}
	}
	if err := t.out.parse(numbers, index, text); err != nil {
		if index < t.cols && t.header == nil && kindOf(text) == word {
			return t.errorf(c.at, "%w; if it is a name, say that there is a header or that there are labels", err)
		}
		return t.fail(c.at, err)
	}
	return nil
}

func (t *table) firstRow() profile {
	for row := range t.tableRows(t.start, len(t.text), t.sep) {
		return profileOf(row, t.sep)
	}
	return profile{}
}

func (t *table) ragged(row span) error {
	p, model := profileOf(row, t.sep), t.firstRow()
	for k, c := range t.sep.cells(row) {
		if kind := kindOf(c.text); (kind == suspect || kind == word) && (k >= t.first || !t.labelled) {
			return t.fail(c.at, number.Explain(c.text))
		}
	}
	if p.filled() == model.filled() {
		return t.errorf(row.at, "this row's entries are not in the same columns as those on line %d", t.lineOf(t.start))
	}
	label := 0
	if t.labelled {
		label = 1
	}
	return t.errorf(row.at, "this row has %s, but the row on line %d has %d",
		counted(max(p.filled()-label, 0), "entry", "entries"), t.lineOf(t.start), model.filled()-label)
}

// review reports the labels, and looks for rows that were read but may not be data.
func (t *table) review() error {
	top := t.firstRow()
	undecided := t.header == nil && t.opts.Header == Detect && t.rows > 1
	if !t.labelled {
		if undecided && t.sep == ',' && t.cols > 2 && t.isRun(top, t.first, 0, 0) {
			t.notef(t.start, "the first row was read as numbers; say that there is a header if it only numbers the columns")
		}
		t.noteDecimalColumn()
		t.noteGroupedThousands()
		return nil
	}
	const firstYear, lastYear = 1900, 2100
	if undecided && t.cols > 1 && t.isRun(top, t.first, firstYear, lastYear) {
		return t.errorf(t.start, "this row is ambiguous: it may be numbers or a header of years; say whether there is a header")
	}
	if t.sep == spaces && t.opts.Labels == Detect && !top.lead.quoted && isRepeated(t.labels) {
		return t.errorf(top.lead.at, "every row starts with %s, so it is ambiguous where its label ends; quote the labels or remove them",
			number.Quote(t.labels[0]))
	}
	t.notef(t.start, "skipped the row labels %s", listNames(t.labels))
	if last := t.labels[t.rows-1]; slices.Contains([]string{"total", "totals", "sum", "grand total"}, strings.ToLower(last)) {
		t.notef(nowhere, "the last row, %s, was read as part of the matrix", number.Quote(last))
	}
	t.noteCommentedRows()
	return nil
}

// noteCommentedRows tells of the comments that could be rows with labels such as "% fat".
func (t *table) noteCommentedRows() {
	const mostShown = 10
	count := 0
	for at := 0; at < len(t.text); {
		line := t.lineAt(at)
		if at = line.end() + 1; !isComment(line.trimLeft().text) {
			continue
		}
		if p := profileOf(line, t.sep); p.numbers > 0 && p.trailing >= t.cols && (p.hi == t.last || t.sep == spaces) {
			if count++; count <= mostShown {
				t.notef(line.at, "skipped %s as a comment; quote its label if it is a row", number.Quote(line.text))
			}
		}
	}
	if count > mostShown {
		t.notef(nowhere, "skipped %d more such comments", count-mostShown)
	}
}

func isRepeated(names []string) bool {
	return len(names) > 1 && !slices.ContainsFunc(names, func(name string) bool { return name != names[0] })
}
