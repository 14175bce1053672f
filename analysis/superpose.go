package analysis

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/diagnosis"
	"spacar/internal/dynamics"
	"spacar/internal/equations"
	"spacar/internal/statics"
	"spacar/linearize"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

const (
	// defaultSuperposedModes is the number of modes that mode 6 keeps unasked.
	defaultSuperposedModes = 4
	// The nominal motion is sampled at least minSamples times, and at least once in sampleTurn radians.
	minSamples, sampleTurn = 400, 0.01
	// samplesPerPace makes straight lines of a signal: 128 to the period of a sine.
	samplesPerPace = 16
	// smallVibration is the dimensionless deviation up to which a vibration counts as small.
	smallVibration = 0.1
	// singularReach is the angle from a singular position within which a sample may have no equations, or none of use.
	singularReach = 0.05
	// largestMisfit is the part of the strain that may be of second order in the vibration.
	largestMisfit = 0.05
)

// superposer holds the two motions of modes 5 and 6.
type superposer struct {
	*run
	// natural is the model in deformations as far as possible. Linear in coordinates, a
	// deflection would stretch the elements, and the modes would not turn with the mechanism.
	natural    *model.Model
	sys, posed *statics.Solver
	// nominal is the rigid motion, as a state of the flexible model; total has the vibration added.
	nominal, total *solver.State
	equations      *linearize.Equations
	vibration      *linearize.Superposition
	units          []float64
	// rigid is the nominal motion as its simulation gives it, and elastic says that anything can vibrate about it.
	rigid   *solver.State
	elastic bool
	// flexible gauges the loops with their links free to strain.
	flexible *equations.Gauge
	// bent is the nominal motion of a flexure, which has no rigid one; else nil.
	bent *solver.State
	// bias is the force of keepSettled, or nil.
	bias []float64
	// velocity is the nominal one at the sample before.
	velocity []float64
	// energy is the largest elastic energy so far, and misfit the largest that the linear equations did not foresee.
	energy, misfit float64
	// deviation is the largest dimensionless vibration so far.
	deviation float64
}

// superpose is modes 5 and 6: the motion with every elastic deformation held,
// plus the small vibration that its unbalanced forces excite.
func (r *run) superpose() error {
	r.warnUnusedInTime()
	r.noteSolidRange()
	if err := r.keepDeclaredStart(); err != nil {
		return err
	}
	m := diagnosis.NaturalDOFs(r.m, nil, joints(r.declared))
	s := &superposer{run: r, natural: m, sys: r.system(m), nominal: solver.NewState(m), units: solver.Units(m, solver.ScaleOf(m).Size)}
	s.posed, s.velocity = s.sys.Hold(solver.DynamicDOFs(m)), make([]float64, len(m.X0))
	sim, err := s.start()
	if err != nil {
		return stop(err, atTime, m.Settings.StartTime)
	}
	defer s.warnSingular(sim)
	steps, timeOf := r.times()
	r.expected = steps + 1
	for step := 0; ; step++ {
		if err := s.storeTotal(sim); err != nil {
			return stop(err, atTime, s.nominal.Time)
		}
		if step == steps {
			if part := math.Sqrt(s.misfit / s.energy); part > largestMisfit && s.deviation > 1e-9 {
				r.warn(fmt.Sprintf("the vibration strains the model by %.0f%% otherwise than its linear equations foresee, so superposing it is inaccurate; use mode 1", 100*part))
			}
			r.noteDrop()
			return r.denseFrequencies(s.equations)
		}
		if err := s.advance(sim, timeOf(step+1)); err != nil {
			return stop(err, atTime, max(sim.Time(), s.nominal.Time))
		}
	}
}

