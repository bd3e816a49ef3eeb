package matio

// MATLAB and Octave print a matrix under a common factor, and a wide one in blocks of columns.

import (
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

var (
	commonFactor = pattern(`^(?:1\.0+(e[-+]\d+)\s+\*|Common scale factor is 1(?:\.0+)?(e[-+]\d+))$`)
	columnBlock  = pattern(`^Columns? (\d+)(?: (?:through|and) (\d+))?:?$`)
)

// displayStart returns the offset of a display's first factor or block heading.
func (s *source) displayStart() (at int, ok bool) {
	const headingLines = 4 // such as a prompt, "A =" and "Diagonal Matrix"
	seen := 0
	for line := range s.lines(0) {
		if commonFactor().MatchString(line.text) || columnBlock().MatchString(line.text) && strings.Contains(s.text, "Columns 1 ") {
			return line.at, true
		}
		if seen++; seen > headingLines || strings.IndexAny(line.text, "0123456789-.") == 0 {
			break
		}
	}
	return 0, false
}

func (r *reader) readDisplay(start int) error {
	for line := range r.lines(0) {
		if line.at < start {
			r.notef(line.at, "skipped the title %s", number.Quote(line.text))
		} else {
			break
		}
	}
	exponent, first := "", r.firstLine(start)
	if m := commonFactor().FindStringSubmatch(first.text); m != nil {
		exponent, start = m[1]+m[2], first.end()
		r.notef(first.at, "every entry was multiplied by the common factor 1%s; the display has rounded them", exponent)
	}
	rows, cols, err := r.walkDisplay(start, func(_, _ int, _ span) error { return r.poll() })
	if err == nil {
		err = r.allocate(start, rows, cols)
	}
	if err == nil {
		_, _, err = r.walkDisplay(start, func(i, j int, entry span) error {
			if number.Valid(entry.text + exponent) {
				entry.text += exponent
			} else if number.Valid(entry.text) {
				return r.errorf(entry.at, "%s has an exponent of its own, under a common factor", number.Quote(entry.text))
			}
			return r.set(i, j, entry)
		})
	}
	return err
}

// walkDisplay visits the entries of each block, and checks that the blocks fit together.
func (r *reader) walkDisplay(start int, visit func(i, j int, entry span) error) (rows, cols int, err error) {
	i, left, heading := 0, 0, start
	endBlock := func() error {
		if i == 0 || left > 0 && i != rows {
			return r.errorf(heading, "this block of columns has %s, but the first has %d", counted(i, "row", "rows"), rows)
		}
		rows, left, i = i, cols, 0
		return nil
	}
	for line := range r.lines(start) {
		if m := columnBlock().FindStringSubmatch(line.text); m != nil {
			if cols > 0 {
				if err := endBlock(); err != nil {
					return 0, 0, err
				}
			}
			from, _ := strconv.Atoi(m[1])
			to, _ := strconv.Atoi(m[2])
			if heading, cols = line.at, max(from, to); from != left+1 {
				return 0, 0, r.errorf(line.at, "this block starts at column %d, but column %d is next", from, left+1)
			}
			continue
		}
		j := left
		for entry, rest := line.cutWord(); entry.text != ""; entry, rest = rest.cutWord() {
			if err := visit(i, j, entry); err != nil {
				return 0, 0, err
			}
			j++
		}
		if cols == 0 {
			cols = j
		}
		if i++; j != cols {
			return 0, 0, r.errorf(line.at, "this row has %s, but should have %d", counted(j-left, "entry", "entries"), cols-left)
		}
	}
	err = endBlock()
	return rows, cols, err
}
