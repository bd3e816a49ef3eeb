package lll

// Size reduction keeps mu small, but lets its inverse grow exponentially with
// the dimension, and with it the next round's transform and rounding errors.
// Seysen's reduction keeps both small: it reduces each half of the rows, and
// then rounds the second half's coordinates in the basis of the first.

// seysen reduces rows lo to hi, unless the transform would pass its limit.
// scratch has the length of a row of mu.
func (s *steering) seysen(lo, hi int, scratch []float64) bool {
	if hi-lo < 2 {
		return true
	}
	mid, from := (lo+hi)/2, lo&^(lanes-1)
	if !s.seysen(lo, mid, scratch) || !s.seysen(mid, hi, scratch) {
		return false
	}
	for k := mid; k < hi; k++ {
		copy(scratch[from:], s.mu(k)[from:padded(mid)])
		for i := mid - 1; i >= lo; i-- {
			x := scratch[i]
			subtractScaled(scratch[from:], x, s.mu(i)[from:padded(i)])
			if !s.subtract(k, i, x) {
				return false
			}
		}
	}
	return true
}
