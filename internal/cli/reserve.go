package cli

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/number"
)

// The bytes that a small entry takes, as package matio counts them.
const (
	floatBytes = 8
	intBytes   = 48
	ratBytes   = 80
)

// reserve refuses a result that is sure to pass --max-memory. A short input can
// ask for one: a single equation in n unknowns has a basis of n^2 entries.
func reserve[T any](j *job, what string, rows, cols int) error {
	bytes := float64(ratBytes)
	switch any(*new(T)).(type) {
	case float64:
		bytes = floatBytes
	case *big.Int:
		bytes = intBytes
	}
	limit := cmp.Or(j.in.options.Limits.Memory, number.DefaultMemory)
	if bytes*float64(rows)*float64(cols) <= float64(limit) {
		return nil
	}
	return fmt.Errorf("%w: %s would be at least %d x %d, too large for the memory limit of %d bytes (--max-memory raises it)",
		abs.ErrLimit, what, rows, cols, limit)
}

// reserveBasis is [reserve] for the null space of so many equations in so many unknowns.
func reserveBasis[T any](j *job, equations, unknowns int) error {
	return reserve[T](j, "the basis", unknowns-equations, unknowns)
}

// reserveSolutions is [reserve] for the answer of solve.
func reserveSolutions[T any](j *job, s *system[T], particular bool) error {
	if err := reserve[T](j, "x", s.a.Cols(), s.b.Cols()); err != nil || particular {
		return err
	}
	if err := reserveBasis[T](j, s.a.Rows(), s.a.Cols()); err != nil {
		return fmt.Errorf("%w; --particular leaves it out", err)
	}
	return nil
}
