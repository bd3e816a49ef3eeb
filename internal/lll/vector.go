package lll

// lanes is the number of partial sums in a dot product. Vectors that are given
// to dot and subtractScaled have a length that is a multiple of it.
const lanes = 8

func padded(n int) int { return (n + lanes - 1) &^ (lanes - 1) }

// floatRows returns zero rows, of a length that is n rounded up to whole lanes.
func floatRows(count, n int) [][]float64 {
	return rowsIn(make([]float64, count*padded(n)), count)
}

// rowsIn cuts data into rows of equal length.
func rowsIn(data []float64, count int) [][]float64 {
	rows, n := make([][]float64, count), len(data)/max(count, 1)
	for i := range rows {
		rows[i] = data[i*n : (i+1)*n : (i+1)*n]
	}
	return rows
}

// dotGo returns the inner product of x and the start of y.
func dotGo(x, y []float64) float64 {
	var s [lanes]float64
	for i := 0; i < len(x); i += lanes {
		a, b := (*[lanes]float64)(x[i:]), (*[lanes]float64)(y[i:])
		for k := range s {
			s[k] += float64(a[k] * b[k])
		}
	}
	return ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
}

// subtractScaledGo subtracts q x from the start of y.
func subtractScaledGo(y []float64, q float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] -= float64(q * v)
	}
}
