package equations

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"spacar/element"
	"spacar/internal/vec"
)

// Balance holds the forces on the coordinates of a solved state.
type Balance struct {
	// Weight is the load of gravity.
	Weight []float64
	// Reaction is what supports and drives exert; zero on free coordinates.
	Reaction []float64
	// Norms are the stresses of the constraints λ·λ = 1, in node order.
	Norms []float64
}

// Balance fills b, whose storage it reuses, for a solved state.
func (s *System) Balance(st *State, b *Balance) {
	if !Straddles(st) {
		s.balance(st, b)
		return
	}
	// The state is settled, so its flanks have been solved before.
	_ = s.BalanceAcross(st, b, func(flank *State) error {
		err := s.SettleFlank(flank)
		s.balance(flank, b)
		return err
	})
}

func (s *System) balance(st *State, b *Balance) {
	s.weigh(st, b)
	s.Deform(st)
	s.unbalance(b.Reaction, st)
	s.keepReactions(st, b)
}

// BalanceAtSupports is Balance for a regular state whose deformations are set. It visits only
// the parts that bear on a reaction, and so leaves the system deformed at no state.
func BalanceAtSupports(s *System, st *State, b *Balance) {
	if s.bearing == nil {
		s.listBearing()
	}
	s.weigh(st, b)
	r, a := b.Reaction, st.A
	clear(r)
	floats.Sub(r, st.Force)
	for _, p := range s.bearing {
		if el := p.element; el != nil {
			el.Deform(&s.scratch, vec.Gather(s.x, st.X, p.coordinates), s.e[:el.Count], p.jacobian)
			s.addLocal(r, p.jacobian, el.Of(st.Sigma), p.coordinates)
		}
	}
	s.links = s.linker.find(s.links[:0], st, false)
	s.addLinkForces(r)
	if s.gravity != nil {
		a = floats.AddScaledTo(s.falling, a, -st.ramp, s.gravity)
	}
	for _, p := range s.bearing {
		if p.inertia != nil {
			s.addInertiaForce(r, p, st.X, st.V, a)
		}
	}
	s.keepReactions(st, b)
}

// listBearing finds the parts with a held coordinate or with Euler parameters.
func (s *System) listBearing() {
	s.bearing = []*part{}
	for i := range s.parts {
		if slices.ContainsFunc(s.parts[i].coordinates, func(at int) bool {
			return isHeld(s.m.XClass[at]) || s.nodes[s.m.Owner(coordinate(at))].Kind == element.Orientation
		}) {
			s.bearing = append(s.bearing, &s.parts[i])
		}
	}
}

func (s *System) weigh(st *State, b *Balance) {
	if b.Weight == nil {
		b.Weight, b.Reaction = make([]float64, len(st.X)), make([]float64, len(st.X))
	}
	clear(b.Weight)
	if s.gravity != nil {
		s.addInertiaForces(b.Weight, st.X, s.still, s.gravity, 0)
	}
}

// keepReactions turns the unbalanced force in b.Reaction into the reactions and the norms.
func (s *System) keepReactions(st *State, b *Balance) {
	b.Norms = b.Norms[:0]
	for i := range s.nodes {
		c := &s.nodes[i]
		if c.Kind == element.Orientation {
			mu := c.normMultiplier(st.X, b.Reaction)
			vec.AddScaled(c.Of(b.Reaction), 2*mu, c.Of(st.X))
			b.Norms = append(b.Norms, mu)
		}
		for _, k := range c.free {
			b.Reaction[c.Start+k] = 0
		}
	}
}
