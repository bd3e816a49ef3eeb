package matio

import (
	"fmt"
	"math"
	"math/big"

	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/matrix"
)

// Element is a type that entries can be read as.
type Element interface {
	*big.Rat | *big.Int | float64
}

// sink is a matrix being filled, whatever its element type. Entries are
// numbered row by row, and goroutines may set different ones at once.
type sink interface {
	bytesPerEntry() int64
	allocate(rows, cols int)
	parse(p *number.Parser, index int, token string) error
	// setRat takes x over.
	setRat(p *number.Parser, index int, x *big.Rat) error
	setFloat(p *number.Parser, index int, x float64) error
	negate(index int)
	// zero sets an entry that has not been set.
	zero(p *number.Parser, index int)
}

// storage is what the sinks have in common.
type storage[T Element] struct {
	matrix matrix.Dense[T]
	data   []T
}

func (s *storage[T]) allocate(rows, cols int) {
	s.matrix = matrix.New[T](rows, cols)
	s.data, _ = s.matrix.Raw()
}

func newSink[T Element]() (sink, *storage[T]) {
	store := new(storage[T])
	switch typed := any(store).(type) {
	case *storage[*big.Rat]:
		return ratSink{typed}, store
	case *storage[*big.Int]:
		return intSink{typed}, store
	default:
		return floatSink{typed.(*storage[float64])}, store
	}
}

// isSmallWhole reports whether x is in the range in which doubles hold every integer.
func isSmallWhole(x float64) bool { return x == math.Trunc(x) && math.Abs(x) < 1<<53 }

type ratSink struct{ *storage[*big.Rat] }

func (ratSink) bytesPerEntry() int64 { return 80 }

func (s ratSink) parse(p *number.Parser, index int, token string) (err error) {
	s.data[index], err = p.Rat(token)
	return err
}

func (s ratSink) setRat(p *number.Parser, index int, x *big.Rat) error {
	s.data[index] = x
	return p.Keep(x)
}

func (s ratSink) setFloat(p *number.Parser, index int, x float64) error {
	if s.zero(p, index); !isSmallWhole(x) {
		return p.Keep(s.data[index].SetFloat64(x))
	}
	p.SetInt64(s.data[index].Num(), int64(x))
	return nil
}

func (s ratSink) negate(index int) { s.data[index].Neg(s.data[index]) }

func (s ratSink) zero(p *number.Parser, index int) { s.data[index] = p.ZeroRat() }

type intSink struct{ *storage[*big.Int] }

func (intSink) bytesPerEntry() int64 { return 48 }

func (s intSink) parse(p *number.Parser, index int, token string) (err error) {
	s.data[index], err = p.Int(token)
	return err
}

func (s intSink) setRat(p *number.Parser, index int, x *big.Rat) error {
	if !x.IsInt() {
		return fmt.Errorf("%s is not an integer", number.Quote(x.RatString()))
	}
	s.data[index] = p.ZeroInt().Set(x.Num())
	return p.Keep(x)
}

func (s intSink) setFloat(p *number.Parser, index int, x float64) error {
	if x != math.Trunc(x) {
		return fmt.Errorf("%v is not an integer", x)
	}
	if !isSmallWhole(x) {
		return s.setRat(p, index, new(big.Rat).SetFloat64(x))
	}
	s.zero(p, index)
	p.SetInt64(s.data[index], int64(x))
	return nil
}

func (s intSink) negate(index int) { s.data[index].Neg(s.data[index]) }

func (s intSink) zero(p *number.Parser, index int) { s.data[index] = p.ZeroInt() }

type floatSink struct{ *storage[float64] }

func (floatSink) bytesPerEntry() int64 { return 8 }

func (s floatSink) parse(p *number.Parser, index int, token string) (err error) {
	s.data[index], err = p.Float(token)
	return err
}

func (s floatSink) setRat(_ *number.Parser, index int, x *big.Rat) error {
	if s.data[index], _ = x.Float64(); math.IsInf(s.data[index], 0) {
		return fmt.Errorf("a number of %d bits is too large for float64", x.Num().BitLen()-x.Denom().BitLen())
	}
	if s.data[index] == 0 && x.Sign() != 0 {
		return fmt.Errorf("a number near 2^%d is too small for float64, which would make it 0", x.Num().BitLen()-x.Denom().BitLen())
	}
	return nil
}

func (s floatSink) setFloat(_ *number.Parser, index int, x float64) error {
	s.data[index] = x
	return nil
}

func (s floatSink) negate(index int) { s.data[index] = 0 - s.data[index] }

func (floatSink) zero(*number.Parser, int) {}
