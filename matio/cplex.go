package matio

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/lp"
)

// cplexReader reads CPLEX's LP format.
type cplexReader struct {
	*programBuilder
	token     cplexToken
	section   cplexSection
	names     map[string]bool // of the constraints
	slots     []int           // where each variable was last put in a list of terms
	exponents []cplexExponent
}

func readCPLEX(b *programBuilder) error {
	c := &cplexReader{programBuilder: b, names: map[string]bool{}}
	c.seek(0)
	err := c.readObjective()
	for err == nil && c.token.kind != cplexEnd && c.section != cplexLast {
		err = cmp.Or(c.poll(), c.readStatement())
	}
	switch {
	case err != nil:
		return err
	case c.section != cplexLast:
		c.notef(nowhere, "the file ends without End; check that it is not truncated")
	case c.token.kind != cplexEnd:
		return c.errorf(c.token.at, "%s follows End", number.Quote(c.token.text))
	}
	if err := c.refuseDoubtfulExponents(); err != nil {
		return err
	}
	for _, v := range c.belowDefault() {
		c.noteOnce(nowhere, "%s has a negative upper bound but keeps its default lower bound of 0; write -inf <= before it to lift that", number.Quote(v.Name))
	}
	for i := range c.problem.Constraints {
		if constraint := &c.problem.Constraints[i]; constraint.Name == "" {
			constraint.Name = "c" + strconv.Itoa(i+1)
			for c.names[constraint.Name] {
				constraint.Name += "_"
			}
		}
	}
	return nil
}

func (c *cplexReader) seek(at int) { c.token = lexCPLEX(c.text, at) }

func (c *cplexReader) next() cplexToken {
	t := c.token
	c.seek(t.end())
	return t
}

// heading returns the section that the next token opens, if any.
func (c *cplexReader) heading() (cplexSection, int) {
	section, end := cplexHeading(c.text, c.token)
	if section == cplexConstraints && c.section != cplexNoSection && end == c.token.end() {
		return cplexNoSection, 0 // a variable named st
	}
	return section, end
}

func (c *cplexReader) atName() bool {
	section, _ := c.heading()
	return c.token.kind == cplexName && section == cplexNoSection
}

func (c *cplexReader) unexpected(wanted string) error {
	switch t := c.token; {
	case t.kind == cplexEnd:
		return c.errorf(t.at, "the file ends where %s should be, so it may be truncated", wanted)
	case t.text == "[" || t.text == "^" || t.text == "*":
		return c.errorf(t.at, "%s makes a nonlinear term, which a linear program cannot have", number.Quote(t.text))
	case t.text == "->":
		return c.errorf(t.at, "an indicator constraint makes this more than a linear program")
	case t.text == ";":
		return c.refuseSemicolon(t.at)
	}
	return c.errorf(c.token.at, "%s stands where %s should be", number.Quote(c.token.text), wanted)
}

func (c *cplexReader) refuseSemicolon(at int) error {
	return c.errorf(at, "a semicolon ends a statement in lp_solve's format, but this is read as CPLEX's; lp_solve can write MPS")
}

// label reads "name:", if it is there.
func (c *cplexReader) label() span {
	if c.token.kind == cplexName || c.token.kind == cplexNumber {
		if colon := lexCPLEX(c.text, c.token.end()); colon.text == ":" {
			name := c.token.span
			c.seek(colon.end())
			return name
		}
	}
	return span{}
}

func (c *cplexReader) readObjective() error {
	if strings.EqualFold(c.token.text, "problem") { // as QSopt writes
		c.next()
		if objectiveSense(c.token.text) == 0 {
			line := c.lineAt(c.token.at)
			c.problem.Name = line.trim().text
			c.seek(line.end())
		}
	}
	sense := objectiveSense(c.token.text)
	if sense == 0 {
		return c.unexpected("Minimize or Maximize")
	}
	c.problem.Maximize = sense < 0
	if c.next(); c.token.text == ":" {
		c.next()
	}
	c.label()
	terms, constant, err := c.sum()
	if err != nil {
		return err
	}
	for _, t := range terms {
		c.problem.Variables[t.Variable].Cost = t.Coefficient
	}
	c.problem.Constant = constant
	return nil
}

