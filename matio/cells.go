package matio

import (
	"iter"
	"strings"
	"unicode"

	"github.com/abaffian/abaffian/internal/number"
)

// separator is the character between a table's cells. A space stands for any
// run of spaces, tabs and the bars that augmented matrices are drawn with.
type separator byte

const spaces separator = ' '

// cell is the content of one cell, trimmed and without its quotes.
type cell struct {
	span
	quoted bool
}

// cells yields the cells of a row.
func (sep separator) cells(row span) iter.Seq2[int, cell] {
	return func(yield func(int, cell) bool) {
		text := row.text
		for k, i := 0, 0; i <= len(text); k, i = k+1, i+1 {
			for i < len(text) && sep.pads(text[i]) {
				i++
			}
			if i == len(text) && sep == spaces {
				return
			}
			c, end := cell{}, -1
			if i < len(text) && text[i] == '"' {
				end = sep.quotedEnd(text, i)
			}
			if end >= 0 {
				c = cell{span{text[i+1 : end], row.at + i + 1}.trim(), true}
				for i = end + 1; sep != spaces && i < len(text) && sep.pads(text[i]); {
					i++
				}
			} else {
				end = sep.plainEnd(text, i)
				c.span, i = span{text[i:end], row.at + i}, end
				if sep != spaces {
					c.span = c.trim()
				}
			}
			if !yield(k, c) {
				return
			}
		}
	}
}

var endsWord = byteSet(" \t\n\v\f\r|")

func (sep separator) pads(c byte) bool {
	if sep == spaces {
		return endsWord[c]
	}
	return isSpace(c) && c != byte(sep)
}

func (sep separator) plainEnd(text string, i int) int {
	if sep == spaces {
		for i < len(text) && !endsWord[text[i]] {
			i++
		}
		return i
	}
	if length := strings.IndexByte(text[i:], byte(sep)); length >= 0 {
		return i + length
	}
	return len(text)
}

// quotedEnd returns the offset of the quote that closes the cell opened at
// start, or -1 if the cell is not properly quoted.
func (sep separator) quotedEnd(text string, start int) int {
	for i := start + 1; ; i += 2 {
		next := strings.IndexByte(text[i:], '"')
		if next < 0 {
			return -1
		}
		if i += next; i+1 < len(text) && text[i+1] == '"' {
			continue
		}
		after := i + 1
		for after < len(text) && text[after] != '\n' && sep.pads(text[after]) {
			after++
		}
		if after == len(text) || text[after] == '\n' || text[after] == byte(sep) || (sep == spaces && after > i+1) {
			return i
		}
		return -1
	}
}

// rowAt returns the row that starts at an offset. It runs past a line's end
// only inside a quoted name.
func (s *source) rowAt(at int, sep separator) span {
	row := s.lineAt(at)
	if !strings.Contains(row.text, `"`) || isComment(row.trimLeft().text) {
		return row
	}
	for i := at; i < row.end(); i++ {
		for i < row.end() && sep.pads(s.text[i]) {
			i++
		}
		if i < row.end() && s.text[i] == '"' {
			if i = max(i, sep.quotedEnd(s.text, i)); i > row.end() {
				row.text = s.text[at:s.lineAt(i).end()]
			}
		}
		i = sep.plainEnd(s.text[:row.end()], i)
	}
	return row
}

// tableRows yields the rows that start in [from, to), without comments, blank rows and rules.
func (s *source) tableRows(from, to int, sep separator) iter.Seq[span] {
	return func(yield func(span) bool) {
		for from < to {
			row := s.rowAt(from, sep)
			from = row.end() + 1
			if isFiller(row.trimLeft().text) {
				continue
			}
			if row = withoutComment(row); sep == spaces {
				row.text = strings.TrimRight(row.text, "; \t")
			}
			if !yield(row) {
				return
			}
		}
	}
}

// isFiller reports whether a row is a comment, blank, only separators, or a drawn rule.
func isFiller(row string) bool {
	if row != "" && isDigit(row[0]) {
		return false
	}
	if isComment(row) || strings.TrimLeft(row, ",;| \t\f\v") == "" {
		return true
	}
	if strings.TrimLeft(row, ",;\t\"") == "" {
		return strings.ContainsAny(row, ",;\t") // a lone "" is an empty cell
	}
	return strings.TrimLeft(row, "-=+:|_ \t") == "" && (strings.Contains(row, "---") || strings.Contains(row, "==="))
}

// withoutComment cuts a comment that follows a number, but not 5 % or #N/A.
func withoutComment(line span) span {
	for _, mark := range [...]string{"#", "%", "//"} {
		at := strings.Index(line.text, mark)
		if at < 1 || line.text[at-1] != ' ' && (line.text[at-1] != '\t' || !strings.HasPrefix(line.text[at+len(mark):], " ")) {
			continue
		}
		before, after := line.upTo(at).trim().text, line.from(at+len(mark)).trim().text
		if before == "" || !isOneOf(before[len(before)-1], "0123456789.,;") || strings.Count(before, `"`)%2 != 0 {
			continue
		}
		if isComment(line.text[at:]) && (mark == "#" && !strings.HasPrefix(after, "#") || strings.IndexFunc(after, unicode.IsLetter) == 0) {
			line.text = strings.TrimRight(line.text[:at], " \t")
		}
	}
	return line
}

// kind is what a cell seems to hold.
type kind int

const (
	empty   kind = iota
	numeric      // a number, perhaps with a decimal comma
	suspect      // meant as a number, but not one: 2O, $5, NaN
	word
)

var (
	mistyped = pattern(`^[-+]?[OolI][\dOolI]*\.\d+$|^[lI]0+$|^-?(?:(?i:sqrt|exp|log|sin|cos)[(\[][\d./]+[)\]]|(?i:pi)[*/]\d)`)
	// rIndex matches the [,1] and [1,] with which R numbers columns and rows.
	rIndex = pattern(`\[(,\d+|\d+,)\]`)
)

func kindOf(text string) kind {
	switch {
	case text == "":
		return empty
	case number.Valid(text), strings.Contains(text, ",") && number.Valid(strings.Replace(text, ",", ".", 1)):
		return numeric
	case number.Placeholder(text), mistyped().MatchString(text):
		return suspect
	}
	first := strings.IndexFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	switch {
	case first >= 0 && strings.IndexFunc(text[first:], unicode.IsLetter) == 0, text == "#", text == "=",
		text[0] == '[' && rIndex().MatchString(text), text[0] == '\'' && isGuarded(text):
		return word
	}
	// A title may start with a figure, as "3x3 matrix" does.
	_, rest := span{text, 0}.cutWord()
	if second, _ := rest.cutWord(); len(second.text) > len("EUR") && strings.IndexFunc(second.text, unicode.IsLetter) == 0 {
		return word
	}
	return suspect
}

// name returns the text that a cell stands for, in memory of its own.
func (c cell) name() string {
	name := c.text
	if c.quoted {
		name = strings.ReplaceAll(name, `""`, `"`)
	}
	if isGuarded(name) {
		name = name[1:]
	}
	return strings.Clone(name)
}
