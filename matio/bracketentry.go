package matio

import (
	"errors"
	"math/big"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// entryStops marks the bytes at which scanEntry must look closer.
var entryStops = byteSet(" \t\n\f\v,;[]{}()|\"'\\#\xe2")

var spacedExponent = pattern(`^ [Ee][-+]?\d+`)

// scanEntry moves past one entry. As in MATLAB, 1 - 2 is one entry, and 1 -2 is two.
func (b *brackets) scanEntry() span {
	start, open := b.at, 0
	if c := b.peek(); c == '"' || c == '\'' {
		if length := strings.IndexByte(b.text[start+1:], c); length >= 0 {
			b.at += length + len(`""`)
		}
		return span{b.text[start:b.at], start}
	}
	for ; b.at < len(b.text); b.at++ {
		c := b.text[b.at]
		if !entryStops[c] {
			continue
		}
		switch rest := b.rest(); {
		case c == '(':
			open++
		case c == ')' && open > 0:
			open--
		case open > 0 && !isOneOf(c, "[]{};"), c == '#' && b.at == start:
		case strings.HasPrefix(rest, "\\\n") && b.at > start: // Mathematica breaks long numbers so
			b.at++
		case c == '\xe2' && !strings.HasPrefix(rest, "⎤") && !strings.HasPrefix(rest, "⎥") && !strings.HasPrefix(rest, "⎦"):
		case c == ' ' && b.at > start && b.joinsNext():
			b.at += len(rest) - len(strings.TrimLeft(rest, " ")) - 1
		default:
			return span{b.text[start:b.at], start}
		}
	}
	return span{b.text[start:], start}
}

// joinsNext reports whether the spaces that come next lie inside an entry.
func (b *brackets) joinsNext() bool {
	last, next := b.text[b.at-1], strings.TrimLeft(b.rest(), " ")
	switch {
	case last == '+' || last == '-' || last == '*' || last == '/' || last == '^':
		return true
	case next == "" || isDigit(next[0]):
		return false
	case next[0] == '-' || next[0] == '+':
		return len(next) > 1 && next[1] == ' '
	case next[0] == '/':
		return !strings.HasPrefix(next, "//") && !strings.HasPrefix(next, "/*")
	}
	return next[0] == '*' || next[0] == '^' || spacedExponent().MatchString(b.rest()) // PARI prints 1.5 E-30
}

var (
	// decoration is what systems add to a number without changing its value.
	decoration = pattern("\\\\\n|`+[\\d.]*|\\b(?:np|numpy|sp|sympy|fractions)\\.| ([Ee][-+]?\\d+)")
	quotedCall = pattern(`(?:Float|Decimal)?\(['"]([^'"]*)['"](?:, precision=\d+)?\)`)
)

// setEntry takes a number, a number in quotes, or a constant expression.
func (b *brackets) setEntry(index int, entry span) error {
	if c := entry.text[0]; c == '"' || c == '\'' {
		entry = entry.from(1).upTo(len(entry.text) - len(`""`)).trim()
		return b.fail(entry.at, b.out.parse(b.numbers, index, unescapeJSON(entry.text)))
	}
	if b.integers && !isInteger(entry.text) && number.Valid(entry.text) {
		if _, err := b.numbers.Int(entry.text); err != nil {
			return b.errorf(entry.at, "%w, though the dtype says so", err)
		}
	}
	err := b.out.parse(b.numbers, index, entry.text)
	if _, misspelt := errors.AsType[number.SpellingError](err); !misspelt || b.format == JSON {
		return b.fail(entry.at, err)
	}
	entry.text = quotedCall().ReplaceAllString(decoration().ReplaceAllString(entry.text, "$1"), "($1)")
	if !isExpression(entry.text) {
		return b.fail(entry.at, b.out.parse(b.numbers, index, entry.text))
	}
	x, err := b.evaluate(entry)
	if err != nil {
		return err
	}
	return b.fail(entry.at, b.out.setRat(b.numbers, index, x))
}

// falseDifference matches a date, and Fortran's 1.5-100, which has lost its E.
var falseDifference = pattern(`^(\d+-\d\d-\d+|-?\d\.\d+[-+]\d{3})$`)

// isExpression leaves out 4/3/2, --1 and the like, which are far more often slips than sums to be worked out.
func isExpression(text string) bool {
	return text != "" && strings.ContainsAny(text[1:], "+-*^() ") && !number.Valid(text) && !falseDifference().MatchString(text) &&
		!strings.HasPrefix(text, "--") && !strings.ContainsAny(text, "#%") && !strings.Contains(text, "//")
}

// evaluate computes an entry such as 2^64 - 1 or Rational(1, 3).
func (b *brackets) evaluate(entry span) (*big.Rat, error) {
	alone := *b.source
	alone.text = entry.text
	e := expression{source: &alone, end: len(entry.text)}
	e.seek(0)
	value, err := e.sum()
	if err == nil && e.next.symbol != endToken {
		err = e.unexpected("an operator")
	}
	placed, ok := errors.AsType[*ParseError](err)
	switch _, limit := errors.AsType[number.LimitError](err); {
	case err == nil:
		return value[0].coefficient, nil
	case !ok:
		return nil, err
	case limit || strings.Contains(placed.Err.Error(), number.Quote(entry.text)):
		return nil, b.fail(entry.at, placed.Err)
	}
	return nil, b.fail(entry.at, number.Explain(entry.text))
}