func (c *cplexReader) readStatement() error {
	if section, end := c.heading(); section != cplexNoSection {
		c.section = section
		c.seek(end)
		return nil
	}
	switch c.section {
	case cplexNoSection:
		return c.unexpected("+, - or Subject To")
	case cplexConstraints:
		return c.readConstraint()
	case cplexBounds:
		return c.readBound()
	case cplexNonlinear:
		return c.errorf(c.token.at, "semi-continuous variables and special ordered sets make this more than a linear program")
	}
	name := c.token.span
	j, err := c.readVariable()
	if err != nil {
		return err
	}
	if v, one := &c.problem.Variables[j], big.NewRat(1, 1); c.section == cplexBinaries {
		if v.Lower == nil || v.Lower.Sign() < 0 {
			v.Lower = new(big.Rat)
		}
		if v.Upper == nil || v.Upper.Cmp(one) > 0 {
			v.Upper = one
		}
	}
	return c.integer(name)
}

func (c *cplexReader) readVariable() (int, error) {
	if c.token.kind != cplexName {
		return 0, c.unexpected("a variable")
	}
	name := c.next().span
	if j, known := c.columns[name.text]; known {
		return j, nil
	}
	if err := c.checkName(name); err != nil {
		return 0, err
	}
	switch {
	case isInfinity(name.text) || strings.EqualFold(name.text, "nan"):
		return 0, c.errorf(name.at, "%s stands where a variable or a finite number should be", number.Quote(name.text))
	case c.section > cplexConstraints:
		c.noteOnce(name.at, "%s is in no constraint, and not in the objective", number.Quote(name.text))
	}
	c.slots = append(c.slots, 0)
	return c.variable(name)
}

// signs reads any signs, and reports whether there were some and whether they negate.
func (c *cplexReader) signs() (signed, negative bool) {
	for c.token.kind == cplexSign {
		signed, negative = true, negative != c.next().negative
	}
	return signed, negative
}

// sum reads terms for as long as signs join them. It adds up those of one variable.
func (c *cplexReader) sum() (terms []lp.Term, constant *big.Rat, err error) {
	for first := true; ; first = false {
		signed, negative := c.signs()
		if !signed && (!first || c.token.kind != cplexNumber && !c.atName()) {
			return terms, constant, nil
		}
		at, isConstant := c.token.at, false
		coefficient := c.numbers.ZeroRat().SetInt64(1)
		if c.token.kind == cplexNumber {
			n := c.next().span
			c.watchExponent(n, true)
			if coefficient, err = c.rat(n); err != nil {
				return nil, nil, err
			}
			if isConstant = c.token.text != "*" && !c.atName(); c.token.text == "*" {
				c.next()
			}
		}
		if negative {
			coefficient.Neg(coefficient)
		}
		total := &constant
		if !isConstant {
			j, err := c.readVariable()
			if err != nil {
				return nil, nil, err
			}
			if slot := c.slots[j]; slot >= len(terms) || terms[slot].Variable != j {
				c.slots[j], terms = len(terms), append(terms, lp.Term{Variable: j})
			}
			total = &terms[c.slots[j]].Coefficient
		}
		if err := cmp.Or(c.accumulate(total, coefficient, at), c.spend(at, termBytes)); err != nil {
			return nil, nil, err
		}
	}
}

func (c *cplexReader) accumulate(total **big.Rat, x *big.Rat, at int) error {
	if *total == nil {
		*total = x
		return nil
	}
	(*total).Add(*total, x)
	return cmp.Or(c.fail(at, c.numbers.Keep(*total)), c.ctx.Err())
}

