package matio

// The factors of an expression: signs, powers, numbers, names and parentheses.

import (
	"math/big"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

func (e *expression) signed() (linear, error) {
	minus := e.signs()
	l, err := e.power()
	if minus {
		l.negate()
	}
	return l, err
}

func (e *expression) signs() (minus bool) {
	for e.next.symbol == '-' || e.next.symbol == '+' {
		minus = minus != (e.next.symbol == '-')
		e.advance()
	}
	return minus
}

var lowerDigits = strings.NewReplacer("⁻", "-", "⁺", "+", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4",
	"⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")

func (e *expression) power() (linear, error) {
	start := e.next.at
	base, err := e.atom()
	if err != nil || e.next.symbol != '^' && e.next.symbol != superscriptToken {
		return base, err
	}
	exponent, err := e.exponent()
	if err != nil {
		return nil, err
	}
	n, x := exponent[0].coefficient, base[0].coefficient
	switch {
	case e.next.symbol == '^':
		return nil, e.errorf(start, "a power of the power %s is ambiguous; add parentheses", e.since(start))
	case exponent.isConstant() && n.IsInt() && n.Num().IsInt64() && n.Num().Int64() == 1:
		return base, nil
	case !base.isConstant() || !exponent.isConstant():
		return nil, e.nonlinear(start)
	case !n.IsInt():
		return nil, e.errorf(start, "the exponent in %s is not an integer", e.since(start))
	case x.Sign() == 0 && n.Sign() < 0:
		return nil, e.errorf(start, "%s has a zero denominator", e.since(start))
	}
	const digitsPerBit = 0.30103
	size := new(big.Int).Abs(n.Num())
	count, _ := size.Float64()
	bits := max(x.Num().BitLen(), x.Denom().BitLen(), 2) - 1
	if err := e.budget.Grow(int64(min(count*float64(bits)*digitsPerBit, 1<<60))); err != nil {
		return nil, e.fail(start, err)
	}
	if x.Set(x); n.Sign() < 0 { // Set lets Denom refer to x's own denominator
		x.Inv(x)
	}
	x.Num().Exp(x.Num(), size, nil) // powers of coprime numbers are coprime
	x.Denom().Exp(x.Denom(), size, nil)
	return base, e.bound(x)
}

func (e *expression) exponent() (linear, error) {
	mark := e.next
	if e.advance(); mark.symbol == superscriptToken {
		x, err := e.numbers.Rat(lowerDigits.Replace(mark.text))
		return linear{{noColumn, x}}, e.fail(mark.at, err)
	}
	minus := e.signs()
	l, err := e.atom()
	if minus {
		l.negate()
	}
	return l, err
}

// repeatingDigits matches the end of 0.1(6).
var repeatingDigits = pattern(`^\(\d+\)`)

func (e *expression) atom() (linear, error) {
	t := e.next
	if e.failure != nil {
		return nil, e.failure
	}
	if e.columns != nil && !e.budget.Reserve(1, bytesPerTerm) {
		return nil, e.tooManyTerms(t.at)
	}
	switch t.symbol {
	case numberToken:
		if e.advance(); e.next.symbol == '(' && strings.Contains(t.text, ".") {
			if period := repeatingDigits().FindString(e.text[t.end():e.end]); period != "" {
				return nil, e.fail(t.at, number.Explain(t.text+period))
			}
		}
		x, err := e.numbers.Rat(t.text)
		if e.columns != nil && strings.ContainsAny(t.text, "eEdD") && !strings.ContainsAny(t.text, "xX") {
			e.exponents = append(e.exponents, t.span)
		}
		return linear{{noColumn, x}}, e.fail(t.at, err)
	case '(':
		parts, err := e.parenthesized()
		if err == nil && len(parts) > 1 {
			err = e.errorf(t.at, "%s is not a number: it has a comma inside", e.since(t.at))
		}
		if err != nil {
			return nil, err
		}
		return parts[0], nil
	case nameToken:
		e.advance()
		return e.named(t.span)
	}
	return nil, e.unexpected("a term")
}

// parenthesized reads sums between parentheses, separated by commas.
func (e *expression) parenthesized() (parts []linear, err error) {
	open := e.next.at
	if e.depth++; e.depth > e.opts.Limits.Depth {
		return nil, e.tooDeep(open)
	}
	const mostArguments = 2
	for len(parts) == 0 || e.next.symbol == ',' && len(parts) < mostArguments {
		e.passOperator()
		part, err := e.sum()
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	if e.next.symbol != ')' {
		return nil, e.errorf(open, "this parenthesis is not closed")
	}
	e.depth--
	e.advance()
	return parts, nil
}

func (s *source) tooManyTerms(at int) error {
	return s.limitf(at, "the terms are too many for the memory limit of %d bytes", s.opts.Limits.Memory)
}

func (s *source) tooDeep(at int) error {
	return s.limitf(at, "the nesting is too deep: the limit is a depth of %d", s.opts.Limits.Depth)
}

// constructors wrap an exact number, or a numerator and a denominator.
var constructors = strings.Fields(`Rational Fraction Integer S QQ ZZ sym mpq mpz
	int8 int16 int32 int64 uint8 uint16 uint32 uint64 float16 float32 float64`)

func (e *expression) named(name span) (linear, error) {
	called := e.next.symbol == '('
	if called && slices.Contains(constructors, name.text) && (e.columns == nil || len(name.text) > len("QQ")) {
		return e.constructed(name)
	}
	switch {
	case e.columns == nil, number.Placeholder(name.text):
		return nil, e.fail(name.at, number.Explain(name.text))
	case called:
		if _, err := e.parenthesized(); err != nil {
			return nil, err
		}
		return nil, e.errorf(name.at, "the term %s is not linear (nonlinear terms and functions are not supported); "+
			"write a subscript as x1 or x[1]", e.since(name.at))
	}
	column, known := e.columns[name.text]
	if !known {
		column = len(e.names)
		e.columns[name.text], e.names = column, append(e.names, name)
	}
	return linear{{column, e.numbers.ZeroRat().SetInt64(1)}}, nil
}

func (e *expression) constructed(name span) (linear, error) {
	parts, err := e.parenthesized()
	if err != nil {
		return nil, err
	}
	top, bottom := parts[0], parts[len(parts)-1]
	x, ratio := top[0].coefficient, slices.Contains([]string{"Rational", "Fraction", "QQ", "mpq"}, name.text)
	whole := strings.Contains(strings.ToLower(name.text), "int") || name.text == "ZZ" || name.text == "mpz"
	switch {
	case !top.isConstant() || !bottom.isConstant() || len(parts) > 1 && !ratio || whole && !x.IsInt():
		return nil, e.errorf(name.at, "%s is not a number", e.since(name.at))
	case len(parts) == 1:
		return top, nil
	case bottom[0].coefficient.Sign() == 0:
		return nil, e.errorf(name.at, "%s has a zero denominator", e.since(name.at))
	}
	return top, e.bound(x.Quo(x, bottom[0].coefficient))
}
