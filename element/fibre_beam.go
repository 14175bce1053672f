package element

import (
	"spacar/internal/history"
	"spacar/internal/plastic"
)

// The fibre beams yield. Until they do, each is the beam whose nodes and deformations it has.
var (
	// FibreBeam is a Beam whose Spec says how it yields.
	FibreBeam = newFibreBeamType("Fibre beam", 41, Beam)
	// WarpingFibreBeam is such a WarpingBeam.
	WarpingFibreBeam = newFibreBeamType("Warping fibre beam", 42, WarpingBeam)
	// PlanarFibreBeam is such a PlanarBeam.
	PlanarFibreBeam = newFibreBeamType("Planar fibre beam", 43, PlanarBeam)
)

type (
	fibreBeam struct {
		*beam
		yielding
	}
	planarFibreBeam struct {
		*planarBeam
		yielding
	}
	yieldingTruss struct {
		*composed
		yielding
	}
)

// yielding makes an element a history.Law.
type yielding struct{ member *plastic.Member }

// NewTracker implements history.Law.
func (y yielding) NewTracker() history.Tracker { return y.member.NewTracker() }

func newFibreBeamType(name string, code int, elastic *Type) *Type {
	t := *elastic
	t.Name, t.Code = name, code
	t.Build = func(spec Spec) (Element, error) {
		built, err := elastic.Build(spec)
		if err != nil {
			return nil, err
		}
		d := built.Describe()
		if d.Type = &t; spec.Inelastic == nil {
			return built, nil
		}
		if planar, ok := built.(*planarBeam); ok {
			member, err := newMember(d, &planar.kelvinVoigt)
			return planarFibreBeam{planar, yielding{member}}, err
		}
		spatial := built.(*beam)
		member, err := newMember(d, &spatial.linear)
		return fibreBeam{spatial, yielding{member}}, err
	}
	return &t
}
