package stress

import (
	"fmt"
	"math"
	"slices"

	"spacar/internal/solid"
	"spacar/internal/vec"
	"spacar/model"
)

// meshed is a solid with a skin, on which its stress is known.
type meshed struct {
	solid.Superelement
	index int
	skin  *solid.Skin
	// highest is its peak in all states so far, and clear the highest stress of that state off the singular nodes.
	highest, clear float64
}

func findSolids(m *model.Model) (solids []meshed) {
	for i := range m.Elements {
		if el, ok := m.Elements[i].Element.(solid.Superelement); ok && el.Part().Skin != nil && el.Part().Skin.Stresses != nil {
			solids = append(solids, meshed{Superelement: el, index: i, skin: el.Part().Skin})
		}
	}
	return solids
}

func (r *Recovery) solidAt(index int) *meshed {
	if k := slices.IndexFunc(r.solids, func(s meshed) bool { return s.index == index }); k >= 0 {
		return &r.solids[k]
	}
	return nil
}

// loadsOn returns what the stress of a solid follows from.
func (r *Recovery) loadsOn(part *meshed, s State) []float64 {
	m := r.model
	el := &m.Elements[part.index]
	own := func(all []float64) []float64 {
		if all == nil {
			return make([]float64, len(el.Coordinates))
		}
		return gather(nil, all, el)
	}
	a, at, g := own(s.A), 0, vec.Components(m.Gravity)
	for _, node := range el.Nodes {
		if m.Nodes[node].Kind.IsPosition() {
			vec.AddScaled(a[at:at+3], -1, g[:])
		}
		at += m.Nodes[node].Kind.Size()
	}
	return part.Loads(own(s.X), own(s.V), a, el.Of(s.Sigma))
}

// solidPeaks returns the highest of all solids, and writes each one's own into each, unless that is nil.
func (r *Recovery) solidPeaks(s State, each []float64) Peak {
	peak := noPeak
	for k := range r.solids {
		part := &r.solids[k]
		loads, top, where, clear := r.loadsOn(part, s), 0.0, 0, 0.0
		for node, singular := range part.skin.Singular {
			value := part.skin.VonMises(node, loads)
			if value > top || math.IsNaN(value) {
				top, where = value, node
			}
			if !singular && value > clear {
				clear = value
			}
		}
		if top > part.highest {
			part.highest, part.clear = top, clear
		}
		if each != nil {
			each[part.index] = top
		}
		p := part.skin.Nodes[where]
		peak = higher(peak, Peak{VonMises: top, Element: r.model.Elements[part.index].Number, Along: p.X, Y: p.Y, Z: p.Z, InSolid: true})
	}
	return peak
}

// OnSolid returns the von Mises stress at each node of a solid's surface, or nil for another element.
func (f Field) OnSolid(elementIndex int) []float64 {
	loads := f.loads[elementIndex]
	if loads == nil {
		return nil
	}
	skin := f.recovery.solidAt(elementIndex).skin
	values := make([]float64, len(skin.Nodes))
	for node := range values {
		values[node] = skin.VonMises(node, loads)
	}
	return values
}

func (r *Recovery) loadsOnSolids(s State) (loads map[int][]float64) {
	for k := range r.solids {
		if loads == nil {
			loads = map[int][]float64{}
		}
		loads[r.solids[k].index] = r.loadsOn(&r.solids[k], s)
	}
	return loads
}

// Singularities tells of each solid whose peak, in the states given so far, lies where it depends on the mesh.
func (r *Recovery) Singularities() (sentences []string) {
	for _, part := range r.solids {
		if part.highest > 1.02*part.clear {
			sentences = append(sentences, fmt.Sprintf("the peak stress of element %d, %.4g, lies on a tied face or in a sharp inner corner, "+
				"where it depends on the mesh and may have no bound; one node away it is at most %.4g", r.model.Elements[part.index].Number, part.highest, part.clear))
		}
	}
	return sentences
}
