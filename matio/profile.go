package matio

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// sampleCells is how many numbers show that a row is no heading.
const sampleCells = 1 << 12

// profile sums up the cells of a row.
type profile struct {
	row                      span
	numbers, suspects, words int
	cells                    int
	lo, hi                   int // the filled cells lie in [lo, hi)
	lead                     cell
	leadKind                 kind // of the first filled cell
	trailing                 int  // filled cells after the last word
}

func profileOf(row span, sep separator) profile {
	p := profile{row: row}
	for k, c := range sep.cells(row) {
		p.cells++
		kind := numeric // far into a row of numbers, it is enough to count
		if p.numbers < sampleCells || c.text == "" {
			kind = kindOf(c.text)
		}
		if kind == word && !c.quoted && c.text[0] == '\'' && number.Valid(c.text[1:]) {
			kind = suspect // a number that a spreadsheet holds as text
		}
		switch p.trailing++; kind {
		case empty:
			p.trailing--
			continue
		case numeric:
			p.numbers++
		case suspect:
			p.suspects++
		case word:
			p.words++
			p.trailing = 0
		}
		if p.hi == 0 {
			p.lo, p.lead, p.leadKind = k, c, kind
		}
		p.hi = k + 1
	}
	return p
}

func (p profile) filled() int { return p.numbers + p.suspects + p.words }

func (p profile) labelled() bool { return p.leadKind == word }

// isData reports whether the row is figures, after at most a label.
func (p profile) isData() bool { return p.words == 0 || p.labelled() && p.words == 1 && p.trailing > 0 }

// isText reports whether the row has no number, and is not a label before failed ones.
func (p profile) isText() bool { return p.numbers == 0 && !p.isData() }

// titleWord starts a title that has a number in it, such as "Example 3.1".
var titleWord = pattern(`^(?i:matrix|table|example|problem|exercise|results?|test|case|system|data|sheet|figure)\b`)

// isTitleOver reports whether the row cannot be a faulty one of the kind of model.
func (p profile) isTitleOver(model profile, aboveHeader bool) bool {
	switch {
	case strings.HasSuffix(p.row.text, " *") && p.numbers > 0: // a factor
		return false
	case p.isText():
		return true
	case p.filled() == 0:
		return aboveHeader
	case p.words == 0, !p.labelled() && p.words <= p.numbers:
		return false
	case aboveHeader:
		return p.filled() != model.filled() || !model.labelled()
	case titleWord().MatchString(p.lead.text) && !model.labelled() && p.trailing < model.trailing:
		return true
	case strings.Contains(p.row.text, "=") && !model.labelled():
		// n = 3, but not A = 1 2 3 or a formula in a cell
		return p.trailing < min(model.trailing, 2) && (p.filled() != model.filled() || strings.Contains(p.row.text, " = "))
	case p.trailing >= model.trailing && model.trailing > 1, p.filled() == model.filled():
		return false
	case p.words == 1:
		return !model.labelled() && (p.filled() < model.filled() || model.filled() == 1 && !p.isData())
	}
	return p.words > p.numbers || !model.labelled()
}
