package matio

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// sizeLine splits a line that holds just two counts.
func sizeLine(line span) (words [2]span, ok bool) {
	ok = withoutComment(line).words(words[:]) && allDigits(words[0].text) && allDigits(words[1].text)
	return words, ok
}

// fitsSizeLine reports whether the first line gives the shape of the lines below it.
func (s *source) fitsSizeLine() (rows, cols int, fits bool) {
	first := s.firstLine(0)
	words, ok := sizeLine(first)
	if !ok || strings.Contains(s.lineAt(first.at).text, "\t") {
		return 0, 0, false
	}
	rows, cols, err := s.shape(words[0], words[1])
	if err != nil || rows == 0 {
		return 0, 0, false
	}
	left := rows
	for line := range s.lines(first.end()) {
		p := profileOf(withoutComment(line), spaces)
		if left--; left < 0 || p.numbers != cols || p.cells != cols || s.poll() != nil {
			return 0, 0, false
		}
	}
	return rows, cols, left == 0
}

// read4ti2 reads a size and then that many entries, on lines of any length.
func (r *reader) read4ti2() error {
	first := r.firstLine(0)
	words, ok := sizeLine(first)
	if !ok {
		return r.errorf(first.at, "a 4ti2 file starts with its numbers of rows and columns, not with %s", number.Quote(first.text))
	}
	rows, cols, err := r.shape(words[0], words[1])
	if err != nil {
		return err
	}
	if err := r.reserve(first.at, rows, cols, r.out.bytesPerEntry()); err != nil {
		return err
	}
	if err := r.expectWords(first, rows*cols); err != nil {
		return err
	}
	r.rows, r.cols = rows, cols
	r.out.allocate(rows, cols)
	index := -1
	return r.eachWord(first, rows*cols, func(word span) error {
		index++
		return r.set(index/cols, index%cols, word)
	})
}

func (w *writer) write4ti2() {
	w.requireIntegers()
	w.printf("%d %d\n", w.rows, w.cols)
	if w.cols > 0 {
		w.writeRows("", " ", "\n", "", w.entry)
	}
}
