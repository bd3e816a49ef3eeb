package modular

// Sizes that only affect speed, with the benchmark that set each.
const (
	// narrowColumns is the most right-hand sides lifted as separate
	// matrix-vector products; more are one matrix product (BenchmarkRightHandSides).
	narrowColumns = 8
	// chunkColumns is the most right-hand sides lifted together (BenchmarkRightHandSides).
	chunkColumns = 128
	// termsWorthAThread is the size of matrix-vector product that repays a hand-over (BenchmarkSolve).
	termsWorthAThread = 60_000
	// entriesWorthAThread is the same for a pass over a matrix's entries (BenchmarkSolve).
	entriesWorthAThread = 8192
	// orderWorthAThread is the order from which determinants modulo several primes run side by side (BenchmarkSquare).
	orderWorthAThread = 16
	// From a gap of looseBits in a determinant's bound, orthogonalizing boundBlocks
	// blocks of rows costs less than the primes that it saves (BenchmarkSquare).
	looseBits, boundBlocks = 200, 12
	// cramerOrder is the largest order solved modulo word primes, without lifting (BenchmarkSolve).
	cramerOrder = 14
	// fractionOrder is the largest order at which long entries are cheaper as fractions than lifted (BenchmarkEntrySize).
	fractionOrder = 3
	// sparseCost is how many digits of a dense plane cost as much as one on its own (BenchmarkShapes).
	sparseCost = 12
	// hornerDigits is the length of number above which halving beats Horner's rule (BenchmarkEntrySize).
	hornerDigits = 512
	// From convolvedNumbers numerators of up to convolvedDigits digits, the kernel multiplies them
	// in place of math/big, in blocks of bandRows digits by convolvedColumns numbers (BenchmarkEntrySize).
	convolvedNumbers, convolvedDigits, bandRows, convolvedColumns = 8, 8192, 48, 48
	// From a denominator of foldedWords and foldedFactors numerators, their product is folded, not divided (BenchmarkSolve).
	foldedWords, foldedFactors = 24, 8
	// checkGrowth is the percentage by which lifting goes on between tries at
	// reconstruction, each of which costs a gcd (BenchmarkSolve).
	checkGrowth = 70
)

// rowsWorthAThread is the grain of a pass over rows of the given length.
func rowsWorthAThread(cols int) int { return entriesWorthAThread / (cols + 1) }

// numbersWorthAThread is the grain of a pass that multiplies numbers of the given size.
func numbersWorthAThread(bits int) int {
	words := bits/64 + 8
	return 16_000 / words / words
}
