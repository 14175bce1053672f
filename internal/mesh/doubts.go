package mesh

import (
	"spacar/element"
	"spacar/internal/pieces"
	"spacar/internal/vec"
	"spacar/model"
)

// A Doubt is the relative error that one of the author's beams may cause.
type Doubt struct {
	Number int
	Size   float64
	// Hides says that it may vibrate or buckle between its nodes, below what the run found.
	Hides bool
	// Lone says that it is a member in one element, which may agree with two by symmetry while both are wrong.
	Lone bool
}

// Factor returns by how much to multiply its pieces, to see its error.
func (d Doubt) Factor() int {
	switch {
	case d.Hides:
		return 4
	case d.Lone:
		return 3
	}
	return 2
}

// Doubts returns those of the beams that can be divided and deform elastically, by ascending number.
func Doubts(m *model.Model, demand *Demand) []Doubt {
	whole, gravity := m.Whole(), vec.Length(m.Gravity)
	doubts, meeting := make([]Doubt, 0, len(whole.Elements)), make([]int32, len(whole.Nodes))
	var ends [][2]int
	rows := slopeRows(m)
	for i := range whole.Elements {
		beam := &whole.Elements[i]
		if !Refinable(whole, beam) {
			continue
		}
		doubt, row := Doubt{Number: beam.Number}, Row(m, i)
		for _, piece := range row {
			if pieces.IsANCF(beam.Describe().Type) {
				size, hides := ancfDoubt(m, &m.Elements[piece], demand, gravity, rows[m.Elements[piece].Nodes[1]])
				doubt.Size, doubt.Hides = max(doubt.Size, size), doubt.Hides || hides
				continue
			}
			s := newSpan(m, &m.Elements[piece], demand, gravity)
			inertia, load := s.inertia(demand.Omega), s.load(demand.Factor)
			size := inertia + demand.Magnified*load + s.deflection(demand) + s.blockedWarping/float64(len(row))
			if demand.Yielded != nil {
				size = max(size, demand.Yielded[piece])
			}
			doubt.Size, doubt.Hides = max(doubt.Size, size), doubt.Hides || inertia+load > 0.5
		}
		p, q := beam.Nodes[0], beam.Nodes[len(beam.Describe().Type.Nodes)/2]
		meeting[p], meeting[q] = meeting[p]+int32(len(row)), meeting[q]+int32(len(row))
		doubts, ends = append(doubts, doubt), append(ends, [2]int{p, q})
	}
	for i, end := range ends {
		doubts[i].Lone = meeting[end[0]] == 1 && meeting[end[1]] == 1
	}
	return doubts
}

// Worst returns the largest of some doubts, or none.
func Worst(doubts []Doubt) (worst Doubt) {
	for _, d := range doubts {
		if d.Size >= worst.Size {
			worst = d
		}
	}
	return worst
}

// Refinable reports whether pieces would make a beam of a whole model more accurate, and leave its meaning as it is.
func Refinable(m *model.Model, beam *model.Element) bool {
	d := beam.Describe()
	if !pieces.Divisible(d) {
		return false
	}
	if pieces.IsANCF(d.Type) {
		return true
	}
	r, elastic := d.Rigidity(0), false
	for k := range beam.Count - d.Type.Calculable {
		free := isFree(m, beam.Start+k)
		stiff := rigidityIn(d.Type, r, k) > 0
		if free != isFree(m, beam.Start+pieces.Partner(d.Type, k)) && stiff {
			return false
		}
		elastic = elastic || free && stiff
	}
	return elastic
}

func isFree(m *model.Model, k int) bool {
	return m.EClass[k] == model.Calculable || m.EClass[k] == model.Dynamic
}

// rigidityIn returns the rigidity that resists deformation k of a beam.
func rigidityIn(t *element.Type, r element.Rigidity, k int) float64 {
	if t.Nodes[0].IsPlanar() && k > 0 {
		return r.EIz
	}
	return [...]float64{r.EA, r.GIt, r.EIy, r.EIy, r.EIz, r.EIz}[k]
}
