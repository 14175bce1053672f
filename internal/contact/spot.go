package contact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
)

// A key names a spot from one state to the next: by its features, or for a joint by its group.
type key struct{ probe, target int }

// A Spot is a contact that acts. It holds until its Tracker next finds any.
type Spot struct {
	// Nodes are indices into the model's, and Coordinates places in x.
	Nodes, Coordinates []int
	// Force is what it takes on those, and Gradient the derivative of its gap.
	Force, Gradient []float64
	// Drag, unless empty, makes the stiffness Drag ⊗ Gradient, by which friction follows the load.
	Drag   []float64
	Energy float64

	response
	key   key
	group int
	law   law
	guess guess
	gap   float64
	// slip is the trial slip, whose derivative along each of the tangents is a row.
	slip     r3.Vec
	tangents [2]r3.Vec
	rows     [2][]float64
	// opening is the gap that a new spot had at the last commit.
	opening float64

	meeting meeting
	joint   *Joint
	x       []float64
	// surface holds the points that touch. place gives the first coordinate of each frame's nodes, or −1 for the ground.
	surface [2]lever
	place   [2][2][2]int
	// spins turn the coordinates of each orientation into small rotations.
	spins [2][2][]r3.Vec
	store []float64
}

func (s *Spot) join(n Node) int {
	if n.Size == 0 {
		return -1
	}
	if at := slices.Index(s.Coordinates, n.Start); at >= 0 {
		return at
	}
	s.Nodes = append(s.Nodes, n.Index)
	for k := range n.Size {
		s.Coordinates = append(s.Coordinates, n.Start+k)
	}
	return len(s.Coordinates) - n.Size
}

func (s *Spot) allocate() {
	n := len(s.Coordinates)
	s.store = slices.Grow(s.store[:0], 5*n)[:5*n]
	clear(s.store)
	s.Force, s.Gradient, s.rows[0], s.rows[1], s.Drag = s.store[:n], s.store[n:2*n], s.store[2*n:3*n], s.store[3*n:4*n], s.store[4*n:4*n]
}

// connect lays out the spot of a meeting, with the derivatives of its gap and slip.
func (s *Spot) connect(m *meeting, x []float64) {
	s.meeting, s.joint, s.gap, s.Nodes, s.Coordinates = *m, nil, m.gap, s.Nodes[:0], s.Coordinates[:0]
	for side, j := range [2]*jet{&m.a, &m.b} {
		s.surface[side] = j.point
		for end, frame := range m.bodies[side].frames {
			s.place[side][end] = [2]int{s.join(frame.Position), s.join(frame.Orientation)}
			s.surface[side].arm[end] = vec.Plus(j.point.arm[end], float64(2*side-1)*j.radius*[2]float64{1 - j.xi, j.xi}[end], m.n)
			spin := s.spins[side][end][:0]
			if q := x[frame.Orientation.Start:]; frame.Orientation.Size == 1 {
				spin = append(spin, r3.Vec{Z: 1})
			} else if frame.Orientation.Size == 4 {
				a, b, c, d := 2*q[0], 2*q[1], 2*q[2], 2*q[3]
				spin = append(spin, r3.Vec{X: -b, Y: -c, Z: -d}, r3.Vec{X: a, Y: d, Z: -c}, r3.Vec{X: -d, Y: a, Z: b}, r3.Vec{X: c, Y: -b, Z: a})
			}
			s.spins[side][end] = spin
		}
	}
	s.allocate()
	s.tangents = normalsOf(m.n)
	for side := range s.surface {
		s.addRow(s.Gradient, side, &s.surface[side], m.n)
		for k := 0; k < 2 && s.law.friction > 0; k++ {
			s.addRow(s.rows[k], side, &s.surface[side], s.tangents[k])
		}
	}
}

// addRow adds the derivative of a lever along a direction, which the second body has with a minus.
func (s *Spot) addRow(row []float64, side int, l *lever, direction r3.Vec) {
	direction = r3.Scale(float64(1-2*side), direction)
	for end, at := range s.place[side] {
		if d := vec.Components(direction); at[0] >= 0 {
			vec.AddScaled(row[at[0]:][:s.meeting.bodies[side].frames[end].Position.Size], l.weight[end], d[:])
		}
		moment := r3.Cross(l.arm[end], direction)
		for k, spin := range s.spins[side][end] {
			row[at[1]+k] += r3.Dot(spin, moment)
		}
	}
}

// addTurning adds the second derivative of a lever along a force.
func (s *Spot) addTurning(h []float64, side int, l *lever, force r3.Vec) {
	n, force := len(s.Coordinates), r3.Scale(float64(1-2*side), force)
	for end, at := range s.place[side] {
		arm := l.arm[end]
		for i, a := range s.spins[side][end] {
			for k, b := range s.spins[side][end] {
				h[(at[1]+i)*n+at[1]+k] += (r3.Dot(a, force)*r3.Dot(b, arm)+r3.Dot(a, arm)*r3.Dot(b, force))/2 - r3.Dot(force, arm)*r3.Dot(a, b)
			}
		}
	}
}

