package dynamics

import (
	"context"
	"math"

	"spacar/internal/equations"
)

// radau is the default integrator: Radau IIA of order 5 on the equations with
// their constraints. It is L-stable, so it steps over a vibration that is too
// small to matter, and its error estimate makes it follow one that is not.
type radau struct {
	sim      *Simulation
	implicit *equations.Implicit
	stages   [3]equations.Stage
	// start is the motion at the start of the last step, and between a stage within it.
	start   equations.Motion
	between equations.Stage
	// enough and contraction are the bound and the rate of that step's iteration.
	enough, contraction float64
	// stressTolerance is that step's, as a ratio.
	stressTolerance float64
	// middle is the state at which the matrices are frozen.
	middle *equations.State
	// past holds the accelerations and stresses of the last step, which took the time taken.
	pastA, pastSigma [3][]float64
	h, taken         float64
	// wary counts the steps for which a rejection is remembered.
	wary int
	// failures counts the steps that Newton's method has cut short.
	failures int
	// nextDamping is the count of steps at which damp looks at the run again.
	nextDamping   int
	beforeDamping *equations.State
	resolver      resolver
	guard         *guard
	// jump is the stencil of what a step takes from a vibration.
	jump stencil

	// frozen is the step for which the matrices are factored; 0 asks for new ones.
	frozen float64
	// current says that the assembled matrices serve a step of another length too.
	current bool
	z       []complex128
	// dx and dv are ordered as x.
	dx, dv []float64
	// The three parts are the real system, and the two halves of the complex one.
	force, mismatch, u, rate [3][]float64
	change                   []float64
}

const (
	radauIterations = 10
	// After stiffFailures failures, a callback is taken to be stiff.
	stiffFailures = 20
	// Matrices are assembled anew for a step of another length, unless the iteration of a large model has gained steadyContraction.
	steadyContraction = 3e-3
	// stressLeniency is how much larger than that of the motion the relative error of the stresses may be.
	stressLeniency = 200
)

func newRadau(sim *Simulation) *radau {
	s := sim.s
	nx, ne := len(sim.now.X), len(sim.now.E)
	free, held := s.Unknowns()
	r := &radau{
		sim: sim, implicit: s.Implicit(), middle: equations.NewState(s.Model()), change: make([]float64, free),
		z: make([]complex128, free+held), dx: make([]float64, nx), dv: make([]float64, nx),
	}
	for i := range r.stages {
		r.stages[i] = r.implicit.NewStage()
		r.pastA[i], r.pastSigma[i] = make([]float64, nx), make([]float64, ne)
		r.force[i], r.mismatch[i] = make([]float64, free), make([]float64, ne)
		r.u[i], r.rate[i] = make([]float64, free+held), make([]float64, free)
	}
	r.start, r.between = equations.NewMotion(s.Model()), r.implicit.NewStage()
	w := radauIIA.lagrange(0)
	r.jump = stencil{[]*equations.State{nil, r.stages[0].State, r.stages[1].State, r.stages[2].State}, []float64{1, -w[0], -w[1], -w[2]}, 1, 1.0 / 60, 3}
	r.resolver, r.guard = newResolver(sim), newGuard(sim)
	return r
}

func (r *radau) restart(st *equations.State) {
	r.taken, r.frozen = 0, 0
	r.resolver.struck(r.sim.blow)
	if r.h == 0 {
		r.h = (r.sim.end - st.Time) / 100
	}
}

func (r *radau) step(ctx context.Context, st *equations.State, limit float64) error {
	sim := r.sim
	if damped, err := r.damp(st, min(limit, sim.wanted)); damped || err != nil {
		return err
	}
	for ctx.Err() == nil {
		h := sim.bound(st, min(r.h, r.resolver.limit))
		end, doubtful := r.guard.limit(st.Time, h, r.taken, limit)
		h, to := nextStep(st.Time, h, end)
		stale := math.Abs(h-r.frozen) <= 1e-6*h
		try, err := r.attempt(st, h, to, stale)
		if err != nil {
			return err
		}
		if try.iterations > 0 && try.ratio <= 1 && !(r.resolver.accepts(st, h, try.excess) && r.servesStored(st, h, doubtful && to > sim.wanted+sim.near())) {
			sim.Rejected++
			continue
		}
		if !stale && (try.iterations == 0 || try.contraction > 0.2) {
			r.failures++
		}
		factor := 0.5
		if try.iterations > 0 {
			// The estimate of a vibration swings with its phase, so steps grow slowly after a rejection.
			growth := 4.0
			if r.wary > 0 {
				growth = 1.1
			}
			factor = min(growth, 0.9*math.Pow(try.ratio, -0.25), math.Sqrt(0.3/try.contraction))
			if try.ratio <= 1 {
				r.wary--
				r.accept(st, h, to, factor, try.iterations <= 2 && try.contraction < 0.01)
				return nil
			}
			factor, r.wary = max(0.2, min(factor, 0.9)), 6
		} else if stale {
			factor = 1
		}
		sim.Rejected++
		r.h, r.frozen = h*factor, 0
		if sim.tooSmall(st, r.h) {
			return &equations.Failure{Cause: equations.StepTooSmall}
		}
	}
	return ctx.Err()
}

