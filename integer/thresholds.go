package integer

// Sizes that never affect whether an answer is right, with the benchmark that set each.
const (
	// firstSamples is how many random null vectors a particular solution tries
	// first. Each one more about halves the chance of a second round (BenchmarkParticular).
	firstSamples = 7
	// sampleGrowth is the factor by which each further round has more (BenchmarkParticular).
	sampleGrowth = 4
	// gcdTerms is how many numbers a gcd spreads its multipliers over, beyond
	// those that it cannot do without. More make them shorter (BenchmarkGCD).
	gcdTerms = 64
)
