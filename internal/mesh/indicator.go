package mesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/pieces"
	"spacar/internal/vec"
	"spacar/model"
)

// An element's shape is exact for small loads at its ends. What it misses is the answer of the same beam, clamped at
// both ends, to what acts in between: inertia, weight, and stress times curvature. Each indicator
// is the size of that answer beside the element's own. They err on the high side, as they ignore how little an element may take part.

// A span is one element under a demand. A flexibility is zero where the element is rigid, or a joint.
type span struct {
	length, mass, spinInertia, weight float64
	// stretch is 1/EA, and twist is 1/GIt with the warping of a twist between the ends.
	stretch, twist                    float64
	force, torque, twistAngle, radius float64
	// planes are those of bending about y′ and z′.
	planes         [2]plane
	curved         float64
	blockedWarping float64
	// firstOrder says that bending does not shorten it, and thirdOrder that its law holds its inner deflection.
	firstOrder, thirdOrder bool
	// exact says that it is a rod, whose errors in its angles are of fourth order.
	exact bool
}

type plane struct {
	// flexibility is 1/EI, and shear is Φ = 12 EI/GAl².
	flexibility, shear, rotaryInertia float64
	angle, moment                     float64
}

func newSpan(m *model.Model, el *model.Element, demand *Demand, gravity float64) (s span) {
	d, planar := el.Describe(), m.Planar()
	l, r := d.Length, d.Rigidity(0)
	var mass [4]float64
	copy(mass[:], d.Spec.Mass)
	if d.Spec.Profile != nil {
		end := d.Rigidity(1)
		r.EA, r.GIt, r.EIy, r.EIz = min(r.EA, end.EA), min(r.GIt, end.GIt), min(r.EIy, end.EIy), min(r.EIz, end.EIz)
		mass[0] = max(mass[0], d.Spec.Profile(1).Mass[0])
	}
	flexibility := func(k int, rigidity float64) float64 {
		if rigidity > 0 && isFree(m, el.Start+k) {
			return 1 / rigidity
		}
		return 0
	}
	e, sigma := el.Of(demand.Strain), el.Of(demand.Stress)
	s = span{length: l, mass: mass[0], weight: mass[0] * gravity, stretch: flexibility(0, r.EA), force: sigma[0]}
	s.firstOrder, s.thirdOrder = d.Spec.Terms == element.NoTerms, d.Type == element.ThirdOrderBeam
	s.exact = pieces.IsRod(d.Type)
	if d.Spec.Tangent != nil {
		chord := r3.Unit(r3.Sub(d.Spec.Points[1], d.Spec.Points[0]))
		s.curved = max(vec.Length(r3.Cross(chord, d.Axes[0])), vec.Length(r3.Cross(chord, d.EndAxes[0])))
	}
	bending := func(k int, rigidity, shear, inertia float64) plane {
		f := flexibility(k, rigidity)
		return plane{f, 12 * shear / (l * l), inertia, max(e[k], e[k+1])/l + s.curved + s.weight*l*l*l*f/125, max(sigma[k], sigma[k+1])*l + s.weight*l*l/12}
	}
	if planar {
		s.planes[1] = bending(1, r.EIz, r.ShearY, mass[1])
		return s
	}
	s.planes = [2]plane{bending(2, r.EIy, r.ShearZ, mass[2]), bending(4, r.EIz, r.ShearY, mass[3])}
	s.spinInertia, s.twist, s.torque, s.twistAngle = mass[1], flexibility(1, r.GIt+clamped*r.EIw/(l*l)), sigma[1]*l, e[1]/l
	if !slices.Contains(d.Type.Nodes, element.Warping) || s.twist == 0 {
		return s
	}
	if r.EA > 0 && !s.exact {
		s.radius = math.Sqrt((r.EIy + r.EIz) / r.EA)
	}
	// A cubic twist cannot follow the short layer in which blocked warping dies out.
	blocked := func(node int) bool { return m.XClass[m.Nodes[el.Nodes[node]].Start] == model.Fixed }
	if !s.thirdOrder && !s.exact && (blocked(2) || blocked(5)) {
		s.blockedWarping = 0.2 / (1 + 150*r.EIw/(r.GIt*l*l))
	}
	return s
}

