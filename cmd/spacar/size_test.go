package main

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func runSize(t *testing.T, args string) (code int, out, errors string) {
	var stdout, stderr strings.Builder
	const leaf = "size --length 0.1 --width 0.025 --thickness 3e-4 --modulus 2e11 "
	code = execute(t.Context(), console{&stdout, &stderr}, strings.Fields(leaf+args))
	return code, stdout.String(), stderr.String()
}

func TestSizePrintsJSON(t *testing.T) {
	code, out, _ := runSize(t, "parallelogram --distance 0.1 --uy -0.01 --json")
	var got struct {
		Motion, Load, Stiffness [6]float64
		Warnings                []string
	}
	if err := json.Unmarshal([]byte(out), &got); err != nil || code != 0 {
		t.Fatalf("exit %d, %v: %s", code, err, out)
	}
	// 24 EI/L³ and −3u²/5L.
	if math.Abs(got.Stiffness[1]-270) > 1e-9 || math.Abs(got.Load[1]+2.7) > 1e-9 || math.Abs(got.Motion[0]+6e-4) > 1e-12 || got.Warnings == nil {
		t.Errorf("got %+v", got)
	}
}

func TestSizeAnswersWarnsOrRefuses(t *testing.T) {
	for _, c := range []struct {
		args string
		code int
		want string
	}{
		{"cross-hinge --rz 0.1", 0, "0.0225"},
		{"sheet --uy 0.02", 0, "warning: the deflection over the length is 0.2"},
		{"cross-hinge --rz 1", exitWrongInput, "finite-element model"},
		{"parallelogram", exitWrongInput, "needs --distance"},
		{"sheet --distance 1", exitWrongInput, "only a parallelogram"},
		{"sheet --fy 1", exitWrongInput, "give the motion --uy"},
		{"cross-hinge --uy 0.01", exitWrongInput, "give the load --fy"},
		{"sheet --fx NaN", exitWrongInput, "finite"},
		{"wire", exitWrongInput, "choose sheet"},
	} {
		if code, out, errors := runSize(t, c.args); code != c.code || !strings.Contains(out+errors, c.want) {
			t.Errorf("%s: exit %d with %q, want %d with %q", c.args, code, out+errors, c.code, c.want)
		}
	}
}
