package analysis

import (
	"fmt"
	"slices"

	"spacar/internal/inelastic"
	"spacar/model"
)

// A mode passes over what it has no use for. Where that is a load or a drive,
// its author probably meant another mode.

func (r *run) warnUnusedInTime() {
	if inelastic.HasAddedForce(r.m) {
		r.warn("DELXF, DELINPX and DELINPE act in the load steps of modes 7 to 10, and are left out of this run")
	}
	if inelastic.HasAddedHeat(r.m) {
		r.warn("DELTEMP acts in the load steps of modes 7 to 10, and is left out of this run; TEMP acts from the start")
	}
	if r.m.Settings.LoadPath != nil {
		r.warn("LOADPATH is followed in modes 7 to 10, and is left out of this run")
	}
	if r.m.Settings.KinematicStart == model.KinematicStartOn && !r.m.Settings.Settled {
		r.warn("KINSTART ON serves the driven steps of modes 7 to 10, and changes nothing in this run")
	}
	if r.mode != 2 && len(r.m.Trajectory) > 0 {
		r.warn("the trajectory is followed in mode 2 only, and is left out of this run")
	}
}

// checkSettledMode refuses SETTLED where the motion is given. A file for a motion also serves statics, so those modes pass over it.
func (r *run) checkSettledMode() error {
	switch settings := r.m.Settings; {
	case !settings.Settled:
	case r.mode == 2 || r.mode == 3:
		return r.wrong(settings.SettledAt, fmt.Sprintf("SETTLED has no meaning in mode %d, whose motion is given", r.mode), "Remove it, or run mode 1, 4, 5 or 6")
	case r.mode == 0 || r.mode >= 7:
		r.note("SETTLED sets the start of a motion in modes 1, 4, 5 and 6, and changes nothing in this mode")
	}
	return nil
}

func (r *run) warnUnusedAtRest() {
	for _, mo := range r.m.Motions {
		if mo.Signal == nil {
			continue
		}
		if _, rate, _ := mo.Signal.At(r.m.Settings.StartTime); rate != 0 {
			r.warn(fmt.Sprintf("the SIGNAL of %v stands still at its first value in this mode; for steady motion, give the rate with INPUTX or INPUTE",
				r.m.Quantity(mo.Variable)))
			break
		}
	}
	if r.mode == 10 && slices.ContainsFunc(r.m.Motions, func(mo model.Motion) bool { return mo.Rate != 0 }) {
		r.warn("mode 10 is at rest, so the rates of the DOFs are left out; modes 7 to 9 find steady motion")
	}
}

// warnUnusedKinematicStart names what keeps a static run from the kinematic start that its file asks for.
func (r *run) warnUnusedKinematicStart() {
	if r.m.Settings.KinematicStart != model.KinematicStartOn {
		return
	}
	const unused = "KINSTART ON changes nothing in this run: "
	switch err := r.system(r.m).CanGuess(); {
	case err != nil:
		r.warn(unused + err.Error())
	case r.steady():
		r.warn(unused + "it looks for a steady motion")
	case r.followsPath():
		r.warn("KINSTART ON does not apply to the steps of ARCLENGTH")
	case !slices.ContainsFunc(r.m.Motions, func(mo model.Motion) bool {
		return r.m.Class(mo.Variable) == model.Prescribed && (mo.Increment != 0 || isDisplaced(r.m, mo))
	}):
		r.warn(unused + "no drive moves")
	}
}

// movesInTime reports whether a DOF has a motion of its own.
func movesInTime(mo model.Motion) bool {
	return mo.Signal != nil || mo.Rate != 0 || mo.Acceleration != 0
}
