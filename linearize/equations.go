// Package linearize linearizes a model about a state, at rest or in motion, and
// derives modes, buckling factors, compliances and a state space from that.
//
// It has two ways. About gives dense Equations over the declared DOFs, for any state: start at
// geometry.go, then equations.go and statespace.go. Vibration, Buckling and Reduced work on the sparse
// Tangent of an equilibrium, for a model of any size. The matrices depend on the DOFs, and no physical response does.
package linearize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"spacar/element"
	"spacar/internal/equations"
	"spacar/internal/ports"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/solver"
)

// Equations are M0 δq̈ + (C0 + D0) δq̇ + (K0 + N0 + G0) δq = δQ over the columns of a Geometry.
type Equations struct {
	*Geometry
	// M0 is the mass, C0 comes from velocities, D0 from dampers, K0 from
	// elasticity, N0 from accelerations and velocities, G0 from stresses and loads.
	M0, C0, D0, K0, N0, G0 Matrix
	// Unbalance is the force that each variable lacks to move as the state does.
	Unbalance []float64

	// rates are empty at rest.
	rates rates
	// For a change of each column: the inertia force per unit of acceleration, the
	// force of the geometric stiffness, and the elastic and viscous stresses.
	massForce, geometricForce, elastic, viscous *response
	// viscousRate is the viscous stress that a change brings through DĖ.
	viscousRate *response
	// massScale is the size of the terms in each diagonal entry of M0.
	massScale []float64
}

// A body is an element's inertia or a lumped mass.
type body struct {
	element.Inertia
	coordinates []int
}

func bodies(m *model.Model) []body {
	var all []body
	for i := range m.Elements {
		if inertia := m.Elements[i].Inertia(); inertia != nil {
			all = append(all, body{inertia, m.Elements[i].Coordinates})
		}
	}
	for _, mass := range m.Masses {
		node := m.Nodes[mass.Node]
		all = append(all, body{mass.Inertia, span(node.Start, node.Start+node.Kind.Size())})
	}
	return all
}

// Equations linearizes the equations of motion (Jonker, 1989). With
// δx = DX δq, δẋ = DX δq̇ + DẊ δq and δẍ = DX δq̈ + 2DẊ δq̇ + DẌ δq, it projects the
// changes of the forces onto DX. The constraints' reactions act on their curvature.
func (g *Geometry) Equations() *Equations {
	g.resurvey()
	return g.equations()
}

func (g *Geometry) equations() *Equations {
	q := &Equations{Geometry: g}
	nx, n := g.DX.Rows, g.DX.Cols
	zeros := func() *patchy { return newPatchy(n, n) }
	all := bodies(g.m)
	if g.st.Moving() {
		q.rates = g.differentiate(g.st.V, g.st.A)
	}
	q.applyLaws()
	q.D0 = q.viscous.projectOn(g.de, zeros()).symmetrize().Matrix
	q.applyMass(all)
	q.M0 = q.massForce.projectOn(g.dx, zeros()).symmetrize().Matrix

	// Loads, weight and the stresses that balance them.
	q.geometricForce = responseLike(g.dx)
	load := slices.Clone(g.st.Force)
	floats.Scale(-1, load)
	if fall := solver.FreeFall(g.m); fall != nil {
		floats.Scale(-1, fall)
		q.addInertia(all, make([]float64, nx), fall, load, nil, q.geometricForce)
	}
	linkForce := q.addLinks(load)
	q.K0 = linkForce.projectOn(g.dx, q.elastic.projectOn(g.de, zeros())).symmetrize().Matrix
	sigma := make([]float64, g.DE.Rows)
	copy(sigma, g.st.Sigma)
	q.Unbalance = g.de.transposeTimes(sigma)
	floats.Add(q.Unbalance, g.dx.transposeTimes(load))
	for k, class := range g.m.EClass {
		if class != model.Calculable {
			sigma[k] = 0
		}
	}
	q.addReactions(q.geometricForce, load, sigma)
	momentForce := q.momentForce()
	q.G0 = momentForce.projectOn(g.dx, q.geometricForce.projectOn(g.dx, zeros()).symmetrize()).Matrix
	q.geometricForce.include(momentForce)
	q.geometricForce.include(linkForce)

	// Inertia and the stresses that balance it.
	byRate, byValue := responseLike(g.dx), responseLike(g.dx)
	if g.st.Moving() {
		inertia := make([]float64, nx)
		q.addInertia(all, g.st.V, g.st.A, inertia, byRate, byValue)
		floats.Add(q.Unbalance, g.dx.transposeTimes(inertia))
		q.addReactions(byValue, inertia, make([]float64, len(sigma)))
	}
	q.C0 = byRate.projectOn(g.dx, zeros()).Matrix
	q.N0 = q.viscousRate.projectOn(g.de, byValue.projectOn(g.dx, zeros())).Matrix
	return q
}

// addLinks adds the forces of the links to load, and returns their change.
func (q *Equations) addLinks(load []float64) *response {
	change := responseLike(q.dx)
	for _, link := range equations.NewLinker(q.m).Vibrating(q.st) {
		vec.ScatterAdd(load, link.Force, link.Coordinates)
		change.add(link.Coordinates, 1, link.Stiffness, q.dx, link.Coordinates)
	}
	return change
}

func (q *Equations) applyLaws() {
	q.elastic, q.viscous, q.viscousRate = responseLike(q.de), responseLike(q.de), responseLike(q.de)
	moving := q.st.Moving()
	for i := range q.m.Elements {
		el := &q.m.Elements[i]
		rows := span(el.Start, el.Start+el.Count)
		stiffness, damping := make([]float64, el.Count*el.Count), make([]float64, el.Count*el.Count)
		equations.UnloadingModuli(q.m, q.st, i, stiffness, damping)
		q.elastic.add(rows, 1, stiffness, q.de, rows)
		q.viscous.add(rows, 1, damping, q.de, rows)
		if moving {
			q.viscousRate.add(rows, 1, damping, q.rates.de[0], rows)
		}
	}
}

