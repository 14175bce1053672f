// The loop nest of the strip kernels. A tile is a few rows of the strip, summed in registers.
//
//	DI      the Product            SI  first row of the tile
//	R8-R15  one row of A each, later of C
//	AX      column of A            BX  row of B
//	CX      columns of A to go     DX  scratch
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

// STRIP expects the Product in DI and the strip's first column in the local variable at 0(SP).
// EACH applies a macro to the rows of a tile: (index, pointer, three sums).
#define STRIP(height, EACH, ZERO, LOAD_B, MULTIPLY, ADD_C, STORE_TILE) \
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
	MOVQ Product_Ldb(DI), DX; \
	MOVQ Product_K(DI), CX; \
	XORQ AX, AX; \
	PCALIGN $32; \
column: \
	LOAD_B; \
	EACH(MULTIPLY); \
	ADDQ Product_ACol(DI), AX; \
	LEAQ (BX)(DX*8), BX; \
	DECQ CX; \
	JNZ  column; \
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
