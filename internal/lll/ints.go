package lll

import (
	"math/big"
	"math/bits"

	"github.com/abaffian/abaffian/internal/intmat"
)

// splitZeros separates the rows whose first n entries are zero from the rest.
func splitZeros(a Ints, n int) (rest, zero Ints) {
	restAt, zeroAt := make([]int, 0, a.Rows()), []int{}
	for i := range a.Rows() {
		if intmat.IsZero(a.Row(i)[:n]) {
			zeroAt = append(zeroAt, i)
		} else {
			restAt = append(restAt, i)
		}
	}
	return a.Pick(restAt, nil), a.Pick(zeroAt, nil)
}

// bitField returns n <= 32 bits of a magnitude, from the given bit upwards.
func bitField(words []big.Word, from, n uint) int64 {
	at, skip := from/bits.UintSize, from%bits.UintSize
	var field big.Word
	if at < uint(len(words)) {
		field = words[at] >> skip
	}
	if at+1 < uint(len(words)) {
		field |= words[at+1] << 1 << (bits.UintSize - 1 - skip)
	}
	return int64(uint64(field) & (1<<n - 1))
}
