package keywords

import (
	"math"
	"strings"

	"spacar/internal/text"
	"spacar/internal/vec"
	"spacar/model"
)

func settingsRows() group {
	return group{title: "Settings", blocks: dynamics, rows: []keyword{
		{name: "TIMESTEP", args: "duration steps", once: true, effect: setTimeSteps,
			help: "Length of a run in time, and the number of steps at which a state is stored. The Delft dialect has them in the opposite order."},
		{name: "INTEGRAT", args: "$method [step parameter...]", sure: ours, once: true, effect: setIntegrator,
			help: "Integrator: RADAU (the default) or RK45, which adapt their step up to the one given; or with a fixed step, " +
				"ALPHA (parameter: the spectral radius), NEWMARK (β and γ) or BATHE. A step of 0 takes the default. " +
				"A number of the original takes the default integrator, with a warning."},
		{name: "ERROR", args: "absolute [relative]", once: true, effect: setErrors, help: "Tolerances of an adaptive integrator."},
		{name: "ITERSTEP", args: "#iterations [#steps tolerance #stride #load-type #initial-steps]", sure: checked, once: true, effect: setLoadSteps,
			help: "Static loading: steps of the added load, which store steps + 1 states, and steps of the initial load. " +
				"Load type 1 applies the initial load only, and 3 the added load too. The stride is 1. " +
				"Iterations and tolerance count only where they are stricter than the default."},
		{name: "ARCLENGTH", args: "#steps [first-step $STAY]", sure: ours, once: true, effect: setArcLength,
			help: "Makes mode 10 follow the load path by its length, for at most this many steps. The first step is a fraction of the added load. " +
				"STAY (or 1) keeps to the original branch at a bifurcation."},
		{name: "KINSTART", args: "$choice", sure: ours, once: true, effect: setKinematicStart,
			help: "Whether a driven step of a flexure mechanism starts from the shape that its kinematics give: ON, OFF, or AUTO (the default) for a large step only. " +
				"It changes the time that a run takes, and no result."},
		{name: "COMPLIANCE", args: "#position-node #orientation-node", sure: ours, blocks: dynamics | later, effect: addProbe,
			help: "Asks for the compliance and stiffness matrices at a pair of nodes."},
		{name: "OUTLEVEL", args: "#log [#files]", blocks: kinematics | dynamics | later, once: true, effect: setDetail,
			help: "Detail of the log and of the files: 1 adds DX and DE, and 2 also D2X and D2E."},
	}}
}

func setTimeSteps(c *call) {
	duration, steps := 0, 1
	order := "TIMESTEP takes the duration and then the number of steps; in the Delft dialect (--dialect delft), the reverse."
	if c.dialect == Delft {
		duration, steps = 1, 0
		order = "In the Delft dialect TIMESTEP takes the number of steps and then the duration; in Twente's (--dialect twente), the reverse."
	}
	switch t, n := c.real(duration), c.real(steps); {
	case n < 0 || math.Abs(n-math.Round(n)) > 1e-9:
		c.refuse(steps, order, "the number of time steps must be a whole number that is not negative, not %g", n)
	case n > model.MaxSteps:
		c.refuse(steps, "Store fewer states; the integrator chooses its own steps.", "%.10g time steps are more than the limit of %d", n, model.MaxSteps)
	case t < 0 || t > model.MaxMagnitude:
		c.refuse(duration, order, "a run cannot last a time of %g", t)
	case t > 0 && n == 0:
		c.refuse(steps, order, "a run that lasts needs at least one time step")
	default:
		c.def.Settings.Duration, c.def.Settings.TimeSteps = t, int(math.Round(n))
	}
}

var integrators = map[string]model.Integrator{
	"RADAU": model.Radau, "RK45": model.RungeKutta, "ALPHA": model.GeneralizedAlpha, "NEWMARK": model.Newmark, "BATHE": model.Bathe,
}

