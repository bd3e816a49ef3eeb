package matio

// CPLEX's names may hold most punctuation, and its numbers exponents, so algebra can parse as something else.

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

var functionName = pattern(`^(?i:abs|min|max|sqrt|exp|log|ln|sin|cos|tan|floor|ceil|sum)\(`)

// checkName refuses the "(x" of 2(x + y) and the list "x,y", but not x(1,2).
func (c *cplexReader) checkName(name span) error {
	depth, grouped := 0, isOneOf(name.text[0], "({|")
	for i := range len(name.text) {
		switch char := name.text[i]; {
		case isOneOf(char, "([{"):
			depth++
		case isOneOf(char, ")]}"):
			depth--
			grouped = grouped || depth < 0
		case char == ';' && depth == 0:
			return c.refuseSemicolon(name.at + i)
		case char == ',' && depth == 0:
			return c.errorf(name.at, "%s is not one variable: a name may have a comma only in brackets; "+
				"give each variable its own line", number.Quote(name.text))
		case char == '/' && depth == 0:
			c.noteOnce(name.at, "%s was read as one name; to divide, write a coefficient such as 1/2 x", number.Quote(name.text))
		}
	}
	if grouped || depth != 0 {
		return c.errorf(name.at, "%s is not a variable: this format has no brackets around terms; multiply them out", number.Quote(name.text))
	}
	if functionName().MatchString(name.text) {
		c.noteOnce(name.at, "%s was read as one name, not as a function", number.Quote(name.text))
	}
	return nil
}

// cplexExponent is a number such as 2e1, and the variable that its exponent could be.
type cplexExponent struct {
	number   span
	variable string
	term     bool // it stands where a variable may
}

// watchExponent keeps a number whose exponent could start a variable, until all variables are known.
func (c *cplexReader) watchExponent(n span, term bool) {
	at := strings.IndexAny(n.text, "eE")
	if at < 0 {
		return
	}
	signed, apart := !isDigit(n.text[at+1]), n.end() == len(c.text) || isSpace(c.text[n.end()])
	if signed && apart && len(n.text[at:]) >= len("e-05") || !signed && apart && term && c.atName() {
		return // programs write 1e-05, and in "2e1 x" the variable is x
	}
	c.exponents = append(c.exponents, cplexExponent{n, lexCPLEX(c.text, n.at+at).text, term})
}

func (c *cplexReader) refuseDoubtfulExponents() error {
	for _, e := range c.exponents {
		_, known := c.columns[e.variable]
		switch {
		case known && e.term:
			return c.errorf(e.number.at, "%s is ambiguous, since %s is a variable; put a space before the variable, or write the number without an exponent",
				number.Quote(e.number.text), number.Quote(e.variable))
		case known, e.term && len(e.variable) > 1 && strings.HasSuffix(e.number.text, e.variable):
			c.noteOnce(e.number.at, "%s was read as a number with an exponent", number.Quote(e.number.text))
		}
	}
	return nil
}
