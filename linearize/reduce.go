package linearize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"spacar/model"
	"spacar/solver"
)

// Reduced returns the state space of an equilibrium in some of its vibration
// modes, without any dense matrix of the model's size. The state is the modal
// amplitudes and their rates. The modes left out answer statically, through D,
// so that the response at low frequencies is that of the whole model. The
// damping ratio is added to each mode's own damping.
func Reduced(m *model.Model, st *solver.State, f Flexibility, modes Modes, ratio float64) (*StateSpace, error) {
	var driven []model.Variable
	for _, port := range m.Inputs {
		if port.Aspect != model.Dual && !slices.Contains(driven, port.Variable) {
			driven = append(driven, port.Variable)
		}
	}
	g, err := NewGeometry(m, st, withReactions(m, driven))
	if err != nil {
		return nil, err
	}
	modal := span(len(g.Variables), len(g.Variables)+len(modes.Shapes))
	g.addShapes(modes.Shapes)
	residuals, err := g.Equations().residualShapes(f, modal)
	if err != nil {
		return nil, err
	}
	g.addShapes(residuals)

	q := g.Equations()
	w := q.wire(m.Inputs)
	for u := range residuals {
		w.motion[model.Value].Row(q.DX.Cols - len(residuals) + u)[u] = 1
	}
	for k, j := range modal {
		omega := math.Sqrt(max(real(modes.Values[k]), 0))
		q.D0.Row(j)[j] += 2 * ratio * omega * q.M0.At(j, j)
	}
	return q.stateSpace(modal, w, q.appliedForces(m.Inputs), m.Outputs)
}

// residualShapes returns each input's static response in the modes that are left out.
func (q *Equations) residualShapes(f Flexibility, modal []int) ([][]float64, error) {
	shapes, momenta := q.DX.Select(nil, modal), q.massForce.Select(nil, modal)
	mass, err := factorize(q.M0.Select(modal, modal))
	if err != nil {
		return nil, ErrUndetermined
	}
	// remove subtracts from v its part along the columns of a, as measured by those of b.
	remove := func(v []float64, a, b Matrix) {
		floats.Sub(v, times(a, mass.solve(inner(b, Matrix{len(v), 1, v})).Data))
	}
	residuals := make([][]float64, len(q.m.Inputs))
	for u, port := range q.m.Inputs {
		force := q.inputForce(port)
		// What the kept modes take is removed first, which lets them include free motions.
		whole := floats.Norm(force, 2)
		remove(force, momenta, shapes)
		residuals[u] = make([]float64, len(force))
		if !f.Respond(residuals[u], force) && floats.Norm(force, 2) > 1e-9*whole && !slices.ContainsFunc(modal, q.free) {
			return nil, ErrUndetermined
		}
		remove(residuals[u], shapes, momenta)
	}
	return residuals, nil
}

// free reports whether a column has no stiffness beside that of the other columns.
func (q *Equations) free(column int) bool {
	stiffness := q.Stiffness()
	most := 0.0
	for j := len(q.Variables); j < stiffness.Cols; j++ {
		most = max(most, math.Abs(stiffness.At(j, j)))
	}
	return math.Abs(stiffness.At(column, column)) <= 1e-9*most
}

// inputForce returns the force on the coordinates that a unit input amounts to.
func (q *Equations) inputForce(port model.Port) []float64 {
	force, sigma := make([]float64, q.DX.Rows), make([]float64, q.DE.Rows)
	column := slices.Index(q.Variables, port.Variable)
	switch {
	case port.Aspect == model.Value:
		q.geometricForce.column(force, column)
		q.elastic.column(sigma, column)
	case port.Aspect == model.Rate:
		q.viscous.column(sigma, column)
	case port.Aspect == model.Acceleration:
		q.massForce.column(force, column)
	case port.Deformation:
		sigma[port.Index] = 1
	default:
		force[port.Index] = -1
	}
	q.addStressForces(force, sigma)
	floats.Scale(-1, force)
	return force
}
