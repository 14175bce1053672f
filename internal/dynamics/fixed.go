package dynamics

import (
	"context"
	"math"

	"spacar/internal/equations"
	"spacar/internal/vec"
	"spacar/model"
)

// fixedSteps are the implicit methods of second order with a step of the
// user's choice. A step whose iteration fails, or that outruns a softening hinge, is taken in halves.
type fixedSteps struct {
	sim *Simulation
	// The generalized-α method (Chung and Hulbert, 1993) in the form of Arnold and
	// Brüls (2007), which meets the equations at the end of the step. With
	// αm = αf = 0 it is Newmark's.
	alphaM, alphaF, beta, gamma float64
	// pseudo is that method's variable that stands for the acceleration.
	pseudo, nextPseudo []float64
	bathe              bool

	implicit *equations.Implicit
	stage    equations.Stage
	// u is the vector of unknowns.
	u []float64
	// x and v are the parts of the stage's motion that do not depend on its acceleration.
	x, v, rate []float64
	// flow is that at the start of the step, and halfFlow that of Bathe's state half way.
	flow, halfFlow equations.Flow
	// record serves the ledger, except in Bathe's method, whose loss shows in the state half way.
	record record
	half   *equations.State
}

const fixedIterations = 30

func newFixedSteps(sim *Simulation) *fixedSteps {
	s := sim.s
	vector := func() []float64 { return make([]float64, len(sim.now.X)) }
	implicit := s.Implicit()
	free, held := s.Unknowns()
	f := &fixedSteps{sim: sim, beta: 0.25, gamma: 0.5, implicit: implicit, stage: implicit.NewStage(), u: make([]float64, free+held),
		pseudo: vector(), nextPseudo: vector(), x: vector(), v: vector(), rate: make([]float64, free)}
	parameters := s.Model().Settings.IntegratorParameters
	switch s.Model().Settings.Integrator {
	case model.Bathe:
		f.bathe, f.half = true, equations.NewState(s.Model())
	case model.Newmark:
		if len(parameters) > 0 {
			f.beta = parameters[0]
		}
		if len(parameters) > 1 {
			f.gamma = parameters[1]
		}
		f.record.gains[0] = max(f.gamma-0.5, 0)
	default:
		radius := 0.8
		if len(parameters) > 0 {
			radius = parameters[0]
		}
		f.alphaM, f.alphaF = (2*radius-1)/(radius+1), radius/(radius+1)
		f.gamma = 0.5 + f.alphaF - f.alphaM
		f.beta = (f.gamma + 0.5) * (f.gamma + 0.5) / 4
		// The first gain holds for slow vibrations, and the second makes up for the fastest.
		r := (1 - radius) / (1 + radius)
		f.record.gains = [3]float64{0, r * r * r, (1 - radius*radius) / 256}
	}
	return f
}

func (f *fixedSteps) restart(st *equations.State) {
	copy(f.pseudo, st.A)
	f.sim.s.Deform(st)
	f.flow = f.sim.s.Power(st)
	f.record.restart(f.sim.ledger, st)
}

func (f *fixedSteps) step(_ context.Context, st *equations.State, limit float64) error {
	sim, s := f.sim, f.sim.s
	for h := sim.bound(st, limit-st.Time); !sim.tooSmall(st, h); h /= 2 {
		var to float64
		h, to = nextStep(st.Time, h, limit)
		f.stage.CopyFrom(st)
		advance := f.alphaStep
		if f.bathe {
			advance = f.batheStep
		}
		solved, err := advance(st, h, to)
		if err != nil {
			return err
		}
		if !solved || equations.Overstep(s.System) > 1 {
			sim.Rejected++
			continue
		}

		// Positions meet the constraints already. Left alone, the velocities
		// and accelerations across them would ring, and grow without damping.
		st.CopyFrom(f.stage.State)
		f.pseudo, f.nextPseudo = f.nextPseudo, f.pseudo
		if _, held := s.Unknowns(); held > 0 && !sim.massless && !f.bathe {
			vec.AddScaled(f.pseudo, -1, st.A)
			if err := s.Refit(st); err != nil {
				return err
			}
			vec.AddScaled(f.pseudo, 1, st.A)
		}
		next := s.Power(st)
		weight := h / 2
		if f.bathe {
			// Its reactions err to first order, in a way that cancels only under the method's own weights.
			weight = h / 3
			sim.book(f.halfFlow, weight)
		}
		sim.book(f.flow, weight)
		sim.book(next, weight)
		st.Time, f.flow = to, next
		f.record.add(sim.ledger, st)
		return nil
	}
	return &equations.Failure{Cause: equations.StepTooSmall}
}

