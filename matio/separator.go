package matio

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

const (
	// sampleRows is how many rows of numbers vote on a table's separator and width.
	sampleRows = 25
	// sampleBytes is how much of each of those rows is looked at for the separator.
	sampleBytes = 1 << 12
)

var (
	separatorLine = pattern(`^"?(?i:sep)=([,;|\t ])"?[,;\t ]*$`)
	notTabs       = pattern(`[^\t]+`)
	quotedText    = pattern(`"[^"]*"`)
	spacedNumbers = pattern(`(?:^|[\t|,;]) *[-+−]?[\d.][\d.eEdD+/-]* +[-+−]?\.?\d[^\t|,; ]*(?: +[-+−]?\.?\d[^\t|,; ]*)* *(?:$|[\t|,;])`)
	spacedDigits  = pattern(`(?:^|[\t|]) *[-+−]?[1-9]\d{0,2}( \d{3})+([.,]\d+)? *(?:$|[\t|])`)
	groupedDigits = pattern(`^[-+−]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
)

// findSeparator returns a table's separator, and the offset after a "sep=;" line.
// Rows that hold numbers decide, since a title may have any punctuation.
func (s *source) findSeparator(format Format) (sep separator, start int, err error) {
	if first := s.lineAt(0); separatorLine().MatchString(first.text) {
		return separator(separatorLine().FindStringSubmatch(first.text)[1][0]), first.end(), nil
	}
	if s.opts.Format == TSV {
		return '\t', 0, nil
	}
	votes := map[separator]int{}
	var sample []span
	seen := 0
	for line := range s.lines(0) {
		if seen++; len(sample) == sampleRows || seen > mostTitles+sampleRows {
			break
		}
		line = withoutComment(s.lineAt(line.at).upTo(min(len(s.lineAt(line.at).text), sampleBytes)))
		vote := s.separatorOf(line.text, format)
		if p := profileOf(line, vote); p.numbers > 0 || p.suspects > 0 && p.words == 0 {
			if vote == spaces && (format == CSV || format == TSV) && p.words > 0 && p.numbers < 2 {
				continue // a title such as "Table 1"
			}
			votes[vote]++
			sample = append(sample, line.trim())
		}
	}
	sep = spaces
	for _, candidate := range []separator{'|', ',', '\t', ';'} {
		if votes[candidate] > 0 && votes[candidate] >= votes[sep] {
			sep = candidate
		}
	}
	if sep == spaces && (format == CSV || format == TSV) && s.isOneColumn(sample) {
		sep = ';' // which it has none of, so that a name with spaces stays whole
		if s.opts.DecimalComma != Yes {
			sep = ','
		}
	}
	return s.checkSeparator(sep, sample, format)
}

func (s *source) isOneColumn(sample []span) bool {
	for _, line := range sample {
		if profileOf(line, spaces).filled() > 1 && !spacedDigits().MatchString(line.text) {
			return false
		}
	}
	return true
}

// separatorOf returns the separator that one line suggests.
func (s *source) separatorOf(line string, format Format) separator {
	line = maskQuoted(line, "0")
	if strings.Contains(line, "[") {
		line = rIndex().ReplaceAllString(line, "r")
	}
	inner := strings.TrimRight(line, "; \t")
	switch {
	case strings.Contains(inner, ";"):
		return ';'
	case strings.Contains(inner, "\t") && !strings.Contains(inner, ",\t"):
		return '\t'
	case strings.Contains(inner, "|") && !strings.Contains(inner, ", "):
		return '|'
	case strings.Contains(inner, ",") && s.opts.DecimalComma != Yes && (len(inner) == len(line) || format != CSV || !strings.Contains(line, ";")):
		return ','
	case strings.HasSuffix(line, "\t") && !strings.Contains(inner, " "):
		return '\t'
	case format == CSV && strings.Contains(line, ";") && !strings.Contains(inner, " "):
		return ';'
	}
	return spaces
}

// quotedName is a mask that still reads as a name.
const quotedName = `"q"`

// maskQuoted replaces what stands in quotes, where punctuation separates nothing.
func maskQuoted(line, mask string) string {
	if !strings.Contains(line, `"`) {
		return line
	}
	return quotedText().ReplaceAllString(line, mask)
}

