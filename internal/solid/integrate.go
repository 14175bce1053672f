package solid

import (
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/kernel"
	"spacar/internal/solid/cell"
	"spacar/internal/vec"
)

// integrator sums Gⱼ = ∫ σⱼ : ∇uₐᵀ∇u_b dV, the work of each field's stress on the quadratic part of Green's strain.
type integrator struct {
	// stressed counts the fields after the first six, and pairs those a ≥ b among the curved ones.
	stressed, curved, pairs int
	sums                    *mat.Dense
	// stresses and strains hold six numbers of each point that waits to be summed, in a row for each field or pair.
	stresses, strains []float64
	waiting           int
}

// batch is the number of points that are summed at once.
const batch = 16

// integrate finds the second-order terms, and the skin with its stress.
func (b *Body) integrate(m *cell.Mesh, el *Elasticity, faces []*face, sides []cell.Cell, basis *basis) {
	all, place := b.Fields()+b.Corrections, b.cover(m, sides, faces, basis.fields)
	if all == 6 {
		return
	}
	b.Curved, b.Slopes = b.Boundary()+min(b.Modes, bendingModes), make([]float64, b.Modes)
	in := &integrator{stressed: all - 6, curved: b.Curved, pairs: b.Curved * (b.Curved + 1) / 2}
	in.sums, in.stresses, in.strains = mat.NewDense(in.stressed, in.pairs, nil), make([]float64, 6*batch*in.stressed), make([]float64, 6*batch*in.pairs)
	onSkin, meeting := mat.NewDense(6*len(b.Skin.Nodes), in.stressed, nil), make([]float64, len(b.Skin.Nodes))

	var shapeGradients [mostNodes]r3.Vec
	var slopes [3 * mostNodes]float64
	var local, atPoints []float64
	byAxis, gradients, first := make([]float64, 9*all), make([][9]float64, all), b.Boundary()
	for _, c := range m.Cells {
		local, atPoints = local[:0], vec.Zeroed(slices.Grow(atPoints[:0], 6*in.stressed*len(c.Stiffness)), 6*in.stressed*len(c.Stiffness))
		for _, node := range c.At {
			local = append(local, basis.fields.RawMatrix().Data[3*node*all:][:3*all]...)
		}
		for q := range c.Stiffness {
			volume := m.Measure(c, &c.Stiffness[q], shapeGradients[:c.Nodes])
			for a, g := range shapeGradients[:c.Nodes] {
				slopes[3*a], slopes[3*a+1], slopes[3*a+2] = g.X, g.Y, g.Z
			}
			clear(byAxis)
			(&kernel.Product{M: 3, N: 3 * all, K: c.Nodes, Alpha: 1, A: slopes[:], ARow: 1, ACol: 3, B: local, Ldb: 3 * all, C: byAxis, Ldc: 3 * all}).Add()
			for entry := range 9 {
				for field, value := range byAxis[(entry%3*3+entry/3)*all:][:all] {
					gradients[field][entry] = value
				}
			}
			for j := range b.Slopes {
				g := &gradients[first+j]
				b.Slopes[j] = max(b.Slopes[j], vec.Length(r3.Vec{X: g[7] - g[5], Y: g[2] - g[6], Z: g[3] - g[1]})/2)
			}
			in.add(el, gradients, volume, atPoints[6*in.stressed*q:])
		}
		for a, node := range c.At {
			if at := place[node]; at >= 0 {
				meeting[at]++
				(&kernel.Product{
					M: 1, N: 6 * in.stressed, K: len(c.Stiffness), Alpha: 1, A: c.ToNodes[a*len(c.Stiffness):], ACol: 1,
					B: atPoints, Ldb: 6 * in.stressed, C: onSkin.RawMatrix().Data[6*at*in.stressed:], Ldc: 6 * in.stressed,
				}).Add()
			}
		}
	}
	in.flush()
	in.addTies(faces, basis.forces, b.Length)
	b.Quadratic = in.unpack(basis.compliance)

	perForce := mat.NewDense(6*len(meeting), in.stressed, nil)
	addProduct(perForce, 1, onSkin, basis.compliance)
	b.Skin.Stresses = make([]float32, 6*len(meeting)*in.stressed)
	for i, value := range perForce.RawMatrix().Data {
		b.Skin.Stresses[i] = float32(value / meeting[i/(6*in.stressed)])
	}
}

