package solid

import (
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/kernel"
	"spacar/internal/solid/cell"
	"spacar/internal/vec"
)

// integrator sums the work of each field's stress on the second-order strain of each pair of fields.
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

// integrate finds the second-order terms, and the skin with its stress. The first modes are vibrations, and any others corrections.
func (b *Body) integrate(m *cell.Mesh, el *Elasticity, faces []*face, sides []cell.Cell, basis *basis, vibrations int) {
	all, place := b.Fields()+b.Corrections, b.cover(m, sides, faces, basis.fields)
	if all == 6 {
		return
	}
	b.Curved, b.Slopes = b.Boundary()+min(b.Modes, vibrations, bendingModes), make([]float64, b.Modes)
	turning := make([]float64, b.Modes)
	b.Turns = make([]r3.Vec, b.Curved-b.Boundary())
	in := &integrator{stressed: all - 6, curved: b.Curved, pairs: b.Curved * (b.Curved + 1) / 2}
	in.sums, in.stresses, in.strains = mat.NewDense(in.stressed, in.pairs, nil), make([]float64, 6*batch*in.stressed), make([]float64, 6*batch*in.pairs)
	onSkin, meeting := mat.NewDense(6*len(b.Skin.Nodes), in.stressed, nil), make([]float64, len(b.Skin.Nodes))

	var atPoints []float64
	s, first := newSampler(m, basis.fields, b.Curved), b.Boundary()
	for _, c := range m.Cells {
		s.enter(c)
		atPoints = slices.Grow(atPoints[:0], 6*in.stressed*len(c.Stiffness))[:6*in.stressed*len(c.Stiffness)]
		for q := range c.Stiffness {
			volume := s.at(q)
			in.add(el, s, volume, atPoints[6*in.stressed*q:])
			for j := range b.Slopes {
				turn := vec.Length(turnOf(&s.gradients[first+j]))
				b.Slopes[j], turning[j] = max(b.Slopes[j], turn), turning[j]+volume*turn*turn
			}
			for j, sum := range b.Turns {
				b.Turns[j] = r3.Add(sum, r3.Scale(volume/b.Moments[0], turnOf(&s.gradients[first+j])))
			}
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
	// A mode that stretches more than it turns has no geometric stiffness to speak of. Its amplitude in a bent
	// part is of the second order, so its terms would be a few of the third, which err more than none.
	for j := first; j < b.Curved; j++ {
		if turning[j-first] < 0.25*b.Stiffness[j*(b.Fields()+1)] {
			in.drop(j)
			b.Turns[j-first] = r3.Vec{}
		}
	}
	b.Quadratic = in.unpack(basis.compliance)

	perForce := mat.NewDense(6*len(meeting), in.stressed, nil)
	addProduct(perForce, 1, onSkin, basis.compliance)
	b.Skin.Stresses = make([]float32, 6*len(meeting)*in.stressed)
	for i, value := range perForce.RawMatrix().Data {
		b.Skin.Stresses[i] = float32(value / meeting[i/(6*in.stressed)])
	}
}

// add takes the gradients of all fields at a point, and writes their stresses, a row for each component.
func (in *integrator) add(el *Elasticity, s *sampler, volume float64, stresses []float64) {
	for j := range in.stressed {
		for k, value := range el.stress(&s.gradients[6+j]) {
			stresses[k*in.stressed+j], in.stresses[6*(j*batch+in.waiting)+k] = value, volume*value
		}
	}
	s.secondOrder(in.strains[6*in.waiting:], 6*batch)
	if in.waiting++; in.waiting == batch {
		in.flush()
	}
}

func (in *integrator) flush() {
	kernel.Gemm(false, true, in.stressed, in.pairs, 6*in.waiting, 1, in.stresses, 6*batch, in.strains, 6*batch, 1, in.sums.RawMatrix().Data, in.pairs)
	in.waiting = 0
}

// addTies adds the work of the forces on the faces, as those move in the second order.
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
	f.secondOrder(g, length, func(a, b int, move [3]float64) {
		sums := in.sums.RawMatrix().Data[a*(a+1)/2+b:]
		for i, value := range move {
			for field, force := range forces.RawRowView(3*f.nodes[g] + i)[6:] {
				sums[field*in.pairs] += force * value
			}
		}
	})
}

// drop clears the pairs that have a field in them.
func (in *integrator) drop(field int) {
	for other := range in.curved {
		a, b := max(field, other), min(field, other)
		in.sums.SetCol(a*(a+1)/2+b, make([]float64, in.stressed))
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
