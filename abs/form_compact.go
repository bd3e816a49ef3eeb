package abs

import "github.com/abaffian/abaffian/matrix"

// compact is the form for unit vectors w, formula (12). With the pivot columns
// moved to the front, the steps are G = (I, -K^T), and R W is just R's pivot
// columns. Only -K^T is stored: rank x (n - rank) entries, at most n^2/4.
type compact[T any] struct {
	*Solver[T]
	order, place []int // the column at each position, and the reverse
	swaps        []int // step i exchanged the positions i and swaps[i]
	lowestFree   int

	k      matrix.Dense[T] // with the right-hand columns; a view of buffer
	buffer []T
	start  int // of k in buffer
	stride int
	goal   int // the rank that the present call can reach
	panel  matrix.Dense[T]
}

func newCompact[T any](s *Solver[T]) *compact[T] {
	indices := make([]int, 3*s.n)
	f := &compact[T]{Solver: s, order: indices[:s.n], place: indices[s.n : 2*s.n], swaps: indices[2*s.n : 2*s.n]}
	for j := range s.n {
		f.order[j], f.place[j] = j, j
	}
	f.k = matrix.New[T](0, s.width)
	return f
}

func (f *compact[T]) arrange(row, a []T) {
	if len(f.swaps) == 0 {
		copy(row, a)
		return
	}
	row = row[:len(f.order)]
	for at, column := range f.order {
		row[at] = a[column]
	}
}

func (f *compact[T]) vector(row []T) []T {
	v := f.ops.Vector(f.n)
	for at := len(f.swaps); at < f.n; at++ {
		v[f.order[at]] = row[at]
	}
	return v
}

func (f *compact[T]) firstKept() int          { return len(f.swaps) }
func (f *compact[T]) firstFree() int          { return f.lowestFree }
func (f *compact[T]) column(position int) int { return f.order[position] }
func (f *compact[T]) position(column int) int { return f.place[column] }
func (f *compact[T]) orthogonal() bool        { return false }
func (f *compact[T]) firstSlot() int          { return 0 }

func (f *compact[T]) room(m, expected int) matrix.Dense[T] {
	f.goal = min(f.n, f.k.Rows()+expected)
	f.panel = withRows(f.panel, 0, m, m, paddedWidth(f.width))
	return f.panel.View(0, m, 0, f.width)
}

// paddedWidth keeps long rows from lying a power of two apart, where they would share cache sets.
func paddedWidth(width int) int {
	const line = 8
	if width < 8*line {
		return width
	}
	return ((width+line-1)/line | 1) * line
}

func (f *compact[T]) project(rows matrix.Dense[T], slot int) {
	f.subtract(lastColumns(rows, f.k.Cols()), slot, firstColumns(rows, f.k.Rows()), f.k, 0)
}

// multipliers also makes the steps' exchanges in the rows: each row meets each step just once.
func (f *compact[T]) multipliers(rows, steps matrix.Dense[T], from int) (matrix.Dense[T], int) {
	to, missing := from+steps.Rows(), f.width-rows.Cols()
	if grain := rowsWorthAThread(4 * steps.Rows()); rows.Rows() < 2*grain {
		exchange(rows, 0, rows.Rows(), from-missing, f.swaps[from:to], missing)
	} else {
		f.team.Ranges(rows.Rows(), grain, func(lo, hi int) {
			exchange(rows, lo, hi, from-missing, f.swaps[from:to], missing)
		})
	}
	return rows.View(0, rows.Rows(), from-missing, to-missing), f.width - to
}

func exchange[T any](rows matrix.Dense[T], lo, hi, first int, swaps []int, missing int) {
	for i := lo; i < hi; i++ {
		row := rows.Row(i)
		front := row[first:][:len(swaps)]
		for k, with := range swaps {
			front[k], row[with-missing] = row[with-missing], front[k]
		}
	}
}