// clamped is the buckling load of a clamped column, in EI/l².
const clamped = 4 * math.Pi * math.Pi

// times is a product in which zero outweighs infinity.
func times(demand, weakness float64) float64 {
	if weakness == 0 {
		return 0
	}
	return demand * weakness
}

// inertia sums the squares of a frequency over those of the clamped element.
func (s *span) inertia(omega float64) float64 {
	ll := s.length * s.length
	slowness := (s.mass*s.stretch + s.spinInertia*s.twist) * ll / (math.Pi * math.Pi)
	for _, p := range s.planes {
		slowness += p.flexibility * ll * (s.mass*ll*(1+4*p.shear)/500 + p.rotaryInertia/(math.Pi*math.Pi))
	}
	return times(omega*omega, slowness)
}

// load sets a multiple of the stresses beside those at which the clamped element buckles.
func (s *span) load(factor float64) (size float64) {
	ll := s.length * s.length
	for i, p := range s.planes {
		column := times(factor, s.force*ll*p.flexibility/clamped)
		// The error is at most 2 column², which is sharp, so it gets less of a margin than the others.
		size += 0.6*column*column + times(column, min(p.shear, 1))
		if s.firstOrder {
			size += 3 * column
		}
		// Weight makes the axial force vary, of which an element sees the mean.
		if slope := times(factor, s.weight*s.length*ll*p.flexibility/20); slope > 0 {
			size += min(math.Cbrt(slope*slope), 8*slope)
		}
		across := s.planes[1-i].moment
		size += 2 * s.unheld(factor, across*across*ll*p.flexibility*s.twist/clamped)
	}
	torsional := times(factor, s.force*s.radius*s.radius*s.twist)
	return size + 2*torsional*torsional + s.unheld(factor, s.torque*s.torque*ll*s.planes[0].flexibility*s.planes[1].flexibility/80)
}

// unheld returns what an element misses of a term that is quadratic in its moments. A rod's law holds that term
// at the loads themselves, which leaves its square, but a buckling factor does not multiply it.
func (s *span) unheld(factor, term float64) float64 {
	if s.exact {
		return times(factor*factor-1+min(term, 1), term)
	}
	return times(factor*factor, term)
}

// deflection is the error of taking angles as small and, if that is demanded, the compliance that a bent element lacks beside its own.
func (s *span) deflection(demand *Demand) (size float64) {
	size = s.twistAngle * s.twistAngle
	lacking := 0.0
	for i, p := range s.planes {
		square, across := p.angle*p.angle, s.planes[1-i].flexibility
		size += square
		lacking += beside(square*s.length*s.length*p.flexibility/180, s.stretch, square)
		coupling := beside(square*s.twist/3, across, square) + beside(s.twistAngle*s.twistAngle*p.flexibility/100, across, s.twistAngle*s.twistAngle)
		if s.exact && across > 0 {
			coupling *= min(square+s.twistAngle*s.twistAngle, 1) / 15
		}
		lacking += coupling
	}
	if s.exact {
		// The angles of bending are half of the whole, and that of twist is all of it.
		size -= 0.75 * s.twistAngle * s.twistAngle
		// Bent through half a turn, one rod has its lowest frequency within 6%, so a motion is warned of only beyond that.
		if size *= size / 20; demand.Moving {
			size *= 0.4
		}
	}
	switch {
	case !demand.Stiff && (s.curved == 0 || s.exact):
		return size
	case s.thirdOrder:
		return size + lacking/10
	}
	return size + lacking
}

// beside returns a compliance over another. Beside a rigid direction any counts, once the square of its angle is more than a trace.
func beside(lacking, own, square float64) float64 {
	switch {
	case lacking == 0:
		return 0
	case own == 0:
		return min(1, 1e4*square)
	}
	return lacking / own
}
