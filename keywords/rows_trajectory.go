package keywords

import (
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/model"
)

func trajectoryRows() group {
	return group{title: "Trajectories", blocks: dynamics | later, intro: "Mode 2 follows the segments one after the other, each from rest to rest. " +
		"The keywords after a TRAJECT belong to its segment.", rows: []keyword{
		{name: "TRAJECT", args: "#segment", sure: ours, effect: openSegment, help: "Opens a segment. Their numbers ascend."},
		{name: "TRTIME", args: "duration #steps", sure: ours, effect: inSegment(setSegmentTime), help: "Duration of the segment, and its number of stored steps."},
		{name: "TRANS", args: "#node x y [z]", sure: ours, effect: inSegment(translate), help: "Takes a position node along a straight line to this position."},
		{name: "TROT", args: "#node axis-and-angle...", sure: ours, effect: inSegment(rotate),
			help: "Turns an orientation node by an angle, the last value. Before it stands the global axis, as three components or as 1, 2 or 3; a planar node needs none."},
		{name: "TRE", args: "#element increment", sure: ours, effect: inSegment(deform), help: "Changes the first deformation of an element."},
		{name: "TRVMAX", args: "#node rise-time", sure: ours, effect: inSegment(setRiseTime(ofNode)),
			help: "Time in which a node reaches full speed; by default half the duration."},
		{name: "TREPMAX", args: "#element rise-time", sure: ours, effect: inSegment(setRiseTime(ofElement)), help: "The same for a deformation."},
		{name: "TRFRONT", args: "#node #profile", sure: ours, effect: inSegment(setProfile),
			help: "Shape of the acceleration: 0 half a sine (the default), 1 a squared sine, 2 constant. If the segment moves no such node, the number is an element's."},
		{name: "TRM", args: nodeMassArgs, sure: ours, help: "Mass that is added during the segment, written as in XM.",
			effect: inSegment(func(c *call, s *model.Segment) { s.Masses = append(s.Masses, c.numbered()) })},
		{name: "TRF", args: forceArgs, sure: ours, help: "Load that is added during the segment, written as in XF.",
			effect: inSegment(func(c *call, s *model.Segment) { s.Forces = append(s.Forces, c.numbered()) })},
	}}
}

// trajectoryState is what the keywords of a trajectory share.
type trajectoryState struct {
	// number is that of the open segment.
	number int
	// moves gives the index of each move in its segment, and givenAt where a setting stood.
	moves   map[moveKey]int
	givenAt map[settingKey]model.Source
}

type moveKey struct {
	segment, number int
	side            bool
}

type settingKey struct {
	keyword         *keyword
	segment, number int
}

func openSegment(c *call) {
	state := &c.trajectory
	if state.moves == nil {
		state.moves, state.givenAt = map[moveKey]int{}, map[settingKey]model.Source{}
	} else if c.whole(0) <= state.number {
		c.refuse(0, "Number the segments in the order of their time.", "segment %d follows segment %d", c.whole(0), state.number)
	}
	state.number = c.whole(0)
	c.def.Trajectory = append(c.def.Trajectory, model.Segment{Source: c.at})
}

func inSegment(effect func(c *call, s *model.Segment)) func(c *call) {
	return func(c *call) {
		if len(c.def.Trajectory) == 0 {
			c.refuse(wholeCall, "Put TRAJECT 1 before it.", "%s stands before the first segment", c.keyword.name)
			return
		}
		effect(c, &c.def.Trajectory[len(c.def.Trajectory)-1])
	}
}

// firstInSegment refuses a setting that the segment already has for this number.
func (c *call) firstInSegment(number int) bool {
	key := settingKey{c.keyword, len(c.def.Trajectory), number}
	if earlier, twice := c.trajectory.givenAt[key]; twice {
		return c.refuse(wholeCall, "Start a new segment with TRAJECT.", "%s is given twice in one segment, first at line %d", c.keyword.name, earlier.Line)
	}
	c.trajectory.givenAt[key] = c.at
	return true
}

func setSegmentTime(c *call, s *model.Segment) {
	if c.firstInSegment(0) {
		s.Duration, s.Steps = c.real(0), c.whole(1)
	}
}

func (c *call) addMove(s *model.Segment, move model.Move) {
	move.Source, move.Number = c.at, c.whole(0)
	c.trajectory.moves[moveKey{len(c.def.Trajectory) - 1, move.Number, move.Kind == model.Deform}] = len(s.Moves)
	s.Moves = append(s.Moves, move)
}

func translate(c *call, s *model.Segment) {
	c.addMove(s, model.Move{Kind: model.Translate, To: c.vector(1)})
}

func deform(c *call, s *model.Segment) {
	c.addMove(s, model.Move{Kind: model.Deform, Amount: c.real(1)})
}

func rotate(c *call, s *model.Segment) {
	move := model.Move{Kind: model.Rotate, Amount: c.values[len(c.values)-1]}
	axis, numbered := map[float64]r3.Vec{1: {X: 1}, 2: {Y: 1}, 3: {Z: 1}}[c.real(1)]
	switch n := len(c.values); {
	case n == 3 && numbered:
		move.To = axis
	case n == 5:
		move.To = c.vector(1)
	case n != 2:
		c.refuse(1, "Write TROT node angle, TROT node 1|2|3 angle, or TROT node x y z angle.", "TROT cannot tell its axis from its angle")
		return
	}
	c.addMove(s, move)
}

// changeMove changes, once its segment is complete, the move of the first side that has one.
func (c *call) changeMove(change func(move *model.Move), sides ...bool) {
	r, at, name, segment, number := c.reader, c.at, c.keyword.name, len(c.def.Trajectory)-1, c.whole(0)
	if !c.firstInSegment(number) {
		return
	}
	r.deferred = append(r.deferred, func() {
		for _, side := range sides {
			if i, ok := r.trajectory.moves[moveKey{segment, number, side}]; ok {
				change(&r.def.Trajectory[segment].Moves[i])
				return
			}
		}
		r.fail(at, "Add its TRANS, TROT or TRE, or check the number.", "%s names number %d, which this segment does not move", name, number)
	})
}

func setRiseTime(side bool) func(c *call, s *model.Segment) {
	return func(c *call, _ *model.Segment) {
		if rise := c.real(1); c.amount(1) {
			c.changeMove(func(move *model.Move) { move.RiseTime = rise }, side)
		}
	}
}

func setProfile(c *call, _ *model.Segment) {
	if profile := model.Profile(c.whole(1)); c.within(1, 0, float64(model.ConstantProfile)) {
		c.changeMove(func(move *model.Move) { move.Profile = profile }, ofNode, ofElement)
	}
}
