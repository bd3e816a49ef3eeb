package cli

import (
	"errors"
	"math"
	"math/big"
	"strings"

	"github.com/cockroachdb/apd/v3"
	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// The bounds of --precision, in digits. Decimals have a lower one of their own.
const (
	leastPrecision   = 5
	defaultPrecision = 50
	mostPrecision    = 5_000_000
)

// overFlags choose the arithmetic.
type overFlags struct {
	name      string
	precision int
	tolerance *big.Rat
	modulus   *big.Int // nil unless given
}

func (f *overFlags) add(cmd *cobra.Command) {
	f.name, f.precision, f.tolerance = "rational", defaultPrecision, new(big.Rat)
	names := []string{"rational", "integer", "float64", "bigfloat", "decimal"}
	choiceFlag(cmd, &f.name, "over", "compute over `NUMBERS`: "+strings.Join(names, ", ")+" (default rational)", names...)
	rangeFlag(cmd, &f.precision, "precision", leastPrecision, mostPrecision, "the `DIGITS` of bigfloat and decimal (default 50)")
	cmd.Flags().Func("tolerance", "in rounded arithmetic, the relative `SIZE` that counts as zero", func(text string) error {
		x, err := parseNumber(text)
		if err == nil && (x.Sign() <= 0 || x.Cmp(big.NewRat(1, 1)) >= 0) {
			err = errors.New("want a number above 0 and below 1")
		}
		f.tolerance = x
		return err
	})
	cmd.Flags().Func("modulus", "compute with integers modulo `N`, prime or not", func(text string) error {
		x, err := parseNumber(text)
		if err != nil {
			return err
		}
		if f.modulus = x.Num(); !x.IsInt() || x.Sign() <= 0 {
			return errors.New("the modulus must be a positive integer, not zero, negative or a fraction")
		}
		return nil
	})
}

// domain is what the commands can do in one arithmetic.
type domain interface {
	solve(*solveFlags) (*report.Report, error)
	det() (*report.Report, error)
	rank() (*report.Report, error)
	inverse(pseudo bool) (*report.Report, error)
	nullspace(left bool) (*report.Report, error)
}

// check refuses the flags that the chosen arithmetic has no use for.
func (f *overFlags) check(j *job) error {
	reason := "with --over " + f.name
	if f.modulus != nil {
		if j.given("over") && f.name != "integer" {
			return j.refuse(reason, "modulus")
		}
		return j.refuse("with --modulus", "precision", "tolerance", "digits",
			"trace", "least-squares", "near", "refine", "no-reduce", "generators", "pseudo")
	}
	switch f.name {
	case "rational", "integer":
		return j.refuse(reason, "precision", "tolerance")
	case "float64":
		if j.in.as == "exact" {
			return usagef("--input-as exact does not apply %s", reason)
		}
		return j.refuse(reason, "precision")
	}
	return nil
}

// wantsIntegers reports whether the answer is to be in integers, with no modulus.
func (f *overFlags) wantsIntegers() bool { return f.name == "integer" && f.modulus == nil }

// run does something in the chosen arithmetic. Integers are taken as rationals.
func (f *overFlags) run(j *job, do func(domain) (*report.Report, error)) (*report.Report, error) {
	if err := f.check(j); err != nil {
		return nil, err
	}
	if f.modulus != nil {
		return do(modulo{j, f.modulus})
	}
	switch f.name {
	case "integer":
		return do(&over[*big.Int, *big.Rat]{j, exact{j}, func(a matrix.Dense[*big.Int]) (matrix.Dense[*big.Rat], error) {
			return matrix.Map(a, toRat), nil
		}})
	case "float64":
		return runRounded(j, f, 0, floating.Arithmetic(), unchanged[float64], do)
	case "bigfloat":
		bits := int(math.Ceil(float64(f.precision)*math.Log2(10))) + 1 // enough to tell all such decimals apart
		arithmetic, err := floating.BigFloat(bits)
		if err != nil {
			return nil, err
		}
		return runRounded(j, f, bits, arithmetic, roundTo[*big.Float](bits), do)
	case "decimal":
		arithmetic, err := floating.Decimal(f.precision)
		if err != nil {
			return nil, err
		}
		return runRounded(j, f, f.precision, arithmetic, roundTo[*apd.Decimal](f.precision), do)
	}
	return do(&over[*big.Rat, *big.Rat]{j, exact{j}, unchanged[*big.Rat]})
}

func unchanged[T any](a matrix.Dense[T]) (matrix.Dense[T], error) { return a, nil }

func toRat(x *big.Int) *big.Rat { return new(big.Rat).SetInt(x) }

// over is the [domain] that reads entries as In and computes in T.
type over[In matio.Element, T report.Scalar] struct {
	j       *job
	library library[T]
	convert func(matrix.Dense[In]) (matrix.Dense[T], error)
}

// working returns a in the working type. Converting is part of the computing.
func (o *over[In, T]) working(a matrix.Dense[In]) (converted matrix.Dense[T], err error) {
	o.j.clocked(func() { converted, err = o.convert(a) })
	return converted, err
}

// onMatrix reads the command's one matrix, and computes something of it.
func onMatrix[In matio.Element, T report.Scalar, R any](o *over[In, T], work func(matrix.Dense[T]) (R, error)) (result R, err error) {
	read, err := readMatrix[In](o.j, o.j.args[0])
	if err != nil {
		return result, err
	}
	a, err := o.working(read)
	if err != nil {
		return result, err
	}
	return compute(o.j, func() (R, error) { return work(a) })
}
