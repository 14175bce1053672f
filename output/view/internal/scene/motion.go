package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
	"spacar/stress"
)

// Move is the shift and the rotation vector of a station, in global axes.
type Move struct{ Shift, Turn r3.Vec }

// Motion has a Move for each station.
type Motion []Move

func isOrientation(kind element.NodeKind) bool {
	return kind == element.Orientation || kind == element.PlanarOrientation
}

func (s *Scene) addStation(at mount) int {
	point, axes := s.locate(at, s.model.X0)
	s.Stations = append(s.Stations, Station{point, axes, at})
	return len(s.Stations) - 1
}

func (s *Scene) locate(at mount, x []float64) (point r3.Vec, axes [3]r3.Vec) {
	if at.element != none {
		return stress.Axis(s.model, at.element, x, at.along)
	}
	if at.position != none {
		point = vector(s.model.Nodes[at.position].Of(x))
	}
	axes = globalAxes
	if at.orientation != none {
		turn := rotation(s.model.Nodes[at.orientation].Of(x))
		for k := range axes {
			axes[k] = turn.Rotate(axes[k])
		}
	}
	return point, axes
}

func vector(v []float64) r3.Vec {
	if len(v) == 2 {
		return r3.Vec{X: v[0], Y: v[1]}
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// rotation reads an angle, or Euler parameters of any length.
func rotation(v []float64) r3.Rotation {
	if len(v) == 1 {
		return r3.NewRotation(v[0], globalAxes[2])
	}
	size := math.Hypot(v[0], r3.Norm(vector(v[1:])))
	return r3.Rotation{Real: v[0] / size, Imag: v[1] / size, Jmag: v[2] / size, Kmag: v[3] / size}
}

// turnBetween returns the rotation vector that takes one triad to another.
func turnBetween(from, to [3]r3.Vec) r3.Vec {
	var sine r3.Vec // the axis times the sine of the angle
	cosine := -0.5
	for k := range from {
		sine = vec.Plus(sine, 0.5, r3.Cross(from[k], to[k]))
		cosine += 0.5 * r3.Dot(from[k], to[k])
	}
	axis := sine
	if cosine < -0.5 {
		// Near half a turn the sine loses the axis n, but R + Rᵀ − 2 cos I = 2 (1 − cos) n nᵀ keeps it.
		axis = r3.Vec{}
		for _, v := range globalAxes {
			column := r3.Scale(-2*cosine, v)
			for k := range from {
				column = vec.Plus(vec.Plus(column, r3.Dot(from[k], v), to[k]), r3.Dot(to[k], v), from[k])
			}
			if r3.Norm2(column) > r3.Norm2(axis) {
				axis = r3.Scale(math.Copysign(1, r3.Dot(column, sine)), column)
			}
		}
	}
	if r3.Norm2(axis) == 0 {
		return axis
	}
	return r3.Scale(math.Atan2(r3.Norm(sine), cosine), r3.Unit(axis))
}

// Motion returns how the stations have moved at the coordinates x.
func (s *Scene) Motion(x []float64) Motion {
	motion, locate := make(Motion, len(s.Stations)), s.locator(x)
	for i, station := range s.Stations {
		point, axes := locate(station.mount)
		motion[i] = Move{r3.Sub(point, station.Point), turnBetween(station.axes, axes)}
	}
	return motion
}

// Amplitudes of a mode: as a fraction of the size, and in radians.
const (
	usualShift, leastShift, mostShift = 0.09, 0.01, 0.3
	mostTurn                          = 0.6
)

// Mode returns the linear motion of a shape, ordered as x, about the coordinates
// x. Its largest displacement is that of ENLARGEFACTOR, or one that shows well.
func (s *Scene) Mode(x, shape []float64) Motion {
	motion, size := make(Motion, len(s.Stations)), 0.0
	for _, node := range s.model.Nodes {
		for _, v := range node.Of(shape) {
			size = max(size, math.Abs(v)/math.Pow(s.Size, float64(node.Kind.LengthPower())))
		}
	}
	if size == 0 {
		return motion
	}
	// The chord between two nearby drawings is the tangent, to far less than a pixel.
	before, after := slices.Clone(x), slices.Clone(x)
	for i, v := range shape {
		before[i] -= 1e-5 * v / size
		after[i] += 1e-5 * v / size
	}
	shift, turn, atBefore, atAfter := 0.0, 0.0, s.locator(before), s.locator(after)
	for i, station := range s.Stations {
		p, from := atBefore(station.mount)
		q, to := atAfter(station.mount)
		motion[i] = Move{r3.Sub(q, p), turnBetween(from, to)}
		shift, turn = max(shift, r3.Norm(motion[i].Shift)), max(turn, r3.Norm(motion[i].Turn))
	}
	for _, sway := range s.Sway(s.Motion(x), motion) {
		shift = max(shift, r3.Norm(sway))
	}
	if shift == 0 && turn == 0 {
		return motion
	}
	scale := min(usualShift*s.Size/shift, mostTurn/turn)
	if asked := math.Abs(s.model.Drawing.Enlargement); asked > 0 {
		scale = min(min(max(asked, leastShift*s.Size), mostShift*s.Size)/shift, 2*mostTurn/turn)
	}
	for i, move := range motion {
		motion[i] = Move{r3.Scale(scale, move.Shift), r3.Scale(scale, move.Turn)}
	}
	return motion
}

// Sway returns the linear displacement of each vertex in a mode about a state.
func (s *Scene) Sway(state, mode Motion) []r3.Vec {
	sways := make([]r3.Vec, len(s.Vertices))
	for i, v := range s.Vertices {
		move := mode[v.Station]
		sways[i] = r3.Add(move.Shift, r3.Cross(move.Turn, turned(state[v.Station].Turn, v.Offset)))
	}
	return sways
}

func turned(turn, v r3.Vec) r3.Vec {
	angle := r3.Norm(turn)
	if angle == 0 {
		return v
	}
	return r3.NewRotation(angle, turn).Rotate(v)
}

// Place returns the vertices after some motions, one upon the other.
func (s *Scene) Place(motions ...Motion) []r3.Vec {
	points := make([]r3.Vec, len(s.Vertices))
	for i, v := range s.Vertices {
		point, offset := s.Stations[v.Station].Point, v.Offset
		for _, motion := range motions {
			point, offset = r3.Add(point, motion[v.Station].Shift), turned(motion[v.Station].Turn, offset)
		}
		points[i] = r3.Add(point, offset)
	}
	return points
}

// Load returns the force on a position node, or the moment on an orientation
// node, from the forces dual to the coordinates x.
func (s *Scene) Load(index int, x, forces []float64) r3.Vec {
	node := s.model.Nodes[index]
	f := node.Of(forces)
	switch {
	case node.Kind.IsPosition():
		return vector(f)
	case node.Kind == element.PlanarOrientation:
		return r3.Vec{Z: f[0]}
	case node.Kind == element.Orientation:
		// The moment is half the vector part of f λ̄.
		lambda := node.Of(x)
		l, w := vector(lambda[1:]), vector(f[1:])
		return r3.Scale(0.5, vec.Plus(vec.Plus(r3.Cross(l, w), lambda[0], w), -f[0], l))
	}
	return r3.Vec{}
}

// VonMises returns the stress at each vertex, and NaN where none is known.
func (s *Scene) VonMises(field stress.Field) []float64 {
	values := make([]float64, len(s.Vertices))
	for i, v := range s.Vertices {
		values[i] = math.NaN()
		if station := &s.Stations[v.Station]; station.element != none {
			values[i] = field.VonMises(station.element, station.along, v.y, v.z)
		}
	}
	s.stressSolids(field, values)
	return values
}

// VertexAt returns the vertex that lies nearest to a peak of stress.
func (s *Scene) VertexAt(peak stress.Peak) (vertex int, drawn bool) {
	least := math.Inf(1)
	for _, part := range s.Parts {
		for i := part.First; part.Element == peak.Element && i < part.End; i++ {
			v := s.Vertices[i]
			station := &s.Stations[v.Station]
			if station.element == none {
				continue
			}
			length := s.model.Elements[station.element].Describe().Length
			off := r3.Vec{X: (station.along - peak.Along) * length, Y: v.y - peak.Y, Z: v.z - peak.Z}
			if peak.InSolid {
				off = r3.Sub(station.Point, r3.Vec{X: peak.Along, Y: peak.Y, Z: peak.Z})
			}
			if distance := r3.Norm(off); distance < least {
				least, vertex, drawn = distance, i, true
			}
		}
	}
	return vertex, drawn
}
