package kernel

import "math"

// stripsGo subtracts A B from the first rows x cols entries of C, for tiles of width tileCols.
func stripsGo(rows, cols, depth int, c, a *block, b *panels, tileCols int) {
	for i := range rows {
		out, left := c.at(i, 0)[:cols], a.at(i, 0)
		for j := 0; j < cols; {
			right := b.data[j/tileCols*b.panelStep+j%tileCols:]
			if j+4 <= cols {
				subFourColumns((*[4]float64)(out[j:]), depth, left, a.colStep, right, b.rowStep)
				j += 4
				continue
			}
			sum := 0.0
			for k := range depth {
				sum += left[k*a.colStep] * right[k*b.rowStep]
			}
			out[j] -= sum
			j++
		}
	}
}

func subFourColumns(c *[4]float64, depth int, a []float64, aStep int, b []float64, bStep int) {
	var s0, s1, s2, s3 float64
	for k := range depth {
		x, row := a[k*aStep], b[k*bStep:k*bStep+4]
		s0 += x * row[0]
		s1 += x * row[1]
		s2 += x * row[2]
		s3 += x * row[3]
	}
	c[0] -= s0
	c[1] -= s1
	c[2] -= s2
	c[3] -= s3
}

// packRowsGo fills panels whose rows follow each other without a gap.
func packRowsGo(rows, cols int, dst panels, src block) {
	tileCols := dst.rowStep
	for i := range rows {
		row := src.at(i, 0)[:cols]
		for j, to := 0, i*dst.rowStep; j < cols; j, to = j+tileCols, to+dst.panelStep {
			copy(dst.data[to:to+tileCols], row[j:])
		}
	}
}

// transposeGo copies the rows x cols matrix src into the columns of dst.
func transposeGo(rows, cols int, dst []float64, dstRow int, src []float64, srcRow int) {
	for i := range rows {
		for j, x := range src[i*srcRow:][:cols] {
			dst[j*dstRow+i] = x
		}
	}
}

// subDotsGo subtracts row i of A times x from dst[i*dstStep].
func subDotsGo(rows, cols int, dst []float64, dstStep int, a []float64, aRow int, x []float64) {
	for i := range rows {
		dst[i*dstStep] -= dotGo(a[i*aRow:][:cols], x)
	}
}

func mulVecGo[T integer](dst []float64, a []T, aRow int, x []float64) {
	for i := range dst {
		sum := 0.0
		for j, v := range a[i*aRow:][:len(x)] {
			sum += float64(v) * x[j]
		}
		dst[i] = sum
	}
}

func dotGo(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func addScaledGo(y []float64, alpha float64, x []float64) {
	for i, v := range x {
		y[i] += alpha * v
	}
}

func scaleGo(x []float64, alpha float64) {
	for i := range x {
		x[i] *= alpha
	}
}

func mulEntriesGo(dst, x, y []float64) {
	for i, v := range x {
		dst[i] = v * y[i]
	}
}

// magnitudesGo returns the largest |x[i]| and their sum. If that is NaN, the largest means nothing.
func magnitudesGo(x []float64) (largest, sum float64) {
	for _, v := range x {
		v = math.Abs(v)
		if v > largest {
			largest = v
		}
		sum += v
	}
	return largest, sum
}

// indexAbsGo returns the first i with |x[i]| = target. There must be one, unless x is empty.
func indexAbsGo(x []float64, target float64) int {
	for i, v := range x {
		if math.Abs(v) == target {
			return i
		}
	}
	return -1
}

func accumulateMaxAbsGo(dst []float64, alpha float64, x []float64) {
	for i, v := range x {
		dst[i] = max(dst[i], math.Abs(alpha*v))
	}
}

func reduceGo(x []float64, p, inverse float64) {
	for i, v := range x {
		x[i] = v - math.RoundToEven(v*inverse)*p
	}
}

func carryGo(digit, next []float64, p, inverse float64) {
	for i, v := range digit {
		quotient := math.RoundToEven(v * inverse)
		digit[i] = v - quotient*p
		next[i] += quotient
	}
}
