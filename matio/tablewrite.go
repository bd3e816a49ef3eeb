package matio

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/abaffian/abaffian/internal/number"
)

// needsGuard reports whether a spreadsheet, or our reader, would take a name
// for a formula, a number or a comment. Such a name is written after an apostrophe.
func needsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	first, _ := utf8.DecodeRuneInString(name)
	return !unicode.IsLetter(first) && first != '_' || number.Placeholder(name) || mistyped.MatchString(name) ||
		strings.HasPrefix(strings.ToLower(name), "sep=") || !strings.ContainsFunc(name, unicode.IsLetter) ||
		first == '_' && kindOf(name) != word
}

func isGuarded(cell string) bool { return strings.HasPrefix(cell, "'") && needsGuard(cell[1:]) }

// tableName returns a name as a cell that stays text.
func tableName(name string) string {
	name = plainName(name)
	if needsGuard(name) {
		name = "'" + name
	}
	if strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }) || speltNumber.MatchString(name) {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

// plainName puts a name on one line, without control characters.
func plainName(name string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, name))
}

// writeTable writes CSV or TSV, or aligned text if sep is a space.
func (w *writer) writeTable(sep string) {
	if w.isEmpty() {
		w.printf("# "+emptyMarker+"\n", w.rows, w.cols)
		return
	}
	top, left := 0, 0
	if w.header != nil {
		top = -1
	}
	if w.labels != nil {
		left = -1
	}
	text := func(i, j int) string {
		switch {
		case i < 0 && j < 0:
			return ""
		case i < 0:
			return tableName(w.header[j])
		case j < 0:
			return tableName(w.labels[i])
		case sep == " ":
			return w.entry(i, j)
		}
		return w.decimal(i, j) // a spreadsheet would take 1/2 for a date
	}
	const widestAligned = 60 // one huge entry should not pad its whole column
	widths := make([]int, w.cols-left)
	for i := top; i < w.rows && sep == " " && w.ok(); i++ {
		for j := left; j < w.cols; j++ {
			widths[j-left] = max(widths[j-left], min(utf8.RuneCountInString(text(i, j)), widestAligned))
		}
	}
	padding := strings.Repeat(" ", widestAligned)
	quoteFirst := sep == "," && w.labels == nil && w.cols > 1 && groupedDigits.MatchString(text(0, 0)+","+text(0, 1))
	for i := top; i < w.rows && w.ok(); i++ {
		for j := left; j < w.cols; j++ {
			if j > left {
				w.print(sep)
			}
			cell := text(i, j)
			if quoteFirst && i == 0 && j == 0 {
				cell = `"` + cell + `"` // 1,000 could be one number
			}
			w.print(padding[:max(widths[j-left]-utf8.RuneCountInString(cell), 0)], cell)
		}
		w.print("\n")
	}
}
