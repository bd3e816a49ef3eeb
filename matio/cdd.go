package matio

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/matrix"
)

// Polyhedron is the content of a file in the format of cdd and lrs. Exactly one of System and Generators is set.
type Polyhedron struct {
	// System is an H-representation, as in a .ine file.
	System *inequalities.System
	// Generators is a V-representation, as in a .ext file.
	Generators *inequalities.Generators
	// Notes tell what was skipped or assumed, one line each. Show them to the user.
	Notes []string
}

// ErrNotPolyhedron matches the refusal of an input that neither its text nor its name marks as cdd's.
var ErrNotPolyhedron = errors.New("this is not a .ine or .ext file")

// ReadPolyhedron reads cdd's and lrs's .ine and .ext formats, exactly. Of the
// options it uses Name, Encoding and Limits.
//
// A row "b -a" of an H-representation is a x <= b. In a V-representation, a row
// "1 x" is a vertex and "0 x" a ray; rays alone start from the origin. The rows
// listed after "linearity" are equations, or lines.
func ReadPolyhedron(ctx context.Context, r io.Reader, opts *Options) (*Polyhedron, error) {
	s, err := openSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	c := &cddReader{source: s, ending: filepath.Ext(strings.TrimSuffix(strings.ToLower(s.opts.Name), ".gz"))}
	begin, err := c.findBegin()
	if err != nil {
		return nil, err
	}
	if err := c.readOptions(0, begin.at); err != nil {
		return nil, err
	}
	end, err := c.readRows(begin.end())
	if err != nil {
		return nil, err
	}
	if err := c.readOptions(end, len(s.text)); err != nil {
		return nil, err
	}
	return c.polyhedron()
}

// cddReader reads one file: options, "begin", the size, the rows, "end", and more options.
type cddReader struct {
	*source
	ending         string
	representation string // "h", "v", or empty while none is stated
	linearity      []span
	nonnegative    span
	rows           matrix.Dense[*big.Rat]
	starts         []int // the offset of each row
}

// cddLines yields the lines between two offsets, without comments. Those include
// the cobases that lrs prints among its rows.
func (c *cddReader) cddLines(from, to int) func(func(span) bool) {
	return func(yield func(span) bool) {
		for line := range c.lines(from) {
			if line.at >= to {
				return
			}
			line = line.upTo(min(len(line.text), to-line.at))
			if strings.HasPrefix(line.text, "V#") || strings.HasPrefix(line.text, "F#") {
				continue
			}
			if !isUncountedSize(line) {
				line = beforeCDDComment(line)
			}
			if line.text != "" && !yield(line) {
				return
			}
		}
	}
}

// beforeCDDComment cuts a line at a comment. A star after a number may be a product, and is left to be refused.
func beforeCDDComment(line span) span {
	for word, rest := line.cutWord(); word.text != ""; word, rest = rest.cutWord() {
		next, _ := rest.cutWord()
		product := word.at > line.at && len(word.text) == 1 && next.text != "" && isOneOf(next.text[0], "+-.0123456789")
		if word.text[0] == '*' && !product || isOneOf(word.text[0], "#%") && isComment(word.text) {
			return line.upTo(word.at - line.at).trim()
		}
	}
	return line
}

// isUncountedSize recognises lrs's "***** 4 rational", which stands for a size whose rows were not counted.
func isUncountedSize(line span) bool {
	var words [3]span
	return line.text[0] == '*' && line.words(words[:]) &&
		strings.Trim(words[0].text, "*") == "" && allDigits(words[1].text) && isCDDNumberType(words[2].text)
}

func isCDDNumberType(word string) bool {
	return slices.Contains([]string{"integer", "rational", "real"}, strings.ToLower(word))
}

func (c *cddReader) findBegin() (span, error) {
	marked := c.ending == ".ine" || c.ending == ".ext"
	for line := range c.lines(0) {
		word, rest := line.cutWord()
		if strings.EqualFold(word.text, "begin") {
			// A table may have a column of that name.
			if next, _ := beforeCDDComment(rest).cutWord(); next.text == "" || marked && allDigits(next.text) {
				return word, nil
			}
		}
		marked = marked || strings.EqualFold(word.text[1:], "-representation")
		if err := c.poll(); err != nil {
			return span{}, err
		}
	}
	if marked {
		return span{}, c.errorf(nowhere, `there is no line "begin" before the size and the rows`)
	}
	return span{}, c.fail(nowhere, ErrNotPolyhedron)
}

