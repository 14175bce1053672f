package equations

import (
	"math"

	"spacar/internal/history"
	"spacar/internal/vec"
)

// A Newton step leaves a false strain of second order, at which a stiff deformation would yield.
// So the deformations of a law with history are unknowns of their own, as the stresses are: the law sees
// those that the linear step foresaw. That also makes it cheap to look along the step for a law that stops flowing.

// Foresee starts that from the deformations that st holds, which may be a guess. Look ends it.
func (q Static) Foresee(st *State) {
	q.s.foreseeing, q.s.care = q.s.HasHistory(), history.Rough
	if q.s.HasContact() {
		q.s.linker.tracker.Foresee(st.touches)
	}
	for _, p := range q.s.remembering {
		copy(p.memory.foreseen, p.element.Of(st.E))
	}
}

// Sharpen asks the laws for exact answers from now on, and reports whether one of their last was not.
func (q Static) Sharpen() bool {
	q.s.care = history.Exact
	return q.s.Status().Rough
}

// Descend makes Solve stiffen the laws that flow until its matrix is definite, or ends that. Its step then goes downhill, also where
// flow alone is unstable and a law stops at once, as at a joint that turns between two hinges.
func (q Static) Descend(on bool) { q.s.descending, q.s.stiffening = on, 0 }

// Stiffened reports whether the last Solve had to.
func (q Static) Stiffened() bool { return q.s.stiffening > 0 }

// factorDefinite factors anew with more and more stiffening, up to a hundredth.
func (s *System) factorDefinite(st *State, sh *shift) {
	for stiffening := 1e-6; stiffening < 0.02 && s.Negatives() > 0; stiffening *= 10 {
		s.stiffening = stiffening
		s.factorStatic(st, sh)
	}
}

// Look lets the laws see the true deformations again.
func (q Static) Look() {
	if q.s.foreseeing = false; q.s.HasContact() {
		q.s.linker.tracker.Look()
	}
}

// Carry adds to the deformations of a state the linear part of a step dx.
func (q Static) Carry(st *State, dx []float64) {
	s := q.s
	if !s.HasHistory() {
		return
	}
	s.Deform(st)
	for _, p := range s.remembering {
		mulLocal(p.memory.change, p.jacobian, dx, p.coordinates)
		vec.AddScaled(p.element.Of(st.E), 1, p.memory.change)
	}
}

// lackOf writes what the free deformations of a state have beyond those foreseen.
func (p *part) lackOf(st *State, lack []float64) []float64 {
	for k, e := range p.element.Of(st.E) {
		lack[k] = e - p.memory.foreseen[k]
	}
	for _, k := range p.held {
		lack[k] = 0
	}
	return lack
}

// Shorten moves the foreseen deformations by a part of the step last solved for, and returns that part. With search,
// it is less than allowed where the laws stiffen so much on the way that the energy would rise again.
func (q Static) Shorten(st *State, allowed float64, search bool) float64 {
	part := q.shorten(st, allowed, search)
	q.s.advanceSpots(st, q.DX, part)
	return part
}

func (q Static) shorten(st *State, allowed float64, search bool) float64 {
	s := q.s
	if !s.foreseeing {
		return allowed
	}
	// Along the step t the energy's slope is (t − 1)·whole, plus what the laws give beyond their tangents.
	start, tangent, whole := 0.0, 0.0, math.NaN()
	for _, p := range s.remembering {
		m := p.memory
		mulLocal(m.change, p.jacobian, q.DX, p.coordinates)
		vec.AddScaled(m.change, 1, p.lackOf(st, m.spare))
		for _, k := range p.held {
			m.change[k] = 0
		}
		copy(m.spare, m.foreseen)
		start, tangent = start+vec.Dot(m.change, m.sigma), tangent+quadraticForm(p.stiffness, m.change)
	}
	excess := func(part float64) (sum float64) {
		for _, p := range s.remembering {
			copy(p.memory.foreseen, p.memory.spare)
			vec.AddScaled(p.memory.foreseen, part, p.memory.change)
		}
		if !search {
			return 0
		}
		s.advanceAll(st)
		noise := 0.0
		for _, p := range s.remembering {
			work := vec.Dot(p.memory.change, p.memory.sigma)
			sum, noise = sum+work, noise+1e-8*math.Abs(work)
		}
		return sum - start - part*tangent - noise
	}
	low, lowSlope, high, highSlope, part := 0.0, -1.0, 0.0, 0.0, allowed
	for try := range mostSearches {
		beyond := excess(part)
		if beyond <= 0 && try == 0 || try == mostSearches-1 {
			break
		}
		if try == 0 {
			material := tangent + s.plainWork(q.DX)
			whole = max(material+s.geometricWork(q.DX), material/2)
		}
		slope := part - 1 + beyond/whole
		switch {
		case math.IsNaN(beyond):
			part /= 4
			continue
		case !(whole > 0) || math.Abs(slope) <= 0.5 || slope < 0 && high == 0:
			return part
		case slope > 0:
			high, highSlope = part, slope
		default:
			low, lowSlope = part, slope
		}
		if part = low + (high-low)*lowSlope/(lowSlope-highSlope); try%2 == 1 {
			part = math.Sqrt(max(low, part) * high)
		}
	}
	return part
}

const mostSearches = 12

// plainWork returns δe·Sδe of the elements without history, for a step dx and the frozen matrices.
func (s *System) plainWork(dx []float64) (sum float64) {
	for i := range s.elements {
		if p := &s.elements[i]; p.memory == nil && len(p.held) < p.element.Count {
			change := s.e[:p.element.Count]
			mulLocal(change, p.jacobian, dx, p.coordinates)
			sum += quadraticForm(p.stiffness, change)
		}
	}
	return sum
}

// geometricWork returns that of the frozen geometric stiffness.
func (s *System) geometricWork(dx []float64) float64 {
	if s.product == nil {
		s.product = make([]float64, len(s.u))
	}
	s.restrictMotion(s.u, dx)
	s.pattern.Mul(s.product, s.geometric, s.u, 1)
	return vec.Dot(s.u[:s.free], s.product)
}