func (f *compact[T]) admit(g []T, c choice[T], _ T) {
	i, j := len(f.swaps), c.position
	g[i], g[j] = g[j], g[i]
	f.order[i], f.order[j] = f.order[j], f.order[i]
	f.place[f.order[i]], f.place[f.order[j]] = i, j
	f.swaps = append(f.swaps, j)
	for f.lowestFree < f.n && f.place[f.lowestFree] <= i {
		f.lowestFree++
	}
}

func (f *compact[T]) absorb(steps matrix.Dense[T], from int) {
	f.update(f.k, 0, steps, from)
	rank := from + steps.Rows()
	cols := f.width - rank
	old := lastColumns(f.k, cols)
	f.start += steps.Rows()
	if from == 0 || f.start+(rank-1)*f.stride+cols > len(f.buffer) {
		if rank*cols > len(f.buffer) {
			f.buffer = make([]T, f.peak(min(f.n, max(f.goal, 2*from))))
		}
		// Rows only move forward and shrink, so this can be done in place: at
		// once for as many as fit before the first that is still to move.
		for lo, hi := 0, 0; lo < from; lo = hi {
			hi = min(max((f.start+lo*f.stride)/cols, lo+1), from)
			f.store(lo*cols, cols, old.View(lo, hi, 0, cols))
		}
		f.start, f.stride = 0, cols
	}
	f.k, _ = matrix.Wrap(rank, cols, f.stride, f.buffer[f.start:]) // the test above made it fit
	f.store(f.start+from*f.stride, f.stride, lastColumns(steps, cols))
}

// store copies rows into the buffer, from the given offset on.
func (f *compact[T]) store(offset, stride int, rows matrix.Dense[T]) {
	if grain := rowsWorthAThread(2 * rows.Cols()); rows.Rows() < 2*grain {
		copyRows(f.buffer[offset:], stride, rows, 0, rows.Rows())
	} else {
		f.team.Ranges(rows.Rows(), grain, func(lo, hi int) { copyRows(f.buffer[offset:], stride, rows, lo, hi) })
	}
}

func copyRows[T any](dst []T, stride int, rows matrix.Dense[T], lo, hi int) {
	for i := lo; i < hi; i++ {
		copy(dst[i*stride:], rows.Row(i))
	}
}

// peak returns the most entries that K has on the way from the present rank to the given one.
func (f *compact[T]) peak(rank int) int {
	r := max(min(rank, f.width/2), len(f.swaps))
	return r * (f.width - r)
}

func (f *compact[T]) direction(z []T) []T {
	rank := f.k.Rows()
	arranged := make([]T, f.n)
	f.arrange(arranged, z)
	f.ops.Clear(arranged[:rank])
	f.ops.SubProductT(f.team, matrix.AsRow(arranged[:rank]), matrix.AsRow(arranged[rank:]), firstColumns(f.k, f.n-rank))
	p := make([]T, f.n)
	for at, column := range f.order {
		p[column] = arranged[at]
	}
	return p
}

func (f *compact[T]) rightSides() matrix.Dense[T] {
	return lastColumns(f.k, f.width-f.n)
}

func (f *compact[T]) weigh(weights, c matrix.Dense[T]) {
	for i := range weights.Rows() {
		copy(weights.Row(i), c.Row(f.order[i]))
	}
}

func (f *compact[T]) solutions(rightSides matrix.Dense[T]) matrix.Dense[T] {
	x := f.ops.Zeros(f.n, rightSides.Cols())
	for i := range rightSides.Rows() {
		copy(x.Row(f.order[i]), rightSides.Row(i))
	}
	return x
}

// nullBasis returns the nonzero rows of H, in order.
func (f *compact[T]) nullBasis() (matrix.Dense[T], bool) {
	rank := f.k.Rows()
	basis, next := f.ops.Zeros(f.n-rank, f.n), 0
	for column, at := range f.place {
		if at >= rank {
			row := basis.Row(next)
			row[column] = f.ops.One
			for i := range rank {
				row[f.order[i]] = f.ops.Neg(f.k.At(i, at-rank))
			}
			next++
		}
	}
	return basis, true
}
