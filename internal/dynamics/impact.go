package dynamics

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/contact"
	"spacar/internal/equations"
	"spacar/internal/vec"
)

// impactSteps integrates a model with contact. Radau's stages share one matrix, and so cannot differ in what touches or slips.
// Here they are solved in turn, each with its own contacts, by Kværnø's (2004) L-stable method of order 3. Its last two stages
// both end the step, so their difference is the error. Bounding the kinetic energy of that resolves each impact that has energy
// to speak of, and steps over the ringing of a contact that has none.
type impactSteps struct {
	sim      *Simulation
	implicit *equations.Implicit
	stages   [3]equations.Stage
	// baseX and baseV are the explicit parts of a stage, and trend is the mean acceleration of the last step.
	baseX, baseV, trend []float64
	// flow is that at the start of the step, and flows those of its stages.
	flow  equations.Flow
	flows [3]equations.Flow
	h     float64
	// kinetic is the largest energy of that kind so far.
	kinetic float64
	// wary says that the last attempt failed, and frozen that the elements' matrices serve this one.
	wary, frozen bool
}

const kvaernoGamma = 0.43586652150845899941601945

var (
	kvaernoNodes = [3]float64{2 * kvaernoGamma, 1, 1}
	// kvaernoRows weigh the start and the earlier stages.
	kvaernoRows = [3][3]float64{
		{kvaernoGamma},
		{(-4*kvaernoGamma*kvaernoGamma + 6*kvaernoGamma - 1) / (4 * kvaernoGamma), (1 - 2*kvaernoGamma) / (4 * kvaernoGamma)},
		{(6*kvaernoGamma - 1) / (12 * kvaernoGamma), -1 / ((24*kvaernoGamma - 12) * kvaernoGamma), (-6*kvaernoGamma*kvaernoGamma + 6*kvaernoGamma - 1) / (6*kvaernoGamma - 3)},
	}
)

// After dithering iterations, a spot that still comes and goes is on the verge, where either is as good.
const stageIterations, dithering = 25, 8

func newImpactSteps(sim *Simulation) *impactSteps {
	n := len(sim.now.X)
	p := &impactSteps{sim: sim, implicit: sim.s.Implicit(), baseX: make([]float64, n), baseV: make([]float64, n), trend: make([]float64, n)}
	for i := range p.stages {
		p.stages[i] = p.implicit.NewStage()
	}
	return p
}

func (p *impactSteps) restart(st *equations.State) {
	s := p.sim.s
	clear(p.trend)
	s.Deform(st)
	p.flow = s.Power(st)
	if p.h = 1e-4 * (p.sim.end - st.Time); p.sim.fastest > 0 && vec.AnyNonZero(p.sim.blow) {
		p.h = min(p.h, 1/p.sim.fastest)
	}
}

// ContactTolerance returns the relative error that a step of a model with contact may make in the velocities.
func ContactTolerance(sim *Simulation) float64 {
	if settings := &sim.s.Model().Settings; sim.errorIsGiven() {
		return min(max(10*(settings.RelativeError+settings.AbsoluteError), 1e-7), 0.1)
	}
	// A small model can afford more.
	free, _ := sim.s.Unknowns()
	return min(max(3e-7*float64(free*free), 1e-5), 1e-2)
}

func (p *impactSteps) step(ctx context.Context, st *equations.State, limit float64) error {
	sim := p.sim
	for ctx.Err() == nil {
		h, to := nextStep(st.Time, sim.bound(st, p.h), limit)
		ratio, err := p.attempt(st, h, to)
		if err != nil {
			return err
		}
		factor := min(max(0.85/math.Cbrt(ratio), 0.2), 3)
		if ratio <= 1 {
			if p.wary {
				factor = min(factor, 1)
			}
			if p.wary = false; factor < 1 || h*factor > p.h {
				p.h = h * factor
			}
			p.accept(st, h, to)
			return nil
		}
		sim.Rejected++
		if p.h, p.wary = h*factor, true; !(ratio < math.Inf(1)) {
			p.h = h / 3
		}
		if sim.tooSmall(st, p.h) {
			return &equations.Failure{Cause: equations.StepTooSmall}
		}
	}
	return ctx.Err()
}

