package section

import (
	"slices"

	"spacar/internal/fibre"
	"spacar/internal/plastic"
	"spacar/internal/profile"
)

// Plasticity is what a profile's materials do beyond their elasticity.
type Plasticity struct {
	// Materials holds all of the profile's, in the order of their first regions.
	Materials []plastic.Material
	Residual  []fibre.Line

	sections [fibre.Warping + 1]lazy[chosen]
}

type chosen struct {
	section *plastic.Fibres
	set     *fibre.Set
	err     error
}

// NewPlasticity completes the laws of some materials, by number, with the moduli of those that the regions have.
func NewPlasticity(regions []profile.Region, laws map[int]plastic.Material, residual []fibre.Line) *Plasticity {
	p := &Plasticity{Residual: residual}
	for _, r := range regions {
		if r.Material != nil && p.Material(r.Material.Number) == nil {
			m := laws[r.Material.Number]
			m.Number, m.E, m.G = r.Material.Number, r.Material.E1, r.Material.G12
			p.Materials = append(p.Materials, m)
		}
	}
	return p
}

// Material returns that of a number, or nil. So does a nil Plasticity.
func (p *Plasticity) Material(number int) *plastic.Material {
	if p == nil {
		return nil
	}
	if i := slices.IndexFunc(p.Materials, func(m plastic.Material) bool { return m.Number == number }); i >= 0 {
		return &p.Materials[i]
	}
	return nil
}

// Yields reports whether some material does.
func (p *Plasticity) Yields() bool {
	return p != nil && slices.ContainsFunc(p.Materials, func(m plastic.Material) bool { return m.Hardening != nil })
}

// FeelsHeat reports whether some material does.
func (p *Plasticity) FeelsHeat() bool {
	return p != nil && slices.ContainsFunc(p.Materials, func(m plastic.Material) bool { return m.Expansion != 0 || m.Strength.X != nil })
}

// typicalStrain is the plastic strain, in yield strains, over which a hardening is averaged for the choice of fibres.
const typicalStrain = 20

// Fibres returns the section's law for a use, with the fibres that it has. The profile must have a Plasticity.
func (c *Coupled) Fibres(use fibre.Use) (*plastic.Fibres, *fibre.Set, error) {
	p := c.Plasticity
	found := p.sections[use].get(func() (found chosen) {
		request := fibre.Request{Solution: c.Solution, Use: use, Residual: p.Residual}
		for _, m := range p.Materials {
			own := fibre.Material{Number: m.Number, E: m.E, G: m.G, Yield: m.Yield()}
			if m.Hardening != nil {
				strain := typicalStrain * own.Yield / m.E
				stress, _ := m.Hardening.At(strain)
				own.Hardening = m.Kinematic + (stress-own.Yield)/strain
			}
			request.Materials = append(request.Materials, own)
		}
		if found.set, found.err = fibre.Choose(request); found.err == nil {
			found.section = plastic.NewFibres(found.set, p.Materials)
		}
		return found
	})
	return found.section, found.set, found.err
}
