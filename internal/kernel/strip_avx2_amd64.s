//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "strip_amd64.h"

// Tiles are 4 rows high, or 8 if one vector wide. Y0-Y11 hold the sums, Y12-Y14 a row of B and Y15
// an entry of A or alpha. The mask of a row's last vector is in Y14; the widest tile
// needs that register too, and reloads the mask from R12.

#define ROWS(OP) \
	OP(0, R8, Y0, Y4, Y8); \
	OP(1, R9, Y1, Y5, Y9); \
	OP(2, R10, Y2, Y6, Y10); \
	OP(3, R11, Y3, Y7, Y11)

#define LOAD_ALPHA VBROADCASTSD Product_Alpha(DI), Y15

#define ZERO4(i, row, s0, s1, s2) \
	VXORPD s0, s0, s0

#define LOAD_B4 \
	VMASKMOVPD (BX), Y14, Y12

#define MULTIPLY4(i, row, s0, s1, s2) \
	VBROADCASTSD (row)(AX*8), Y15; \
	VFMADD231PD Y15, Y12, s0

#define ADD_C4(i, row, s0, s1, s2) \
	VMASKMOVPD (row), Y14, Y12; \
	VFMADD213PD Y12, Y15, s0

#define STORE4(i, row, s0, s1, s2) \
	VMOVUPD s0, (row)

#define STORE_MASKED4(i, row, s0, s1, s2) \
	VMASKMOVPD s0, Y14, (row)

#define ZERO8(i, row, s0, s1, s2) \
	VXORPD s0, s0, s0; \
	VXORPD s1, s1, s1

#define LOAD_B8 \
	VMOVUPD (BX), Y12; \
	VMASKMOVPD 32(BX), Y14, Y13

#define MULTIPLY8(i, row, s0, s1, s2) \
	VBROADCASTSD (row)(AX*8), Y15; \
	VFMADD231PD Y15, Y12, s0; \
	VFMADD231PD Y15, Y13, s1

#define ADD_C8(i, row, s0, s1, s2) \
	VFMADD213PD (row), Y15, s0; \
	VMASKMOVPD 32(row), Y14, Y12; \
	VFMADD213PD Y12, Y15, s1

#define STORE8(i, row, s0, s1, s2) \
	VMOVUPD s0, (row); \
	VMOVUPD s1, 32(row)

#define STORE_MASKED8(i, row, s0, s1, s2) \
	VMOVUPD s0, (row); \
	VMASKMOVPD s1, Y14, 32(row)

#define ZERO12(i, row, s0, s1, s2) \
	VXORPD s0, s0, s0; \
	VXORPD s1, s1, s1; \
	VXORPD s2, s2, s2

#define LOAD_B12 \
	VMOVUPD (BX), Y12; \
	VMOVUPD 32(BX), Y13; \
	VMOVUPD (R12), Y14; \
	VMASKMOVPD 64(BX), Y14, Y14

#define MULTIPLY12(i, row, s0, s1, s2) \
	VBROADCASTSD (row)(AX*8), Y15; \
	VFMADD231PD Y15, Y12, s0; \
	VFMADD231PD Y15, Y13, s1; \
	VFMADD231PD Y15, Y14, s2

#define ADD_C12(i, row, s0, s1, s2) \
	VFMADD213PD (row), Y15, s0; \
	VFMADD213PD 32(row), Y15, s1; \
	VMOVUPD (R12), Y14; \
	VMASKMOVPD 64(row), Y14, Y12; \
	VFMADD213PD Y12, Y15, s2

#define STORE12(i, row, s0, s1, s2) \
	VMOVUPD s0, (row); \
	VMOVUPD s1, 32(row); \
	VMOVUPD s2, 64(row)

#define STORE_MASKED12(i, row, s0, s1, s2) \
	VMOVUPD s0, (row); \
	VMOVUPD s1, 32(row); \
	VMASKMOVPD s2, Y14, 64(row)

// Masked stores are slow on AMD processors, so a full mask takes plain ones.
#define STORE_EITHER(EACH, PLAIN, MASKED) \
	VMOVMSKPD Y14, DX; \
	CMPL      DX, $15; \
	JEQ       plain; \
	EACH(MASKED); \
	JMP       stored; \
plain: \
	EACH(PLAIN); \
stored: \
	NOP

// func strip4AVX2(p *Product, col int, mask *int64)
TEXT ·strip4AVX2(SB), NOSPLIT, $24-24
	MOVQ    p+0(FP), DI
	MOVQ    col+8(FP), AX
	MOVQ    mask+16(FP), R12
	VMOVUPD (R12), Y14
	STRIP(8, NARROW_ROWS, ZERO4, LOAD_B4, MULTIPLY4, ADD_C4, STORE_EITHER(NARROW_ROWS, STORE4, STORE_MASKED4))
	RET

// func strip8AVX2(p *Product, col int, mask *int64)
TEXT ·strip8AVX2(SB), NOSPLIT, $24-24
	MOVQ    p+0(FP), DI
	MOVQ    col+8(FP), AX
	MOVQ    mask+16(FP), R12
	VMOVUPD (R12), Y14
	STRIP(4, ROWS, ZERO8, LOAD_B8, MULTIPLY8, ADD_C8, STORE_EITHER(ROWS, STORE8, STORE_MASKED8))
	RET

// func strip12AVX2(p *Product, col int, mask *int64)
TEXT ·strip12AVX2(SB), NOSPLIT, $24-24
	MOVQ    p+0(FP), DI
	MOVQ    col+8(FP), AX
	MOVQ    mask+16(FP), R12
	VMOVUPD (R12), Y14
	STRIP(4, ROWS, ZERO12, LOAD_B12, MULTIPLY12, ADD_C12, STORE_EITHER(ROWS, STORE12, STORE_MASKED12))
	RET
