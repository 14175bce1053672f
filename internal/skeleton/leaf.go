package skeleton

import (
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A leaf is a row of flexible elements, from the first body of its joint to the second.
type leaf struct {
	stiffness matrix
	pieces    []piece
	// drift is its place in Skeleton.drifts.
	drift int
}

// A piece is an element of a leaf.
type piece struct {
	// far is its end towards the second body, and at the pose of that as the first body sees it.
	far end
	at  pose
	// share gives its twist from that of the leaf, as in linear theory.
	share         matrix
	middle, chord r3.Vec
}

// bend returns the relative pose of its ends. A screw turns them about the middle and shears them apart,
// so a beam that keeps its length adds l(θ²/12 − 3γ²/5) along the chord, for the bend θ and the shear γ.
func (p *piece) bend(whole twist) pose {
	along, about := p.share.times(whole).parts()
	square := r3.Dot(p.chord, p.chord)
	if square > 0 {
		bend, shear := r3.Cross(about, p.chord), r3.Cross(r3.Add(along, r3.Cross(about, p.middle)), p.chord)
		along = vec.Plus(along, (r3.Dot(bend, bend)/12-0.6*r3.Dot(shear, shear)/square)/square, p.chord)
	}
	return twistOf(along, about).exp()
}

// bend chains the pieces for a twist of linear theory, and returns how far the leaf's end drifts from that: its parasitic motion.
func (l *leaf) bend(whole twist) twist {
	at := unmoved
	for i := range l.pieces {
		at = at.after(l.pieces[i].bend(whole))
		l.pieces[i].at = at
	}
	return at.log().minus(whole)
}

// bendLeaves brings their shapes and drifts up to date with the bodies.
func (k *Skeleton) bendLeaves() {
	for i := range k.joints {
		j := &k.joints[i]
		strain := k.strainOf(j)
		for n := range j.leaves {
			l := &j.leaves[n]
			k.drifts[l.drift] = l.bend(strain.minus(k.drifts[l.drift]))
		}
	}
}

// wrench returns the force and moment in a joint at a twist.
func (k *Skeleton) wrench(j *joint, strain twist) (sum twist) {
	for n := range j.leaves {
		own := j.leaves[n].stiffness.times(strain.minus(k.drifts[j.leaves[n].drift]))
		vec.AddScaled(sum[:], 1, own[:])
	}
	return sum
}
