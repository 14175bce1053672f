package output

import (
	"maps"
	"math"
	"slices"
	"strings"

	"spacar/internal/vec"
)

// A rule says how one record is compared.
type rule struct {
	excluded  string // why not at all
	tolerance float64
	scale     float64      // the least that a difference is divided by
	noise     float64      // a difference up to this is round-off
	eachValue bool         // relative to each value, not to the largest
	masked    map[int]bool // items left out
	note      string
}

// roundOff is a few units in the last place, of the terms that a record sums.
const roundOff = 16 * 0x1p-52

// rules holds what the rules need to know of the model.
type rules struct {
	DiffOptions
	mode           int
	warping, rigid map[int]bool      // positions in x and in e, from 0
	warpingStates  map[int]bool      // positions in the state vector
	ripples        map[string]ripple // by record of the sbd file
	// acrossReleases tells that 0.1.0 wrote just one of the runs; it filled these items otherwise.
	acrossReleases              bool
	planarAxes, unusedStiffness map[int]bool
	// The sizes of things, which set the size of their round-off.
	length, stiffness, mass, geometric, input, omegaSquared float64
}

func newRules(a, b *results, options DiffOptions) *rules {
	r := &rules{DiffOptions: options, mode: a.mode()}
	if !options.All {
		r.findExceptions(a)
	}
	for _, run := range [...]*results{a, b} {
		r.length = max(r.length, largestOf(run.firstState(extData, "X")))
		r.mass = max(r.mass, largestOf(run.firstState(extMatrix, "M0")))
		r.geometric = max(r.geometric, largestOf(run.firstState(extMatrix, "G0")))
		r.input = max(r.input, largestOf(run.firstState(extLinear, "B")))
		if r.mode != 0 {
			r.stiffness = max(r.stiffness, largestOf(run.constant(extData, "STIF")))
		}
		k, m := run.firstState(extMatrix, "K0"), run.firstState(extMatrix, "M0")
		r.stiffness = max(r.stiffness, largestOf(k))
		for i := 0; i < min(len(k.Reals), len(m.Reals)); i += k.Cols + 1 {
			if ratio := k.Reals[i] / m.Reals[i]; vec.Finite(ratio) {
				r.omegaSquared = max(r.omegaSquared, ratio)
			}
		}
	}
	return r
}

// firstState returns an empty record if there is none. The comparison itself
// reports what cannot be read.
func (r *results) firstState(ext, name string) Record {
	if f := r.files[ext]; f != nil {
		if record, err := f.Read(0, name); err == nil {
			return record
		}
	}
	return Record{}
}

func largestOf(r Record) (largest float64) {
	for _, x := range r.Reals {
		if vec.Finite(x) {
			largest = max(largest, math.Abs(x))
		}
	}
	return largest
}

// intRow returns row i, from 0, or nil if the record has no such row.
func intRow(r Record, i int) []int32 {
	if i < 0 || i >= r.Rows || r.Type != TypeInt {
		return nil
	}
	return r.Ints[i*r.Cols : (i+1)*r.Cols]
}

// findExceptions locates the warping coordinates and the wholly rigid elements.
func (r *rules) findExceptions(run *results) {
	const beamwType, beamDeformations = 18, 6
	r.warping, r.rigid, r.warpingStates = map[int]bool{}, map[int]bool{}, map[int]bool{}
	lnp, le, ln := run.constant(extData, "LNP"), run.constant(extData, "LE"), run.constant(extData, "LN")
	nxp, nep := run.constant(extData, "NXP").Ints, run.constant(extData, "NEP").Ints
	if len(nxp) < 4 || len(nep) < 4 {
		return
	}
	for element, kind := range run.constant(extData, "IT").Ints {
		deformations := intRow(le, element)
		own := deformations
		if nodes := intRow(ln, element); kind == beamwType && len(nodes) >= 6 {
			// Its warping deformations are calculable even if it is rigid.
			own = own[:min(len(own), beamDeformations)]
			for _, at := range slices.Concat(intRow(lnp, int(nodes[2])-1), intRow(lnp, int(nodes[5])-1)) {
				if at > nxp[0] {
					r.warping[int(at)-1] = true
				}
				if dof := at - nxp[0] - nxp[1] - nxp[2]; dof > 0 {
					r.warpingStates[int(dof)-1] = true
				}
			}
		}
		if !slices.ContainsFunc(own, func(at int32) bool { return at > nep[0] }) {
			for _, at := range deformations {
				if at > 0 {
					r.rigid[int(at)-1] = true
				}
			}
		}
	}
}

func oneOf(name, names string) bool { return slices.Contains(strings.Fields(names), name) }

