package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/contact"
	"spacar/internal/vec"
	"spacar/model"
)

var obstacleColor = model.Color{0.55, 0.62, 0.58}

// addObstacles draws them so that the beams show through. What has no end is cut to the size of the model.
func (s *Scene) addObstacles() {
	if s.model.Contact == nil {
		return
	}
	for _, g := range s.model.Contact.Groups {
		o := g.Obstacle
		if o == nil {
			continue
		}
		at := mount{none, 0, none, none}
		if o.Frame.Position.Size > 0 {
			at.position, at.orientation = o.Frame.Position.Index, o.Frame.Orientation.Index
		}
		station, part := s.addStation(at), s.newPart(Supports, 0, obstacleColor)
		part.Opacity, part.Middle = 0.35, [2]int{station, station}
		var previous []int
		var across r3.Vec
		ring := func(centre, axis r3.Vec, radius float64) {
			if across = vec.Plus(across, -r3.Dot(across, axis), axis); r3.Norm(across) < 0.1 {
				across = r3.Cross(axis, r3.Vec{X: axis.Z + 0.3, Y: axis.X - 0.7, Z: axis.Y + 0.5})
			}
			across = r3.Unit(across)
			const sides = 32
			var next []int
			for k := range sides {
				sin, cos := math.Sincos(2 * math.Pi * float64(k) / sides)
				point := vec.Plus(vec.Plus(centre, radius*cos, across), radius*sin, r3.Cross(axis, across))
				next = append(next, s.addVertex(Vertex{Station: station, Offset: r3.Sub(point, s.Stations[station].Point)}))
			}
			if previous != nil {
				part.join(previous, next, true)
			}
			previous = next
		}
		s.ringsOf(o, ring)
		s.finish(part)
	}
}

func (s *Scene) ringsOf(o *contact.Obstacle, ring func(centre, axis r3.Vec, radius float64)) {
	along := r3.Dot(r3.Sub(s.Centre, o.Point), o.Direction)
	switch o.Shape {
	case contact.Plane:
		foot := vec.Plus(s.Centre, -along, o.Direction)
		ring(foot, o.Direction, 0)
		ring(foot, o.Direction, 0.6*s.Size)
	case contact.Cylinder:
		half := 0.3 * s.Size
		if s.model.Planar() {
			half /= 3
		}
		for _, at := range [][2]float64{{-half, 0}, {-half, o.Radius}, {half, o.Radius}, {half, 0}} {
			ring(vec.Plus(o.Point, along+at[0], o.Direction), o.Direction, at[1])
		}
	case contact.Sphere:
		for k := range 17 {
			sin, cos := math.Sincos(math.Pi * float64(k) / 16)
			ring(vec.Plus(o.Point, -o.Radius*cos, globalAxes[2]), globalAxes[2], o.Radius*sin)
		}
	case contact.Tube:
		count := min(max(8*len(o.Points), 64), 400)
		for k := range count + 1 {
			point, radius := o.Axis(o.Length() * float64(k) / float64(count))
			ring(point[0], r3.Unit(point[1]), radius[0])
		}
	}
}
