package linearize

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"spacar/model"
)

// StateSpace is δż = A δz + B δu, δy = C δz + D δu. The state is the dynamic
// DOFs followed by their rates.
type StateSpace struct {
	A, B, C, D Matrix
	// Mass, Damping and Stiffness are the matrices of the second-order form.
	Mass, Damping, Stiffness Matrix
	// Massless counts the DOFs without mass. Those with damping keep one state,
	// after the other DOFs, and the rest follow statically and keep none.
	Massless int
}

// ErrUndetermined says that some motion has no mass, damping or stiffness.
var ErrUndetermined = errors.New("a motion has neither mass nor stiffness, so the state space does not exist: give it a mass, or take its DOF away")

// wiring ties the inputs to the columns of the equations.
type wiring struct {
	inputs []model.Port
	// motion[k] has a row for each column, and gives its k-th time derivative per input.
	motion [3]Matrix
}

func (q *Equations) wire(inputs []model.Port) wiring {
	w := wiring{inputs: inputs}
	for order := range w.motion {
		w.motion[order] = NewMatrix(q.DX.Cols, len(inputs))
	}
	for u, port := range inputs {
		if port.Aspect != model.Dual {
			w.motion[port.Aspect].Row(slices.Index(q.Variables, port.Variable))[u] = 1
		}
	}
	return w
}

// appliedForces returns the generalized force of each force or stress input. A
// stress acts as a spring's does, against the deformation.
func (q *Equations) appliedForces(inputs []model.Port) Matrix {
	forces := NewMatrix(q.DX.Cols, len(inputs))
	for u, port := range inputs {
		if port.Aspect == model.Dual {
			force := slices.Clone(row(port.Variable, q.DX, q.DE))
			if port.Deformation {
				floats.Scale(-1, force)
			}
			forces.setColumn(u, force)
		}
	}
	return forces
}

// forces adds to the applied forces those that the driven columns exert.
func (w wiring) forces(applied Matrix, byOrder [3]Matrix) Matrix {
	total := Sum(applied)
	for order, matrix := range byOrder {
		total.add(-1, product(matrix, w.motion[order]))
	}
	return total
}

// byOrder returns the matrices that multiply δq, δq̇ and δq̈.
func (q *Equations) byOrder() [3]Matrix { return [3]Matrix{q.Stiffness(), q.Damping(), q.M0} }

// InputMatrix returns B0: the generalized force of each input, with a row for each column of DX.
func (q *Equations) InputMatrix(inputs []model.Port) Matrix {
	return q.wire(inputs).forces(q.appliedForces(inputs), q.byOrder())
}

// StateSpace returns the state space from the given inputs to the given
// outputs. The value, rate and acceleration of a drive are separate inputs.
func (q *Equations) StateSpace(inputs, outputs []model.Port) (*StateSpace, error) {
	w := q.wire(inputs)
	return q.stateSpace(q.Dynamic(), w, q.appliedForces(inputs), outputs)
}

// DrivenStateSpace returns the state space whose inputs are the generalized forces of the dynamic DOFs.
func (q *Equations) DrivenStateSpace(outputs []model.Port) (*StateSpace, error) {
	dynamic := q.Dynamic()
	w := q.wire(slices.Repeat([]model.Port{{Variable: model.Variable{Index: -1}, Aspect: model.Dual}}, len(dynamic)))
	return q.stateSpace(dynamic, w, identity(q.DX.Cols).Select(nil, dynamic), outputs)
}

func (q *Equations) stateSpace(dynamic []int, w wiring, applied Matrix, outputs []model.Port) (*StateSpace, error) {
	byOrder := q.byOrder()
	ss := &StateSpace{
		Mass: q.M0.Select(dynamic, dynamic), Damping: byOrder[1].Select(dynamic, dynamic), Stiffness: byOrder[0].Select(dynamic, dynamic),
	}
	motion, err := ss.solveMotion(w.forces(applied, byOrder).Select(dynamic, nil), gather(q.massScale, dynamic), q.D0.Select(dynamic, dynamic))
	if err != nil {
		return nil, err
	}

	// y = Σ weights[k]·(k-th derivative of the columns) + direct·u
	weights, direct := q.outputWeights(outputs, byOrder, w.inputs, applied)
	states := ss.A.Rows
	both := beside(NewMatrix(len(outputs), states), direct)
	for order, weight := range weights {
		both.add(1, product(weight.Select(nil, dynamic), motion[order]))
		both.add(1, beside(NewMatrix(len(outputs), states), product(weight, w.motion[order])))
	}
	ss.C, ss.D = both.Select(nil, span(0, states)), both.Select(nil, span(states, both.Cols))
	return ss, nil
}