// applyMass sets M·DX, and the scale on which its round-off is judged.
func (q *Equations) applyMass(all []body) {
	q.massForce = responseLike(q.dx)
	diagonal := make([]float64, q.DX.Rows)
	for _, b := range all {
		n := len(b.coordinates)
		mass := make([]float64, n*n)
		b.AddMass(&q.scratch, gather(q.st.X, b.coordinates), mass)
		q.massForce.add(b.coordinates, 1, mass, q.dx, b.coordinates)
		for i, at := range b.coordinates {
			diagonal[at] += math.Abs(mass[i*n+i])
		}
	}

	units := solver.Units(q.m, solver.ScaleOf(q.m).Pitch)
	q.massScale = make([]float64, q.DX.Cols)
	heaviest, farthest := 0.0, make([]float64, q.DX.Cols)
	for _, node := range q.m.Nodes {
		weight, unit := floats.Max(node.Of(diagonal)), units[node.Start]
		heaviest = max(heaviest, weight*unit*unit)
		for i := range node.Kind.Size() {
			q.dx.eachRun(node.Start+i, func(first int, run []float64) {
				for j, value := range run {
					q.massScale[first+j] += weight * value * value
					farthest[first+j] = max(farthest[first+j], value*value/(unit*unit))
				}
			})
		}
	}
	floats.AddScaled(q.massScale, 1e-12*heaviest, farthest)
}

// addInertia adds the force of the motion (v, a), and its changes with the rate
// and the value of each column. Without byRate, DX counts as constant.
func (q *Equations) addInertia(all []body, v, a, force []float64, byRate, byValue *response) {
	for _, b := range all {
		at, n := b.coordinates, len(b.coordinates)
		x, bv, ba := gather(q.st.X, at), gather(v, at), gather(a, at)
		local, byVelocity, byPosition := make([]float64, n), make([]float64, n*n), make([]float64, n*n)
		b.AddForce(&q.scratch, x, bv, ba, local)
		for i, f := range local {
			force[at[i]] += f
		}
		b.AddSensitivity(&q.scratch, x, bv, ba, byVelocity, byPosition)
		byValue.add(at, 1, byPosition, q.dx, at)
		if byRate == nil {
			continue
		}
		mass := make([]float64, n*n)
		b.AddMass(&q.scratch, x, mass)
		byRate.add(at, 1, byVelocity, q.dx, at)
		byRate.add(at, 2, mass, q.rates.dx[0], at)
		byValue.add(at, 1, byVelocity, q.rates.dx[0], at)
		byValue.add(at, 1, mass, q.rates.dx[1], at)
	}
}

// addReactions completes sigma, given on the calculable deformations, so that
// it balances force on the calculable coordinates, and adds (σ·D″) DX to out.
func (q *Equations) addReactions(out *response, force, sigma []float64) {
	left := slices.Clone(force)
	q.addStressForces(left, sigma)
	floats.Scale(-1, left)
	q.transfer.Carry(sigma, left)
	for _, p := range q.transfer.Parts {
		if own := sigma[p.Start : p.Start+p.Count]; !isZero(own) {
			hessian := make([]float64, len(p.Coordinates)*len(p.Coordinates))
			p.AddHessian(&q.scratch, gather(q.st.X, p.Coordinates), own, hessian)
			out.add(p.Coordinates, 1, hessian, q.dx, p.Coordinates)
		}
	}
}

// momentForce returns the change of the forces of the applied moments, whose stiffness is skew-symmetric.
func (q *Equations) momentForce() *response {
	const n = 4
	force := responseLike(q.dx)
	for _, moment := range q.st.Moments {
		local, unit := NewMatrix(n, n), identity(n)
		for j := range n {
			var change [n]float64
			moment.Dual(unit.Row(j), change[:])
			local.setColumn(j, change[:])
		}
		at := span(moment.Start, moment.Start+n)
		force.add(at, -1, local.Data, q.dx, at)
	}
	return force
}

// Dynamic returns the columns of the dynamic DOFs.
func (g *Geometry) Dynamic() []int {
	columns := []int{}
	for j, v := range g.Variables {
		if g.m.Class(v) == model.Dynamic {
			columns = append(columns, j)
		}
	}
	return columns
}

// Stiffness returns K0 + N0 + G0.
func (q *Equations) Stiffness() Matrix { return Sum(q.K0, q.N0, q.G0) }

// Damping returns C0 + D0.
func (q *Equations) Damping() Matrix { return Sum(q.C0, q.D0) }

// About linearizes a state over the model's DOFs, followed by the fixed
// variables whose reactions are outputs.
func About(m *model.Model, st *solver.State) (*Equations, error) {
	g, err := NewGeometry(m, st, withReactions(m, m.DOFs()))
	if err != nil {
		return nil, err
	}
	return g.equations(), nil
}

// withReactions appends the held variables whose force or stress is an output.
func withReactions(m *model.Model, variables []model.Variable) []model.Variable {
	for _, port := range m.Outputs {
		for part := range ports.Output(m, port) {
			if port.Aspect == model.Dual && held(m, part.Variable) && !slices.Contains(variables, part.Variable) {
				variables = append(variables, part.Variable)
			}
		}
	}
	return variables
}

func held(m *model.Model, v model.Variable) bool {
	return m.Class(v) == model.Fixed || m.Class(v) == model.Prescribed
}
