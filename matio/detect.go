package matio

import (
	"slices"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// notations are the formats that the bracket reader takes.
var notations = []Format{PARI, Sage, NumPy, SymPy, MATLAB, Mathematica, FPLLL}

// anyNotation is a bracketed matrix whose system is not known.
const anyNotation Format = "brackets"

// detect returns the format to read in. What the text itself shows counts for more than the file's ending.
func (s *source) detect() Format {
	hint, first := FormatOf(s.opts.Name), s.firstLine(0)
	_, market := s.marketBanner()
	_, sms := smsHeader(first)
	_, sized := sizeLine(first)
	_, octave := s.octave()
	switch {
	case s.opts.Format != "":
		return s.opts.Format
	case strings.HasPrefix(s.text, npyMagic):
		return NPY
	case market:
		return MatrixMarket
	case octave:
		return Text
	case sms:
		return SMS
	case first.text != "" && (hint == MatrixMarket || hint == SMS || hint == NPY), hint == FourTiTwo && sized && !s.isOctaveText():
		return hint
	case jsonObject().MatchString(s.text[first.at:]), hint == JSON && strings.HasPrefix(first.text, "["):
		return JSON
	case s.looksLikeLaTeX():
		return LaTeX
	}
	if at, _, ok := s.bracketStart(); ok && !s.bracketsHoldEquations(at) {
		if slices.Contains(notations, hint) {
			return hint
		}
		return anyNotation
	}
	switch {
	case hint == Equations || s.looksLikeEquations():
		return Equations
	case hint == CSV || hint == TSV:
		return hint
	}
	return Text
}

// bracketsHoldEquations recognises {x + y == 1, x - y == 0}.
func (s *source) bracketsHoldEquations(at int) bool {
	line := s.firstLine(at + 1).text
	if end := strings.IndexAny(line, "#%"); end >= 0 {
		line = line[:end]
	}
	return (s.text[at] == '{' || s.text[at] == '[') && hasRelation(line) && !strings.Contains(line, "<<")
}

func (r *reader) read() error {
	if err := r.refuseFlood(); err != nil {
		return err
	}
	format := r.detect()
	if format != NPY && strings.HasPrefix(r.text, npyMagic) {
		return r.errorf(nowhere, "this is a .npy file, not %s", format)
	}
	if header, ok := r.octave(); ok && format != MatrixMarket {
		return r.readOctave(header)
	}
	switch format {
	case MatrixMarket:
		return r.readMarket()
	case SMS:
		return r.readSMS()
	case FourTiTwo:
		return r.read4ti2()
	case NPY:
		return r.readNPY()
	case JSON:
		return r.readJSON()
	case LaTeX:
		return r.readLaTeX()
	case Equations:
		first := r.firstLine(0)
		return r.errorf(first.at, "a matrix is needed, but %s starts a list of equations", number.Quote(first.text))
	case Text, CSV, TSV:
		return r.readText(format)
	case MATLAB:
		if _, _, ok := r.bracketStart(); !ok {
			return r.readText(Text)
		}
	}
	return r.readBrackets(format)
}

// readText reads a table, or what only looks like one at first.
func (r *reader) readText(format Format) error {
	if rows, cols, ok := r.markedEmpty(); ok && r.firstLine(0).text == "" {
		return r.allocate(0, rows, cols)
	}
	if start, ok := r.displayStart(); ok {
		return r.readDisplay(start)
	}
	if rows, cols, fits := r.fitsSizeLine(); fits && r.opts.Format == "" && format == Text && !r.isOctaveText() {
		// With two columns the size is a fine row. With any other number it may be a short one.
		switch first := r.firstLine(0); {
		case cols != 2 && FormatOf(r.opts.Name) == Text:
			return r.errorf(first.at, "%s is ambiguous: it may be a row with 2 entries where the others have %d, or the size of the matrix; "+
				"name the format 4ti2 if it is the size", number.Quote(first.text), cols)
		case cols != 2:
			r.notef(first.at, "skipped %s as the size of the matrix, as in a 4ti2 file", number.Quote(first.text))
			return r.read4ti2()
		case rows > 1:
			r.notef(first.at, "%s was read as a row; name the format 4ti2 if it is the size of the matrix", number.Quote(first.text))
		}
	}
	return r.readTable(format)
}

// emptyMarker is the comment that gives an empty matrix its shape in formats that cannot.
const emptyMarker = "empty matrix: %d x %d"

var emptyComment = pattern(`^\s*(?:#|%|\(\*) empty matrix: (\d+) x (\d+)`)

func (s *source) markedEmpty() (rows, cols int, ok bool) {
	m := emptyComment().FindStringSubmatch(s.text[:min(len(s.text), sampleBytes)])
	if m == nil {
		return 0, 0, false
	}
	rows, cols, err := s.shape(span{m[1], 0}, span{m[2], 0})
	return rows, cols, err == nil && (rows == 0 || cols == 0)
}
