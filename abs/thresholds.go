package abs

// Sizes that only affect speed. BenchmarkBlockSize sets the block's.
const (
	// A block is a twelfth of the unknowns, within these limits: large enough
	// for the product kernel, and small beside the n^2/4 entries of K.
	minBlock, maxBlock, blockShare = 48, 240, 12
	// tileRows is a multiple of the rows in each product kernel's register tile.
	tileRows = 24
	// entriesWorthAThread is how many entries take as long to copy as a hand-over.
	entriesWorthAThread = 8192
)

func defaultBlock(n int) int {
	return min(max(n/blockShare/tileRows*tileRows, minBlock), maxBlock)
}

// firstHalf splits rows near the middle, on a whole number of tiles if it can.
func firstHalf(rows int) int {
	if rows <= tileRows {
		return (rows + 1) / 2
	}
	return (rows/2 + tileRows - 1) / tileRows * tileRows
}

func rowsWorthAThread(width int) int { return entriesWorthAThread / (width + 1) }
