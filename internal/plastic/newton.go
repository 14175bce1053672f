package plastic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"spacar/internal/history"
	"spacar/internal/vec"
)

// newton finds the inelastic strains y at which each station's law meets the forces that equilibrium gives it:
//
//	Q = −B ∂U/∂u,  d = y + Q,  r = p(d) − y = 0,
//
// for the stations' rows B. Its matrix is I − P + P B U_uu Bᵀ with P = ∂p/∂d, over the stations that flow.
// No section's tangent is inverted, so that may be singular.
type newton struct {
	*tracker
	relieved
	// residual is r, and tangents holds each station's P.
	residual, tangents []float64
	// step is the change of y from start, and straining that of d.
	start, step, straining []float64
	// pulled has a row of P B ∂²U/∂u∂v for each active coordinate, and sides the right-hand sides for the step and for the slopes.
	pulled, matrix, sides, row []float64
	// active lists the coordinates of the stations that flow.
	active, pivots []int
	// yields says that more than heat makes a station flow.
	yields bool
	probes int
}

const (
	mostProbes = 100
	// tolerance bounds r over the largest force, and roughTolerance does so for a rough answer. One more step follows.
	tolerance, roughTolerance = 1e-7, 1e-2
	// Beyond farOff the stresses mean little, and their geometric stiffness is left out.
	farOff = 0.3
)

func (t *tracker) newton(w *history.Scratch) newton {
	m := t.m
	size, nv := m.size, m.Deformations+m.generalized()
	need := m.reliefSpace() + size*(4+maxCoordinates+nv+size+1+m.Deformations) + maxCoordinates*nv
	w.Reals, w.Ints = slices.Grow(w.Reals[:0], need)[:need], slices.Grow(w.Ints[:0], 2*size)[:2*size]
	free := pool(w.Reals)
	n := newton{
		tracker: t, relieved: m.newRelieved(&free), residual: free.take(size), tangents: free.take(size * maxCoordinates),
		start: free.take(size), step: free.take(size), straining: free.take(size),
		pulled: free.take(size * nv), matrix: free.take(size * size), sides: free.take(size * (1 + m.Deformations)), row: free.take(maxCoordinates * nv),
		active: w.Ints[:0:size], pivots: w.Ints[size:],
	}
	n.relieved.preload = t.preload
	return n
}

// run reports whether it has converged.
func (n *newton) run() bool {
	n.probes = 0
	for n.probe(); n.probes < mostProbes; {
		lack := vec.Largest(n.residual)
		if math.IsNaN(lack) {
			return false
		}
		exact := lack <= tolerance*n.force+16*vec.RoundOff*vec.Largest(n.y)
		converged := exact || n.care == history.Rough && !n.tracker.m.traits.Softens && lack <= roughTolerance*n.force
		if converged && !slices.Contains(n.flowing, true) && !vec.AnyNonZero(n.y) {
			n.finishElastic()
			return true
		}
		if converged && n.levelled {
			n.probeLevel()
		}
		if n.differentiate(converged || lack < farOff*n.force); !n.findStep(converged) {
			return false
		}
		if n.findStraining(); converged {
			n.finish()
			n.status.Rough = !exact
			return true
		}
		if n.status.Unstable && n.status.Opening > 0 && !n.findLevelStep() {
			return false
		}
		n.search()
	}
	return false
}

// findLevelStep replaces a step that heads for a saddle, where a hinge softens and the sections beside it flow too.
func (n *newton) findLevelStep() bool {
	n.probeLevel()
	solved := n.findStep(false)
	n.findStraining()
	return solved
}

func (n *newton) probeLevel() {
	n.level = true
	n.probe()
	n.level = false
}

// strainStations sets d from y.
func (n *newton) strainStations() {
	m := n.tracker.m
	n.evaluate(n.e, n.y)
	clear(n.d)
	m.load(n.d, n.gradient[m.Deformations:])
	if n.force = vec.Largest(n.d); m.Heating != nil {
		n.force = max(n.force, 1e-3*vec.Largest(n.y))
	}
	vec.AddScaled(n.d, 1, n.y)
}

