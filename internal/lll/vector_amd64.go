//go:build !purego

package lll

import "golang.org/x/sys/cpu"

// The assembly rounds exactly as the Go twins do: it has no fused
// multiply-add, and keeps the same eight partial sums.

//go:noescape
func dotAVX(x, y []float64) float64

//go:noescape
func subtractScaledAVX(y []float64, q float64, x []float64)

func dot(x, y []float64) float64 {
	if cpu.X86.HasAVX {
		return dotAVX(x, y[:len(x)])
	}
	return dotGo(x, y)
}

func subtractScaled(y []float64, q float64, x []float64) {
	if cpu.X86.HasAVX {
		subtractScaledAVX(y[:len(x)], q, x)
		return
	}
	subtractScaledGo(y, q, x)
}

//go:noescape
func sweepAVX(rows [][]float64, bounds []float64, k, from, muAt int, eta, limit float64) int

func (s *steering) sweep(k, from int) int {
	if !cpu.X86.HasAVX {
		return s.sweepGo(k, from)
	}
	before := s.bounds[k]
	stop := sweepAVX(s.rows, s.bounds, k, from, s.muAt, steerEta, s.limit)
	s.changed = s.changed || s.bounds[k] != before
	return stop
}
