//go:build !purego

#include "textflag.h"

// V0-V23 hold the sums of a tile, six to a row. V24-V29 hold a row of B or C.

#define CLEAR_ROW(s0, s1, s2, s3, s4, s5) \
	VEOR s0.B16, s0.B16, s0.B16 \
	VEOR s1.B16, s1.B16, s1.B16 \
	VEOR s2.B16, s2.B16, s2.B16 \
	VEOR s3.B16, s3.B16, s3.B16 \
	VEOR s4.B16, s4.B16, s4.B16 \
	VEOR s5.B16, s5.B16, s5.B16

// LOAD_ROW reads twelve entries, and leaves the address of the ninth in R15.
#define LOAD_ROW(from) \
	ADD  $64, from, R15                           \
	VLD1 (from), [V24.D2, V25.D2, V26.D2, V27.D2] \
	VLD1 (R15), [V28.D2, V29.D2]

// ADD_TERM adds the entry of A at a, times the row of B, and steps a along its row.
#define ADD_TERM(a, entry, s0, s1, s2, s3, s4, s5) \
	VLD1R (a), [entry.D2]         \
	ADD   R6, a                   \
	VFMLA V24.D2, entry.D2, s0.D2 \
	VFMLA V25.D2, entry.D2, s1.D2 \
	VFMLA V26.D2, entry.D2, s2.D2 \
	VFMLA V27.D2, entry.D2, s3.D2 \
	VFMLA V28.D2, entry.D2, s4.D2 \
	VFMLA V29.D2, entry.D2, s5.D2

// SUBTRACT_ROW takes the sums, times the ones in V30, from the row of C at R10, and steps down.
#define SUBTRACT_ROW(s0, s1, s2, s3, s4, s5) \
	LOAD_ROW(R10)                                 \
	VFMLS s0.D2, V30.D2, V24.D2                   \
	VFMLS s1.D2, V30.D2, V25.D2                   \
	VFMLS s2.D2, V30.D2, V26.D2                   \
	VFMLS s3.D2, V30.D2, V27.D2                   \
	VFMLS s4.D2, V30.D2, V28.D2                   \
	VFMLS s5.D2, V30.D2, V29.D2                   \
	VST1  [V24.D2, V25.D2, V26.D2, V27.D2], (R10) \
	VST1  [V28.D2, V29.D2], (R15)                 \
	ADD   R3, R10

// func stripNEON(tiles, depth int, c *float64, cRow int, a *float64, aRow, aStep int, b *float64, bStep, bPanel int)
TEXT ·stripNEON(SB), NOSPLIT, $0-80
	MOVD tiles+0(FP), R0
	MOVD c+16(FP), R2
	MOVD cRow+24(FP), R3
	MOVD a+32(FP), R4
	MOVD aRow+40(FP), R5
	MOVD aStep+48(FP), R6
	MOVD b+56(FP), R7
	MOVD bStep+64(FP), R8
	MOVD bPanel+72(FP), R9
	LSL  $3, R3
	LSL  $3, R5
	LSL  $3, R6
	LSL  $3, R8
	LSL  $3, R9

tile:
	CLEAR_ROW(V0, V1, V2, V3, V4, V5)
	CLEAR_ROW(V6, V7, V8, V9, V10, V11)
	CLEAR_ROW(V12, V13, V14, V15, V16, V17)
	CLEAR_ROW(V18, V19, V20, V21, V22, V23)
	MOVD depth+8(FP), R1
	MOVD R7, R10
	MOVD R4, R11
	ADD  R5, R11, R12
	ADD  R5, R12, R13
	ADD  R5, R13, R14

term:
	LOAD_ROW(R10)
	ADD  R8, R10
	ADD_TERM(R11, V30, V0, V1, V2, V3, V4, V5)
	ADD_TERM(R12, V31, V6, V7, V8, V9, V10, V11)
	ADD_TERM(R13, V30, V12, V13, V14, V15, V16, V17)
	ADD_TERM(R14, V31, V18, V19, V20, V21, V22, V23)
	SUBS $1, R1
	BGT  term

	FMOVD $1.0, F30
	VDUP  V30.D[0], V30.D2
	MOVD  R2, R10
	SUBTRACT_ROW(V0, V1, V2, V3, V4, V5)
	SUBTRACT_ROW(V6, V7, V8, V9, V10, V11)
	SUBTRACT_ROW(V12, V13, V14, V15, V16, V17)
	SUBTRACT_ROW(V18, V19, V20, V21, V22, V23)
	ADD   $96, R2
	ADD   R9, R7
	SUBS  $1, R0
	BGT   tile
	RET
