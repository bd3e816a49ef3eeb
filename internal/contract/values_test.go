package contract

import (
	"context"
	"io"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/cockroachdb/apd/v3"
	"gonum.org/v1/gonum/floats"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nonlinear"
	"github.com/abaffian/abaffian/optimize"
	"github.com/abaffian/abaffian/rational"
)

// size describes the sound values of a call: its matrices are n x n, with entries of some bits.
type size struct{ n, bits int }

// entry is that of a symmetric, diagonally dominant matrix.
func (s size) entry(i, j int) *big.Int {
	if i == j {
		return new(big.Int).Lsh(big.NewInt(int64(2*s.n+i)), uint(s.bits))
	}
	return property.Int(property.Source(uint64(min(i, j)*s.n+max(i, j))), s.bits)
}

var (
	sound  = map[reflect.Type]func(size) any{}
	flawed = map[reflect.Type]func(size) []any{}
)

func define[T any](value func(size) T) {
	sound[reflect.TypeFor[T]()] = func(s size) any { return value(s) }
}

// defineNumber defines T with its vectors and matrices. notNumber is a value that T holds and that is no number.
func defineNumber[T any](from func(*big.Int) T, notNumber T) {
	square := func(s size) matrix.Dense[T] {
		return matrix.Build(s.n, s.n, func(i, j int) T { return from(s.entry(i, j)) })
	}
	define(func(size) T { return from(big.NewInt(12)) })
	define(square)
	define(func(s size) []T {
		return matrix.Build(1, s.n, func(_, j int) T { return from(big.NewInt(int64(j + 1))) }).Row(0)
	})
	flawed[reflect.TypeFor[T]()] = func(size) []any { return []any{notNumber, from(big.NewInt(0)), from(big.NewInt(-1))} }
	flawed[reflect.TypeFor[matrix.Dense[T]]()] = func(s size) []any {
		a, holed := square(s), square(s)
		holed.Set(s.n-1, 1, notNumber)
		return []any{
			holed, a.View(0, 0, 0, s.n), a.View(0, s.n, 0, 0), a.View(1, s.n, 0, s.n), a.View(0, s.n, 1, s.n), a.View(1, s.n, 1, s.n),
			matrix.Map(a, func(T) T { return from(new(big.Int)) }),
		}
	}
}

