package egervary

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"sync"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// rememberedBytes bounds the text of the matrices whose verdicts a search keeps.
const rememberedBytes = 1 << 20

// Shrink returns a small counterexample to the claim, starting from A. It drops
// rows and columns and moves entries towards zero for as long as the claim stays
// false, with the parameters of Rosser's algorithm. If A is no counterexample
// with those, the error matches [abs.ErrUnproved].
func Shrink(ctx context.Context, a matrix.Dense[*big.Int], claim Claim, opts *Options) (*Counterexample, error) {
	o := check.OrDefault(opts)
	if err := claim.check(); err != nil {
		return nil, err
	}
	if o.W.Rows() > 0 {
		return nil, check.Invalidf("Shrink takes no W, since each smaller matrix needs its own")
	}
	o.Observer = nil
	c, err := refute(ctx, a, claim, o)
	if err != nil {
		return nil, err
	}
	if c == nil {
		return nil, fmt.Errorf("%w: A is not a counterexample", abs.ErrUnproved)
	}
	return (&shrinker{opts: o}).shrink(ctx, c)
}

// shrinker remembers its verdicts, since most paths soon meet. It is safe for concurrent use.
type shrinker struct {
	opts Options

	lock  sync.Mutex
	known map[string]*Counterexample // nil where the claim holds
	bytes int
}

// shrink returns a result that shares nothing.
func (s *shrinker) shrink(ctx context.Context, c *Counterexample) (*Counterexample, error) {
	for shrunk := true; shrunk; {
		shrunk = false
		for a := range smaller(c.A) {
			next, err := s.refute(ctx, a, c.Claim)
			if err != nil {
				return nil, err
			}
			if next != nil {
				c, shrunk = next, true
				break
			}
		}
	}
	return &Counterexample{Claim: c.Claim, A: intmat.Copy(c.A), W: intmat.Copy(c.W), Rows: slices.Clone(c.Rows), Index: new(big.Int).Set(c.Index)}, nil
}

func (s *shrinker) refute(ctx context.Context, a ints, claim Claim) (*Counterexample, error) {
	key := string(claim) + a.String()
	s.lock.Lock()
	c, found := s.known[key]
	s.lock.Unlock()
	if found {
		return c, ctx.Err()
	}
	c, err := refute(ctx, a, claim, s.opts)
	if err != nil {
		return nil, err
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.bytes += len(key); s.known == nil || s.bytes > rememberedBytes {
		s.known, s.bytes = map[string]*Counterexample{}, 0
	}
	s.known[key] = c
	return c, nil
}

// smaller yields the matrices one step simpler than a, the boldest first. They share its numbers.
func smaller(a ints) iter.Seq[ints] {
	return func(yield func(ints) bool) {
		for i := range a.Rows() {
			if a.Rows() > 1 && !yield(a.Pick(intmat.Others([]int{i}, a.Rows()), nil)) {
				return
			}
		}
		for j := range a.Cols() {
			if !yield(a.Pick(nil, intmat.Others([]int{j}, a.Cols()))) {
				return
			}
		}
		for k := range a.Rows() * a.Cols() {
			i, j := k/a.Cols(), k%a.Cols()
			for _, x := range simpler(a.At(i, j)) {
				b := a.Clone()
				if b.Set(i, j, x); !yield(b) {
					return
				}
			}
		}
	}
}

// simpler returns the values to try in place of x. A short x may become any
// smaller number, and a long one at least loses a third, so the steps are few.
func simpler(x *big.Int) (values []*big.Int) {
	const short = 16
	size := new(big.Int).Abs(x)
	for v := int64(0); v < short && big.NewInt(v).Cmp(size) < 0; v++ {
		values = append(values, big.NewInt(v))
	}
	if x.Sign() < 0 {
		values = append(values, size)
	}
	if size.Cmp(big.NewInt(short)) > 0 {
		half := new(big.Int).Quo(x, big.NewInt(2))
		values = append(values, half, new(big.Int).Add(half, big.NewInt(1)), new(big.Int).Sub(half, big.NewInt(1)))
	}
	return values
}
