package contact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A feature is a point, a path or a sheet of a body, thickened by a radius. Those of a beam have parameters from −1 to 1.
type feature struct {
	id, body int
	// dim counts the parameters.
	dim int
	// A beam's feature is centre + Σ z·span, or with arc a part of a circle whose angle and radius are the y and z of that.
	centre local
	span   [2]local
	arc    bool
	// radius is that at p and at q, times the body's scale.
	radius [2]float64
	// Each parameter rounds off at its low and high end, so that a neighbour takes over without a jump.
	ends [2][2]rounding
	// inward lists directions in which there is material. The normal of a sheet is the product of its spans.
	inward []local
	// A point's host is a path through it, at z = 0, if the surface is smooth there.
	host *feature
	// forward and backward bound how far the normal may point along the beam, as sines.
	forward, backward float64
	// cap marks the face of an end, and rib a path across the beam between its ends, which only a cylinder needs.
	cap, rib bool
	// share is the length that a point stands for on a soft wall.
	share float64
}

// A rounding lets a feature fall back by fade from the parameter ±from to ±to, where it ends.
type rounding struct{ from, to float64 }

// fade is in units of the depth over which a contact's force grows by the factor e.
const fade = 8

// A jet is a feature at some parameters: its point with two derivatives, and likewise what it adds to the gap.
type jet struct {
	z      [2]float64
	point  lever
	slopes [2]lever
	p      r3.Vec
	d      [2]r3.Vec
	dd     [2][2]r3.Vec
	radius float64
	xi     float64
	c      float64
	dc, cc [2]float64
}

// evaluate fills a jet for its parameters, without the roundings.
func (f *feature) evaluate(j *jet, b *body, p *pose) {
	j.dc, j.cc = [2]float64{}, [2]float64{}
	if b.beam == nil {
		b.obstacle.evaluate(j, b, p)
		return
	}
	at, along := f.centre.plus(j.z[0], f.span[0]).plus(j.z[1], f.span[1]), f.span
	var inwards local
	if f.arc {
		sin, cos := math.Sincos(at.y)
		r, rate := at.z, f.span[0].y
		at, along[0], inwards = local{at.xi, r * cos, r * sin}, local{0, -r * rate * sin, r * rate * cos}, local{0, -r * rate * rate * cos, -r * rate * rate * sin}
	}
	j.point, j.xi, j.radius = p.point(at), at.xi, f.radius[0]+at.xi*(f.radius[1]-f.radius[0])
	j.p, j.c = j.point.in(p), -j.radius
	for i := range f.dim {
		j.slopes[i] = p.slope(at, along[i])
		j.d[i], j.dc[i] = j.slopes[i].in(p), (f.radius[0]-f.radius[1])*along[i].xi
		for k := range i + 1 {
			j.dd[i][k] = p.curve(at, along[i], along[k])
			j.dd[k][i] = j.dd[i][k]
		}
	}
	if f.arc && f.dim == 1 {
		j.dd[0][0] = p.across(int(at.xi), inwards)
	}
}

// round adds the roundings to a jet, and reports whether it lies on the feature.
func (f *feature) round(j *jet, depth float64) (on bool) {
	on = true
	for i := range f.dim {
		sign, end := 1.0, f.ends[i][1]
		if j.z[i] < 0 {
			sign, end = -1, f.ends[i][0]
		}
		beyond, width := sign*j.z[i]-end.from, end.to-end.from
		switch {
		case end.to == 0 || beyond <= 0:
		case beyond > width*(1+1e-9):
			on = false
		default:
			k := fade * depth / (width * width)
			j.c, j.dc[i], j.cc[i] = j.c+k*beyond*beyond, j.dc[i]+2*k*beyond*sign, j.cc[i]+2*k
		}
	}
	return on
}

// direction returns one of a beam as a unit vector.
func (p *pose) direction(xi float64, d local) r3.Vec {
	l := p.slope(local{xi: xi}, d)
	return vec.Unit(l.in(p))
}

// toCentre returns the unit vector from a point of a rim to its centre. The material lies that way too, and not only along the beam.
func (p *pose) toCentre(j *jet) r3.Vec { return vec.Unit(r3.Sub(p.place[int(j.xi)], j.p)) }

// faces reports whether a feature can be what the body meets first when it is pushed along n.
func (f *feature) faces(j *jet, b *body, p *pose, n r3.Vec) bool {
	if b.beam == nil {
		return b.obstacle.covers(j)
	}
	// What leans by more than this has a neighbour far deeper.
	const lean = 0.1
	for _, d := range f.inward {
		if r3.Dot(n, p.direction(j.xi, d)) < -lean {
			return false
		}
	}
	if f.arc && r3.Dot(n, p.toCentre(j)) < -lean {
		return false
	}
	if f.forward == 0 {
		return true
	}
	along := r3.Dot(n, p.direction(j.xi, local{xi: 1}))
	return -f.forward <= along && along <= f.backward
}

// bounds returns the box that a feature of a beam fills.
func (f *feature) bounds(b *body, p *pose) box {
	all, pad := emptyBox, max(f.radius[0], f.radius[1])
	if f.span[0].xi != 0 {
		pad += p.bulge
	}
	var j jet
	for corner := range 1 << f.dim {
		j.z = [2]float64{1.1 * float64(corner&1*2-1), 1.1 * float64(corner&2-1)}
		f.evaluate(&j, b, p)
		all = all.with(j.p)
	}
	if f.arc {
		pad += 0.4 * b.outer
	}
	return all.grown(pad + 0.02*b.size + 0.02*vec.Length(r3.Sub(p.across(1, f.centre), p.across(0, f.centre))))
}