// checkSeparator looks at the cases in which the votes can mislead.
func (s *source) checkSeparator(sep separator, sample []span, format Format) (separator, int, error) {
	grouped, zeroLed := len(sample) > 0, false
	for _, line := range sample {
		line.text = maskQuoted(line.text, quotedName)
		loose := sep == '|' || sep == '\t'
		if loose && (spacedNumbers().MatchString(line.text) && !spacedDigits().MatchString(line.text) ||
			!strings.Contains(line.text, string(sep)) && profileOf(line, spaces).numbers > 1 && profileOf(line, spaces).words == 0) {
			return spaces, 0, nil
		}
		if sep == ',' && spacedNumbers().MatchString(line.text) && !strings.Contains(line.text, ", ") && s.opts.Format != CSV && !spacedDigits().MatchString(strings.ReplaceAll(line.text, ",", "|")) {
			return spaces, 0, nil // 1,234 5: the comma is part of an entry
		}
		grouped = grouped && groupedDigits().MatchString(line.text)
		zeroLed = zeroLed || strings.Contains(line.text, ",0")
	}
	if sep == ',' && grouped && s.opts.Format != CSV && (format != CSV || zeroLed) {
		return 0, 0, s.errorf(sample[0].at, "%s is ambiguous: a comma may separate entries, group thousands or mark decimals; "+
			"put a space after it, remove it, or name the format csv", number.Quote(sample[0].text))
	}
	if sep == ',' && s.opts.Format != CSV {
		return sep, 0, s.refuseMixedCommas(sample)
	}
	if sep == '\t' && format == Text && isAlignedByTabs(sample) {
		s.notef(sample[0].at, "runs of tabs were read as one separator, not as empty columns")
		return spaces, 0, nil
	}
	if sep == ';' && len(sample) == 1 && format != CSV && s.opts.DecimalComma == Detect &&
		(strings.Contains(sample[0].text, ",") || spacedNumbers().MatchString(sample[0].text)) {
		return 0, 0, s.errorf(sample[0].at, "%s is ambiguous: put it in brackets if semicolons end rows, "+
			"or name the format csv if commas mark decimals", number.Quote(sample[0].text))
	}
	return sep, 0, nil
}

// isAlignedByTabs reports whether rows have runs of tabs, all at the same places.
func isAlignedByTabs(sample []span) bool {
	for _, line := range sample {
		if !strings.Contains(line.text, "\t\t") || notTabs().ReplaceAllString(line.text, "x") != notTabs().ReplaceAllString(sample[0].text, "x") {
			return false
		}
	}
	return len(sample) > 1
}

// mayGroup reports whether the only mark in a number may separate thousands, as in 1,234.
func mayGroup(text string, mark byte) bool {
	whole, rest, _ := strings.Cut(strings.TrimLeft(text, "+-−"), string(mark))
	return allDigits(whole) && len(whole) <= 3 && whole[0] != '0' && allDigits(rest) && len(rest) == 3
}

// findDecimalMark decides whether commas mark decimals. One number that can be
// read only one way, such as 0,5, settles it for the whole table.
func (t *table) findDecimalMark() error {
	body := t.text[t.start:]
	t.decimalComma = t.opts.DecimalComma == Yes
	switch {
	case t.opts.DecimalComma != Detect, t.sep == spaces,
		t.sep == ',' && !strings.Contains(body, `"`),
		t.sep != ';' && !strings.Contains(body, ","),
		!strings.ContainsAny(body, ".,"):
		return nil
	}
	var doubtful span
	for row := range t.tableRows(t.start, len(t.text), t.sep) {
		for k, c := range t.sep.cells(row) {
			at := strings.IndexAny(c.text, ".,")
			if k < t.first || at < 0 || kindOf(c.text) != numeric {
				continue
			}
			if !mayGroup(c.text, c.text[at]) {
				if t.decimalComma = c.text[at] == ','; t.decimalComma {
					t.notef(c.at, "commas were read as decimal marks, as in %s", number.Quote(c.text))
				}
				return nil
			}
			if doubtful.text == "" && (c.text[at] == ',' || t.sep == ';') {
				doubtful = c.span
			}
		}
		if err := t.poll(); err != nil {
			return err
		}
	}
	if doubtful.text != "" {
		return t.errorf(doubtful.at, "%s is ambiguous: its mark may group thousands or start the decimals; "+
			"remove it, or say whether the file has decimal commas", number.Quote(doubtful.text))
	}
	return nil
}
