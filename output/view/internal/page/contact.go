package page

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/output/view/internal/scene"
)

// mostContacts bounds the contacts that have plots.
const mostContacts = 12

func (p *Page) contactSources() (all []source) {
	scene := p.run.Model.Contact
	if scene == nil {
		return nil
	}
	for group, g := range scene.Groups[:min(len(scene.Groups), mostContacts)] {
		for _, of := range [][2]string{{"CNRM", "force"}, {"CFRC", "friction"}, {"CGAP", "gap"}} {
			if _, stored := p.run.Contact(0, of[0], group); stored {
				all = append(all, source{quantity{Name: "Contact " + of[1] + " of " + g.Name, Symbol: g.Name + " " + of[1]}, 1, func(state int) ([]float64, error) {
					value, _ := p.run.Contact(state, of[0], group)
					return []float64{value}, nil
				}})
			}
		}
	}
	return all
}

// contactsOf packs the contact forces of a state. Each hangs on the nearest station of its element, so that it follows
// an exaggerated motion. rows are the scene's StationsAlong.
func (p *Page) contactsOf(state int, motion scene.Motion, rows [][]int) (packed []byte, _ error) {
	forces, err := p.run.ContactForces(state)
	for _, f := range forces {
		nearest, offset := -1, r3.Vec{X: math.Inf(1)}
		for _, station := range rows[f.Element] {
			if to := r3.Sub(f.Point, r3.Add(p.scene.Stations[station].Point, motion[station].Shift)); r3.Norm(to) < r3.Norm(offset) {
				nearest, offset = station, to
			}
		}
		if nearest >= 0 {
			packed = appendVectors(appendSingles(packed, float64(nearest)), offset, f.Force)
		}
	}
	return packed, err
}