// probe evaluates the equations at y.
func (n *newton) probe() {
	m := n.tracker.m
	n.strainStations()
	n.yields, n.probes, n.status = false, n.probes+1, history.Status{}
	for i := range m.stations {
		s := &m.stations[i]
		r := n.residual[s.first:][:s.size]
		n.flowing[i] = s.Flow(n.at(i), r, n.tangents[s.first*maxCoordinates:][:s.size*s.size])
		n.yields = n.yields || n.flowing[i] && !n.trial.Elastic
		n.status.Opening, n.status.Stride = max(n.status.Opening, n.trial.Opening), max(n.status.Stride, n.trial.Stride)
		n.status.Poised = n.status.Poised || n.trial.Poised
		for j := range r {
			r[j] = s.root*r[j] - n.y[s.first+j]
		}
	}
}

// findStep solves for the step and, if asked, for the slopes. A station that does not flow steps by its residual.
func (n *newton) findStep(withSlopes bool) bool {
	m := n.tracker.m
	ne, nv, ng := m.Deformations, len(n.v), m.generalized()
	n.active = n.active[:0]
	copy(n.step, n.residual)
	for i := range m.stations {
		if s := &m.stations[i]; n.flowing[i] {
			n.pull(s)
			clear(n.step[s.first:][:s.size])
		}
	}
	count, width := len(n.active), 1
	if withSlopes {
		width += ne
	}
	if n.status.Unstable = false; count == 0 {
		return true
	}

	known := n.row[:ng]
	m.relieve(known, n.step)
	for a, at := range n.active {
		pulled := n.pulled[a*nv:][:nv]
		n.sides[a*width] = n.residual[at] - vec.Dot(known, pulled[ne:])
		for k := range width - 1 {
			n.sides[a*width+1+k] = -pulled[k]
		}
	}
	n.fillMatrix()
	matrix := blas64.General{Rows: count, Cols: count, Stride: count, Data: n.matrix}
	if !lapack64.Getrf(matrix, n.pivots[:count]) {
		return false
	}
	lapack64.Getrs(blas.NoTrans, matrix, blas64.General{Rows: count, Cols: width, Stride: width, Data: n.sides}, n.pivots[:count])
	for a, at := range n.active {
		n.step[at] = n.sides[a*width]
		copy(n.slopes[at*ne:][:width-1], n.sides[a*width+1:])
		// The determinant changes its sign with the first unstable direction.
		n.status.Unstable = n.status.Unstable != (n.matrix[a*count+a] < 0) != (n.pivots[a] != a)
	}
	return true
}

// pull appends a station's coordinates to the active ones, with their rows of P B ∂²U/∂u∂v.
func (n *newton) pull(s *station) {
	ne, nv := n.tracker.m.Deformations, len(n.v)
	ng := nv - ne
	rows := vec.Zeroed(n.row, s.size*nv)
	for j := range s.size {
		for g, b := range s.rows[j*ng:][:ng] {
			if b != 0 {
				vec.AddScaled(rows[j*nv:][:nv], b, n.hessian[(ne+g)*nv:])
			}
		}
	}
	for j := range s.size {
		pulled := vec.Zeroed(n.pulled[len(n.active)*nv:], nv)
		for k, p := range n.tangents[s.first*maxCoordinates+j*s.size:][:s.size] {
			vec.AddScaled(pulled, p, rows[k*nv:])
		}
		n.active = append(n.active, s.first+j)
	}
}

