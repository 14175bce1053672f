package stress

import "math"

// twist is the Saint-Venant torque on a piece, T(ξ) = particular(ξ) +
// near·exp(falling (ξ − from)) + far·exp(rising (ξ − to)). It solves Vlasov's
// equation T + B′ + W = M for the torque M, with B = −EIw (T/GIt)′ and the Wagner
// torque W (Dwarshuis, 2022, equations 4.7 to 4.11 and 5.1).
type twist struct {
	particular      quintic
	near, far       float64
	falling, rising float64
	// nearLeft and farLeft are what is left of each exponential at the other end.
	nearLeft, farLeft float64
}

// at returns the Saint-Venant torque and the bimoment.
func (t *twist) at(p *piece, xi float64) (torque, bimoment float64) {
	return t.combine(p, xi, t.near*math.Exp(t.falling*(xi-p.from)), t.far*math.Exp(t.rising*(xi-p.to)))
}

func (t *twist) combine(p *piece, xi, near, far float64) (torque, bimoment float64) {
	torque = t.particular.at(xi) + near + far
	slope := t.particular.slope(xi) + t.falling*near + t.rising*far
	return torque, -p.length * (slope - p.growth*torque) / (p.decay * p.decay)
}

// prepare sets all but near and far, with the Wagner torque linearized about the torque T₀.
func (t *twist) prepare(p *piece, moment quintic, about float64) {
	// With W = c T³ the equation is (1 + 3cT₀²) T − (T″ − growth T′)/decay² = M + 2cT₀³.
	stiffening, square := 1+3*p.wagner*about*about, p.decay*p.decay
	moment[0] += 2 * p.wagner * about * about * about
	var c [points + 2]float64
	for n := points - 1; n >= 0; n-- {
		c[n] = (moment[n] + float64(n+1)*(float64(n+2)*c[n+2]-p.growth*c[n+1])/square) / stiffening
	}
	t.particular = quintic(c[:points])
	root := math.Sqrt(p.growth*p.growth/4 + stiffening*square)
	t.falling, t.rising = p.growth/2-root, p.growth/2+root
	t.nearLeft, t.farLeft = math.Exp(t.falling*(p.to-p.from)), math.Exp(-t.rising*(p.to-p.from))
}

// fit sets near and far so that the exponentials add a and b to the torque at the ends.
func (t *twist) fit(a, b float64) {
	det := 1 - t.nearLeft*t.farLeft
	t.near, t.far = (a-t.farLeft*b)/det, (b-t.nearLeft*a)/det
}

// A row is the balance of bimoments at a joint: before, own and after multiply the rates of twist.
type row struct{ before, own, after, right float64 }

// assemble adds the piece's forces dual to its rates of twist, B at its start and −B at its end.
func (t *twist) assemble(p *piece, rows []row) {
	t.fit(-t.particular.at(p.from), -t.particular.at(p.to))
	_, start := t.combine(p, p.from, t.near, t.far*t.farLeft)
	_, end := t.combine(p, p.to, t.near*t.nearLeft, t.far)
	rows[p.joints[0]].right -= start
	rows[p.joints[1]].right += end

	scale := p.length / (p.decay * p.decay)
	for moved, joint := range p.joints {
		var torque [2]float64
		torque[moved] = p.rigidity[moved]
		t.fit(torque[0], torque[1])
		// The roots sum to growth, so root − growth is minus the other root.
		force := [2]float64{
			scale * (t.rising*t.near + t.falling*t.far*t.farLeft),
			-scale * (t.rising*t.near*t.nearLeft + t.falling*t.far),
		}
		rows[joint].own += force[moved]
		if other := p.joints[1-moved]; other < joint {
			rows[other].after = force[1-moved]
		} else {
			rows[other].before = force[1-moved]
		}
	}
}

// solve finds the twists from the loads, by Newton's method if there is a Wagner torque.
func (l *leaves) solve(x []float64, s solution) {
	const iterations, tolerance = 30, 1e-9
	for i := range l.pieces {
		p := &l.pieces[i]
		moment := &s.loads[p.beam].moment[0]
		s.twists[i].prepare(p, *moment, uniformTorque(moment.at((p.from+p.to)/2), p.wagner))
	}
	l.solveLinear(x, s)
	for n, change := 0, 1.0; l.nonlinear && change > tolerance && n < iterations; n++ {
		change = 0
		for i := range l.pieces {
			p, t := &l.pieces[i], &s.twists[i]
			about, _ := t.at(p, (p.from+p.to)/2)
			rising := t.rising
			t.prepare(p, s.loads[p.beam].moment[0], about)
			change = max(change, math.Abs(t.rising/rising-1))
		}
		l.solveLinear(x, s)
	}
}

// uniformTorque returns the root of T + cT³ = M.
func uniformTorque(moment, c float64) float64 {
	if c == 0 {
		return moment
	}
	scale := math.Sqrt(3 * c)
	return 2 / scale * math.Sinh(math.Asinh(1.5*scale*moment)/3)
}

func (l *leaves) solveLinear(x []float64, s solution) {
	rows := l.rows
	clear(rows)
	for i := range l.pieces {
		p := &l.pieces[i]
		s.twists[i].assemble(p, rows)
		// The elements' own forces at a warping node sum to the bimoment applied there.
		if p.from == 0 {
			rows[p.joints[0]].right += s.loads[p.beam].warping[0]
		}
		if p.to == 1 {
			rows[p.joints[1]].right += s.loads[p.beam].warping[1]
		}
	}

	// Tridiagonal elimination, which leaves the rates of twist in right.
	var last row
	for i, j := range l.joints {
		r := &rows[i]
		if j.held {
			*r = row{own: 1}
			if j.place >= 0 {
				r.right = x[j.place]
			}
		}
		pivot := r.own - r.before*last.after
		r.after, r.right = r.after/pivot, (r.right-r.before*last.right)/pivot
		last = *r
	}
	for i := len(rows) - 2; i >= 0; i-- {
		rows[i].right -= rows[i].after * rows[i+1].right
	}

	for i := range l.pieces {
		p, t := &l.pieces[i], &s.twists[i]
		t.fit(p.rigidity[0]*rows[p.joints[0]].right-t.particular.at(p.from), p.rigidity[1]*rows[p.joints[1]].right-t.particular.at(p.to))
	}
}
