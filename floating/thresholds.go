package floating

// Limits on accuracy, in bits or as shares of the precision.
const (
	// Rows or columns whose sizes are within evenBits of one another are not
	// scaled, if none is further than safeBits from 1. Then A is not copied.
	evenBits, safeBits = 4, 64
	// A scaling is in doubt if one entry in faintShare is faintBits below the largest.
	faintBits, faintShare = 8, 4
	// rangeBits is the room that a right-hand side may take on either side of 1.
	rangeBits = 800

	// An answer that keeps half of the precision is good without refinement.
	goodShare = 0.5
	// The normal equations may lose gramShare of it, which refinement wins back.
	gramShare = 0.6
	// One sketch chooses among columns that are within roundShare of the largest.
	roundShare = 0.4
	// Refinement must gain marginBits a step for a factorization to be trusted.
	marginBits = 8
	// A rank is clear if what was kept stands gapBits above the tolerance.
	gapBits = 13
	// Weights that spread over more than gradedBits are never multiplied out.
	gradedBits = 60
	// A fit whose weights spread over stiffBits and decide it is made at a higher
	// precision, if that takes at most stiffTerms multiplications a pass.
	stiffBits, stiffTerms = 12, 1 << 18
	// maxRefinements suffice at the slowest rate that a rank decision lets through.
	maxRefinements = 20
)

// Sizes that affect speed. BenchmarkSolve and BenchmarkLeastSquares show them.
const (
	// A sketch has minSketch rows, so that no column is small in all of them by
	// chance, and grows to maxSketch while the rank does.
	minSketch, maxSketch = 8, 192
	// gramBlock rows of the normal equations are formed at a time.
	gramBlock = 96
	// Up to order smallOrder, pivots cannot grow enough to matter.
	smallOrder = 8
	// From order largeOrder, a sample is tried for low rank, and a single
	// right-hand side is first solved without keeping the factorization.
	largeOrder = 128
	// Refinement is the default for fewSides right-hand sides, or for as many as cheapTerms multiplications allow.
	fewSides, cheapTerms = 4, 1 << 15
	// entriesWorthAThread is how many entries take as long to read as a hand-over.
	entriesWorthAThread = 1 << 14
)
