// The loop nest of the strip kernels. A tile is a few rows of the strip, summed in registers.
//
//	DI      the Product            SI  first row of the tile
//	R8-R15  one row of A each, later of C
//	AX      column of A            BX  row of B
//	CX      columns of A to go     DX  address to prefetch, or scratch
//	0(SP)   first column           8(SP)  bytes between rows of B
//	16(SP)  DX between tiles
//
// Rows past the end repeat the last one. All of C's tile is read before any of it is written, so
// the repeats store the same values again and a short tile needs no code of its own.

#define ROW_NUMBER(i, row, s0, s1, s2) \
	LEAQ    i(SI), row; \
	CMPQ    row, DX; \
	CMOVQGT DX, row

#define SCATTER(i, row, s0, s1, s2) \
	MOVLQSX (AX)(row*4), row

#define ADDRESS(i, row, s0, s1, s2) \
	IMULQ DX, row; \
	LEAQ  (AX)(row*8), row

#define ROW_NUMBERS(EACH) \
	MOVQ Product_M(DI), DX; \
	DECQ DX; \
	EACH(ROW_NUMBER)

// NARROW_ROWS is the tile of a strip 4 columns wide.
#define NARROW_ROWS(OP) \
	OP(0, R8, Y0, Y0, Y0); \
	OP(1, R9, Y1, Y1, Y1); \
	OP(2, R10, Y2, Y2, Y2); \
	OP(3, R11, Y3, Y3, Y3); \
	OP(4, R12, Y4, Y4, Y4); \
	OP(5, R13, Y5, Y5, Y5); \
	OP(6, R14, Y6, Y6, Y6); \
	OP(7, R15, Y7, Y7, Y7)

// STRIP expects the Product in DI and the strip's first column in AX.
// EACH applies a macro to the rows of a tile: (index, pointer, three sums).
#define STRIP(height, EACH, ZERO, LOAD_B, MULTIPLY, ADD_C, STORE_TILE) \
	MOVQ AX, 0(SP); \
	MOVQ Product_Ldb(DI), AX; \
	SHLQ $3, AX; \
	MOVQ AX, 8(SP); \
	MOVQ Product_Ahead(DI), AX; \
	SHLQ $3, AX; \
	ADDQ Product_A(DI), AX; \
	MOVQ AX, 16(SP); \
	XORQ SI, SI; \
tile: \
	ROW_NUMBERS(EACH); \
	MOVQ Product_A(DI), AX; \
	MOVQ Product_ARow(DI), DX; \
	EACH(ADDRESS); \
	EACH(ZERO); \
	MOVQ 0(SP), BX; \
	SHLQ $3, BX; \
	ADDQ Product_B(DI), BX; \
	MOVQ 16(SP), DX; \
	MOVQ Product_K(DI), CX; \
	XORQ AX, AX; \
	PCALIGN $32; \
column: \
	LOAD_B; \
	EACH(MULTIPLY); \
	ADDQ Product_ACol(DI), AX; \
	ADDQ 8(SP), BX; \
	PREFETCHT1 (DX); \
	ADDQ $(8*height), DX; \
	DECQ CX; \
	JNZ  column; \
	MOVQ DX, 16(SP); \
	ROW_NUMBERS(EACH); \
	MOVQ  Product_Rows(DI), AX; \
	TESTQ AX, AX; \
	JZ    store; \
	EACH(SCATTER); \
store: \
	MOVQ 0(SP), AX; \
	SHLQ $3, AX; \
	ADDQ Product_C(DI), AX; \
	MOVQ Product_Ldc(DI), DX; \
	EACH(ADDRESS); \
	LOAD_ALPHA; \
	EACH(ADD_C); \
	STORE_TILE; \
	ADDQ $height, SI; \
	CMPQ SI, Product_M(DI); \
	JLT  tile; \
	VZEROUPPER
