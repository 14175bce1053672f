//go:build !amd64 || purego

package kernel

func detect() instructionSet { return portable }

func addProduct(p *Product) { addProductPortable(p) }

func divideRows(t *Triangle, m, n int, a []float64, lda int) { divideRowsPortable(t, m, n, a, lda) }

func substitute(n int, l []float64, l0, lRow, lCol int, x []float64, x0, xRow int) {
	substitutePortable(n, l, l0, lRow, lCol, x, x0, xRow)
}

func addBlock3(a *[9]float64, aRow, aCol int, x, y []float64, k int) {
	addBlock3Portable(a, aRow, aCol, x, y, k)
}
