package matio

import (
	"github.com/abaffian/abaffian/internal/number"
)

// smsHeader splits a first line such as "3 4 M". The letter names the kind of entry.
func smsHeader(line span) (words [3]span, ok bool) {
	ok = withoutComment(line).words(words[:]) && allDigits(words[0].text) && allDigits(words[1].text) &&
		len(words[2].text) == 1 && isOneOf(words[2].text[0], "MmIiRrPp")
	return words, ok
}

func (r *reader) readSMS() error {
	first := r.firstLine(0)
	words, ok := smsHeader(first)
	if !ok {
		return r.errorf(first.at, "an SMS file starts with its rows, its columns and the letter M, not with %s", number.Quote(first.text))
	}
	rows, cols, err := r.shape(words[0], words[1])
	if err != nil {
		return err
	}
	if err := r.allocate(first.at, rows, cols); err != nil {
		return err
	}
	set, last := newGiven(rows*cols), first
	for line := range r.lines(first.end()) {
		if last = line; !withoutComment(line).words(words[:]) {
			return r.errorf(line.at, "an entry must be a row, a column and a value, but this is %s", number.Quote(line.text))
		}
		if words[0].text == "0" && words[1].text == "0" && words[2].text == "0" {
			if extra := r.firstLine(line.end()); extra.text != "" {
				return r.errorf(extra.at, "%s follows the closing line \"0 0 0\"", number.Quote(extra.text))
			}
			return r.zeroRest(set)
		}
		i, j, err := r.position(words[0], words[1])
		if err != nil {
			return err
		}
		if set.has(i*cols + j) {
			return r.errorf(line.at, "entry (%d, %d) is a duplicate: it is given twice", i+1, j+1)
		}
		set.add(i*cols + j)
		if err := r.set(i, j, words[2]); err != nil {
			return err
		}
	}
	return r.errorf(last.end(), "the file ends without its closing line \"0 0 0\", so it may be truncated")
}

func (w *writer) writeSMS() {
	w.printf("%d %d M\n", w.rows, w.cols)
	w.each(func(i, j int) {
		if text := w.entry(i, j); text != "0" {
			w.printf("%d %d %s\n", i+1, j+1, text)
		}
	})
	w.print("0 0 0\n")
}
