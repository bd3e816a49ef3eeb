//go:build !purego

#include "textflag.h"

// func dotAVX(x, y []float64) float64
TEXT ·dotAVX(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	SHRQ   $3, CX
	JZ     sum

loop:
	VMOVUPD (SI), Y2
	VMOVUPD 32(SI), Y3
	VMULPD  (DI), Y2, Y2
	VMULPD  32(DI), Y3, Y3
	VADDPD  Y2, Y0, Y0
	VADDPD  Y3, Y1, Y1
	ADDQ    $64, SI
	ADDQ    $64, DI
	DECQ    CX
	JNZ     loop

sum:
	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+48(FP)
	RET

// func subtractScaledAVX(y []float64, q float64, x []float64)
TEXT ·subtractScaledAVX(SB), NOSPLIT, $0-56
	MOVQ         y_base+0(FP), DI
	VBROADCASTSD q+24(FP), Y0
	MOVQ         x_base+32(FP), SI
	MOVQ         x_len+40(FP), CX
	SHRQ         $3, CX
	JZ           done

loop:
	VMULPD  (SI), Y0, Y1
	VMULPD  32(SI), Y0, Y2
	VMOVUPD (DI), Y3
	VMOVUPD 32(DI), Y4
	VSUBPD  Y1, Y3, Y3
	VSUBPD  Y2, Y4, Y4
	VMOVUPD Y3, (DI)
	VMOVUPD Y4, 32(DI)
	ADDQ    $64, SI
	ADDQ    $64, DI
	DECQ    CX
	JNZ     loop

done:
	VZEROUPPER
	RET

// func sweepAVX(rows [][]float64, bounds []float64, k, from, muAt int, eta, limit float64) int
TEXT ·sweepAVX(SB), NOSPLIT, $0-96
	MOVQ         rows_base+0(FP), R8
	MOVQ         bounds_base+24(FP), R9
	MOVQ         k+48(FP), R10
	MOVQ         from+56(FP), CX          // i
	MOVQ         muAt+64(FP), R11
	VBROADCASTSD eta+72(FP), Y8
	VMOVSD       limit+80(FP), X9
	VMOVSD       (R9)(R10*8), X10         // the bound of row k
	LEAQ         (R10)(R10*2), AX
	MOVQ         (R8)(AX*8), DI           // row k
	LEAQ         (DI)(R11*8), R12         // its mu
	VPCMPEQQ     X7, X7, X7
	VPSRLQ       $1, X7, X7
	VINSERTF128  $1, X7, Y7, Y7           // all bits but the sign

scan: // Find the last mu up to i that is beyond eta, four at a time.
	TESTQ     CX, CX
	JS        done
	MOVQ      CX, DX
	ANDQ      $-4, DX
	ANDQ      $3, CX
	MOVL      $2, BX
	SHLL      CX, BX
	DECL      BX
	VANDPD    (R12)(DX*8), Y7, Y0
	VCMPPD    $6, Y8, Y0, Y0              // not less or equal
	VMOVMSKPD Y0, AX
	LEAQ      -1(DX), CX
	ANDL      BX, AX
	JZ        scan
	BSRL      AX, CX
	ADDQ      DX, CX

	VBROADCASTSD (R12)(CX*8), Y0
	VROUNDPD     $0, Y0, Y0               // q
	VANDPD       X0, X7, X1
	VMULSD       (R9)(CX*8), X1, X1
	VADDSD       X10, X1, X1
	VUCOMISD     X1, X9
	JLS          done                     // the limit is not above the new bound
	VMOVAPD      X1, X10

	// Subtract from the end, since the next scan waits for that part.
	LEAQ (CX)(CX*2), AX
	MOVQ (R8)(AX*8), SI
	MOVQ CX, AX
	ANDQ $-8, AX
	ADDQ R11, AX

subtract:
	VMULPD  32(SI)(AX*8), Y0, Y2
	VMULPD  (SI)(AX*8), Y0, Y1
	VMOVUPD 32(DI)(AX*8), Y4
	VMOVUPD (DI)(AX*8), Y3
	VSUBPD  Y2, Y4, Y4
	VSUBPD  Y1, Y3, Y3
	VMOVUPD Y4, 32(DI)(AX*8)
	VMOVUPD Y3, (DI)(AX*8)
	SUBQ    $8, AX
	JNS     subtract
	DECQ    CX
	JMP     scan

done:
	VMOVSD X10, (R9)(R10*8)
	VZEROUPPER
	MOVQ   CX, ret+88(FP)
	RET