// readLimit reads a signed number or infinity. If there is none, it reads nothing.
func (c *cplexReader) readLimit() (l limit, found bool, err error) {
	start := c.token
	_, negative := c.signs()
	if c.token.kind != cplexNumber && !isInfinity(c.token.text) {
		c.token = start
		return limit{}, false, nil
	}
	if c.token.kind == cplexNumber {
		c.watchExponent(c.token.span, false)
	}
	if l, err = c.limit(c.next().span); negative && l.value != nil {
		l.value.Neg(l.value)
	}
	l.negative = negative
	return l, true, err
}

// comparison is one side of a constraint or a bound, as seen from its middle.
type comparison struct {
	relation Relation
	limit    limit
}

// leftSide reads "2 <=", if it is there.
func (c *cplexReader) leftSide() ([]comparison, error) {
	start := c.token
	c.signs()
	followed := lexCPLEX(c.text, c.token.end()).kind == cplexRelation
	if c.token = start; !followed {
		return nil, nil
	}
	l, found, err := c.readLimit()
	if !found || err != nil {
		return nil, err
	}
	mirror := map[Relation]Relation{LessEqual: GreaterEqual, GreaterEqual: LessEqual, Equal: Equal}
	return []comparison{{mirror[c.next().relation], l}}, nil
}

// rightSide reads "<= 5", which must face the left side if there is one.
func (c *cplexReader) rightSide(left []comparison) ([]comparison, error) {
	if c.token.kind != cplexRelation {
		return nil, c.unexpected("+, -, <=, >= or =")
	}
	relation := c.next()
	if len(left) > 0 && (left[0].relation == relation.relation || left[0].relation == Equal || relation.relation == Equal) {
		return nil, c.errorf(relation.at, "the two relations of a range must both be <= or both be >=")
	}
	l, found, err := c.readLimit()
	if !found {
		return nil, c.unexpected("a number")
	}
	return append(left, comparison{relation.relation, l}), err
}

func (c *cplexReader) readConstraint() error {
	name := c.label()
	if name.text != "" && c.names[name.text] {
		return c.errorf(name.at, "two constraints are named %s", number.Quote(name.text))
	}
	c.names[name.text] = true
	start := c.token
	sides, err := c.leftSide()
	if err != nil {
		return err
	}
	if sides != nil && c.atLastNumber() { // as in "0 >= 1"
		c.token, sides = start, nil
	}
	terms, constant, err := c.sum()
	if err != nil {
		return err
	}
	if name.text == "" && c.token.at == start.at {
		return c.unexpected("a constraint")
	}
	if sides, err = c.rightSide(sides); err != nil {
		return err
	}
	if !c.token.startsLine && lexCPLEX(c.text, c.token.end()).text != ":" {
		return c.unexpected("a new line, after the one number on the right,")
	}
	constraint := lp.Constraint{Name: name.text, Terms: terms}
	for _, side := range sides {
		if value := side.limit.value; value != nil && constant != nil {
			value.Sub(value, constant)
		}
		if err := c.impose(&constraint.Lower, &constraint.Upper, side.relation, side.limit); err != nil {
			return err
		}
	}
	c.problem.Constraints = append(c.problem.Constraints, constraint)
	return c.spend(start.at, lineBytes)
}

// atLastNumber reports whether a signed number is all that is left of the line.
func (c *cplexReader) atLastNumber() bool {
	start := c.token
	defer func() { c.token = start }()
	c.signs()
	return c.next().kind == cplexNumber && c.token.startsLine
}

func (c *cplexReader) readBound() error {
	sides, err := c.leftSide()
	if err != nil {
		return err
	}
	j, err := c.readVariable()
	switch {
	case err != nil:
		return err
	case sides == nil && strings.EqualFold(c.token.text, "free"):
		c.next()
		c.free(j)
	case sides == nil && c.token.kind != cplexRelation:
		return c.unexpected("<=, >=, = or free")
	case c.token.kind == cplexRelation:
		if sides, err = c.rightSide(sides); err != nil {
			return err
		}
	}
	for _, side := range sides {
		if err := c.bound(j, side.relation, side.limit); err != nil {
			return err
		}
	}
	return nil
}
