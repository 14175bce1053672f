package equations

import (
	"fmt"
	"math"
	"slices"

	"spacar/internal/contact"
	"spacar/internal/vec"
	"spacar/model"
)

// The spots of a model's contact act as links. A state carries their record beside those of the laws with history.

// HasContact reports whether the model has obstacles, beams that touch, stops or friction.
func (s *System) HasContact() bool { return s.linker.tracker != nil }

func trialOf(st *State) contact.Trial {
	return contact.Trial{From: st.touches, X: st.X, V: st.V, E: st.E, Lead: st.lead}
}

func (l Linker) appendSpots(links []Link, trial contact.Trial) []Link {
	for _, spot := range l.tracker.Find(trial) {
		links = append(links, Link{Nodes: spot.Nodes, Coordinates: spot.Coordinates, Energy: spot.Energy, Force: spot.Force, spot: spot})
	}
	return links
}

// Vibrating returns the links of a state with their whole Stiffness, as a small vibration meets them: no friction slips.
func (l Linker) Vibrating(st *State) []Link {
	links := l.find(nil, st, true)
	for i := range links {
		if link := &links[i]; link.spot != nil {
			link.Stiffness = make([]float64, len(link.Force)*len(link.Force))
			link.spot.AddMaterial(link.Stiffness)
			link.spot.AddGeometric(link.Stiffness)
		}
	}
	return links
}

// A drag is the stiffness force ⊗ gradient over some unknowns, which is not symmetric.
type drag struct {
	unknowns        []int
	force, gradient []float64
}

// freezeDrag keeps that of a spot whose friction follows its load.
func (s *System) freezeDrag(p *part, spot *contact.Spot) {
	if len(spot.Drag) == 0 {
		return
	}
	n := len(p.columns)
	store := make([]float64, 2*n)
	p.projectRows(store[:n], spot.Drag, 1)
	p.projectRows(store[n:], spot.Gradient, 1)
	s.drags = append(s.drags, drag{p.unknowns, store[:n], store[n:]})
}

func (s *System) addDrags(dst, u []float64) {
	for _, d := range s.drags {
		along := 0.0
		for j, at := range d.unknowns {
			along += d.gradient[j] * u[at]
		}
		for j, at := range d.unknowns {
			dst[at] += along * d.force[j]
		}
	}
}

// solveDragged solves the factored equations in place, with the drags.
func (s *System) solveDragged(u []float64, tolerance float64) {
	if len(s.drags) == 0 {
		s.ldl.Solve(u, 1)
		return
	}
	s.gmres(u, tolerance, func(dst, v, _ []float64) {
		clear(dst)
		s.addDrags(dst, v)
		s.ldl.Solve(dst, 1)
		vec.AddScaled(dst, 1, v)
	})
}

// addSpotGeometry adds the geometric stiffness of the spots, and the force that a shift takes in them.
func (s *System) addSpotGeometry(sh *shift) {
	for i, link := range s.links {
		if link.spot == nil {
			continue
		}
		n := len(link.Coordinates)
		h := vec.Zeroed(s.square, n*n)
		link.spot.AddGeometric(h)
		s.addProjected(s.geometric, &s.frozenLinks[i], h)
		if sh == nil {
			continue
		}
		link.spot.AddMaterial(h)
		dx := vec.Gather(make([]float64, n), sh.dx, link.Coordinates)
		for j, at := range link.Coordinates {
			if sh.force[at] += vec.Dot(dx, h[j*n:]); len(link.spot.Drag) > 0 {
				sh.force[at] += link.spot.Drag[j] * vec.Dot(dx, link.spot.Gradient)
			}
		}
	}
}

// advanceSpots tells them of a part of the step dx.
func (s *System) advanceSpots(st *State, dx []float64, part float64) {
	if s.HasContact() {
		size := part * s.Extent(dx)
		s.linker.tracker.Advance(dx, part, s.scale.Size*min(size, part*s.LargestTurn(st.X, dx)*size+size*size+1e-3*size))
	}
}

// ContactMisfit returns by how much the forces of contact miss their laws in the state last deformed, relative to the largest.
func (s *System) ContactMisfit() float64 {
	if !s.HasContact() {
		return 0
	}
	return s.linker.tracker.Misfit()
}

// ContactSignature tells apart what touches and slips in the state last deformed.
func (s *System) ContactSignature() int { return s.linker.tracker.Signature() }

// ContactPlay returns about the dimensionless distance by which a contact gives.
func (s *System) ContactPlay() float64 {
	if !s.HasContact() {
		return 0
	}
	return s.m.Contact.Play() / min(s.scale.Size, s.scale.Pitch)
}

// Stride returns how far st has gone since its commit, over what is safe against passing through something. It spoils the links.
func (s *System) Stride(st *State) float64 {
	if !s.HasContact() {
		return 0
	}
	return s.linker.tracker.Stride(st.touches, st.X)
}

