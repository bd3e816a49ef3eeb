//go:build !amd64 || purego

package lll

func dot(x, y []float64) float64 { return dotGo(x, y) }

func subtractScaled(y []float64, q float64, x []float64) { subtractScaledGo(y, q, x) }

func (s *steering) sweep(k, from int) int { return s.sweepGo(k, from) }
