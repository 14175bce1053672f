//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The row dividers hold a row in registers and, for each k, subtract entry k times row k of U.
// They take several rows at once to hide the latency; as in the strip kernels, rows past the end
// repeat the last one.
//
//	DI  the Triangle    SI  first row    R12  last row    DX  bytes between rows

#define ROW_ADDRESS(previous, row) \
	LEAQ    (previous)(DX*1), row; \
	CMPQ    row, R12; \
	CMOVQHI R12, row

// FIND_LAST_ROW expects m in R12 and lda in DX.
#define FIND_LAST_ROW \
	SHLQ  $3, DX; \
	DECQ  R12; \
	IMULQ DX, R12; \
	ADDQ  SI, R12

#define FOUR_ROWS(OP) \
	OP(SI, Z0, Z4); \
	OP(R8, Z1, Z5); \
	OP(R9, Z2, Z6); \
	OP(R10, Z3, Z7)

#define LOAD_ROW(row, x, t) VMOVUPD.Z (row), K1, x

#define ELIMINATE(row, x, t) \
	VPERMPD      x, Z8, t; \
	VFNMADD231PD Z9, t, K1, x

#define SCALE_AND_STORE(row, x, t) \
	VPERMILPD   $0x55, x, t; \
	VMULPD      Z11, x, x; \
	VFMADD231PD Z12, t, x; \
	VMOVUPD     x, K1, (row)

// func divideRowsAVX512(t *Triangle, m, n int, a *float64, lda int)
TEXT ·divideRowsAVX512(SB), NOSPLIT, $0-40
	MOVQ t+0(FP), DI
	MOVQ m+8(FP), R12
	MOVQ n+16(FP), CX
	MOVQ a+24(FP), SI
	MOVQ lda+32(FP), DX
	FIND_LAST_ROW
	MOVQ         $1, AX
	VPBROADCASTQ AX, Z10
	SHLQ         CX, AX
	DECQ         AX
	KMOVW        AX, K1
	VMOVUPD      Triangle_Scale(DI), Z11
	VMOVUPD      Triangle_Cross(DI), Z12

rows:
	ROW_ADDRESS(SI, R8)
	ROW_ADDRESS(R8, R9)
	ROW_ADDRESS(R9, R10)
	FOUR_ROWS(LOAD_ROW)
	VPXORQ Z8, Z8, Z8 // k in every lane
	LEAQ   Triangle_Upper(DI), BX
	MOVQ   CX, AX
	DECQ   AX
	JZ     scale

column:
	VMOVUPD (BX), Z9
	FOUR_ROWS(ELIMINATE)
	VPADDQ  Z10, Z8, Z8
	ADDQ    $64, BX
	DECQ    AX
	JNZ     column

scale:
	FOUR_ROWS(SCALE_AND_STORE)
	LEAQ (SI)(DX*4), SI
	CMPQ SI, R12
	JLS  rows
	VZEROUPPER
	RET

// With AVX2 a row takes two registers. Y14 and Y15 are their masks.

#define TWO_ROWS(OP, k, lane) \
	OP(k, lane, SI, Y0, Y1, Y4); \
	OP(k, lane, R8, Y2, Y3, Y5)

#define LOAD_HALVES(k, lane, row, low, high, t) \
	VMASKMOVPD (row), Y14, low; \
	VMASKMOVPD 32(row), Y15, high

#define ELIMINATE_LOW(k, lane, row, low, high, t) \
	VPERMPD      $lane, low, t; \
	VFNMADD231PD (Triangle_Upper+64*k)(DI), t, low; \
	VFNMADD231PD (Triangle_Upper+64*k+32)(DI), t, high

#define ELIMINATE_HIGH(k, lane, row, low, high, t) \
	VPERMPD      $lane, high, t; \
	VFNMADD231PD (Triangle_Upper+64*k+32)(DI), t, high

#define SCALE_HALF(offset, x, mask, t) \
	VANDPD      mask, x, x; \
	VPERMILPD   $5, x, t; \
	VMULPD      (Triangle_Scale+offset)(DI), x, x; \
	VFMADD231PD (Triangle_Cross+offset)(DI), t, x

#define SCALE_HALVES(k, lane, row, low, high, t) \
	SCALE_HALF(0, low, Y14, t); \
	SCALE_HALF(32, high, Y15, t)

#define STORE_MASKED(k, lane, row, low, high, t) \
	VMASKMOVPD low, Y14, (row); \
	VMASKMOVPD high, Y15, 32(row)

#define STORE_PLAIN(k, lane, row, low, high, t) \
	VMOVUPD low, (row); \
	VMOVUPD high, 32(row)

#define STEP(OP, k, lane) \
	CMPQ CX, $(k+1); \
	JEQ  scale; \
	TWO_ROWS(OP, k, lane)

// func divideRowsAVX2(t *Triangle, m, n int, a *float64, lda int, mask *int64)
TEXT ·divideRowsAVX2(SB), NOSPLIT, $0-48
	MOVQ t+0(FP), DI
	MOVQ m+8(FP), R12
	MOVQ n+16(FP), CX
	MOVQ a+24(FP), SI
	MOVQ lda+32(FP), DX
	MOVQ mask+40(FP), AX
	FIND_LAST_ROW
	VMOVUPD (AX), Y14
	VMOVUPD 32(AX), Y15

rows:
	ROW_ADDRESS(SI, R8)
	TWO_ROWS(LOAD_HALVES, 0, 0)
	STEP(ELIMINATE_LOW, 0, 0x00)
	STEP(ELIMINATE_LOW, 1, 0x55)
	STEP(ELIMINATE_LOW, 2, 0xaa)
	STEP(ELIMINATE_LOW, 3, 0xff)
	STEP(ELIMINATE_HIGH, 4, 0x00)
	STEP(ELIMINATE_HIGH, 5, 0x55)
	STEP(ELIMINATE_HIGH, 6, 0xaa)
	TWO_ROWS(SCALE_HALVES, 0, 0)
	TWO_ROWS(STORE_PLAIN, 0, 0)
	JMP next

scale:
	TWO_ROWS(SCALE_HALVES, 0, 0)
	TWO_ROWS(STORE_MASKED, 0, 0)

next:
	LEAQ (SI)(DX*2), SI
	CMPQ SI, R12
	JLS  rows
	VZEROUPPER
	RET

// func substituteAVX2(n int, l *float64, lRow, lCol int, x *float64, xRow int)
TEXT ·substituteAVX2(SB), NOSPLIT, $0-48
	MOVQ n+0(FP), CX
	MOVQ l+8(FP), SI
	MOVQ lRow+16(FP), R8
	MOVQ lCol+24(FP), R9
	MOVQ x+32(FP), R11
	MOVQ xRow+40(FP), R10
	MOVQ R11, DI
	DECQ CX

row:
	LEAQ    (SI)(R8*8), SI
	LEAQ    (DI)(R10*8), DI
	VMOVUPD (DI), Y0
	MOVQ    SI, AX
	MOVQ    R11, BX

known:
	VBROADCASTSD (AX), Y1
	VFNMADD231PD (BX), Y1, Y0
	LEAQ         (AX)(R9*8), AX
	LEAQ         (BX)(R10*8), BX
	CMPQ         BX, DI
	JNE          known

	VMOVUPD Y0, (DI)
	DECQ    CX
	JNZ     row
	VZEROUPPER
	RET
