package matio

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/lp"
)

type mpsReader struct {
	*programBuilder
	fixed   bool
	line    span
	section mpsSection
	seen    [nonlinearSection]bool
	set     mpsSet

	hasSense      bool
	objectiveName span
	objective     *mpsRow
	rows          map[string]*mpsRow
	order         []*mpsRow

	column   int // the last that was named
	integers bool
	entries  map[mpsEntry]bool // kept only once the lines of a column have turned out to be apart
}

type mpsRow struct {
	name        span
	free        bool // of type N
	relation    Relation
	terms       []lp.Term
	side, width *limit
}

type mpsEntry struct {
	row    *mpsRow
	column int
}

// mpsSet follows the named sets of right-hand sides, ranges or bounds. Only the first counts.
type mpsSet struct {
	first, last string
	begun       bool
}

func (m *mpsReader) setting(value span) error {
	if m.section == objectiveSection {
		if m.objectiveName.text != "" {
			return m.errorf(value.at, "%s follows the name of the objective", number.Quote(value.text))
		}
		m.objectiveName = value
		return nil
	}
	sense := objectiveSense(value.text)
	if sense == 0 || m.hasSense {
		return m.errorf(value.at, "OBJSENSE takes one word, MIN or MAX, not %s", number.Quote(value.text))
	}
	m.problem.Maximize, m.hasSense = sense < 0, true
	return nil
}

func (m *mpsReader) readCard(c *card) error {
	switch {
	case m.section == rowSection:
		return cmp.Or(m.refuseFields(c[2:]), m.readRow(c[0], c[1]))
	case m.section == boundSection:
		return cmp.Or(m.refuseFields(c[4:]), m.readBound(c))
	case c[0].text != "":
		return m.refuseFields(c[:1])
	case m.section == columnSection && strings.Trim(c[2].text, "'") == "MARKER" && m.rows[c[2].text] == nil:
		return m.readMarker(c)
	case m.section == columnSection:
		if err := m.readColumn(c[1]); err != nil {
			return err
		}
	case !m.inFirstSet(c[1]):
		return nil
	}
	if err := m.readPair(c[2], c[3]); err != nil || c[4].text == "" && c[5].text == "" {
		return err
	}
	return m.readPair(c[4], c[5])
}

func (m *mpsReader) refuseFields(fields []span) error {
	for _, field := range fields {
		if field.text != "" {
			return m.errorf(field.at, "%s stands in a field that this section leaves blank", number.Quote(field.text))
		}
	}
	return nil
}

func (m *mpsReader) readRow(kind, name span) error {
	row := &mpsRow{name: name}
	switch strings.ToUpper(kind.text) {
	case "N":
		row.free = true
	case "E":
		row.relation = Equal
	case "L":
		row.relation = LessEqual
	case "G":
		row.relation = GreaterEqual
	default:
		return m.errorf(kind.at, "the type of a row is N, E, L or G, not %s", number.Quote(kind.text))
	}
	switch {
	case name.text == "":
		return m.errorf(m.line.at, "the row has no name")
	case m.rows[name.text] != nil:
		return m.errorf(name.at, "the row %s is declared twice", number.Quote(name.text))
	case row.free && m.objective == nil && (m.objectiveName.text == "" || m.objectiveName.text == name.text):
		m.objective = row
	case row.free:
		m.noteOnce(name.at, "skipped %s and any other N rows that are not the objective", number.Quote(name.text))
	}
	m.rows[name.text], m.order = row, append(m.order, row)
	return m.spend(name.at, lineBytes)
}

func (m *mpsReader) readMarker(c *card) error {
	marker := c[4]
	if marker.text == "" {
		marker = c[3]
	}
	switch strings.Trim(marker.text, "'") {
	case "INTORG":
		m.integers = true
	case "INTEND":
		m.integers = false
	default:
		return m.errorf(c[2].at, "a marker is 'INTORG' or 'INTEND', not %s", number.Quote(marker.text))
	}
	return nil
}

func (m *mpsReader) readColumn(name span) (err error) {
	variables := m.problem.Variables
	switch {
	case name.text == "" && m.column < 0:
		return m.errorf(m.line.at, "the first column has no name")
	case name.text == "":
		name = span{variables[m.column].Name, m.line.at}
	case m.column < 0 || name.text != variables[m.column].Name:
		if m.column, err = m.variable(name); err != nil {
			return err
		}
		if m.column < len(variables) && m.entries == nil {
			m.entries = map[mpsEntry]bool{}
			for _, row := range m.order {
				for _, t := range row.terms {
					m.entries[mpsEntry{row, t.Variable}] = true
				}
			}
		}
	}
	if m.integers {
		return m.integer(name)
	}
	return nil
}

// inFirstSet takes a blank name as that of the line before.
func (m *mpsReader) inFirstSet(name span) bool {
	if m.set.last = cmp.Or(name.text, m.set.last); !m.set.begun {
		m.set.first, m.set.begun = m.set.last, true
	}
	if m.set.last != m.set.first {
		kind := map[mpsSection]string{sideSection: "right-hand sides", rangeSection: "ranges", boundSection: "bounds"}[m.section]
		m.noteOnce(m.line.at, "only the first set of "+kind+" was used; skipped %s and any others", number.Quote(m.set.last))
	}
	return m.set.last == m.set.first
}

