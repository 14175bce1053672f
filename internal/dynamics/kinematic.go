package dynamics

import (
	"context"
	"math"

	"spacar/internal/equations"
)

// kinematicSteps follows a mechanism without freedom: its drives set the motion.
type kinematicSteps struct {
	sim *Simulation
	// start is that of a step which may have to be taken again.
	start *equations.State
}

func (k *kinematicSteps) restart(*equations.State) {}

func (k *kinematicSteps) step(ctx context.Context, st *equations.State, limit float64) error {
	s := k.sim.s
	if k.sim.passage != nil || s.HasContact() {
		// However few the stored states, no step may span a singular position or an obstacle unseen.
		if h := longestTurn / s.LargestTurn(st.X, st.V); st.Time+2*h < limit && !k.sim.tooSmall(st, h) {
			limit = st.Time + h
		}
	}
	if !s.HasHistory() {
		return k.try(ctx, st, limit)
	}
	// A law with history must see where a deformation turns back, also between the stored states.
	if k.start == nil {
		k.start = equations.NewState(s.Model())
	}
	k.start.CopyFrom(st)
	if pace := k.sim.pace(st.Time); st.Time+2*pace < limit {
		limit = st.Time + pace
	}
	for cuts := 0; ; cuts++ {
		err := k.try(ctx, st, limit)
		h := st.Time - k.start.Time
		if err != nil || cuts == mostTurningCuts || k.turningError(st, h) <= tightest {
			return err
		}
		st.CopyFrom(k.start)
		limit = st.Time + h/2
		k.sim.Rejected++
	}
}

const mostTurningCuts = 20

// longestTurn is the rotation at which the steps of a closed loop are cut.
const longestTurn = 0.45

// turningError judges the step to st from the history at its start, whatever the way there has committed.
func (k *kinematicSteps) turningError(st *equations.State, h float64) float64 {
	end := equations.NewState(k.sim.s.Model())
	end.CopyFrom(k.start)
	end.Motion.CopyFrom(&st.Motion)
	end.Time = st.Time
	s := k.sim.s
	if s.HasContact() && (s.Stride(end) > 1 || h*s.LargestTurn(end.X, end.V) > 2*longestTurn) {
		return math.Inf(1)
	}
	return s.TurningError(k.start, end, h)
}

func (k *kinematicSteps) try(ctx context.Context, st *equations.State, limit float64) error {
	sim := k.sim
	clear(st.Sigma)
	to, effort, err := sim.s.StepUnloaded(ctx, st, limit, sim.aim)
	sim.Rejected += effort.Cuts
	sim.Factorizations += effort.Iterations
	if err != nil {
		return err
	}
	err = sim.s.Settle(st)
	st.Time = to
	return err
}
