package main

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

// Two leaves of 500 N/m each take 2 N over the stroke of 2 mm, and the pin the rest of 5 N.
func TestContactsInJSON(t *testing.T) {
	dir := t.TempDir()
	var out, complaints strings.Builder
	if execute(t.Context(), console{&complaints, &complaints}, []string{"example", "endstop", "--out", dir}) != 0 ||
		execute(t.Context(), console{&out, &complaints}, []string{"10", filepath.Join(dir, "endstop"), "--json", "--no-mesh-check"}) != 0 {
		t.Fatal(complaints.String())
	}
	var got runJSON
	if err := json.Unmarshal([]byte(out.String()), &got); err != nil || len(got.Contacts) != 1 || len(got.Contacts[0].Resultant) != 3 {
		t.Fatalf("%v in %s", err, &out)
	}
	c := got.Contacts[0]
	for _, force := range []number{c.Force, c.PeakForce, -c.Resultant[0]} {
		if math.Abs(float64(force)-3) > 3e-3 {
			t.Errorf("a force is %g, and should be 3: %+v", force, c)
		}
	}
	if c.Name != "obstacle1" || c.Gap >= 0 || c.Gap < -1e-5 || c.LeastGap != c.Gap || c.Friction != 0 {
		t.Errorf("%+v", c)
	}
}
