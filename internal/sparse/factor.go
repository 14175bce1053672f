package sparse

import (
	"math"

	"spacar/internal/kernel"
)

// worker factors panels, left-looking: a panel gathers the updates of earlier ones, always in the
// same order, and is then factored in place. So L is the only large array.
type worker[T Scalar] struct {
	*LDL[T]
	values  []T
	pivots  Pivots
	typical float64 // typicalDiagonal, or 0 until needed

	localRow   []int32   // by row of the matrix, its place in the current panel
	targetRows []int32   // the same for the rows of one update
	terms      []float64 // by column of the current panel, |a_jj| + sum_k l_jk^2 |d_k| so far
	product    kernel.Product
	triangle   kernel.Triangle
}

func newWorker[T Scalar](f *LDL[T]) *worker[T] {
	p := f.pattern
	packed := make([]float64, p.maxWidth*partsOf[T]()*kernel.StripWidth)
	return &worker[T]{
		LDL:        f,
		localRow:   make([]int32, p.Size()),
		targetRows: make([]int32, p.maxHeight),
		terms:      make([]float64, p.maxWidth),
		product:    kernel.Product{Alpha: -1, ACol: 1, B: packed, Ldb: kernel.StripWidth},
	}
}

// factorPanel computes one panel of L. With other workers about, done tells which panels are ready.
func (w *worker[T]) factorPanel(target *panel, done *progress) {
	c, n := w.l[target.offset:target.end()], target.width
	clear(c)
	loadValues(c, n, target.loads, w.values)
	for j := range n {
		w.terms[j] = magnitude(c[j*n+j])
	}
	for i, row := range target.rows {
		w.localRow[row] = int32(i)
	}
	for _, u := range target.updates {
		if done != nil {
			done.await(u.source)
		}
		w.applyUpdate(target, u)
	}

	parts := partsOf[T]()
	step := kernel.TriangleSize / parts
	for j := 0; j < n; j += step {
		columns := min(step, n-j)
		if j > 0 {
			w.subtract(target, j, j, columns, target, j, nil)
		}
		w.factorTriangle(c[j*n+j:], n, columns, target.first+j, w.terms[j:])
		if below := len(target.rows) - j - columns; below > 0 {
			w.triangle.DivideRows(below, columns*parts, asFloats(c[(j+columns)*n+j:]), n*parts)
		}
	}
}

func loadValues[T Scalar](c []T, stride int, loads []load, values []T) {
	for _, b := range loads {
		rowStep, colStep := stride, 1
		if b.transposed {
			rowStep, colStep = 1, stride
		}
		to := c[b.to:]
		if b.rows == 3 && b.cols == 3 {
			v := (*[9]T)(values[b.from:])
			i, j := rowStep, colStep
			to[0], to[j], to[2*j] = v[0], v[1], v[2]
			to[i], to[i+j], to[i+2*j] = v[3], v[4], v[5]
			to[2*i], to[2*i+j], to[2*i+2*j] = v[6], v[7], v[8]
			continue
		}
		for i := range int(b.rows) {
			for j, v := range values[b.from+i*int(b.cols):][:b.cols] {
				to[i*rowStep+j*colStep] = v
			}
		}
	}
}

// applyUpdate subtracts an earlier panel's share from the target, a run of adjacent columns at a time.
func (w *worker[T]) applyUpdate(target *panel, u update) {
	source := &w.pattern.panels[u.source]
	rows := source.rows[u.from:]
	local := w.targetRows[:len(rows)]
	for i, row := range rows {
		local[i] = w.localRow[row]
	}
	for from, count := 0, int(u.to-u.from); from < count; {
		to, limit := from+1, min(count, from+kernel.StripWidth/partsOf[T]())
		for to < limit && local[to] == local[to-1]+1 {
			to++
		}
		w.subtract(source, source.width, int(u.from)+from, to-from, target, int(local[from]), local[from:])
		from = to
	}
}