func get[T any](s size) T { return soundValue(reflect.TypeFor[T](), s).Interface().(T) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func defineOperator[T any](arithmetic abs.Arithmetic[T]) {
	define(func(size) abs.Arithmetic[T] { return arithmetic })
	define(func(s size) abs.Operator[T] {
		return abs.Operator[T]{Rows: s.n, Cols: s.n, Apply: func(y, x []T) {
			for i := range y {
				y[i] = arithmetic.Mul(x[i], arithmetic.FromInt(int64(i*i+1)))
			}
		}}
	})
}

func init() {
	ctx, small := context.Background(), size{3, 2}
	defineNumber(func(x *big.Int) *big.Int { return x }, nil)
	defineNumber(func(x *big.Int) *big.Rat { return new(big.Rat).SetInt(x) }, nil)
	defineNumber(func(x *big.Int) float64 { f, _ := x.Float64(); return f }, math.NaN())
	defineNumber(func(x *big.Int) *big.Float { return new(big.Float).SetInt(x) }, big.NewFloat(math.Inf(1)))
	defineNumber(func(x *big.Int) *apd.Decimal { return apd.NewWithBigInt(new(apd.BigInt).SetMathBigInt(x), 0) }, &apd.Decimal{Form: apd.NaN})
	defineOperator(rational.Arithmetic())
	defineOperator(floating.Arithmetic())

	define(func(s size) int { return s.n - 1 })
	define(func(size) []int { return []int{0} })
	define(func(size) string { return "../../examples/data/A.txt" })
	define(func(size) []string { return []string{"x + y = 1", "x - y = 0"} })
	define(func(size) [][]int64 { return [][]int64{{1, 2}, {3, 4}} })
	define(func(s size) io.Reader {
		return strings.NewReader(strings.Repeat(strings.Repeat("1/3 ", s.n)+"\n", s.n))
	})
	define(func(size) io.Writer { return io.Discard })
	define(func(size) generate.Kind { return generate.Hilbert })
	define(func(s size) *lattice.Reduction { return &lattice.Reduction{Basis: get[matrix.Dense[*big.Int]](s)} })

	equation := func() matrix.Dense[*big.Int] { return matrix.AsRow(matrix.IntVector(5, 7)) }
	define(func(size) egervary.Claim { return egervary.Every })
	define(func(s size) egervary.Space { return egervary.Space{Rows: 1, Cols: 2, Bound: int64(s.n)} })
	flawed[reflect.TypeFor[egervary.Space]()] = func(size) []any { // a larger space is sound, and takes years
		return []any{egervary.Space{Rows: -1, Cols: 2, Bound: 1}, egervary.Space{Rows: 1, Cols: -1, Bound: 1}, egervary.Space{Rows: 1, Cols: 2, Bound: -1}}
	}
	define(func(s size) *matio.Polyhedron { return &matio.Polyhedron{System: get[*inequalities.System](s)} })
	define(func(size) *egervary.Abaffian { return must(egervary.Run(ctx, equation(), nil)) })
	define(func(size) *egervary.Counterexample { return must(egervary.Shrink(ctx, equation(), egervary.Some, nil)) })

	define(func(s size) *inequalities.System {
		return must((&inequalities.System{A: get[matrix.Dense[*big.Rat]](s), B: get[matrix.Dense[*big.Rat]](s).Row(0)}).NonNegative())
	})
	define(func(s size) *inequalities.Generators {
		return &inequalities.Generators{Vertices: get[matrix.Dense[*big.Rat]](s)}
	})
	define(func(s size) *lp.Problem {
		a, p := get[matrix.Dense[*big.Rat]](s), &lp.Problem{Maximize: true}
		for i, x := range get[[]*big.Rat](s) {
			p.Variables = append(p.Variables, lp.Variable{Cost: x, Lower: new(big.Rat)})
			p.Constraints = append(p.Constraints, lp.Constraint{Terms: lp.Terms(a.Row(i)), Upper: a.At(i, i)})
		}
		return p
	})
	define(func(size) *lp.Result { return must(lp.Solve(ctx, get[*lp.Problem](small), nil)) })

	define(func(size) optimize.Problem {
		return optimize.Problem{Func: func(x []float64) float64 { return math.Pow(floats.Dot(x, x), 2) }}
	})
	define(func(s size) *optimize.Constraints[float64] {
		return &optimize.Constraints[float64]{A: get[matrix.Dense[float64]](s), B: slices.Repeat([]float64{-1}, s.n)}
	})
	define(func(s size) *optimize.Constraints[*big.Rat] {
		return &optimize.Constraints[*big.Rat]{A: get[matrix.Dense[*big.Rat]](s), B: get[[]*big.Rat](s)}
	})
	define(func(size) nonlinear.Problem[float64] {
		return nonlinear.Problem[float64]{Func: func(i int, x []float64) float64 { return x[i]*x[i]*x[i] + floats.Sum(x)/float64(len(x)) - 2 }}
	})
}

// soundValue returns a new value that a caller might well pass. For options and other unknown types that is the zero value.
func soundValue(t reflect.Type, s size) reflect.Value {
	value := reflect.New(t).Elem()
	if build, ok := sound[t]; ok {
		value.Set(reflect.ValueOf(build(s)))
	}
	return value
}

// flawedValues returns values that differ from v in one way: nil, empty, of another size, or so in one part.
func flawedValues(v reflect.Value, s size) []reflect.Value {
	t := v.Type()
	values := []reflect.Value{reflect.Zero(t)}
	with := func(change func(changed reflect.Value)) {
		changed := reflect.New(t).Elem()
		changed.Set(v)
		change(changed)
		values = append(values, changed)
	}
	if list, ok := flawed[t]; ok {
		for _, x := range append(list(s), sound[t](s)) {
			values = append(values, reflect.ValueOf(x))
		}
		return values
	}
	switch t.Kind() {
	case reflect.Int, reflect.Int64:
		with(func(x reflect.Value) { x.SetInt(-1) })
		with(func(x reflect.Value) { x.SetInt(int64(s.n) + 5) })
	case reflect.Bool:
		with(func(x reflect.Value) { x.SetBool(true) })
	case reflect.String:
		with(func(x reflect.Value) { x.SetString("unknown") })
	case reflect.Slice:
		if v.Len() == 0 {
			v = reflect.Append(soundValue(t, s), soundValue(t.Elem(), s))
		}
		values = append(values, v.Slice(0, 0), v.Slice(1, v.Len()), reflect.Append(v.Slice3(0, v.Len(), v.Len()), v.Index(0)))
		for _, last := range flawedValues(v.Index(v.Len()-1), s) {
			values = append(values, reflect.Append(v.Slice3(0, v.Len()-1, v.Len()-1), last))
		}
	case reflect.Pointer:
		if v.IsNil() {
			v = reflect.New(t.Elem())
		}
		for _, target := range flawedValues(v.Elem(), s) {
			pointer := reflect.New(t.Elem())
			pointer.Elem().Set(target)
			values = append(values, pointer)
		}
	case reflect.Struct:
		for i := range t.NumField() {
			if t.Field(i).IsExported() {
				for _, field := range flawedValues(v.Field(i), s) {
					with(func(x reflect.Value) { x.Field(i).Set(field) })
				}
			}
		}
	}
	return values
}