// readOptions reads what stands before "begin", or after "end".
func (c *cddReader) readOptions(from, to int) error {
	const mostNotes = 8
	lines := slices.Collect(c.cddLines(from, to))
	for i := 0; i < len(lines); i++ {
		line := lines[i]
		word, rest := line.cutWord()
		argument, _ := rest.cutWord()
		var err error
		switch keyword := strings.ToLower(word.text); {
		case keyword == "h-representation", keyword == "v-representation":
			err = c.setRepresentation(word, keyword[:1])
		case keyword == "hull" && from > 0:
			err = c.setRepresentation(word, "v")
		case keyword == "nonnegative" && argument.text == "":
			c.nonnegative = word
		case keyword == "linearity", (keyword == "equality" || keyword == "partial_enum") && allDigits(argument.text):
			for i+1 < len(lines) && strings.Trim(lines[i+1].text, "0123456789 \t") == "" {
				i++
			}
			err = c.readLinearity(word, lines[i].end())
		case keyword == "begin" && from > 0:
			err = c.errorf(word.at, `a second "begin": a file can hold only one polyhedron`)
		case from == 0 && i == 0 && !allDigits(argument.text): // the name
		case from > 0 && isOneOf(word.text[0], "+-.0123456789") && i == 0:
			err = c.errorf(word.at, `numbers follow "end"`)
		case len(c.notes) < mostNotes:
			c.notef(line.at, "ignored %s", number.Quote(line.text))
		}
		if err = cmp.Or(err, c.poll()); err != nil {
			return err
		}
	}
	return nil
}

func (c *cddReader) setRepresentation(word span, letter string) error {
	if c.representation != "" && c.representation != letter {
		return c.errorf(word.at, "the file is marked as both an H- and a V-representation")
	}
	c.representation = letter
	return nil
}

// cddWords yields the words between two offsets, each with whether it starts a line.
func (c *cddReader) cddWords(from, to int) func(func(span, bool) bool) {
	return func(yield func(span, bool) bool) {
		for line := range c.cddLines(from, to) {
			for word, rest := line.cutWord(); word.text != ""; word, rest = rest.cutWord() {
				if !yield(word, word.at == line.at) {
					return
				}
			}
		}
	}
}

func (c *cddReader) readLinearity(keyword span, to int) error {
	var words []span
	for word := range c.cddWords(keyword.end(), to) {
		words = append(words, word)
	}
	if len(words) == 0 {
		return c.errorf(keyword.at, "%s needs a count, and then that many rows", keyword.text)
	}
	count, err := c.size(words[0], "rows")
	if err == nil && count != len(words)-1 {
		err = c.errorf(words[0].at, "%s announces %s, but lists %d", keyword.text, counted(count, "row", "rows"), len(words)-1)
	}
	c.linearity = append(c.linearity, words[1:]...)
	return err
}

// readRows reads the size and the rows, which may be wrapped, and returns the offset after "end".
func (c *cddReader) readRows(from int) (end int, err error) {
	var size []span
	entries := 0
	for word := range c.cddWords(from, len(c.text)) {
		if strings.EqualFold(word.text, "end") {
			end = word.end()
			break
		}
		if len(size) < 3 {
			size = append(size, word)
		} else {
			entries++
		}
		if err := c.poll(); err != nil {
			return 0, err
		}
	}
	if len(size) < 3 || !isCDDNumberType(size[2].text) {
		return 0, c.errorf(c.firstLine(from).at, `"begin" must be followed by the rows, the columns and the number type, such as "6 4 rational"`)
	}
	if end == 0 {
		return 0, c.errorf(nowhere, `there is no "end" after the rows: the file may be cut short`)
	}
	rows, cols, err := c.cddShape(size, entries)
	if err != nil {
		return 0, err
	}
	out, store := newSink[*big.Rat]()
	r := &reader{source: c.source, out: out}
	if err := r.allocate(size[0].at, rows, cols); err != nil {
		return 0, err
	}
	k, wrapped, ragged := 0, false, false
	for word, startsLine := range c.cddWords(size[2].end(), end-len("end")) {
		if k%cols == 0 {
			if wrapped && !startsLine && !ragged {
				ragged = true
				c.notef(word.at, "row %d starts in the middle of a line, after a wrapped row; check that no line lacks an entry", k/cols+1)
			}
			c.starts, wrapped = append(c.starts, word.at), false
		} else if startsLine {
			wrapped = true
		}
		if k < rows*cols {
			if err := r.set(k/cols, k%cols, word); err != nil {
				return 0, err
			}
		} else if _, err := c.numbers.Rat(word.text); err != nil {
			return 0, c.fail(word.at, err)
		}
		k++
	}
	if k != entries || k != rows*cols {
		return 0, c.miscount(size[0], rows, cols, k)
	}
	c.rows = store.matrix
	return end, nil
}

// cddShape returns the declared shape, but no more rows than the entries can fill.
func (c *cddReader) cddShape(size []span, entries int) (rows, cols int, err error) {
	if cols, err = c.size(size[1], "columns"); err != nil {
		return 0, 0, err
	}
	if cols == 0 {
		return 0, 0, c.errorf(size[1].at, "there must be a column more than there are variables, so at least 1")
	}
	if strings.Trim(size[0].text, "*") == "" {
		return entries / cols, cols, nil
	}
	if rows, err = c.size(size[0], "rows"); err == nil && rows > entries/cols {
		err = c.miscount(size[0], rows, cols, entries)
	}
	return rows, cols, err
}

func (c *cddReader) miscount(size span, rows, cols, entries int) error {
	return c.errorf(size.at, `the size is %s of %s, but there are %s before "end"`,
		counted(rows, "row", "rows"), counted(cols, "entry", "entries"), counted(entries, "entry", "entries"))
}
