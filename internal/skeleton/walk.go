package skeleton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/sparse"
	"spacar/internal/vec"
)

const (
	// A step of the walk turns a body by at most longestTurn, and its first by firstTurn. The walk is given up below shortestTurn.
	longestTurn, firstTurn, shortestTurn = 0.25, 0.1, 0.01
	// settled is the correction at which the bodies are in place, well enough for a guess.
	settled        = 2e-3
	maxCorrections = 6
	// steepest bounds the change of the logarithm of the determinant in a step. That falls as the square
	// of the distance to a singular position, so no step comes near one, nor passes to another assembly.
	steepest = 1.0
	// maxSteps bounds the work of one walk.
	maxSteps = 40
)

// A walker finds the poses of least energy by the method of Gauss and Newton.
type walker struct {
	pattern *sparse.Pattern
	ldl     *sparse.LDL[float64]
	// values and step are the matrix and the vector, with a twist for each body but the ground.
	values, step []float64
	// firm is the stiffness of a held coordinate.
	firm float64
	// from has the held coordinates at the start of a walk, and before the poses at the start of its step.
	from         []float64
	before       []pose
	driftsBefore []twist
	// stride is the turn that the next step tries, and tightest its least in the last walk.
	stride, tightest float64
}

func (k *Skeleton) prepareWalk() {
	sizes := slices.Repeat([]int{len(twist{})}, len(k.poses))
	sizes[ground] = 0
	cliques := make([][]int, len(k.joints))
	for i := range k.joints {
		cliques[i], k.firm = k.joints[i].bodies[:], max(k.firm, k.joints[i].stiffness.largestDiagonal())
	}
	k.pattern = sparse.Analyze(sizes, cliques, nil)
	k.ldl, k.values, k.step = sparse.NewLDL[float64](k.pattern), make([]float64, k.pattern.Len()), make([]float64, k.pattern.Size())
	k.from, k.stride = make([]float64, len(k.held)), firstTurn
}

// unit returns the change of a node's coordinates that counts as 1.
func (k *Skeleton) unit(node int) float64 {
	if k.m.Nodes[node].Kind.IsPosition() {
		return k.size
	}
	return 1
}

func (k *Skeleton) local(point []float64) r3.Vec {
	return r3.Scale(1/k.size, r3.Sub(vec.Point(point), k.origin))
}

func quaternion(lambda []float64) quat.Number {
	return quat.Number{Real: lambda[0], Imag: lambda[1], Jmag: lambda[2], Kmag: lambda[3]}
}

func parameters(q quat.Number) [4]float64 { return [4]float64{q.Real, q.Imag, q.Jmag, q.Kmag} }

// moved returns the coordinates x of a node after a rigid motion.
func (k *Skeleton) moved(kind element.NodeKind, x []float64, by pose) (to [4]float64) {
	switch kind {
	case element.Orientation:
		return parameters(quat.Mul(by.turn, quaternion(x)))
	case element.PlanarOrientation:
		return [4]float64{x[0] + 2*math.Atan2(by.turn.Kmag, by.turn.Real)}
	}
	p := vec.Plus(k.origin, k.size, by.move(k.local(x)))
	return [4]float64{p.X, p.Y, p.Z}
}

// coordinate returns its value when its node has a pose, and the slope of that over its unit, by a twist in the node's own frame.
func (k *Skeleton) coordinate(h hold, at pose) (value float64, slope twist) {
	node := k.m.Nodes[h.node]
	x := node.Of(k.m.X0)
	switch node.Kind {
	case element.Orientation:
		for i, half := range [...]quat.Number{{Imag: 0.5}, {Jmag: 0.5}, {Kmag: 0.5}} {
			slope[3+i] = parameters(quat.Mul(quat.Mul(at.turn, half), quaternion(x)))[h.axis]
		}
	case element.PlanarOrientation:
		slope[5] = 1
	default:
		var axis [3]float64
		axis[h.axis] = 1
		own := pose{turn: quat.Conj(at.turn)}.rotate(vec.Point(axis[:]))
		slope = twistOf(own, r3.Cross(k.local(x), own))
	}
	return k.moved(node.Kind, x, at)[h.axis], slope
}

func (k *Skeleton) strainOf(j *joint) twist {
	return k.poses[j.bodies[0]].inverse().after(k.poses[j.bodies[1]]).log()
}

