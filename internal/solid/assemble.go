package solid

import (
	"fmt"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/kernel"
	"spacar/internal/memory"
	"spacar/internal/solid/cell"
	"spacar/internal/sparse"
	"spacar/internal/vec"
)

// Elasticity is that of an orthotropic material along the global axes, relative to its modulus along x.
type Elasticity struct {
	// Normal gives the normal stresses from the normal strains. Shear[i][j] is the modulus in the plane of two axes.
	Normal, Shear [3][3]float64
}

// Orthotropic takes the moduli along x, y and z, and the shear moduli and Poisson's ratios of xy, xz and yz. They must be positive definite.
func Orthotropic(e, g, nu [3]float64) (el Elasticity) {
	var stiffness mat.Dense
	cross := -nu[2] * e[0] / e[1]
	_ = stiffness.Inverse(mat.NewDense(3, 3, []float64{1, -nu[0], -nu[1], -nu[0], e[0] / e[1], cross, -nu[1], cross, e[0] / e[2]})) // at worst ill-conditioned
	for i := range 3 {
		for j := range 3 {
			// Rounding gives one body to all materials that differ by a factor.
			if el.Normal[i][j] = rounded(stiffness.At(min(i, j), max(i, j))); i != j {
				el.Shear[i][j] = rounded(g[i+j-1] / e[0])
			}
		}
	}
	return el
}

func rounded(v float64) float64 {
	_, _ = fmt.Sscan(fmt.Sprintf("%.11e", v), &v) // it reads what it wrote
	return v
}

// stress returns xx, yy, zz, xy, yz and zx, for a gradient that has ∂uᵢ/∂xₖ at 3i + k.
func (el *Elasticity) stress(g *[9]float64) (s [6]float64) {
	for i := range 3 {
		j := (i + 1) % 3
		s[i] = el.Normal[i][0]*g[0] + el.Normal[i][1]*g[4] + el.Normal[i][2]*g[8]
		s[3+i] = el.Shear[i][j] * (g[3*i+j] + g[3*j+i])
	}
	return s
}

// system holds the matrices of a free solid, with three unknowns at each node.
type system struct {
	nodes   []r3.Vec
	cliques [][]int
	pattern *sparse.Pattern
	// mass has one number for each block, as it acts alike along each axis.
	stiffness, mass []float64
}

// newSystem refuses one whose reduction to some fields cannot fit the memory.
func newSystem(nodes []r3.Vec, cliques [][]int, stages []int32, fields int) (*system, error) {
	p := sparse.AnalyzeInStages(slices.Repeat([]int{3}, len(nodes)), cliques, stages)
	// Beside the factor, up to eight vectors are kept for each field.
	need := 8 * memory.Bytes(p.FactorLen()+2*p.Len()+8*fields*p.Size())
	if room := memory.Available(); need > room.Bytes {
		return nil, fmt.Errorf("reducing its %d nodes takes about %v, beyond the %s: use a coarser mesh or fewer modes", len(nodes), need, room.Limit)
	}
	return &system{nodes, cliques, p, make([]float64, p.Len()), make([]float64, p.Len()/9)}, nil
}

