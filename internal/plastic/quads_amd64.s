//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define FOUR(name, value) \
	DATA name<>+0(SB)/8, value; \
	DATA name<>+8(SB)/8, value; \
	DATA name<>+16(SB)/8, value; \
	DATA name<>+24(SB)/8, value; \
	GLOBL name<>(SB), RODATA|NOPTR, $32

FOUR(one, $1.0)
FOUR(three, $3.0)
FOUR(half, $0.5)
FOUR(threeEighths, $0.375)
FOUR(settled, $1e-9)        // the square of the excess from which one more step is enough
FOUR(pastGrazing, $1.00000002) // 1 + 2 grazing

//	AX  the fourWork    SI  the quad    DI  its points    CX  quads left    R8  whether any flows    R9  all

#define NORMAL(j) (quad_normal+32*j)(SI)
#define ALONG_Y(j) (quad_shear+32*j)(SI)
#define ALONG_Z(j) (quad_shear+160+32*j)(SI)

// The strains add up in Y0, Y1 and Y2.
#define STRETCH(j) \
	VMOVUPD     (fourWork_normalStrain+32*j)(AX), Y3; \
	VFMADD231PD NORMAL(j), Y3, Y0

#define SHEAR(j) \
	VMOVUPD     (fourWork_shearStrain+32*j)(AX), Y3; \
	VFMADD231PD ALONG_Y(j), Y3, Y1; \
	VFMADD231PD ALONG_Z(j), Y3, Y2

// ADD adds x·m to a sum, and ADD_TWO x·m + y·n.
#define ADD(sum, x, m) \
	VMOVUPD     (sum)(AX), Y15; \
	VFMADD231PD m, x, Y15; \
	VMOVUPD     Y15, (sum)(AX)

#define ADD_TWO(sum, x, m, y, n) \
	VMOVUPD     (sum)(AX), Y15; \
	VFMADD231PD m, x, Y15; \
	VFMADD231PD n, y, Y15; \
	VMOVUPD     Y15, (sum)(AX)

// A row of the sums takes the relief's stresses from Y0 to Y2, the modulus of the normal strain from Y3,
// that of shear from Y4, w₁ and w₂ from Y5 and Y6, and the coupling times w₀, w₁ and w₂ from Y7 to Y9.
#define NORMAL_ROW(i) \
	ADD(fourWork_normalRelief+32*i, Y0, NORMAL(i)); \
	VMULPD NORMAL(i), Y3, Y10

#define NORMALS(k, j) ADD(fourWork_normals+32*k, Y10, NORMAL(j))

#define MIXED(i, j) ADD(fourWork_mixed+128*i+32*j, Y11, NORMAL(j))

#define SHEAR_ROW(i) \
	ADD_TWO(fourWork_shearRelief+32*i, Y1, ALONG_Y(i), Y2, ALONG_Z(i)); \
	VMULPD      ALONG_Y(i), Y5, Y10; \
	VFMADD231PD ALONG_Z(i), Y6, Y10; \
	VMULPD      Y10, Y7, Y11; \
	VMULPD      Y10, Y8, Y12; \
	VMULPD      Y10, Y9, Y13; \
	VFMADD231PD ALONG_Y(i), Y4, Y12; \
	VFMADD231PD ALONG_Z(i), Y4, Y13; \
	MIXED(i, 0); \
	MIXED(i, 1); \
	MIXED(i, 2); \
	MIXED(i, 3)

#define SHEARS(k, j) ADD_TWO(fourWork_shears+32*k, Y12, ALONG_Y(j), Y13, ALONG_Z(j))

// SETTLE takes 1/(q + kΔ) in x through the last step of Δ, which is in Y14.
#define SETTLE(x, k) \
	VMULPD      k(AX), Y14, Y12; \
	VMULPD      x, Y12, Y12; \
	VFMSUB213PD Y12, Y12, Y12; \
	VFMADD231PD Y12, x, x

// func flowQuads(w *fourWork, quads *quad, points *float64, count int, all bool) (flows bool)
TEXT ·flowQuads(SB), NOSPLIT, $0-41
	MOVQ    w+0(FP), AX
	MOVQ    quads+8(FP), SI
	MOVQ    points+16(FP), DI
	MOVQ    count+24(FP), CX
	MOVBQZX all+32(FP), R9
	XORQ    R8, R8

quad:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	STRETCH(0)
	STRETCH(1)
	STRETCH(2)
	STRETCH(3)
	SHEAR(0)
	SHEAR(1)
	SHEAR(2)
	SHEAR(3)
	SHEAR(4)

	// The trial stresses go to Y0 to Y2, σ² and 3τ² to Y3 and Y4, and the strength to Y5.
	VMULPD       fourWork_e(AX), Y0, Y0
	VADDPD       quad_residual(SI), Y0, Y0
	VMULPD       fourWork_g(AX), Y1, Y1
	VMULPD       fourWork_g(AX), Y2, Y2
	VMOVUPD      fourWork_normalBack(AX), Y3
	VMOVUPD      fourWork_shearBack(AX), Y4
	VFNMADD231PD (DI), Y3, Y0
	VFNMADD231PD 32(DI), Y4, Y1
	VFNMADD231PD 64(DI), Y4, Y2
	VMULPD       Y0, Y0, Y3
	VMULPD       Y1, Y1, Y4
	VFMADD231PD  Y2, Y2, Y4
	VMULPD       three<>(SB), Y4, Y4
	VMOVUPD      128(DI), Y5
	VADDPD       Y3, Y4, Y8
	VMULPD       Y5, Y5, Y9
	VCMPPD       $0x1e, Y9, Y8, Y6 // Y6 marks the lanes that yield
	VMOVMSKPD    Y6, BX
	TESTL        BX, BX
	JZ           next
	VMULPD       pastGrazing<>(SB), Y9, Y7
	VCMPPD       $0x1e, Y7, Y8, Y7 // and Y7 those that do more than graze
	VMOVMSKPD    Y7, BX
	ORL          BX, R8

	// The other lanes are put on the surface. Δ starts in Y8.
	VBLENDVPD   Y6, Y3, Y9, Y3
	VANDPD      Y6, Y4, Y4
	VADDPD      Y3, Y4, Y9
	VSQRTPD     Y9, Y8
	VSUBPD      Y5, Y8, Y8
	VMULPD      fourWork_a(AX), Y3, Y10
	VFMADD231PD fourWork_b(AX), Y4, Y10
	VDIVPD      Y10, Y9, Y9
	VMULPD      Y9, Y8, Y8
	MOVQ        $30, DX

