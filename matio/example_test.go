package matio_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"os"
	"strings"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

func ExampleRead() {
	sheet := strings.NewReader(";a;b\nfirst;0,5;1\nsecond;6;8\n")
	table, err := matio.Read[*big.Rat](context.Background(), sheet, &matio.Options{Name: "A.csv"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Matrix)
	for _, note := range table.Notes {
		fmt.Println(note)
	}
	// Output:
	// [1/2 1; 6 8]
	// A.csv:1: skipped the header "a", "b"
	// A.csv:2: commas were read as decimal marks, as in "0,5"
	// A.csv:2: skipped the row labels "first", "second"
}

func ExampleParseError() {
	_, err := matio.Read[float64](context.Background(), strings.NewReader("1 2\n3 2O\n"), &matio.Options{Name: "A.txt"})
	fmt.Println(err)
	fmt.Println(errors.Is(err, abs.ErrInvalid))
	// Output:
	// A.txt:2:3: "2O" is not a number: it has the letter O, perhaps for a zero
	// true
}

func ExampleParseEquations() {
	system, err := matio.ParseEquations[*big.Rat](context.Background(), []string{"6x + 10y = 1 - 15z", "x/2 + 0.1 y <= 3"}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(system.Variables, system.A, system.Relations, matrix.AsColumn(system.B))
	// Output: [x y z] [6 10 15; 1/2 1/10 0] [= <=] [1; 3]
}

func ExampleWrite() {
	a, err := matrix.Parse("1 -1/3", "0.5 40")
	if err != nil {
		log.Fatal(err)
	}
	if err := matio.Write(context.Background(), os.Stdout, a, &matio.WriteOptions{Format: matio.PARI}); err != nil {
		log.Fatal(err)
	}
	// Output: [1, -1/3; 1/2, 40]
}
