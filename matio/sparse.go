package matio

import (
	"strconv"

	"github.com/abaffian/abaffian/internal/number"
)

// given records which entries a sparse file has set.
type given []uint64

func newGiven(entries int) given { return make(given, entries/64+1) }

func (g given) has(index int) bool { return g[index/64]>>(index%64)&1 != 0 }

func (g given) add(index int) { g[index/64] |= 1 << (index % 64) }

// zeroRest sets every entry that was not given.
func (r *reader) zeroRest(set given) error {
	for index := range r.rows * r.cols {
		if !set.has(index) {
			r.out.zero(r.numbers, index)
		}
		if err := r.poll(); err != nil {
			return err
		}
	}
	return nil
}

// position parses a row and a column that count from 1.
func (r *reader) position(row, col span) (i, j int, err error) {
	if i, err = r.index(row, "row", r.rows); err == nil {
		j, err = r.index(col, "column", r.cols)
	}
	return i, j, err
}

func (r *reader) index(word span, what string, count int) (int, error) {
	n, err := strconv.Atoi(word.text)
	if err != nil || n < 1 || n > count {
		return 0, r.errorf(word.at, "the %s index %s is out of range: it must be from 1 to %d", what, number.Quote(word.text), count)
	}
	return n - 1, nil
}

// eachWord visits the words of the lines from an offset on.
func (s *source) eachWord(from int, visit func(word span) error) error {
	for line := range s.lines(from) {
		for word, rest := withoutComment(line).cutWord(); word.text != ""; word, rest = rest.cutWord() {
			if err := visit(word); err != nil {
				return err
			}
		}
	}
	return nil
}

// expectWords refuses a file that has not the declared number of entries from an offset on.
func (s *source) expectWords(from, want int, declared span) error {
	found := 0
	err := s.eachWord(from, func(word span) error {
		if found++; found > want {
			return s.errorf(word.at, "there are more entries than the %d that the size on line %d calls for", want, s.lineOf(declared.at))
		}
		return s.poll()
	})
	if err == nil && found < want {
		return s.errorf(declared.at, "this size calls for %s, but the file ends after %d", counted(want, "entry", "entries"), found)
	}
	return err
}
