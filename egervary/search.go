package egervary

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

const (
	// maxTrials keeps a trial's number exact in any reader of JSON.
	maxTrials = 1 << 53
	// trialsAThread is the most trials that each thread runs before their results are yielded.
	trialsAThread = 64
)

// Space is the Rows x Cols matrices with entries from -Bound to Bound.
type Space struct {
	Rows, Cols int
	Bound      int64
}

// SearchOptions adjusts a search. nil means all of the space, for both claims.
type SearchOptions struct {
	// Claim is the reading to refute. If it is empty, a matrix is reported
	// against Some if it refutes that, and otherwise against Every.
	Claim Claim
	// Trials is how many random matrices to draw. 0 means each matrix of the space in turn.
	Trials int64
	// Seed picks the random matrices. Each depends on it and on its trial's number alone.
	Seed uint64
	// Shard and Shards keep to the trials whose number is Shard modulo Shards, so
	// the shards 0, ..., Shards - 1 are disjoint and make up the whole. 0 shards mean 1.
	Shard, Shards int
	// NoShrink reports the matrices as they were found.
	NoShrink bool
	// MaxSubsets is that of [Options].
	MaxSubsets int
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then with the number of trials done.
	Progress func(abs.Progress)
}

// Search yields a counterexample for each trial that gives one, in the order of
// the trials, with the parameters of Rosser's algorithm. Many trials shrink to
// the same matrix. An error ends the sequence.
func Search(ctx context.Context, space Space, opts *SearchOptions) iter.Seq2[*Counterexample, error] {
	return func(yield func(*Counterexample, error) bool) {
		s, err := newSearch(space, check.OrDefault(opts))
		if err == nil {
			err = s.run(ctx, yield)
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

type search struct {
	Space
	SearchOptions
	share    int64 // the trials of this shard
	shrinker shrinker
}

func newSearch(space Space, o SearchOptions) (*search, error) {
	if o.Shards == 0 {
		o.Shards = 1
	}
	switch {
	case space.Rows < 1 || space.Cols < 1 || space.Rows > maxUnknowns:
		return nil, check.Invalidf("cannot search the matrices of size %d x %d", space.Rows, space.Cols)
	case space.Bound < 1 || space.Bound > math.MaxInt64/2:
		return nil, check.Invalidf("the bound must be from 1 to 2^62 - 1, not %d", space.Bound)
	case o.Trials < 0 || o.Trials > maxTrials:
		return nil, check.Invalidf("the number of trials must be from 0 to 2^53, not %d", o.Trials)
	case o.Trials == 0 && o.Seed != 0:
		return nil, check.Invalidf("a seed needs a number of trials")
	case o.Shard < 0 || o.Shard >= o.Shards:
		return nil, check.Invalidf("there is no shard %d of %d", o.Shard+1, o.Shards)
	case o.Claim != "" && o.Claim.check() != nil:
		return nil, o.Claim.check()
	}
	if err := checkUnknowns(space.Cols); err != nil {
		return nil, err
	}
	total := o.Trials
	if total == 0 {
		total = 1
		for range space.Rows * space.Cols {
			if total > maxTrials/space.values() {
				return nil, fmt.Errorf("%w: %d^%d matrices are too many to try in turn, so give a number of trials",
					abs.ErrLimit, space.values(), space.Rows*space.Cols)
			}
			total *= space.values()
		}
	}
	s := &search{Space: space, SearchOptions: o, shrinker: shrinker{opts: Options{MaxSubsets: o.MaxSubsets, Threads: 1}}}
	if first := int64(o.Shard); first < total {
		s.share = (total-first-1)/int64(o.Shards) + 1
	}
	return s, nil
}

func (s Space) values() int64 { return 2*s.Bound + 1 }

func (s *search) run(ctx context.Context, yield func(*Counterexample, error) bool) error {
	team := parallel.NewTeam(s.Threads)
	// Batches start small, so that the first results come soon however slow a trial is.
	for done, size := int64(0), team.Threads(); done < s.share; size = min(2*size, trialsAThread*team.Threads()) {
		count := int(min(int64(size), s.share-done))
		found, errs := make([]*Counterexample, count), make([]error, count)
		team.For(count, func(k int) {
			found[k], errs[k] = s.try(ctx, (done+int64(k))*int64(s.Shards)+int64(s.Shard))
		})
		for k, c := range found {
			if errs[k] != nil {
				return errs[k]
			}
			if c != nil && !yield(c, nil) {
				return nil
			}
		}
		if done += int64(count); s.Progress != nil {
			s.Progress(abs.Progress{Stage: "trials", Done: int(min(done, math.MaxInt)), Total: int(min(s.share, math.MaxInt))})
		}
	}
	return ctx.Err()
}

func (s *search) try(ctx context.Context, trial int64) (*Counterexample, error) {
	a := s.matrix(trial)
	c, err := refute(ctx, a, s.Claim, s.shrinker.opts)
	if c != nil && !s.NoShrink {
		c, err = s.shrinker.shrink(ctx, c)
	}
	if c != nil {
		c.Found, c.Trial = intmat.Copy(a), trial
	}
	return c, err
}

// matrix returns a trial's matrix. In turn, its entries are the digits of the
// trial's number, lowest first, which stand for 0, 1, -1, 2, -2 and so on.
func (s *search) matrix(trial int64) ints {
	rng := rand.New(rand.NewPCG(s.Seed, uint64(trial)))
	return matrix.Build(s.Rows, s.Cols, func(_, _ int) *big.Int {
		digit := trial % s.values()
		if trial /= s.values(); s.Trials > 0 {
			digit = rng.Int64N(s.values())
		}
		if digit%2 == 0 {
			return big.NewInt(-digit / 2)
		}
		return big.NewInt(digit/2 + 1)
	})
}
