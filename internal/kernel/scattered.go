package kernel

import "gonum.org/v1/gonum/floats"

// The basis of a model without constraints is a scaled permutation, and a dense product with it is mostly one with zeros.

type entry struct {
	row, col int
	value    float64
}

// scattered returns the entries of a matrix that are not zero, unless they are more than its rows or columns.
func scattered(transposed bool, rows, cols int, a []float64, stride int) (entries []entry, few bool) {
	if transposed {
		rows, cols = cols, rows
	}
	// Count first, as the list for a tall, full matrix would be a lot of garbage.
	for i, count := 0, 0; i < rows; i++ {
		for _, value := range a[i*stride:][:cols] {
			if value != 0 {
				count++
			}
		}
		if count > max(rows, cols) {
			return nil, false
		}
	}
	for i := range rows {
		for j, value := range a[i*stride:][:cols] {
			switch {
			case value == 0:
			case transposed:
				entries = append(entries, entry{j, i, value})
			default:
				entries = append(entries, entry{i, j, value})
			}
		}
	}
	return entries, true
}

// addScattered adds a product of which one factor is scattered, and reports whether it is. B is not transposed.
func addScattered(p Product, transA bool, lda int) bool {
	if entries, few := scattered(transA, p.M, p.K, p.A, lda); few {
		for _, e := range entries {
			floats.AddScaled(p.C[e.row*p.Ldc:][:p.N], p.Alpha*e.value, p.B[e.col*p.Ldb:][:p.N])
		}
		return true
	}
	entries, few := scattered(false, p.K, p.N, p.B, p.Ldb)
	for i := 0; few && i < p.M; i++ {
		a, c := p.A[i*p.ARow:], p.C[i*p.Ldc:]
		for _, e := range entries {
			c[e.col] += p.Alpha * e.value * a[e.row*p.ACol]
		}
	}
	return few
}