newton:
	// Y9 and Y10 are 1/(q + AΔ) and 1/(q + BΔ), Y11 is the compliance, and Y14 the step.
	VMOVAPD     Y5, Y10
	VMOVAPD     Y5, Y9
	VFMADD231PD fourWork_a(AX), Y8, Y10
	VFMADD231PD fourWork_b(AX), Y8, Y9
	VMULPD      Y9, Y10, Y11
	VMOVUPD     one<>(SB), Y15
	VDIVPD      Y11, Y15, Y11
	VMULPD      Y11, Y9, Y9
	VMULPD      Y11, Y10, Y10
	VMULPD      Y9, Y9, Y12
	VMULPD      Y10, Y10, Y13
	VMULPD      Y3, Y12, Y12
	VMULPD      Y4, Y13, Y13
	VMULPD      fourWork_a(AX), Y9, Y11
	VMULPD      fourWork_b(AX), Y10, Y14
	VMULPD      Y12, Y11, Y11
	VFMADD231PD Y13, Y14, Y11
	VDIVPD      Y11, Y15, Y11
	VADDPD      Y12, Y13, Y12
	VSUBPD      Y15, Y12, Y12
	VMOVUPD     half<>(SB), Y14
	VFMADD231PD threeEighths<>(SB), Y12, Y14
	VMULPD      Y12, Y14, Y14
	VMULPD      Y11, Y14, Y14
	VADDPD      Y14, Y8, Y8
	VMULPD      Y12, Y12, Y12
	VCMPPD      $0x1e, settled<>(SB), Y12, Y12
	VMOVMSKPD   Y12, BX
	TESTL       BX, BX
	JZ          solved
	DECQ        DX
	JNZ         newton

solved:
	SETTLE(Y9, fourWork_a)
	SETTLE(Y10, fourWork_b)

	// With Y12 = E/(q + AΔ) and Y13 = 3G/(q + BΔ), all else is as in flowSingly.
	VMULPD      quad_area(SI), Y8, Y8
	VANDPD      Y6, Y8, Y8
	VMULPD      Y5, Y11, Y11
	VMULPD      quad_area(SI), Y11, Y11
	VANDPD      Y7, Y11, Y11
	VMULPD      fourWork_e(AX), Y9, Y12
	VMULPD      fourWork_threeG(AX), Y10, Y13
	VMULPD      Y12, Y9, Y14
	VMULPD      Y0, Y14, Y14
	VMULPD      Y13, Y10, Y10
	VMULPD      Y1, Y10, Y5
	VMULPD      Y2, Y10, Y6
	VMULPD      Y8, Y12, Y12
	VMULPD      Y8, Y13, Y13
	VMULPD      Y12, Y0, Y0
	VMULPD      Y13, Y1, Y1
	VMULPD      Y13, Y2, Y2
	VMULPD      fourWork_e(AX), Y12, Y3
	VMULPD      fourWork_g(AX), Y13, Y4
	VANDPD      Y7, Y3, Y3
	VANDPD      Y7, Y4, Y4
	VMULPD      Y11, Y14, Y7
	VMULPD      Y11, Y5, Y8
	VMULPD      Y11, Y6, Y9
	VFMADD231PD Y7, Y14, Y3

	NORMAL_ROW(0)
	NORMALS(0, 0)
	NORMAL_ROW(1)
	NORMALS(1, 0)
	NORMALS(2, 1)
	NORMAL_ROW(2)
	NORMALS(3, 0)
	NORMALS(4, 1)
	NORMALS(5, 2)
	SHEAR_ROW(0)
	SHEARS(0, 0)
	SHEAR_ROW(1)
	SHEARS(1, 0)
	SHEARS(2, 1)
	SHEAR_ROW(2)
	SHEARS(3, 0)
	SHEARS(4, 1)
	SHEARS(5, 2)
	SHEAR_ROW(3)
	SHEARS(6, 0)
	SHEARS(7, 1)
	SHEARS(8, 2)
	SHEARS(9, 3)
	TESTQ R9, R9
	JZ    next
	NORMAL_ROW(3)
	NORMALS(6, 0)
	NORMALS(7, 1)
	NORMALS(8, 2)
	NORMALS(9, 3)
	SHEAR_ROW(4)
	SHEARS(10, 0)
	SHEARS(11, 1)
	SHEARS(12, 2)
	SHEARS(13, 3)
	SHEARS(14, 4)

next:
	ADDQ $quad__size, SI
	ADDQ $160, DI
	DECQ CX
	JNZ  quad
	VZEROUPPER
	TESTL R8, R8
	SETNE flows+40(FP)
	RET
