package equations

import "spacar/internal/vec"

// What following a path by its length needs beyond Newton's step.

// RespondToLoad factors the stiffness at st, and writes the response to a unit of added load.
func (q Static) RespondToLoad(st *State, response Step) {
	s, increments := q.s, response.DX
	clear(increments)
	clear(response.DSigma)
	for _, mo := range s.m.Motions {
		switch {
		case mo.Increment == 0:
		case mo.Deformation:
			response.DSigma[mo.Index] = mo.Increment
			s.addCoupling(response.DSigma, st, mo.Index, mo.Increment)
		default:
			increments[mo.Index] = mo.Increment
		}
	}
	sh := s.setShift(st.X, func(i int) float64 { return increments[i] })
	s.factorStatic(st, sh)
	s.addHeating(response.DSigma, st)
	copy(response.DX, s.shift.dx)
	clear(s.r)
	addMoments(s.r, s.addNodeLoads(s.r, nil, 0, -1), st.X)
	if s.loadForce == nil {
		s.loadForce = make([]float64, s.free)
	}
	s.restrict(s.loadForce, s.r)
	s.respond(response.DX, s.loadForce, response.DSigma, sh, len(st.Moments) > 0)
}

// addHeating adds the change of stress with the added load's temperature. It is a difference, which changes no solution.
func (s *System) addHeating(mismatch []float64, st *State) {
	const nudge = 1e-6
	for _, p := range s.remembering {
		if el, m := p.element, p.memory; m.status.Heated {
			step := stepTo(st, st, m.index, m.e, m.rate)
			step.Load += nudge
			m.Advance(&s.crew.own, step, m.spare)
			for k, sigma := range m.spare {
				if !s.Holds(el.Start + k) {
					mismatch[el.Start+k] += (sigma - m.sigma[k]) / nudge
				}
			}
		}
	}
}

// Flow returns how far a motion dx makes the laws flow as the motion before did, by the frozen tangents: Σ δe_before·(S − S_t) δe.
func (q Static) Flow(before, dx []float64) (sum float64) {
	s := q.s
	for _, p := range s.remembering {
		if el, m := p.element, p.memory; m.status.Flows {
			mulLocal(m.spare, p.jacobian, before, p.coordinates)
			mulLocal(m.change, p.jacobian, dx, p.coordinates)
			el.Moduli(m.e, s.square, s.spare)
			for k, e := range m.spare {
				sum += e * (vec.Dot(m.change, s.square[k*el.Count:]) - vec.Dot(m.change, p.stiffness[k*el.Count:]))
			}
		}
	}
	return sum
}

// SolveAgain finds the step that removes the residual with the factorization at hand, while the drives stay.
func (q Static) SolveAgain(exactly bool) {
	clear(q.DX)
	q.s.respond(q.DX, q.s.force, q.DSigma, nil, exactly)
}

// IgnoreNeutral factors anew, with a spring that keeps a neutral motion from counting as unstable.
func (q Static) IgnoreNeutral() {
	s := q.s
	s.spring = 1e-2 * s.stressScale * s.scale.Size / s.scale.Pitch / float64(s.free)
	s.factor(blend{stiffness: 1, geometric: 1})
	s.spring = 0
}

// Softest returns the motion that the factored stiffness resists least, with an Extent of about 1.
func (q Static) Softest() []float64 { return q.s.nullMotion() }

// Yield writes the motion, of that size, under a force on one coordinate.
func (q Static) Yield(dx []float64, coordinate int) {
	s := q.s
	clear(s.r)
	s.r[coordinate] = 1
	s.restrict(vec.Zeroed(s.u, len(s.u)), s.r)
	s.ldl.Solve(s.u, 1)
	clear(dx)
	s.extend(dx, 1/s.size(s.u), s.u)
}
