// Package contact finds where beams touch obstacles and each other, and the forces there. It also has the stops and the friction of joints.
//
// A surface is a set of features (feature.go): probes, which are points or paths, and targets, on which a point is projected.
// A Spot is a probe and a target at their least distance (nearest.go). scene.go makes the features, search.go pairs them, spot.go has
// the derivatives, law.go the forces, and tracker.go what Newton's method and a committed step keep of them.
package contact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A Node is one of the model's, with its Size coordinates from Start on. The zero value is the ground.
type Node struct{ Index, Start, Size int }

// A Frame is a position node and an orientation node.
type Frame struct{ Position, Orientation Node }

// A rotation holds the images of the global axes.
type rotation [3]r3.Vec

func (r *rotation) turn(v r3.Vec) r3.Vec {
	return vec.Plus(vec.Plus(r3.Scale(v.X, r[0]), v.Y, r[1]), v.Z, r[2])
}

func (r *rotation) back(v r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(r[0], v), Y: r3.Dot(r[1], v), Z: r3.Dot(r[2], v)}
}

func (f Frame) at(x []float64) (place r3.Vec, r rotation) {
	if f.Position.Size > 0 {
		place = vec.Point(x[f.Position.Start:][:f.Position.Size])
	}
	switch q := x[f.Orientation.Start:]; f.Orientation.Size {
	case 0:
		return place, rotation{{X: 1}, {Y: 1}, {Z: 1}}
	case 1:
		sin, cos := math.Sincos(q[0])
		return place, rotation{{X: cos, Y: sin}, {X: -sin, Y: cos}, {Z: 1}}
	default:
		s, a, b, c := q[0], q[1], q[2], q[3]
		k := 2 / (s*s + a*a + b*b + c*c)
		return place, rotation{
			{X: 1 - k*(b*b+c*c), Y: k * (a*b + s*c), Z: k * (a*c - s*b)},
			{X: k * (a*b - s*c), Y: 1 - k*(a*a+c*c), Z: k * (b*c + s*a)},
			{X: k * (a*c + s*b), Y: k * (b*c - s*a), Z: 1 - k*(a*a+b*b)},
		}
	}
}

// A body is a beam or an obstacle, which uses its first frame only.
type body struct {
	frames [2]Frame
	// beam is nil for an obstacle, and obstacle for a beam. origin is where an obstacle's position node starts.
	beam     *Beam
	obstacle *Obstacle
	origin   r3.Vec
	// probes look for targets; sharp edges look for each other.
	probes, targets, edges []*feature
	// size is the section's smallest, and outer its largest distance from the centre line.
	size, outer, friction float64
	// stiffness is that of a contact at an end, and flank that of one along the side.
	stiffness, flank float64
}

// A pose is a body in one configuration.
type pose struct {
	place [2]r3.Vec
	turn  [2]rotation
	// axes are x′ times the length, y′ and z′ at each end of a beam, which strays from its chord by at most bulge.
	axes  [2][3]r3.Vec
	bulge float64
}

func (b *body) put(p *pose, x []float64) {
	p.place[0], p.turn[0] = b.frames[0].at(x)
	if b.beam == nil {
		return
	}
	p.place[1], p.turn[1] = b.frames[1].at(x)
	p.bulge = 0
	for end := range p.axes {
		for k, size := range [3]float64{b.beam.Length, b.beam.Scale[end][0], b.beam.Scale[end][1]} {
			p.axes[end][k] = r3.Scale(size, p.turn[end].turn(b.beam.Axes[end][k]))
		}
		p.bulge += 0.15 * vec.Length(r3.Sub(p.axes[end][0], r3.Sub(p.place[1], p.place[0])))
	}
}

// A lever is a vector Σ weight·place + arm over the frames of a body, whose arms turn with them.
type lever struct {
	weight [2]float64
	arm    [2]r3.Vec
}

func (l *lever) in(p *pose) r3.Vec {
	return vec.Plus(vec.Plus(r3.Add(l.arm[0], l.arm[1]), l.weight[0], p.place[0]), l.weight[1], p.place[1])
}

// earlier returns the same material point in another pose.
func (l lever) earlier(now, then *pose) r3.Vec {
	for k := range l.arm {
		l.arm[k] = then.turn[k].turn(now.turn[k].back(l.arm[k]))
	}
	return l.in(then)
}

// A local is a place in a beam, or a change of it: the fraction of the length, y′ and z′.
type local struct{ xi, y, z float64 }

func (a local) plus(c float64, b local) local { return local{a.xi + c*b.xi, a.y + c*b.y, a.z + c*b.z} }

func (p *pose) across(end int, a local) r3.Vec {
	return vec.Plus(r3.Scale(a.y, p.axes[end][1]), a.z, p.axes[end][2])
}

// point returns a beam's point: on Hermite's cubic through its ends, with the section blended between theirs.
func (p *pose) point(a local) lever {
	s, t := a.xi, 1-a.xi
	return lever{[2]float64{t * t * (1 + 2*s), s * s * (1 + 2*t)}, [2]r3.Vec{
		vec.Plus(r3.Scale(t, p.across(0, a)), s*t*t, p.axes[0][0]), vec.Plus(r3.Scale(s, p.across(1, a)), -s*s*t, p.axes[1][0]),
	}}
}

// slope returns the derivative of point along d.
func (p *pose) slope(a, d local) lever {
	s, t := a.xi, 1-a.xi
	return lever{[2]float64{-6 * s * t * d.xi, 6 * s * t * d.xi}, [2]r3.Vec{
		vec.Plus(p.across(0, local{}.plus(t, d).plus(-d.xi, a)), d.xi*t*(1-3*s), p.axes[0][0]),
		vec.Plus(p.across(1, local{}.plus(s, d).plus(d.xi, a)), d.xi*s*(1-3*t), p.axes[1][0]),
	}}
}

// curve returns the second derivative of point along d and e.
func (p *pose) curve(a, d, e local) r3.Vec {
	s, mixed := a.xi, local{}.plus(d.xi, e).plus(e.xi, d)
	bend := vec.Plus(vec.Plus(r3.Scale(6-12*s, r3.Sub(p.place[1], p.place[0])), 6*s-4, p.axes[0][0]), 6*s-2, p.axes[1][0])
	return vec.Plus(r3.Sub(p.across(1, mixed), p.across(0, mixed)), d.xi*e.xi, bend)
}

// flat returns the part of v across the unit vector n.
func flat(v, n r3.Vec) r3.Vec { return vec.Plus(v, -r3.Dot(v, n), n) }

// normalsOf completes a unit vector to a right-handed frame.
func normalsOf(n r3.Vec) [2]r3.Vec {
	axis := r3.Vec{Z: 1}
	if math.Abs(n.Z) > 0.7 {
		axis = r3.Vec{X: 1}
	}
	first := vec.Unit(r3.Cross(axis, n))
	return [2]r3.Vec{first, r3.Cross(n, first)}
}
