// Tables reruns the four tables of section 7 of the review, at its sizes,
// beside gonum's LU, QR and SVD. It prints Markdown, and takes about a minute.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/abaffian/abaffian/matrix"
)

// outcome is a line of a table. The errors are relative, in the Euclidean norm.
type outcome struct {
	solution, residual float64
	rank               int
	seconds            float64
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

func (p problem) print(ctx context.Context, w io.Writer) error {
	a, b, planted, err := p.system(ctx)
	if err != nil {
		return err
	}
	text := fmt.Sprintf("%s: %s, %d x %d\n\n| method | solution error | residual | rank | seconds |\n|---|---|---|---|---|\n",
		p.class.name, p.name, p.m, p.n)
	for _, s := range p.class.solvers(p.n) {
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
		if err := p.shrunk(*shrink).print(context.Background(), os.Stdout); err != nil {
			log.Fatal(err)
		}
	}
}
