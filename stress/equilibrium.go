package stress

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
	"spacar/model"
)

// beamLoads are the force and the moment along a beam, in the section's axes.
type beamLoads struct {
	force, moment [3]quintic
	// twisting is the right side of Vlasov's equation: the torque, but for a profile.
	twisting quintic
	// warping are the forces dual to the warping nodes.
	warping [2]float64
}

// endForces is the working storage for the forces that nodes exert on an element.
type endForces struct {
	scratch                       element.Scratch
	x, v, a, e, jacobian, onNodes []float64
	// taken holds the forces and the moments of a distributed inertia.
	taken [2][points]r3.Vec
}

// distributed is an inertia whose mass does not lie on a cubic, and which therefore gives its own loads.
type distributed interface {
	// InertiaUpTo writes the force and the moment about p that the motion takes from p up to each fraction xi of the length.
	InertiaUpTo(s *element.Scratch, x, v, a, xi []float64, forces, moments []r3.Vec)
}

func zeros(s []float64, n int) []float64 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// gather copies an element's coordinates from all, where nil stands for zeros.
func gather(into, all []float64, el *model.Element) []float64 {
	into = zeros(into, len(el.Coordinates))
	if all != nil {
		for i, at := range el.Coordinates {
			into[i] = all[at]
		}
	}
	return into
}

// evaluate sets onNodes to Dᵀσ + M(a − g) + h.
func (w *endForces) evaluate(m *model.Model, el *model.Element, s State, withInertia bool) {
	n := len(el.Coordinates)
	w.x = gather(w.x, s.X, el)
	w.e, w.jacobian, w.onNodes = zeros(w.e, el.Count), zeros(w.jacobian, el.Count*n), zeros(w.onNodes, n)
	if s.E != nil {
		copy(w.e, el.Of(s.E))
	}
	el.Deform(&w.scratch, w.x, w.e, w.jacobian)
	for row, sigma := range el.Of(s.Sigma) {
		for j, d := range w.jacobian[row*n:][:n] {
			w.onNodes[j] += d * sigma
		}
	}
	if withInertia {
		w.v, w.a = gather(w.v, s.V, el), gather(w.a, s.A, el)
		w.addInertia(m, el, r3.Scale(-1, m.Gravity))
	}
}

// addInertia adds the inertia force to onNodes, after adding extra to the acceleration of the position nodes.
func (w *endForces) addInertia(m *model.Model, el *model.Element, extra r3.Vec) {
	at, components := 0, [3]float64{extra.X, extra.Y, extra.Z}
	for _, node := range el.Nodes {
		kind := m.Nodes[node].Kind
		if kind.IsPosition() {
			for i, c := range components[:kind.Size()] {
				w.a[at+i] += c
			}
		}
		at += kind.Size()
	}
	el.Inertia().AddForce(&w.scratch, w.x, w.v, w.a, w.onNodes)
}

// ofEnd returns the force, the moment and the warping force at p (0) or q (1).
// A beam lists the nodes of p and then those of q: position, orientation, warping.
func (w *endForces) ofEnd(b *beam, c *curve, end int) (force, moment r3.Vec, warping float64) {
	f := w.onNodes[end*len(w.onNodes)/2:]
	place, turn := b.nodes[b.position[end]].Kind.Size(), b.nodes[b.orientation[end]].Kind.Size()
	if b.warpings == 2 {
		warping = f[place+turn]
	}
	return vectorOf(f[:place]), c.rotations[end].spatial(0.5, f[place:place+turn]), warping
}

