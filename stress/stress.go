package stress

import (
	"math"
	"slices"

	"spacar/element"
	"spacar/internal/inelastic"
	"spacar/model"
)

// State is one solved state, ordered as the model's x and e.
type State struct {
	// X, V and A are the coordinates and their time derivatives; V and A are nil at rest.
	X, V, A []float64
	// E are the deformations, and Sigma their stresses, those of rigid and
	// prescribed deformations included.
	E, Sigma []float64
	// Inelastic holds the stresses of the elements that have yielded, or have residual stress or heat.
	// Without it they count as elastic, so take the state of a run from output.Frame.StressState.
	Inelastic inelastic.State
}

// Options choose the theory.
type Options struct {
	// Refined adds the Wagner and anticlastic stresses of wide rectangular leaves.
	Refined bool
	// Rigid also counts the beams that have a section, and are wholly rigid and without stiffness.
	Rigid bool
}

// Recovery finds the stresses of one model. It is not for concurrent use.
type Recovery struct {
	model *model.Model
	// beams lists first those that count for the peak, of which there are counted.
	beams   []beam
	counted int
	// beamOf gives, by element index, a place in beams or −1.
	beamOf []int
	leaves leaves
	// trusses are those that count, and trussOf gives their places by element index.
	trusses  []truss
	trussOf  map[int]int
	profiles profiles
	solids   []meshed
	// unknown marks, by index, the elements that some state has given no stress.
	unknown map[int]bool

	// The rest is working storage.
	solved  solution
	ends    endForces
	bounds  []float64
	tapered outline
}

// solution holds what a state gives, by beam, by piece of a leaf and by truss.
type solution struct {
	loads    []beamLoads
	twists   []twist
	tensions []tension
}

// New prepares the recovery. It returns nil if there is no meshed solid, and no beam or truss has a section,
// leaving aside those that are wholly rigid and without stiffness.
func New(m *model.Model, o Options) *Recovery {
	solids := findSolids(m)
	if solids == nil && !slices.ContainsFunc(m.Elements, func(el model.Element) bool {
		return m.Drawing.SectionOf(el.Number) != nil || el.Describe().Spec.Section != nil
	}) {
		return nil
	}
	r := &Recovery{model: m, solids: solids, trussOf: map[int]int{}, profiles: profiles{}, unknown: map[int]bool{}}
	var counted, others []beam
	outlines := map[model.Section]*outline{}
	for i := range m.Elements {
		if t, counts := newTruss(m, i, r.profiles); counts {
			r.trussOf[i], r.trusses = len(r.trusses), append(r.trusses, t)
		}
		if m.Elements[i].Describe().Rigidity == nil {
			continue
		}
		if b := newBeam(m, i, o, outlines, r.profiles); b.counts {
			counted = append(counted, b)
		} else {
			others = append(others, b)
		}
	}
	if len(counted)+len(r.trusses)+len(solids) == 0 {
		return nil
	}
	r.beams, r.counted = append(counted, others...), len(counted)
	r.beamOf = slices.Repeat([]int{-1}, len(m.Elements))
	for i, b := range r.beams {
		r.beamOf[b.index] = i
	}
	r.leaves = findLeaves(m, r.beams[:r.counted])
	r.solved = r.newSolution()
	r.bounds = make([]float64, r.counted)
	return r
}

func (r *Recovery) newSolution() solution {
	return solution{make([]beamLoads, len(r.beams)), make([]twist, len(r.leaves.pieces)), make([]tension, len(r.trusses))}
}

// solve finds the forces along the first n beams, and the trusses.
func (r *Recovery) solve(s State, n int, into solution) {
	for i := range n {
		r.ends.recoverLoads(r.model, &r.beams[i], s, &into.loads[i])
	}
	r.leaves.solve(s.X, into)
	for i := 0; len(r.profiles) > 0 && i < n; i++ {
		if b := &r.beams[i]; b.profile != nil && s.Inelastic.At(b.index) == nil {
			b.noteTwist(r.forces(into, i, 0.5))
		}
	}
	for i := range r.trusses {
		t := &r.trusses[i]
		into.tensions[i] = t.tension(r.model, s)
		t.buckled = t.buckled || t.euler > 0 && into.tensions[i].at(0.5) < -t.euler
	}
}

// SectionForces act on the face whose outward normal is x′, along and about the
// section's own deformed axes.
type SectionForces struct {
	// Normal is positive in tension.
	Normal, ShearY, ShearZ float64
	// Torque is the whole moment about x′. Of that, SaintVenant is carried by
	// torsional shear, and Warping by normal stresses: the slope of the
	// bimoment, and the Wagner torques of an element that has them.
	// On a profile those two make up the torque about the shear centre.
	Torque, SaintVenant, Warping float64
	MomentY, MomentZ             float64
	// Bimoment is −EIw φ″, for the angle of twist φ.
	Bimoment float64
	// WarpingShear is, on a profile, the slope of the bimoment: the part of Warping that causes shear.
	WarpingShear float64
}