// servesStored shows a solved step to the guard, and reports whether it may stand.
func (r *radau) servesStored(st *equations.State, h float64, passes bool) bool {
	g := r.guard
	if !g.active() {
		return true
	}
	excess := g.excess(st, &r.stages, r.stressTolerance, r.resolver.lost)
	return g.follow(h, r.taken, excess) || !passes
}

// A trial is a solved step that has yet to be accepted.
type trial struct {
	// iterations is 0 if they failed; contraction is the factor that the last one gained.
	iterations  int
	contraction float64
	// motion is the estimated error of the positions, and ratio the worst error over what is allowed.
	motion, ratio float64
	// excess is the worst loss of vibration over what is allowed.
	excess float64
}

// attempt solves the stages of a step, with the frozen matrices if stale.
func (r *radau) attempt(st *equations.State, h, to float64, stale bool) (try trial, err error) {
	sim := r.sim
	if err = r.predict(st, h, to); err == nil && !stale {
		err = r.factor(h)
	}
	if err != nil {
		return try, err
	}

	tolerance := sim.tolerance(r.stages[2].X, sim.standard)
	allowed, noise := tolerance.estimate, sim.s.Noise(st.X)*sim.passage.amplification()
	if sim.errorIsGiven() {
		// The errors of many steps add up.
		allowed /= max(1, min(math.Pow((sim.end-sim.begin)/h/3e3, 0.7), 15), min(tolerance.ringing, h*sim.fastest))
	}
	// What the iteration leaves in a position, it leaves over h in the velocity, in every step.
	share := h / (sim.end - sim.begin)
	r.enough = min(0.01*allowed, tolerance.newton*share*min(1, tolerance.steps*share)) + 8*noise
	if try.iterations, try.contraction, err = r.iterate(h, r.enough, 8*noise); err != nil || try.iterations == 0 {
		return try, err
	}

	r.contraction, r.stressTolerance = max(2*try.contraction, 1e-3), tolerance.stress

	// The step goes as the fourth root of the ratio.
	overstep := math.Pow(equations.Overstep(sim.s.System), 4)

	// A vibration too small to see may yet carry much of the stress.
	var strain float64
	try.motion, strain = r.estimate(st, h)
	try.ratio = try.motion / (allowed + 100*noise)
	if strain > 0 {
		peak := max(sim.strain, sim.s.StrainEnergy(r.stages[2].State))
		try.ratio = max(try.ratio, min(math.Sqrt(strain/peak)/(stressLeniency*tolerance.stress), try.motion/(1e3*noise)))
	}
	try.ratio = max(try.ratio, overstep, sim.s.TurningError(st, r.stages[2].State, h)/(tolerance.error+100*noise))
	r.jump.states[0] = st
	if try.excess = r.resolver.excess(&r.jump, h); try.motion <= 8*noise {
		// A shorter step would show round-off alone.
		try.excess = min(try.excess, 1)
	}
	return try, nil
}

// accept ends a step, and proposes a next one that is factor times as long.
func (r *radau) accept(st *equations.State, h, to, factor float64, quick bool) {
	sim, s := r.sim, r.sim.s
	for i := range r.stages {
		g := &r.stages[i]
		copy(r.pastA[i], g.A)
		copy(r.pastSigma[i], g.Sigma)
		sim.book(r.implicit.Power(g), h*radauIIA.matrix[2][i])
	}
	r.resolver.book(&r.jump, h)
	copy(r.start.X, st.X)
	copy(r.start.V, st.V)
	st.CopyFrom(r.stages[2].State)
	st.Time, r.taken = to, h
	sim.strain = max(sim.strain, s.StrainEnergy(st))

	// A step that an output cut short says little about the next; and a slightly
	// longer step is not worth new matrices. In a large model, neither is a slightly shorter one.
	large := Loosened(sim) > 0
	switch {
	case factor >= 1 && h < r.h:
		r.h = max(r.h, h*factor)
	case quick && (1 <= factor && factor < 1.3 || large && 0.9 <= factor && factor < 1.5):
		r.h = h
	default:
		r.h = h * factor
	}
	if !quick || !r.implicit.Centred(st.X) {
		r.frozen = 0
	}
	r.current = r.frozen != 0 && sim.passage == nil && large && r.contraction < steadyContraction
}
