package egervary

// Rows of H are independent exactly when the columns of W at the deleted rows
// are. W is often sparse, and then nearly all sets are dependent. So on meeting
// one, the list leaps to the next independent set: it deletes the last kept row
// that it can, and after that the latest rows possible, which an echelon form gives.

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// minors computes the largest minors of W.
type minors struct {
	w        modular.Matrix
	n, rank  int
	run      *modular.Run
	progress func(abs.Progress)
}

func newMinors(h *Abaffian, o Options) (*minors, error) {
	if h == nil {
		return nil, check.Invalidf("the Abaffian is nil")
	}
	if err := check.Matrix("W", h.W); err != nil {
		return nil, err
	}
	if h.W.Rows() != h.Rank || h.W.Cols() != h.H.Rows() || h.Rank > h.H.Rows() {
		return nil, check.Invalidf("W is %d x %d, which does not fit the rank %d and the %d rows of H", h.W.Rows(), h.W.Cols(), h.Rank, h.H.Rows())
	}
	return &minors{modular.FromInts(nil, h.W), h.W.Cols(), h.Rank, modular.NewRun(o.Threads, nil), o.Progress}, nil
}

func (m *minors) count() *big.Int { return new(big.Int).Binomial(int64(m.n), int64(m.rank)) }

func (m *minors) subset(ctx context.Context, rows []int) (Subset, error) {
	s := Subset{Rows: rows, Deleted: intmat.Others(rows, m.n), Index: big.NewInt(1)}
	if m.rank > 0 {
		det, err := modular.Det(ctx, m.run, m.w.Pick(nil, s.Deleted))
		if err != nil {
			return Subset{}, err
		}
		s.Index.Abs(det)
	}
	return s, ctx.Err()
}

// all yields the independent sets of n - rank rows.
func (m *minors) all(ctx context.Context) iter.Seq2[Subset, error] {
	return func(yield func(Subset, error) bool) {
		var last []int // deleted for the set before
		rows := intmat.Others(nil, m.n-m.rank)
		for done, more := 1, true; more; done, more = done+1, advance(rows, m.n) {
			s, err := m.subset(ctx, slices.Clone(rows))
			if err == nil && s.Index.Sign() == 0 {
				var found bool
				if rows, found, err = m.leap(ctx, last); err == nil && !found {
					return
				}
				if err == nil {
					s, err = m.subset(ctx, slices.Clone(rows))
				}
			}
			if err != nil {
				yield(Subset{}, err)
				return
			}
			if last = slices.Clone(s.Deleted); !yield(s, nil) {
				return
			}
			if m.progress != nil {
				m.progress(abs.Progress{Stage: "sets of rows", Done: done})
			}
		}
	}
}

// leap returns the next independent rows after those that last leaves, or the first if last is nil.
func (m *minors) leap(ctx context.Context, last []int) (rows []int, found bool, err error) {
	var order []int
	from := -1
	if last != nil {
		if from, err = m.turningPoint(ctx, last); err != nil || from < 0 {
			return nil, false, err
		}
		before, _ := slices.BinarySearch(last, from)
		order = append(slices.Clone(last[:before]), from)
	}
	for i := m.n - 1; i > from; i-- {
		order = append(order, i)
	}
	echelon, err := m.echelon(ctx, order)
	if err != nil {
		return nil, false, err
	}
	if len(echelon.Pivots) < m.rank {
		return nil, false, check.Invalidf("the rows of W are dependent")
	}
	deleted := make([]int, m.rank)
	for k, pivot := range echelon.Pivots {
		deleted[k] = order[pivot]
	}
	slices.Sort(deleted)
	return intmat.Others(deleted, m.n), true, nil
}

// turningPoint returns the last kept row that can be deleted in place of a later one, or -1.
func (m *minors) turningPoint(ctx context.Context, deleted []int) (int, error) {
	kept := intmat.Others(deleted, m.n)
	echelon, err := m.echelon(ctx, slices.Concat(deleted, kept))
	if err != nil {
		return 0, err
	}
	for k, i := range slices.Backward(kept) {
		later, _ := slices.BinarySearch(deleted, i)
		if !intmat.IsZero(echelon.Kernel.Num.Row(k)[later:]) {
			return i, nil
		}
	}
	return -1, nil
}

func (m *minors) echelon(ctx context.Context, columns []int) (*modular.Solution, error) {
	return modular.Solve(ctx, m.run, m.w.Pick(nil, columns), modular.FromInts(nil, matrix.New[*big.Int](0, m.rank)), true)
}

// advance steps to the next ascending list of indices below n, if there is one.
func advance(list []int, n int) bool {
	for k := len(list) - 1; k >= 0; k-- {
		if list[k] < n-len(list)+k {
			for list[k]++; k+1 < len(list); k++ {
				list[k+1] = list[k] + 1
			}
			return true
		}
	}
	return false
}
