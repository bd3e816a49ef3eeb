package report

import (
	"encoding/json"
	"strconv"
	"strings"
)

// JSON writes a value as one line of JSON.
func (p *Page) JSON(v Value) {
	v.writeJSON(p)
	p.print("\n")
}

func (w Word) writeJSON(p *Page) {
	quoted, _ := json.Marshal(string(w)) // a string cannot fail
	p.print(string(quoted))
}

func (c Count) writeJSON(p *Page)   { p.print(c.String()) }
func (s Seconds) writeJSON(p *Page) { p.print(s.String()) }
func (f Flag) writeJSON(p *Page)    { p.print(strconv.FormatBool(bool(f))) }
func (v Indices) writeJSON(p *Page) { p.print("[", strings.Join(v.words(), ","), "]") }

func (w Words) writeJSON(p *Page) {
	ListOf(w, func(s string) Value { return Word(s) }).writeJSON(p)
}

func (p *Page) comma(k int) {
	if k > 0 {
		p.print(",")
	}
}

func (p *Page) key(name string) {
	Word(name).writeJSON(p)
	p.print(":")
}

func (o Object) writeJSON(p *Page) {
	p.print("{")
	for k, f := range o {
		p.comma(k)
		p.key(f.Key)
		f.Value.writeJSON(p)
	}
	p.print("}")
}

func (l List) writeJSON(p *Page) {
	p.print("[")
	l.each(p, func(k int, v Value) {
		p.comma(k)
		v.writeJSON(p)
	})
	p.print("]")
}

func (g Grid) writeJSON(p *Page) {
	if g.IsEmpty() && g.shape == table {
		p.print("[", strings.TrimSuffix(strings.Repeat("[],", g.rows), ","), "]")
		return
	}
	brackets := [...][2]string{single: {}, column: {"[", "]"}, keyed: {"{", "}"}, table: {"[[", "]]"}}[g.shape]
	p.print(brackets[0])
	for k, text := range p.spelled(g) {
		if g.shape == table && k > 0 && k%g.cols == 0 {
			p.print("],[")
		} else {
			p.comma(k)
		}
		if g.shape == keyed {
			p.key(g.labels[k])
		}
		p.print(`"`, text, `"`)
	}
	p.print(brackets[1])
}
