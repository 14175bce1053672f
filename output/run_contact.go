package output

import (
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// Contact is what an obstacle, a TOUCH, a stop or the friction of a joint does in the last stored state.
type Contact struct {
	// Name is obstacle, touch, stop or friction, with a number.
	Name string
	// Gap is the least one, negative for a penetration, and NaN where there is none to speak of.
	Gap float64
	// Normal and Friction sum the sizes of the forces. Force is their resultant on the beams, for an obstacle.
	Normal, Friction float64
	Force            r3.Vec
	Slips            bool
	// PeakNormal and LeastGap are those of all stored states.
	PeakNormal, LeastGap float64
}

// contactRecords has a row for each group, and one for each element's number.
func (r *Recorder) contactRecords(f *Frame) []Record {
	n, elements := len(f.Contact.Readings), r.m.Elements[len(r.m.Elements)-1].Number
	if n == 0 {
		return nil
	}
	gaps, normal, friction, forces := r.room(n), r.room(n), r.room(n), r.room(3*n)
	for i, c := range f.Contact.Readings {
		force := vec.Components(c.Force)
		gaps[i], normal[i], friction[i] = c.Gap, c.Normal, c.Friction
		copy(forces[3*i:], force[:])
	}
	// Each element has the sum of its forces, and their mean place.
	loads, weights := r.room(6*elements), r.room(elements)
	for _, load := range f.Contact.Loads {
		row, size := r.m.Elements[load.Element].Number-1, r3.Norm(load.Force)
		force, point := vec.Components(load.Force), vec.Components(load.Point)
		weights[row] += size
		for k := range 3 {
			loads[6*row+k] += force[k]
			loads[6*row+3+k] += (point[k] - loads[6*row+3+k]) * size / weights[row]
		}
	}
	return []Record{column("CGAP", gaps), column("CNRM", normal), column("CFRC", friction), Reals("CRES", n, 3, forces), Reals("CELM", elements, 6, loads)}
}