// forces evaluates a solution in beam i.
func (r *Recovery) forces(s solution, i int, along float64) SectionForces {
	l := &s.loads[i]
	f := SectionForces{
		Normal: l.force[0].at(along), ShearY: l.force[1].at(along), ShearZ: l.force[2].at(along),
		Torque: l.moment[0].at(along), MomentY: l.moment[1].at(along), MomentZ: l.moment[2].at(along),
	}
	b := &r.beams[i]
	switch {
	case b.pieces > 0:
		j := b.firstPiece
		for j < b.firstPiece+b.pieces-1 && along > r.leaves.pieces[j].to {
			j++
		}
		f.SaintVenant, f.Bimoment = s.twists[j].at(&r.leaves.pieces[j], along)
	case !b.counts && b.warpings == 2:
		f.SaintVenant, f.Bimoment = math.NaN(), math.NaN()
	default:
		f.SaintVenant = uniformTorque(f.Torque, max(1+b.byTension*f.Normal, leastStiffening), b.cubic)
	}
	f.Warping = f.Torque - f.SaintVenant
	if b.profile != nil {
		b.splitTorque(&f, l.twisting.at(along))
	}
	return f
}

// Field holds the stresses of one state. It keeps no reference to that state,
// stays valid when the Recovery is used again, and may be shared among goroutines.
type Field struct {
	recovery  *Recovery
	solved    solution
	inelastic inelastic.State
	// loads are those of the solids, by element index.
	loads map[int][]float64
}

// Field solves a state for evaluation anywhere.
func (r *Recovery) Field(s State) Field {
	f := Field{r, r.newSolution(), s.Inelastic, r.loadsOnSolids(s)}
	r.solve(s, len(r.beams), f.solved)
	return f
}

// Forces returns the section forces of a beam, or of a truss with a section,
// given by its index in Model.Elements. They are NaN for other elements, as are the
// bimoment and the parts of the torque in a beam that has warping nodes but no section, or is inelastic.
func (f Field) Forces(elementIndex int, along float64) SectionForces {
	if i, counts := f.recovery.trussOf[elementIndex]; counts {
		return SectionForces{Normal: f.solved.tensions[i].at(clamp(along, 0, 1))}
	}
	i := f.recovery.beamOf[elementIndex]
	if i < 0 {
		nan := math.NaN()
		return SectionForces{nan, nan, nan, nan, nan, nan, nan, nan, nan, nan}
	}
	forces := f.recovery.forces(f.solved, i, clamp(along, 0, 1))
	if nan := math.NaN(); f.inelastic.At(elementIndex) != nil && f.recovery.beams[i].pieces > 0 {
		forces.SaintVenant, forces.Warping, forces.Bimoment, forces.WarpingShear = nan, nan, nan, nan
	}
	return forces
}

// VonMises returns the stress at a place, or at the nearest one inside the beam.
// It is NaN for an element that does not count for the peak: one that is no
// beam or truss, has no section, or is wholly rigid and without stiffness.
// So it is in an inelastic element, whose stress is known in its fibres only.
func (f Field) VonMises(elementIndex int, along, y, z float64) float64 {
	r := f.recovery
	if f.inelastic.At(elementIndex) != nil {
		return math.NaN()
	}
	if p := r.profileOf(elementIndex); p != nil {
		return p.stress(y, z, f.Forces(elementIndex, along)).VonMises()
	}
	if i, counts := r.trussOf[elementIndex]; counts {
		return math.Abs(f.Forces(elementIndex, along).Normal) / r.trusses[i].area
	}
	i := r.beamOf[elementIndex]
	if i < 0 || i >= r.counted {
		return math.NaN()
	}
	along = clamp(along, 0, 1)
	b := &r.beams[i]
	sec := b.sectionAt(along)
	load := b.load(&sec, r.forces(f.solved, i, along))
	p := sec.spot(sec.locate(y, z))
	return math.Sqrt(load.squared(&p))
}

// profileOf returns the profile of a beam or a truss, or nil.
func (r *Recovery) profileOf(elementIndex int) *solvedProfile {
	if i := r.beamOf[elementIndex]; i >= 0 {
		return r.beams[i].profile
	}
	if i, counts := r.trussOf[elementIndex]; counts {
		return r.trusses[i].profile
	}
	return nil
}

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

// nodesOf returns the indices of an element's nodes that are of one of the kinds.
func nodesOf(m *model.Model, el *model.Element, kinds ...element.NodeKind) (nodes [2]int, count int) {
	for _, n := range el.Nodes {
		if count < len(nodes) && slices.Contains(kinds, m.Nodes[n].Kind) {
			nodes[count] = n
			count++
		}
	}
	return nodes, count
}
