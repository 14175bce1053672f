//go:build !purego

#include "textflag.h"

// One step over the columns that registers such as Y0 to Y4 hold, with the instructions for that width.
#define ADD_ROW(MOVE, SPREAD, FMA, r0, r1, r2, sum, factor, a, y) \
	MOVE   y, sum; \
	SPREAD (a), factor; \
	FMA    factor, r0, sum; \
	SPREAD (a)(BX*8), factor; \
	FMA    factor, r1, sum; \
	SPREAD (a)(R10*8), factor; \
	FMA    factor, r2, sum; \
	MOVE   sum, y

#define STEP(MOVE, SPREAD, FMA, r0, r1, r2, sum, factor, bytes) \
	MOVE (SI), r0; \
	MOVE (SI)(DX*1), r1; \
	MOVE (SI)(DX*2), r2; \
	ADD_ROW(MOVE, SPREAD, FMA, r0, r1, r2, sum, factor, AX, (DI)); \
	ADD_ROW(MOVE, SPREAD, FMA, r0, r1, r2, sum, factor, R8, (DI)(DX*1)); \
	ADD_ROW(MOVE, SPREAD, FMA, r0, r1, r2, sum, factor, R9, (DI)(DX*2)); \
	ADDQ $bytes, SI; \
	ADDQ $bytes, DI

// func addBlock3AVX2(a *[9]float64, aRow, aCol int, x, y *float64, k int)
TEXT ·addBlock3AVX2(SB), NOSPLIT, $0-48
	MOVQ a+0(FP), AX
	MOVQ aRow+8(FP), DX
	MOVQ aCol+16(FP), BX
	MOVQ x+24(FP), SI
	MOVQ y+32(FP), DI
	MOVQ k+40(FP), CX
	LEAQ (AX)(DX*8), R8
	LEAQ (R8)(DX*8), R9
	LEAQ (BX)(BX*1), R10
	MOVQ CX, DX
	SHLQ $3, DX

four:
	CMPQ CX, $4
	JLT  two
	STEP(VMOVUPD, VBROADCASTSD, VFMADD231PD, Y0, Y1, Y2, Y3, Y4, 32)
	SUBQ $4, CX
	JMP  four

two:
	TESTQ $2, CX
	JEQ   one
	STEP(VMOVUPD, VMOVDDUP, VFMADD231PD, X0, X1, X2, X3, X4, 16)

one:
	TESTQ $1, CX
	JEQ   done
	STEP(VMOVSD, VMOVSD, VFMADD231SD, X0, X1, X2, X3, X4, 8)

done:
	VZEROUPPER
	RET
