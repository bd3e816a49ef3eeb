package matio

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/matrix"
)

// Writable is a type whose matrices can be written. A string is a number that
// is already spelled out, such as a decimal of any precision.
type Writable interface {
	Element | string
}

// WriteOptions control writing. Nil and the zero value mean plain text.
type WriteOptions struct {
	// Name is the file that is being written. Its ending picks the format, and ".gz" adds gzip.
	Name string
	// Format overrides the ending.
	Format Format
	// Header names the columns, and Labels the rows, in text, CSV, TSV and LaTeX;
	// other formats have no place for them. No name can act as a formula or a command.
	Header, Labels []string
}

// Write writes a so that [Read] gives the same matrix. A float64 gets the
// shortest decimal that rounds back to it. What a format cannot hold, such as
// 1/3 in .npy, is an error before anything is written.
func Write[T Writable](ctx context.Context, w io.Writer, a matrix.Dense[T], opts *WriteOptions) error {
	if opts == nil {
		opts = new(WriteOptions)
	}
	out, err := newWriter(ctx, a, opts)
	if err != nil {
		return err
	}
	if w == nil {
		return check.Invalidf("the writer is nil")
	}
	finish := func() error { return nil }
	if strings.HasSuffix(strings.ToLower(opts.Name), ".gz") {
		packer := gzip.NewWriter(w)
		w, finish = packer, packer.Close
	}
	const bufferBytes = 1 << 16
	out.buffer = bufio.NewWriterSize(w, bufferBytes)
	if out.write(); !out.ok() {
		return out.err
	}
	if err := out.buffer.Flush(); err != nil {
		return err
	}
	return finish()
}

// writer writes one matrix, whatever its element type. After an error it does nothing.
type writer struct {
	ctx            context.Context
	buffer         *bufio.Writer
	err            error
	format         Format
	rows, cols     int
	header, labels []string
	floats         bool
	// entry spells an entry; decimal does too, but prefers 0.5 to 1/2.
	entry, decimal func(i, j int) string
}

func newWriter[T Writable](ctx context.Context, a matrix.Dense[T], opts *WriteOptions) (*writer, error) {
	format, err := ParseFormat(string(opts.Format))
	if err != nil {
		return nil, err
	}
	w := &writer{ctx: ctx, format: cmp.Or(format, FormatOf(opts.Name), Text), rows: a.Rows(), cols: a.Cols()}
	if len(opts.Header) > 0 {
		w.header, err = opts.Header, check.Length("the header", len(opts.Header), w.cols)
	}
	if len(opts.Labels) > 0 && err == nil {
		w.labels, err = opts.Labels, check.Length("the list of labels", len(opts.Labels), w.rows)
	}
	w.err = err
	switch a := any(a).(type) {
	case matrix.Dense[*big.Rat]:
		w.require("a number", func(i, j int) bool { return a.At(i, j) != nil })
		w.entry = func(i, j int) string { return spellRat(a.At(i, j)) }
		w.decimal = func(i, j int) string { return spellDecimal(a.At(i, j)) }
	case matrix.Dense[*big.Int]:
		w.require("a number", func(i, j int) bool { return a.At(i, j) != nil })
		w.entry = func(i, j int) string { return spellInt(a.At(i, j)) }
	case matrix.Dense[float64]:
		w.require("a finite number", func(i, j int) bool { return math.Abs(a.At(i, j)) <= math.MaxFloat64 })
		w.entry, w.floats = func(i, j int) string { return spellFloat(a.At(i, j)) }, true
	case matrix.Dense[string]:
		w.require("a number", func(i, j int) bool { return isPlainNumber(a.At(i, j)) })
		w.entry = a.At
	}
	if w.decimal == nil {
		w.decimal = w.entry
	}
	w.ok()
	return w, w.err
}

func spellInt(x *big.Int) string {
	if x.IsInt64() {
		return strconv.FormatInt(x.Int64(), 10)
	}
	return x.String()
}

