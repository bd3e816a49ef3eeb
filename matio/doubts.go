package matio

// Equations that parse, but may not mean what they parse to.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/abaffian/abaffian/internal/number"
)

func (e *equations) refuseCommaInNumber() error {
	at := e.next.at
	if e.next.symbol != ',' || at+1 == e.end || !isDigit(e.text[at-1]) || !isDigit(e.text[at+1]) {
		return nil
	}
	start := len(strings.TrimRight(e.text[:at], "0123456789"))
	return e.errorf(start, "%s is ambiguous: write decimals with a point and thousands without a comma, "+
		"and put a space after a comma between equations", number.Quote(e.text[start:lex(e.text, at+1).end()]))
}

// refuseDoubtfulComma stops 0 <= x, y <= 1, which may bound each variable once or twice.
func (e *equations) refuseDoubtfulComma(last linear) error {
	row := e.rows[len(e.rows)-1]
	if e.next.symbol != ',' || row.relation == Equal || !row.left.isConstant() || last.isConstant() || len(last) > 1 {
		return nil
	}
	if name := lex(e.text, e.next.end()); name.symbol == nameToken {
		if after := lex(e.text, name.end()).symbol; after == relationToken || after == ',' {
			return e.errorf(e.next.at, "this comma is ambiguous: give each variable its own bounds, separated by semicolons")
		}
	}
	return nil
}

func (e *equations) isVariable(name string) bool {
	_, ok := e.columns[name]
	return ok
}

// refuseDoubtfulNames stops xy or x1x2 when its two parts are variables too, and the O of 2O when it stands nowhere else.
func (e *equations) refuseDoubtfulNames() error {
	const longestProduct = 16
	for _, name := range e.names {
		if before := strings.TrimRight(e.text[:name.at], "0123456789."); len(before) < name.at && len(name.text) <= len("O00") &&
			name.text[0] == 'O' && strings.Trim(name.text, "O0") == "" && strings.Count(e.text, name.text) == 1 {
			return e.fail(len(before), number.Explain(e.text[len(before):name.end()]))
		}
		if len(name.text) <= longestProduct && e.isProduct(name.text) {
			return e.errorf(name.at, "the term %s is not linear, being a product of other variables (nonlinear terms are not supported); "+
				"rename it if it is one variable", number.Quote(name.text))
		}
		if name.text == "pi" || name.text == "π" {
			e.notef(name.at, "%s was read as a variable, not as a constant", name.text)
		}
	}
	return nil
}

// isProduct reports whether a name is the names of two or more variables run together.
func (e *equations) isProduct(name string) bool {
	ends := []int{0} // of the prefixes that are products
	for i, r := range name + "x" {
		if i > 0 && unicode.IsLetter(r) &&
			slices.ContainsFunc(ends, func(from int) bool { return i-from < len(name) && e.isVariable(name[from:i]) }) {
			ends = append(ends, i)
		}
	}
	return ends[len(ends)-1] == len(name)
}

// refuseDoubtfulExponents stops 2e1 and 2e-3 when the other names suggest that e1 or e is a variable.
func (e *equations) refuseDoubtfulExponents() error {
	families, noted := e.families(), false
	for _, n := range e.exponents {
		at := strings.IndexAny(n.text, "eEdD")
		letter, digits := n.text[at:at+1], n.text[at+1:]
		signed := !isDigit(digits[0])
		_, size := utf8.DecodeRuneInString(digits)
		padded := signed && len(digits) > size+1 && digits[size] == '0' // only programs write e+05
		// Among a, b, c and d, the next letter is a variable too.
		inAlphabet := signed && e.isVariable(string(letter[0]-1)) && e.isVariable(string(letter[0]-2))
		if !padded && (families[letter] || inAlphabet || strings.EqualFold(letter, "d")) {
			return e.errorf(n.at, "%s is ambiguous, since %s may be a variable or start an exponent; write %s*%s, or %s*10^%s",
				number.Quote(n.text), letter, n.text[:at], n.text[at:], n.text[:at], digits)
		}
		if !padded && !noted && !strings.Contains(n.text, ".") && (!signed || lex(e.text, n.end()).symbol == nameToken) {
			e.notef(n.at, "%s was read as a number with an exponent", number.Quote(n.text))
			noted = true
		}
	}
	return nil
}

// families returns the variables' names without their numbers.
func (e *equations) families() map[string]bool {
	families := map[string]bool{}
	for _, name := range e.names {
		families[strings.TrimRight(name.text, "0123456789")] = true
	}
	return families
}

var simpleTerm = pattern(`^[\d. ]*\pL?$`)

// checkLabel tells the label that was just passed, with its colon, from the division in x:2 or 3 : 4.
func (e *equations) checkLabel(label span) error {
	before, after, _ := strings.Cut(label.text, ":")
	name := span{before, label.at}.trim()
	odd, simple := name.text != before || after == "", simpleTerm().MatchString(name.text)
	following := lex(e.text, e.next.end()).symbol
	divisor := e.next.symbol == numberToken && following != nameToken && following != '*'
	if odd && (simple || divisor) {
		return e.doubtfulColon(name)
	}
	if odd {
		e.oddLabels = append(e.oddLabels, name)
	}
	if (odd || simple && divisor) && !e.notedLabel {
		e.notedLabel = true
		e.notef(name.at, "skipped %s as a label; write / to divide", number.Quote(before+":"))
	}
	return nil
}

// refuseDoubtfulLabels stops x1:x2 = 3, whose label is named like the variables.
func (e *equations) refuseDoubtfulLabels() error {
	families := e.families()
	for _, name := range e.oddLabels {
		if families[strings.Trim(name.text, "0123456789. ")] {
			return e.doubtfulColon(name)
		}
	}
	return nil
}

func (e *equations) doubtfulColon(name span) error {
	return e.errorf(name.at, "the colon after %s is ambiguous: write / to divide, or end a label with a colon and then a space", number.Quote(name.text))
}
