package results

import (
	"spacar/element"
	"spacar/internal/solid"
	"spacar/model"
	"spacar/output"
	"spacar/output/view/internal/bode"
)

// mechanics returns the sizes by which the round-off of a state space is judged.
// mass is its mass matrix, and inputs and outputs are the ports that are drawn.
func (r *Run) mechanics(mass output.Record, inputs, outputs []model.Port) (sizes bode.Mechanics) {
	for i := 0; mass.Rows == mass.Cols && i < len(mass.Reals); i += mass.Cols + 1 {
		sizes.Masses = append(sizes.Masses, mass.Reals[i])
	}
	m, length := r.Model, 0.0
	for i := range m.Elements {
		d := m.Elements[i].Describe()
		if length = max(length, d.Length); len(d.Spec.Mass) > 0 {
			sizes.TotalMass += d.Spec.Mass[0] * d.Length
		}
		if body, ok := m.Elements[i].Element.(solid.Superelement); ok {
			sizes.TotalMass += body.Part().Mass()
		}
	}
	for _, lumped := range m.Masses {
		if m.Nodes[lumped.Node].Kind.IsPosition() && len(lumped.Values) > 0 {
			sizes.TotalMass += lumped.Values[0]
		}
	}
	if length == 0 {
		return sizes
	}
	if len(sizes.Masses) < m.Counts().NDDOF() {
		sizes.Stiffest = stiffest(m, length)
	}
	measure := func(ports []model.Port) (measured []bode.Port) {
		for _, port := range ports {
			p := bode.Port{Force: port.Aspect == model.Dual, Lever: lever(m, port.Variable, length)}
			if !p.Force {
				p.Order = int(port.Aspect)
			}
			measured = append(measured, p)
		}
		return measured
	}
	sizes.Inputs, sizes.Outputs = measure(inputs), measure(outputs)
	return sizes
}

// stiffest returns the largest stiffness of a deformation that is not rigid, as a force per length.
func stiffest(m *model.Model, length float64) (largest float64) {
	for _, el := range m.Elements {
		n := el.Count
		stiffness := make([]float64, n*n)
		el.Moduli(make([]float64, n), stiffness, make([]float64, n*n))
		for k := range n {
			if v := (model.Variable{Deformation: true, Index: el.Start + k}); m.Class(v) != model.Fixed {
				arm := lever(m, v, length)
				largest = max(largest, stiffness[k*n+k]/(arm*arm))
			}
		}
	}
	return largest
}

// lever returns what makes a variable a displacement, in a model of that length.
func lever(m *model.Model, v model.Variable, length float64) float64 {
	if v.Deformation {
		if kind := m.Elements[m.Owner(v)].Describe().Type; kind == element.Hinge || kind == element.PlanarHinge {
			return length
		}
		return 1
	}
	switch kind := m.Nodes[m.Owner(v)].Kind; {
	case kind.IsPosition():
		return 1
	case kind == element.Warping:
		return length * length
	}
	return length
}
