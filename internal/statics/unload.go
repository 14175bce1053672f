package statics

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"spacar/element"
	"spacar/internal/diagnosis"
	"spacar/internal/equations"
	"spacar/internal/vec"
	"spacar/model"
)

// Unload returns what is left of a state, at rest, once its forces, weight, preload and heat are gone. The state is not changed.
//
// Whatever else holds it where it is becomes a load too, and is taken off with them: its inertia, and the forces of the drives
// that have moved. Those are set free. What could then move without strain is held, and at last taken back to the initial configuration.
func Unload(ctx context.Context, m *model.Model, loaded *equations.State, moved []model.Variable) (left *equations.State, held []model.Variable, err error) {
	freed, held := release(m, moved)
	st := equations.NewState(m)
	st.CopyFrom(loaded)
	equations.StopClock(st)
	equations.StopStraddling(st)
	for _, rates := range [][]float64{st.V, st.A, st.ED, st.EDD, st.Target.V, st.Target.A, st.Target.ED, st.Target.EDD} {
		clear(rates)
	}
	for _, v := range held {
		value, _, _ := st.Get(v)
		st.Target.Set(v, value, 0, 0)
	}

	ramp, load, holding := equations.Ramp(st), st.Load, make([]float64, len(st.X))
	s := New(freed, equations.Callbacks{Load: func(_ *equations.State, force, _ []float64) error {
		vec.AddScaled(force, 1/ramp, holding)
		return nil
	}})
	if err := s.Evaluate(st); err != nil {
		return nil, nil, err
	}
	copy(holding, s.Unbalance(st))
	for _, node := range m.Nodes {
		// A force along the Euler parameters does no work, but would act as a spring.
		if f, lambda := node.Of(holding), node.Of(st.X); node.Kind == element.Orientation {
			vec.AddScaled(f, -floats.Dot(f, lambda), lambda)
		}
	}

	_, err = s.follow(ctx, st, func(st *equations.State, fraction float64) error {
		equations.SetRamp(st, (1-fraction)*ramp)
		st.Load = (1 - fraction) * load
		return nil
	}, pathOptions{watch: true})
	if err != nil || held == nil {
		return st, held, err
	}
	// Only now, as a load that is left would bend it on the way.
	initial := equations.NewMotion(m)
	for _, v := range held {
		st.Target.Set(v, v.Pick(initial.X, initial.E), 0, 0)
	}
	before := s.Energy(st)
	if _, err = s.Place(ctx, st); err == nil && math.Abs(s.Energy(st)-before) > 1e-3*before {
		// Its stiffness is of second order, as that of a taut wire, and it would go slack.
		err = &equations.Failure{Cause: equations.NoStiffness}
	}
	return st, held, err
}

// release returns the model with some drives free, and the variables that it holds instead, so that it is no mechanism.
func release(m *model.Model, drives []model.Variable) (freed *model.Model, held []model.Variable) {
	with := func(m *model.Model, class model.Class, variables ...model.Variable) *model.Model {
		classes := map[model.Variable]model.Class{}
		for _, v := range variables {
			classes[v] = class
		}
		return m.WithClasses(classes)
	}
	loose := func(m *model.Model) []model.Variable { return diagnosis.DynamicDOFs(diagnosis.Stiffened(m)) }
	freed = with(m, model.Dynamic, drives...)
	motions := loose(freed)
	for i := 0; i < len(drives) && len(motions) > 0; i++ {
		holding := with(freed, model.Prescribed, drives[i])
		if fewer := loose(holding); len(fewer) < len(motions) {
			freed, motions, held = holding, fewer, append(held, drives[i])
		}
	}
	return with(freed, model.Prescribed, motions...), append(held, motions...)
}
