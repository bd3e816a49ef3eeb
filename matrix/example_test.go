package matrix_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/abaffian/abaffian/matrix"
)

func ExampleParse() {
	a, err := matrix.Parse("1 2/3", "0.1 -4e2")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	// Output: [1 2/3; 1/10 -400]
}

func ExampleInts() {
	a, err := matrix.Ints([][]int64{{6, 10, 15}, {1, 2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Rows(), a.Cols(), a.Transpose())
	// Output: 2 3 [6 1; 10 2; 15 3]
}

func ExampleBuild() {
	hilbert := matrix.Build(2, 3, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) })
	fmt.Println(hilbert)
	// Output: [1 1/2 1/3; 1/2 1/3 1/4]
}

func ExampleExact() {
	a, err := matrix.Exact(matrix.AsRow([]float64{0.5, 0.1}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	// Output: [1/2 3602879701896397/36028797018963968]
}

func ExampleDense_View() {
	a := matrix.New[float64](2, 3)
	a.View(1, 2, 1, 3).Set(0, 0, 7)
	fmt.Println(a)
	// Output: [0 0 0; 0 7 0]
}