// recoverLoads applies method A1: equilibrium of the deformed beam between an end and a cut.
func (w *endForces) recoverLoads(m *model.Model, b *beam, s State, loads *beamLoads) {
	el := &m.Elements[b.index]
	loaded := el.Inertia() != nil && (s.V != nil || s.A != nil || m.Gravity != r3.Vec{})
	w.evaluate(m, el, s, loaded)
	if resolved, ok := el.Element.(element.Resolved); ok {
		var forces, moments [3][points]float64
		for i, xi := range abscissae {
			force, moment := resolved.SectionForces(w.x, el.Of(s.Sigma), w.onNodes, xi)
			for k := range forces {
				forces[k][i], moments[k][i] = vec.Components(force)[k], vec.Components(moment)[k]
			}
		}
		loads.fit(b, &forces, &moments)
		return
	}
	c := b.curve(b.description, s.X)
	forceP, momentP, warpingP := w.ofEnd(b, &c, 0)
	forceQ, momentQ, warpingQ := w.ofEnd(b, &c, 1)
	loads.warping = [2]float64{warpingP, warpingQ}

	// All that acts on the beam from p up to each cut, with the moment about p.
	var arm, force, moment [points]r3.Vec
	var axes [points][3]r3.Vec
	shaped, _ := el.Element.(element.Shaped)
	for i, xi := range abscissae {
		if force[i], moment[i] = forceP, momentP; shaped != nil {
			arm[i], axes[i] = shaped.Station(w.x, xi)
			arm[i] = r3.Sub(arm[i], c.start)
		} else {
			arm[i], axes[i] = c.offset(xi), c.axes(xi)
		}
	}
	if rod, ok := el.Inertia().(distributed); ok && loaded {
		rod.InertiaUpTo(&w.scratch, w.x, w.v, w.a, abscissae[:], w.taken[0][:], w.taken[1][:])
		for i := range abscissae {
			force[i], moment[i] = r3.Sub(force[i], w.taken[0][i]), r3.Sub(moment[i], w.taken[1][i])
		}
	} else if loaded {
		for j, q := range b.distributedLoad(m.Gravity, &c, s) {
			turning := r3.Cross(arm[j], q)
			for i := 1; i < points; i++ {
				force[i], moment[i] = vec.Plus(force[i], integrals[i][j], q), vec.Plus(moment[i], integrals[i][j], turning)
			}
		}
	}

	// What that leaves out of balance with q, a beam's rotary inertia above all, is spread evenly.
	restForce := r3.Add(force[points-1], forceQ)
	restMoment := r3.Add(r3.Add(moment[points-1], momentQ), r3.Cross(c.chord, forceQ))
	var forces, moments [3][points]float64
	for i, xi := range abscissae {
		f := vec.Plus(r3.Scale(xi, restForce), -1, force[i])
		about := r3.Sub(vec.Plus(r3.Scale(xi, restMoment), -1, moment[i]), r3.Cross(arm[i], f))
		for k, axis := range axes[i] {
			forces[k][i], moments[k][i] = r3.Dot(f, axis), r3.Dot(about, axis)
		}
	}
	loads.fit(b, &forces, &moments)
}

// fit takes the components at the abscissae.
func (l *beamLoads) fit(b *beam, forces, moments *[3][points]float64) {
	for k := range forces {
		l.force[k], l.moment[k] = through(&forces[k]), through(&moments[k])
	}
	if l.twisting = l.moment[0]; b.profile != nil {
		b.profile.driveWarping(l)
	}
}

// distributedLoad returns m(g − r̈) at the abscissae, per fraction of the length,
// for the cubic motion that the mass matrix assumes.
func (b *beam) distributedLoad(gravity r3.Vec, c *curve, s State) (load [points]r3.Vec) {
	var point, tangent [2]r3.Vec
	for end := range point {
		node, x := b.nodes[b.orientation[end]], c.ends[end][0]
		if s.A != nil {
			point[end] = b.vector(s.A, b.position[end])
			tangent[end] = r3.Cross(c.rotations[end].spatial(2, node.Of(s.A)), x)
		}
		if s.V != nil {
			omega := c.rotations[end].spatial(2, node.Of(s.V))
			tangent[end] = r3.Add(tangent[end], r3.Cross(omega, r3.Cross(omega, x)))
		}
	}
	l := b.description.Length
	for i, xi := range abscissae {
		h, p, q := hermite(xi)
		a := vec.Plus(vec.Plus(vec.Plus(r3.Scale(1-h, point[0]), h, point[1]), p*l, tangent[0]), q*l, tangent[1])
		load[i] = r3.Scale(b.mass[i], r3.Sub(gravity, a))
	}
	return load
}
