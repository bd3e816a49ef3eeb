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
	return !unicode.IsLetter(first) && first != '_' || number.Placeholder(name) || mistyped().MatchString(name) ||
		strings.HasPrefix(strings.ToLower(name), "sep=") || !strings.ContainsFunc(name, unicode.IsLetter) ||
		first == '_' && kindOf(name) != word
}

func isGuarded(cell string) bool { return strings.HasPrefix(cell, "'") && needsGuard(cell[1:]) }

// tableNames returns names as cells that stay text.
func tableNames(names []string) []string {
	cells := make([]string, len(names))
	for i, name := range names {
		if cells[i] = plainName(name); needsGuard(cells[i]) {
			cells[i] = "'" + cells[i]
		}
	}
	repeated := isRepeated(cells)
	for i, name := range cells {
		special := strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
		if special || repeated || speltNumber().MatchString(name) {
			cells[i] = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
	}
	return cells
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
	header, labels := tableNames(w.header), tableNames(w.labels)
	top, left := -btoi(w.header != nil), -btoi(w.labels != nil)
	text := func(i, j int) string {
		switch {
		case i < 0 && j < 0:
			return ""
		case i < 0:
			return header[j]
		case j < 0:
			return labels[i]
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
	quoteFirst := sep == "," && w.labels == nil && w.cols > 1 && groupedDigits().MatchString(text(0, 0)+","+text(0, 1))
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
