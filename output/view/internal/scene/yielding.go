package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/inelastic"
	"spacar/internal/mesh"
	"spacar/stress"
)

// MotionOf is Motion for a state, in which a beam bends sharply at the plastic hinges in its ends.
func (s *Scene) MotionOf(state stress.State) Motion {
	motion := s.Motion(state.X)
	if state.Inelastic == nil {
		return motion
	}
	x := slices.Clone(state.X)
	for i, station := range s.Stations {
		if station.element == none || station.along == 0 || station.along == 1 {
			continue
		}
		own := state.Inelastic[station.element]
		_, ends := s.ends(station.element)
		if own == nil || own.Kinks == [2][2]float64{} || len(ends) != 2 {
			continue
		}
		d := s.model.Elements[station.element].Describe()
		for end, axes := range [2][3]r3.Vec{d.Axes, d.EndAxes} {
			turnNode(s.model.Nodes[ends[end]].Of(x), r3.Add(r3.Scale(own.Kinks[end][0], axes[1]), r3.Scale(own.Kinks[end][1], axes[2])))
		}
		point, axes := s.locate(station.mount, x)
		motion[i] = Move{r3.Sub(point, station.Point), turnBetween(station.axes, axes)}
		for _, end := range ends {
			copy(s.model.Nodes[end].Of(x), s.model.Nodes[end].Of(state.X))
		}
	}
	return motion
}

// turnNode adds to an orientation a rotation vector that turns with it.
func turnNode(v []float64, turn r3.Vec) {
	if len(v) == 1 {
		v[0] += turn.Z
	} else if angle := r3.Norm(turn); angle > 0 {
		q := quat.Mul(quat.Number(rotation(v)), quat.Number(r3.NewRotation(angle, turn)))
		v[0], v[1], v[2], v[3] = q.Real, q.Imag, q.Jmag, q.Kmag
	}
}

// BySection returns, at each vertex of an inelastic element, the highest stress and plastic strain of its section.
// Elsewhere the stress is NaN and the strain zero.
func (s *Scene) BySection(state inelastic.State) (stresses, strains []float64) {
	stresses, strains = slices.Repeat([]float64{math.NaN()}, len(s.Vertices)), make([]float64, len(s.Vertices))
	for i, v := range s.Vertices {
		if station := &s.Stations[v.Station]; station.element != none && state.At(station.element) != nil {
			stresses[i], strains[i] = state[station.element].Between(station.along)
		}
	}
	return stresses, strains
}

// StationsAlong returns the stations of each element, by its index, from p to q.
func (s *Scene) StationsAlong() [][]int {
	rows := make([][]int, len(s.model.Elements))
	for i, station := range s.Stations {
		if station.element != none {
			rows[station.element] = append(rows[station.element], i)
		}
	}
	return rows
}

// Nearest returns the station of a row that lies nearest to a fraction of its element's length.
func Nearest(row []int, along float64) (station int, drawn bool) {
	if len(row) == 0 {
		return 0, false
	}
	return row[int(math.Round(max(0, min(along, 1))*float64(len(row)-1)))], true
}

// Piece returns the index of the element at a fraction of the author's beam with this number, and the fraction of that.
func (s *Scene) Piece(number int, along float64) (index int, part float64, found bool) {
	if index, found = s.model.ElementIndex(number); found {
		index, part = mesh.Locate(s.model, index, along)
	}
	return index, part, found
}