func (r *rules) exclusion(ext, name string) string {
	switch {
	case ext == extExtra && oneOf(name, "VIBM BUCM SLOC"):
		return "not unique where values coincide"
	case ext == extExtra && oneOf(name, "PELM PSEC MECH"):
		return "its places are not unique where values coincide; PEPS, PWRK and SMAX hold its values"
	case r.All:
		return ""
	case name == "EM":
		return "the original fills it with leftovers"
	case r.mode == 0 && ext == extData &&
		!oneOf(name, "SBD NX NE NDOF NDDO NKDO NKDD NXP NEP LNP LE LN IT KDEF MODE RL0 RXYZ RQ DR0 X E BIGD"):
		return "the original leaves stale memory here in mode 0"
	case name == "FXG":
		return "the original lumps a rigid beam's weight at its ends"
	case len(r.warping) > 0 && oneOf(name, "XDD EDD N0 N0+G0 A K0B"):
		return "spoilt by the original's unsolved warping coordinates"
	case r.mode == 3 && len(r.warping) == 0 && oneOf(name, "N0 G0"):
		return "in mode 3 only the sum N0+G0 is comparable"
	}
	return ""
}

func (r *rules) of(ext, name string) rule {
	if why := r.exclusion(ext, name); why != "" {
		return rule{excluded: why}
	}
	plain := r.byName(name)
	const releaseNote = "without what release 0.1.0 stored otherwise"
	switch {
	case ext != extData:
		return plain
	case name == "RXYZ":
		return plain.without(r.planarAxes, releaseNote)
	case name == "STIF":
		return plain.without(r.unusedStiffness, releaseNote)
	}
	return plain.without(r.ripples[name].entries, r.ripples[name].note())
}

func (r *rules) byName(name string) rule {
	position, force := roundOff*r.length, roundOff*r.length*r.stiffness
	const warpingNote = "without warping coordinates, which the original leaves unsolved"
	switch name {
	case "X":
		return rule{tolerance: r.Position, noise: position}.without(r.warping, warpingNote)
	case "XSET":
		return rule{tolerance: r.Position, noise: position}
	case "PEPS", "PWRK", "PDIS":
		return rule{tolerance: r.Stress}
	case "PERM":
		return rule{tolerance: r.Stress, noise: position}.without(placeItems[name], placeNote)
	case "YLD1", "COLL", "PMAX", "RESI":
		return rule{tolerance: r.Stress, eachValue: true}.without(placeItems[name], placeNote)
	case "X0":
		return rule{tolerance: r.Position, scale: r.length}.without(r.warpingStates, warpingNote)
	case "E", "EINI", "DR0":
		return rule{tolerance: r.Position, scale: r.length}
	case "RL0", "RXYZ", "RQ", "T":
		return rule{tolerance: r.Position, noise: position}
	case "Y0":
		return rule{tolerance: r.Matrix, noise: position}
	case "SIG":
		return rule{tolerance: r.Stress, noise: force}.without(r.rigid, "without wholly rigid and Euler elements, which the original loads differently")
	case "SIG0", "SMAX", "SELM":
		return rule{tolerance: r.Stress, noise: force}
	case "FX", "FXT", "FXG", "U0", "ESIG":
		return rule{tolerance: r.Matrix, noise: force}
	case "XDD", "EDD":
		return rule{tolerance: r.Geometric, noise: position * max(1, r.omegaSquared)}
	case "G0", "N0+G0":
		return rule{tolerance: r.Geometric, noise: force}
	case "N0":
		return rule{tolerance: r.Geometric, scale: r.geometric, noise: force}
	case "A", "K0B":
		return rule{tolerance: r.Geometric}
	case "M0", "K0", "D0", "XCL", "STIF", "DAMP", "EM", "CMPL", "STFN":
		// Tiny values of these are real, in a small mechanism.
		return rule{tolerance: r.Matrix}
	case "C0", "C0B":
		return rule{tolerance: r.Matrix, noise: roundOff * r.mass}
	case "D":
		return rule{tolerance: r.Matrix, noise: roundOff * max(1, r.input)}
	case "FREQ", "frequencies":
		return rule{tolerance: r.Frequency, eachValue: true}
	case "BUCK", "buckling":
		return rule{tolerance: r.Buckling, eachValue: true}
	}
	return rule{tolerance: r.Matrix, noise: roundOff}
}

// placeItems are those of a record that say where its value lies.
var placeItems = map[string]map[int]bool{
	"YLD1": {3: true, 4: true}, "PMAX": {1: true, 2: true}, "RESI": {1: true, 2: true, 3: true, 4: true}, "PERM": {1: true, 3: true},
}

const placeNote = "without its place, which is not unique where values coincide"

func (r rule) without(items map[int]bool, why string) rule {
	if len(items) > 0 {
		all := maps.Clone(items)
		maps.Copy(all, r.masked)
		r.masked, r.note = all, strings.TrimPrefix(r.note+"; "+why, "; ")
	}
	return r
}
