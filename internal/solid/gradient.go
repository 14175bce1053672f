package solid

import (
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/kernel"
	"spacar/internal/solid/cell"
)

// sampler evaluates the gradients of some fields, point by point.
type sampler struct {
	mesh   *cell.Mesh
	fields *mat.Dense
	cell   cell.Cell
	// gradients has ∂uᵢ/∂xₖ at 3i + k for each field, and shapes those of the cell's shape functions.
	gradients     [][9]float64
	shapes        [mostNodes]r3.Vec
	slopes        [3 * mostNodes]float64
	local, byAxis []float64
	parts         []splitGradient
}

// splitGradient holds the rows of A = ε − ω/2 and the vector of ω, where ∇u = ε + ω.
type splitGradient struct {
	rows [3]r3.Vec
	turn r3.Vec
}

func turnOf(g *[9]float64) r3.Vec {
	return r3.Vec{X: (g[7] - g[5]) / 2, Y: (g[2] - g[6]) / 2, Z: (g[3] - g[1]) / 2}
}

// newSampler gives second-order strains for the first curved fields.
func newSampler(m *cell.Mesh, fields *mat.Dense, curved int) *sampler {
	n := fields.RawMatrix().Cols
	return &sampler{mesh: m, fields: fields, gradients: make([][9]float64, n), byAxis: make([]float64, 9*n), parts: make([]splitGradient, curved)}
}

func (s *sampler) enter(c cell.Cell) {
	s.cell, s.local = c, s.local[:0]
	for _, node := range c.At {
		s.local = append(s.local, s.fields.RawMatrix().Data[3*node*len(s.gradients):][:3*len(s.gradients)]...)
	}
}

// at evaluates point q of the cell's rule for stiffness, and returns its volume.
func (s *sampler) at(q int) float64 {
	n, nodes := len(s.gradients), s.cell.Nodes
	volume := s.mesh.Measure(s.cell, &s.cell.Stiffness[q], s.shapes[:nodes])
	for a, g := range s.shapes[:nodes] {
		s.slopes[3*a], s.slopes[3*a+1], s.slopes[3*a+2] = g.X, g.Y, g.Z
	}
	clear(s.byAxis)
	(&kernel.Product{M: 3, N: 3 * n, K: nodes, Alpha: 1, A: s.slopes[:], ARow: 1, ACol: 3, B: s.local, Ldb: 3 * n, C: s.byAxis, Ldc: 3 * n}).Add()
	for entry := range 9 {
		for field, value := range s.byAxis[(entry%3*3+entry/3)*n:][:n] {
			s.gradients[field][entry] = value
		}
	}
	return volume
}

// secondOrder writes Aₐ ω_b + A_b ωₐ for each pair a ≥ b, at some stride: xx, yy, zz, and the sums xy + yx, yz + zy and zx + xz.
// Half of that is the quadratic part of Biot's strain. Green's has ε²/2 more, by which a bar that shortens as it bends would seem to soften.
func (s *sampler) secondOrder(strains []float64, stride int) {
	at := 0
	for a := range s.parts {
		g, p := &s.gradients[a], &s.parts[a]
		p.turn = turnOf(g)
		for i := range p.rows {
			p.rows[i] = r3.Vec{X: (g[3*i] + 3*g[i]) / 4, Y: (g[3*i+1] + 3*g[3+i]) / 4, Z: (g[3*i+2] + 3*g[6+i]) / 4}
		}
		for b := range s.parts[:a+1] {
			q := &s.parts[b]
			x := r3.Add(r3.Cross(p.rows[0], q.turn), r3.Cross(q.rows[0], p.turn))
			y := r3.Add(r3.Cross(p.rows[1], q.turn), r3.Cross(q.rows[1], p.turn))
			z := r3.Add(r3.Cross(p.rows[2], q.turn), r3.Cross(q.rows[2], p.turn))
			*(*[6]float64)(strains[at:]) = [6]float64{x.X, y.Y, z.Z, x.Y + y.X, y.Z + z.Y, z.X + x.Z}
			at += stride
		}
	}
}

// secondOrder calls visit with how far node g of a face moves beyond its fields, for the pairs a ≥ b of these, in the same
// measure. A face that turns by ψ moves by ½ ψ × (ψ × d) more, and by ψ × its warping. A pair may come twice.
func (f *face) secondOrder(g int, length float64, visit func(a, b int, move [3]float64)) {
	for turn, axis := range [3]r3.Vec{{X: 1 / length}, {Y: 1 / length}, {Z: 1 / length}} {
		for j := 3; j < len(f.fields); j++ {
			a, b := max(f.fields[3+turn], f.fields[j]), min(f.fields[3+turn], f.fields[j])
			move := r3.Cross(axis, r3.Vec{X: f.shapes.At(3*g, j), Y: f.shapes.At(3*g+1, j), Z: f.shapes.At(3*g+2, j)})
			if a != b && j < 6 {
				move = r3.Scale(0.5, move)
			}
			visit(a, b, [3]float64{move.X, move.Y, move.Z})
		}
	}
}
