// Gotimer times the comparison's jobs in Go that the command does not offer, and
// prints JSON: "gotimer gonum A b", "gotimer loop A b" and "gotimer product N".
package main

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"math/big"
	"os"
	"strconv"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

type timing struct {
	Seconds float64 `json:"seconds"`
	Rank    int     `json:"rank"`
	X       any     `json:"x"`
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

// loop gives the mean time of exact solves over a tenth of a second, as PARI's is taken.
func loop(pathA, pathB string) (timing, error) {
	ctx := context.Background()
	a, errA := matio.ReadFile[*big.Rat](ctx, pathA, nil)
	b, errB := matio.ReadFile[*big.Rat](ctx, pathB, nil)
	if err := errors.Join(errA, errB); err != nil {
		return timing{}, err
	}
	side, began := b.Matrix.Col(0), time.Now()
	for count := 1.0; ; count++ {
		s, err := rational.Solve(ctx, a.Matrix, side, nil)
		if err != nil {
			return timing{}, err
		}
		if seconds := time.Since(began).Seconds(); seconds > 0.1 {
			return timing{seconds / count, s.Rank, s.X}, nil
		}
	}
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
	t, err := timing{}, errors.New("usage: gotimer gonum A b | gotimer loop A b | gotimer product N")
	switch args := os.Args[1:]; {
	case len(args) == 3 && args[0] == "gonum":
		t, err = gonumSolve(args[1], args[2])
	case len(args) == 3 && args[0] == "loop":
		t, err = loop(args[1], args[2])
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
