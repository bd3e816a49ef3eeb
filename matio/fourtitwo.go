package matio

import (
	"math"
	"strconv"

	"github.com/abaffian/abaffian/internal/number"
)

// sizeLine splits a line that holds just two counts.
func sizeLine(line span) (words [2]span, ok bool) {
	ok = withoutComment(line).words(words[:]) && allDigits(words[0].text) && allDigits(words[1].text)
	return words, ok
}

// fitsSizeLine reports whether the first line gives the shape of the lines below it.
func (s *source) fitsSizeLine() (cols int, fits bool) {
	first := s.firstLine(0)
	words, ok := sizeLine(first)
	if !ok {
		return 0, false
	}
	rows, _ := strconv.Atoi(words[0].text)
	cols, _ = strconv.Atoi(words[1].text)
	if rows == 0 || cols == math.MaxInt {
		return 0, false
	}
	for line := range s.lines(first.end()) {
		count := 0
		for word, rest := withoutComment(line).cutWord(); word.text != ""; word, rest = rest.cutWord() {
			if count++; count == 1 && !number.Valid(word.text) {
				return 0, false
			}
		}
		if rows--; rows < 0 || count != cols || s.poll() != nil {
			return 0, false
		}
	}
	return cols, rows == 0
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
	if err := r.expectWords(first.end(), rows*cols, first); err != nil {
		return err
	}
	r.rows, r.cols = rows, cols
	r.out.allocate(rows, cols)
	index := -1
	return r.eachWord(first.end(), func(word span) error {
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