// start poses the flexible model at its start values, and starts the rigid one from there.
func (s *superposer) start() (*solver.Simulation, error) {
	_, first, err := s.simulate(s.system(s.m))
	if err != nil {
		return nil, err
	}
	s.total = first
	rigid := solver.Stiffened(s.m)
	s.elastic = rigid.Counts().NDDOF() < s.m.Counts().NDDOF()
	sim, st, err := dynamics.Simulate(s.ctx, s.system(startingAt(rigid, first)))
	if err == nil && s.elastic && rigid.Counts().NDDOF() == 0 && diagnosis.IsFlexure(s.m) {
		s.note("the drives must deform the model, so the vibration is added to the shape that they give it without load or inertia")
		s.bent = solver.NewState(s.m)
		s.bent.CopyFrom(st)
		if _, err = s.sys.Place(s.ctx, s.bent); err == nil {
			st, err = s.moveOn(sim, st.Time)
		}
	}
	if err == nil {
		err = s.linearize(st)
	}
	if err != nil {
		return nil, err
	}

	var value, rate, acceleration []float64
	for _, dof := range solver.DynamicDOFs(s.natural) {
		x, v, a := first.Get(dof)
		nominalX, nominalV, nominalA := s.nominal.Get(dof)
		value, rate, acceleration = append(value, x-nominalX), append(rate, v-nominalV), append(acceleration, a-nominalA)
	}
	if s.m.Settings.Settled {
		s.keepSettled(value, rate, acceleration)
	}
	count := 0
	if s.mode == 6 {
		if count = s.options.Modes; count == 0 {
			count = defaultSuperposedModes
		}
		s.note(fmt.Sprintf("the vibration is in the lowest %d modes, and the others answer statically; --modes N asks for another number", count))
	}
	s.vibration, err = linearize.NewSuperposition(s.equations, count, value, rate)
	return sim, err
}

// keepSettled adds the constant force, of second order in the sag, with which the linear equations hold at the start too.
func (s *superposer) keepSettled(value, rate, acceleration []float64) {
	q := s.equations
	stiffness, damping := q.Stiffness(), q.Damping()
	s.bias = make([]float64, len(value))
	for i := range s.bias {
		s.bias[i] = -q.Unbalance[i] - floats.Dot(stiffness.Row(i), value) - floats.Dot(damping.Row(i), rate) - floats.Dot(q.M0.Row(i), acceleration)
	}
	floats.Add(q.Unbalance, s.bias)
}

// moveOn returns the nominal motion at time t.
func (s *superposer) moveOn(rigid *solver.Simulation, t float64) (*solver.State, error) {
	if s.bent == nil {
		return rigid.AdvanceTo(s.ctx, t)
	}
	return s.bent, s.trail(s.sys, s.bent, t)
}

// linearize takes a state of the rigid motion as the nominal one.
func (s *superposer) linearize(rigid *solver.State) error {
	s.rigid = rigid
	s.nominal.CopyFrom(rigid)
	if err := s.sys.Evaluate(s.nominal); err != nil {
		return err
	}
	if s.equations != nil && s.strainsAtPole() {
		s.warn(nonlinearNearPole)
		return nil
	}
	var q *linearize.Equations
	var err error
	if s.straddle(s.posed, s.nominal, nil) {
		q, err = s.equationsAcross()
	} else {
		q, err = s.equationsAt(s.nominal)
	}
	if err == nil && s.bias != nil {
		floats.Add(q.Unbalance, s.bias)
	}
	if err == nil {
		s.equations = q
	}
	return err
}

func (s *superposer) equationsAt(st *solver.State) (*linearize.Equations, error) {
	g, err := linearize.NewGeometry(s.natural, st, solver.DynamicDOFs(s.natural))
	if err != nil {
		return nil, err
	}
	return g.Equations(), nil
}

// equationsAcross returns those of a nominal state in a singular position: the mean of its flanks'.
func (s *superposer) equationsAcross() (*linearize.Equations, error) {
	aimAt(s.m, s.natural, s.nominal)
	var sides [2]*linearize.Equations
	middle := solver.NewState(s.m)
	middle.CopyFrom(s.nominal)
	// The equations refer to their state, which must stay the nominal one.
	flank := s.nominal
	defer flank.CopyFrom(middle)
	for i := range sides {
		err := s.posed.Flank(flank, middle, float64(2*i-1))
		if err == nil {
			err = s.sys.Evaluate(flank)
		}
		if err == nil {
			sides[i], err = s.equationsAt(flank)
		}
		if err != nil {
			return nil, err
		}
	}
	parts := func(q *linearize.Equations) [][]float64 {
		return [][]float64{q.M0.Data, q.C0.Data, q.D0.Data, q.K0.Data, q.N0.Data, q.G0.Data, q.DE.Data, q.Unbalance}
	}
	for i, mean := range parts(sides[1]) {
		floats.Add(mean, parts(sides[0])[i])
		floats.Scale(0.5, mean)
	}
	return sides[1], nil
}

