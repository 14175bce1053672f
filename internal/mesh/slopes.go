package mesh

import (
	"slices"
	"strings"

	"spacar/element"
	"spacar/internal/pieces"
	"spacar/model"
)

// worthASolve is an indicator that has a static run compared with a finer mesh, and by itself has no motion warned of.
const worthASolve = 0.1

// ancfDoubt is the indicator of an ANCF beam, and whether it may hide a mode. It is judged as the beam of its section
// with the same forces, and by the errors that are its own.
func ancfDoubt(m *model.Model, el *model.Element, demand *Demand, gravity float64, inRow int) (size float64, hides bool) {
	d := el.Describe()
	l, r := d.Length, d.Rigidity(0)
	var mass [4]float64
	copy(mass[:], d.Spec.Mass)
	s := span{length: l, mass: mass[0], weight: mass[0] * gravity, stretch: 1 / r.EA, force: demand.Stress[el.Start]}
	// No deformation is larger than l times the angle through which the element bends or twists.
	turn := slices.Max(el.Of(demand.Strain)[1:]) / l
	for i, section := range [...][2]float64{{r.EIy, r.ShearZ}, {r.EIz, r.ShearY}} {
		if section[0] > 0 {
			s.planes[i] = plane{flexibility: 1 / section[0], shear: 12 * section[1] / (l * l), angle: turn / 2, moment: section[0] * turn / l}
		}
	}
	if !m.Planar() && r.GIt > 0 {
		s.spinInertia, s.twist = mass[1], 1/r.GIt
	}
	inertia, load := s.inertia(demand.Omega), s.load(demand.Factor)
	// A taut cable is far beyond the force of a beam's indicator, and still follows a string well.
	suspected := min(demand.Magnified*load+s.deflection(demand), worthASolve)
	if d.Type == element.PlanarLinearANCF || d.Type == element.LinearANCF || d.Type.Nodes[1] == element.Gradient || r.EIz == 0 {
		suspected = worthASolve // these are not exact even for small loads at their ends
	}
	return max(inertia+turn*turn/4+max(lockedShare(el, demand, turn), evadedShare(d, turn, inRow)), suspected), inertia+load > 1
}

// lockedShare is by how much a cubic is stiffened by the stretch that it cannot avoid as it bends: twice the share
// of the energy in the terms of the stretch beyond the quadratic.
func lockedShare(el *model.Element, demand *Demand, turn float64) float64 {
	const straight = 1e-6
	if turn < straight {
		return 0
	}
	locked, all := 0.0, 0.0
	for k, name := range el.Describe().Type.Deformations {
		work := demand.Strain[el.Start+k] * demand.Stress[el.Start+k]
		if all += work; strings.HasPrefix(name, "cubic") || strings.HasPrefix(name, "quartic") {
			locked += work
		}
	}
	return 2 * locked / all
}

// evadedShare is the other face of that locking: a slender cubic evades the stretch by keeping its
// curvature constant, and a row of n such arcs is up to 4/3n² too stiff.
func evadedShare(d *element.Description, turn float64, n int) float64 {
	r := d.Rigidity(0)
	if kind := d.Type.Nodes[1]; kind != element.PlanarSlope && kind != element.Slope && kind != element.FramedSlope || r.EIz == 0 {
		return 0
	}
	softest := r.EIz
	if r.EIy > 0 {
		softest = min(softest, r.EIy)
	}
	locking := r.EA * d.Length * d.Length / softest * turn * turn / 500
	return 2 / float64(n*n) * locking / (1 + locking)
}

// slopeRows returns, by node, how many ANCF beams are in the row that shared slope nodes make through it; nil without any.
func slopeRows(m *model.Model) (counts []int) {
	var next map[int][]int
	for i := range m.Elements {
		if el, d := &m.Elements[i], m.Elements[i].Describe(); pieces.IsANCF(d.Type) {
			if next == nil {
				next, counts = map[int][]int{}, make([]int, len(m.Nodes))
			}
			p, q := el.Nodes[1], el.Nodes[len(d.Type.Nodes)/2+1]
			next[p], next[q] = append(next[p], q), append(next[q], p)
		}
	}
	for start := range next {
		var row []int
		for open := []int{start}; len(open) > 0; open = open[1:] {
			if node := open[0]; counts[node] == 0 {
				counts[node], row, open = 1, append(row, node), append(open, next[node]...)
			}
		}
		for _, node := range row {
			counts[node] = len(row) - 1
		}
	}
	return counts
}
