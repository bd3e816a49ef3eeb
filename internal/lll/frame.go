package lll

// A frame gives Gram-Schmidt data with a proved error bound. It is a lower
// triangular integer matrix X, with a positive diagonal, for which the rows c
// of X B are nearly orthogonal. Doubles guess X, and more guesses refine it to
// any precision; W = B Cᵀ and N = C Cᵀ are then computed exactly.
//
// Let N, scaled to a unit diagonal, be I + E with |E| <= e < 2^-10. Put
// r_k = |c_k| / X_kk, and a_k = X_kk <v, c_k> / N_kk for any vector v. With P the
// projection on the rows before k, X_kk b*_k = c_k - P c_k, and
//
//	|P c_k|² <= e² N_kk / (1-e),    |P v|² <= sum_{i<k} (a_i r_i)² / (1-e).
//
// So |b*_k|² = r_k² (1-t) with 0 <= t <= e²/(1-e). If every |a_i| <= 1, the true
// coordinate <v, b*_k> / |b*_k|² is within 2 e sqrt(d) max_{i<=k} (r_i/r_k) of a_k.

import (
	"math"
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
)

const (
	// roundingSlack covers the few roundings between exact integers and a comparison.
	roundingSlack = 0x1p-40
	// proofSlack is the error with which a frame can prove what steering leaves.
	proofSlack = 0x1p-14
	// guessBits is the precision that a guess can add. It fits in two digits.
	guessBits = 2*digitBits - 4
	// maxRefinements bounds the guesses; each mends over 20 bits of condition.
	maxRefinements = 8
)

type frame struct {
	x, w, n Ints
	lengths []wide  // r_k
	units   []wide  // X_kk / N_kk, which turns <v, c_k> into a_k
	skew    float64 // e
	slack   float64 // bounds the error of a coordinate, and the relative error of r_k²
}

// newFrame returns a frame with at most the given slack, which proves the rows
// independent. It returns nil if they are dependent or far from reduced.
func (j *Job) newFrame(b Ints, slack float64) *frame {
	if b.Rows() > b.Cols() {
		return nil
	}
	gram := j.Product(b, b.Transpose())
	f := &frame{x: intmat.Identity(b.Rows()), w: gram, n: gram}
	for refinements := 0; !j.cancelled(); refinements++ {
		norms, cosines := f.measure()
		if norms != nil && f.slack <= slack {
			return f
		}
		if norms == nil || refinements == maxRefinements {
			break
		}
		y := j.orthogonalizer(norms, cosines, guessBits+max(0, -exponent(f.skew)))
		if y.Rows() == 0 {
			break
		}
		if refinements > 0 {
			y = j.Product(y, f.x)
		}
		f.x, f.w = y, j.Product(gram, y.Transpose())
		f.n = j.Product(f.x, f.w)
	}
	return nil
}

// measure sets the lengths, units and slack. It returns the norms of the c and
// the lower triangle of I + E, or nil if some c is zero.
func (f *frame) measure() (norms []wide, cosines [][]float64) {
	d := f.n.Rows()
	norms, cosines = make([]wide, d), floatRows(d, d)
	f.lengths, f.units = make([]wide, d), make([]wide, d)
	sum := 0x1p-900 // more than underflow can lose
	longest, spread := zeroExp, 0
	for i, row := range cosines {
		square, scale := wideOf(f.n.At(i, i)), wideOf(f.x.At(i, i))
		if square.frac <= 0 || scale.frac <= 0 {
			return nil, nil
		}
		norms[i], row[i] = square.sqrt(), 1
		f.lengths[i], f.units[i] = norms[i].quo(scale), scale.quo(square)
		longest = max(longest, f.lengths[i].exp)
		spread = max(spread, longest-f.lengths[i].exp+1)
		for k, x := range f.n.Row(i)[:i] {
			w := wideOf(x)
			row[k] = ldexp(w.frac/(norms[i].frac*norms[k].frac), w.exp-norms[i].exp-norms[k].exp)
			sum += float64(row[k] * row[k])
		}
	}
	// The Frobenius norm bounds |E|. The factor 2 in the slack absorbs its rounding.
	f.skew = math.Sqrt(2 * sum)
	f.slack = float64(ldexp(2*f.skew*math.Sqrt(float64(d)), spread)) + roundingSlack
	return norms, cosines
}

