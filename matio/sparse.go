package matio

import (
	"slices"
	"strconv"
	"strings"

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

// expectWords refuses at once a text too short for the entries that its size line calls for.
func (s *source) expectWords(size span, want int) error {
	if want <= (len(s.text)-size.end())/len("1 ") {
		return nil
	}
	return s.eachWord(size, want, func(span) error { return s.poll() })
}

// eachWord visits the words after a size line, of which there must be just as many as it calls for.
func (s *source) eachWord(size span, want int, visit func(word span) error) error {
	body := span{s.text, 0}.from(size.end())
	lines := s.lines(body.at)
	if !strings.Contains(body.text, "#") && !strings.Contains(body.text, "%") && !strings.Contains(body.text, "//") && !strings.Contains(body.text, `\`) {
		lines = slices.Values([]span{body}) // with no comments, the lines do not matter
	}
	found := 0
	for line := range lines {
		for word, rest := withoutComment(line).cutWord(); word.text != ""; word, rest = rest.cutWord() {
			if found++; found > want {
				return s.errorf(word.at, "there are more entries than the %d that the size on line %d calls for", want, s.lineOf(size.at))
			}
			if err := visit(word); err != nil {
				return err
			}
		}
	}
	if found < want {
		return s.errorf(size.at, "this size calls for %s, but the file ends after %d", counted(want, "entry", "entries"), found)
	}
	return nil
}
