package matio

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/abaffian/abaffian/internal/number"
)

// equations parses a list of equations and inequalities.
type equations struct {
	expression
	typed bool // each line is meant as an equation, so none is a title
	rows  []constraint
}

// constraint says that left stands in the relation to right. A chain shares its inner sides.
type constraint struct {
	left, right linear
	relation    Relation
	at          int
}

var (
	equationLabel = regexp.MustCompile(`^[\pL\d_][\pL\d_. ]{0,40}:\s*`)
	equationTitle = regexp.MustCompile(`^[^-+*/=<>≤≥−]*(\pL{2} +[^-+*/=<>≤≥−]+|:)$`)
)

func (e *equations) parse() error {
	start := 0
	for line := range e.lines(0) {
		if start = line.at; e.typed || len(e.notes) > mostTitles || !equationTitle.MatchString(line.text) {
			break
		}
		e.notef(line.at, "skipped the title %s", number.Quote(line.text))
		start = line.end()
	}
	e.seek(start)
	open := e.next
	closer := map[rune]rune{'{': '}', '[': ']'}[open.symbol]
	if closer != 0 {
		e.advance()
	}
	for e.skipSeparators(); e.next.symbol != endToken && (closer == 0 || e.next.symbol != closer); e.skipSeparators() {
		if err := e.statement(); err != nil {
			return err
		}
	}
	if closer != 0 {
		if e.next.symbol != closer {
			return e.errorf(open.at, "this bracket is not closed")
		}
		e.advance()
		if e.skipSeparators(); e.next.symbol != endToken {
			return e.unexpected("nothing more")
		}
	}
	switch {
	case len(e.rows) == 0:
		return e.errorf(nowhere, "the input is empty: there are no equations in it")
	case len(e.names) == 0:
		return e.errorf(e.rows[0].at, "there are no variables in the equations")
	}
	if err := e.refuseDoubtfulNames(); err != nil {
		return err
	}
	return e.refuseDoubtfulExponents()
}

func (e *equations) skipSeparators() {
	for e.next.symbol == '\n' || e.next.symbol == ';' || e.next.symbol == ',' {
		e.advance()
	}
}

// statement reads a chain such as 0 <= x <= 3. Variables may be listed, as in x, y >= 0.
func (e *equations) statement() error {
	const longestLabel = 64
	if ahead := e.text[e.next.at:min(e.next.at+longestLabel, e.end)]; strings.Contains(ahead, ":") {
		e.seek(e.next.at + len(equationLabel.FindString(ahead)))
	}
	start := e.next.at
	e.related = false
	left, err := e.side(true)
	if err != nil {
		return err
	}
	if e.next.symbol != relationToken {
		if !e.atStatementEnd() {
			return e.unexpected("an operator or a relation")
		}
		return e.errorf(start, "%s has no relation: an equation needs =, and an inequality <= or >=", e.since(start))
	}
	for e.next.symbol == relationToken {
		relation := e.next.relation
		e.related = true
		e.passOperator()
		right, err := e.side(false)
		if err != nil {
			return err
		}
		for _, l := range left {
			e.rows = append(e.rows, constraint{l, right[0], relation, start})
		}
		left = right
	}
	if !e.atStatementEnd() {
		return e.unexpected("an operator")
	}
	return e.refuseDoubtfulComma(left[0])
}

func (e *equations) atStatementEnd() bool {
	return slices.Contains([]rune{endToken, '\n', ';', ',', '}', ']'}, e.next.symbol)
}

// side reads one sum, or if a list is allowed, several bare variables.
func (e *equations) side(list bool) (sums []linear, err error) {
	for {
		first := e.next
		sum, err := e.sum()
		if err != nil {
			return nil, err
		}
		bare := first.symbol == nameToken && e.last == first.end()
		if sums = append(sums, sum); len(sums) > 1 && !bare {
			return nil, e.errorf(first.at, "only variables can be listed before a relation, not %s", e.since(first.at))
		}
		if !list || !bare || e.next.symbol != ',' {
			return sums, e.refuseCommaInNumber()
		}
		e.advance()
	}
}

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
		for i, r := range name.text {
			if i > 0 && len(name.text) <= longestProduct && unicode.IsLetter(r) && e.isVariable(name.text[:i]) && e.isVariable(name.text[i:]) {
				return e.errorf(name.at, "the term %s is not linear if it means %s*%s (nonlinear terms are not supported); "+
					"rename it if it is one variable", number.Quote(name.text), name.text[:i], name.text[i:])
			}
		}
	}
	return nil
}

// refuseDoubtfulExponents stops 2e1 and 2e-3 when the other names suggest that e1 or e is a variable.
func (e *equations) refuseDoubtfulExponents() error {
	families := map[string]bool{}
	for _, name := range e.names {
		families[strings.TrimRight(name.text, "0123456789")] = true
	}
	noted := false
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

// fill makes the augmented matrix.
func (e *equations) fill(r *reader) error {
	n := len(e.names)
	if err := r.allocate(e.rows[0].at, len(e.rows), n+1); err != nil {
		return err
	}
	sums := make([]*big.Rat, n+1)
	for i, row := range e.rows {
		clear(sums)
		e.last = row.at // where a sum that grows too large is reported
		for side, terms := range [...]linear{row.left, row.right} {
			for _, t := range terms {
				column, subtract := t.column, side == 1
				if column == noColumn {
					column, subtract = n, !subtract
				}
				if err := e.accumulate(&sums[column], t.coefficient, subtract); err != nil {
					return err
				}
			}
		}
		for j, sum := range sums {
			if sum == nil {
				r.out.zero(e.numbers, i*(n+1)+j)
			} else if err := r.out.setRat(e.numbers, i*(n+1)+j, sum); err != nil {
				return e.fail(row.at, err)
			}
		}
		if err := e.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (e *equations) accumulate(sum **big.Rat, x *big.Rat, subtract bool) error {
	switch {
	case *sum == nil && subtract:
		*sum = e.numbers.ZeroRat().Neg(x)
	case *sum == nil:
		*sum = e.numbers.ZeroRat().Set(x)
	case subtract:
		return e.bound((*sum).Sub(*sum, x))
	default:
		return e.bound((*sum).Add(*sum, x))
	}
	return nil
}

func hasRelation(line string) bool {
	return strings.ContainsAny(line, "=<>≤≥⩽⩾≦≧≠＝") || strings.Contains(line, `\le`) || strings.Contains(line, `\ge`)
}

// looksLikeEquations tells equations from a table under a title such as "A =" or "n = 3".
func (s *source) looksLikeEquations() bool {
	found, seen := false, 0
	for line := range s.lines(0) {
		head := withoutComment(line.upTo(min(len(line.text), sampleBytes)))
		if hasRelation(head.text) || len(line.text) > sampleBytes && hasRelation(line.text) {
			found = found || preamble.FindString(head.text) != head.text &&
				!separatorLine.MatchString(head.text) && !isFiller(head.text) && !isQuotedName(head.text)
		} else if p := profileOf(head, s.separatorOf(head.text, "")); p.numbers > 0 && p.suspects == 0 && p.isData() {
			return false
		}
		if seen++; seen > sampleRows {
			break
		}
	}
	return found
}

// isQuotedName reports whether a line's relations are all inside a table's quoted cells.
func isQuotedName(line string) bool {
	return strings.Contains(line, `"`) && !hasRelation(quotedText.ReplaceAllString(line, ""))
}
