package matio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/lp"
)

// ProgramFormat names a way of writing a linear program. The empty one means detection.
type ProgramFormat string

// The formats of linear programs.
const (
	// MPS is free MPS, or else fixed MPS, whichever the text is valid in.
	MPS ProgramFormat = "mps"
	// FixedMPS keeps its fields in fixed columns, so names may hold spaces or be left out.
	FixedMPS ProgramFormat = "fixed-mps"
	// FreeMPS separates its fields by spaces.
	FreeMPS ProgramFormat = "free-mps"
	// CPLEXLP is CPLEX's LP format, in which a program is written as formulas.
	CPLEXLP ProgramFormat = "lp"
)

// ProgramOptions control the reading of a linear program. Nil and the zero value mean the defaults.
type ProgramOptions struct {
	// Name, Encoding and Limits are as in [Options].
	Name, Encoding string
	Limits         Limits
	// Format overrides detection.
	Format ProgramFormat
	// Relax lets integer variables take any value within their bounds. Without
	// it, they are refused with an error that matches [ErrIntegerVariable].
	Relax bool
}

// ErrIntegerVariable matches the refusal of a program with integer variables.
var ErrIntegerVariable = errors.New("a linear program cannot have integer variables")

// Program is a linear program as its file gave it.
type Program struct {
	// Problem has a distinct name for each variable and for each constraint.
	Problem *lp.Problem
	// Notes tell what was skipped or assumed, one line each. Show them to the user.
	Notes []string
}

// ReadProgram reads a linear program in MPS or in CPLEX's LP format, exactly.
//
// As both formats prescribe, a variable has the bounds 0 <= x < infinity unless
// the file gives others. A bound or right-hand side of size 1e30 or more is infinite.
func ReadProgram(ctx context.Context, r io.Reader, opts *ProgramOptions) (*Program, error) {
	o := check.OrDefault(opts)
	s, err := openSource(ctx, r, &Options{Name: o.Name, Encoding: o.Encoding, Limits: o.Limits})
	if err != nil {
		return nil, err
	}
	if o.Format == "" {
		if o.Format, err = s.detectProgram(); err != nil {
			return nil, err
		}
	}
	b := newProgramBuilder(s, o.Relax)
	switch o.Format {
	case CPLEXLP:
		err = readCPLEX(b)
	case FixedMPS, FreeMPS:
		_, err = readMPS(b, o.Format == FixedMPS)
	case MPS:
		b, err = readAnyMPS(b)
	default:
		err = check.Invalidf("unknown format %q; linear programs are in %s, %s, %s or %s", o.Format, MPS, FixedMPS, FreeMPS, CPLEXLP)
	}
	if err != nil {
		return nil, err
	}
	return &Program{&b.problem, b.notes}, nil
}

func (s *source) detectProgram() (ProgramFormat, error) {
	for line := range s.lines(0) {
		if line.text[0] == '*' || line.text[0] == '\\' {
			continue
		}
		word, _ := line.cutWord()
		key, _, _ := strings.Cut(strings.ToLower(word.text), ":")
		ending := filepath.Ext(strings.TrimSuffix(strings.ToLower(s.opts.Name), ".gz"))
		switch {
		case mpsSectionOf(word.text) != noSection:
			return MPS, nil
		case objectiveSense(key) != 0, key == "problem", ending == ".lp":
			return CPLEXLP, nil
		case ending == ".mps":
			return MPS, nil
		}
		return "", s.errorf(line.at, "a linear program starts with NAME or ROWS (MPS), or with Minimize or Maximize (LP), not with %s", number.Quote(line.text))
	}
	return "", s.errorf(nowhere, "the input is empty: it holds no linear program")
}

// objectiveSense returns 1 for a word that asks for a minimum, -1 for a maximum, and otherwise 0.
func objectiveSense(word string) int {
	switch strings.ToLower(word) {
	case "min", "minimize", "minimise", "minimum":
		return 1
	case "max", "maximize", "maximise", "maximum":
		return -1
	}
	return 0
}

// programBuilder is what the readers of linear programs share.
type programBuilder struct {
	source
	relax    bool
	problem  lp.Problem
	columns  map[string]int
	hasLower []bool // whether the file gave the variable a lower bound
	noted    map[string]bool
	infinity *big.Int
}

// What the parts of a program take in memory, with small numbers.
const (
	termBytes = 112
	lineBytes = 320 // a variable or a constraint
)

