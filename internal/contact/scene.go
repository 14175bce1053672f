package contact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
)

// A Beam is an element whose surface takes part in contact.
type Beam struct {
	// Element is an index into the model's, and Number that of its author's beam.
	Element, Number int
	Frames          [2]Frame
	// Axes are x′, y′ and z′ at p and at q at the start. Scale multiplies the Section's y′ and z′ there.
	Axes    [2][3]r3.Vec
	Scale   [2][2]float64
	Length  float64
	Section Section
	// EA is zero for a beam that is rigid.
	EA, EI, Friction float64
}

// A Group is some beams with an Obstacle, or without one against each other; or it is a Joint.
type Group struct {
	// Name is how results call it, such as obstacle1, and Line is that of its statement.
	Name     string
	Line     int
	Obstacle *Obstacle
	Beams    []Beam
	Joint    *Joint

	// Its beams are the bodies from first on, and its obstacle follows them.
	first int
	// near holds the pairs of beams that are neighbours, and so never touch.
	near map[[2]int]bool
}

// A Joint has a stop on a deformation, or dry friction in it.
type Joint struct {
	element.Kinematics
	Nodes []Node
	// Deformation counts within the element, whose Count deformations start at Start in e.
	Number, Start, Count, Deformation int
	// A stop keeps Side·(e − Limit) from falling below zero. Without a Side, Friction is the force that resists sliding.
	Side, Limit, Friction float64
	// Unit is 1 for an angle, and else the size of the model.
	Unit float64
}

// A Scene is all that can touch in a model. It is never modified.
type Scene struct {
	Groups []Group

	planar, touching bool
	// size is the model's, and force a typical one, from which what is rigid takes its stiffness.
	size, force float64
	bodies      []body
	features    []*feature
	start       []float64
}

// NewScene takes over the groups of a model that starts at x. The size and the force are typical of it.
func NewScene(groups []Group, planar bool, x []float64, size, force float64) *Scene {
	s := &Scene{Groups: groups, planar: planar, size: size, force: force, start: x}
	for i := range groups {
		g := &groups[i]
		g.first, s.touching = len(s.bodies), g.Obstacle == nil
		for k := range g.Beams {
			s.bodies = append(s.bodies, s.bodyOf(&g.Beams[k]))
		}
		at := map[int][][2]int{}
		for k, beam := range g.Beams {
			for end, frame := range beam.Frames {
				at[frame.Position.Index] = append(at[frame.Position.Index], [2]int{k, end})
			}
		}
		for k := range g.Beams {
			lay := surveyor{s, g.first + k, &s.bodies[g.first+k], [2]ending{s.endingOf(g, at, k, 0), s.endingOf(g, at, k, 1)}}
			lay.lay()
		}
		if o := g.Obstacle; o != nil {
			if o.Shape == Tube {
				o.layTube()
			}
			b := body{frames: [2]Frame{o.Frame}, obstacle: o}
			b.origin, _ = o.Frame.at(x)
			lay := surveyor{Scene: s, index: len(s.bodies)}
			lay.add(&b.targets, feature{dim: o.dim()})
			if o.Shape == Sphere {
				lay.add(&b.probes, feature{})
			}
			s.bodies = append(s.bodies, b)
		} else {
			s.findNeighbours(g, at)
		}
	}
	return s
}

// Play returns about how far a contact gives under a high load.
func (s *Scene) Play() float64 {
	play := depthOfUnit * s.size
	for i := range s.bodies {
		play = max(play, depthOfSize*s.bodies[i].size)
	}
	return fade * play
}

func (s *Scene) bodyOf(beam *Beam) body {
	b := body{frames: beam.Frames, beam: beam, friction: beam.Friction}
	b.size, b.outer = beam.Section.sizes()
	b.size *= min(beam.Scale[1][0], beam.Scale[1][1], 1)
	// A contact is about as stiff as a cube of the beam's material.
	if b.stiffness = beam.EA / b.size; beam.EA == 0 {
		b.stiffness = max(12*beam.EI/(b.size*b.size*b.size), s.force/(depthOfSize*b.size))
	}
	// More than a thousand times the element's own stiffness only makes it harder to find where a long contact bears.
	if b.flank = b.stiffness; beam.EI > 0 {
		b.flank = min(b.stiffness, 1e4*beam.EI/(beam.Length*beam.Length*beam.Length))
	}
	return b
}

