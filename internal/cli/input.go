package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// input holds the flags for reading, and what has been read.
type input struct {
	options matio.Options
	// as is --input-as. A command may set it when the flag is not given.
	as string

	readFile, readStdin, readTyped bool
}

// shownName is how messages speak of a file.
func shownName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// withoutPath returns the bare cause of an error of the file system.
func withoutPath(err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return cause.Err
	}
	return err
}

// readFile opens a file, or standard input for "-", and gives it to parse with
// the options that the flags set.
func readFile[R any](j *job, path string, parse func(io.Reader, *matio.Options) (R, error)) (result R, err error) {
	file := os.Stdin
	if path == "-" {
		if j.in.readStdin {
			return result, usagef("standard input (-) can be read only once")
		}
		j.in.readStdin = true
	} else {
		if file, err = os.Open(path); err != nil {
			return result, fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
		}
		defer func() { _ = file.Close() }() // nothing was written
	}
	j.in.readFile = true
	if !term.IsTerminal(int(file.Fd())) {
		j.bar.start("reading " + shownName(path))
		defer j.bar.stop()
	}
	opts := j.in.options
	opts.Name, opts.Threads = shownName(path), j.threads
	result, err = parse(file, &opts)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot read %s: %w", opts.Name, cause.Err)
	}
	return result, withLimitFlag(err)
}

// showNotes passes on what a reader skipped or assumed.
func (j *job) showNotes(notes []string) {
	for _, note := range notes {
		j.notef("%s", note)
	}
}

// roundsFirst reports whether entries must pass through float64 on their way to T.
func roundsFirst[T matio.Element](j *job) bool {
	_, isFloat := any(*new(T)).(float64)
	return j.in.as == "float64" && !isFloat
}

// readTable reads a matrix with the names that stand around it.
func readTable[T matio.Element](j *job, path string) (*matio.Table[T], error) {
	if !roundsFirst[T](j) {
		return parseTable[T](j, path)
	}
	doubles, err := parseTable[float64](j, path)
	if err != nil {
		return nil, err
	}
	a, err := fromDoubles[T](j, shownName(path), doubles.Matrix)
	return &matio.Table[T]{Matrix: a, Header: doubles.Header, Labels: doubles.Labels}, err
}

func parseTable[T matio.Element](j *job, path string) (*matio.Table[T], error) {
	table, err := readFile(j, path, func(r io.Reader, opts *matio.Options) (*matio.Table[T], error) {
		return matio.Read[T](j.ctx, r, opts)
	})
	if err == nil {
		j.showNotes(table.Notes)
	}
	return table, err
}

// readMatrix reads a matrix from a file, or from standard input for "-".
func readMatrix[T matio.Element](j *job, path string) (matrix.Dense[T], error) {
	table, err := readTable[T](j, path)
	if err != nil {
		return matrix.Dense[T]{}, err
	}
	return table.Matrix, nil
}

// readVector reads a column or a row of n entries. name is its letter, such as "x".
func readVector[T matio.Element](j *job, path, name string, n int) ([]T, error) {
	a, err := readMatrix[T](j, path)
	switch {
	case err != nil:
		return nil, err
	case a.Rows() == n && a.Cols() == 1:
		return a.Col(0), nil
	case a.Rows() == 1 && a.Cols() == n:
		return a.Row(0), nil
	case n == 0 && a.Rows()*a.Cols() == 0:
		return []T{}, nil
	}
	return nil, check.Invalidf("%s must be a column or a row of length %d, but %s is %d x %d", name, n, shownName(path), a.Rows(), a.Cols())
}

// fromDoubles returns the exact values of doubles, on the clock.
func fromDoubles[T matio.Element](j *job, name string, doubles matrix.Dense[float64]) (a matrix.Dense[T], err error) {
	j.clocked(func() {
		var exact matrix.Dense[*big.Rat]
		if exact, err = matrix.Exact(doubles); err != nil {
			return
		}
		switch a := any(&a).(type) {
		case *matrix.Dense[*big.Rat]:
			*a = exact
		case *matrix.Dense[*big.Int]:
			*a, err = wholeNumbers(name, exact)
		}
	})
	return a, err
}

// wholeNumbers returns the entries of a as integers, or names one that is not.
func wholeNumbers(name string, a matrix.Dense[*big.Rat]) (matrix.Dense[*big.Int], error) {
	for i := range a.Rows() {
		for k, x := range a.Row(i) {
			if !x.IsInt() {
				return matrix.Dense[*big.Int]{}, check.Invalidf("%s: the entry in row %d, column %d is %.40s, not an integer", name, i+1, k+1, x.RatString())
			}
		}
	}
	return matrix.Map(a, (*big.Rat).Num), nil
}

// checkInputFlags refuses flags for reading what has not been read.
func (j *job) checkInputFlags() error {
	if j.in.readFile {
		return nil
	}
	const reason = "when no file is read"
	if err := j.refuse(reason+"; --to names the format of the output", "format"); err != nil {
		return err
	}
	if err := j.refuse(reason, "key", "encoding", "header", "labels", "decimal-comma"); err != nil || j.in.readTyped {
		return err
	}
	return j.refuse(reason, "input-as", "max-bytes", "max-digits", "max-exponent", "max-depth")
}

// withLimitFlag adds to a reader's refusal the flag that would lift it.
func withLimitFlag(err error) error {
	refusal, ok := errors.AsType[*matio.ParseError](err)
	if !ok || !errors.Is(err, abs.ErrLimit) {
		return err
	}
	for _, limit := range [][2]string{
		{"memory limit", "memory"}, {"exponent limit", "exponent"}, {"depth", "depth"}, {"digits", "digits"}, {"bytes", "bytes"},
	} {
		if strings.Contains(refusal.Err.Error(), limit[0]) {
			return fmt.Errorf("%w (--max-%s raises it)", err, limit[1])
		}
	}
	return err
}
