// Package matio reads and writes matrices and systems of linear equations.
//
// Reading detects the format: plain text, CSV and TSV; the notations of PARI,
// Sage, NumPy, SymPy, MATLAB, Mathematica, fplll and LaTeX; JSON, .npy, Matrix
// Market, SMS and 4ti2; any of them in gzip. Text is read exactly, so 0.1 is
// 1/10. What is skipped is reported in notes, and what is ambiguous is a
// [ParseError] that names the place and the cause.
package matio

import (
	"context"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/matrix"
)

// Table is a matrix with what stood around it in its file.
type Table[T Element] struct {
	// Matrix holds the numbers. A flat list is one row, unless its notation makes it a column.
	Matrix matrix.Dense[T]
	// Header has a name for each column, and Labels one for each row. Either may be nil.
	Header, Labels []string
	// Notes tell what was skipped or assumed, one line each. Show them to the user.
	Notes []string
}

// Read reads one matrix. As *big.Rat the entries are exact; as *big.Int each
// must be a whole number; as float64 each is correctly rounded, and must not
// overflow, nor underflow to 0. NaN and infinities are always refused.
func Read[T Element](ctx context.Context, r io.Reader, opts *Options) (*Table[T], error) {
	s, err := openSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	return readMatrix[T](s)
}

// ReadFile is [Read] on a file, whose path is the default for opts.Name.
func ReadFile[T Element](ctx context.Context, path string, opts *Options) (*Table[T], error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	var named Options
	if opts != nil {
		named = *opts
	}
	if named.Name == "" {
		named.Name = path
	}
	return Read[T](ctx, file, &named)
}

// reader fills a matrix from a source. Each format is a method of it.
type reader struct {
	*source
	out            sink
	rows, cols     int
	header, labels []string
}

func readMatrix[T Element](s *source) (*Table[T], error) {
	out, store := newSink[T]()
	r := &reader{source: s, out: out}
	if err := r.read(); err != nil {
		return nil, err
	}
	return &Table[T]{store.matrix, r.header, r.labels, s.notes}, nil
}

// reserve refuses a shape whose entries would pass the memory limit. An empty
// matrix counts as one row or column, since its users allocate that much.
func (s *source) reserve(at, rows, cols int, bytesPerEntry int64) error {
	m, n := int64(max(rows, 1)), int64(max(cols, 1))
	if m > math.MaxInt64/n || !s.budget.Reserve(m*n, bytesPerEntry) {
		return s.limitf(at, "a %d x %d matrix is too large: at %d bytes an entry, it is over the memory limit of %d bytes",
			rows, cols, bytesPerEntry, s.opts.Limits.Memory)
	}
	return nil
}

// refuseFlood stops, in one quick pass, a text with far more numbers than could be kept in any format.
func (r *reader) refuseFlood() error {
	const numbersPerEntry, spare = 3, 1 << 20 // a row, a column and a value; and titles and comments
	entries := r.opts.Limits.Memory / r.out.bytesPerEntry()
	left := numbersPerEntry*entries + spare
	if int64(len(r.text)/len("1 ")) <= left || strings.HasPrefix(r.text, npyMagic) {
		return nil
	}
	for i := 1; i < len(r.text); i++ {
		if endsNumber[r.text[i]] && isDigit(r.text[i-1]) {
			if left--; left < 0 {
				return r.limitf(nowhere, "the matrix is too large: the memory limit of %d bytes allows %s",
					r.opts.Limits.Memory, counted(int(entries), "entry", "entries"))
			}
		}
	}
	return r.ctx.Err()
}

var endsNumber = byteSet(" \t\n,;]}\"&")

// allocate makes the matrix whose shape was found at an offset.
func (r *reader) allocate(at, rows, cols int) error {
	if err := r.reserve(at, rows, cols, r.out.bytesPerEntry()); err != nil {
		return err
	}
	r.rows, r.cols = rows, cols
	r.out.allocate(rows, cols)
	return nil
}

// set parses a token into entry (i, j).
func (r *reader) set(i, j int, token span) error {
	if err := r.out.parse(r.numbers, i*r.cols+j, token.text); err != nil {
		return r.fail(token.at, err)
	}
	return r.poll()
}

// size parses a declared number of rows, columns or entries.
func (s *source) size(word span, what string) (int, error) {
	if !allDigits(word.text) {
		return 0, s.errorf(word.at, "%s is not a number of %s", number.Quote(word.text), what)
	}
	n, err := strconv.Atoi(word.text)
	if err != nil {
		return 0, s.limitf(word.at, "%s %s are too large a number for any limit", number.Quote(word.text), what)
	}
	return n, nil
}

// shape parses a declared number of rows and of columns.
func (s *source) shape(rowWord, colWord span) (rows, cols int, err error) {
	if rows, err = s.size(rowWord, "rows"); err == nil {
		cols, err = s.size(colWord, "columns")
	}
	return rows, cols, err
}
