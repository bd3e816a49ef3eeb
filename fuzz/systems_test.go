package fuzz

import (
	"math/big"

	"github.com/abaffian/abaffian/matrix"
)

type ints = matrix.Dense[*big.Int]

// supply deals out a fuzzer's bytes as signed numbers, and zeros once they are used up.
type supply []byte

func (s *supply) next() *big.Int {
	if len(*s) == 0 {
		return new(big.Int)
	}
	x := int8((*s)[0])
	*s = (*s)[1:]
	return big.NewInt(int64(x))
}

func (s *supply) matrix(rows, cols int) ints {
	return matrix.Build(rows, cols, func(_, _ int) *big.Int { return s.next() })
}

// signed spells small numbers as a supply reads them.
func signed(entries ...int8) (data []byte) {
	for _, x := range entries {
		data = append(data, byte(x))
	}
	return data
}

// upTo turns any byte into a size from 1 to most, and leaves those sizes as they are.
func upTo(size uint8, most int) int { return (int(size)+most-1)%most + 1 }