func (k *Skeleton) addBlock(row, col int, block *matrix) {
	if row == ground || col == ground {
		return
	}
	down, across := len(block), 1
	if row < col {
		row, col, down, across = col, row, across, down
	}
	at := k.values[k.pattern.Offset(row, col):]
	for i := range block {
		for j, value := range block[i] {
			at[i*down+j*across] += value
		}
	}
}

func (k *Skeleton) stepOf(body int) []float64 { return k.step[k.pattern.Start(body):][:len(twist{})] }

// solve finds the step to a part of the way from k.from to target. It returns its largest turn or shift,
// which is NaN if some motion is free, and the logarithm of the determinant.
func (k *Skeleton) solve(target []float64, part float64) (size, logDeterminant float64) {
	clear(k.values)
	clear(k.step)
	for i := range k.joints {
		j := &k.joints[i]
		if j.bodies[0] == j.bodies[1] {
			continue
		}
		strain := k.strainOf(j)
		wrench := k.wrench(j, strain)
		var slopes [2]matrix
		slopes[0], slopes[1] = strain.slopes()
		for side, body := range j.bodies {
			if body == ground {
				continue
			}
			loads := slopes[side].timesTransposed(&j.stiffness)
			force := slopes[side].times(wrench)
			vec.AddScaled(k.stepOf(body), -1, force[:])
			for other := range side + 1 {
				block := loads.timesTransposed(&slopes[other])
				k.addBlock(body, j.bodies[other], &block)
			}
		}
	}
	for i, h := range k.held {
		body := k.bodyOf[h.node]
		value, slope := k.coordinate(h, k.poses[body])
		gap := k.from[i] + part*(target[k.m.Nodes[h.node].Start+h.axis]-k.from[i]) - value
		var block matrix
		block.addOuter(k.firm, slope, slope)
		k.addBlock(body, body, &block)
		vec.AddScaled(k.stepOf(body), k.firm*gap/k.unit(h.node), slope[:])
	}
	if pivots := k.ldl.Factor(k.values); pivots.Negative+pivots.Tiny > 0 {
		return math.NaN(), 0
	}
	k.ldl.Solve(k.step, 1)
	for body := ground + 1; body < len(k.poses); body++ {
		along, about := twist(k.stepOf(body)).parts()
		// The origin is far from most bodies, so a turn alone shifts it by up to as much.
		size = max(size, vec.Length(about), vec.Length(along)/2)
	}
	return size, sparse.LogDeterminant(k.ldl)
}

// take moves the bodies by a part of the step last solved for.
func (k *Skeleton) take(part float64) {
	for body := ground + 1; body < len(k.poses); body++ {
		var step twist
		vec.AddScaled(step[:], part, k.stepOf(body))
		k.poses[body] = k.poses[body].after(step.exp())
	}
	k.bendLeaves()
}

// settle corrects the poses at a part of the way, after a step that turned them by turn, and reports whether the corrections shrank quickly.
func (k *Skeleton) settle(target []float64, part, turn float64) (logDeterminant float64, ok bool) {
	for range maxCorrections {
		size, logDeterminant := k.solve(target, part)
		if !(size <= max(turn/2, settled)) {
			break
		}
		if k.take(1); size <= settled {
			return logDeterminant, true
		}
		turn = size
	}
	return 0, false
}

// turning returns the largest turn of the step last solved for.
func (k *Skeleton) turning() (most float64) {
	for body := ground + 1; body < len(k.poses); body++ {
		most = max(most, vec.Length(vec.Point(k.stepOf(body)[3:])))
	}
	return most
}

