package element

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/tape"
	"spacar/internal/vec"
)

// frameWeights weigh the interfaces by their stiffness in rotation, so that the frame stays with the stiff part of a body.
func (el *superelement) frameWeights() []float64 {
	weights, stiffness, total := make([]float64, len(el.part.Interfaces)), mat.NewDense(el.np, el.np, el.part.Stiffness), 0.0
	for k := range weights {
		logarithm, _ := mat.LogDet(stiffness.Slice(6*k+3, 6*k+6, 6*k+3, 6*k+6))
		weights[k] = math.Exp(logarithm / 3)
		total += weights[k]
	}
	for k := range weights {
		weights[k] /= total
	}
	return weights
}

// record makes the tapes. The frame lies at the first interface, and its Euler parameters are a mean of all, turned with the modes, which takes no iteration.
func (el *superelement) record() {
	r, body := tape.NewRecorder(0, el.nx), el.part.Body
	var points, turns []tape.Vector
	var inner tape.Vector
	at := 0
	for _, f := range body.Interfaces {
		points, turns = append(points, r.Inputs(at, 3)), append(turns, r.Inputs(at+3, 4))
		if at += 7; f.Warps {
			inner, at = append(inner, r.Times(body.Length*body.Length, r.Input(at), tape.One)), at+1
		}
	}
	inner = append(inner, r.Combine([]float64{body.Length}, r.Inputs(at, body.Modes))...)

	mean := turns[0]
	if len(turns) > 1 {
		mean = r.Combine(el.frameWeights(), turns...)
	}
	mean, turned := el.recordModalTurn(r, mean, r.Inputs(at, body.Modes))
	mean, _ = r.Unit(mean)
	axes := recordAxes(r, mean)
	p := slices.Repeat(tape.Vector{r.Sum()}, 6*len(turns))
	for k := 0; k < len(turns) && (len(turns) > 1 || turned); k++ {
		chord, start := r.Combine([]float64{1, -1}, points[k], points[0]), vec.Components(r3.Sub(body.Interfaces[k].Node, body.Interfaces[0].Node))
		for i := 0; k > 0 && i < 3; i++ {
			p[6*k+i] = r.Sum(tape.Term{C: 1, A: r.Dot(1, axes[i], chord)}, tape.Term{C: -start[i]})
		}
		// The relative turn has the vector part s, and the angle 2 arcsin |s|.
		s := r.Combine([]float64{1, -1, -1}, r.Scale(mean[0], turns[k][1:]), r.Scale(turns[k][0], mean[1:]), r.Cross(mean[1:], turns[k][1:]))
		copy(p[6*k+3:], r.Scale(r.Sum(tape.Term{C: 2 * body.Length}, tape.Term{C: body.Length / 3, A: r.Dot(1, s, s)}), s))
	}
	p = append(p, inner...)
	el.amplitudes = r.Finish(p)

	all, vectors := append(slices.Clip(p), el.recordCorrections(r, p)...), slices.Concat(points[0], axes[0], axes[1], axes[2])
	el.pose = r.Finish(slices.Concat(vectors, all))
	for _, amplitude := range all {
		vectors = slices.Concat(vectors, r.Scale(amplitude, axes[0]), r.Scale(amplitude, axes[1]), r.Scale(amplitude, axes[2]))
	}
	for i := 0; body.Residual != nil && i < len(p); i++ {
		vectors = append(vectors, p[i], r.Sum(), r.Sum())
	}
	el.vectors = r.Finish(vectors)
}

// followedTurn is the part of the modes' mean rotation that the frame follows. The missing terms of the third order grow with the turn
// in the frame, and this puts it about midway along an overhang, as a face at the tip would.
const followedTurn = 0.75

// recordModalTurn turns the Euler parameters q with the modes, and reports whether any of those has a mean rotation.
func (el *superelement) recordModalTurn(r *tape.Recorder, q, modes tape.Vector) (tape.Vector, bool) {
	var terms [3][]tape.Term
	for j, turn := range el.part.Turns {
		for i, value := range vec.Components(turn) {
			if math.Abs(value) > 1e-6*el.part.Slopes[j] {
				terms[i] = append(terms[i], tape.Term{C: followedTurn * value * el.part.Length / 2, A: modes[j]})
			}
		}
	}
	if terms[0] == nil && terms[1] == nil && terms[2] == nil {
		return q, false
	}
	s := tape.Vector{r.Sum(terms[0]...), r.Sum(terms[1]...), r.Sum(terms[2]...)}
	scalar := r.Sum(tape.Term{C: 1, A: q[0]}, tape.Term{C: -1, A: r.Dot(1, q[1:], s)})
	return append(tape.Vector{scalar}, r.Combine([]float64{1, 1, 1}, q[1:], r.Scale(q[0], s), r.Cross(q[1:], s))...), true
}

// recordAxes returns the columns of the rotation matrix of unit Euler parameters.
func recordAxes(r *tape.Recorder, q tape.Vector) (axes [3]tape.Vector) {
	for i := range axes {
		j, k := (i+1)%3, (i+2)%3
		u, v, w := q[1+i], q[1+j], q[1+k]
		axes[i] = make(tape.Vector, 3)
		axes[i][i] = r.Sum(tape.Term{C: 1}, tape.Term{C: -2, A: v, B: v}, tape.Term{C: -2, A: w, B: w})
		axes[i][j] = r.Sum(tape.Term{C: 2, A: u, B: v}, tape.Term{C: 2, A: q[0], B: w})
		axes[i][k] = r.Sum(tape.Term{C: 2, A: u, B: w}, tape.Term{C: -2, A: q[0], B: v})
	}
	return axes
}

// recordCorrections returns the amplitudes −½ pᵀQp, at which the corrections are free of strain. They are how a bent part
// shortens, and so bring the geometric stiffness of weight and of centrifugal force, without a DOF.
func (el *superelement) recordCorrections(r *tape.Recorder, p tape.Vector) tape.Vector {
	n, amplitudes := el.part.Curved, make(tape.Vector, el.part.Corrections)
	for c := range amplitudes {
		rows := make([]tape.Term, n)
		for a := range rows {
			terms := make([]tape.Term, a+1)
			for b := range terms {
				terms[b] = tape.Term{C: el.part.Quadratic[((el.ne+c)*n+a)*n+b], A: p[b]}
			}
			terms[a].C /= 2
			rows[a] = tape.Term{C: -1, A: p[a], B: r.Sum(terms...)}
		}
		amplitudes[c] = r.Sum(rows...)
	}
	return amplitudes
}