// alphaStep solves one step of the generalized-α method, in which
// (1 − αm) p₊ + αm p = (1 − αf) a₊ + αf a, and Newmark's formulas use p.
func (f *fixedSteps) alphaStep(st *equations.State, h, to float64) (bool, error) {
	share := (1 - f.alphaF) / (1 - f.alphaM)
	for i, p := range f.pseudo {
		known := (f.alphaF*st.A[i] - f.alphaM*p) / (1 - f.alphaM)
		f.x[i] = st.X[i] + h*st.V[i] + h*h*((0.5-f.beta)*p+f.beta*known)
		f.v[i] = st.V[i] + h*((1-f.gamma)*p+f.gamma*known)
		f.nextPseudo[i] = known
	}
	solved, err := f.solve(to, h*h*f.beta*share, h*f.gamma*share)
	vec.AddScaled(f.nextPseudo, share, f.stage.A)
	return solved, err
}

// batheStep takes a trapezoidal half step, then a three-point backward difference (Bathe, 2007).
func (f *fixedSteps) batheStep(st *equations.State, h, to float64) (bool, error) {
	if solved, err := f.alphaStep(st, h/2, to-h/2); !solved {
		return false, err
	}
	half := f.half
	half.CopyFrom(f.stage.State)
	f.halfFlow = f.implicit.Power(&f.stage)
	for i := range f.x {
		f.v[i] = (4*half.V[i] - st.V[i]) / 3
		f.x[i] = half.X[i] + (half.X[i]-st.X[i])/3 + h/3*f.v[i]
	}
	solved, err := f.solve(to, h*h/9, h/3)
	copy(f.nextPseudo, f.stage.A)
	if l := f.sim.ledger; solved && l != nil {
		// A step keeps 1 − y⁴/((16 + y²)(9 + y²)) of the energy at y = ωh.
		bend := stencil{[]*equations.State{st, half, f.stage.State}, []float64{1, -2, 1}, 1.0 / 9, 1.0 / 4, 2}
		l.try(&bend, h)
		l.book(&bend, h)
	}
	return solved, err
}

// solve finds the stage at time t with X = x + cx·A and V = v + cv·A, by Newton's method.
func (f *fixedSteps) solve(t, cx, cv float64) (bool, error) {
	sim, s, q, g := f.sim, f.sim.s, f.implicit, &f.stage
	if err := sim.aim(g.State, t); err != nil {
		return false, err
	}
	for i := range g.X {
		g.X[i], g.V[i] = f.x[i]+cx*g.A[i], f.v[i]+cv*g.A[i]
	}
	q.Centre(g.X)
	step, previous := math.Inf(1), math.Inf(1)
	for iteration := range fixedIterations {
		enough := 1e-11*max(sim.amplitude, s.Distance(g.X, sim.origin)) + 8*s.Noise(g.X)
		if iteration == 0 || step > previous/10 && step > 100*enough {
			if err := q.Assemble(g.State); err != nil {
				return false, err
			}
			q.Factor(1/cx, cv/cx)
			sim.Factorizations++
		}
		if err := q.Residual(g); err != nil {
			return false, err
		}
		if step <= enough || step > previous/2 && step <= 100*enough {
			return true, nil
		}
		q.Load(f.u, g.Unbalance, g.Mismatch)
		q.Solve(f.u)
		previous, step = step, q.Size(f.u)
		if !(step < maxTurn) {
			break
		}
		vec.AddScaled(vec.Zeroed(f.rate, len(f.rate)), cv/cx, f.u)
		q.RecoverStress(g.Mismatch, f.u, f.rate)
		vec.AddScaled(g.Sigma, 1, g.Mismatch)
		q.Add(g.X, 1, f.u)
		q.Add(g.V, cv/cx, f.u)
		q.Add(g.A, 1/cx, f.u)
	}
	return false, nil
}
