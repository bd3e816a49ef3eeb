package matrix

import (
	"math/big"
	"strings"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/number"
)

// Parse returns the rational matrix with the given rows, whose entries are
// separated by spaces, or by a comma and a space:
//
//	a, err := matrix.Parse("1 2/3", "0.1 -4e2")
//
// Entries are read exactly, so 0.1 is 1/10, and a leading zero is not octal.
// Package matio reads files and the notations of other systems.
func Parse(rows ...string) (Dense[*big.Rat], error) {
	parser := number.NewParser(number.NewBudget(number.DefaultDigits, number.DefaultExponent, number.DefaultMemory))
	entries := make([][]*big.Rat, len(rows))
	for i, row := range rows {
		if strings.Contains(strings.TrimSpace(row), "\n") {
			return Dense[*big.Rat]{}, check.Invalidf("row %d has a line break; give each row as a string of its own", i+1)
		}
		words := strings.FieldsFunc(row, func(r rune) bool { return strings.ContainsRune(" \t\r\n", r) })
		for j, word := range words {
			x, err := parser.Rat(strings.TrimSuffix(word, ","))
			if err != nil {
				return Dense[*big.Rat]{}, check.Invalidf("row %d, column %d: %w", i+1, j+1, err)
			}
			entries[i] = append(entries[i], x)
		}
	}
	return FromRows(entries)
}
