package contact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

const (
	// A law's depth is depthOfSize of the section's smallest size, or depthOfUnit of a joint's unit.
	depthOfSize, depthOfUnit = 2e-5, 1e-8
	// In units of that, a gap of touches is closed, and a probe at deep has gone further than any load takes it.
	touches, deep = 1e-6, 50
	// stiffest is the depth, in that unit too, from which a law is straight.
	stiffest = 30
)

// A law is the force k·depth·(exp(d/depth) − 1) at the penetration d. It starts with the stiffness k, and
// stiffens with the force, so that no load goes deep. Without a depth it is linear. Friction sticks on a spring of its own.
type law struct {
	k, depth, spring float64
	// friction is Coulomb's coefficient, and grip a force of friction that needs no load.
	friction, grip float64
}

func (l law) force(d float64) float64 {
	if l.depth == 0 || d <= 0 {
		return l.k * d
	}
	u := d / l.depth
	curved := min(u, stiffest)
	return l.k * l.depth * (math.Expm1(curved) + math.Exp(curved)*(u-curved))
}

func (l law) energy(d float64) float64 {
	if l.depth == 0 || d <= 0 {
		return l.k * d * d / 2
	}
	return l.depth * (l.force(d) - l.k*d)
}

// at returns the penetration and the stiffness at a force.
func (l law) at(force float64) (d, stiffness float64) {
	if l.depth == 0 || force <= 0 {
		return force / l.k, l.k
	}
	curved := min(force, l.force(stiffest*l.depth))
	stiffness = l.k + curved/l.depth
	return l.depth*math.Log1p(curved/(l.k*l.depth)) + (force-curved)/stiffness, stiffness
}

func (l law) limit(force float64) float64 { return l.grip + l.friction*max(force, 0) }

// A guess is the point about which Newton's method takes a law as linear. Its force is an unknown
// of its own, so the false penetration that a step leaves neither closes nor opens a contact.
type guess struct {
	released, slips bool
	force           float64
	// slip is the trial slip, and drag the force of friction over its limit.
	slip, drag r3.Vec
}

// exact returns the guess at which the linear law is the true one.
func (l law) exact(gap float64, slip r3.Vec) guess {
	g := guess{force: max(0, l.force(-gap)), slip: slip}
	if length := vec.Length(slip); length > 0 && l.spring*length > l.limit(g.force)*(1+1e-9) {
		g.slips, g.drag = true, r3.Scale(1/length, slip)
	}
	return g
}

// A response is what a law gives. Friction is the force that resists the slip, and byLoad its derivative by the Normal force.
type response struct {
	Normal           float64
	friction, byLoad r3.Vec
	// The stiffness in slip is across·(I − sym(drag ⊗ along)).
	stiffness, across float64
	drag, along       r3.Vec
}

// linear evaluates the law about a guess. That of a slip is the primal-dual one of Chan, Golub and Mulet (1999), with which its direction converges.
func (l law) linear(g *guess, gap float64, slip r3.Vec) (r response) {
	d, stiffness := l.at(g.force)
	if l.grip == 0 {
		r.Normal, r.stiffness = g.force+stiffness*(-gap-d), stiffness
	}
	switch length := vec.Length(g.slip); {
	case l.friction == 0 && l.grip == 0:
	case !g.slips || length == 0:
		r.friction, r.across = r3.Scale(l.spring, slip), l.spring
	default:
		r.along, r.drag, r.across = r3.Scale(1/length, g.slip), g.drag, min(l.spring, l.limit(g.force)/length)
		r.byLoad = r3.Scale(l.friction, r.along)
		r.friction = r3.Add(r3.Scale(l.grip+l.friction*r.Normal, r.along), r.bySlip(r3.Sub(slip, g.slip)))
	}
	return r
}

func (r *response) bySlip(change r3.Vec) r3.Vec {
	return r3.Scale(r.across, vec.Plus(vec.Plus(change, -r3.Dot(r.along, change)/2, r.drag), -r3.Dot(r.drag, change)/2, r.along))
}

// next returns the guess after a step that leads to a gap and a slip.
func (l law) next(g *guess, gap float64, slip r3.Vec) guess {
	r := l.linear(g, gap, slip)
	next := guess{force: r.Normal, slip: slip}
	if l.grip == 0 && !(r.Normal > 0) {
		if next.force = max(0, min(l.force(-gap), g.force)); gap > touches*l.depth {
			return guess{released: true}
		}
	}
	limit, size := l.limit(next.force), vec.Length(r.friction)
	// A slip that turns back may have stuck on the way.
	if next.slips = l.spring*vec.Length(slip) > limit && !(g.slips && r3.Dot(slip, g.slip) < 0); next.slips && size > 0 {
		next.drag = r3.Scale(1/max(size, limit), r.friction)
	}
	return next
}