// respond sets the forces from the guess.
func (s *Spot) respond() {
	s.response = s.law.linear(&s.guess, s.gap, s.slip)
	s.Energy, s.Drag = 0, s.Drag[:0]
	if s.law.grip == 0 {
		s.Energy = s.law.energy(-s.gap)
	}
	clear(s.Force)
	vec.AddScaled(s.Force, -s.Normal, s.Gradient)
	if s.byLoad != (r3.Vec{}) {
		s.Drag = vec.Zeroed(s.Drag[:len(s.Force)], len(s.Force))
	}
	for k, t := range s.tangents {
		vec.AddScaled(s.Force, r3.Dot(s.friction, t), s.rows[k])
		vec.AddScaled(s.Drag, -s.stiffness*r3.Dot(s.byLoad, t), s.rows[k])
	}
}

// along returns the change of the gap and of the slip for a change of x.
func (s *Spot) along(dx []float64) (gap float64, slip r3.Vec) {
	var first, second float64
	for j, at := range s.Coordinates {
		gap, first, second = gap+s.Gradient[j]*dx[at], first+s.rows[0][j]*dx[at], second+s.rows[1][j]*dx[at]
	}
	return gap, vec.Plus(r3.Scale(first, s.tangents[0]), second, s.tangents[1])
}

// Loss returns the power that friction takes at the velocity v.
func (s *Spot) Loss(v []float64) float64 {
	_, rate := s.along(v)
	return r3.Dot(s.friction, rate)
}

// Give returns how far the spot's own springs have given, and the force of a friction that needs no load.
func (s *Spot) Give() (distance, grip float64) {
	if s.law.depth == 0 {
		return 0, 0
	}
	depth, _ := s.law.at(s.guess.force)
	return depth + s.law.limit(s.guess.force)/s.law.spring, s.law.grip
}

func addOuter(h []float64, c float64, a, b []float64) {
	for i, value := range a {
		if value != 0 && c != 0 {
			vec.AddScaled(h[i*len(b):][:len(b)], c*value, b)
		}
	}
}

// AddMaterial adds the symmetric stiffness of the law to a square matrix over the Coordinates.
func (s *Spot) AddMaterial(h []float64) {
	addOuter(h, s.stiffness, s.Gradient, s.Gradient)
	for i := 0; i < 2 && s.across > 0; i++ {
		for k := range 2 {
			addOuter(h, r3.Dot(s.tangents[i], s.bySlip(s.tangents[k])), s.rows[i], s.rows[k])
		}
	}
}

// AddGeometric adds the stiffness that the forces bring. Of friction it has the turning of the arms only.
func (s *Spot) AddGeometric(h []float64) {
	load := s.guess.force
	friction := r3.Scale(s.law.limit(load), s.guess.drag)
	if !s.guess.slips {
		friction = r3.Scale(min(s.law.spring, s.law.limit(load)/(vec.Length(s.guess.slip)+math.SmallestNonzeroFloat64)), s.guess.slip)
	}
	if j := s.joint; j != nil {
		sigma := make([]float64, j.Count)
		sigma[j.Deformation] = friction.X - j.Side*load
		j.AddHessian(new(element.Scratch), s.x, sigma, h)
		return
	}
	if load == 0 {
		return
	}

	// The gap's Hessian is n·w″ − BᵀM⁻¹B, where M is that by the tilts of n and the parameters, and B the mixed one.
	m, n := &s.meeting, len(s.Coordinates)
	var matrix [5][5]float64
	var store [2][5][28]float64
	count := 2
	for side, j := range [2]*jet{&m.a, &m.b} {
		sign := float64(1 - 2*side)
		s.addTurning(h, side, &j.point, r3.Scale(-load, m.n))
		s.addTurning(h, side, &s.surface[side], friction)
		first := count
		for k, t := range s.tangents {
			matrix[k][k] = -m.reach
			s.addRow(store[0][k][:n], side, &j.point, t)
		}
		for i := range m.features[side].dim {
			s.addRow(store[0][count][:n], side, &j.slopes[i], m.n)
			for k, t := range s.tangents {
				matrix[k][count], matrix[count][k] = sign*r3.Dot(t, j.d[i]), sign*r3.Dot(t, j.d[i])
			}
			for k := range m.features[side].dim {
				matrix[count][first+k] = sign * r3.Dot(m.n, j.dd[i][k])
			}
			matrix[count][count] += j.cc[i]
			count++
		}
	}
	if store[1] = store[0]; eliminate(&matrix, &store[1], count) {
		for i := range count {
			addOuter(h, load, store[0][i][:n], store[1][i][:n])
		}
	}
}

// eliminate solves a small system in place, and reports whether it is regular.
func eliminate(a *[5][5]float64, b *[5][28]float64, n int) bool {
	for i := range n {
		pivot := i
		for k := i; k < n; k++ {
			if math.Abs(a[k][i]) > math.Abs(a[pivot][i]) {
				pivot = k
			}
		}
		a[i], a[pivot], b[i], b[pivot] = a[pivot], a[i], b[pivot], b[i]
		if a[i][i] == 0 {
			return false
		}
		for k := range n {
			if factor := -a[k][i] / a[i][i]; k != i && factor != 0 {
				vec.AddScaled(a[k][:], factor, a[i][:])
				vec.AddScaled(b[k][:], factor, b[i][:])
			}
		}
	}
	for i := range n {
		for k := range b[i] {
			b[i][k] /= a[i][i]
		}
	}
	return true
}
