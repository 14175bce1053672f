package kernel

// AddBlock3 adds A X to Y, where A is 3 x 3 and X and Y are 3 x k without gaps.
func AddBlock3(transposed bool, a *[9]float64, x, y []float64, k int) {
	_, _ = x[3*k-1], y[3*k-1]
	aRow, aCol := 3, 1
	if transposed {
		aRow, aCol = 1, 3
	}
	addBlock3(a, aRow, aCol, x, y, k)
}

func addBlock3Portable(a *[9]float64, aRow, aCol int, x, y []float64, k int) {
	x0, x1, x2 := x[:k], x[k:][:k], x[2*k:][:k]
	for i := range 3 {
		u, v, w, row := a[i*aRow], a[i*aRow+aCol], a[i*aRow+2*aCol], y[i*k:][:k]
		for j := range row {
			row[j] += u*x0[j] + v*x1[j] + w*x2[j]
		}
	}
}
