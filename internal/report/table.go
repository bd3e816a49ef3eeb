package report

import (
	"strings"
	"unicode/utf8"
)

// alignedBytes is the most text that is held back to measure its columns, and
// alignedWidth the widest entry that others are padded to. Nobody reads more by eye.
const (
	alignedBytes = 1 << 20
	alignedWidth = 60
)

func (g Grid) writeText(p *Page, label string) {
	switch {
	case g.shape == single:
		p.beside(label, p.Spell(g))
	case g.IsEmpty() && (label != "" || g.shape != table):
		p.beside(label, none)
	case g.IsEmpty():
		p.Linef("# empty matrix: %d x %d", g.rows, g.cols) // as package matio reads it
	case g.shape == column && g.labels == nil:
		p.beside(label, p.Tuple(g))
	default:
		p.under(label, func() { p.table(g) })
	}
}

// Tuple returns a vector as (1, -2/3).
func (p *Page) Tuple(vector Grid) string {
	return "(" + strings.Join(p.texts(vector), ", ") + ")"
}

func (p *Page) texts(g Grid) []string {
	texts := make([]string, g.rows*g.cols)
	for k, text := range p.spelled(g) {
		texts[k] = text
	}
	return texts
}

// table writes a matrix with its columns aligned on the right.
func (p *Page) table(g Grid) {
	labelWidth, widths := 0, p.columnWidths(g)
	for _, label := range g.labels {
		labelWidth = max(labelWidth, width(Printable(label)))
	}
	cell := func(label string, j int, text string) {
		if j == 0 {
			p.print(p.indent, label, padding(label, labelWidth))
		}
		if j > 0 || g.labels != nil {
			p.print("  ")
		}
		p.print(padding(text, widths[j]), text)
		if j == g.cols-1 {
			p.print("\n")
		}
	}
	for j, name := range g.header {
		cell("", j, Printable(name))
	}
	for k, text := range p.spelled(g) {
		label := ""
		if g.labels != nil && k%g.cols == 0 {
			label = Printable(g.labels[k/g.cols])
		}
		cell(label, k%g.cols, text)
	}
}

// columnWidths measures the columns by their first rows.
func (p *Page) columnWidths(g Grid) []int {
	widths, bytes := make([]int, g.cols), 0
	for j, name := range g.header {
		widths[j] = width(Printable(name))
	}
	for k, text := range p.spelled(g) {
		if bytes += len(text); bytes > alignedBytes {
			break
		}
		if len(text) <= alignedWidth {
			widths[k%g.cols] = max(widths[k%g.cols], len(text))
		}
	}
	return widths
}

func width(text string) int { return utf8.RuneCountInString(text) }

func padding(text string, to int) string {
	if to == 0 || len(text) > utf8.UTFMax*to {
		return ""
	}
	return strings.Repeat(" ", max(to-width(text), 0))
}
