package sparse

import "spacar/internal/kernel"

const (
	// solveStep is the order of the triangles that substitution handles; products do the rest.
	solveStep = 8
	// backwardDepth rows of a panel stay in the first-level cache while they are read by columns.
	backwardDepth = 32
	// prefetchDistance is in entries of L. A large solve is bound by memory, and the processor
	// cannot foresee a backward sweep.
	prefetchDistance = 4096
)

// forward applies one panel of L^-1 to y, which has k columns: one, or whole lanes.
func (s *sweeper[T]) forward(panel *panel, l, y []float64, k int) {
	n, own, p := panel.width, y[panel.first*k:], &s.product
	p.Alpha, p.N, p.ARow, p.ACol, p.B, p.Ldb, p.Ldc, p.Rows = -1, k, n, 1, own, k, k, nil
	p.Ahead = prefetchDistance
	for j := 0; j < n; j += solveStep {
		size := min(solveStep, n-j)
		p.M, p.K, p.A, p.C = size, j, l[j*n:], own[j*k:]
		p.Add()
		if k == 1 {
			forwardTriangle(size, l[j*n+j:], n, own[j:])
		} else {
			kernel.Substitute(false, size, l[j*n+j:], n, own[j*k:], k)
		}
	}
	p.M, p.K, p.A, p.C, p.Rows = len(panel.rows)-n, n, l[n*n:], y, panel.rows[n:]
	p.Add()
}

// backward applies one panel of L^-T.
func (s *sweeper[T]) backward(panel *panel, l, y []float64, k int) {
	n, own, p := panel.width, y[panel.first*k:], &s.product
	below := panel.rows[n:]
	gather(s.gathered, y, below, k)
	p.Alpha, p.N, p.ARow, p.ACol, p.Ldb, p.Ldc, p.Rows = -1, k, 1, n, k, k, nil
	p.M, p.C, p.Ahead = n, own, -prefetchDistance
	for end := len(below); end > 0; end -= backwardDepth {
		i := max(end-backwardDepth, 0)
		p.K, p.A, p.B = end-i, l[(n+i)*n:], s.gathered[i*k:]
		p.Add()
	}
	for j := (n - 1) / solveStep * solveStep; j >= 0; j -= solveStep {
		size := min(solveStep, n-j)
		p.M, p.K, p.A, p.B, p.C = size, n-j-size, l[min((j+size)*n+j, len(l)):], own[(j+size)*k:], own[j*k:]
		p.Add()
		if k == 1 {
			backwardTriangle(size, l[j*n+j:], n, own[j:])
		} else {
			kernel.Substitute(true, size, l[j*n+j:], n, own[j*k:], k)
		}
	}
}

func gather(to, y []float64, rows []int32, k int) {
	if k == 1 {
		for i, row := range rows {
			to[i] = y[row]
		}
		return
	}
	type lanes = [kernel.Lanes]float64
	for j := 0; j < k; j += kernel.Lanes {
		for i, row := range rows {
			from, at := int(row)*k+j, i*k+j
			v, out := (*lanes)(y[from:from+kernel.Lanes]), (*lanes)(to[at:at+kernel.Lanes])
			out[0], out[1], out[2], out[3] = v[0], v[1], v[2], v[3]
		}
	}
}

func forwardTriangle[T Scalar](n int, l []T, stride int, y []T) {
	for i := 1; i < n; i++ {
		row, sum := l[i*stride:][:i], y[i]
		for j, known := range y[:i] {
			sum -= row[j] * known
		}
		y[i] = sum
	}
}

func backwardTriangle[T Scalar](n int, l []T, stride int, y []T) {
	for i := n - 1; i > 0; i-- {
		row, known := l[i*stride:][:i], y[i]
		for j, v := range y[:i] {
			y[j] = v - row[j]*known
		}
	}
}

func forwardBelow[T Scalar](panel *panel, l, y []T) {
	own := y[panel.first:][:panel.width]
	for i := len(own); i < len(panel.rows); i++ {
		row, sum := l[i*len(own):][:len(own)], y[panel.rows[i]]
		for j, known := range own {
			sum -= row[j] * known
		}
		y[panel.rows[i]] = sum
	}
}

func backwardBelow[T Scalar](panel *panel, l, y []T) {
	own := y[panel.first:][:panel.width]
	for i := len(own); i < len(panel.rows); i++ {
		row, known := l[i*len(own):][:len(own)], y[panel.rows[i]]
		for j, v := range row {
			own[j] -= v * known
		}
	}
}
