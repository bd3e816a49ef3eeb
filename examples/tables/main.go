// Tables reruns the four tables of section 7 of the review, at its sizes,
// beside gonum's LU, QR and SVD. It prints Markdown, and takes a few minutes.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/matrix"
)

type problem struct {
	name    string
	kind    generate.Kind
	opts    *generate.Options
	m, n    int
	solvers []solver
}

var problems = []problem{
	{"IDF2", generate.IDF2, nil, 2000, 2000, determined},
	{"IR50", generate.Random, &generate.Options{Bound: big.NewInt(50)}, 1000, 1000, determined},
	{"IDF3", generate.IDF3, nil, 1050, 950, overdetermined},
	{"IDF3", generate.IDF3, nil, 2000, 400, overdetermined},
}

// outcome is a line of a table. The errors are relative, in the Euclidean norm.
type outcome struct {
	solution, residual float64
	rank               int
	seconds            float64
}

// system returns A, and a small whole x with b = A x, which is exact.
func (p problem) system(ctx context.Context, shrink int) (a matrix.Dense[float64], b, x []float64, err error) {
	if a, err = generate.Matrix[float64](ctx, p.kind, p.m/shrink, p.n/shrink, p.opts); err != nil {
		return a, nil, nil, err
	}
	planted, err := generate.Matrix[float64](ctx, generate.Random, 1, a.Cols(), &generate.Options{Seed: 1, Bound: big.NewInt(9)})
	if err != nil {
		return a, nil, nil, err
	}
	return a, times(a, planted.Row(0)), planted.Row(0), nil
}

func times(a matrix.Dense[float64], x []float64) []float64 {
	var product mat.VecDense
	product.MulVec(floating.ToGonum(a), mat.NewVecDense(len(x), x))
	return product.RawVector().Data
}

func (s solver) measure(ctx context.Context, a matrix.Dense[float64], b, planted []float64) (outcome, error) {
	began := time.Now()
	x, rank, err := s.solve(ctx, a, b)
	seconds := time.Since(began).Seconds()
	if err != nil {
		return outcome{}, err
	}
	relative := func(got, want []float64) float64 { return floats.Distance(got, want, 2) / floats.Norm(want, 2) }
	return outcome{relative(x, planted), relative(times(a, x), b), rank, seconds}, nil
}

func (p problem) print(ctx context.Context, w io.Writer, shrink int) error {
	a, b, planted, err := p.system(ctx, shrink)
	if err != nil {
		return err
	}
	text := fmt.Sprintf("%s, %d x %d\n\n| method | solution error | residual | rank | seconds |\n|---|---|---|---|---|\n", p.name, a.Rows(), a.Cols())
	for _, s := range p.solvers {
		if o, err := s.measure(ctx, a, b, planted); err != nil {
			text += fmt.Sprintf("| %s | %v | | | |\n", s.name, err)
		} else {
			text += fmt.Sprintf("| %s | %.1e | %.1e | %d | %.3f |\n", s.name, o.solution, o.residual, o.rank, o.seconds)
		}
	}
	_, err = fmt.Fprintln(w, text)
	return err
}

func main() {
	shrink := flag.Int("shrink", 1, "divide every dimension by this, from 1 to 100")
	flag.Parse()
	if *shrink < 1 || *shrink > 100 {
		log.Fatalf("-shrink is %d, not from 1 to 100", *shrink)
	}
	for _, p := range problems {
		if err := p.print(context.Background(), os.Stdout, *shrink); err != nil {
			log.Fatal(err)
		}
	}
}