func spellRat(x *big.Rat) string {
	if x.IsInt() {
		return spellInt(x.Num())
	}
	return spellInt(x.Num()) + "/" + spellInt(x.Denom())
}

func spellDecimal(x *big.Rat) string {
	if !x.IsInt() {
		if places, exact := x.FloatPrec(); exact {
			return x.FloatString(places)
		}
	}
	return spellRat(x)
}

// spellFloat writes whole numbers without an exponent as far as doubles hold them all.
func spellFloat(x float64) string {
	if isSmallWhole(x) {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// isPlainNumber admits the spellings that every format shares.
func isPlainNumber(s string) bool {
	top, bottom, divided := strings.Cut(s, "/")
	if divided {
		return isInteger(top) && allDigits(bottom) && strings.Trim(bottom, "0") != ""
	}
	return number.Valid(s) && strings.Trim(s, "0123456789+-.eE") == ""
}

func isInteger(s string) bool { return allDigits(strings.TrimPrefix(s, "-")) }

func (w *writer) write() {
	writeAs := map[Format]func(){
		Text: func() { w.writeTable(" ") }, CSV: func() { w.writeTable(",") }, TSV: func() { w.writeTable("\t") },
		MatrixMarket: w.writeMarket, SMS: w.writeSMS, FourTiTwo: w.write4ti2, JSON: w.writeJSON, NPY: w.writeNPY,
		PARI: w.writePARI, Sage: w.writeSage, NumPy: w.writeNumPy, SymPy: w.writeSymPy, MATLAB: w.writeMATLAB,
		Mathematica: w.writeMathematica, FPLLL: w.writeFPLLL, LaTeX: w.writeLaTeX,
	}[w.format]
	if writeAs == nil {
		w.refuse("a matrix cannot be written as %s", w.format)
		return
	}
	writeAs()
}

func (w *writer) refuse(format string, args ...any) {
	if w.err == nil {
		w.err = check.Invalidf(format, args...)
	}
}

func (w *writer) ok() bool {
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	return w.err == nil
}

func (w *writer) isEmpty() bool { return w.rows == 0 || w.cols == 0 }

func (w *writer) print(pieces ...string) {
	for _, piece := range pieces {
		if w.err == nil {
			_, w.err = w.buffer.WriteString(piece)
		}
	}
}

func (w *writer) printf(format string, args ...any) {
	if w.err == nil {
		_, w.err = fmt.Fprintf(w.buffer, format, args...)
	}
}

// each visits the entries row by row until there is an error.
func (w *writer) each(visit func(i, j int)) {
	for i := 0; i < w.rows && w.ok(); i++ {
		for j := 0; j < w.cols && w.err == nil; j++ {
			visit(i, j)
		}
	}
}

func (w *writer) require(what string, holds func(i, j int) bool) {
	w.each(func(i, j int) {
		if !holds(i, j) {
			w.refuse("cannot write %s: the entry in row %d, column %d is not %s", w.format, i+1, j+1, what)
		}
	})
}

// requireIntegers also makes w.entry spell 1e+20 out in full.
func (w *writer) requireIntegers() {
	spell, numbers := w.entry, newNumberParser()
	w.entry = func(i, j int) string {
		text := spell(i, j)
		if isInteger(text) {
			return text
		}
		if x, err := numbers.Int(text); err == nil {
			return x.String()
		}
		return ""
	}
	w.require("an integer", func(i, j int) bool { return w.entry(i, j) != "" })
}

func newNumberParser() *number.Parser {
	return number.NewParser(number.NewBudget(math.MaxInt, number.DefaultExponent, math.MaxInt64))
}

// writeRows writes each row between open and end, with sep between entries and between between rows.
func (w *writer) writeRows(open, sep, end, between string, entry func(i, j int) string) {
	for i := 0; i < w.rows && w.ok(); i++ {
		if i > 0 {
			w.print(between)
		}
		w.print(open)
		for j := range w.cols {
			if j > 0 {
				w.print(sep)
			}
			w.print(entry(i, j))
		}
		w.print(end)
	}
}