// orthogonalizer guesses the next factor of X, or returns an empty matrix.
func (j *Job) orthogonalizer(norms []wide, cosines [][]float64, precision int) Ints {
	d := len(norms)
	inverse := j.inverseCholesky(cosines, 0)
	for shift := 0x1p-50; inverse == nil; shift *= 16 {
		if shift > 1 || j.cancelled() {
			return Ints{}
		}
		inverse = j.inverseCholesky(cosines, shift)
	}
	y, longest := intmat.WithRoom(d, d, 64), zeroExp
	for i, row := range inverse {
		// Rounding moves c_i by up to the longest earlier row.
		longest = max(longest, norms[i].exp)
		for k, x := range row[:i+1] {
			setRounded(y.At(i, k), x/norms[k].frac, precision+longest-norms[k].exp)
		}
	}
	return y
}

// inverseCholesky returns the inverse of the unit triangle in A + shift I = L D Lᵀ,
// or nil if rounding errors have taken over.
func (j *Job) inverseCholesky(a [][]float64, shift float64) [][]float64 {
	const leastPivot, largestEntry = 0x1p-50, 0x1p200
	d := len(a)
	l, inverse := floatRows(d, d), floatRows(d, d)
	scaled, pivots := make([]float64, padded(d)), make([]float64, d)
	for i, row := range l {
		clear(scaled)
		for k := range i {
			scaled[k] = a[i][k] - dot(l[k][:padded(k)], scaled)
			row[k] = scaled[k] / pivots[k]
			subtractScaled(inverse[i], row[k], inverse[k][:padded(k+1)])
		}
		pivots[i], inverse[i][i] = a[i][i]+shift-dot(row, scaled), 1
		if !(pivots[i] > leastPivot && dot(inverse[i], inverse[i]) < largestEntry) || j.cancelled() {
			return nil
		}
	}
	return inverse
}

// coordinate returns a_k, given <v, c_k>.
func (f *frame) coordinate(product *big.Int, k int) wide { return wideOf(product).mul(f.units[k]) }

// moderate is the largest |mu| that is left to steering.
const moderate = 1 << 20

// steering returns the frame's mu. It stops, and returns false, at one beyond moderate.
func (f *frame) steering() (s *steering, ok bool) {
	s = newSteering(f.w.Rows())
	for i := range s.rows {
		if !f.load(s, i, 0, moderate) {
			return s, false
		}
	}
	return s, true
}

// load sets row i of mu from the given column on, and reports whether that part is within limit.
func (f *frame) load(s *steering, i, from int, limit float64) bool {
	mu := s.mu(i)
	for k := from; k < i; k++ {
		if mu[k] = f.coordinate(f.w.At(i, k), k).float(0); math.Abs(mu[k]) > limit {
			return false
		}
	}
	return true
}

// verdict is what a frame can say about a claim.
type verdict int

const (
	refuted verdict = iota
	undecided
	proved
)

// below judges whether a number within slack of x is at most limit.
func below(x, slack, limit float64) verdict {
	switch {
	case x+slack <= limit:
		return proved
	case x-slack > limit:
		return refuted
	}
	return undecided
}

// reduced judges whether the basis is LLL-reduced.
func (f *frame) reduced(delta float64) verdict {
	answer := proved
	for i := 1; i < f.w.Rows() && answer != refuted; i++ {
		mu := 0.0
		for k, x := range f.w.Row(i)[:i] {
			// The first coordinate beyond 1 refutes, for the bound holds up to there.
			mu = math.Abs(f.coordinate(x, k).float(0))
			answer = min(answer, below(mu, f.slack, Eta))
		}
		ratio := min(f.lengths[i].quo(f.lengths[i-1]).float(0), 1)
		answer = min(answer, below(delta, float64(4*f.slack), float64(ratio*ratio)+float64(mu*mu)))
	}
	return answer
}