// Walk moves the bodies towards where the held coordinates have their values in target, and returns the part of the way that it has covered.
// It stops early where the linkage has come notably nearer to a singular position, or left one, as its forces then change fast.
// It returns 0 if some motion is free, or the way comes too near such a position.
func (k *Skeleton) Walk(target []float64) (part float64) {
	there := true
	k.tightest = longestTurn
	for i, h := range k.held {
		k.from[i], _ = k.coordinate(h, k.poses[k.bodyOf[h.node]])
		there = there && math.Abs(target[k.m.Nodes[h.node].Start+h.axis]-k.from[i]) <= settled*settled*k.unit(h.node)
	}
	if there {
		return 1
	}
	for step, changed := 0, 0.0; part < 1 && changed < steepest; step++ {
		left, before := k.solve(target, 1)
		if k.stride < shortestTurn || math.IsNaN(left) || step == maxSteps {
			return 0
		}
		next, share := 1.0, 1/max(1, math.Ceil(left/k.stride))
		if share < 1 {
			next = part + share*(1-part)
		}
		// A guide loses support stiffness along its stroke, but without links that turn it has no other assembly.
		slides := k.turning() < left/10
		k.before, k.driftsBefore = append(k.before[:0], k.poses...), append(k.driftsBefore[:0], k.drifts...)
		k.take(share)
		after, ok := k.settle(target, next, share*left)
		change := math.Abs(after - before)
		if slides {
			change = 0
		}
		if !ok || change > steepest {
			copy(k.poses, k.before)
			copy(k.drifts, k.driftsBefore)
			k.stride = share * left / 2
			continue
		}
		if change < steepest/2 {
			k.stride = min(2*k.stride, longestTurn)
		}
		k.tightest = min(k.tightest, k.stride)
		part, changed = next, changed+change
	}
	return part
}

// CanFork reports whether there may be several assemblies, which takes more than one joint.
func (k *Skeleton) CanFork() bool { return len(k.joints) > 1 }

// Leeway returns the angle by which the real mechanism may differ from the skeleton on the last walk, and still be taken
// to have gone the same way. It shrinks near a fork, where a slight give of the leaves chooses the other assembly.
func (k *Skeleton) Leeway() float64 { return k.tightest / 3 }

// Join brings the skeleton to the held coordinates of x, for Carry to start from, and reports whether its bodies are then within Leeway of those in x.
func (k *Skeleton) Join(x []float64) bool {
	for range maxSteps {
		switch k.Walk(x) {
		case 0:
			return false
		case 1:
			k.carry(func(int, pose) {})
			return k.misfit(x) <= k.Leeway()
		}
	}
	return false
}

// Carry moves each node in x as the skeleton has moved it since the last call, so that x keeps
// what it had beyond the skeleton's shape. Held coordinates get their values in target.
func (k *Skeleton) Carry(x, target []float64) {
	k.carry(func(node int, by pose) {
		n := k.m.Nodes[node]
		to := k.moved(n.Kind, n.Of(x), by)
		copy(n.Of(x), to[:])
	})
	k.pin(x, target)
}

// carry tells move the motion of each node since the last call.
func (k *Skeleton) carry(move func(node int, by pose)) {
	carry := func(node int, now pose) {
		move(node, now.after(k.carried[node].inverse()))
		k.carried[node] = now
	}
	for node, body := range k.bodyOf {
		if body > ground {
			carry(node, k.poses[body])
		}
	}
	for i := range k.joints {
		j := &k.joints[i]
		for n := range j.leaves {
			pieces := j.leaves[n].pieces
			for p := range pieces[1:] {
				now := k.poses[j.bodies[0]].after(pieces[p].at)
				carry(pieces[p].far.position, now)
				carry(pieces[p].far.orientation, now)
			}
		}
	}
}

// pin gives the held coordinates their values, and restores the norm of Euler parameters with the free ones.
func (k *Skeleton) pin(x, target []float64) {
	for _, h := range k.held {
		at := k.m.Nodes[h.node].Start + h.axis
		x[at] = target[at]
	}
	for _, node := range k.m.Nodes {
		if node.Kind != element.Orientation {
			continue
		}
		lambda, classes := node.Of(x), k.m.XClass[node.Start:]
		left, square := 1.0, 0.0
		for i, value := range lambda {
			if isHeld(classes[i]) {
				left -= value * value
			} else {
				square += value * value
			}
		}
		for i := range lambda {
			if !isHeld(classes[i]) {
				lambda[i] *= math.Sqrt(left / square)
			}
		}
	}
}

// misfit returns the largest angle between a body and its orientation nodes in x.
func (k *Skeleton) misfit(x []float64) (most float64) {
	for i, node := range k.m.Nodes {
		if k.bodyOf[i] <= ground || !isOrientation(node.Kind) {
			continue
		}
		own := k.moved(node.Kind, node.Of(k.m.X0), k.poses[k.bodyOf[i]])
		if node.Kind == element.PlanarOrientation {
			most = max(most, math.Abs(own[0]-x[node.Start]))
		} else {
			most = max(most, pose{turn: quat.Mul(quat.Conj(quaternion(own[:])), quaternion(node.Of(x)))}.angle())
		}
	}
	return most
}
