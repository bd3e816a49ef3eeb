package matio

// SymPy's pretty printer stacks a long fraction on three lines, and leaves a
// blank line between rows:
//
//	⎡25     ⎤
//	⎢──  1/2⎥
//	⎣11     ⎦

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

var (
	framedLine  = pattern(`^[\[⎡⎢⎣]([^][]*)[]⎤⎥⎦]$`)
	fractionBar = pattern(`(?m)^[\[⎢]((.* )?(─+|--+) .*|(.* )(─+|--+)|─+)[]⎥] *$`)
)

func (s *source) hasStackedFractions(start int) bool {
	text := s.text[start:]
	return (strings.Contains(text, "─") || strings.Contains(text, "--")) && fractionBar().MatchString(text)
}

func (r *reader) readStacked(start int) error {
	shape, err := r.walkStacked(start, func(_, _ int, _ span) error { return r.poll() })
	if err == nil {
		err = r.allocate(start, shape.rows, shape.cols)
	}
	if err == nil {
		_, err = r.walkStacked(start, r.set)
	}
	return err
}

func (r *reader) walkStacked(start int, visit func(i, j int, entry span) error) (rowCount, error) {
	const stackHeight = 3
	var rows rowCount
	var stack []span
	endRow := func() error {
		length, err := r.walkStack(stack, func(j int, entry span) error { return visit(rows.rows, j, entry) })
		if err == nil {
			err = rows.add(r.source, stack[0].at, length)
		}
		stack = stack[:0]
		return err
	}
	for line := range r.lines(start) {
		frame := framedLine().FindStringSubmatchIndex(line.text)
		if frame == nil {
			return rows, r.errorf(line.at, "%s is not a whole line of a printed matrix", number.Quote(line.text))
		}
		switch inside := line.upTo(frame[3]).from(frame[2]).trim(); {
		case inside.text != "" && len(stack) == stackHeight:
			return rows, r.errorf(line.at, "a blank row should separate this line from the fraction above it")
		case inside.text != "":
			stack = append(stack, inside)
		case len(stack) > 0:
			if err := endRow(); err != nil {
				return rows, err
			}
		}
	}
	if len(stack) == 0 {
		return rows, nil
	}
	err := endRow()
	return rows, err
}

// walkStack visits the entries of one row, joining each bar to the next numbers above and below it.
func (r *reader) walkStack(stack []span, visit func(j int, entry span) error) (length int, err error) {
	var above, below, top, bottom span
	middle := stack[len(stack)/2]
	if len(stack) > 1 {
		above, below = stack[0], stack[len(stack)-1]
	}
	for entry, rest := middle.cutWord(); entry.text != ""; entry, rest = rest.cutWord() {
		if strings.Trim(entry.text, "─-") == "" {
			top, above = above.cutWord()
			bottom, below = below.cutWord()
			entry.text = top.text + "/" + bottom.text
		}
		if err := visit(length, entry); err != nil {
			return 0, err
		}
		length++
	}
	if above.trim().text != "" || below.trim().text != "" {
		return 0, r.errorf(middle.at, "this row has more than fractions stacked in it; print the matrix with str() instead")
	}
	return length, nil
}