// solveMotion sets A and B, and returns the DOFs, their rates and their
// accelerations as matrices that multiply the state followed by the input. viscous
// is the dampers' part of the damping.
func (ss *StateSpace) solveMotion(force Matrix, massScale []float64, viscous Matrix) (motion [3]Matrix, err error) {
	// Split the DOFs: q = Ta·a + Tb·b + Tc·c, where a has mass, b only damping, and c neither.
	n := ss.Mass.Rows
	massive, massless := splitNull(ss.Mass, massScale)
	ss.Massless = massless.Cols
	dampingScale := make([]float64, massless.Cols)
	for i := range n {
		for j, value := range massless.Row(i) {
			dampingScale[j] += math.Abs(viscous.At(i, i)) * value * value
		}
	}
	damped, undamped := splitNull(inner(massless, product(viscous, massless)), dampingScale)
	ta, tb, tc := identity(n).Select(nil, massive), massless.Select(nil, damped), product(massless, undamped)
	na, nb := ta.Cols, tb.Cols
	states := 2*na + nb

	// The highest derivative of each group follows from z = (a, b, ȧ) and u.
	lead, load := ss.Mass, beside(ss.Stiffness, ss.Damping)
	if ss.Massless > 0 {
		lead = beside(product(ss.Mass, ta), product(ss.Damping, tb), product(ss.Stiffness, tc))
		load = beside(product(ss.Stiffness, beside(ta, tb)), product(ss.Damping, ta))
	}
	load = beside(NewMatrix(n, states).add(-1, load), force)
	t := beside(ta, tb, tc)
	if ss.Massless > 0 {
		// Projecting the equations too keeps the round-off of the mass out of the massless ones.
		lead, load = inner(t, lead), inner(t, load)
		for i := na; i < n; i++ {
			clear(lead.Row(i)[:na])
		}
	}
	factored, err := factorize(lead)
	if err != nil {
		return motion, ErrUndetermined
	}
	highest := factored.solve(load)
	if tc.Cols > 0 {
		// In a moving state the rate of c, which follows that of a, brings gyroscopic forces.
		gyroscopic := inner(t, product(Sum(ss.Damping).add(-1, viscous), product(tc, highest.Select(span(na+nb, n), span(0, na)))))
		highest.add(-1, factored.solve(beside(NewMatrix(n, na+nb), gyroscopic, NewMatrix(n, force.Cols))))
	}
	unit := beside(identity(states), NewMatrix(states, force.Cols))
	rowsOf := func(a Matrix, from, to int) Matrix { return a.Select(span(from, to), nil) }
	a, b, aRate := rowsOf(unit, 0, na), rowsOf(unit, na, na+nb), rowsOf(unit, na+nb, states)
	aAcceleration, bRate, c := rowsOf(highest, 0, na), rowsOf(highest, na, na+nb), rowsOf(highest, na+nb, n)
	system := stacked(aRate, bRate, aAcceleration)
	ss.A, ss.B = system.Select(nil, span(0, states)), system.Select(nil, span(states, system.Cols))
	if ss.Massless == 0 {
		return [3]Matrix{a, aRate, aAcceleration}, nil
	}

	// What a state space cannot hold, the derivatives of the input, is left out here.
	derive := func(of Matrix) Matrix { return product(of.Select(nil, span(0, states)), system) }
	return [3]Matrix{
		product(t, stacked(a, b, c)),
		product(t, stacked(aRate, bRate, derive(c))),
		product(t, stacked(aAcceleration, derive(bRate), derive(derive(c)))),
	}, nil
}

// outputWeights returns how each output depends on the columns, their rates
// and their accelerations, and directly on the force and stress inputs.
func (q *Equations) outputWeights(outputs []model.Port, byOrder [3]Matrix, inputs []model.Port, applied Matrix) (weights [3]Matrix, direct Matrix) {
	for order := range weights {
		weights[order] = NewMatrix(len(outputs), q.DX.Cols)
	}
	direct = NewMatrix(len(outputs), len(inputs))
	moving := q.st.Moving()
	for y, port := range outputs {
		v := port.Variable
		if order := int(port.Aspect); port.Aspect != model.Dual {
			// Leibniz's rule on δx = DX δq.
			copy(weights[order].Row(y), row(v, q.DX, q.DE))
			if moving && order > 0 {
				floats.AddScaled(weights[order-1].Row(y), float64(order), row(v, q.rates.dx[0], q.rates.de[0]))
			}
			if moving && order > 1 {
				floats.Add(weights[0].Row(y), row(v, q.rates.dx[1], q.rates.de[1]))
			}
			continue
		}

		// A stress starts from its law. A reaction is the equation of its own virtual displacement.
		sign := 1.0
		if v.Deformation {
			sign = -1
			copy(weights[0].Row(y), q.elastic.Row(v.Index))
			copy(weights[1].Row(y), q.viscous.Row(v.Index))
			if moving {
				floats.Add(weights[0].Row(y), q.viscousRate.Row(v.Index))
			}
		}
		if !held(q.m, v) {
			for u, input := range inputs {
				if input == port {
					direct.Row(y)[u] = 1
				}
			}
			continue
		}
		column := slices.Index(q.Variables, v)
		for order, matrix := range byOrder {
			floats.AddScaled(weights[order].Row(y), sign, matrix.Row(column))
		}
		floats.AddScaled(direct.Row(y), -sign, applied.Row(column))
	}
	return weights, direct
}

// Poles returns the eigenvalues of A whose imaginary part is not negative, by ascending magnitude.
func (ss *StateSpace) Poles() ([]complex128, error) {
	if ss.A.Rows == 0 {
		return nil, nil
	}
	var e mat.Eigen
	if !e.Factorize(ss.A.Dense(), mat.EigenNone) {
		return nil, errors.New("the eigenvalues of the state matrix did not converge")
	}
	poles := slices.DeleteFunc(e.Values(nil), func(p complex128) bool { return imag(p) < 0 })
	slices.SortFunc(poles, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)), cmp.Compare(real(a), real(b)))
	})
	return poles, nil
}