func (b *body) stiffnessAt(f *feature) float64 {
	if f.cap || f.span[0].xi == 0 && slices.ContainsFunc(f.inward, func(d local) bool { return d.xi != 0 }) {
		return b.stiffness
	}
	return b.flank
}

// next returns the beam and its end that continue an end smoothly.
func (g *Group) next(at map[int][][2]int, k, end int) (other [2]int, ok bool) {
	a := &g.Beams[k]
	for _, other := range at[a.Frames[end].Position.Index] {
		b := &g.Beams[other[0]]
		along := r3.Dot(a.Axes[end][0], b.Axes[other[1]][0]) * float64(1-2*end) * float64(2*other[1]-1)
		twist := math.Abs(r3.Dot(a.Axes[end][1], b.Axes[other[1]][1]))
		if other[0] != k && a.Frames[end] == b.Frames[other[1]] && along > 1-1e-5 && a.sectionAt(end).equals(b.sectionAt(other[1])) && (twist > 1-1e-5 || a.Section.Radius > 0) {
			return other, true
		}
	}
	return other, false
}

func (b *Beam) sectionAt(end int) Section { return b.Section.scaled(b.Scale[end]) }

func (s *Scene) endingOf(g *Group, at map[int][][2]int, k, end int) (e ending) {
	other, smooth := g.next(at, k, end)
	if smooth {
		e = ending{smooth: true, lent: other[0] < k, next: g.Beams[other[0]].Length}
	}
	for ; smooth && e.free < s.bodies[g.first+k].outer; other, smooth = g.next(at, other[0], 1-other[1]) {
		e.free += g.Beams[other[0]].Length
	}
	return e
}

// findNeighbours notes the beams that are joined by a way too short to fold back on.
func (s *Scene) findNeighbours(g *Group, at map[int][][2]int) {
	g.near = map[[2]int]bool{}
	widest := 0.0
	for k := range g.Beams {
		widest = max(widest, s.bodies[g.first+k].outer)
	}
	for k, beam := range g.Beams {
		reached := map[int]float64{}
		var walk func(node int, way float64)
		walk = func(node int, way float64) {
			if known, ok := reached[node]; ok && known <= way || way > 1.6*(s.bodies[g.first+k].outer+widest) {
				return
			}
			reached[node] = way
			for _, other := range at[node] {
				b := &g.Beams[other[0]]
				if way <= 1.6*(s.bodies[g.first+k].outer+s.bodies[g.first+other[0]].outer) {
					g.near[[2]int{k, other[0]}] = true
				}
				walk(b.Frames[1-other[1]].Position.Index, way+b.Length)
			}
		}
		walk(beam.Frames[0].Position.Index, 0)
		walk(beam.Frames[1].Position.Index, 0)
	}
}

// holds reports whether a point lies in a beam, to within a margin.
func (b *body) holds(p *pose, point r3.Vec, margin float64) bool {
	at := local{xi: 0.5}
	var w r3.Vec
	for range 8 {
		centre, slope := p.point(at), p.slope(at, local{xi: 1})
		d := slope.in(p)
		w = r3.Sub(point, centre.in(p))
		at.xi = min(1.5, max(-0.5, at.xi+r3.Dot(w, d)/r3.Dot(d, d)))
	}
	for k, into := range [2]*float64{&at.y, &at.z} {
		axis := vec.Plus(r3.Scale(1-at.xi, p.axes[0][k+1]), at.xi, p.axes[1][k+1])
		*into = r3.Dot(w, axis) / r3.Dot(axis, axis)
	}
	return math.Abs(at.xi-0.5) <= 0.5+margin/b.beam.Length && b.beam.Section.holds(at, margin)
}
