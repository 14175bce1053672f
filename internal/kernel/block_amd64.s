//go:build !purego

#include "textflag.h"

#define ADD_ROW(a, y) \
	VMOVUPD      y, Y3; \
	VBROADCASTSD (a), Y4; \
	VFMADD231PD  Y4, Y0, Y3; \
	VBROADCASTSD (a)(BX*8), Y4; \
	VFMADD231PD  Y4, Y1, Y3; \
	VBROADCASTSD (a)(R10*8), Y4; \
	VFMADD231PD  Y4, Y2, Y3; \
	VMOVUPD      Y3, y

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

lanes:
	VMOVUPD (SI), Y0
	VMOVUPD (SI)(DX*1), Y1
	VMOVUPD (SI)(DX*2), Y2
	ADD_ROW(AX, (DI))
	ADD_ROW(R8, (DI)(DX*1))
	ADD_ROW(R9, (DI)(DX*2))
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JGT     lanes
	VZEROUPPER
	RET