func (m *mpsReader) readPair(name, value span) error {
	row := m.rows[name.text]
	switch {
	case name.text == "" || value.text == "":
		return m.errorf(m.line.at, "%s needs both a row and a value", number.Quote(m.line.trim().text))
	case row == nil:
		return m.errorf(name.at, "the row %s is not declared in ROWS", number.Quote(name.text))
	case m.section == columnSection:
		return m.readEntry(row, name, value)
	}
	slot, kind := &row.side, "right-hand side"
	if m.section == rangeSection {
		slot, kind = &row.width, "range"
	}
	if *slot != nil {
		return m.errorf(name.at, "the %s of %s is given twice", kind, number.Quote(name.text))
	}
	*slot = new(limit)
	var err error
	if row == m.objective && m.section == sideSection {
		if m.problem.Constant, err = m.rat(value); err == nil {
			m.problem.Constant.Neg(m.problem.Constant)
		}
		return err
	}
	if **slot, err = m.limit(value); row.free && m.section == rangeSection {
		m.noteOnce(name.at, "skipped the range of the N row %s", number.Quote(name.text))
	}
	return err
}

func (m *mpsReader) readEntry(row *mpsRow, name, value span) error {
	x, err := m.rat(value)
	if err != nil {
		return err
	}
	entry := mpsEntry{row, m.column}
	if last := len(row.terms) - 1; last >= 0 && row.terms[last].Variable == m.column || m.entries != nil && m.entries[entry] {
		return m.errorf(name.at, "the entry of column %s in row %s is given twice",
			number.Quote(m.problem.Variables[m.column].Name), number.Quote(name.text))
	}
	if m.entries != nil {
		m.entries[entry] = true
	}
	row.terms = append(row.terms, lp.Term{Variable: m.column, Coefficient: x})
	return m.spend(value.at, termBytes)
}

func (m *mpsReader) readBound(c *card) error {
	kind, name, value := strings.ToUpper(c[0].text), c[2], c[3]
	j, known := m.columns[name.text]
	if !known {
		return m.errorf(name.at, "the column %s is not declared in COLUMNS", number.Quote(name.text))
	}
	if !m.inFirstSet(c[1]) {
		return nil
	}
	if kind == "BV" || kind == "LI" || kind == "UI" {
		if err := m.integer(name); err != nil {
			return err
		}
	}
	var relation Relation
	switch kind {
	case "FR":
		m.free(j)
		return nil
	case "MI":
		return m.bound(j, GreaterEqual, limit{negative: true})
	case "PL":
		return m.bound(j, LessEqual, limit{})
	case "BV":
		return cmp.Or(m.bound(j, GreaterEqual, limit{value: new(big.Rat)}), m.bound(j, LessEqual, limit{value: big.NewRat(1, 1)}))
	case "LO", "LI":
		relation = GreaterEqual
	case "UP", "UI":
		relation = LessEqual
	case "FX":
		relation = Equal
	case "SC", "SI":
		return m.errorf(c[0].at, "%s is semi-continuous, which makes this more than a linear program", number.Quote(name.text))
	default:
		return m.errorf(c[0].at, "the type of a bound is LO, UP, FX, FR, MI, PL, BV, LI or UI, not %s", number.Quote(c[0].text))
	}
	if value.text == "" {
		return m.errorf(name.at, "the %s bound of %s has no value", kind, number.Quote(name.text))
	}
	l, err := m.limit(value)
	if err != nil {
		return err
	}
	return m.bound(j, relation, l)
}

func (m *mpsReader) finish() error {
	switch {
	case m.objective != nil:
		for _, t := range m.objective.terms {
			m.problem.Variables[t.Variable].Cost = t.Coefficient
		}
	case m.objectiveName.text != "":
		return m.errorf(m.objectiveName.at, "the objective %s is not an N row", number.Quote(m.objectiveName.text))
	default:
		m.notef(nowhere, "there is no N row, so the objective is 0")
	}
	for _, v := range m.belowDefault() {
		v.Lower = nil
		m.noteOnce(nowhere, "%s and any others with a negative UP bound and no lower one were given no lower bound, in place of 0", number.Quote(v.Name))
	}
	m.problem.Constraints = make([]lp.Constraint, 0, len(m.order))
	for _, row := range m.order {
		if row.free {
			continue
		}
		c := lp.Constraint{Name: row.name.text, Terms: row.terms}
		if err := m.boundRow(&c, row); err != nil {
			return err
		}
		m.problem.Constraints = append(m.problem.Constraints, c)
	}
	return nil
}

// boundRow applies the right-hand side, and the range, which extends a G row
// upwards, an L row downwards, and an E row in the direction of its sign.
func (m *mpsReader) boundRow(c *lp.Constraint, row *mpsRow) error {
	side := row.side
	if side == nil {
		side = &limit{value: m.numbers.ZeroRat()}
	}
	if err := m.impose(&c.Lower, &c.Upper, row.relation, *side); err != nil || row.width == nil {
		return err
	}
	if side.value == nil {
		return m.errorf(row.width.at, "%s has a range, but its right-hand side is infinite", number.Quote(c.Name))
	}
	far, upwards := row.width.value, row.relation == GreaterEqual || row.relation == Equal && !row.width.negative
	if far != nil {
		if far.Abs(far); !upwards {
			far.Neg(far)
		}
		far.Add(far, side.value)
	}
	if upwards {
		c.Upper = far
	} else {
		c.Lower = far
	}
	return nil
}
