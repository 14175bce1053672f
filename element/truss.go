package element

// Truss is a bar between two points, with the elongation e₁ = l − l₀.
// Its nodes are x_p, x_q.
var Truss = newTrussType("Truss", 2, Position)

// PlanarTruss is the planar Truss.
var PlanarTruss = newTrussType("Planar truss", 7, PlanarPosition)

func newTrussType(name string, code int, node NodeKind) *Type {
	dim := node.Size()
	sh := &shape{
		vectors:  []vector{{kind: stretch, to: dim, dim: dim}},
		terms:    []term{{0, 1, 0, scalar}},
		measures: 1,
	}
	points := []vector{{kind: point, dim: dim}, {kind: point, at: dim, dim: dim}}
	t := &Type{Name: name, Code: code, Nodes: []NodeKind{node, node}, Deformations: []string{"elongation"}}
	t.Build = func(spec Spec) (Element, error) {
		d, err := describeSpan(t, spec)
		if err != nil {
			return nil, err
		}
		d.Stiffness = []float64{padded(spec.Stiffness, 1)[0] / d.Length}
		d.Damping = []float64{padded(spec.Damping, 1)[0] / d.Length}
		mass := &kinetic{vectors: points}
		mass.addRod(0, 1, padded(spec.Mass, 1)[0]*d.Length)
		bar := &composed{sh.place(&d, polynomial(nil), d.Length), newKelvinVoigt(&d, diagonal), mass, &d}
		if spec.Inelastic == nil {
			return bar, nil
		}
		return yieldingTruss{bar, yielding{newBarMember(&d, &bar.kelvinVoigt)}}, nil
	}
	return t
}
