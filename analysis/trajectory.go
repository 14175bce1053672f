package analysis

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/model"
	"spacar/solver"
)

// A pace takes a fraction from 0 to 1, from rest to rest: it gains speed during
// the rise time, cruises, and loses it in the same way.
type pace struct {
	start, duration, rise float64
	profile               model.Profile
}

func (p pace) at(t float64) (fraction, rate, acceleration float64) {
	t -= p.start
	speed := 1 / (p.duration - p.rise)
	switch {
	case t >= p.duration*(1+1e-12):
		return 1, 0, 0
	case t < p.rise:
		return p.front(t, speed)
	case t >= p.duration-p.rise:
		fraction, rate, acceleration = p.front(p.duration-t, speed)
		return 1 - fraction, rate, -acceleration
	}
	return speed * (t - p.rise/2), speed, 0
}

// front is the motion while it gains speed.
func (p pace) front(t, speed float64) (distance, rate, acceleration float64) {
	tau := t / p.rise
	distance, rate, acceleration = tau*tau/2, tau, 1
	switch p.profile {
	case model.SineProfile:
		sin, cos := math.Sincos(math.Pi * tau)
		distance, rate, acceleration = (tau-sin/math.Pi)/2, (1-cos)/2, math.Pi*sin/2
	case model.SquaredSineProfile:
		sin, cos := math.Sincos(2 * math.Pi * tau)
		distance, rate, acceleration = distance+(cos-1)/(4*math.Pi*math.Pi), tau-sin/(2*math.Pi), 1-cos
	}
	return speed * p.rise * distance, speed * rate, speed / p.rise * acceleration
}

// A leg moves one variable as a·cos(angle·s) + b·sin(angle·s), which is how an
// Euler parameter turns; or, with no angle, as a + b·s.
type leg struct {
	pace
	a, b, angle float64
}

// At implements model.Signal.
func (l leg) At(t float64) (value, rate, acceleration float64) {
	s, ds, dds := l.at(t)
	if l.angle == 0 {
		return l.a + l.b*s, l.b * ds, l.b * dds
	}
	sin, cos := math.Sincos(l.angle * s)
	value, slope := l.a*cos+l.b*sin, l.angle*(l.b*cos-l.a*sin)
	return value, slope * ds, slope*dds - l.angle*l.angle*value*ds*ds
}

func (l leg) moves() bool {
	if l.angle != 0 {
		return math.Abs(l.a)+math.Abs(l.b) > 1e-12
	}
	return math.Abs(l.b) > 1e-12*math.Abs(l.a)
}

// plan turns the moves of a segment into a leg for each variable that they name, from the state st on.
func (r *run) plan(moves []model.Move, duration float64, st *solver.State) (map[model.Variable]*leg, error) {
	m, routes := r.m, map[model.Variable]*leg{}
	for _, move := range moves {
		p := pace{st.Time, duration, min(move.RiseTime, duration/2), move.Profile}
		if p.rise == 0 {
			p.rise = duration / 2
		}
		first, legs := r.legs(move, p, st)
		for i, l := range legs {
			switch v := (model.Variable{Deformation: first.Deformation, Index: first.Index + i}); {
			case m.Class(v) != model.Fixed:
				routes[v] = &l
			case l.moves():
				return nil, r.wrong(move.Source, fmt.Sprintf("the trajectory moves %v, which is fixed", m.Quantity(v)), "")
			}
		}
	}
	return routes, nil
}

// legs returns the first variable of a move, and a leg for it and each one after.
func (r *run) legs(move model.Move, p pace, now *solver.State) (model.Variable, []leg) {
	first, _ := r.m.Find(model.Quantity{Deformation: move.Kind == model.Deform, Number: move.Number, Index: 1})
	if move.Kind == model.Deform {
		return first, []leg{{pace: p, a: now.E[first.Index], b: move.Amount}}
	}
	node := r.m.Nodes[r.m.Owner(first)]
	x := node.Of(now.X)
	legs := make([]leg, len(x))
	change, angle := []float64{move.Amount}, 0.0
	switch {
	case move.Kind == model.Translate:
		change = []float64{move.To.X, move.To.Y, move.To.Z}
		for i := range x {
			change[i] -= x[i]
		}
	case node.Kind == element.Orientation:
		// λ(s) = (cos(sθ/2) + n sin(sθ/2)) ∘ λ
		n := r3.Unit(move.To)
		q := quat.Mul(quat.Number{Imag: n.X, Jmag: n.Y, Kmag: n.Z}, quat.Number{Real: x[0], Imag: x[1], Jmag: x[2], Kmag: x[3]})
		change, angle = []float64{q.Real, q.Imag, q.Jmag, q.Kmag}, move.Amount/2
		if angle == 0 {
			clear(change)
		}
	}
	for i := range legs {
		legs[i] = leg{p, x[i], change[i], angle}
	}
	return first, legs
}
