package modular

import (
	"math/big"

	"github.com/abaffian/abaffian/matrix"
)

// term is one digit of a long entry, at its row among all the digit planes.
type term struct {
	row, col int32
	digit    float64
}

// splitOutliers writes a as a dense matrix of short entries plus the digits of
// the long ones. Without it one long entry would give every entry as many
// digit planes. If all nonzero entries are few, the dense part has no rows.
func (a Matrix) splitOutliers(r radix) (Matrix, []term) {
	m, n, longest := a.Rows(), a.Cols(), r.digitsFor(a.bits)
	if longest == 1 {
		return a, nil
	}
	var spare big.Int
	length := func(x *big.Int) int { return min(x.BitLen(), r.digitsFor(x.BitLen())) }
	ofLength := make([]int, longest+1)
	for i := range m {
		for j := range n {
			ofLength[length(a.at(i, j, &spare))]++
		}
	}
	dense, terms, least := longest, 0, longest*m*n
	for k := longest; k > 0; k-- {
		terms += k * ofLength[k]
		if cost := (k-1)*m*n + sparseCost*terms; cost < least {
			dense, least = k-1, cost
		}
	}
	if dense == longest {
		return a, nil
	}

	var outliers []term
	digits, zero := make([]int32, longest), new(big.Int)
	short := matrix.New[*big.Int](m*min(dense, 1), n)
	for i := range m {
		for j := range n {
			x := a.at(i, j, &spare)
			if k := length(x); k > dense {
				r.split(digits[:k], x, nil)
				for plane, digit := range digits[:k] {
					outliers = append(outliers, term{int32(plane*m + i), int32(j), float64(digit)})
				}
				x = zero
			} else if dense > 0 && x == &spare {
				x = new(big.Int).Set(x)
			}
			if dense > 0 {
				short.Set(i, j, x)
			}
		}
	}
	return FromInts(nil, short), outliers
}
