// Gotimer times the comparison's two jobs in Go that the command does not
// offer, and prints JSON: "gotimer gonum A b" and "gotimer product N".
package main

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"os"
	"strconv"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

type timing struct {
	Seconds float64   `json:"seconds"`
	Rank    int       `json:"rank"`
	X       []float64 `json:"x"`
}

func gonumSolve(pathA, pathB string) (timing, error) {
	a, errA := matio.ReadFile[float64](context.Background(), pathA, nil)
	b, errB := matio.ReadFile[float64](context.Background(), pathB, nil)
	if err := errors.Join(errA, errB); err != nil {
		return timing{}, err
	}
	entries, _ := a.Matrix.Clone().Raw()
	square, side := mat.NewDense(a.Matrix.Rows(), a.Matrix.Cols(), entries), b.Matrix.Col(0)
	var x mat.VecDense
	began := time.Now()
	err := x.SolveVec(square, mat.NewVecDense(len(side), side))
	return timing{time.Since(began).Seconds(), x.Len(), x.RawVector().Data}, err
}

// product times the second of two products, as the peer does.
func product(order string) (t timing, err error) {
	n, err := strconv.Atoi(order)
	if err != nil {
		return t, err
	}
	all := matrix.Build(3*n, n, func(i, j int) float64 { return float64((i*n+j)%17 - 8) })
	for range 2 {
		began := time.Now()
		kernel.SubProduct(parallel.NewTeam(0), all.View(2*n, 3*n, 0, n), all.View(0, n, 0, n), all.View(n, 2*n, 0, n))
		t.Seconds = time.Since(began).Seconds()
	}
	return t, nil
}

func main() {
	t, err := timing{}, errors.New("usage: gotimer gonum A b | gotimer product N")
	switch args := os.Args[1:]; {
	case len(args) == 3 && args[0] == "gonum":
		t, err = gonumSolve(args[1], args[2])
	case len(args) == 2 && args[0] == "product":
		t, err = product(args[1])
	}
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(t)
	}
	if err != nil {
		log.Fatal(err)
	}
}
