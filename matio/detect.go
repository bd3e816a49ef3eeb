package matio

import (
	"regexp"

	"github.com/abaffian/abaffian/internal/check"
)

const npyMagic = "\x93NUMPY"

// emptyMarker is the comment that gives an empty matrix its shape in formats that cannot.
const emptyMarker = "empty matrix: %d x %d"

var emptyComment = regexp.MustCompile(`^\s*(?:#|%|\\\\|\(\*) empty matrix: (\d+) x (\d+)`)

func (r *reader) read() error {
	format := r.opts.Format
	if format == "" {
		format = r.detect()
	}
	switch format {
	case MatrixMarket:
		return r.readMarket()
	case SMS:
		return r.readSMS()
	case FourTiTwo:
		return r.read4ti2()
	}
	if m := emptyComment.FindStringSubmatch(r.text); m != nil && r.firstLine(0).text == "" {
		rows, cols, err := r.shape(span{m[1], 0}, span{m[2], 0})
		if err == nil && (rows == 0 || cols == 0) {
			return r.allocate(0, rows, cols)
		}
	}
	return r.readTable(format)
}

func (s *source) detect() Format {
	hint := FormatOf(s.opts.Name)
	if _, ok := s.marketBanner(); ok {
		return MatrixMarket
	}
	if _, ok := smsHeader(s.firstLine(0)); ok {
		return SMS
	}
	if cols, ok := s.fitsSizeLine(); ok && cols != 2 {
		return FourTiTwo
	}
	return hint
}

func (w *writer) write() {
	switch w.format {
	case Text:
		w.writeTable(" ")
	case CSV:
		w.writeTable(",")
	case TSV:
		w.writeTable("\t")
	case MatrixMarket:
		w.writeMarket()
	case SMS:
		w.writeSMS()
	case FourTiTwo:
		w.write4ti2()
	default:
		w.err = check.Invalidf("a matrix cannot be written as %s", w.format)
	}
}
