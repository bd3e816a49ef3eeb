package matio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/internal/textin"
)

// source is one input, held whole. Every reader works on offsets into its text,
// which become lines and columns only when there is something to report.
type source struct {
	ctx     context.Context
	opts    Options // with the defaults filled in
	text    string
	budget  *number.Budget
	numbers *number.Parser // for the calling goroutine
	notes   []string
	steps   int
}

// span is a piece of the text and its offset.
type span struct {
	text string
	at   int
}

// nowhere is the offset of a fault that has no one place.
const nowhere = -1

func newSource(ctx context.Context, opts *Options) (*source, error) {
	o, err := opts.withDefaults()
	if err != nil {
		return nil, err
	}
	budget := number.NewBudget(o.Limits.Digits, o.Limits.Exponent, o.Limits.Memory)
	return &source{ctx: ctx, opts: o, budget: budget, numbers: number.NewParser(budget)}, ctx.Err()
}

// openSource reads and unpacks r, and decodes it unless it is a .npy file.
func openSource(ctx context.Context, r io.Reader, opts *Options) (*source, error) {
	s, err := newSource(ctx, opts)
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, check.Invalidf("the reader is nil")
	}
	s.text, err = textin.Load(ctx, r, s.opts.Limits.Bytes)
	switch {
	case errors.Is(err, textin.ErrTooLong):
		return nil, s.limitf(nowhere, "the input is too large: the limit is %d bytes, after unpacking", s.opts.Limits.Bytes)
	case errors.Is(err, textin.ErrDamaged):
		return nil, s.fail(nowhere, err)
	case err != nil:
		return nil, err
	case strings.HasPrefix(s.text, npyMagic):
		return s, nil
	}
	return s, s.decode()
}

func (s *source) decode() error {
	text, guessed, err := textin.Decode(s.text, s.opts.Encoding)
	if err != nil {
		return s.fail(nowhere, err)
	}
	if end := len(strings.TrimRight(text, " \n")); len(text)-end > sampleBytes {
		text = text[:end] // or each pass over the text would crawl through the blanks
	}
	if s.text = text; guessed {
		s.notef(nowhere, "the text is not UTF-8, and was read as Windows-1252; name its encoding if names look wrong")
	}
	return nil
}

// fail places an error at an offset. It leaves nil and cancellation as they are.
func (s *source) fail(at int, err error) error {
	if err == nil || errors.Is(err, s.ctx.Err()) {
		return err
	}
	placed := &ParseError{File: s.opts.Name, Err: err}
	if at != nowhere {
		placed.Line, placed.Column = textin.Position(s.text, at)
	}
	return placed
}

func (s *source) errorf(at int, format string, args ...any) error {
	return s.fail(at, fmt.Errorf(format, args...))
}

func (s *source) limitf(at int, format string, args ...any) error {
	return s.fail(at, number.Limitf(format, args...))
}

// notef records something that was skipped or assumed.
func (s *source) notef(at int, format string, args ...any) {
	line := 0
	if at != nowhere {
		line = s.lineOf(at)
	}
	s.notes = append(s.notes, place(s.opts.Name, line, 0)+fmt.Sprintf(format, args...))
}

func (s *source) lineOf(at int) int {
	line, _ := textin.Position(s.text, at)
	return line
}

// poll is called once a small step of work, and now and then looks for cancellation.
func (s *source) poll() error {
	const every = 1 << 8
	if s.steps++; s.steps%every != 0 {
		return nil
	}
	return s.ctx.Err()
}

// lineAt returns the rest of the line from an offset, without its ending.
func (s *source) lineAt(at int) span {
	rest := s.text[at:]
	if end := strings.IndexByte(rest, '\n'); end >= 0 {
		rest = rest[:end]
	}
	return span{rest, at}
}

// lines yields the lines from an offset on, trimmed, and without blank lines and comments.
func (s *source) lines(from int) iter.Seq[span] {
	return func(yield func(span) bool) {
		for from < len(s.text) {
			line := s.lineAt(span{s.text, 0}.from(from).trimLeft().at)
			from = line.end() + 1
			if line = line.trim(); line.text != "" && !isComment(line.text) && !yield(line) {
				return
			}
		}
	}
}

// firstLine returns the first that lines would yield, or an empty span at the end of the text.
func (s *source) firstLine(from int) span {
	for line := range s.lines(from) {
		return line
	}
	return span{"", len(s.text)}
}

// isComment reports whether a trimmed line is a comment. A spreadsheet's #N/A
// is not, and neither is a cell that holds only # or %.
func isComment(line string) bool {
	if line == "" || (line[0] != '#' && line[0] != '%') {
		return strings.HasPrefix(line, "//") || strings.HasPrefix(line, `\\`)
	}
	cell := line
	if end := strings.IndexAny(line, ",;\t "); end >= 0 {
		cell = line[:end]
		if strings.Trim(cell, "#%") == "" && (line[end] == ',' || line[end] == ';') {
			return false
		}
	}
	return !number.Placeholder(cell)
}

func (p span) end() int { return p.at + len(p.text) }

func (p span) from(i int) span { return span{p.text[i:], p.at + i} }

func (p span) upTo(i int) span { return span{p.text[:i], p.at} }

func (p span) trimLeft() span {
	i := 0
	for i < len(p.text) && isSpace(p.text[i]) {
		i++
	}
	return p.from(i)
}

func (p span) trim() span {
	p = p.trimLeft()
	end := len(p.text)
	for end > 0 && isSpace(p.text[end-1]) {
		end--
	}
	return p.upTo(end)
}

// cutWord returns the first run of characters other than spaces, and what follows it.
func (p span) cutWord() (word, rest span) {
	p = p.trimLeft()
	i := 0
	for i < len(p.text) && !isSpace(p.text[i]) {
		i++
	}
	return p.upTo(i), p.from(i)
}

// words fills into with the words of p, and reports whether there are exactly that many.
func (p span) words(into []span) bool {
	for i := range into {
		if into[i], p = p.cutWord(); into[i].text == "" {
			return false
		}
	}
	return p.trimLeft().text == ""
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || '\t' <= c && c <= '\r') }

func isDigit(c byte) bool { return c-'0' <= 9 }

func isOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// byteSet is for the inner loops, in which isOneOf would be too slow.
func byteSet(members string) (set [256]bool) {
	for i := range len(members) {
		set[members[i]] = true
	}
	return set
}

func allDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}
