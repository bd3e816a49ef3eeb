package report

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"strconv"

	"github.com/cockroachdb/apd/v3"
)

// speller turns numbers into text for one goroutine.
type speller struct {
	digits int // 0 keeps every digit
	// The entries of an exact answer mostly share one long denominator.
	denominator     *big.Int
	denominatorText string
}

func (s *speller) spell(x any) string {
	switch x := x.(type) {
	case *big.Rat:
		return s.rat(x)
	case *big.Int:
		if s.digits > 0 {
			return rounded(x, big.NewInt(1), 0, s.digits)
		}
		return spellInt(x)
	case float64:
		return s.float(x)
	case *big.Float:
		return s.bigFloat(x)
	case *apd.Decimal:
		return s.decimal(x)
	}
	return fmt.Sprint(x)
}

func spellInt(x *big.Int) string {
	if x.IsInt64() {
		return strconv.FormatInt(x.Int64(), 10)
	}
	return x.String()
}

func (s *speller) rat(x *big.Rat) string {
	switch {
	case s.digits > 0:
		return rounded(x.Num(), x.Denom(), 0, s.digits)
	case x.IsInt():
		return spellInt(x.Num())
	case s.denominator == nil || s.denominator.Cmp(x.Denom()) != 0:
		s.denominator, s.denominatorText = x.Denom(), "/"+spellInt(x.Denom())
	}
	return spellInt(x.Num()) + s.denominatorText
}

func (s *speller) float(x float64) string {
	switch {
	case x == 0:
		return "0"
	case math.IsInf(x, 0) || math.IsNaN(x):
		return fmt.Sprint(x)
	case s.digits > 0:
		return s.rat(new(big.Rat).SetFloat64(x))
	}
	return relaid(strconv.FormatFloat(x, 'e', -1, 64))
}

func (s *speller) bigFloat(x *big.Float) string {
	switch {
	case x.Sign() == 0:
		return "0"
	case x.IsInf():
		return x.String()
	case s.digits > 0:
		exact, _ := x.Rat(nil)
		return s.rat(exact)
	}
	return relaid(x.Text('e', -1))
}

func (s *speller) decimal(x *apd.Decimal) string {
	switch {
	case x.Form != apd.Finite:
		return x.String()
	case x.IsZero():
		return "0"
	case s.digits > 0:
		coefficient := x.Coeff.MathBigInt()
		if x.Negative {
			coefficient.Neg(coefficient)
		}
		return rounded(coefficient, big.NewInt(1), int(x.Exponent), s.digits)
	}
	return relaid(x.Text('e'))
}

// A batch doubles while its text is under batchBytes, up to batchEntries entries.
const (
	batchBytes   = 1 << 20
	batchEntries = 1 << 13
)

// spelled yields the entries of g row by row, spelling a batch at a time on all
// threads. It stops early once the page has failed.
func (p *Page) spelled(g Grid) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		var batch []string
		for done, size := 0, 16; done < g.rows*g.cols && p.ok(); done += len(batch) {
			batch = make([]string, min(size, g.rows*g.cols-done))
			p.team.Ranges(len(batch), size/4, func(lo, hi int) {
				s := speller{digits: g.digits(p.style)}
				for k := lo; k < hi; k++ {
					batch[k] = s.spell(g.at((done+k)/g.cols, (done+k)%g.cols))
				}
			})
			bytes := 0
			for k, text := range batch {
				bytes += len(text)
				if !yield(done+k, text) {
					return
				}
			}
			if bytes < batchBytes {
				size = min(2*size, batchEntries)
			}
		}
	}
}

// Spell returns a number as the page writes it.
func (p *Page) Spell(number Grid) string {
	s := speller{digits: number.digits(p.style)}
	return s.spell(number.at(0, 0))
}

// Approximate returns x to a few digits, for a measure such as a residual.
func Approximate[T Scalar](x T, digits int) string {
	s := speller{digits: digits}
	return s.spell(x)
}