// attempt solves a step, and returns its error over what is allowed, or +Inf.
func (p *impactSteps) attempt(st *equations.State, h, to float64) (float64, error) {
	sim, s, q := p.sim, p.sim.s, p.implicit
	q.Begin(st)
	defer q.End()
	q.Centre(st.X)
	p.frozen = false
	tolerance := ContactTolerance(sim)
	var signatures [3]int
	for i := range p.stages {
		if err := p.predict(st, i, h, to); err != nil {
			return 0, err
		}
		if solved, err := p.solve(&p.stages[i], 1/(kvaernoGamma*h), tolerance); !solved {
			return math.Inf(1), err
		}
		p.flows[i], signatures[i] = q.Power(&p.stages[i]), s.ContactSignature()
	}
	rough, end := p.stages[1].State, p.stages[2].State
	amplitude, noise := min(1, max(sim.amplitude, s.Distance(end.X, sim.origin))), 100*s.Noise(st.X)
	ringing, ringingEnergy := q.Ringing(end)
	allowed := tolerance*amplitude/10 + noise + ringing
	ratio := max(s.Distance(end.X, rough.X), s.TurningError(st, end, h)) / allowed

	// What is at rest has only its strain to measure a velocity by.
	energy := max(p.kinetic, q.Kinetic(end.V), 1e-4*s.StrainEnergy(end))
	miss := floats.SubTo(p.baseV, end.V, rough.V)
	if signatures[0] != signatures[2] {
		// What happens after the first stage is the same to both others. It shows as a kink in the acceleration.
		for j, a := range st.A {
			p.baseX[j] = kvaernoGamma * h * (end.A[j] - a - (p.stages[0].A[j]-a)/kvaernoNodes[0]) / 3
		}
		if q.Kinetic(p.baseX) > q.Kinetic(miss) {
			miss = p.baseX
		}
	}
	if energy > 0 {
		speed := math.Sqrt(q.Kinetic(miss) / (tolerance*tolerance*energy + ringingEnergy))
		ratio = max(ratio, min(speed, h*s.Extent(miss)/noise))
	}
	// Whole turns end where they began.
	stride := max(s.Stride(end), h*max(s.LargestTurn(st.X, st.V), s.LargestTurn(end.X, end.V))/contact.SafeTurn)
	return max(ratio, stride*stride*stride), nil
}

// predict puts stage i where the motion seems to lead. Accelerations would be no guide, as those of stiff parts swing widely.
func (p *impactSteps) predict(st *equations.State, i int, h, to float64) error {
	g, t := p.stages[i].State, kvaernoNodes[i]*h
	g.CopyFrom(st)
	equations.SetLead(g, kvaernoGamma*h)
	copy(p.baseX, st.X)
	copy(p.baseV, st.V)
	for k, from := range [...]*equations.State{st, p.stages[0].State, p.stages[1].State} {
		if k <= i {
			vec.AddScaled(p.baseX, h*kvaernoRows[i][k], from.V)
			vec.AddScaled(p.baseV, h*kvaernoRows[i][k], from.A)
		}
	}
	for j := range g.X {
		switch c := kvaernoNodes[0]; i {
		case 0:
			g.X[j] += t * (st.V[j] + t*p.trend[j]/2)
		case 1:
			g.X[j] += h*st.V[j] + (p.stages[0].X[j]-st.X[j]-c*h*st.V[j])/(c*c)
		default:
			g.X[j] = p.stages[1].X[j]
		}
		g.V[j] = (g.X[j] - p.baseX[j]) / (kvaernoGamma * h)
		g.A[j] = (g.V[j] - p.baseV[j]) / (kvaernoGamma * h)
	}
	if i > 0 {
		copy(g.Sigma, p.stages[i-1].Sigma)
	}
	return p.sim.aim(g, to-(1-kvaernoNodes[i])*h)
}

// solve runs Newton's method on a stage. The contacts enter each matrix anew, and the elements only when it is slow.
func (p *impactSteps) solve(g *equations.Stage, c, tolerance float64) (bool, error) {
	sim, s, q := p.sim, p.sim.s, p.implicit
	step, previous, touches := math.Inf(1), math.Inf(1), 0
	for iteration := range stageIterations {
		// Centring before the first residual spares a second one for the matrices.
		centred := !p.frozen
		if centred {
			q.Centre(g.X)
		}
		if err := q.Residual(g); err != nil {
			return false, err
		}
		// What is left in a position is left c times in the velocity.
		enough := min(1e-3*tolerance*sim.amplitude, 0.03*tolerance*max(s.Extent(g.V), sim.amplitude/(sim.end-sim.begin))/c) + 8*s.Noise(g.X)
		before := touches
		touches = s.ContactSignature()
		if min(step, 2*step*step/previous) <= enough && iteration > 1 || step <= enough {
			// A step on a stiff contact is tiny even if it lets go.
			if s.ContactMisfit() <= max(tolerance, 1e-4) && (touches == before || iteration > dithering) {
				return true, nil
			}
		}
		for slow := !p.frozen || iteration%4 == 3 && step > previous/10; slow || !q.Refactor(c); slow, centred = false, false {
			if !centred {
				if q.Centre(g.X); q.Residual(g) != nil {
					return false, nil
				}
			}
			q.Freeze(g.State)
			p.frozen = true
		}
		sim.Factorizations++
		if previous, step = step, q.Correct(g, c); !(step < maxTurn) {
			break
		}
	}
	return false, nil
}

func (p *impactSteps) accept(st *equations.State, h, to float64) {
	sim, end := p.sim, &p.stages[2]
	weights := kvaernoRows[2]
	for i, flow := range [...]equations.Flow{p.flow, p.flows[0], p.flows[1], p.flows[2]} {
		sim.book(flow, h*[...]float64{weights[0], weights[1], weights[2], kvaernoGamma}[i])
	}
	floats.Scale(1/h, floats.SubTo(p.trend, end.V, st.V))
	st.CopyFrom(end.State)
	p.implicit.MeetRates(st)
	st.Time, p.flow, p.kinetic = to, p.flows[2], max(p.kinetic, p.implicit.Kinetic(st.V))
}
