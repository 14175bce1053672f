package output

import (
	"math"

	"spacar/internal/inelastic"
	"spacar/stress"
)

// Plasticity is what yielding has done in a run. Its places are the author's: a fraction of a whole beam, also under DIVIDE.
type Plasticity struct {
	// FirstYield is nil if nothing has yielded.
	FirstYield *FirstYield
	// Strain is the largest equivalent plastic strain of the last state, and Dissipated its plastic work, hardening included.
	// Strain is NaN if only laws without fibres have yielded.
	Strain, Dissipated float64
	StrainAt           Place
	// StrainDependsOnMesh says that it lies in a hinge without hardening.
	StrainDependsOnMesh bool
	// Hinges are those of the last state.
	Hinges []Place
	// Unloaded is nil after a collapse, and where no equilibrium was found without the loads.
	Unloaded *Unloaded
	// Collapse is nil unless the run ended in one. Its last state is then the last equilibrium.
	Collapse *Collapse
}

// A Place is a fraction of the length of the element with this number, from p.
type Place struct {
	Element int
	Along   float64
}

// A Loading holds the fractions of the initial and of the added load. The second is 0 until the first is 1.
type Loading struct{ Initial, Added float64 }

// FirstYield says when and where a stress first reaches the strength.
type FirstYield struct {
	Loading
	Time float64
	Place
}

// Unloaded is what is left of the last state without its loads.
type Unloaded struct {
	// Stress is the peak residual stress, or nil if that is not known.
	Stress *stress.Peak
	// Displacement and Rotation are the largest of the permanent set, at the nodes with these numbers.
	Displacement, Rotation         float64
	DisplacementNode, RotationNode int
	// X holds the coordinates.
	X []float64
}

// Collapse is the load beyond which a yielding structure has no equilibrium.
type Collapse struct {
	Loading
	// Force is the size of the force or moment then, if one node takes all of the load that was rising; otherwise NaN.
	Force     float64
	Mechanism []Flow
}

// A Flow is a part of a mechanism: a hinge, or with Spread an element that yields all along.
type Flow struct {
	Place
	// Share is its part of the mechanism's plastic work.
	Share  float64
	Spread bool
}

// inelasticRecords returns those of one state. The first piece of a divided beam stands for all of it in PEPS and PWRK.
func (r *Recorder) inelasticRecords(f *Frame) []Record {
	if r.tables == nil {
		return nil
	}
	strains, works := r.room(len(r.m.Elements)), r.room(len(r.m.Elements))
	for i := range strains {
		strains[i], _ = f.Inelastic.At(i).Strain()
		works[i] = f.Inelastic.At(i).Dissipated()
	}
	for _, d := range r.m.Divisions {
		for _, piece := range d.Pieces[1:] {
			whole := d.Pieces[0]
			strains[whole], works[whole], works[piece] = max(strains[whole], strains[piece]), works[whole]+works[piece], 0
		}
	}
	elements, sections := r.tables.Rows(f.Inelastic)
	return []Record{
		r.byElement("PEPS", strains), r.byElement("PWRK", works),
		Reals("PELM", len(elements)/inelastic.ElementColumns, inelastic.ElementColumns, elements),
		Reals("PSEC", len(sections)/inelastic.SectionColumns, inelastic.SectionColumns, sections),
	}
}

// plasticityRecords returns those of the whole run.
func (r *Recorder) plasticityRecords(p *Plasticity) (records []Record) {
	if p == nil {
		return nil
	}
	add := func(name string, values ...float64) { records = append(records, Reals(name, 1, len(values), values)) }
	flag := map[bool]float64{true: 1}
	if y := p.FirstYield; y != nil {
		add("YLD1", y.Initial, y.Added, y.Time, float64(y.Element), y.Along)
	}
	add("PMAX", p.Strain, float64(p.StrainAt.Element), p.StrainAt.Along, flag[p.StrainDependsOnMesh])
	add("PDIS", p.Dissipated)
	if u := p.Unloaded; u != nil {
		if s := u.Stress; s != nil && !math.IsNaN(s.VonMises) {
			add("RESI", s.VonMises, float64(s.Element), s.Along, s.Y, s.Z)
		}
		add("PERM", u.Displacement, float64(u.DisplacementNode), u.Rotation, float64(u.RotationNode))
		add("XSET", r.byCoordinate("", 1, u.X).Reals...)
	}
	if c := p.Collapse; c != nil {
		add("COLL", c.Initial, c.Added, c.Force)
		var rows []float64
		for _, f := range c.Mechanism {
			rows = append(rows, float64(f.Element), f.Along, f.Share, flag[f.Spread])
		}
		if rows != nil {
			records = append(records, Reals("MECH", len(c.Mechanism), 4, rows))
		}
	}
	return records
}
