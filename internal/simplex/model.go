package simplex

import "math/big"

// Sparse is a vector's nonzero entries.
type Sparse[T any] struct {
	Index []int
	Value []T
}

func (v *Sparse[T]) reset() { v.Index, v.Value = v.Index[:0], v.Value[:0] }

func (v *Sparse[T]) add(i int, x T) { v.Index, v.Value = append(v.Index, i), append(v.Value, x) }

// Transpose returns the count lines that cross the given ones.
func Transpose[T any](lines []Sparse[T], count int) []Sparse[T] {
	sizes, total := make([]int, count), 0
	for _, line := range lines {
		for _, i := range line.Index {
			sizes[i]++
		}
		total += len(line.Index)
	}
	crossing, index, value := make([]Sparse[T], count), make([]int, total), make([]T, total)
	for i, size := range sizes {
		crossing[i] = Sparse[T]{index[:0:size], value[:0:size]}
		index, value = index[size:], value[size:]
	}
	for j, line := range lines {
		for k, i := range line.Index {
			crossing[i].add(j, line.Value[k])
		}
	}
	return crossing
}

// Program is: minimize Cost x subject to Lower <= x <= Upper, where the last
// len(Rows) variables are the values of the Rows at the others. A nil bound is
// no bound, and bounds do not cross.
type Program struct {
	Rows               []Sparse[*big.Rat]
	Cost, Lower, Upper []*big.Rat
}

// interval is a variable's bounds.
type interval[T any] struct {
	lower, upper       T
	hasLower, hasUpper bool
	fixed              bool
}

// toward returns the bound that a move of the given sign meets.
func (b *interval[T]) toward(sign int) (T, bool) {
	if sign > 0 {
		return b.upper, b.hasUpper
	}
	return b.lower, b.hasLower
}

// model is a Program in one arithmetic. Variable n + i is the slack of row i.
type model[T any] struct {
	m, n    int
	columns []Sparse[T]
	cost    []T
	bounds  []interval[T]
	penalty func(v int) T // what phase one charges for a unit of violation
}

func exactModel(p *Program) *model[*big.Rat] {
	m, n, one := len(p.Rows), len(p.Cost)-len(p.Rows), big.NewRat(1, 1)
	bounds := make([]interval[*big.Rat], n+m)
	for v := range bounds {
		lower, upper := p.Lower[v], p.Upper[v]
		bounds[v] = interval[*big.Rat]{lower, upper, lower != nil, upper != nil, lower != nil && upper != nil && equal(lower, upper)}
	}
	return &model[*big.Rat]{m, n, Transpose(p.Rows, n), p.Cost, bounds, func(int) *big.Rat { return one }}
}

func equal(x, y *big.Rat) bool {
	return x.Num().Cmp(y.Num()) == 0 && x.IsInt() == y.IsInt() && (x.IsInt() || x.Denom().Cmp(y.Denom()) == 0)
}

// addColumn adds a multiple of a variable's column in A x - r = 0.
func addColumn(p *model[float64], sum []float64, factor float64, v int) {
	if v >= p.n {
		sum[v-p.n] -= factor
		return
	}
	column := &p.columns[v]
	for at, i := range column.Index {
		sum[i] += factor * column.Value[at]
	}
}

// dotColumn returns the inner product of y with that column.
func dotColumn(p *model[float64], y []float64, v int) (sum float64) {
	if v >= p.n {
		return -y[v-p.n]
	}
	for at, i := range p.columns[v].Index {
		sum += y[i] * p.columns[v].Value[at]
	}
	return sum
}

// place says what holds a variable. The places of all of them are a vertex.
type place uint8

const (
	inBasis place = iota
	atLower
	atUpper
	atZero // for a variable that has no bound, or none nearby
)

func placeToward(sign int) place {
	if sign > 0 {
		return atUpper
	}
	return atLower
}

// at returns the value of a variable that is not basic.
func (b *interval[T]) at(p place, zero T) T {
	switch p {
	case atLower:
		return b.lower
	case atUpper:
		return b.upper
	}
	return zero
}

// basis numbers the rows and columns of K.
type basis struct {
	places []place
	// basic has the variable of each column of K, and movable that of each
	// row. A fixed variable never enters the basis, so it needs no row.
	basic, movable []int
}

func number[T any](b *basis, bounds []interval[T]) {
	b.basic, b.movable = b.basic[:0], b.movable[:0]
	for v, p := range b.places {
		if p == inBasis {
			b.basic = append(b.basic, v)
		} else if !bounds[v].fixed {
			b.movable = append(b.movable, v)
		}
	}
}
