package analysis

import (
	"fmt"
	"math"

	"spacar/linearize"
	"spacar/model"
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
)

// superposer holds the two motions of modes 5 and 6.
type superposer struct {
	*run
	sys, posed *solver.System
	// nominal is the rigid motion, as a state of the flexible model; total has the vibration added.
	nominal, total *solver.State
	equations      *linearize.Equations
	vibration      *linearize.Superposition
	units          []float64
	// velocity is the nominal one at the sample before.
	velocity []float64
}

// superpose is modes 5 and 6: the motion with every elastic deformation held,
// plus the small vibration that its unbalanced forces excite.
func (r *run) superpose() error {
	r.warnUnusedInTime()
	m := r.m
	s := &superposer{run: r, sys: r.system(m), nominal: solver.NewState(m), units: solver.Units(m, solver.ScaleOf(m).Size)}
	s.posed, s.velocity = s.sys.Hold(solver.DynamicDOFs(m)), make([]float64, len(m.X0))
	sim, err := s.start()
	if err != nil {
		return stop(err, atTime, m.Settings.StartTime)
	}
	steps, timeOf := r.times()
	r.expected = steps + 1
	for step := 0; ; step++ {
		if err := s.storeTotal(); err != nil {
			return stop(err, atTime, s.nominal.Time)
		}
		if step == steps {
			return r.denseFrequencies(s.equations)
		}
		if err := s.advance(sim, timeOf(step+1)); err != nil {
			return stop(err, atTime, sim.Time())
		}
	}
}

// start poses the flexible model at its start values, and starts the rigid one from there.
func (s *superposer) start() (*solver.Simulation, error) {
	_, first, err := s.system(s.m).Simulate(s.ctx)
	if err != nil {
		return nil, err
	}
	s.total = first
	rigid := solver.Stiffened(s.m)
	rigid.Motions = nil
	for _, mo := range s.m.Motions {
		if s.m.Class(mo.Variable) == model.Prescribed {
			rigid.Motions = append(rigid.Motions, mo)
		}
	}
	for _, dof := range solver.DynamicDOFs(rigid) {
		value, rate, _ := first.Get(dof)
		rigid.Motions = append(rigid.Motions, model.Motion{Variable: dof, Start: value, Rate: rate})
	}
	sim, st, err := s.system(rigid).Simulate(s.ctx)
	if err == nil {
		err = s.linearize(st)
	}
	if err != nil {
		return nil, err
	}

	var value, rate []float64
	for _, dof := range solver.DynamicDOFs(s.m) {
		x, v, _ := first.Get(dof)
		nominalX, nominalV, _ := s.nominal.Get(dof)
		value, rate = append(value, x-nominalX), append(rate, v-nominalV)
		if s.mode == 6 && !dof.Deformation {
			s.note("mode 6 keeps the modes of the start, which suit a turning mechanism only if its DOFs are deformations (DYNE, or --auto-dof)")
		}
	}
	count := 0
	if s.mode == 6 {
		if count = s.options.Modes; count == 0 {
			count = defaultSuperposedModes
		}
		s.note(fmt.Sprintf("the vibration is in the lowest %d modes; --modes N asks for another number", count))
	}
	s.vibration, err = linearize.NewSuperposition(s.equations, count, value, rate)
	return sim, err
}

// linearize takes a state of the rigid motion as the nominal one.
func (s *superposer) linearize(rigid *solver.State) error {
	s.nominal.CopyFrom(rigid)
	if err := s.sys.Evaluate(s.nominal); err != nil {
		return err
	}
	g, err := linearize.NewGeometry(s.m, s.nominal, solver.DynamicDOFs(s.m))
	if err == nil {
		s.equations = g.Equations()
	}
	return err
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
		if parts := math.Ceil((next - now) / step); parts > 1 && !atBreak {
			next = now + (next-now)/min(parts, 1e6)
		}
		copy(s.velocity, s.nominal.V)
		rigid, err := sim.AdvanceTo(s.ctx, next)
		if err == nil {
			err = s.linearize(rigid)
		}
		if err == nil {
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

// storeTotal stores the motion with the vibration, and the linearization about the one without.
func (s *superposer) storeTotal() error {
	s.total.CopyFrom(s.nominal)
	s.vibration.AddTo(s.total, s.equations)
	if err := s.posed.Pose(s.ctx, s.total); err != nil {
		return err
	}
	for i, unit := range s.units {
		if math.Abs(s.total.X[i]-s.nominal.X[i]) > smallVibration*unit {
			s.warn("the vibration is not small beside the mechanism, so superposing it is inaccurate; use mode 1")
		}
	}
	f := s.capture(s.posed, s.total)
	if err := s.sys.Evaluate(f.State); err != nil {
		return err
	}
	if _, err := s.addLinearization(f, s.nominal); err != nil {
		return err
	}
	return s.store(f)
}
