// Command generate writes the amd64 assembly of package kernel. Each routine is
// described once, over a vector width, and emitted for AVX2 and for AVX-512.
// What a routine computes is defined by its Go twin in that package.
package main

import (
	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

//go:generate go run . -pkg kernel -out ../generated_amd64.s -stubs ../generated_amd64.go

func main() {
	asm.ConstraintExpr("!purego")
	masks := maskTable()
	avx2 := width{name: "AVX2", lanes: 4, tileRows: 4, masks: masks}
	avx512 := width{name: "AVX512", lanes: 8, tileRows: 8, masks: masks}
	for _, w := range []width{avx2, avx512} {
		w.strip()
		w.pack()
		w.rowDots()
		w.entrywise()
		w.reductions()
	}
	transpose()
	digitProducts(avx2)
	asm.Generate()
}

// maskTable emits maskLanes set lanes followed by as many clear ones.
func maskTable() operand.Mem {
	table := asm.GLOBL("masks", attr.RODATA|attr.NOPTR)
	for i := range 2 * maskLanes {
		var lane operand.U64
		if i < maskLanes {
			lane--
		}
		asm.DATA(i*entryBytes, lane)
	}
	return table
}
