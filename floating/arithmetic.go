package floating

import (
	"math/big"

	"github.com/cockroachdb/apd/v3"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Number is a type that this package computes in.
type Number interface {
	float64 | *big.Float | *apd.Decimal
}

// Precisions, in bits for *big.Float and in digits for *apd.Decimal.
const (
	minBits, defaultBits, maxBits       = 16, 64, 1 << 24
	minDigits, defaultDigits, maxDigits = 5, 34, 20_000
)

// Arithmetic returns float64, for use with package abs.
func Arithmetic() abs.Arithmetic[float64] { return arith.Float64{} }

// BigFloat returns binary floating point of 16 to 2^24 bits, for use with package abs.
func BigFloat(bits int) (abs.Arithmetic[*big.Float], error) { return scalarsOf[*big.Float](bits) }

// Decimal returns decimal floating point of 5 to 20,000 digits, for use with package abs.
func Decimal(digits int) (abs.Arithmetic[*apd.Decimal], error) {
	return scalarsOf[*apd.Decimal](digits)
}

// Round returns the nearest T to each entry of a. The precision counts bits
// for *big.Float and digits for *apd.Decimal, and is not used for float64.
// An entry too large for T is an error. One too small is 0 in float64, and an
// error in *apd.Decimal.
func Round[T Number](a matrix.Dense[*big.Rat], precision int) (matrix.Dense[T], error) {
	s, err := scalarsOf[T](precision)
	if err == nil {
		err = check.Matrix[big.Rat]("the matrix", a)
	}
	if err != nil {
		return matrix.Dense[T]{}, err
	}
	rounded := matrix.Map(a, s.FromRat)
	for i := range a.Rows() {
		for j, x := range rounded.Row(i) {
			if !s.Valid(x) {
				return matrix.Dense[T]{}, check.Invalidf("the entry in row %d, column %d is %s", i+1, j+1, outOfRange[T](a.At(i, j)))
			}
		}
	}
	return rounded, nil
}

// outOfRange says why T cannot hold x.
func outOfRange[T Number](x *big.Rat) string {
	fault := "too large for "
	if x.Num().CmpAbs(x.Denom()) < 0 {
		fault = "too small for "
	}
	switch any(*new(T)).(type) {
	case *big.Float:
		return fault + "binary floating point"
	case *apd.Decimal:
		return fault + "decimal floating point"
	}
	return fault + "float64"
}

// scalars is a rounded arithmetic, with what scaling needs of it.
type scalars[T any] interface {
	abs.Arithmetic[T]
	FromRat(x *big.Rat) T
	Sqrt(x T) T
	Radix() int
	// Shift multiplies by a power of the radix, which rounds nothing.
	Shift(x T, by int) T
	// Exponent is the power of the radix in the leading digit of x != 0.
	Exponent(x T) int
	// Log2 is -Inf for 0, and +Inf for what is not Valid.
	Log2(x T) float64
}

func scalarsOf[T Number](precision int) (scalars[T], error) {
	var s any = arith.Float64{}
	switch any(*new(T)).(type) {
	case *big.Float:
		if precision < minBits || precision > maxBits {
			return nil, check.Invalidf("the precision is %d bits, not between %d and %d", precision, minBits, maxBits)
		}
		s = arith.BigFloat{Bits: uint(precision)}
	case *apd.Decimal:
		if precision < minDigits || precision > maxDigits {
			return nil, check.Invalidf("the precision is %d digits, not between %d and %d", precision, minDigits, maxDigits)
		}
		s = arith.Decimal{Digits: uint32(precision)}
	}
	return s.(scalars[T]), nil
}

// precisionOf returns the greatest precision among the entries, or the default if that is greater.
func precisionOf[T Number](inputs ...matrix.Dense[T]) int {
	precision := 0
	switch any(*new(T)).(type) {
	case float64:
		return 0
	case *big.Float:
		precision = defaultBits
	case *apd.Decimal:
		precision = defaultDigits
	}
	for _, a := range inputs {
		for i := range a.Rows() {
			for _, entry := range a.Row(i) {
				if x, ok := any(entry).(*big.Float); ok && x != nil {
					precision = max(precision, int(min(x.Prec(), maxBits)))
				} else if x, ok := any(entry).(*apd.Decimal); ok && x != nil {
					precision = max(precision, int(min(x.NumDigits(), maxDigits)))
				}
			}
		}
	}
	return precision
}