func setIntegrator(c *call) {
	const choices = "Choose RADAU, RK45, ALPHA, NEWMARK or BATHE."
	s := &c.def.Settings
	if !c.isWord(0) {
		c.warn(c.place(0), choices, "the original's integrator %g is not available; the default is used, with its own step", c.real(0))
		s.Integrator, s.Step, s.IntegratorParameters = model.Radau, 0, nil
		return
	}
	method, known := integrators[strings.ToUpper(c.word(0))]
	var parameters []float64
	if c.has(2) {
		parameters = c.values[2:]
	}
	switch {
	case !known:
		c.refuse(0, choices, "unknown integrator %s", text.Quote(c.word(0)))
	case !c.amount(1), parameters == nil:
	case method == model.GeneralizedAlpha && (len(parameters) != 1 || parameters[0] < 0 || parameters[0] > 1):
		c.refuse(2, "1 damps nothing, and 0 most.", "ALPHA takes one parameter: a spectral radius from 0 to 1")
	case method == model.Newmark && (len(parameters) != 2 || parameters[0] <= 0 || parameters[0] > 1 || parameters[1] < 0.5 || parameters[1] > 1.5):
		c.refuse(2, "The trapezoidal rule is 0.25 0.5.", "NEWMARK takes two parameters: β above 0 and up to 1, and γ from 0.5 to 1.5")
	case method != model.GeneralizedAlpha && method != model.Newmark:
		c.refuse(2, "Give only the step.", "%s takes no parameters", strings.ToUpper(c.word(0)))
	}
	if len(c.errors) == 0 {
		s.Integrator, s.Step, s.IntegratorParameters = method, c.real(1), parameters
	}
}

func setErrors(c *call) {
	if c.amount(0) && c.amount(1) {
		c.def.Settings.AbsoluteError, c.def.Settings.RelativeError = c.real(0), c.real(1)
	}
}

func (c *call) count(i int) bool { return c.within(i, 0, model.MaxSteps) }

func setLoadSteps(c *call) {
	if !c.count(0) || !c.count(1) || !c.amount(2) || !c.count(5) {
		return
	}
	loadType := c.whole(4)
	if loadType != 0 && loadType != 1 && loadType != 3 {
		c.refuse(4, "Use 1 for the initial load only, or 3 for the added load too.", "load type %d of ITERSTEP is not supported", loadType)
		return
	}
	if c.whole(3) != 0 && c.whole(3) != 1 {
		c.warn(c.place(3), "Write 1.", "the fourth value of ITERSTEP is not supported, and is taken as 1")
	}
	r, s := c.reader, &c.def.Settings
	s.Iterations, s.LoadSteps, s.Tolerance, s.InitialOnly, s.InitialSteps = c.whole(0), c.whole(1), c.real(2), loadType == 1, c.whole(5)
	if k, at := c.keyword, c.at; s.InitialOnly {
		r.deferred = append(r.deferred, func() {
			if r.usedAt[k] == at {
				r.warnOfUnusedLoads(at)
			}
		})
	}
}

func (r *reader) warnOfUnusedLoads(iterstep model.Source) {
	warn := func(at model.Source) {
		r.warn(at, "Give ITERSTEP load type 3, its fifth value.", "this is never applied, because ITERSTEP at line %d asks for the initial load only", iterstep.Line)
	}
	for _, v := range r.def.AddedForces {
		if vec.AnyNonZero(v.Values) {
			warn(v.Source)
		}
	}
	for _, d := range r.def.Motions {
		if d.Increment != 0 {
			warn(d.Source)
		}
	}
}

func setArcLength(c *call) {
	stay := c.isWord(2) && strings.EqualFold(c.word(2), "STAY") || c.real(2) == 1
	if !stay && (c.isWord(2) || c.real(2) != 0) {
		c.refuse(2, c.usage(), "the last value of ARCLENGTH is STAY, 1 or 0, not %s", text.Quote(c.word(2)))
	} else if c.within(0, 1, model.MaxSteps) && c.within(1, 0, 1) {
		c.def.Settings.ArcLength = &model.ArcLength{Steps: c.whole(0), FirstStep: c.real(1), Stay: stay}
	}
}

var kinematicStarts = map[string]model.KinematicStart{"AUTO": model.KinematicStartAuto, "ON": model.KinematicStartOn, "OFF": model.KinematicStartOff}

func setKinematicStart(c *call) {
	if choice, known := kinematicStarts[strings.ToUpper(c.word(0))]; known {
		c.def.Settings.KinematicStart = choice
	} else {
		c.refuse(0, c.usage(), "KINSTART is ON, OFF or AUTO, not %s", text.Quote(c.word(0)))
	}
}

func addProbe(c *call) {
	c.def.Probes = append(c.def.Probes, model.ProbeDef{Source: c.at, Position: c.whole(0), Orientation: c.whole(1)})
}

func setDetail(c *call) {
	if c.amount(0) && c.amount(1) {
		c.def.Settings.LogDetail, c.def.Settings.FileDetail = c.whole(0), c.whole(1)
	}
}
