// Digits plots the correct digits of each method on Hilbert systems, against
// their order. It is a module of its own, so that the library does not need the
// plotting package: run it from its folder.
package main

import (
	"context"
	"errors"
	"flag"
	"log"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/verify"
)

const largestOrder, allDigits = 13, 17

// curve returns the correct digits at each order for which a method gives an answer.
func curve(ctx context.Context, method abs.Method) (points plotter.XYs, err error) {
	for n := 2; n <= largestOrder; n++ {
		a, err := generate.Matrix[float64](ctx, generate.Hilbert, n, n, nil)
		if err != nil {
			return nil, err
		}
		b := slices.Repeat([]float64{1}, n)
		s, err := floating.Solve(ctx, a, b, &floating.Options[float64]{Method: method, Particular: true})
		if slices.ContainsFunc([]error{abs.ErrInconsistent, abs.ErrNoConvergence, abs.ErrBreakdown, abs.ErrLimit, abs.ErrInvalid},
			func(refusal error) bool { return errors.Is(err, refusal) }) {
			continue
		} else if err != nil {
			return nil, err
		}
		r, err := verify.Floats(ctx, a, b, s.X, nil)
		if err != nil {
			return nil, err
		}
		points = append(points, plotter.XY{X: float64(n), Y: min(r.Digits, allDigits)})
	}
	return points, nil
}

func draw(ctx context.Context, path string) error {
	p := plot.New()
	p.Title.Text = "Hilbert systems in float64; no point where a method refuses"
	p.X.Label.Text, p.Y.Label.Text = "order n", "correct digits"
	var lines []any
	for _, method := range append([]abs.Method{""}, abs.Methods()...) {
		points, err := curve(ctx, method)
		if err != nil {
			return err
		}
		if method == "" {
			method = "default (refined)"
		}
		if len(points) > 0 {
			lines = append(lines, string(method), points)
		}
	}
	if err := plotutil.AddLinePoints(p, lines...); err != nil {
		return err
	}
	p.Legend.Top, p.X.Max, p.Y.Min = true, largestOrder+4, 0 // the legend stands right of the curves
	return p.Save(22*vg.Centimeter, 13*vg.Centimeter, path)
}

func main() {
	path := flag.String("o", "digits.png", "the picture to write; its ending picks the format")
	flag.Parse()
	if err := draw(context.Background(), *path); err != nil {
		log.Fatal(err)
	}
}