// add takes the gradients of all fields at a point, and writes their stresses, a row for each component.
func (in *integrator) add(el *Elasticity, gradients [][9]float64, volume float64, stresses []float64) {
	for j := range in.stressed {
		for k, value := range el.stress(&gradients[6+j]) {
			stresses[k*in.stressed+j], in.stresses[6*(j*batch+in.waiting)+k] = value, volume*value
		}
	}
	at := 6 * in.waiting
	for a := range gradients[:in.curved] {
		g := &gradients[a]
		for b := range gradients[:a+1] {
			h, strain := &gradients[b], (*[6]float64)(in.strains[at:])
			strain[0] = g[0]*h[0] + g[3]*h[3] + g[6]*h[6]
			strain[1] = g[1]*h[1] + g[4]*h[4] + g[7]*h[7]
			strain[2] = g[2]*h[2] + g[5]*h[5] + g[8]*h[8]
			strain[3] = (g[0]*h[1] + g[3]*h[4] + g[6]*h[7]) + (g[1]*h[0] + g[4]*h[3] + g[7]*h[6])
			strain[4] = (g[1]*h[2] + g[4]*h[5] + g[7]*h[8]) + (g[2]*h[1] + g[5]*h[4] + g[8]*h[7])
			strain[5] = (g[2]*h[0] + g[5]*h[3] + g[8]*h[6]) + (g[0]*h[2] + g[3]*h[5] + g[6]*h[8])
			at += 6 * batch
		}
	}
	if in.waiting++; in.waiting == batch {
		in.flush()
	}
}

func (in *integrator) flush() {
	kernel.Gemm(false, true, in.stressed, in.pairs, 6*in.waiting, 1, in.stresses, 6*batch, in.strains, 6*batch, 1, in.sums.RawMatrix().Data, in.pairs)
	in.waiting = 0
}

// addTies adds the work of the forces on the faces. A face that turns by ψ moves by ½ ψ × (ψ × d) more than
// its fields say, and by ψ × its warping.
func (in *integrator) addTies(faces []*face, forces *mat.Dense, length float64) {
	done := map[int]bool{}
	for _, averaged := range []bool{false, true} {
		for _, f := range faces {
			for g, node := range f.nodes {
				if f.Averaged == averaged && !done[node] {
					in.addTie(f, g, forces, length)
					done[node] = true
				}
			}
		}
	}
}

func (in *integrator) addTie(f *face, g int, forces *mat.Dense, length float64) {
	for turn, axis := range [3]r3.Vec{{X: 1 / length}, {Y: 1 / length}, {Z: 1 / length}} {
		for j := 3; j < len(f.fields); j++ {
			a, b := max(f.fields[3+turn], f.fields[j]), min(f.fields[3+turn], f.fields[j])
			second := r3.Cross(axis, r3.Vec{X: f.shapes.At(3*g, j), Y: f.shapes.At(3*g+1, j), Z: f.shapes.At(3*g+2, j)})
			if a != b && j < 6 {
				second = r3.Scale(0.5, second) // two rotations come in both orders
			}
			sums := in.sums.RawMatrix().Data[a*(a+1)/2+b:]
			for i, value := range vec.Components(second) {
				for field, force := range forces.RawRowView(3*f.nodes[g] + i)[6:] {
					sums[field*in.pairs] += force * value
				}
			}
		}
	}
}

// unpack returns the full matrices of the compliance times the sums.
func (in *integrator) unpack(compliance *mat.Dense) []float64 {
	packed, n := mat.NewDense(in.stressed, in.pairs, nil), in.curved
	addProduct(packed, 1, compliance, in.sums)
	full := make([]float64, in.stressed*n*n)
	for i := range full {
		a, b := max(i/n%n, i%n), min(i/n%n, i%n)
		full[i] = packed.At(i/(n*n), a*(a+1)/2+b)
	}
	return full
}
