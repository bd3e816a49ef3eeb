package contract

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"io"
	"maps"
	"math/big"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cockroachdb/apd/v3"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/compare"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nullspace"
	"github.com/abaffian/abaffian/rational"
)

var contextType = reflect.TypeFor[context.Context]()

func soundArguments(ctx context.Context, f reflect.Value, s size) []reflect.Value {
	var args []reflect.Value
	for t := range f.Type().Ins() {
		if t == contextType {
			args = append(args, reflect.ValueOf(ctx))
		} else {
			args = append(args, soundValue(t, s))
		}
	}
	return args
}

// call returns a function's results and its error. It runs a returned sequence, for some items.
func call(f reflect.Value, args []reflect.Value, items int) (results []any, err error) {
	keep := func(values ...reflect.Value) {
		for _, v := range values {
			if v.Type() != reflect.TypeFor[error]() {
				results = append(results, v.Interface())
			} else if !v.IsNil() {
				err = v.Interface().(error)
			}
		}
	}
	invoke := f.Call
	if f.Type().IsVariadic() {
		invoke = f.CallSlice
	}
	returned := invoke(args)
	if len(returned) != 1 || returned[0].Kind() != reflect.Func {
		keep(returned...)
		return results, err
	}
	for item, itemErr := range returned[0].Seq2() {
		if keep(item, itemErr); len(results) == items {
			break
		}
	}
	return results, err
}

// sameValues compares what a user can see.
var sameValues = cmp.Options{
	compare.Options(), cmpopts.EquateNaNs(),
	cmp.Comparer(func(x, y *apd.Decimal) bool { return fmt.Sprint(x) == fmt.Sprint(y) }),
	cmp.Transformer("Text", matrix.Dense[*apd.Decimal].String),
	cmp.FilterPath(func(p cmp.Path) bool {
		field, isField := p.Last().(cmp.StructField)
		return isField && (!token.IsExported(field.Name()) || field.Type().Kind() == reflect.Func)
	}, cmp.Ignore()),
}

func interfaces(values []reflect.Value) (all []any) {
	for _, v := range values {
		if !v.Type().Implements(contextType) {
			all = append(all, v.Interface())
		}
	}
	return all
}

// countNumbers counts how often each big number can be reached from v.
func countNumbers(v reflect.Value, counts map[uintptr]int) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if t := v.Type(); t == reflect.TypeFor[*big.Int]() || t == reflect.TypeFor[*big.Rat]() || t == reflect.TypeFor[*big.Float]() {
			counts[v.Pointer()]++
		} else if !v.IsNil() {
			countNumbers(v.Elem(), counts)
		}
	case reflect.Slice:
		for _, item := range v.Seq2() {
			countNumbers(item, counts)
		}
	case reflect.Struct:
		if clone := v.MethodByName("Clone"); clone.IsValid() && v.MethodByName("Raw").IsValid() {
			countNumbers(clone.Call(nil)[0].MethodByName("Raw").Call(nil)[0], counts)
		}
		for field, value := range v.Fields() {
			if field.IsExported() {
				countNumbers(value, counts)
			}
		}
	}
}

func TestSolversShareInputsConcurrentlyAndLeaveThemUnchanged(t *testing.T) {
	const callers = 3
	s := size{5, 6}
	var group sync.WaitGroup
	for name, entry := range entryPoints {
		f := reflect.ValueOf(entry)
		if f.Type().In(0) != contextType || f.Type().In(1) == reflect.TypeFor[io.Reader]() {
			continue
		}
		shared, untouched := soundArguments(t.Context(), f, s), soundArguments(t.Context(), f, s)
		var results [callers + 1][]any
		var errs [callers + 1]error
		results[callers], errs[callers] = call(f, soundArguments(t.Context(), f, s), 20)
		group.Go(func() {
			var calls sync.WaitGroup
			for i := range callers {
				calls.Go(func() { results[i], errs[i] = call(f, shared, 20) })
			}
			calls.Wait()
			if diff := cmp.Diff(interfaces(untouched), interfaces(shared), sameValues); diff != "" {
				t.Errorf("%s changed its input:\n%s", name, diff)
			}
			inputs, outputs := map[uintptr]int{}, map[uintptr]int{}
			countNumbers(reflect.ValueOf(interfaces(shared)), inputs)
			for i := range callers {
				if diff := cmp.Diff(results[callers], results[i], sameValues); diff != "" || fmt.Sprint(errs[i]) != fmt.Sprint(errs[callers]) {
					t.Errorf("%s gives %v alone, and %v beside others:\n%s", name, errs[callers], errs[i], diff)
				}
				countNumbers(reflect.ValueOf(results[i]), outputs)
			}
			for number, count := range outputs {
				if number != 0 && count+inputs[number] > 1 {
					t.Errorf("%s shares a number among its results, or with its input", name)
					break
				}
			}
		})
	}
	group.Wait()
}

