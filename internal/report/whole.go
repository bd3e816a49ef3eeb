package report

import (
	"math/big"
	"strconv"
)

// Whole is a short vector of integers, for a [List] of millions. It is written
// as a [Vector] is, without the cost of a Grid.
type Whole []*big.Int

func (w Whole) writeJSON(p *Page) {
	if len(w) == 0 || p.style.Digits > 0 {
		Vector(w).writeJSON(p)
		return
	}
	w.write(p, `["`, `","`, `"]`)
}

func (w Whole) writeText(p *Page, label string) {
	if len(w) == 0 || p.style.Digits > 0 || label != "" {
		Vector(w).writeText(p, label)
		return
	}
	p.print(p.indent)
	w.write(p, "(", ", ", ")\n")
}

func (w Whole) write(p *Page, before, between, after string) {
	text := append(p.out.AvailableBuffer(), before...)
	for k, x := range w {
		if k > 0 {
			text = append(text, between...)
		}
		if x.IsInt64() {
			text = strconv.AppendInt(text, x.Int64(), 10)
		} else {
			text = x.Append(text, 10)
		}
	}
	if p.err == nil {
		_, p.err = p.out.Write(append(text, after...))
	}
}
