package lll

import (
	"github.com/abaffian/abaffian/internal/intmat"
)

// These numbers decide only speed, and which of the reduced bases comes out.
// BenchmarkReduce in package lattice set them.

const (
	// A step of the level has the bits of stepBudget that the last round left free.
	stepBudget, firstStep, leastStep = 46, 32, 4
	// directIndependence is the least independence for which feeding is skipped.
	directIndependence = 0x1p-24
	// seysenRows is the dimension from which rounds end in Seysen's reduction.
	seysenRows = 128
	// manyRows is the dimension that is worth avoiding at some cost.
	manyRows = 320
	// ballRows is the dimension beyond which balls grow too wide to be worth trying.
	ballRows = 32

	// headStartBits is the length of entries from which feeding takes many rounds.
	headStartBits = 128
	// headStartShare is how many times cheaper than the whole its columns must be.
	headStartShare = 3

	// A product goes through digits if it has at least digitsMinSide rows,
	// columns and terms, and if the shorter factor has at most digitsMaxBits.
	digitsMinSide, digitsMaxBits = 6, 2048
	// slabPlaces is the width of a piece of the right factor that stays in the cache.
	slabPlaces = 192
	// rowGrain is the number of digits worth handing to another thread.
	rowGrain = 1 << 15
)

// weakDelta is the delta of all passes but the last. With many rows it must be
// stronger, or the Gram-Schmidt lengths fall further than doubles can follow.
func weakDelta(rows int) float64 {
	if rows > 256 {
		return 0.9
	}
	return 0.75
}

// swapsPerRound is how many swaps one factorization is trusted for.
func swapsPerRound(rows int) int { return 1000 + 100*rows }

// maxRounds is how many rounds a rung may take before it gives way to the next.
func maxRounds(rows int) int { return 64 + 8*rows }

// halvingBits is the length of entries beyond which they are cut in halves.
func halvingBits(rows int) int { return max(2048, 64*rows) }

// exactIsQuick reports whether integers alone cost less than a frame.
func exactIsQuick(b Ints) bool { return b.Rows() <= 3 || b.Rows() <= 10 && intmat.BitLen(b) <= 256 }
