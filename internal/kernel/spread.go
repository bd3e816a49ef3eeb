package kernel

import "github.com/abaffian/abaffian/internal/parallel"

func (p *product) threadsWorthUsing(team *parallel.Team) int {
	if team.Threads() == 1 {
		return 1
	}
	m, n, k := int64(p.rows), int64(p.cols), int64(p.depth)
	work := m*n*k + entryWork*(m*n+m*k+k*n)
	return int(min(int64(team.Threads()), work/threadWork))
}

// spread cuts C into pieces of whole tiles, and runs them on the team.
// It takes p by value so that a product on one thread allocates nothing.
func (p product) spread(team *parallel.Team, threads int) {
	tileRows, tileCols := p.set.tile()
	down, across := p.pieces(threads)
	team.For(down*across, func(piece int) {
		i0, i1 := share(p.rows, tileRows, piece%down, down)
		j0, j1 := share(p.cols, tileCols, piece/down, across)
		if i0 == i1 || j0 == j1 {
			return
		}
		part := p
		part.rows, part.cols = i1-i0, j1-j0
		part.c, part.a, part.b = p.c.from(i0, j0), p.a.from(i0, 0), p.b.from(0, j0)
		part.runAlone()
	})
}

// pieces returns the grid into which C is cut. A cut between blocks of B is free;
// any other makes two pieces read the same part of A or pack the same part of B.
func (p *product) pieces(threads int) (down, across int) {
	down, across = 1, 1
	enough := piecesPerThread * threads
	if p.method == packed {
		across = ceilDiv(p.cols, p.blockCols())
		down = max(1, min(ceilDiv(enough, across), p.rows/pieceRows))
	}
	for down*across%threads != 0 && down*across < 2*enough {
		if p.rows/down > p.cols/across {
			down++
		} else {
			across++
		}
	}
	return down, across
}

// share returns the i-th of count nearly equal ranges of [0, n) that start at multiples of unit.
func share(n, unit, i, count int) (lo, hi int) {
	units := ceilDiv(n, unit)
	start := func(i int) int { return min(n, unit*(units/count*i+min(i, units%count))) }
	return start(i), start(i + 1)
}
