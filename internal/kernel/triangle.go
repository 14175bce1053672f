package kernel

// TriangleSize is the largest order of a Triangle.
const TriangleSize = 8

// Triangle is the matrix S (I + U), with U strictly upper triangular and S made of 2 x 2 diagonal
// blocks, held as U and the inverse of S. The blocks let it stand for a complex matrix of half the order.
type Triangle struct {
	Upper [TriangleSize][TriangleSize]float64 // U; must be zero on and below the diagonal
	Scale [TriangleSize]float64               // entries (j, j) of the inverse of S
	Cross [TriangleSize]float64               // entries (j xor 1, j) of the inverse of S
}

// DivideRows replaces each of the m rows x of a, n wide, by x (I + U)^-1 S^-1, using the leading
// n x n part of t. It substitutes rather than multiplies by an inverse, to be backward stable.
func (t *Triangle) DivideRows(m, n int, a []float64, lda int) {
	if m <= 0 || n <= 0 {
		return
	}
	if lda < n {
		panic("kernel: rows overlap")
	}
	_, _ = a[(m-1)*lda+n-1], t.Scale[n-1]
	divideRows(t, m, n, a, lda)
}

func divideRowsPortable(t *Triangle, m, n int, a []float64, lda int) {
	for i := range m {
		var y [TriangleSize]float64
		row := a[i*lda:][:n]
		for j, v := range row {
			for k, known := range y[:j] {
				v -= known * t.Upper[k][j]
			}
			y[j] = v
		}
		for j := range row {
			row[j] = y[j]*t.Scale[j] + y[j^1]*t.Cross[j]
		}
	}
}

// Lanes is the number of right-hand sides that Substitute and AddBlock3 take at a time.
const Lanes = 4

// Substitute solves L X = B, or its transpose L^T X = B, in place. L is n x n, unit lower
// triangular, and X is n x k without gaps; k is a multiple of Lanes.
func Substitute(transposed bool, n int, l []float64, ldl int, x []float64, k int) {
	if n <= 1 || k <= 0 {
		return
	}
	if k%Lanes != 0 {
		panic("kernel: Substitute needs whole lanes")
	}
	lastL, lastX := (n-1)*(ldl+1), (n-1)*k
	_, _ = l[lastL], x[lastX+k-1]
	for lane := 0; lane < k; lane += Lanes {
		if transposed { // read from its far corner, L^T is lower triangular too
			substitute(n, l, lastL, -1, -ldl, x, lastX+lane, -k)
		} else {
			substitute(n, l, 0, ldl, 1, x, lane, k)
		}
	}
}

func substitutePortable(n int, l []float64, l0, lRow, lCol int, x []float64, x0, xRow int) {
	for i := 1; i < n; i++ {
		row := (*[Lanes]float64)(x[x0+i*xRow:])
		s0, s1, s2, s3 := row[0], row[1], row[2], row[3]
		for j := range i {
			v, known := l[l0+i*lRow+j*lCol], (*[Lanes]float64)(x[x0+j*xRow:])
			s0, s1, s2, s3 = s0-v*known[0], s1-v*known[1], s2-v*known[2], s3-v*known[3]
		}
		*row = [Lanes]float64{s0, s1, s2, s3}
	}
}
