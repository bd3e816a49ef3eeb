package matio

// This file cuts MPS into sections and fields; mpssections.go gives them their meaning.

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/number"
)

type mpsSection int

const (
	noSection mpsSection = iota
	nameSection
	senseSection
	objectiveSection
	rowSection
	columnSection
	sideSection
	rangeSection
	boundSection
	endSection
	nonlinearSection
)

func mpsSectionOf(word string) mpsSection {
	switch strings.ToUpper(word) {
	case "NAME":
		return nameSection
	case "OBJSENSE", "OBJSENS":
		return senseSection
	case "OBJNAME":
		return objectiveSection
	case "ROWS":
		return rowSection
	case "COLUMNS":
		return columnSection
	case "RHS":
		return sideSection
	case "RANGES":
		return rangeSection
	case "BOUNDS":
		return boundSection
	case "ENDATA":
		return endSection
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ":
		return nonlinearSection
	}
	return noSection
}

// card is the six fields of a line: a type, a name, and two pairs of a name and a value.
type card [6]span

// readAnyMPS reads free MPS or else fixed. If both fail, the one that came further knows why.
func readAnyMPS(free *programBuilder) (*programBuilder, error) {
	fixed := newProgramBuilder(&free.source, free.relax)
	freeEnd, freeErr := readMPS(free, false)
	if !errors.Is(freeErr, abs.ErrInvalid) {
		return free, freeErr
	}
	fixedEnd, fixedErr := readMPS(fixed, true)
	if !errors.Is(fixedErr, abs.ErrInvalid) || fixedEnd > freeEnd {
		return fixed, fixedErr
	}
	return nil, freeErr
}

// readMPS returns the offset of the last line that it read.
func readMPS(b *programBuilder, fixed bool) (int, error) {
	m := &mpsReader{programBuilder: b, fixed: fixed, rows: map[string]*mpsRow{}, column: -1}
	at := 0
	for ; at < len(m.text) && m.section != endSection; at = m.line.end() + 1 {
		m.line = m.lineAt(at)
		if err := m.readLine(); err != nil {
			return at, err
		}
	}
	if m.section != endSection {
		return at, m.errorf(m.line.end(), "the file ends without ENDATA, so it may be truncated")
	}
	for line := range m.lines(at) {
		if line.text[0] != '*' {
			m.notef(line.at, "skipped everything after ENDATA, from %s on", number.Quote(line.text))
			break
		}
	}
	return at, m.finish()
}

func (m *mpsReader) readLine() error {
	if err := m.poll(); err != nil {
		return err
	}
	first, rest := m.line.cutWord()
	indented := first.at > m.line.at
	if first.text == "" || strings.Trim(first.text, "*") == "" || !indented && (first.text[0] == '*' || first.text == "#") {
		if first.text == "*SENSE:Maximize" && !m.hasSense { // all that PuLP writes
			m.problem.Maximize = true
			m.noteOnce(first.at, "the objective is maximized, as this comment says")
		}
		return nil
	}

	// Data may lose its indentation, and a heading may gain one, so neither settles which this is.
	if rest = rest.trim(); rest.text == "" || !indented || m.section < rowSection {
		_, more := rest.cutWord()
		section := mpsSectionOf(first.text)
		if section != noSection && (rest.text == "" || m.section < rowSection || section != m.section && more.text == "") {
			return m.begin(section, first, rest)
		}
	}
	switch {
	case m.section == senseSection || m.section == objectiveSection:
		return m.setting(m.line.trim())
	case m.section < rowSection:
		return m.errorf(first.at, "%s stands where MPS has NAME, OBJSENSE or ROWS", number.Quote(m.line.trim().text))
	case rest.text == "" && !indented:
		return m.errorf(first.at, "%s is not a section of MPS", number.Quote(first.text))
	}
	cut := m.cutFree
	if m.fixed {
		cut = m.cutFixed
	}
	var c card
	if err := cut(&c); err != nil {
		return err
	}
	return m.readCard(&c)
}

