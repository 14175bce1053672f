package view

import (
	"os"
	"path/filepath"
	"testing"

	"spacar/analysis"
	"spacar/internal/testenv"
)

// The pin of the example takes 3 N, at its own height and 2 mm beyond the shuttle's end.
func TestContactForcesInBrowser(t *testing.T) {
	testenv.Slow(t)
	text, err := os.ReadFile(filepath.Join(testenv.Root(), "examples", "endstop.dat"))
	check(t, err)
	b := show(t, startBrowser(t), solve(t, 10, string(text), analysis.Options{NoMeshCheck: true}))
	b.expect(`(() => {
		const mechanism = new Mechanism(), last = data.frames.length - 1;
		mechanism.pose(decode(Float32Array, data.frames[last].motion), 1, null, 0);
		const foot = mechanism.station(0);
		return new Contacts(data.frames).arrows(mechanism, last).map(({head, tail, size}) => [size.toFixed(2), (head.x - foot.x).toFixed(4), (head.y - foot.y).toFixed(4), tail.x > head.x]).join();
	})()`, "3.00,0.0820,0.1020,true")
	b.changes("#overlay", "hiding the contact forces", click("#show-contacts"))
}