// FrictionError returns that of a static step between two committed states, over what is allowed.
func (s *System) FrictionError(from, to *State) float64 {
	if !s.HasContact() {
		return 0
	}
	const distanceTolerance, angleTolerance = 1e-3, 0.02
	distance, angle := contact.PathError(from.touches, to.touches, s.scale.Size*s.Distance(from.X, to.X))
	return max(distance/(distanceTolerance*s.scale.Size*s.Distance(to.X, s.m.X0)+math.SmallestNonzeroFloat64), angle/angleTolerance)
}

// pushedThrough reports a contact of the state last deformed that a drive has forced open.
func (s *System) pushedThrough() *Failure {
	if !s.HasContact() {
		return nil
	}
	o, found := s.linker.tracker.TooDeep()
	if !found {
		return nil
	}
	return &Failure{Blocked, fmt.Sprintf("%s (line %d)", s.m.Contact.Describe(o), s.m.Contact.Groups[o.Group].Line)}
}

// A ContactReader tells what the contacts of a model do.
type ContactReader struct{ tracker *contact.Tracker }

// NewContactReader returns that of a model with contact.
func NewContactReader(m *model.Model) ContactReader {
	return ContactReader{m.Contact.NewTracker(len(m.EClass))}
}

// Read returns a reading for each group, and the loads on the beams.
func (r ContactReader) Read(st *State) ([]contact.Reading, []contact.Load) {
	return r.tracker.Read(trialOf(st))
}

// Begin starts Newton's method for a stage of length lead from a state. The guesses of contact last until End.
func (q *Implicit) Begin(st *State) { q.s.linker.tracker.Foresee(st.touches) }

// End lets the contacts see their true gaps again.
func (q *Implicit) End() { q.s.linker.tracker.Look() }

// SetLead makes what slides in a stage do so along its velocity, as if for that time.
func SetLead(st *State, lead float64) { st.lead = lead }

// Freeze assembles the matrices of the elements at the stage last evaluated. Refactor adds those of the links.
func (q *Implicit) Freeze(st *State) {
	s := q.s
	s.freeze(st)
	links := s.links
	s.links = nil
	s.assembleMass(st)
	s.assembleMaterial(st, true)
	s.assembleGeometric(st, 0, nil)
	s.links, q.bare = links, [2][]float64{append(q.bare[0][:0], s.stiffness...), append(q.bare[1][:0], s.geometric...)}
}

// Refactor factors c²M + cC + K with the links of the stage last evaluated. It reports false if those need a new pattern, and so a Freeze.
func (q *Implicit) Refactor(c float64) bool {
	s := q.s
	if s.admitLinks(); s.mass == nil {
		return false
	}
	copy(s.stiffness, q.bare[0])
	copy(s.geometric, q.bare[1])
	s.assembleLinks()
	s.addSpotGeometry(nil)
	q.Factor(c*c, c)
	return true
}

// Correct takes one step of Newton's method for a stage whose velocity changes by c times its position, and returns its size.
func (q *Implicit) Correct(g *Stage, c float64) float64 {
	s := q.s
	s.condense(s.u, g.Unbalance, g.Mismatch)
	s.solveDragged(s.u, 1e-6)
	rates := vec.Zeroed(s.force, s.free)
	vec.AddScaled(rates, c, s.u)
	s.recoverStress(g.Mismatch, s.u, rates)
	vec.AddScaled(g.Sigma, 1, g.Mismatch)
	dx := vec.Zeroed(s.shift.dx, len(g.X))
	s.extend(dx, 1, s.u)
	s.advanceSpots(g.State, dx, 1)
	vec.AddScaled(g.X, 1, dx)
	vec.AddScaled(g.V, c, dx)
	vec.AddScaled(g.A, c*c, dx)
	return s.size(s.u)
}

// Kinetic returns the kinetic energy of the free part of a velocity, by the frozen mass.
func (q *Implicit) Kinetic(v []float64) float64 {
	s := q.s
	q.motion, q.product = slices.Grow(q.motion[:0], len(s.u))[:len(s.u)], slices.Grow(q.product[:0], len(s.u))[:len(s.u)]
	s.restrictMotion(q.motion, v)
	s.pattern.Mul(q.product, s.mass, q.motion, 1)
	return vec.Dot(q.motion[:s.free], q.product) / 2
}

// Ringing returns the dimensionless size and the energy with which the contacts of the stage last evaluated
// ring on their own springs when its loads come suddenly. That is no motion of the hardware.
func (q *Implicit) Ringing(st *State) (size, energy float64) {
	s := q.s
	load := vec.Largest(st.Force)
	if s.gravity != nil {
		load += 2 * q.Kinetic(s.gravity) / vec.Length(s.m.Gravity)
	}
	for _, link := range s.links {
		if link.spot != nil {
			distance, grip := link.spot.Give()
			size, energy = max(size, 2*distance/s.scale.Size), max(energy, 2*distance*(load+grip))
		}
	}
	return size, energy
}

// MeetRates takes the velocity of the stage last evaluated back to the constraints.
func (q *Implicit) MeetRates(st *State) { q.s.projectVelocity(st) }
