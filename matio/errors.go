package matio

import (
	"errors"
	"fmt"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/number"
)

// ParseError says where an input is wrong, and why. Under errors.Is it matches
// abs.ErrLimit if the input passed one of the [Limits], and otherwise abs.ErrInvalid.
type ParseError struct {
	// File is Options.Name, which may be empty.
	File string
	// Line and Column count lines and characters from 1. They are 0 for a fault that has no one place.
	Line, Column int
	// Err is the cause.
	Err error
}

// Error reads as "A.csv:3:5: cause", or as "line 3, column 5: cause" if there is no file name.
func (e *ParseError) Error() string { return place(e.File, e.Line, e.Column) + fmt.Sprint(e.Err) }

// Unwrap returns the error's class and its cause.
func (e *ParseError) Unwrap() []error {
	if _, ok := errors.AsType[number.LimitError](e.Err); ok {
		return []error{abs.ErrLimit, e.Err}
	}
	return []error{abs.ErrInvalid, e.Err}
}

// place returns the prefix of a message, leaving out what is not known.
func place(file string, line, column int) string {
	switch {
	case file == "" && line == 0:
		return ""
	case file == "" && column == 0:
		return fmt.Sprintf("line %d: ", line)
	case file == "":
		return fmt.Sprintf("line %d, column %d: ", line, column)
	case line == 0:
		return file + ": "
	case column == 0:
		return fmt.Sprintf("%s:%d: ", file, line)
	}
	return fmt.Sprintf("%s:%d:%d: ", file, line, column)
}

// counted returns "1 entry" or "3 entries".
func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