func (n *newton) fillMatrix() {
	m := n.tracker.m
	ne, nv, ng, count, column := m.Deformations, len(n.v), m.generalized(), len(n.active), 0
	for i := range m.stations {
		s := &m.stations[i]
		if !n.flowing[i] {
			continue
		}
		for j := range s.size {
			for a := range count {
				n.matrix[a*count+column+j] = vec.Dot(s.rows[j*ng:][:ng], n.pulled[a*nv+ne:])
			}
			for k := range s.size {
				n.matrix[(column+k)*count+column+j] -= n.tangents[s.first*maxCoordinates+k*s.size+j]
			}
			n.matrix[(column+j)*(count+1)]++
		}
		column += s.size
	}
}

// findStraining sets the change of d that goes with the step.
func (n *newton) findStraining() {
	m := n.tracker.m
	ne, nv, ng := m.Deformations, len(n.v), m.generalized()
	relief, stresses := n.row[:ng], n.row[ng:][:ng]
	m.relieve(relief, n.step)
	for g := range stresses {
		stresses[g] = vec.Dot(relief, n.hessian[(ne+g)*nv+ne:])
	}
	copy(n.straining, n.step)
	m.load(n.straining, stresses)
}

// search takes as much of the step as lowers the member's energy. That is convex but for its
// geometry, and its slope along the step is −δd·r. Without hardening a step can be millions of times too long.
func (n *newton) search() {
	m := n.tracker.m
	copy(n.start, n.y)
	first, reach := -vec.Dot(n.straining, n.residual), n.force
	for i := range m.stations {
		s, past := &m.stations[i], n.past(i)
		for j, y := range n.y[s.first:][:s.size] {
			if past != nil {
				y -= s.root * past[j]
			}
			reach = max(reach, math.Abs(y)+math.Abs(n.residual[s.first+j]))
		}
	}
	low, lowSlope, high, highSlope := 0.0, first, 0.0, 0.0
	part := min(1, 4*reach/vec.Largest(n.straining))
	for try := range 40 {
		copy(n.y, n.start)
		vec.AddScaled(n.y, part, n.step)
		n.probe()
		slope := -vec.Dot(n.straining, n.residual)
		switch {
		case math.IsNaN(slope):
			part /= 4
			continue
		case !(first < 0) || math.Abs(slope) <= -first/2 || slope < 0 && high == 0:
			return
		case slope > 0:
			high, highSlope = part, slope
		default:
			low, lowSlope = part, slope
		}
		// False position alone would creep along a kink.
		if part = low + (high-low)*lowSlope/(lowSlope-highSlope); try%2 == 1 {
			part = (low + high) / 2
		}
	}
}

func (n *newton) finishElastic() {
	m := n.tracker.m
	ne := m.Deformations
	copy(n.sigma, n.stress[:ne])
	for k := range ne {
		copy(n.stiffness[k*ne:][:ne], m.Stiffness[k*m.stresses():])
	}
	n.status = history.Status{}
}

// finish takes the last step, and writes the stress and the tangent U_ee + U_eu Bᵀ ∂y/∂e.
func (n *newton) finish() {
	m := n.tracker.m
	ne, nv, ng := m.Deformations, len(n.v), m.generalized()
	relief := n.row[:ng]
	m.relieve(relief, n.step)
	vec.AddScaled(n.y, 1, n.step)
	vec.AddScaled(n.d, 1, n.straining)
	for k := range ne {
		n.sigma[k] = n.gradient[k] + vec.Dot(relief, n.hessian[k*nv+ne:])
		copy(n.stiffness[k*ne:][:ne], n.hessian[k*nv:])
	}
	for i := range m.stations {
		s := &m.stations[i]
		for j := 0; n.flowing[i] && j < s.size; j++ {
			for k := range ne {
				vec.AddScaled(n.stiffness[k*ne:][:ne], vec.Dot(s.rows[j*ng:][:ng], n.hessian[k*nv+ne:]), n.slopes[(s.first+j)*ne:])
			}
		}
	}
	for k := range ne {
		for j := range k {
			mean := (n.stiffness[k*ne+j] + n.stiffness[j*ne+k]) / 2
			n.stiffness[k*ne+j], n.stiffness[j*ne+k] = mean, mean
		}
	}
	n.status.Flows = n.yields
}
