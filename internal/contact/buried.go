package contact

import "math"

// buried returns a beam of the group that has a point inside another, as an overlap of infinite depth.
// One that lies wholly inside crosses no face, so no probe finds it. The search must have run.
func (s *search) buried(group int) (Overlap, bool) {
	g := &s.Groups[group]
	if g.Obstacle != nil {
		return Overlap{}, false
	}
	for i, beam := range g.Beams {
		at := local{xi: 0.5}
		if loops := beam.Section.Loops; len(loops) > 0 {
			at.y, at.z = loops[0][0].Y, loops[0][0].Z
		}
		pose := &s.now[g.first+i]
		lever := pose.point(at)
		point := lever.in(pose)
		for _, k := range s.trees[group].find(nil, emptyBox.with(point)) {
			other := &s.bodies[g.first+k]
			if k != i && !g.near[[2]int{min(i, k), max(i, k)}] && other.holds(&s.now[g.first+k], point, -5*depthOfSize*other.size) {
				return Overlap{group, [2]int{beam.Number, other.beam.Number}, math.Inf(1)}, true
			}
		}
	}
	return Overlap{}, false
}
