package analysis

import (
	"fmt"
	"math"
	"slices"

	"spacar/internal/solid"
	"spacar/internal/vec"
	"spacar/linearize"
	"spacar/model"
	"spacar/solver"
)

const (
	// solidTolerance is the relative error of a frequency from which a solid has too few modes.
	solidTolerance = 0.003
	// leadingModes is the number of frequencies that count as a run's answer, unless more are asked for.
	leadingModes = 10
	// fewSolidModes do not let a solid buckle between its faces.
	fewSolidModes = 10
	// largeBranchTurn is the angle from which the frequencies of a solid with branches are off by about 1%.
	largeBranchTurn = 0.1
	// largeStiffening is the ratio of geometric to elastic stiffness in a solid's shortest shapes from which a compliance is about 0.6% too low.
	largeStiffening = 0.3
)

// elasticSolids yields the solids that are no rigid bodies.
func (r *run) elasticSolids(yield func(*model.Element, solid.Superelement) bool) {
	for i := 0; i < len(r.m.Elements) && !r.isTrial; i++ {
		el := &r.m.Elements[i]
		body, ok := el.Element.(solid.Superelement)
		if ok && slices.ContainsFunc(r.m.EClass[el.Start:][:el.Count], func(c model.Class) bool { return c != model.Fixed }) && !yield(el, body) {
			return
		}
	}
}

func ownPart(el *model.Element, all []float64) []float64 {
	return vec.Gather(make([]float64, len(el.Coordinates)), all, el.Coordinates)
}

// judgeSolidBranches warns of the first stored state in which one frame cannot follow a solid.
func (r *run) judgeSolidBranches(x []float64) {
	for el, body := range r.elasticSolids {
		if part := body.Part(); part.Curved > 0 && !r.branched {
			if angle := part.Unfollowed(body.Pose(ownPart(el, x))); angle > largeBranchTurn {
				r.branched = true
				r.warn(fmt.Sprintf("a branch of element %d turns by %.2g rad against the rest in state %d, so its stiffness and frequencies may be off by 1%% or more: "+
					"make each branch a solid of its own", el.Number, angle, r.result.States+1))
			}
		}
	}
}

// judgeSolidStiffness warns where the stiffness of a solid under its load is in doubt.
func (r *run) judgeSolidStiffness(st *solver.State) {
	for el, body := range r.elasticSolids {
		part := body.Part()
		if part.Curved == 0 {
			continue
		}
		// The shortest shapes are the highest quarter of the modes. A few modes may all lie across the load, so then the faces' fields count.
		count := part.Curved - part.Boundary()
		first, end := (part.Boundary()+3*part.Curved)/4, part.Curved
		if count < fewSolidModes {
			first, end = 6, part.Boundary()
		}
		if part.Stiffening(el.Of(st.Sigma), first, end) > largeStiffening {
			r.warn(fmt.Sprintf("the load changes the stiffness of element %d so much that %d internal modes may be too few, "+
				"and its compliance too low: compare with more modes", el.Number, count))
		}
	}
}

// judgeSolidModes names the first frequency that the modes which the solids leave out would change.
// To first order those lower ω² by the part ω² uᵀ Omitted u, for a mode of unit mass.
func (r *run) judgeSolidModes(modes linearize.Modes) {
	for k, value := range modes.Values {
		square, sum, most, worst := real(value), 0.0, 0.0, 0
		for el, body := range r.elasticSolids {
			part := body.Part()
			if part.NextMode == 0 || part.Density == 0 {
				continue
			}
			off := math.Inf(1)
			if room := 1 - square*part.Density/(part.NextMode*part.Modulus); room > -1e-6 {
				off = square * body.Omission(ownPart(el, r.state.X), ownPart(el, modes.Shapes[k])) / max(room, 1e-6) / 2
			}
			if sum += off; off > most {
				most, worst = off, el.Number
			}
		}
		if sum <= solidTolerance {
			continue
		}
		tell, size := r.note, "too high, and some may be missing"
		if k < max(r.options.Modes, leadingModes) {
			tell = r.warn
		}
		if sum < 0.1 {
			size = fmt.Sprintf("too high, that one by up to %.1f%%", 100*sum)
		}
		tell(fmt.Sprintf("from mode %d on, at %.5g Hz, the frequencies may be %s: give element %d more internal modes", k+1, linearize.Hertz(value), size, worst))
		return
	}
}

// judgeSolidBuckling says that a solid buckles in the shapes of its fields only, and warns where those may be too few.
func (r *run) judgeSolidBuckling() {
	for el, body := range r.elasticSolids {
		part := body.Part()
		if part.Curved == 0 {
			continue
		}
		count := part.Curved - part.Boundary()
		tell := r.note
		if r.mode == 8 && (count < fewSolidModes || len(r.result.BucklingModes) > 0 && leansOnHighModes(el, part, r.result.BucklingModes[0])) {
			tell = r.warn
		}
		tell(fmt.Sprintf("element %d buckles only in shapes that its faces and its lowest %d internal modes make, so a factor may be too high, "+
			"or that of a thin wall missing: compare with more modes", el.Number, count))
	}
}

// leansOnHighModes reports whether the highest quarter of a solid's modes holds a noticeable part of a shape's energy, the shape having unit stiffness.
func leansOnHighModes(el *model.Element, part solid.Part, shape []float64) bool {
	own, share := ownPart(el, shape), 0.0
	for field := (part.Boundary() + 3*part.Curved) / 4; field < part.Curved; field++ {
		amplitude := part.Length * own[len(own)-part.Fields()+field]
		share += part.Modulus * part.Stiffness[field*(part.Fields()+1)] * amplitude * amplitude
	}
	return share > 0.01
}

// noteSolidRange says how fast a load may be for the solids of a motion, as no estimate judges their modes there.
func (r *run) noteSolidRange() {
	lowest, number := math.Inf(1), 0
	for el, body := range r.elasticSolids {
		if part := body.Part(); part.NextMode > 0 && part.Density > 0 && part.NextMode*part.Modulus/part.Density < lowest {
			lowest, number = part.NextMode*part.Modulus/part.Density, el.Number
		}
	}
	if number != 0 {
		r.note(fmt.Sprintf("element %d leaves out its own vibrations from %.3g Hz on, so it answers truly only to loads that are well below that; mode 7 judges its modes",
			number, linearize.Hertz(complex(lowest, 0))))
	}
}
