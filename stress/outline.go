package stress

import (
	"math"
	"slices"
)

// outline is a section with its edges tabulated for the search.
type outline struct {
	section
	// us and vs are the knots of the search, in the coordinates of spot.
	us, vs []float64
	edges  []edge
	spots  []spot
}

// An edge runs along v at u = level, or along u at v = level if across.
type edge struct {
	across bool
	level  float64
	// Its spots start at first.
	first int
}

// set tabulates a section, in the storage of the last one.
func (o *outline) set(s section) {
	o.section, o.us, o.vs, o.edges, o.spots = s, o.us[:0], o.vs[:0], o.edges[:0], o.spots[:0]
	if s.round {
		o.setRound()
	} else {
		o.setRectangle()
	}
	for i, e := range o.edges {
		o.edges[i].first = len(o.spots)
		for _, knot := range o.knots(e) {
			o.spots = append(o.spots, o.spot(e.point(knot)))
		}
	}
}

func (o *outline) setRound() {
	const rings, sectors = 4, 24
	for i := range rings + 1 {
		o.us = append(o.us, o.bore+(o.t/2-o.bore)*float64(i)/rings)
	}
	// The angles overlap, so that every hill has a knot on both sides.
	for i := -1; i <= sectors; i++ {
		o.vs = append(o.vs, 2*math.Pi*float64(i)/sectors)
	}
	o.edges = append(o.edges, edge{level: o.t / 2})
	if o.bore > 0 {
		o.edges = append(o.edges, edge{level: o.bore})
	}
}

func (o *outline) setRectangle() {
	for _, y := range [...]float64{-1, -0.94, -0.75, -0.4, 0, 0.4, 0.75, 0.94, 1} {
		o.us = append(o.us, y*o.t/2)
	}
	// The shear of torsion dies out within a few thicknesses of a corner.
	const parts = 12
	step := o.w / parts
	for _, depth := range [...]float64{0, 0.02, 0.07, 0.2, 0.45, 0.9, 1.6, 3, 6} {
		if depth*o.t < 0.8*step {
			o.vs = append(o.vs, depth*o.t-o.w/2)
		}
	}
	for i := 1; i < parts/2; i++ {
		o.vs = append(o.vs, float64(i)*step-o.w/2)
	}
	half := o.vs
	o.vs = append(o.vs, 0)
	for _, z := range slices.Backward(half) {
		o.vs = append(o.vs, -z)
	}
	o.edges = append(o.edges, edge{level: o.t / 2}, edge{level: -o.t / 2}, edge{across: true, level: o.w / 2}, edge{across: true, level: -o.w / 2})
}

func (o *outline) knots(e edge) []float64 {
	if e.across {
		return o.us
	}
	return o.vs
}

func (e edge) point(at float64) (u, v float64) {
	if e.across {
		return at, e.level
	}
	return e.level, at
}

// hotSpot is a point of a section with its squared stress.
type hotSpot struct{ u, v, value float64 }

// hottest returns the maximum over the section. One below floor may be underestimated.
func (o *outline) hottest(l *load, floor float64) hotSpot {
	var values [4][maxKnots]float64
	for i, e := range o.edges {
		for j := range o.knots(e) {
			values[i][j] = l.squared(&o.spots[e.first+j])
			floor = max(floor, values[i][j])
		}
	}
	best := hotSpot{value: -1}
	for i, e := range o.edges {
		if top := o.alongEdge(l, e, values[i][:len(o.knots(e))], floor); top.value > best.value {
			best = top
		}
	}

	// The stresses of all loads but the shear force are harmonic, which puts the
	// maximum on an edge. It can move inside only if that force outweighs them.
	const outweighs = 6
	a := l.amplitudes(&o.section)
	if max(a.bendingY, a.bendingZ, a.torsion) < outweighs*a.shear && a.shear*a.shear > flat*best.value {
		if top := o.inside(l); top.value > best.value {
			best = top
		}
	}
	return best
}

func (o *outline) alongEdge(l *load, e edge, values []float64, floor float64) hotSpot {
	top := summit(func(at float64) float64 {
		p := o.spot(e.point(at))
		return l.squared(&p)
	}, o.knots(e), values, floor)
	u, v := e.point(top.at)
	return hotSpot{u, v, top.value}
}

// inside searches the whole section, line by line.
func (o *outline) inside(l *load) hotSpot {
	line := func(u float64) hotSpot {
		var values [maxKnots]float64
		for j, v := range o.vs {
			p := o.spot(u, v)
			values[j] = l.squared(&p)
		}
		return o.alongEdge(l, edge{level: u}, values[:len(o.vs)], 0)
	}
	var values [maxKnots]float64
	for i, u := range o.us {
		values[i] = line(u).value
	}
	return line(summit(func(u float64) float64 { return line(u).value }, o.us, values[:len(o.us)], 0).at)
}
