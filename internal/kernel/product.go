package kernel

// A product is computed a strip of C at a time: a few rows, walked from left to
// right in tiles whose sums stay in registers. The rows of A that a strip needs
// stay in the level-1 cache, so A is read where it lies. A block of B serves
// every strip, and is packed to stream from the level-2 cache. Threads take
// separate pieces of C and share nothing. The order of each sum depends on the
// shapes alone, so the number of threads never changes a result.

import (
	"sync"

	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// SubProduct subtracts A B from C, which must share no entry with them.
// For integers it is exact while each sum of |c| and the |a| |b| is below 2^53.
func SubProduct(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	best.subProduct(team, &c, &a, &b, false, false)
}

// SubProductT subtracts A Bᵀ from C, as [SubProduct] does A B.
func SubProductT(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	best.subProduct(team, &c, &a, &b, false, true)
}

// SubTProduct subtracts Aᵀ B from C, as [SubProduct] does A B.
func SubTProduct(team *parallel.Team, c, a, b matrix.Dense[float64]) {
	best.subProduct(team, &c, &a, &b, true, false)
}

// product is the task C -= A B, where C is rows x cols and A is rows x depth.
type product struct {
	set               instructionSet
	method            method
	rows, cols, depth int
	c, a, b           block
}

type method uint8

const (
	packed   method = iota // strips, on a packed copy of B
	inPlace                // strips, on a B that fits the cache
	streamed               // strips, on a few rows of B at a time
	dots                   // each row of A times the columns of B
)

func (s instructionSet) subProduct(team *parallel.Team, c, a, b *matrix.Dense[float64], transposeA, transposeB bool) {
	var p product
	p.set = s
	p.rows, p.cols = p.c.view(c, false)
	aRows, aCols := p.a.view(a, transposeA)
	bRows, bCols := p.b.view(b, transposeB)
	if aRows != p.rows || bCols != p.cols || aCols != bRows {
		panic("kernel: the shapes of a product do not match")
	}
	p.depth = aCols
	switch {
	case p.rows == 0 || p.cols == 0 || p.depth == 0:
	case p.cols == 1 && p.depth >= shortVector:
		p.runColumn(team)
	case transposeB && p.cols <= dotRows && p.cols < p.rows && p.depth >= shortVector:
		p.transpose() // into a few long rows of dot products
		p.run(team)
	default:
		p.run(team)
	}
}

// view makes b stand for m or its transpose, and returns its shape.
func (b *block) view(m *matrix.Dense[float64], transpose bool) (rows, cols int) {
	if transpose {
		b.data, b.colStep = m.Raw()
		b.rowStep = 1
		return m.Cols(), m.Rows()
	}
	b.data, b.rowStep = m.Raw()
	b.colStep = 1
	return m.Rows(), m.Cols()
}

func (p *product) run(team *parallel.Team) {
	tileRows, _ := p.set.tile()
	switch {
	case p.b.colStep != 1 && p.a.colStep == 1 && p.rows <= dotRows:
		p.method = dots
	case p.b.colStep != 1:
		p.method = packed
	case p.depth*p.cols <= cachedEntries:
		p.method = inPlace
	case p.rows <= packStrips*tileRows:
		p.method = streamed
	}
	if threads := p.threadsWorthUsing(team); threads > 1 {
		p.spread(team, threads)
	} else {
		p.runAlone()
	}
}

func (p *product) runAlone() {
	switch p.method {
	case dots:
		for i := range p.rows {
			p.set.subDots(p.cols, p.depth, p.c.at(i, 0), p.c.colStep, p.b.data, p.b.colStep, p.a.at(i, 0))
		}
	case inPlace:
		p.runUnpacked(p.depth)
	case streamed:
		p.runUnpacked(min(streamDepth, p.rows*streamDepth/2))
	case packed:
		p.runPacked()
	}
}

func (p *product) runUnpacked(depthStep int) {
	var a block // set by fields, since copying a struct would double the cost of a tiny product
	var b panels
	a.rowStep, a.colStep, b.rowStep = p.a.rowStep, p.a.colStep, p.b.rowStep
	_, b.panelStep = p.set.tile()
	for k := 0; k < p.depth; k += depthStep {
		a.data, b.data = p.a.at(0, k), p.b.at(k, 0)
		p.set.strips(p.rows, p.cols, min(depthStep, p.depth-k), &p.c, &a, &b)
	}
}

// panelGap keeps the starts of packed panels in different cache sets.
const panelGap = 8

// workspaces holds room for a packed block of B and one panel of A. Pages that a
// small product does not reach are never touched.
var workspaces = sync.Pool{New: func() any { return new([]float64) }}

func borrow(size int) *[]float64 {
	workspace := workspaces.Get().(*[]float64)
	if len(*workspace) < size {
		*workspace = make([]float64, size)
	}
	return workspace
}

func (p *product) runPacked() {
	_, tileCols := p.set.tile()
	panelSize := blockDepth*tileCols + panelGap
	workspace := borrow((blockPanels + 1) * panelSize)
	defer workspaces.Put(workspace)
	roomA, roomB := (*workspace)[:panelSize], (*workspace)[panelSize:]

	depthStep := evenPart(p.depth, blockDepth)
	colStep := p.blockCols()
	for k := 0; k < p.depth; k += depthStep {
		depth := min(depthStep, p.depth-k)
		b := panels{roomB, tileCols, roundUp(depth*tileCols, panelGap) + panelGap}
		for j := 0; j < p.cols; j += colStep {
			cols := min(colStep, p.cols-j)
			p.set.pack(depth, cols, b, p.b.from(k, j))
			if p.a.colStep == 1 {
				c, a := p.c.from(0, j), p.a.from(0, k)
				p.set.strips(p.rows, cols, depth, &c, &a, &b)
				continue
			}
			for i := 0; i < p.rows; i += tileCols {
				rows := min(tileCols, p.rows-i)
				p.set.pack(depth, rows, panels{roomA, tileCols, 0}, p.a.from(i, k).transposed())
				c, a := p.c.from(i, j), block{roomA, 1, tileCols}
				p.set.strips(rows, cols, depth, &c, &a, &b)
			}
		}
	}
}

// blockCols returns how many columns of B are packed at a time.
func (p *product) blockCols() int {
	_, tileCols := p.set.tile()
	limit := blockPanels
	if p.rows > shallowRatio*p.depth { // bound by reading C, which goes fastest along long rows
		limit = max(limit, blockPanels*blockDepth/(p.depth+1))
	}
	return tileCols * evenPart(ceilDiv(p.cols, tileCols), limit)
}

// pack copies the first rows x cols entries of src.
func (s instructionSet) pack(rows, cols int, dst panels, src block) {
	if src.colStep == 1 {
		s.packRows(rows, cols, dst, src)
		return
	}
	_, tileCols := s.tile()
	for j := 0; j < cols; j += tileCols {
		panel := dst.data[j/tileCols*dst.panelStep:]
		s.transpose(min(tileCols, cols-j), rows, panel, dst.rowStep, src.at(0, j), src.colStep)
	}
}

// runColumn computes a C of one column as the row Cᵀ -= Bᵀ Aᵀ. Dot products need
// B's entries side by side, and strips need C's, so a strided one is copied.
func (p *product) runColumn(team *parallel.Team) {
	p.transpose()
	vector, length := &p.a, p.depth
	if p.b.colStep == 1 {
		vector, length = &p.c, p.cols
	}
	if vector.colStep == 1 {
		p.run(team)
		return
	}
	workspace := borrow(length)
	defer workspaces.Put(workspace)
	strided, row := *vector, (*workspace)[:length]
	for j := range row {
		row[j] = strided.data[j*strided.colStep]
	}
	*vector = block{row, length, 1}
	p.run(team)
	if vector == &p.c {
		for j, x := range row {
			strided.data[j*strided.colStep] = x
		}
	}
}

func (p *product) transpose() {
	p.rows, p.cols = p.cols, p.rows
	p.c, p.a, p.b = p.c.transposed(), p.b.transposed(), p.a.transposed()
}

func ceilDiv(n, d int) int { return (n + d - 1) / d }

func roundUp(n, d int) int { return ceilDiv(n, d) * d }

// evenPart returns the size of the fewest equal parts of n that are at most limit.
func evenPart(n, limit int) int { return ceilDiv(n, ceilDiv(n, limit)) }
