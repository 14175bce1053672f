//go:build !purego

package plastic

import (
	"golang.org/x/sys/cpu"

	"spacar/internal/fibre"
)

var hasFours = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// fourWork holds the constants and the sums of flowQuads, each in four lanes.
type fourWork struct {
	normalStrain [fibre.MaxNormal]four
	shearStrain  [fibre.MaxShear]four
	// The trial stresses lose normalBack and shearBack times the plastic strains. a and b are those of returnMap.
	e, g, threeG, normalBack, shearBack, a, b four

	normalRelief [fibre.MaxNormal]four
	shearRelief  [fibre.MaxShear]four
	// The lost stiffness, in lower triangles and in the block between the groups.
	normals [fibre.MaxNormal * (fibre.MaxNormal + 1) / 2]four
	mixed   [fibre.MaxShear][fibre.MaxNormal]four
	shears  [fibre.MaxShear * (fibre.MaxShear + 1) / 2]four
}

// flowQuads is walk.flowSingly for linear hardening. It leaves out the last coordinate of each group unless all are wanted.
//
//go:noescape
func flowQuads(w *fourWork, quads *quad, points *float64, count int, all bool) (flows bool)

// flowByFours does what flowSingly does to the fibres of one material, if it can.
func (w *walk) flowByFours(first, end int, relief *vector, lost *lostStiffness) (done, flows bool) {
	if !hasFours || !w.isLinear || w.in.Heat != nil {
		return false, false
	}
	var work fourWork
	spread := func(x float64) four { return four{x, x, x, x} }
	sum := func(f *four) float64 { return f[0] + f[1] + f[2] + f[3] }
	for j, d := range w.d.normal {
		work.normalStrain[j] = spread(d)
	}
	for j, d := range w.d.shear {
		work.shearStrain[j] = spread(d)
	}
	work.e, work.g, work.threeG, work.normalBack, work.shearBack = spread(w.e), spread(w.g), spread(3*w.g), spread(w.e+w.back), spread(w.g+w.back/3)
	work.a, work.b = spread(w.e+w.back+w.slope), spread(3*w.g+w.back+w.slope)
	set := w.section.set
	flows = flowQuads(&work, &w.section.quads[first/lanes], &w.points[first*pointSize], (end-first)/lanes, set.Normals == fibre.MaxNormal || set.Shears == fibre.MaxShear)

	for i := range set.Normals {
		relief.normal[i] += sum(&work.normalRelief[i])
		for j := 0; flows && j <= i; j++ {
			lost[i][j] += sum(&work.normals[i*(i+1)/2+j])
		}
	}
	for i := range set.Shears {
		relief.shear[i] += sum(&work.shearRelief[i])
		row := &lost[fibre.MaxNormal+i]
		for j := 0; flows && j < set.Normals; j++ {
			row[j] += sum(&work.mixed[i][j])
		}
		for j := 0; flows && j <= i; j++ {
			row[fibre.MaxNormal+j] += sum(&work.shears[i*(i+1)/2+j])
		}
	}
	return true, flows
}
