package contact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// rolled returns by how much the arc exceeds the chord, (φ − sin φ)·r, of a point that a round body has spun about
// its own axis or centre. Rolling goes by the arc. xi is the point's place along a beam.
func (b *body) rolled(then, now *pose, xi float64, point r3.Vec) r3.Vec {
	var sine, centre, axis r3.Vec
	switch o := b.obstacle; {
	case o == nil && b.beam.Section.Radius > 0:
		middle, slope := now.point(local{xi: xi}), now.slope(local{xi: xi}, local{xi: 1})
		sine = vec.Plus(r3.Scale(1-xi, sineOfTurn(&then.turn[0], &now.turn[0])), xi, sineOfTurn(&then.turn[1], &now.turn[1]))
		centre, axis = middle.in(now), vec.Unit(slope.in(now))
	case o != nil && (o.Shape == Cylinder || o.Shape == Sphere):
		sine, centre = sineOfTurn(&then.turn[0], &now.turn[0]), r3.Add(now.place[0], now.turn[0].turn(r3.Sub(o.Point, b.origin)))
		if o.Shape == Cylinder {
			axis = now.turn[0].turn(o.Direction)
		}
	}
	if axis != (r3.Vec{}) {
		sine = r3.Scale(r3.Dot(sine, axis), axis)
	}
	size := min(1, vec.Length(sine))
	if size == 0 {
		return r3.Vec{}
	}
	return r3.Scale(math.Asin(size)/size-1, r3.Cross(sine, r3.Sub(point, centre)))
}

// sineOfTurn returns the axis of the turn between two rotations, times the sine of its angle.
func sineOfTurn(from, to *rotation) (sine r3.Vec) {
	for k := range from {
		sine = vec.Plus(sine, 0.5, r3.Cross(from[k], to[k]))
	}
	return sine
}
