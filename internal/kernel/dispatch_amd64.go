//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func detect() instructionSet {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return portable
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL:
		return avx512
	default:
		return avx2
	}
}

// laneMasks[8-n:] starts with a mask that selects n lanes.
var laneMasks = [16]int64{-1, -1, -1, -1, -1, -1, -1, -1}

func addProduct(p *Product) {
	switch active {
	case avx512:
		for col := 0; col < p.N; col += 24 {
			n := min(p.N-col, 24)
			mask := uint16(1)<<((n-1)&7+1) - 1
			switch {
			case n > 16:
				strip24AVX512(p, col, mask)
			case n > 8:
				strip16AVX512(p, col, mask)
			case n > 4:
				strip8AVX512(p, col, mask)
			default:
				strip4AVX512(p, col, mask)
			}
		}
	case avx2:
		for col := 0; col < p.N; col += 12 {
			n := min(p.N-col, 12)
			mask := &laneMasks[7-(n-1)&3]
			switch {
			case n > 8:
				strip12AVX2(p, col, mask)
			case n > 4:
				strip8AVX2(p, col, mask)
			default:
				strip4AVX2(p, col, mask)
			}
		}
	default:
		addProductPortable(p)
	}
}

func divideRows(t *Triangle, m, n int, a []float64, lda int) {
	switch active {
	case avx512:
		divideRowsAVX512(t, m, n, &a[0], lda)
	case avx2:
		divideRowsAVX2(t, m, n, &a[0], lda, &laneMasks[8-n])
	default:
		divideRowsPortable(t, m, n, a, lda)
	}
}

func substitute(n int, l []float64, l0, lRow, lCol int, x []float64, x0, xRow int) {
	if active == portable {
		substitutePortable(n, l, l0, lRow, lCol, x, x0, xRow)
		return
	}
	substituteAVX2(n, &l[l0], lRow, lCol, &x[x0], xRow)
}

func addBlock3(a *[9]float64, aRow, aCol int, x, y []float64, k int) {
	if active == portable {
		addBlock3Portable(a, aRow, aCol, x, y, k)
		return
	}
	addBlock3AVX2(a, aRow, aCol, &x[0], &y[0], k)
}

// The strip kernels add up to 4, 8, ... columns of a product, from col on. The mask selects the
// lanes of the last vector.

//go:noescape
func strip4AVX512(p *Product, col int, mask uint16)

//go:noescape
func strip8AVX512(p *Product, col int, mask uint16)

//go:noescape
func strip16AVX512(p *Product, col int, mask uint16)

//go:noescape
func strip24AVX512(p *Product, col int, mask uint16)

//go:noescape
func strip4AVX2(p *Product, col int, mask *int64)

//go:noescape
func strip8AVX2(p *Product, col int, mask *int64)

//go:noescape
func strip12AVX2(p *Product, col int, mask *int64)

//go:noescape
func divideRowsAVX512(t *Triangle, m, n int, a *float64, lda int)

//go:noescape
func divideRowsAVX2(t *Triangle, m, n int, a *float64, lda int, mask *int64)

//go:noescape
func substituteAVX2(n int, l *float64, lRow, lCol int, x *float64, xRow int)

//go:noescape
func addBlock3AVX2(a *[9]float64, aRow, aCol int, x, y *float64, k int)
