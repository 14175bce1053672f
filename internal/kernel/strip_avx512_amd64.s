//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "strip_amd64.h"

// Tiles are 8 rows high. Z0-Z23 hold the sums, Z24-Z26 a row of B, Z27 an entry of A or alpha;
// K1 masks the last vector of a row.

#define ROWS(OP) \
	OP(0, R8, Z0, Z8, Z16); \
	OP(1, R9, Z1, Z9, Z17); \
	OP(2, R10, Z2, Z10, Z18); \
	OP(3, R11, Z3, Z11, Z19); \
	OP(4, R12, Z4, Z12, Z20); \
	OP(5, R13, Z5, Z13, Z21); \
	OP(6, R14, Z6, Z14, Z22); \
	OP(7, R15, Z7, Z15, Z23)

#define LOAD_ALPHA VBROADCASTSD Product_Alpha(DI), Z27

#define ZERO8(i, row, s0, s1, s2) \
	VPXORQ s0, s0, s0

#define LOAD_B8 \
	VMOVUPD.Z (BX), K1, Z24

#define MULTIPLY8(i, row, s0, s1, s2) \
	VFMADD231PD.BCST (row)(AX*8), Z24, s0

#define ADD_C8(i, row, s0, s1, s2) \
	VFMADD213PD (row), Z27, K1, s0

#define STORE8(i, row, s0, s1, s2) \
	VMOVUPD s0, K1, (row)

#define ZERO16(i, row, s0, s1, s2) \
	VPXORQ s0, s0, s0; \
	VPXORQ s1, s1, s1

#define LOAD_B16 \
	VMOVUPD (BX), Z24; \
	VMOVUPD.Z 64(BX), K1, Z25

#define MULTIPLY16(i, row, s0, s1, s2) \
	VBROADCASTSD (row)(AX*8), Z27; \
	VFMADD231PD Z27, Z24, s0; \
	VFMADD231PD Z27, Z25, s1

#define ADD_C16(i, row, s0, s1, s2) \
	VFMADD213PD (row), Z27, s0; \
	VFMADD213PD 64(row), Z27, K1, s1

#define STORE16(i, row, s0, s1, s2) \
	VMOVUPD s0, (row); \
	VMOVUPD s1, K1, 64(row)

#define ZERO24(i, row, s0, s1, s2) \
	VPXORQ s0, s0, s0; \
	VPXORQ s1, s1, s1; \
	VPXORQ s2, s2, s2

#define LOAD_B24 \
	VMOVUPD (BX), Z24; \
	VMOVUPD 64(BX), Z25; \
	VMOVUPD.Z 128(BX), K1, Z26

#define MULTIPLY24(i, row, s0, s1, s2) \
	VBROADCASTSD (row)(AX*8), Z27; \
	VFMADD231PD Z27, Z24, s0; \
	VFMADD231PD Z27, Z25, s1; \
	VFMADD231PD Z27, Z26, s2

#define ADD_C24(i, row, s0, s1, s2) \
	VFMADD213PD (row), Z27, s0; \
	VFMADD213PD 64(row), Z27, s1; \
	VFMADD213PD 128(row), Z27, K1, s2

#define STORE24(i, row, s0, s1, s2) \
	VMOVUPD s0, (row); \
	VMOVUPD s1, 64(row); \
	VMOVUPD s2, K1, 128(row)

#define LOAD_B4 \
	VMOVUPD.Z (BX), K1, Y24

#define MULTIPLY4(i, row, s0, s1, s2) \
	VFMADD231PD.BCST (row)(AX*8), Y24, s0

#define ADD_C4(i, row, s0, s1, s2) \
	VFMADD213PD (row), Y27, K1, s0

// func strip4AVX512(p *Product, col int, mask uint16)
TEXT ·strip4AVX512(SB), NOSPLIT, $24-18
	MOVQ  p+0(FP), DI
	MOVQ  col+8(FP), AX
	KMOVW mask+16(FP), K1
	STRIP(8, NARROW_ROWS, ZERO8, LOAD_B4, MULTIPLY4, ADD_C4, NARROW_ROWS(STORE8))
	RET

// func strip8AVX512(p *Product, col int, mask uint16)
TEXT ·strip8AVX512(SB), NOSPLIT, $24-18
	MOVQ  p+0(FP), DI
	MOVQ  col+8(FP), AX
	KMOVW mask+16(FP), K1
	STRIP(8, ROWS, ZERO8, LOAD_B8, MULTIPLY8, ADD_C8, ROWS(STORE8))
	RET

// func strip16AVX512(p *Product, col int, mask uint16)
TEXT ·strip16AVX512(SB), NOSPLIT, $24-18
	MOVQ  p+0(FP), DI
	MOVQ  col+8(FP), AX
	KMOVW mask+16(FP), K1
	STRIP(8, ROWS, ZERO16, LOAD_B16, MULTIPLY16, ADD_C16, ROWS(STORE16))
	RET

// func strip24AVX512(p *Product, col int, mask uint16)
TEXT ·strip24AVX512(SB), NOSPLIT, $24-18
	MOVQ  p+0(FP), DI
	MOVQ  col+8(FP), AX
	KMOVW mask+16(FP), K1
	STRIP(8, ROWS, ZERO24, LOAD_B24, MULTIPLY24, ADD_C24, ROWS(STORE24))
	RET
