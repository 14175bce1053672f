package sparse

import "spacar/internal/kernel"

const (
	// smallPanel is the number of entries up to which plain loops beat the kernels on one vector.
	smallPanel = 100
	// solveStep is the order of the triangles that substitution handles; products do the rest.
	solveStep = 8
)

// solveSpace is the work space of Solve.
type solveSpace[T Scalar] struct {
	y        []T       // the right-hand sides in elimination order
	gathered []float64 // the rows of y under one panel
	product  kernel.Product
}

func resized[T Scalar](x []T, n int) []T {
	if cap(x) < n {
		return make([]T, n)
	}
	return x[:n]
}

// Solve replaces x, row-major Size x k, by A^-1 x for the matrix factored last.
func (f *LDL[T]) Solve(x []T, k int) {
	if k > 1 && partsOf[T]() == 1 {
		f.solveMany(x, k)
		return
	}
	for column := range k {
		f.solveOne(x, column, k)
	}
}

func (f *LDL[T]) solveOne(x []T, column, k int) {
	p, s := f.pattern, &f.solving
	s.y, s.gathered = resized(s.y, p.Size()), resized(s.gathered, p.maxHeight)
	y := s.y
	for i, u := range p.unknown {
		y[i] = x[int(u)*k+column]
	}
	for i := range p.panels {
		panel := &p.panels[i]
		if l := f.l[panel.offset:panel.end()]; partsOf[T]() == 1 && len(l) > smallPanel {
			s.forward(panel, asFloats(l), asFloats(y), 1)
		} else {
			forwardTriangle(panel.width, l, panel.width, y[panel.first:])
			forwardBelow(panel, l, y)
		}
	}
	for i, inverse := range f.inverseD {
		y[i] *= inverse
	}
	for i := len(p.panels) - 1; i >= 0; i-- {
		panel := &p.panels[i]
		if l := f.l[panel.offset:panel.end()]; partsOf[T]() == 1 && len(l) > smallPanel {
			s.backward(panel, asFloats(l), asFloats(y), 1)
		} else {
			backwardBelow(panel, l, y)
			backwardTriangle(panel.width, l, panel.width, y[panel.first:])
		}
	}
	for i, u := range p.unknown {
		x[int(u)*k+column] = y[i]
	}
}

// solveMany pads real right-hand sides to whole vectors.
func (f *LDL[T]) solveMany(x []T, k int) {
	p, s := f.pattern, &f.solving
	stride := (k + kernel.Lanes - 1) / kernel.Lanes * kernel.Lanes
	s.y, s.gathered = resized(s.y, p.Size()*stride), resized(s.gathered, p.maxHeight*stride)
	if stride > k {
		clear(s.y)
	}
	for i, u := range p.unknown {
		copy(s.y[i*stride:], x[int(u)*k:][:k])
	}
	y, l := asFloats(s.y), asFloats(f.l)
	for i := range p.panels {
		s.forward(&p.panels[i], l[p.panels[i].offset:], y, stride)
	}
	for i, inverse := range asFloats(f.inverseD) {
		for j := i * stride; j < (i+1)*stride; j += kernel.Lanes {
			v := (*[kernel.Lanes]float64)(y[j:])
			v[0], v[1], v[2], v[3] = v[0]*inverse, v[1]*inverse, v[2]*inverse, v[3]*inverse
		}
	}
	for i := len(p.panels) - 1; i >= 0; i-- {
		s.backward(&p.panels[i], l[p.panels[i].offset:], y, stride)
	}
	for i, u := range p.unknown {
		copy(x[int(u)*k:][:k], s.y[i*stride:])
	}
}

// forward applies one panel of L^-1 to y, which has k columns: one, or whole lanes.
func (s *solveSpace[T]) forward(panel *panel, l, y []float64, k int) {
	n, own, p := panel.width, y[panel.first*k:], &s.product
	p.Alpha, p.N, p.ARow, p.ACol, p.B, p.Ldb, p.Ldc, p.Rows = -1, k, n, 1, own, k, k, nil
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
func (s *solveSpace[T]) backward(panel *panel, l, y []float64, k int) {
	n, own, p := panel.width, y[panel.first*k:], &s.product
	below := panel.rows[n:]
	gather(s.gathered, y, below, k)
	p.Alpha, p.N, p.ARow, p.ACol, p.Ldb, p.Ldc, p.Rows = -1, k, 1, n, k, k, nil
	p.M, p.C = n, own
	for i := 0; i < len(below); i += backwardDepth {
		p.K, p.A, p.B = min(backwardDepth, len(below)-i), l[(n+i)*n:], s.gathered[i*k:]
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

const backwardDepth = 64

func gather(to, y []float64, rows []int32, k int) {
	if k == 1 {
		for i, row := range rows {
			to[i] = y[row]
		}
		return
	}
	for i, row := range rows {
		for j := 0; j < k; j += kernel.Lanes {
			lanes := *(*[kernel.Lanes]float64)(y[int(row)*k+j:])
			*(*[kernel.Lanes]float64)(to[i*k+j:]) = lanes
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