// The limits here tell a hang from a return on a busy machine. They do not measure speed.
func TestLongWorkStopsWhenCancelledAndLeavesNoGoroutine(t *testing.T) {
	const headStart, patience = 30 * time.Millisecond, 10 * time.Second
	cached := map[reflect.Type]reflect.Value{}
	for _, name := range slices.Sorted(maps.Keys(entryPoints)) {
		f := reflect.ValueOf(entryPoints[name])
		if f.Type().In(0) != contextType {
			continue
		}
		// Work that is over within the head start is at least not begun once cancelled.
		for _, delay := range []time.Duration{headStart, 0} {
			args := []reflect.Value{{}}
			for _, in := range slices.Collect(f.Type().Ins())[1:] {
				if !cached[in].IsValid() || in.Kind() == reflect.Interface {
					cached[in] = soundValue(in, size{200, 300})
				}
				args = append(args, cached[in])
			}
			before := runtime.NumGoroutine()
			ctx, cancel := context.WithTimeout(t.Context(), delay)
			args[0] = reflect.ValueOf(ctx)
			done := make(chan error)
			go func() {
				_, err := call(f, args, -1)
				done <- err
			}()
			var err error
			select {
			case err = <-done:
			case <-time.After(patience):
				t.Fatalf("%s goes on after it is cancelled", name)
			}
			cancel()
			for deadline := time.Now().Add(patience); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
				if time.Now().After(deadline) {
					t.Fatalf("%s leaves a goroutine behind", name)
				}
			}
			if errors.Is(err, context.DeadlineExceeded) {
				break
			}
			if delay == 0 {
				t.Errorf("%s gives %v when cancelled", name, err)
			}
		}
	}
}

// survives calls f, and fails if it panics, hangs, or gives nil with no error.
func survives(t *testing.T, name string, f reflect.Value, args []reflect.Value) (results []any) {
	t.Helper()
	describe := func() string { return fmt.Sprintf("%s%.300s", name, fmt.Sprintf("%+v", interfaces(args))) }
	defer func() {
		if fault := recover(); fault != nil {
			_, stack, _ := strings.Cut(string(debug.Stack()), "panic(")
			t.Errorf("%s panics: %v\n%.700s", describe(), fault, stack)
		}
	}()
	if len(args) > 0 && f.Type().In(0) == contextType {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
		defer cancel()
		args = slices.Concat([]reflect.Value{reflect.ValueOf(ctx)}, args[1:])
	}
	results, err := call(f, args, 20)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		t.Errorf("%s hangs", describe())
	case err != nil:
		return nil
	case len(results) == 1 && reflect.ValueOf(results[0]).Kind() == reflect.Pointer && reflect.ValueOf(results[0]).IsNil():
		t.Errorf("%s gives neither an answer nor an error", describe())
	}
	return results
}

// survivesFlaws calls f with all arguments zero, and with each flawed in turn.
func survivesFlaws(t *testing.T, name string, f reflect.Value, s size) {
	t.Helper()
	zeros := soundArguments(t.Context(), f, s)
	for i, arg := range zeros {
		if f.Type().In(i) == contextType {
			continue
		}
		zeros[i] = reflect.Zero(arg.Type())
		for _, value := range flawedValues(arg, s) {
			args := soundArguments(t.Context(), f, s)
			args[i] = value
			survives(t, name, f, args)
		}
	}
	survives(t, name, f, zeros)
}

func TestBadArgumentsGiveAnAnswerOrAnError(t *testing.T) {
	s := size{3, 2}
	for name, entry := range entryPoints {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := reflect.ValueOf(entry)
			survivesFlaws(t, name, f, s)
			for _, result := range survives(t, name, f, soundArguments(t.Context(), f, s)) {
				v := reflect.ValueOf(result)
				if v.Kind() != reflect.Pointer || !strings.Contains(v.Type().Elem().PkgPath(), "abaffian") {
					continue
				}
				for method, bound := range v.Methods() {
					survivesFlaws(t, name+"."+method.Name, bound, s)
				}
			}
		})
	}
}

func TestAResultTooLargeForAnyMemoryIsRefused(t *testing.T) {
	const n = 40_000
	ctx, whole, one := t.Context(), big.NewInt(1), big.NewRat(1, 1)
	ints, rats := matrix.AsRow(slices.Repeat([]*big.Int{whole}, n)), matrix.AsRow(slices.Repeat([]*big.Rat{one}, n))
	failure := func(_ any, err error) error { return err }
	for i, err := range []error{
		failure(rational.Solve(ctx, rats, rats.Col(0), nil)),
		failure(rational.LeastSquares(ctx, rats, rats.Col(0), nil)),
		failure(floating.Solve(ctx, matrix.New[float64](1, n), []float64{0}, nil)),
		failure(integer.Solve(ctx, ints, ints.Col(0), nil)),
		failure(integer.SolveModulo(ctx, ints, ints.Col(0), big.NewInt(6), nil)),
		failure(nullspace.Rational(ctx, rats, nil)),
		failure(nullspace.Integer(ctx, ints, nil)),
		failure(nullspace.Abaffian(ctx, ints, nil)),
		failure(hermite.Form(ctx, ints, &hermite.Options{Transform: true, Columns: true})),
		failure(hermite.Smith(ctx, ints, &hermite.Options{Transform: true})),
		failure(lattice.Reduce(ctx, ints.Transpose(), &lattice.Options{Transform: true})),
	} {
		if !errors.Is(err, abs.ErrLimit) {
			t.Errorf("call %d gives %v", i, err)
		}
	}
}
