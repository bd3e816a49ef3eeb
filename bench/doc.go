// Package bench holds Go benchmarks of the headline jobs, which need no peer.
// The comparison with other programs is compare/run. The benchmarks that set
// thresholds or look for cliffs stand beside the code that they measure.
package bench
