package plastic

import "spacar/internal/profile"

// Rigidities are those of a beam against each resultant. That of a shear force is 0 if the beam is rigid in shear.
type Rigidities profile.Resultants

// RigiditiesOf takes the values of ESTIFF, whose shear terms are EIy/GAz and EIz/GAy.
func RigiditiesOf(ea, git, eiy, eiz, shearZ, shearY float64) Rigidities {
	r := Rigidities{profile.N: ea, profile.Torque: git, profile.My: eiy, profile.Mz: eiz}
	if shearY > 0 {
		r[profile.Vy] = eiz / shearY
	}
	if shearZ > 0 {
		r[profile.Vz] = eiy / shearZ
	}
	return r
}

// BentBy returns the moment that a shear force changes, and any other resultant as it is.
func BentBy(resultant int) int {
	switch resultant {
	case profile.Vy:
		return profile.Mz
	case profile.Vz:
		return profile.My
	}
	return resultant
}

func (r Rigidities) inverse() (f profile.Resultants) {
	for i, rigidity := range r {
		if rigidity > 0 {
			f[i] = 1 / rigidity
		}
	}
	return f
}

// OfSections returns the flexibilities of a unit length. Where that in shear is 0, the bending of a length l stands in as a scale.
func (r Rigidities) OfSections(l float64) profile.Resultants {
	f := r.inverse()
	for _, force := range [...]int{profile.Vy, profile.Vz} {
		if f[force] == 0 {
			f[force] = l * l / 12 * f[BentBy(force)]
		}
	}
	return f
}

// AgainstHinges returns the flexibility that each hinge meets in an element between held ends. In bending both of its hinges open.
func (r Rigidities) AgainstHinges(l float64) profile.Resultants {
	f := r.inverse()
	return profile.Resultants{
		profile.N: l * f[profile.N], profile.My: l / 2 * f[profile.My], profile.Mz: l / 2 * f[profile.Mz],
		profile.Vy: l * (f[profile.Vy] + l*l/12*f[profile.Mz]), profile.Vz: l * (f[profile.Vz] + l*l/12*f[profile.My]),
	}
}
