package equations

import (
	"math"

	"spacar/internal/vec"
	"spacar/model"
)

// Energy returns the kinetic plus elastic energy of a state.
func (s *System) Energy(st *State) float64 {
	kinetic, elastic := s.Energies(st)
	return kinetic + elastic
}

// Energies returns both. A preload can make the elastic one negative.
func (s *System) Energies(st *State) (kinetic, elastic float64) {
	clear(s.r)
	s.addInertiaForces(s.r, st.X, s.still, st.V, 0)
	for i := range s.elements {
		elastic += s.workOn(&s.elements[i], st)
	}
	s.links = s.linker.find(s.links[:0], st, false)
	for _, link := range s.links {
		elastic += link.Energy
	}
	return vec.Dot(s.r, st.V) / 2, elastic
}

// A Flow is the power put in, and the power that dampers take out.
type Flow struct{ In, Lost float64 }

// power returns the flow of a solved state. r is its unbalanced force, which
// on the prescribed coordinates is the force of their drives. Without damped, no free deformation has a damper.
func (s *System) power(st *State, r []float64, damped bool) Flow {
	f := Flow{In: vec.Dot(st.Force, st.V) - vec.Dot(st.Stress, st.ED)}
	for _, link := range s.links {
		if link.spot != nil {
			f.Lost += link.spot.Loss(st.V)
		}
	}
	for _, i := range s.driven {
		reaction := r[i]
		if c := &s.nodes[s.m.Owner(coordinate(i))]; c.sphere != nil {
			reaction += 2 * c.normMultiplier(st.X, r) * st.X[i]
		}
		f.In += reaction * st.V[i]
	}
	if s.gravity != nil {
		// The weight's power is g·Mv.
		momentum := s.shift.force
		clear(momentum)
		s.addInertiaForces(momentum, st.X, s.still, st.V, 0)
		f.In += vec.Dot(momentum, s.gravity)
	}
	if !damped && len(s.drivenDeformations) == 0 {
		return f
	}
	for i := range s.elements {
		el := s.elements[i].element
		rate, viscous, elastic := el.Of(st.ED), s.e[:el.Count], s.rate[:el.Count]
		el.Stress(el.Of(st.E), rate, viscous)
		el.Stress(el.Of(st.E), nil, elastic)
		for k, speed := range rate {
			f.Lost += (viscous[k] - elastic[k]) * speed
			if at := el.Start + k; s.m.EClass[at] == model.Prescribed {
				f.In -= (st.Sigma[at] - st.Stress[at] - viscous[k]) * speed
			}
		}
	}
	return f
}

// Power is the flow of the state last deformed and loaded.
func (s *System) Power(st *State) Flow {
	if len(s.driven) > 0 {
		s.unbalance(s.r, st)
	}
	return s.power(st, s.r, true)
}

// StrainEnergy returns twice the elastic energy of the free deformations, preload apart.
func (s *System) StrainEnergy(st *State) float64 {
	sum := 0.0
	for k, unknown := range s.multiplier {
		if unknown < 0 {
			sum += math.Abs((st.Sigma[k] - st.Stress[k] - s.preload[k]) * st.E[k])
		}
	}
	return sum
}
