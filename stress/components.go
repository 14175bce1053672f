package stress

import "math"

// Components returns the normal stress along x′, and the shear stresses along y′ and z′, that
// the given section forces cause at a place: all of Forces there, or a part. As
// with VonMises, they are NaN for an element that does not count, or is inelastic.
func (f Field) Components(elementIndex int, along, y, z float64, forces SectionForces) (normal, shearY, shearZ float64) {
	r := f.recovery
	if f.inelastic.At(elementIndex) != nil {
		return math.NaN(), math.NaN(), math.NaN()
	}
	if p := r.profileOf(elementIndex); p != nil {
		s := p.stress(y, z, forces)
		return s[0], s[1], s[2]
	}
	if i, counts := r.trussOf[elementIndex]; counts {
		return forces.Normal / r.trusses[i].area, 0, 0
	}
	i := r.beamOf[elementIndex]
	if i < 0 || i >= r.counted {
		return math.NaN(), math.NaN(), math.NaN()
	}
	b := &r.beams[i]
	sec := b.sectionAt(clamp(along, 0, 1))
	load := b.load(&sec, forces)
	p := sec.spot(sec.locate(y, z))
	normal = load.normal(&p)
	shearY, shearZ = load.shear(&p)
	if load.plate.alpha != 0 {
		extra, _ := load.plate.stress(p.y, p.z)
		normal += extra
	}
	if sec.turned {
		shearY, shearZ = -shearZ, shearY
	}
	return normal, shearY, shearZ
}