// subtract takes A, the first depth columns of the source from the given row down, and subtracts
// A D A^T from so many columns of the target. Without rows, the source is the target itself.
func (w *worker[T]) subtract(source *panel, depth, row, columns int, target *panel, column int, rows []int32) {
	parts, p := partsOf[T](), &w.product
	p.M, p.N, p.K = len(source.rows)-row, columns*parts, depth*parts
	p.A, p.ARow = asFloats(w.l[source.offset+row*source.width:]), source.width*parts
	corner := target.offset + column
	if rows == nil {
		corner += row * target.width
	}
	p.C, p.Ldc, p.Rows = asFloats(w.l[corner:]), target.width*parts, rows

	d, terms := asFloats(w.d[source.first:][:depth]), w.terms[column:][:columns]
	if parts == 1 {
		packReal(p.B, p.A, p.ARow, d, terms)
	} else {
		packComplex(p.B, p.A, p.ARow, d, terms)
	}
	p.Add()
}

// packReal sets the strip to D A^T, for as many rows of A as there are terms, and adds to those.
func packReal(strip, a []float64, lda int, d, terms []float64) {
	j := 0
	for ; j+3 <= len(terms); j += 3 {
		a0, a1, a2 := a[j*lda:][:len(d)], a[(j+1)*lda:][:len(d)], a[(j+2)*lda:][:len(d)]
		var s0, s1, s2 float64
		for k, pivot := range d {
			u, v, w, size := a0[k], a1[k], a2[k], math.Abs(pivot)
			to := (*[3]float64)(strip[k*kernel.StripWidth+j:])
			to[0], to[1], to[2] = u*pivot, v*pivot, w*pivot
			s0, s1, s2 = s0+u*size*u, s1+v*size*v, s2+w*size*w
		}
		terms[j] += s0
		terms[j+1] += s1
		terms[j+2] += s2
	}
	for ; j < len(terms); j++ {
		sum := 0.0
		for k, u := range a[j*lda:][:len(d)] {
			strip[k*kernel.StripWidth+j] = u * d[k]
			sum += u * math.Abs(d[k]) * u
		}
		terms[j] += sum
	}
}

// packComplex is packReal on the parts of complex numbers. Each row of D A^T is followed by i times itself.
func packComplex(strip, a []float64, lda int, d, terms []float64) {
	for j := range terms {
		row, sum := a[j*lda:][:len(d)], 0.0
		for k := 1; k < len(d); k += 2 {
			x, y := row[k-1], row[k]
			re, im := x*d[k-1]-y*d[k], x*d[k]+y*d[k-1]
			to := (*[kernel.StripWidth + 2]float64)(strip[(k-1)*kernel.StripWidth+2*j:])
			to[0], to[1], to[kernel.StripWidth], to[kernel.StripWidth+1] = re, im, -im, re
			sum += math.Abs(x*re-y*im) + math.Abs(x*im+y*re)
		}
		terms[j] += sum
	}
}

// factorTriangle factors the n x n diagonal block at the start of c, whose first column is given,
// and sets w.triangle to divide the rows below it.
func (w *worker[T]) factorTriangle(c []T, stride, n, first int, terms []float64) {
	d, inverse := w.d[first:][:n], w.inverseD[first:][:n]
	var scaled [kernel.TriangleSize]T // row j of L D
	for j := range d {
		row := c[j*stride:][:j+1]
		pivot, sum := row[j], terms[j]
		for k, v := range row[:j] {
			for i, l := range c[k*stride:][:k] {
				v -= l * scaled[i]
			}
			l := v * inverse[k]
			scaled[k], row[k] = v, l
			pivot -= l * v
			sum += magnitude(l * v)
			if partsOf[T]() == 1 {
				w.triangle.Upper[k][j] = realPart(l)
			} else {
				z, upper := asFloats(row[k:]), &w.triangle.Upper
				upper[2*k][2*j], upper[2*k][2*j+1] = z[0], z[1]
				upper[2*k+1][2*j], upper[2*k+1][2*j+1] = -z[1], z[0]
			}
		}
		size := magnitude(pivot)
		if ratio := size / sum; ratio >= tinyRatio && size >= leastInvertible {
			if ratio < w.pivots.Smallest {
				w.pivots.Smallest = ratio
			}
			if realPart(pivot) < 0 {
				w.pivots.Negative++
			}
		} else {
			pivot = w.replacePivot(first+j, ratio, sum)
		}
		d[j], inverse[j] = pivot, 1/pivot
		if z, t := asFloats(inverse[j:]), &w.triangle; partsOf[T]() == 1 {
			t.Scale[j] = z[0]
		} else {
			t.Scale[2*j], t.Scale[2*j+1], t.Cross[2*j], t.Cross[2*j+1] = z[0], z[0], -z[1], z[1]
		}
	}
}
