package report

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/internal/parallel"
)

// Style says how numbers are written.
type Style struct {
	// Digits rounds to so many significant digits; 0 keeps them all.
	Digits int
	// Threads limits the cores that spell numbers; 0 means all.
	Threads int
}

// Page is buffered output. After a failed write or a cancellation it does
// nothing more, and Flush returns the cause.
type Page struct {
	ctx    context.Context
	out    *bufio.Writer
	style  Style
	team   *parallel.Team
	indent string
	err    error
}

// NewPage returns a page that writes to w.
func NewPage(ctx context.Context, w io.Writer, style Style) *Page {
	const bufferBytes = 1 << 16
	return &Page{ctx: ctx, out: bufio.NewWriterSize(w, bufferBytes), style: style, team: parallel.NewTeam(style.Threads)}
}

// Flush writes what is buffered, and returns the first error of the page.
func (p *Page) Flush() error {
	if p.ok() {
		p.err = p.out.Flush()
	}
	return p.err
}

func (p *Page) ok() bool {
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	return p.err == nil
}

func (p *Page) print(pieces ...string) {
	for _, piece := range pieces {
		if p.err == nil {
			_, p.err = p.out.WriteString(piece)
		}
	}
}

// Linef writes a line.
func (p *Page) Linef(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); text != "" {
		p.print(p.indent, text)
	}
	p.print("\n")
}

// Show writes a value, after its label unless that is empty.
func (p *Page) Show(label string, v Value) { v.writeText(p, label) }

// Text writes a report for a person.
func (p *Page) Text(r *Report) {
	switch {
	case r.Text != nil:
		r.Text(p)
	case len(r.Fields) == 1:
		p.Show("", r.Fields[0].Value)
	default:
		p.Show("", r.Fields)
	}
}

// under writes a body, indented below its label if it has one.
func (p *Page) under(label string, body func()) {
	outer := p.indent
	if label != "" {
		p.Linef("%s:", label)
		p.indent += "  "
	}
	body()
	p.indent = outer
}

// beside writes a text on the line of its label.
func (p *Page) beside(label, text string) {
	if label != "" {
		label += ": "
	}
	p.print(p.indent, label, text, "\n")
}

// Counted returns "1 equation" or "3 equations".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Printable quotes a name from the input if it could disturb a terminal.
func Printable(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return strconv.Quote(name)
	}
	return name
}

const none = "none"

func (c Count) String() string   { return strconv.FormatInt(int64(c), 10) }
func (s Seconds) String() string { return strconv.FormatFloat(float64(s), 'f', -1, 64) }

func (v Indices) words() []string {
	words := make([]string, len(v))
	for k, i := range v {
		words[k] = strconv.Itoa(i + 1)
	}
	return words
}

func (w Word) writeText(p *Page, label string)    { p.beside(label, Printable(string(w))) }
func (c Count) writeText(p *Page, label string)   { p.beside(label, c.String()) }
func (s Seconds) writeText(p *Page, label string) { p.beside(label, s.String()) }
func (v Indices) writeText(p *Page, label string) { Words(v.words()).writeText(p, label) }

func (f Flag) writeText(p *Page, label string) {
	p.beside(label, map[Flag]string{true: "yes", false: "no"}[f])
}

func (w Words) writeText(p *Page, label string) {
	if len(w) == 0 {
		w = Words{none}
	}
	p.beside(label, Printable(strings.Join(w, ", ")))
}

func (o Object) writeText(p *Page, label string) {
	p.under(label, func() {
		for _, f := range o {
			p.Show(strings.ReplaceAll(f.Key, "_", " "), f.Value)
		}
	})
}

func (l List) writeText(p *Page, label string) {
	p.under(label, func() { l.each(p, func(_ int, v Value) { p.Show("", v) }) })
}

func (l List) each(p *Page, visit func(int, Value)) {
	k := 0
	for v, err := range l {
		if p.err == nil {
			p.err = err
		}
		if !p.ok() {
			return
		}
		visit(k, v)
		k++
	}
}
