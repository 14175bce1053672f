package solid

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"spacar/internal/eigen"
	"spacar/internal/kernel"
	"spacar/internal/solid/cell"
	"spacar/internal/vec"
)

// softShapes is the number of shapes in which a body's Membrane is known.
const softShapes = 8

// A Membrane is the second-order strain that no displacement can relieve, as in a wall that twists or bulges.
// A superelement lacks its stiffness, so this tells when that matters. It is known for the softest shapes, which have unit stiffness.
type Membrane struct {
	// Shapes has a row for each, which takes the stresses of the deformations to its amplitude.
	Shapes []float64
	// Stiffness has a row and a column for each pair of shapes.
	Stiffness []float64
}

// Neglected returns the part by which the membrane would raise the forces that a part takes at the stresses sigma.
func (p Part) Neglected(sigma []float64) float64 {
	if p.Membrane == nil || len(sigma) == 0 {
		return 0
	}
	var amplitudes [softShapes]float64
	var storage [softShapes * (softShapes + 1) / 2]float64
	pairs, linear, quartic := storage[:0], 0.0, 0.0
	for a := range len(p.Membrane.Shapes) / len(sigma) {
		amplitudes[a] = vec.Dot(sigma, p.Membrane.Shapes[a*len(sigma):]) / p.Modulus
		for _, other := range amplitudes[:a] {
			pairs = append(pairs, amplitudes[a]*other)
		}
		pairs, linear = append(pairs, amplitudes[a]*amplitudes[a]/2), linear+amplitudes[a]*amplitudes[a]
	}
	for i, value := range pairs {
		quartic += value * vec.Dot(pairs, p.Membrane.Stiffness[i*len(pairs):])
	}
	return 2 * quartic / max(linear, math.SmallestNonzeroFloat64)
}

// softest returns the lowest modes, with the first interface held, in the span of the other static fields and some responses.
// It also returns their amplitudes of the static fields. Both are nil if there are none.
func (h *held) softest(static, responses *mat.Dense) (shapes, mix *mat.Dense) {
	own := static.RawMatrix().Cols - 6
	span := mat.NewDense(h.Size(), own+loadCases, nil)
	if columns(span, own, own+loadCases).Copy(responses); own > 0 {
		span.Copy(columns(static, 6, 6+own))
	}
	modes, _ := eigen.Matrices(mat.DenseCopyOf(symmetric(inner(span, times(h.MulK, span)))), mat.DenseCopyOf(symmetric(inner(span, times(h.MulB, span)))))
	var rows []float64
	for j, value := range modes.Values {
		if real(value) > 0 && len(rows) < softShapes*(own+loadCases) {
			rows = append(rows, make([]float64, own+loadCases)...)
			vec.AddScaled(rows[len(rows)-own-loadCases:], 1/math.Sqrt(real(value)), modes.Vectors[j])
		}
	}
	if rows == nil {
		return nil, nil
	}
	mix = mat.DenseCopyOf(mat.NewDense(len(rows)/(own+loadCases), own+loadCases, rows).T())
	shapes = mat.NewDense(h.Size(), mix.RawMatrix().Cols, nil)
	addProduct(shapes, 1, span, mix)
	return shapes, mix
}

// findMembrane returns the softest shapes, and gives the body the Stiffness of its Membrane.
func (b *Body) findMembrane(h *held, m *cell.Mesh, el *Elasticity, faces []*face, static, responses *mat.Dense) *mat.Dense {
	shapes, mix := h.softest(static, responses)
	if h.tidy(); shapes == nil {
		return nil
	}
	energy, forces := secondOrderLoads(m, el, shapes)
	pairs, _ := energy.Dims()

	// The displacements that relieve the most start from those that keep the faces rigid.
	relief := mat.NewDense(h.Size(), pairs, nil)
	for _, f := range faces {
		for g := 0; g < len(f.nodes) && f.fields[0] > 0 && !f.Averaged; g++ {
			f.secondOrder(g, b.Length, func(i, j int, move [3]float64) {
				addPairs(relief, f.nodes[g], mix.RawRowView(i-6), mix.RawRowView(j-6), i == j, move)
			})
		}
	}
	excess := times(h.MulK, relief)
	excess.Add(excess, forces)
	if n := static.RawMatrix().Cols; n > 6 {
		fields := columns(static, 6, n)
		compliance, err := invert(symmetric(inner(static, times(h.MulK, static))).SliceSym(6, n).(*mat.SymDense))
		if err != nil {
			return nil // the reduction fails too
		}
		addProduct(relief, -1, fields, inner(compliance, inner(fields, excess)))
	}
	h.tidy()
	h.respond(excess, nil)
	relief.Sub(relief, excess)

	h.MulK(excess.RawMatrix().Data, relief.RawMatrix().Data, pairs)
	vec.AddScaled(excess.RawMatrix().Data, 2, forces.RawMatrix().Data)
	energy.Add(energy, inner(relief, excess))
	b.Membrane = &Membrane{Stiffness: symmetric(energy).RawSymmetric().Data}
	return shapes
}

// addPairs adds a node's move for a pair of fields to each pair of shapes, which have the shares u and v of those fields.
func addPairs(relief *mat.Dense, node int, u, v []float64, same bool, move [3]float64) {
	for axis, value := range move {
		if same {
			value /= 2
		}
		row := relief.RawRowView(3*node + axis)
		for a := range u {
			for b := range a + 1 {
				row[a*(a+1)/2+b] += value * (u[a]*v[b] + u[b]*v[a])
			}
		}
	}
}

// secondOrderLoads returns ∫ q:C:q dV and the nodal forces ∫ Bᵀ C q dV, for the second-order strain q of each pair of shapes.
func secondOrderLoads(m *cell.Mesh, el *Elasticity, shapes *mat.Dense) (energy, forces *mat.Dense) {
	rows, count := shapes.Dims()
	pairs, s := count*(count+1)/2, newSampler(m, shapes, count)
	energy, forces = mat.NewDense(pairs, pairs, nil), mat.NewDense(rows, pairs, nil)
	strains, tensor, stresses, local := make([]float64, 6*pairs), make([]float64, 9*pairs), make([]float64, 6*pairs), make([]float64, 3*mostNodes*pairs)
	for _, c := range m.Cells {
		s.enter(c)
		clear(local[:3*c.Nodes*pairs])
		for q := range c.Stiffness {
			volume := s.at(q)
			s.secondOrder(strains, 6)
			for pair := range pairs {
				e := strains[6*pair:]
				for k, value := range el.stress(&[9]float64{0: e[0], 4: e[1], 8: e[2], 1: e[3], 5: e[4], 6: e[5]}) {
					stresses[k*pairs+pair] = volume * value
				}
			}
			for entry, k := range [9]int{0, 3, 5, 3, 1, 4, 5, 4, 2} {
				copy(tensor[entry*pairs:], stresses[k*pairs:][:pairs])
			}
			(&kernel.Product{M: pairs, N: pairs, K: 6, Alpha: 1, A: strains, ARow: 6, ACol: 1, B: stresses, Ldb: pairs, C: energy.RawMatrix().Data, Ldc: pairs}).Add()
			(&kernel.Product{M: c.Nodes, N: 3 * pairs, K: 3, Alpha: 1, A: s.slopes[:], ARow: 3, ACol: 1, B: tensor, Ldb: 3 * pairs, C: local, Ldc: 3 * pairs}).Add()
		}
		for a, node := range c.At {
			vec.AddScaled(forces.RawMatrix().Data[3*node*pairs:][:3*pairs], 1, local[3*a*pairs:][:3*pairs])
		}
	}
	return energy, forces
}
