package hnf

// Sizes that affect speed, with the benchmark that set each.
const (
	// wordsWorthAThread is the number of word products that repays a hand-over (hermite's BenchmarkForm).
	wordsWorthAThread = 20_000
	// directSide is the most rows or columns for which plain insertion beats
	// lifting (hermite's BenchmarkSmall).
	directSide = 10
	// sampleShare is the part of the dimension up to which solving for more
	// right-hand sides beats elimination with a long modulus (hermite's BenchmarkForm).
	sampleShare = 4
	// inverseCost is what a digit of an inverse costs, in determinants modulo a
	// prime (hermite's BenchmarkForm).
	inverseCost = 16
	// coreRows is how many relations are reduced by LLL to shorten the others
	// (nullspace's BenchmarkInteger).
	coreRows = 64
	// shortBits is the length of entries that are not worth shortening first
	// (nullspace's BenchmarkInteger).
	shortBits = 16
	// reducedRows is the largest kernel that a transform always has LLL-reduced
	// (hermite's BenchmarkTransform).
	reducedRows = 200
)
