package report

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

func written(t *testing.T, style Style, fill func(*Page)) string {
	t.Helper()
	var text strings.Builder
	p := NewPage(t.Context(), &text, style)
	fill(p)
	property.NoError(t, p.Flush())
	return text.String()
}

func TestEveryValue(t *testing.T) {
	third := []*big.Rat{big.NewRat(1, 3), big.NewRat(-20, 1)}
	fields := Object{
		{"status", Word(`"so"`)}, {"names", Words{"x", "y"}}, {"rank", Count(2)}, {"ok", Flag(true)}, {"pivots", Indices{0, 2}},
		{"x", Vector(third)}, {"certificate", Vector(third).Exact()}, {"by_name", Named([]string{"é", "b\x1b"}, third)},
		{"m", Matrix(matrix.Build(2, 2, func(i, j int) *big.Rat { return third[(i+j)%2] }))},
		{"flat", Matrix(matrix.New[float64](0, 3))}, {"thin", Matrix(matrix.New[float64](2, 0))},
		{"list", ListOf([]float64{1, 2}, func(x float64) Value { return Number(x) })},
	}
	property.Equal(t, "JSON", written(t, Style{Digits: 2}, func(p *Page) { p.JSON(fields) }),
		`{"status":"\"so\"","names":["x","y"],"rank":2,"ok":true,"pivots":[1,3],"x":["0.33","-20"],"certificate":["1/3","-20"],`+
			`"by_name":{"é":"0.33","b\u001b":"-20"},"m":[["0.33","-20"],["-20","0.33"]],"flat":[],"thin":[[],[]],"list":["1","2"]}`+"\n")
	property.Equal(t, "text", written(t, Style{}, func(p *Page) { p.Show("", fields) }), `status: "so"
names: x, y
rank: 2
ok: yes
pivots: 1, 3
x: (1/3, -20)
certificate: (1/3, -20)
by name:
  é        1/3
  "b\x1b"  -20
m:
  1/3  -20
  -20  1/3
flat: none
thin: none
list:
  1
  2
`)
}

func TestManyBatchesKeepTheirOrder(t *testing.T) {
	a := matrix.Build(150, 131, func(i, j int) *big.Rat { return big.NewRat(int64(131*i+j), int64(1+j/50)) })
	var rows [][]string
	property.NoError(t, json.Unmarshal([]byte(written(t, Style{}, func(p *Page) { p.JSON(Matrix(a)) })), &rows))
	got, err := matrix.FromRows(rows)
	property.NoError(t, err)
	property.Equal(t, "the matrix", got.String(), matrix.Map(a, (*big.Rat).RatString).String())
}

func TestFormulas(t *testing.T) {
	basis, err := matrix.Parse("1 0 -1 0", "-3/4 0 0 2")
	property.NoError(t, err)
	names := []string{"x", "y", "t2", "long"}
	got := written(t, Style{}, func(p *Page) {
		p.Formulas(names, Vector(matrix.RatVector(-1, 0, 0, 5)), Matrix(basis), Parameters(2, names))
		p.Linef("%s", p.Combination(Vector(matrix.IntVector(2, -1, 0)), "equation"))
	})
	property.Equal(t, "the formulas", got, "x    = -1 + s1 - (3/4) s2\ny    = 0\nt2   = -s1\nlong = 5 + 2 s2\n2 * equation 1 - equation 2\n")
}

func TestAnEndlessListStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := NewPage(ctx, io.Discard, Style{})
	p.JSON(List(func(yield func(Value, error) bool) {
		for yield(Count(1), nil) {
			cancel()
		}
	}))
	if err := p.Flush(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}

func TestTheErrorOfAListIsKept(t *testing.T) {
	p := NewPage(t.Context(), io.Discard, Style{})
	p.JSON(List(func(yield func(Value, error) bool) { yield(nil, io.ErrUnexpectedEOF) }))
	if err := p.Flush(); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v, want the list's error", err)
	}
}
