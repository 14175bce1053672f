package sparse

import (
	"spacar/internal/kernel"
	"spacar/internal/vec"
)

// Mul sets dst = A x. Both are row-major Size x k and must not overlap.
func (p *Pattern) Mul(dst, values, x []float64, k int) {
	if k == 0 {
		return
	}
	clear(dst[:p.Size()*k])
	for row := range int32(p.lower.len()) {
		first, end := p.start[row]*k, p.start[row+1]*k
		xRow, yRow := x[first:end], dst[first:end]
		diagonal := p.lower.first[row+1] - 1
		for e := p.lower.first[row]; e < diagonal; e++ {
			col := p.lower.items[e]
			first, end := p.start[col]*k, p.start[col+1]*k
			a := values[p.offset[e]:p.offset[e+1]]
			switch {
			case !vec.AnyNonZero(a): // as are the blocks of multipliers in a mass matrix
			case k == 1 && len(a) != 9:
				mulVector(a, xRow, yRow, x[first:end], dst[first:end])
			case len(a) != 9 || len(xRow) != 3*k:
				mulPair(a, xRow, yRow, x[first:end], dst[first:end], k)
			case k == 1:
				mulPair3((*[9]float64)(a), xRow, yRow, x[first:end], dst[first:end])
			default:
				kernel.AddBlock3(false, (*[9]float64)(a), x[first:end], yRow, k)
				kernel.AddBlock3(true, (*[9]float64)(a), xRow, dst[first:end], k)
			}
		}
		if a := values[p.offset[diagonal]:p.offset[diagonal+1]]; len(a) == 9 {
			kernel.AddBlock3(false, (*[9]float64)(a), xRow, yRow, k)
		} else if len(a) == 1 && k == 1 && a[0] != 0 {
			yRow[0] += a[0] * xRow[0]
		} else if vec.AnyNonZero(a) {
			mulDiagonal(a, xRow, yRow, k)
		}
	}
}

// mulPair adds the products of an off-diagonal block and of its mirror image.
func mulPair(a, xRow, yRow, xCol, yCol []float64, k int) {
	for c := range k {
		at := 0
		for i := c; i < len(xRow); i += k {
			xi, sum := xRow[i], 0.0
			for j := c; j < len(xCol); j += k {
				sum += a[at] * xCol[j]
				yCol[j] += a[at] * xi
				at++
			}
			yRow[i] += sum
		}
	}
}

// mulVector is mulPair for one vector. The blocks of a planar model have one or two columns.
func mulVector(a, xRow, yRow, xCol, yCol []float64) {
	yRow = yRow[:len(xRow)]
	switch len(xCol) {
	case 1:
		for i, xi := range xRow {
			yRow[i] += a[i] * xCol[0]
			yCol[0] += a[i] * xi
		}
	case 2:
		for i, xi := range xRow {
			left, right := a[2*i], a[2*i+1]
			yRow[i] += left*xCol[0] + right*xCol[1]
			yCol[0], yCol[1] = yCol[0]+left*xi, yCol[1]+right*xi
		}
	default:
		mulPair(a, xRow, yRow, xCol, yCol, 1)
	}
}

// mulPair3 is mulPair for one vector and the 3 x 3 blocks that make up most of a spatial model.
func mulPair3(a *[9]float64, xRow, yRow, xCol, yCol []float64) {
	u, v, w := xCol[0], xCol[1], xCol[2]
	yRow[0] += a[0]*u + a[1]*v + a[2]*w
	yRow[1] += a[3]*u + a[4]*v + a[5]*w
	yRow[2] += a[6]*u + a[7]*v + a[8]*w
	u, v, w = xRow[0], xRow[1], xRow[2]
	yCol[0] += a[0]*u + a[3]*v + a[6]*w
	yCol[1] += a[1]*u + a[4]*v + a[7]*w
	yCol[2] += a[2]*u + a[5]*v + a[8]*w
}

func mulDiagonal(a, x, y []float64, k int) {
	for c := range k {
		at := 0
		for i := c; i < len(x); i += k {
			sum := 0.0
			for j := c; j < len(x); j += k {
				sum += a[at] * x[j]
				at++
			}
			y[i] += sum
		}
	}
}

// MulIdentities is Mul for a pattern of equal blocks that are all multiples of the identity.
// The factor of each is at its Offset over the number of its entries.
func (p *Pattern) MulIdentities(dst, factors, x []float64, k int) {
	clear(dst[:p.Size()*k])
	n := p.width(0) * k
	for row := range p.lower.len() {
		xRow, yRow, diagonal := x[row*n:][:n], dst[row*n:][:n], p.lower.first[row+1]-1
		for e := p.lower.first[row]; e < diagonal; e++ {
			at, c := int(p.lower.items[e])*n, factors[e]
			xCol, yCol := x[at:][:n], dst[at:][:n]
			for i, value := range xRow {
				yRow[i] += c * xCol[i]
				yCol[i] += c * value
			}
		}
		vec.AddScaled(yRow, factors[diagonal], xRow)
	}
}