func (m *mpsReader) begin(section mpsSection, heading, rest span) error {
	switch {
	case section == nonlinearSection:
		return m.errorf(heading.at, "the section %s makes this more than a linear program", heading.text)
	case m.seen[section]:
		return m.errorf(heading.at, "the section %s is given twice", heading.text)
	case section > rowSection && !m.seen[rowSection]:
		return m.errorf(heading.at, "%s comes before the section ROWS", heading.text)
	case section == objectiveSection && m.seen[rowSection]:
		return m.errorf(heading.at, "%s must come before the section ROWS", heading.text)
	}
	m.section, m.seen[section], m.set = section, true, mpsSet{}
	switch {
	case section == nameSection:
		m.problem.Name = rest.text
	case rest.text != "" && section < rowSection:
		return m.setting(rest)
	}
	return nil
}

// startsRemark reports whether a field that should name a row starts a comment.
func (m *mpsReader) startsRemark(field string) bool {
	return strings.HasPrefix(field, "$") && m.section != boundSection && m.rows[field] == nil
}

func (m *mpsReader) cutFree(c *card) error {
	var buffer [len(c)]span
	words := buffer[:0]
	for word, rest := m.line.cutWord(); word.text != "" && len(words) < len(c); word, rest = rest.cutWord() {
		if len(words) >= 2 && m.startsRemark(word.text) {
			break
		}
		words = append(words, word)
	}
	count, from, layout := len(words), 0, ""
	switch m.section {
	case rowSection:
		if count != 2 {
			layout = "a type and a name"
		}
	case columnSection:
		if from = 1; count != 3 && count != 5 {
			layout = "a column, then one or two rows, each with its value"
		}
	case sideSection, rangeSection:
		if from = 2 - count%2; count < 2 || count > 5 {
			layout = "the name of a set, then one or two rows, each with its value"
		}
	case boundSection:
		if count < 2 || count > 4 {
			layout = "a type, the name of a set, a column and a value"
		} else if count < 4 && m.lacksSet(words) {
			c[0], words, from = words[0], words[1:], 2
		}
	}
	if layout != "" {
		return m.errorf(words[0].at, "a line here has %s, but this is %s", layout, number.Quote(m.line.trim().text))
	}
	copy(c[from:], words)
	return nil
}

// lacksSet reports whether the two or three words of a bound leave out the name of the set.
func (m *mpsReader) lacksSet(words []span) bool {
	if len(words) == 2 {
		return true
	}
	_, second := m.columns[words[1].text]
	_, third := m.columns[words[2].text]
	if slices.Contains([]string{"FR", "MI", "PL", "BV"}, strings.ToUpper(words[0].text)) {
		return second && !third
	}
	return second || !third
}

// fixedFields are the columns of the fields, counted from 0. A value may run on into the blanks after it.
var fixedFields = [len(card{})][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 38}, {39, 47}, {49, 72}}

func (m *mpsReader) cutFixed(c *card) error {
	const cardWidth = 80 // the last 8 columns number the cards
	rest, column := m.line, 0
	upTo := func(end int) span {
		size := 0
		for ; column < end && size < len(rest.text); column++ {
			_, width := utf8.DecodeRuneInString(rest.text[size:])
			size += width
		}
		piece := rest.upTo(size)
		rest = rest.from(size)
		return piece
	}
	misplaced := func(piece span) error {
		return m.errorf(piece.at, "%s is outside the fields of fixed MPS", number.Quote(piece.text))
	}
	for k, field := range fixedFields {
		if gap := upTo(field[0]).trim(); gap.text != "" {
			return misplaced(gap)
		}
		if c[k] = upTo(field[1]).trim(); k%2 == 0 && k > 0 && m.startsRemark(c[k].text) {
			c[k] = span{}
			return nil
		}
	}
	if tail := rest.trim(); tail.text != "" && (c[5].text != "" && c[5].end() == tail.at || tail.end()-rest.at > cardWidth-column) {
		return misplaced(tail)
	}
	return nil
}
