package element

// PlanarHinge joins two planar orientations, with e₁ = φ_q − φ_p.
var PlanarHinge = &Type{
	Name: "Planar hinge", Code: 6,
	Nodes:        []NodeKind{PlanarOrientation, PlanarOrientation},
	Deformations: []string{"rotation"},
}

var planarHingeShape = &shape{
	vectors:  []vector{{kind: angle}, {kind: angle, at: 1}},
	terms:    []term{{0, -1, 0, scalar}, {0, 1, 1, scalar}},
	measures: 1,
}

func init() {
	PlanarHinge.Build = func(spec Spec) (Element, error) {
		d := &Description{Type: PlanarHinge, Spec: spec, Axes: globalAxes, EndAxes: globalAxes}
		return &composed{planarHingeShape.place(d, polynomial(nil), 1), uncoupled(d), nil, d}, nil
	}
}
