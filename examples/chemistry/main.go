// Chemistry balances a reaction: its coefficients are the integer null vector
// of the matrix that counts each element in each substance.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nullspace"
)

func main() {
	substances := []string{"KMnO4", "HCl", "KCl", "MnCl2", "H2O", "Cl2"}
	atoms, _ := matrix.Ints([][]int64{
		{1, 0, 1, 0, 0, 0}, // K
		{1, 0, 0, 1, 0, 0}, // Mn
		{4, 0, 0, 0, 1, 0}, // O
		{0, 1, 0, 0, 2, 0}, // H
		{0, 1, 1, 2, 0, 2}, // Cl
	})
	space, err := nullspace.Integer(context.Background(), atoms, nil)
	if err != nil {
		log.Fatal(err)
	}
	for i := range space.Basis.Rows() {
		reaction, sides := space.Basis.Row(i), map[int][]string{}
		for j, count := range reaction {
			side := count.Sign() * reaction[0].Sign()
			sides[side] = append(sides[side], fmt.Sprint(new(big.Int).Abs(count), " ", substances[j]))
		}
		fmt.Println(strings.Join(sides[1], " + "), "->", strings.Join(sides[-1], " + "))
	}
}
