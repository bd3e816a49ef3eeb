package kernel

// Each threshold names the benchmark that set it, on AVX2. Those of the level-2
// cache are counted in tiles, and so double on AVX-512, as that cache does on Xeons.
const (
	// blockDepth terms of each sum are taken at a time, from blockPanels panels of B.
	// Packed, those fill half of a 512 KiB level-2 cache. BenchmarkProduct/large.
	blockDepth  = 256
	blockPanels = 10

	// A product with more than shallowRatio rows to a term fills that room with more
	// panels. BenchmarkProduct/thin.
	shallowRatio = 4

	// packStrips is the most strips of C for which B is read where it lies, and
	// streamDepth the most rows of B that are then read side by side. A single row of C
	// waits on memory alone, and takes half as many. BenchmarkProduct/thin and /vector.
	packStrips  = 4
	streamDepth = 16

	// A B of up to cachedEntries stays in the level-1 cache without packing. BenchmarkProduct/small.
	cachedEntries = 4096

	// With up to dotRows rows, A Bᵀ costs less as dot products than B's transposition does. BenchmarkProduct/transposed.
	dotRows = 4

	// Work is counted in multiplications, and reading an entry of A, B or C as
	// entryWork of them. A thread needs threadWork to repay its start. BenchmarkProduct/thin and /vector.
	entryWork  = 4
	threadWork = 3 << 17

	// Up to piecesPerThread pieces even out the threads' speeds, if each keeps
	// pieceRows rows to repay the packing of its B. BenchmarkProduct/large.
	piecesPerThread = 4
	pieceRows       = 256

	// From digitSize rows and columns, MulVec gains by converting x instead of A. BenchmarkMulVec.
	// It must be at least 16, the columns that are then read at a time.
	digitSize = 64

	// A vector shorter than shortVector is not worth a call of assembly. BenchmarkVector.
	// It must be at least the widest vector, which the row products read whole.
	shortVector = 8
)