func (s *superposer) advance(sim *solver.Simulation, to float64) error {
	for s.nominal.Time < to {
		now, duration := s.nominal.Time, s.m.Settings.Duration
		pace, jump := sim.Ahead(now)
		step := min(duration/minSamples, pace/samplesPerPace)
		for i, unit := range s.units {
			step = min(step, sampleTurn/max(2*math.Abs(s.nominal.V[i])/unit, math.Sqrt(2*math.Abs(s.nominal.A[i])/unit)))
		}
		// A break is sampled just before it, and on it.
		next, instant := to, 1e-9*duration
		atBreak := jump <= to+instant && jump-now <= 2*instant
		switch {
		case atBreak:
			next = jump
		case jump <= to+instant:
			next = jump - instant
		}
		if parts := math.Ceil((next-now)/step - 1e-6); parts > 1 && !atBreak {
			next = now + (next-now)/min(parts, 1e6)
		}
		copy(s.velocity, s.nominal.V)
		rigid, err := s.moveOn(sim, next)
		if err != nil {
			return err
		}
		// A sample in a singular position may have no equations of its own, and keeps the last.
		if err = s.linearize(rigid); s.isSingular(err) {
			err = nil
		}
		if err == nil && s.elastic {
			err = s.vibration.Advance(s.equations)
		}
		if err != nil {
			return err
		}
		if atBreak {
			s.vibration.Jolt(s.equations, s.velocity)
		}
	}
	return nil
}

// strainsAtPole reports whether the nominal motion is next to a singular position that the strain of a link would remove. The
// equations have a pole there. A sample that chanced to lie close to it would blow the vibration up, so the last ones are kept.
func (s *superposer) strainsAtPole() bool {
	angle := s.angleAhead(s.posed, s.nominal)
	if !s.elastic || s.bent != nil || !(angle < singularReach) || !(angle < s.loop.widest/3) {
		return false
	}
	if s.flexible == nil {
		s.flexible = equations.NewGauge(s.sys.Hold(joints(s.natural)).System)
	}
	return s.flexible.Value(s.nominal) > 3*s.loop.survey.Value(s.nominal)
}

// isSingular reports whether an error is owed to a singular position that the nominal motion is near.
func (s *superposer) isSingular(err error) bool {
	return (errors.Is(err, solver.ErrSingularDOFs) || errors.As(err, new(*solver.Failure))) && s.angleAhead(s.posed, s.nominal) < singularReach
}

const nonlinearNearPole = "near a singular position a loop does not answer linearly to the strain of its links, so superposing is inaccurate there: " +
	"if a link of the loop is elastic, the vibration and its stresses can be off many times from there on; use mode 1"

// warnSingular names the singular positions of the nominal motion, and what they do to the vibration.
func (s *superposer) warnSingular(sim *solver.Simulation) {
	s.warnCrossings(sim)
	if c := dynamics.CrossingsOf(sim); s.elastic && len(c.Passed)+len(c.Dwelt)+len(c.Missed) > 0 {
		s.warn(nonlinearNearPole)
	}
}

// storeTotal stores the motion with the vibration, and the linearization about the one without.
func (s *superposer) storeTotal(sim *solver.Simulation) error {
	f, err := s.captureTotal(sim)
	if err != nil {
		return err
	}
	if _, err := s.addLinearization(f, s.nominal); err != nil {
		return err
	}
	return s.store(f)
}

// captureTotal starts the frame of the motion with the vibration, or without where the loop has no position for that.
func (s *superposer) captureTotal(sim *solver.Simulation) (*output.Frame, error) {
	if !s.elastic {
		return s.captureInMotion(dynamics.Constraints(sim), sim, s.rigid), nil
	}
	s.total.CopyFrom(s.nominal)
	s.vibration.AddTo(s.total, s.equations)
	if err := s.posed.PoseAnywhere(s.ctx, s.total); s.bent == nil && errors.As(err, new(*solver.Failure)) && s.posed.HasLoop() {
		s.warn("in some states the loop cannot close with the vibration added, as next to a singular position; those hold the rigid motion alone, with its stresses. Use mode 1")
		return s.captureInMotion(dynamics.Constraints(sim), sim, s.rigid), nil
	} else if err != nil {
		return nil, err
	}
	if s.deviation = max(s.deviation, distance(s.total.X, s.nominal.X, s.units)); s.deviation > smallVibration {
		s.warn("the vibration is not small beside the mechanism, so superposing it is inaccurate; use mode 1")
	}
	s.checkLinearity()
	s.loop.flanked = false
	f := s.capture(s.posed, s.total)
	return f, s.sys.Evaluate(f.State)
}
