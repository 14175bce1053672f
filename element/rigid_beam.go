package element

// RigidBeam is a beam with one orientation. Its nodes are x_p, λ_p, x_q, and its
// deformations a beam's elongation and its bending at p: l − l₀, −l₀ e_l·e_z, l₀ e_l·e_y.
var RigidBeam = newRigidBeamType("Rigid beam", 11, Position, Orientation,
	[]string{"elongation", "bending about y'", "bending about z'"}, []term{{1, -1, 1, 3}, {2, 1, 1, 2}})

// PlanarRigidBeam is the planar RigidBeam, with l − l₀ and −l₀ e_l·e_y.
var PlanarRigidBeam = newRigidBeamType("Planar rigid beam", 12, PlanarPosition, PlanarOrientation,
	[]string{"elongation", "bending"}, []term{{1, -1, 1, 2}})

// newRigidBeamType takes the bending terms over the vectors stretch, e_l, e_y, e_z.
func newRigidBeamType(name string, code int, place, turn NodeKind, deformations []string, bending []term) *Type {
	dim := place.Size()
	sh := &shape{
		vectors:  append(chordVectors(dim+turn.Size(), dim), directors(turn, dim)[1:]...),
		terms:    append(bending, term{0, 1, 0, scalar}),
		measures: dim,
	}
	t := &Type{Name: name, Code: code, Nodes: []NodeKind{place, turn, place}, Deformations: deformations}
	t.Build = func(spec Spec) (Element, error) {
		d, err := describeSpan(t, spec)
		if err != nil {
			return nil, err
		}
		return &composed{sh.place(&d, polynomial(nil), d.Length), uncoupled(&d), rigidRod(&d), &d}, nil
	}
	return t
}

// chordVectors returns the stretch and the unit chord from the first node to the one at offset q.
func chordVectors(q, dim int) []vector {
	return []vector{{kind: stretch, to: q, dim: dim}, {kind: unitChord, to: q, dim: dim}}
}
