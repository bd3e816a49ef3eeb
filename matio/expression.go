package matio

// A recursive-descent parser for linear expressions with exact coefficients.
// Equations use it with variables, and bracketed matrices without, for entries such as 2^64 - 1.

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/number"
)

// expression parses the text up to the offset end.
type expression struct {
	*source
	end     int
	next    token
	last    int // the end of the token before next
	depth   int
	related bool // the current statement has had a relation
	// columns numbers the variables in order of first use. If it is nil, there may be none.
	columns map[string]int
	names   []span
	// exponents are the numbers, such as 2e1, whose exponents could also be variables.
	exponents []span
	// failure is an error met while looking ahead.
	failure error
}

// term is a coefficient times a variable, or a constant if its column is noColumn.
type term struct {
	column      int
	coefficient *big.Rat
}

const (
	noColumn = -1
	// bytesPerTerm is about what a parsed term holds on to.
	bytesPerTerm = 96
)

// linear is a sum of terms, in which a variable may stand more than once.
type linear []term

func (l linear) isConstant() bool { return len(l) == 1 && l[0].column == noColumn }

func (l linear) negate() {
	for _, t := range l {
		t.coefficient.Neg(t.coefficient)
	}
}

func (e *expression) advance() {
	e.last = e.next.end()
	e.next = lex(e.text[:e.end], e.last)
	if err := e.poll(); err != nil {
		e.failure = err
	}
}

func (e *expression) seek(at int) {
	e.next = token{span: span{"", at}}
	e.advance()
}

// passOperator moves past an operator, which continues its line on the next
// unless each of the two has a relation of its own.
func (e *expression) passOperator() {
	if e.advance(); e.next.symbol == '\n' && e.related && hasRelation(e.firstLine(e.next.at).text) {
		return
	}
	for e.next.symbol == '\n' {
		e.advance()
	}
}

func (e *expression) since(at int) string { return number.Quote(e.text[at:max(at, e.last)]) }

// unexpected explains why the next token cannot stand where the wanted thing must.
func (e *expression) unexpected(wanted string) error {
	switch e.next.symbol {
	case endToken, '\n':
		return e.errorf(e.last, "%s is missing at the end", wanted)
	case unequalToken:
		return e.errorf(e.next.at, "%s is not supported: the relations are =, <=, >=, < and >", number.Quote(e.next.text))
	case '…', '.', '⋯':
		return e.errorf(e.next.at, "%s cannot be read here; write out every term", number.Quote(e.lineAt(e.next.at).text))
	}
	return e.errorf(e.next.at, "found %s where %s should be", number.Quote(e.next.text), wanted)
}

func (e *expression) sum() (linear, error) {
	total, err := e.product()
	for err == nil && (e.next.symbol == '+' || e.next.symbol == '-') {
		minus := e.next.symbol == '-'
		e.passOperator()
		var part linear
		if part, err = e.product(); err != nil {
			break
		}
		if minus {
			part.negate()
		}
		if total.isConstant() && part.isConstant() {
			err = e.bound(total[0].coefficient.Add(total[0].coefficient, part[0].coefficient))
		} else {
			total = append(total, part...)
		}
	}
	return total, err
}

// product keeps the constant factors apart, so that a long sum is scaled only once.
func (e *expression) product() (linear, error) {
	start := e.next.at
	var variable linear
	var scale *big.Rat
	for operator, divided := '*', false; ; {
		spaced := e.next.at > e.last
		factor, err := e.signed()
		if err != nil {
			return nil, err
		}
		switch x := factor[0].coefficient; {
		case !factor.isConstant() && (variable != nil || operator == '/'):
			return nil, e.nonlinear(start)
		case !factor.isConstant():
			variable = factor
		case operator == '/' && x.Sign() == 0:
			return nil, e.errorf(start, "%s has a zero denominator", e.since(start))
		case operator == ' ' && (divided || spaced): // 1/2(3), or an equation's number after it
			return nil, e.errorf(start, "%s is ambiguous; write * or add parentheses", e.since(start))
		default:
			if operator == '/' {
				x.Inv(x)
			}
			if scale != nil {
				x.Mul(x, scale)
			}
			if err := e.bound(x); err != nil {
				return nil, err
			}
			scale = x
		}
		switch divided = operator == '/'; e.next.symbol {
		case '*', '/':
			operator = e.next.symbol
			e.passOperator()
		case nameToken, '(':
			if operator = ' '; e.columns == nil {
				return nil, e.unexpected("an operator")
			}
		case numberToken:
			e.advance()
			return nil, e.errorf(start, "%s lacks an operator before its last number", e.since(start))
		default:
			return e.scaled(variable, scale)
		}
	}
}

func (e *expression) scaled(l linear, scale *big.Rat) (linear, error) {
	if l == nil {
		return linear{{noColumn, scale}}, nil
	}
	for i := 0; scale != nil && i < len(l); i++ {
		x := l[i].coefficient
		if err := e.bound(x.Mul(x, scale)); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// bound holds a computed number to the limits of a written one.
func (e *expression) bound(x *big.Rat) error {
	const bitsPerDigit = 4 // rounded up
	bits := x.Num().BitLen()
	if !x.IsInt() {
		bits = max(bits, x.Denom().BitLen())
	}
	if bits <= 64 {
		return e.failure
	}
	if err := e.ctx.Err(); err != nil {
		return err
	}
	if bits/bitsPerDigit-e.opts.Limits.Exponent > e.opts.Limits.Digits {
		return e.limitf(e.last, "a computed number is over the limit of %d digits", e.opts.Limits.Digits)
	}
	if err := e.budget.Grow(int64(min(bits/bitsPerDigit, e.opts.Limits.Exponent))); err != nil {
		return e.fail(e.last, err)
	}
	return e.fail(e.last, e.numbers.Keep(x))
}

func (e *expression) nonlinear(start int) error {
	return e.errorf(start, "the term %s is not linear (nonlinear terms are not supported)", e.since(start))
}
