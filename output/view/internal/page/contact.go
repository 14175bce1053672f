package page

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
