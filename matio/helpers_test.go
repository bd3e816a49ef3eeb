package matio_test

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// reading is a text, the matrix that it holds, and a pattern for its notes, of which there must otherwise be none.
type reading struct{ text, want, notes string }

// refusal is a text and a pattern for its error.
type refusal struct{ text, want string }

func named(name string) *matio.Options { return &matio.Options{Name: name} }

func show[T any](a matrix.Dense[T]) string {
	if a.Rows() == 0 || a.Cols() == 0 {
		return fmt.Sprint(a.Rows(), "x", a.Cols())
	}
	return a.String()
}

func checkNotes(t *testing.T, text string, notes []string, want string) {
	t.Helper()
	if got := strings.Join(notes, "\n"); (got == "") != (want == "") || !regexp.MustCompile("(?s)"+want).MatchString(got) {
		t.Errorf("%q: notes are %q, want %q", text, got, want)
	}
}

func checkReadings(t *testing.T, opts *matio.Options, cases []reading) {
	t.Helper()
	for _, c := range cases {
		table, err := matio.Read[*big.Rat](t.Context(), strings.NewReader(c.text), opts)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		if got := show(table.Matrix); got != c.want {
			t.Errorf("%q: read %s, want %s", c.text, got, c.want)
		}
		checkNotes(t, c.text, table.Notes, c.notes)
	}
}

func checkError(t *testing.T, c refusal, class, err error) {
	t.Helper()
	_, placed := errors.AsType[*matio.ParseError](err)
	if !placed || !errors.Is(err, class) || errors.Is(err, abs.ErrInvalid) == errors.Is(err, abs.ErrLimit) ||
		!regexp.MustCompile(c.want).MatchString(err.Error()) {
		t.Errorf("%.80q: error is %v, want %q of class %q", c.text, err, c.want, class)
	}
}

func checkRefusals(t *testing.T, opts *matio.Options, cases []refusal) {
	t.Helper()
	checkFailures(t, opts, abs.ErrInvalid, cases)
}

func checkFailures(t *testing.T, opts *matio.Options, class error, cases []refusal) {
	t.Helper()
	for _, c := range cases {
		table, err := matio.Read[*big.Rat](t.Context(), strings.NewReader(c.text), opts)
		if err == nil {
			t.Errorf("%.80q: read %.80s with notes %q, want the error %q", c.text, show(table.Matrix), table.Notes, c.want)
			continue
		}
		checkError(t, c, class, err)
		_, err = matio.Read[float64](t.Context(), strings.NewReader(c.text), opts)
		if errors.Is(class, abs.ErrInvalid) && err == nil {
			t.Errorf("%.80q: read as float64, want the error %q", c.text, c.want)
		}
	}
}
