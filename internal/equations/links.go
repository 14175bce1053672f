package equations

import (
	"slices"

	"spacar/element"
	"spacar/internal/contact"
	"spacar/internal/vec"
	"spacar/model"
)

// A Linker finds the links of a model's Linking elements and of its contact. It is empty for a model without any.
type Linker struct {
	m        *model.Model
	elements []*model.Element
	tracker  *contact.Tracker
}

// NewLinker returns that of a model.
func NewLinker(m *model.Model) Linker {
	l := Linker{m: m}
	if m.Contact != nil {
		l.tracker = m.Contact.NewTracker(len(m.EClass))
	}
	for i := range m.Elements {
		if _, ok := m.Elements[i].Element.(element.Linking); ok {
			l.elements = append(l.elements, &m.Elements[i])
		}
	}
	return l
}

// HasLinks reports whether some element can link nodes.
func (s *System) HasLinks() bool { return len(s.linker.elements) > 0 || s.HasContact() }

// A Link is one that acts, evaluated.
type Link struct {
	// Nodes are indices into the model's, and Coordinates places in x.
	Nodes, Coordinates []int
	Energy             float64
	// Force is the gradient of the energy over the Coordinates, and Stiffness its Hessian.
	Force, Stiffness []float64
	// spot is nil but for a contact, which gives its stiffness when asked.
	spot *contact.Spot
}

// find appends the links that act in a deformed state. Those of contact hold until the next call.
func (l Linker) find(links []Link, st *State, sticking bool) []Link {
	x := st.X
	if l.tracker != nil {
		trial := trialOf(st)
		trial.Sticking = sticking
		links = l.appendSpots(links, trial)
	}
	for _, el := range l.elements {
		own := vec.Gather(make([]float64, len(el.Coordinates)), x, el.Coordinates)
		for _, found := range el.Element.(element.Linking).AppendLinks(nil, own) {
			var link Link
			for _, place := range found.Nodes {
				node := l.m.Nodes[el.Nodes[place]]
				link.Nodes = append(link.Nodes, el.Nodes[place])
				for k := range node.Kind.Size() {
					link.Coordinates = append(link.Coordinates, node.Start+k)
				}
			}
			n := len(link.Coordinates)
			link.Force, link.Stiffness = make([]float64, n), make([]float64, n*n)
			link.Energy = found.Evaluate(vec.Gather(make([]float64, n), x, link.Coordinates), link.Force, link.Stiffness)
			links = append(links, link)
		}
	}
	return links
}

// linkage is what a System keeps of links. Its pattern grows to hold each that has ever
// acted, so one that opens and closes again costs no new ordering.
type linkage struct {
	linker Linker
	// links act in the state last deformed. frozenLinks are those of the matrices, with their stiffness over their unknowns.
	links       []Link
	frozenLinks []part
	drags       []drag
	// linked lists the groups of nodes that the pattern couples for links, and coupled their pairs.
	linked  [][]int
	coupled map[[2]int]bool
}

func (s *System) addLinkForces(r []float64) {
	for _, link := range s.links {
		vec.ScatterAdd(r, link.Force, link.Coordinates)
	}
}

// admitLinks orders the equations anew if a link joins nodes that the pattern does not. That drops all matrices.
func (s *System) admitLinks() {
	known := len(s.linked)
	for i := 0; s.coupled == nil && len(s.links) > 0 && i < len(s.parts); i++ {
		s.couple(s.parts[i].nodes)
	}
	for _, link := range s.links {
		if s.couple(link.Nodes) {
			s.linked = append(s.linked, slices.Clone(link.Nodes))
		}
		if n := len(link.Coordinates); n*n > len(s.small) {
			s.half, s.small, s.square = make([]float64, n*n), make([]float64, n*n), make([]float64, n*n)
		}
	}
	if len(s.linked) > known {
		s.matrices = matrices{factored: factored{spring: s.spring}}
		s.order()
	}
}

// couple notes the pairs of some nodes, and reports whether any is new.
func (l *linkage) couple(nodes []int) (anyNew bool) {
	if l.coupled == nil {
		l.coupled = map[[2]int]bool{}
	}
	for _, a := range nodes {
		for _, b := range nodes {
			if pair := [2]int{a, b}; a > b && !l.coupled[pair] {
				l.coupled[pair], anyNew = true, true
			}
		}
	}
	return anyNew
}

// assembleLinks adds their stiffness to that of the material.
func (s *System) assembleLinks() {
	s.frozenLinks, s.drags = s.frozenLinks[:0], s.drags[:0]
	for _, link := range s.links {
		p := part{nodes: link.Nodes, coordinates: link.Coordinates}
		s.connect(&p, -1)
		if link.spot != nil {
			link.Stiffness = vec.Zeroed(s.square, len(link.Force)*len(link.Force))
			link.spot.AddMaterial(link.Stiffness)
			s.freezeDrag(&p, link.spot)
		}
		s.addProjected(s.stiffness, &p, link.Stiffness)
		p.stiffness = slices.Clone(s.small[:len(p.columns)*len(p.columns)])
		s.frozenLinks = append(s.frozenLinks, p)
	}
}

// addLinkStiffness adds its product with k vectors of unknowns.
func (s *System) addLinkStiffness(dst, u []float64, k int) {
	for _, p := range s.frozenLinks {
		for i, row := range p.unknowns {
			for j, col := range p.unknowns {
				vec.AddScaled(dst[row*k:(row+1)*k], p.stiffness[i*len(p.unknowns)+j], u[col*k:])
			}
		}
	}
}

// addLinkShift adds the force that a shift takes in the links.
func (s *System) addLinkShift(sh *shift) {
	for _, link := range s.links {
		if link.spot != nil {
			continue
		}
		for i, row := range link.Coordinates {
			for j, col := range link.Coordinates {
				sh.force[row] += link.Stiffness[i*len(link.Coordinates)+j] * sh.dx[col]
			}
		}
	}
}
