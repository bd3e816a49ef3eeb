// Package check validates arguments at the edge of the public packages.
package check

import (
	"errors"
	"fmt"
	"math"
)

// ErrInvalid is the class of every bad argument. Users know it as abs.ErrInvalid.
var ErrInvalid = errors.New("invalid input")

// ErrLimit is the class of every stated limit. Users know it as abs.ErrLimit.
var ErrLimit = errors.New("a limit was reached")

type invalidError struct{ cause error }

func (e invalidError) Error() string   { return e.cause.Error() }
func (e invalidError) Unwrap() []error { return []error{ErrInvalid, e.cause} }

// Invalidf returns an error that matches ErrInvalid and reads as its cause alone.
func Invalidf(format string, args ...any) error {
	return invalidError{fmt.Errorf(format, args...)}
}

// Shaped is a matrix of any element type.
type Shaped interface {
	Rows() int
	Cols() int
}

// Rowed is a matrix whose rows can be read.
type Rowed[T any] interface {
	Rows() int
	Row(i int) []T
}

// Square refuses a matrix that is not square.
func Square[M Shaped](name string, a M) error {
	if a.Rows() != a.Cols() {
		return Invalidf("%s is %d x %d, not square", name, a.Rows(), a.Cols())
	}
	return nil
}

// Length refuses a vector whose length is not want.
func Length(name string, got, want int) error {
	if got != want {
		return Invalidf("%s has %d entries, but %d are needed", name, got, want)
	}
	return nil
}

// Vector refuses a vector with a nil entry.
func Vector[T any](name string, v []*T) error {
	for i, x := range v {
		if x == nil {
			return Invalidf("entry %d of %s is nil", i+1, name)
		}
	}
	return nil
}

// Matrix refuses a matrix with a nil entry.
func Matrix[T any, M Rowed[*T]](name string, a M) error {
	for i := range a.Rows() {
		for j, x := range a.Row(i) {
			if x == nil {
				return Invalidf("%s has a nil entry in row %d, column %d", name, i+1, j+1)
			}
		}
	}
	return nil
}

// Finite refuses a vector that holds a NaN or an infinity.
func Finite(name string, v []float64) error {
	for i, x := range v {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return Invalidf("entry %d of %s is %v", i+1, name, x)
		}
	}
	return nil
}

// Sides refuses right-hand sides B that do not have a row for each of A's.
func Sides[M Shaped](a, b M) error {
	if a.Rows() != b.Rows() {
		return Invalidf("b has %d entries, but A has %d rows", b.Rows(), a.Rows())
	}
	return nil
}

// System refuses an exact system A X = B with a nil entry or with sizes that do not match.
func System[T any, M interface {
	Shaped
	Rowed[*T]
}](a, b M) error {
	if err := Sides(a, b); err != nil {
		return err
	}
	if err := Matrix[T]("A", a); err != nil {
		return err
	}
	return Matrix[T]("b", b)
}

// OrDefault returns the options, or their zero value for nil.
func OrDefault[T any](opts *T) T {
	if opts == nil {
		return *new(T)
	}
	return *opts
}

// Room refuses a result of over 2^30 entries, which a small input can ask for:
// one equation in n unknowns has a basis of n^2. Go cannot recover from running out of memory.
func Room(name string, rows, cols int) error {
	if float64(rows)*float64(cols) > 1<<30 {
		return fmt.Errorf("%w: %s would be at least %d x %d, too large at over 2^30 entries", ErrLimit, name, rows, cols)
	}
	return nil
}

// BasisRoom is Room for the null space of A, if a basis of it is wanted.
func BasisRoom[M Shaped](a M, wanted bool) error {
	if !wanted {
		return nil
	}
	return Room("the basis", a.Cols()-a.Rows(), a.Cols())
}
