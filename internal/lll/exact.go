package lll

// Gram-Schmidt in integers: the last rung, which needs no luck. With D_k the
// Gram determinant of the first k rows, |b*_k|² = D_{k+1} / D_k, and
// lambda_ik = D_{k+1} mu_ik is an integer. Every division here is exact.

import (
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
)

type integral struct {
	job     *Job
	rows    Ints
	n       int // columns that count
	dets    []*big.Int
	lambda  [][]*big.Int // of the rows taken in so far
	s, t, q big.Int      // scratch
}

func (j *Job) newIntegral(rows Ints, n int) *integral {
	return &integral{job: j, rows: rows, n: n, dets: []*big.Int{big.NewInt(1)}}
}

// coordinates returns the lambda of v on the first count rows. If v is the next
// row, count may include it, and the last entry is then its determinant.
func (g *integral) coordinates(v []*big.Int, count int) ([]*big.Int, error) {
	lambda := intmat.WithRoom(1, count, 256).Row(0)
	for k, x := range lambda {
		if err := g.job.ctx.Err(); err != nil {
			return nil, err
		}
		other := lambda
		if k < len(g.lambda) {
			other = g.lambda[k]
		}
		intmat.SetDot(x, &g.t, v[:g.n], g.rows.Row(k))
		for i := range k {
			g.s.Sub(g.s.Mul(x, g.dets[i+1]), g.t.Mul(lambda[i], other[i]))
			x.QuoRem(&g.s, g.dets[i], &g.t)
		}
	}
	return lambda, nil
}

// extend takes in the first count rows.
func (g *integral) extend(count int) error {
	for k := len(g.lambda); k < count; k++ {
		lambda, err := g.coordinates(g.rows.Row(k), k+1)
		if err != nil {
			return err
		}
		if lambda[k].Sign() == 0 {
			return ErrDependent
		}
		g.lambda, g.dets = append(g.lambda, lambda[:k]), append(g.dets, lambda[k])
	}
	return nil
}

// subtractNearest subtracts from v, whose coordinates are lambda, the multiple
// of row k that leaves mu_k in [-1/2, 1/2). The multiple is valid until the next call.
func (g *integral) subtractNearest(v, lambda []*big.Int, k int) *big.Int {
	det := g.dets[k+1]
	if g.s.Lsh(lambda[k], 1).CmpAbs(det) < 0 {
		return g.q.SetInt64(0)
	}
	q := g.q.Div(g.s.Add(&g.s, det), g.t.Lsh(det, 1))
	intmat.SubtractMultiple(v, q, g.rows.Row(k), &g.t)
	intmat.SubtractMultiple(lambda, q, g.lambda[k], &g.t)
	lambda[k].Sub(lambda[k], g.t.Mul(q, det))
	return q
}

// exceedsEta reports whether |mu_ik| > Eta.
func (g *integral) exceedsEta(i, k int) bool {
	const hundredths = 100 * Eta
	if g.lambda[i][k].BitLen()+1 < g.dets[k+1].BitLen() {
		return false
	}
	return g.s.Mul(g.lambda[i][k], big.NewInt(100)).CmpAbs(g.t.Mul(g.dets[k+1], big.NewInt(hundredths))) > 0
}

// lovasz reports whether rows k-1 and k are in order. It leaves in g.q the
// product of D_k and the D_k that a swap would give.
func (g *integral) lovasz(k int, delta float64) bool {
	const deltaBits = 54 // delta is above 1/4, so it has no more after the point
	lambda := g.lambda[k][k-1]
	g.q.Add(g.s.Mul(g.dets[k-1], g.dets[k+1]), g.t.Mul(lambda, lambda))
	g.t.Mul(g.s.Mul(g.dets[k], g.dets[k]), big.NewInt(int64(delta*(1<<deltaBits))))
	return g.s.Lsh(&g.q, deltaBits).Cmp(&g.t) >= 0
}

// swap exchanges rows k-1 and k, just after lovasz has refused them.
func (g *integral) swap(k int) {
	upper, lower := g.rows.Row(k-1), g.rows.Row(k)
	for c := range upper {
		upper[c], lower[c] = lower[c], upper[c]
	}
	for c := range k - 1 {
		g.lambda[k-1][c], g.lambda[k][c] = g.lambda[k][c], g.lambda[k-1][c]
	}
	lambda, det := g.lambda[k][k-1], new(big.Int).Quo(&g.q, g.dets[k])
	for _, row := range g.lambda[k+1:] {
		g.s.Sub(g.s.Mul(g.dets[k+1], row[k-1]), g.t.Mul(lambda, row[k]))
		g.q.Mul(det, row[k])
		row[k].QuoRem(&g.s, g.dets[k], &g.t)
		row[k-1].QuoRem(g.s.Add(&g.q, g.t.Mul(lambda, row[k])), g.dets[k+1], &g.t)
	}
	g.dets[k] = det
}

// reduceExactly is polish in integers alone.
func (j *Job) reduceExactly(rows Ints, n int, delta float64) (Ints, error) {
	g := j.newIntegral(intmat.Copy(rows), n)
	for k := 0; k < rows.Rows(); {
		if err := g.extend(k + 1); err != nil {
			return Ints{}, err
		}
		if err := j.ctx.Err(); err != nil {
			return Ints{}, err
		}
		next := k + 1
		for i := k - 1; i >= 0; i-- {
			if g.exceedsEta(k, i) {
				g.subtractNearest(g.rows.Row(k), g.lambda[k], i)
			}
			if i == k-1 && !g.lovasz(k, delta) {
				g.swap(k)
				next = k - 1
				break
			}
		}
		k = next
	}
	return g.rows, nil
}

func (j *Job) isReducedExactly(b Ints, delta float64) (bool, error) {
	g := j.newIntegral(b, b.Cols())
	for k := range b.Rows() {
		if err := g.extend(k + 1); errors.Is(err, ErrDependent) {
			return false, nil
		} else if err != nil {
			return false, err
		}
		for i := range k {
			if g.exceedsEta(k, i) {
				return false, nil
			}
		}
		if k > 0 && !g.lovasz(k, delta) {
			return false, nil
		}
	}
	return true, nil
}

// GramDeterminant returns det(B Bᵀ), or ErrDependent if that is zero.
func (j *Job) GramDeterminant(b Ints) (*big.Int, error) {
	g := j.newIntegral(b, b.Cols())
	if err := g.extend(b.Rows()); err != nil {
		return nil, err
	}
	return g.dets[b.Rows()], nil
}