// newProgramBuilder starts with the whole budget, so that a text can be tried in a second way.
func newProgramBuilder(s *source, relax bool) *programBuilder {
	const infiniteExponent = 30
	b := &programBuilder{source: *s, relax: relax, columns: map[string]int{}, noted: map[string]bool{}}
	limits := s.opts.Limits
	b.budget = number.NewBudget(limits.Digits, limits.Exponent, limits.Memory)
	b.numbers, b.notes = number.NewParser(b.budget), append([]string(nil), s.notes...)
	b.infinity = new(big.Int).Exp(big.NewInt(10), big.NewInt(infiniteExponent), nil)
	return b
}

func (b *programBuilder) spend(at int, bytes int64) error {
	if !b.budget.Reserve(1, bytes) {
		return b.limitf(at, "the program is too large: it is over the memory limit of %d bytes", b.opts.Limits.Memory)
	}
	return b.poll()
}

// noteOnce makes a note unless one of the same kind has been made.
func (b *programBuilder) noteOnce(at int, format string, args ...any) {
	if !b.noted[format] {
		b.noted[format] = true
		b.notef(at, format, args...)
	}
}

// variable returns the index of a name, which is declared by its first use.
func (b *programBuilder) variable(name span) (int, error) {
	j, known := b.columns[name.text]
	if known {
		return j, nil
	}
	j = len(b.problem.Variables)
	b.problem.Variables = append(b.problem.Variables, lp.Variable{Name: name.text, Lower: b.numbers.ZeroRat()})
	b.columns[name.text], b.hasLower = j, append(b.hasLower, false)
	return j, b.spend(name.at, lineBytes)
}

// integer refuses or relaxes an integer variable.
func (b *programBuilder) integer(name span) error {
	if !b.relax {
		return b.fail(name.at, fmt.Errorf("%s is declared integer, and %w", number.Quote(name.text), ErrIntegerVariable))
	}
	b.noteOnce(name.at, "%s and any other integer variables were relaxed: they may take any value within their bounds", number.Quote(name.text))
	return nil
}

func (b *programBuilder) rat(word span) (*big.Rat, error) {
	x, err := b.numbers.Rat(word.text)
	return x, b.fail(word.at, err)
}

// limit is a bound or a right-hand side.
type limit struct {
	value    *big.Rat // nil if infinite
	negative bool
	at       int
}

func isInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity") || word == "∞"
}

func (b *programBuilder) limit(word span) (limit, error) {
	unsigned := strings.TrimPrefix(word.text, "+")
	if unsigned == word.text {
		unsigned = strings.TrimPrefix(word.text, "-")
	}
	if isInfinity(unsigned) {
		return limit{nil, word.text[0] == '-', word.at}, nil
	}
	x, err := b.rat(word)
	if err != nil {
		return limit{}, err
	}
	return b.limitOf(x, word.at), nil
}

func (b *programBuilder) limitOf(x *big.Rat, at int) limit {
	if x.Num().CmpAbs(b.infinity) >= 0 && x.Num().CmpAbs(new(big.Int).Mul(b.infinity, x.Denom())) >= 0 {
		b.noteOnce(at, "a bound of size 1e30 or more was taken as infinite")
		return limit{nil, x.Sign() < 0, at}
	}
	return limit{x, x.Sign() < 0, at}
}

// impose sets the bounds that "relation l" gives to a variable or a constraint.
func (b *programBuilder) impose(lower, upper **big.Rat, relation Relation, l limit) error {
	setsLower, setsUpper := relation != LessEqual, relation != GreaterEqual
	if l.value == nil && (l.negative && setsUpper || !l.negative && setsLower) {
		return b.errorf(l.at, "no value can meet this infinite bound")
	}
	switch {
	case setsLower && setsUpper:
		*lower, *upper = l.value, b.numbers.ZeroRat().Set(l.value)
	case setsLower:
		*lower = l.value
	default:
		*upper = l.value
	}
	return nil
}

func (b *programBuilder) bound(j int, relation Relation, l limit) error {
	v := &b.problem.Variables[j]
	b.hasLower[j] = b.hasLower[j] || relation != LessEqual
	return b.impose(&v.Lower, &v.Upper, relation, l)
}

func (b *programBuilder) free(j int) {
	b.problem.Variables[j].Lower, b.problem.Variables[j].Upper, b.hasLower[j] = nil, nil, true
}

// belowDefault lists the variables whose upper bound is under their default lower bound of 0.
func (b *programBuilder) belowDefault() (variables []*lp.Variable) {
	for j := range b.problem.Variables {
		if v := &b.problem.Variables[j]; !b.hasLower[j] && v.Upper != nil && v.Upper.Sign() < 0 {
			variables = append(variables, v)
		}
	}
	return variables
}