// assemble gives the matrices of a mesh with a density of 1.
func assemble(m *cell.Mesh, stages []int32, el *Elasticity, fields int) (*system, error) {
	cliques := make([][]int, len(m.Cells))
	for i, c := range m.Cells {
		cliques[i] = c.At
	}
	s, err := newSystem(m.Nodes, cliques, stages, fields)
	if err != nil {
		return nil, err
	}
	var gradients [mostNodes]r3.Vec
	var plain, weighted, products, mass []float64
	for _, c := range m.Cells {
		n := c.Nodes
		// products holds ∫ ∂Nₐ/∂xᵢ ∂N_b/∂xⱼ dV at row 3a + i and column 3b + j.
		plain, weighted = plain[:0], weighted[:0]
		for q := range c.Stiffness {
			w := m.Measure(c, &c.Stiffness[q], gradients[:n])
			for _, g := range gradients[:n] {
				plain, weighted = append(plain, g.X, g.Y, g.Z), append(weighted, w*g.X, w*g.Y, w*g.Z)
			}
		}
		products = addProducts(products, plain, weighted, 3*n)
		plain, weighted = plain[:0], weighted[:0]
		for q := range c.Mass {
			w := m.Measure(c, &c.Mass[q], nil)
			for _, value := range c.Mass[q].N {
				plain, weighted = append(plain, value), append(weighted, w*value)
			}
		}
		mass = addProducts(mass, plain, weighted, n)
		for a, row := range c.At {
			for b, col := range c.At {
				if row >= col {
					s.addBlock(s.pattern.Offset(row, col), el, products[9*a*n+3*b:], 3*n, mass[a*n+b])
				}
			}
		}
	}
	return s, nil
}

// mostNodes is that of any cell.
const mostNodes = 27

// addProducts returns aᵀb for matrices of n columns, in the storage given.
func addProducts(storage, a, b []float64, n int) []float64 {
	storage = vec.Zeroed(slices.Grow(storage[:0], n*n), n*n)
	(&kernel.Product{M: n, N: n, K: len(a) / n, Alpha: 1, A: a, ARow: 1, ACol: n, B: b, Ldb: n, C: storage, Ldc: n}).Add()
	return storage
}

func (s *system) addBlock(at int, el *Elasticity, w []float64, stride int, mass float64) {
	block := s.stiffness[at : at+9]
	for i := range 3 {
		for j := range 3 {
			block[3*i+j] += el.Normal[i][j]*w[i*stride+j] + el.Shear[i][j]*w[j*stride+i]
			block[4*i] += el.Shear[i][j] * w[j*stride+j]
		}
	}
	s.mass[at/9] += mass
}

func (s *system) MulK(dst, x []float64, k int) { s.pattern.Mul(dst, s.stiffness, x, k) }
func (s *system) MulB(dst, x []float64, k int) { s.pattern.MulIdentities(dst, s.mass, x, k) }

// times returns the product of MulK or MulB.
func times(mul func(dst, x []float64, k int), x *mat.Dense) *mat.Dense {
	rows, cols := x.Dims()
	y := mat.NewDense(rows, cols, nil)
	mul(y.RawMatrix().Data, x.RawMatrix().Data, cols)
	return y
}

// tidy frees the garbage of a large system now. Left alone, the collector would wait until there is as much of it as the factor takes.
func (s *system) tidy() {
	if len(s.nodes) > 5000 {
		runtime.GC()
	}
}

// inner returns aᵀb.
func inner(a, b *mat.Dense) *mat.Dense {
	x, y := a.RawMatrix(), b.RawMatrix()
	product := mat.NewDense(x.Cols, y.Cols, nil)
	kernel.Gemm(true, false, x.Cols, y.Cols, x.Rows, 1, x.Data, x.Stride, y.Data, y.Stride, 0, product.RawMatrix().Data, y.Cols)
	return product
}

// addProduct adds c·a·b to dst.
func addProduct(dst *mat.Dense, c float64, a, b *mat.Dense) {
	x, y, z := a.RawMatrix(), b.RawMatrix(), dst.RawMatrix()
	kernel.Gemm(false, false, x.Rows, y.Cols, x.Cols, c, x.Data, x.Stride, y.Data, y.Stride, 1, z.Data, z.Stride)
}

// columns returns a view of some.
func columns(a *mat.Dense, first, end int) *mat.Dense {
	return a.Slice(0, a.RawMatrix().Rows, first, end).(*mat.Dense)
}

// symmetric returns the symmetric part of a square matrix.
func symmetric(a mat.Matrix) *mat.SymDense {
	n, _ := a.Dims()
	data := make([]float64, n*n)
	for i := range data {
		data[i] = (a.At(i/n, i%n) + a.At(i%n, i/n)) / 2
	}
	return mat.NewSymDense(n, data)
}
