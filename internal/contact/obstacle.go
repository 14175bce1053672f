package contact

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// Shape is the kind of an obstacle.
type Shape int

// The shapes.
const (
	Plane Shape = iota
	Cylinder
	Sphere
	Tube
)

// An Obstacle is a rigid body, placed as it is at the start.
type Obstacle struct {
	Number int
	Shape  Shape
	// Direction is the unit normal of a plane or the axis of a cylinder.
	Point, Direction r3.Vec
	Radius           float64
	// A tube runs through Points with Radii. Wall, unless zero, is the force on a unit length of beam for a unit depth.
	Points []r3.Vec
	Radii  []float64
	Wall   float64
	// Frame is what it rides on.
	Frame Frame

	knots []knot
	spans *tree
}

// A knot is a point of a tube's axis, at the length s along it.
type knot struct {
	s, radius, widening float64
	point, tangent      r3.Vec
}

// akima weighs the slopes before and after a knot by how much the slope changes beyond each, so that a straight run stays straight.
func akima(changeBefore, changeAfter, lengthBefore, lengthAfter float64) (shareAfter float64) {
	if changeBefore > 1e-3*changeAfter+1e-9 && changeAfter > 1e-3*changeBefore+1e-9 || changeBefore+changeAfter < 1e-8 {
		return lengthBefore / (lengthBefore + lengthAfter)
	}
	return changeBefore / (changeBefore + changeAfter)
}

func (o *Obstacle) layTube() {
	n := len(o.Points)
	chord := func(i int) r3.Vec { return r3.Sub(o.Points[i+1], o.Points[i]) }
	rise := func(i int) float64 { return (o.Radii[i+1] - o.Radii[i]) / vec.Length(chord(i)) }
	turn := func(i int) float64 {
		i = min(max(i, 1), n-2)
		return vec.Angle(chord(i-1), chord(i))
	}
	o.knots = make([]knot, n)
	for i := range o.knots {
		before, after := max(i-1, 0), min(i, n-2)
		k := knot{radius: o.Radii[i], point: o.Points[i], tangent: vec.Unit(chord(after))}
		if before != after {
			share := akima(turn(i-1), turn(i+1), vec.Length(chord(before)), vec.Length(chord(after)))
			k.tangent = vec.Unit(vec.Plus(r3.Scale(share, k.tangent), 1-share, vec.Unit(chord(before))))
		}
		if a, b := rise(before), rise(after); a*b > 0 {
			k.widening = 2 * a * b / (a + b)
		}
		o.knots[i] = k
	}
	// Each end goes on as a circle.
	for _, end := range [][3]int{{0, 1, 0}, {n - 1, n - 2, n - 2}} {
		along := vec.Unit(chord(end[2]))
		next := o.knots[end[1]].tangent
		o.knots[end[0]].tangent = vec.Plus(next, -2, flat(next, along))
	}
	boxes := make([]box, n-1)
	for i := range boxes {
		a, b := &o.knots[i], &o.knots[i+1]
		length, cos := vec.Length(chord(i)), math.Cos(vec.Angle(a.tangent, b.tangent)/4)
		b.s = a.s + length/(cos*cos)
		boxes[i] = emptyBox.with(a.point).with(b.point).grown(3*max(a.radius, b.radius) + 0.3*length)
	}
	o.spans = newTree(boxes)
}

// Length returns that of a tube.
func (o *Obstacle) Length() float64 { return o.knots[len(o.knots)-1].s }

// Axis returns a tube's centre with two derivatives at the length s, and its radius likewise. Beyond each end it is a funnel.
func (o *Obstacle) Axis(s float64) (point [3]r3.Vec, radius [3]float64) {
	if s < 0 || s > o.Length() {
		k := &o.knots[0]
		if s > 0 {
			k = &o.knots[len(o.knots)-1]
		}
		const flare = 0.6
		u := 2 * (s - k.s) / k.radius
		root := math.Sqrt(1 + u*u)
		return [3]r3.Vec{vec.Plus(k.point, s-k.s, k.tangent), k.tangent},
			[3]float64{k.radius*(1+flare*(root-1)/2) + k.widening*k.radius*u/(2*root), flare*u/root + k.widening/(root*root*root), (2*flare - 6*k.widening*u/(root*root)) / (k.radius * root * root * root)}
	}
	i := sort.Search(len(o.knots)-2, func(i int) bool { return o.knots[i+1].s > s })
	a, b := &o.knots[i], &o.knots[i+1]
	l := b.s - a.s
	u := (s - a.s) / l
	t := 1 - u
	point[0], radius[0] = a.point, a.radius
	for k, w := range [3][3]float64{{u * u * (1 + 2*t), l * u * t * t, -l * u * u * t}, {6 * u * t / l, t * (1 - 3*u), u * (1 - 3*t)}, {(6 - 12*u) / (l * l), (6*u - 4) / l, (6*u - 2) / l}} {
		point[k] = vec.Plus(vec.Plus(vec.Plus(point[k], w[0], r3.Sub(b.point, a.point)), w[1], a.tangent), w[2], b.tangent)
		radius[k] += w[0]*(b.radius-a.radius) + w[1]*a.widening + w[2]*b.widening
	}
	return point, radius
}

// nearestIn returns about where the axis, in some spans, comes nearest to a point.
func (o *Obstacle) nearestIn(spans []int, point r3.Vec) (s float64) {
	least := math.Inf(1)
	for _, i := range spans {
		a, b := &o.knots[i], &o.knots[i+1]
		chord, to := r3.Sub(b.point, a.point), r3.Sub(point, a.point)
		u := min(1, max(0, r3.Dot(to, chord)/r3.Dot(chord, chord)))
		if off := vec.Plus(to, -u, chord); r3.Dot(off, off) < least {
			least, s = r3.Dot(off, off), a.s+u*(b.s-a.s)
		}
	}
	return s
}

func (o *Obstacle) dim() int { return [...]int{Plane: 2, Cylinder: 1, Sphere: 0, Tube: 1}[o.Shape] }

func (o *Obstacle) evaluate(j *jet, b *body, p *pose) {
	at, along := o.Point, [2]r3.Vec{o.Direction}
	j.radius, j.dd = o.Radius, [2][2]r3.Vec{}
	switch o.Shape {
	case Plane:
		along = normalsOf(o.Direction)
		at = vec.Plus(vec.Plus(at, j.z[0], along[0]), j.z[1], along[1])
	case Cylinder:
		at = vec.Plus(at, j.z[0], along[0])
	case Tube:
		point, radius := o.Axis(j.z[0])
		at, along[0], j.dd[0][0] = point[0], point[1], p.turn[0].turn(point[2])
		j.radius, j.dc[0], j.cc[0] = -radius[0], radius[1], radius[2]
	}
	j.point = lever{weight: [2]float64{1}, arm: [2]r3.Vec{p.turn[0].turn(r3.Sub(at, b.origin))}}
	j.p, j.c, j.xi = r3.Add(p.place[0], j.point.arm[0]), -j.radius, 0
	for i := range o.dim() {
		j.d[i] = p.turn[0].turn(along[i])
		j.slopes[i] = lever{arm: [2]r3.Vec{j.d[i]}}
	}
}

// covers reports whether a jet lies on the obstacle. A tube's funnels are two radii long.
func (o *Obstacle) covers(j *jet) bool {
	return o.Shape != Tube || j.z[0] > -2*o.Radii[0] && j.z[0] < o.Length()+2*o.Radii[len(o.Radii)-1]
}
