package stress

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
	"spacar/model"
)

// Axis returns a point of the bent centre line of an element, given by its
// index in Model.Elements, and the x′, y′ and z′ of the section there, at the
// coordinates x and the fraction along of the length from p. An element with fewer than two
// orientation nodes stays straight, unless it is element.Shaped. One without a position node,
// such as a hinge, gives the origin and its axes at p.
func Axis(m *model.Model, elementIndex int, x []float64, along float64) (point r3.Vec, axes [3]r3.Vec) {
	el := &m.Elements[elementIndex]
	if shaped, ok := el.Element.(element.Shaped); ok {
		return shaped.Station(gather(nil, x, el), along)
	}
	s, d := newSpan(m, el), el.Describe()
	if s.positions == 2 && s.orientations == 2 {
		c := s.curve(d, x)
		return r3.Add(c.start, c.offset(along)), c.axes(along)
	}
	if s.positions > 0 {
		point = s.vector(x, s.position[0])
	}
	var chord r3.Vec
	if s.positions == 2 {
		chord = r3.Sub(s.vector(x, s.position[1]), point)
	}
	axes = d.Axes
	if s.orientations > 0 {
		axes = s.rotation(x, 0).turn(axes)
	} else if vec.Length(chord) > 0 {
		axes[0] = vec.Unit(chord)
		if r3.Dot(axes[0], d.Axes[0]) > -1+1e-9 {
			axes[1] = carry(d.Axes[1], d.Axes[0], axes[0])
		}
		axes[2] = r3.Cross(axes[0], axes[1])
	}
	return vec.Plus(point, along, chord), axes
}

// span holds the nodes of an element's ends, as indices into Model.Nodes.
type span struct {
	nodes                             []model.Node
	position, orientation, warping    [2]int
	positions, orientations, warpings int
}

func newSpan(m *model.Model, el *model.Element) span {
	s := span{nodes: m.Nodes}
	s.position, s.positions = nodesOf(m, el, element.Position, element.PlanarPosition)
	s.orientation, s.orientations = nodesOf(m, el, element.Orientation, element.PlanarOrientation)
	s.warping, s.warpings = nodesOf(m, el, element.Warping)
	return s
}

// vector reads a position node from a slice that is ordered as x.
func (s *span) vector(x []float64, node int) r3.Vec { return vectorOf(s.nodes[node].Of(x)) }

func vectorOf(v []float64) r3.Vec {
	if len(v) == 2 {
		return r3.Vec{X: v[0], Y: v[1]}
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// euler holds Euler parameters.
type euler [4]float64

func (s *span) rotation(x []float64, end int) euler {
	v := s.nodes[s.orientation[end]].Of(x)
	if len(v) == 1 {
		sin, cos := math.Sincos(v[0] / 2)
		return euler{0: cos, 3: sin}
	}
	// The parameters of a mode shape that is enlarged for drawing are not of unit length.
	scale := 1 / math.Sqrt(v[0]*v[0]+v[1]*v[1]+v[2]*v[2]+v[3]*v[3])
	return euler{scale * v[0], scale * v[1], scale * v[2], scale * v[3]}
}

func (e euler) turn(axes [3]r3.Vec) [3]r3.Vec {
	x, y := element.Rotate(e[:], axes[0]), element.Rotate(e[:], axes[1])
	return [3]r3.Vec{x, y, r3.Cross(x, y)}
}

// spatial returns the vector part of scale·v·ē: with scale 2 an angular velocity
// or acceleration, with ½ a moment. A planar node's one value is that already.
func (e euler) spatial(scale float64, v []float64) r3.Vec {
	if len(v) == 1 {
		return r3.Vec{Z: v[0]}
	}
	l, w := vectorOf(e[1:]), vectorOf(v[1:])
	return r3.Scale(scale, vec.Plus(vec.Plus(r3.Cross(l, w), e[0], w), -v[0], l))
}

// curve is a deformed beam: a Hermite cubic, about which the section twists.
type curve struct {
	start, chord r3.Vec
	rotations    [2]euler
	ends         [2][3]r3.Vec
	// reach is the length of the end tangents, close to that of the arc.
	reach float64
	// rates are the rates of twist at the ends times the length, if cubicTwist.
	rates      [2]float64
	cubicTwist bool
}

func (s *span) curve(d *element.Description, x []float64) curve {
	c := curve{start: s.vector(x, s.position[0]), rotations: [2]euler{s.rotation(x, 0), s.rotation(x, 1)}}
	c.chord = r3.Sub(s.vector(x, s.position[1]), c.start)
	c.ends = [2][3]r3.Vec{c.rotations[0].turn(d.Axes), c.rotations[1].turn(d.EndAxes)}

	// The end slopes a and b lengthen the arc by (2a² − ab + 2b²)/30. A further
	// (a − b)²/48 keeps the cubic on the circle in pure bending.
	if l := vec.Length(c.chord); l > 0 {
		along := r3.Scale(1/l, c.chord)
		a, b := r3.Sub(c.ends[0][0], along), r3.Sub(c.ends[1][0], along)
		c.reach = l * (1 + (2*r3.Dot(a, a)-r3.Dot(a, b)+2*r3.Dot(b, b))/30 + r3.Norm2(r3.Sub(a, b))/48)
	}
	if s.warpings == 2 {
		c.cubicTwist = true
		for end, node := range s.warping {
			c.rates[end] = d.Length * x[s.nodes[node].Start]
		}
	}
	return c
}

// hermite returns the cubics of the value at q and of the slopes at p and q.
func hermite(xi float64) (value, slopeP, slopeQ float64) {
	return xi * xi * (3 - 2*xi), xi * (1 - xi) * (1 - xi), xi * xi * (xi - 1)
}

// offset returns the point of the centre line, from p.
func (c *curve) offset(xi float64) r3.Vec {
	h, p, q := hermite(xi)
	return vec.Plus(vec.Plus(r3.Scale(h, c.chord), p*c.reach, c.ends[0][0]), q*c.reach, c.ends[1][0])
}

// axes carries y′ from both ends to the tangent at xi, and shares out the angle between the two.
func (c *curve) axes(xi float64) [3]r3.Vec {
	switch {
	case xi == 0 || c.reach == 0:
		return c.ends[0]
	case xi == 1:
		return c.ends[1]
	}
	p, q := &c.ends[0], &c.ends[1]
	x := vec.Unit(vec.Plus(vec.Plus(r3.Scale(6*xi*(1-xi)/c.reach, c.chord), (1-xi)*(1-3*xi), p[0]), xi*(3*xi-2), q[0]))
	y, fromQ := carry(p[1], p[0], x), carry(q[1], q[0], x)
	z := r3.Cross(x, y)
	twist := math.Atan2(r3.Dot(fromQ, z), r3.Dot(fromQ, y))
	angle := xi * twist
	if c.cubicTwist {
		h, atP, atQ := hermite(xi)
		angle = h*twist + atP*c.rates[0] + atQ*c.rates[1]
	}
	sin, cos := math.Sincos(angle)
	return [3]r3.Vec{x, vec.Plus(r3.Scale(cos, y), sin, z), vec.Plus(r3.Scale(cos, z), -sin, y)}
}

// carry turns v, which is normal to from, by the least rotation that takes from to to.
func carry(v, from, to r3.Vec) r3.Vec {
	return vec.Plus(v, -r3.Dot(v, to)/max(1+r3.Dot(from, to), 1e-300), r3.Add(from, to))
}
