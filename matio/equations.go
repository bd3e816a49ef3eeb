package matio

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// equations parses a list of equations and inequalities.
type equations struct {
	expression
	typed bool // each line is meant as an equation, so none is a title
	rows  []constraint
	// statements counts the statements so far, and numbered those with a number before them.
	statements, numbered int
	// oddLabels are the labels that are not spaced as "name: ", so that their colons could divide.
	oddLabels  []span
	notedLabel bool
}

// constraint says that left stands in the relation to right. A chain shares its inner sides.
type constraint struct {
	left, right linear
	relation    Relation
	at          int
}

var (
	equationLabel  = pattern(`^[\pL\d_][\pL\d_. ]{0,40}:\s*`)
	equationNumber = pattern(`^(\(?\d+\)|\d+\.)[ \t]+(?:[\pL\d(]|[-−]\S)`)
	// runTogether matches the middle of "x + y = 1  x - y = 2".
	runTogether   = pattern(`^-?[\d./]+[ \t]+(?:[\pL(]|[-−]\S)`)
	equationTitle = pattern(`^[^-+*/=<>≤≥−]*(\pL{2} +[^-+*/=<>≤≥−]+|:)$`)
)

func (e *equations) parse() error {
	start := 0
	for line := range e.lines(0) {
		if start = line.at; e.typed || len(e.notes) > mostTitles || !equationTitle().MatchString(line.text) {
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
	if err := e.refuseDoubtfulLabels(); err != nil {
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
	if err := e.skipLabel(); err != nil {
		return err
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
		middle := e.next.at
		right, err := e.side(false)
		if err != nil {
			return err
		}
		if e.next.symbol == relationToken && !left[0].isConstant() && runTogether().MatchString(e.text[middle:e.last]) {
			return e.errorf(middle, "%s is ambiguous: separate two relations with a semicolon, or write * in a chain", e.since(middle))
		}
		if !e.budget.Reserve(int64(len(left)-1)*int64(len(right[0])), bytesPerTerm) {
			return e.tooManyTerms(start)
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

// skipLabel moves past "name:", or the "(2)", "2)" or "2." that numbers the statements in turn.
func (e *equations) skipLabel() error {
	const longestLabel = 64
	at := e.next.at
	ahead := e.text[at:min(at+longestLabel, e.end)]
	e.statements++
	if m := equationNumber().FindStringSubmatch(ahead); m != nil {
		if e.numbered++; e.numbered != e.statements || strings.Trim(m[1], "().") != strconv.Itoa(e.numbered) {
			return e.errorf(at, "%s is ambiguous: it may number the equation or be a part of it", number.Quote(m[1]))
		}
		if e.numbered == 1 {
			e.notef(at, "skipped the numbers of the equations, from %s on", number.Quote(m[1]))
		}
		e.seek(at + len(m[1]))
	} else if strings.Contains(ahead, ":") {
		if label := equationLabel().FindString(ahead); label != "" {
			e.seek(at + len(label))
			return e.checkLabel(span{label, at})
		}
	}
	return nil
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
			found = found || head.text[0] != '=' && preamble().FindString(head.text) != head.text &&
				!separatorLine().MatchString(head.text) && !isFiller(head.text) && !isQuotedName(head.text)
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
	return strings.Contains(line, `"`) && !hasRelation(maskQuoted(line, ""))
}
