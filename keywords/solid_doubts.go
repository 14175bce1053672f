package keywords

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid"
	"spacar/internal/text"
	"spacar/internal/vec"
	"spacar/model"
)

// commentOnSolid says what a part has become, and what may mislead in it.
func (r *reader) commentOnSolid(p *part, made solid.Part, faces [][]tie) {
	name := text.Quote(p.files[0])
	r.note(p.at, "", "element %d is %s (SHA-256 %.12s), of size %.7g and mass %.7g, with %d internal modes; no mesh check covers it, so compare with a finer mesh",
		p.number, name, r.partFiles[slices.IndexFunc(r.partFiles, func(f partFile) bool { return f.Name == p.files[0] })].Digest, made.Length, made.Mass(), made.Modes)
	if made.Linear > 0 {
		r.warn(p.fileAt, "Mesh it with gmsh -order 2.", "%s has %d linear elements, which are far too stiff in bending", name, made.Linear)
	}
	released := r.isReleased(p.number)
	if !released && made.Modes > 0 && len(faces) > 1 {
		r.warn(p.at, fmt.Sprintf("Release it with DYNE %d or RLSE %d, or give it no modes.", p.number, p.number),
			"element %d has internal modes, but its faces are rigidly joined to each other", p.number)
	}
	if elastic := released || made.Modes > 0; elastic && p.from != fromMesh {
		lacks := "the geometric stiffness of its own stress"
		if p.from == fromReduced {
			lacks += ", and the centrifugal and Coriolis forces on its deformation"
		}
		r.warn(p.at, "That is harmless while it is far from buckling, and turns far more slowly than it vibrates. A SOLID has all terms.",
			"element %d is made of matrices, so it lacks %s", p.number, lacks)
	}
	for k, f := range made.Interfaces {
		if f.Offset() > f.Radius {
			r.warn(faces[k][0].at, "Check its X. The arm between them is rigid.", "node %d lies %.4g from the centre of this surface, which reaches only %.4g", faces[k][0].nodes[0], f.Offset(), f.Radius)
		}
	}
	r.checks = append(r.checks, func(m *model.Model) {
		r.checkSolidSize(m, p, made)
		for k, f := range made.Interfaces {
			if f.Sectorial > 0 {
				r.checkWarpingFace(m, faces[k][0], f)
			}
		}
	})
}

// checkSolidSize finds the mesh in millimetres whose only face lies around the origin.
func (r *reader) checkSolidSize(m *model.Model, p *part, made solid.Part) {
	reach := 0.0
	for _, node := range m.Nodes {
		if node.Kind.IsPosition() {
			reach = max(reach, r3.Norm(r3.Sub(vec.Point(node.Of(m.X0)), made.Interfaces[0].Node)))
		}
	}
	if reach > 0 && made.Length > 50*reach {
		r.warn(p.fileAt, "If the mesh is in millimetres, scale it with MESHSCALE.", "element %d measures %.4g, and all nodes of the model lie within %.4g", p.number, made.Length, reach)
	}
}

// checkWarpingFace compares a face with the section of the beams that share its warping.
func (r *reader) checkWarpingFace(m *model.Model, t tie, f solid.Interface) {
	node, _ := m.NodeIndex(t.nodes[2])
	for i := range m.Elements {
		el := &m.Elements[i]
		end := slices.Index(el.Nodes, node)
		if end < 0 || el.Describe().Rigidity == nil {
			continue
		}
		section := el.Describe().Rigidity(float64(end / 3))
		if ratio := section.EIw / section.EA / f.Sectorial; section.EIw > 0 && (ratio < 0.7 || ratio > 1.5) {
			r.warn(t.at, "Give the solid a surface that is the beam's cross-section, and no more.",
				"this surface does not warp as element %d does: its Iw/A is %.3g, and the beam's %.3g", el.Number, f.Sectorial, ratio*f.Sectorial)
			return
		}
		axes := el.Describe().Axes
		if end >= 3 {
			axes = el.Describe().EndAxes
		}
		// Iw is the same however a section is turned, but Iz/Iy is not.
		own, beams := f.MeanSquare(axes[1])/f.MeanSquare(axes[2]), section.EIz/section.EIy
		if section.EIw > 0 && (own < beams/2 || own > 2*beams) {
			r.warn(t.at, "Check the direction of the beam's y', and the order of its sizes.",
				"this surface does not lie as the section of element %d does: in the beam's axes its Iz/Iy is %.3g, and the beam's %.3g", el.Number, own, beams)
			return
		}
	}
}
