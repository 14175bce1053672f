package callback

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"spacar/internal/testenv"
)

var userFunctions = map[string]string{
	"drive": `function [t,e,x] = drive(t,is)
		disp('chatter'); fprintf(2, 'noise\n'); t
		fclose('all');
		e = int32([2 1 is 0 0]); x = [49 1 t -t t/3; 0 0 0 0 0; 3 2 realmin realmax 0.1];`,
	"spring": `function [t,sig,f] = spring(t,ne,le,e,ed,nx,lnp,x,xd)
		assert(isrow(x) && isrow(e) && numel(xd) == nx && numel(ed) == ne);
		sig = [2 1 e(le(2,1)) + ed(le(1,2))]; f = [2 3 x(lnp(2,3)); 1 1 xd(lnp(1,1)) * t];`,
	"idle":    "function [t,sig,f] = idle(t,ne,le,e,ed,nx,lnp,x,xd)\nsig = []; f = [1 1 x(1)];",
	"counter": "function [t,e,x] = counter(t,is)\npersistent n; if isempty(n), n = 0; end; n = n + 1; e = []; x = [1 1 n 0 0];",
	"broken":  "function [t,e,x] = broken(t,is)\nerror('no wall at %d%% µm', 5);",
	"narrow":  "function [t,e,x] = narrow(t,is)\ne = []; x = [1 1 0];",
	"nanny":   "function [t,e,x] = nanny(t,is)\ne = []; x = [1 1 NaN 0 0];",
	"halves":  "function [t,e,x] = halves(t,is)\ne = [1.5 1 0 0 0]; x = [];",
	"rooted":  "function [t,e,x] = rooted(t,is)\ne = []; x = [1 1 sqrt(-1) 0 0];",
	"unset":   "function [t,e,x] = unset(t,is)\ne = [];",
	"leaver":  "function [t,e,x] = leaver(t,is)\nexit(3);",
	"sleeper": "function [t,e,x] = sleeper(t,is)\npause(60);",
}

func open(ctx context.Context, t testing.TB, set settings) *Session {
	t.Helper()
	testenv.Tool(t, "octave-cli", "octave")
	dir := filepath.Join(t.TempDir(), "it's a $(folder)")
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range userFunctions {
		if err := os.WriteFile(filepath.Join(dir, name+".m"), []byte(text+"\nend\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	s, err := start(ctx, "octave", dir, set)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
		if _, err := os.Stat(s.scratch); err == nil {
			t.Errorf("%s is left behind", s.scratch)
		}
	})
	return s
}

var links = map[string]bool{"pipes": false, "mailbox": true}

func onEachLink(t *testing.T, test func(t *testing.T, set settings)) {
	for name, mailbox := range links {
		t.Run(name, func(t *testing.T) { test(t, settings{mailbox: mailbox}) })
	}
}

func TestValuesPassExactlyWhateverTheUserPrints(t *testing.T) {
	onEachLink(t, func(t *testing.T, set settings) {
		var prints bytes.Buffer
		set.prints = &prints
		s := open(t.Context(), t, set)
		for step, now := range []float64{math.Pi, math.Nextafter(1, 2), 1e-300} {
			e, x, err := s.Input("drive", now, step)
			wantX := [][5]float64{{49, 1, now, -now, now / 3}, {3, 2, 0x1p-1022, math.MaxFloat64, 0.1}}
			if err != nil || !reflect.DeepEqual(x, wantX) || !reflect.DeepEqual(e, [][5]float64{{2, 1, float64(step)}}) {
				t.Fatalf("got %v, %v, %v", e, x, err)
			}
			if _, x, err = s.Input("counter", 0, 0); err != nil || x[0][2] != float64(step+1) {
				t.Fatalf("a persistent count gave %v, %v", x, err)
			}
		}
		// The second layout differs, and its message is larger than a pipe's buffer.
		for _, n := range []int32{4, 20000} {
			state := State{
				T: 2, LE: [][]int32{{0, 1}, {2}}, LNP: [][]int32{{2, 0, 0}, {1, 3, n}},
				E: []float64{5, 7}, ED: []float64{0.25, 0}, X: make([]float64, n), XD: make([]float64, n),
			}
			state.X[n-1], state.XD[1] = math.E, 0.1
			sig, f, err := s.Stress("spring", state)
			if err != nil || !reflect.DeepEqual(sig, [][3]float64{{2, 1, 7.25}}) || !reflect.DeepEqual(f, [][3]float64{{2, 3, math.E}, {1, 1, 0.2}}) {
				t.Fatalf("got %v, %v, %v", sig, f, err)
			}
		}
		if err := s.Close(); err != nil || strings.Count(prints.String(), "chatter") != 3 || strings.Contains(prints.String(), "error") {
			t.Errorf("closed with %v after printing %q", err, prints.String())
		}
	})
}

func TestFaultsOfTheUserAreNamed(t *testing.T) {
	onEachLink(t, func(t *testing.T, set settings) {
		s := open(t.Context(), t, set)
		for _, c := range [][2]string{
			{"broken", "at t = 0.5: no wall at 5% µm"}, {"broken", "broken.m, line 2"},
			{"narrow", "x is 1 x 3"}, {"nanny", "row 1 of its result x"}, {"halves", "row 1 of its result e"},
			{"rooted", "real matrices"}, {"unset", "undefined"}, {"absent", "no absent.m"}, {"system", "no system.m"},
			{"a;b", "a function's name"}, {"../drive", "a function's name"}, {"drive\n", "a function's name"}, {"", "a function's name"},
			{"leaver", "ended unexpectedly (exit status 3)"}, {"drive", "ended unexpectedly"},
		} {
			if _, _, err := s.Input(c[0], 0.5, 1); err == nil || !strings.Contains(err.Error(), c[1]) {
				t.Errorf("%q: got %v, want %q", c[0], err, c[1])
			}
		}
	})
}

func TestCancellingEndsACall(t *testing.T) {
	onEachLink(t, func(t *testing.T, set settings) {
		ctx, cancel := context.WithCancel(t.Context())
		s := open(ctx, t, set)
		time.AfterFunc(50*time.Millisecond, cancel)
		if _, _, err := s.Input("sleeper", 0, 0); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

func TestWrongInterpreters(t *testing.T) {
	cases := map[string]string{"python": "neither Octave nor MATLAB", filepath.Join(t.TempDir(), "octave"): "not found"}
	if runtime.GOOS != "windows" {
		unlicensed := filepath.Join(t.TempDir(), "matlab")
		if err := os.WriteFile(unlicensed, []byte("#!/bin/sh\n[ \"$1\" = -batch ] && exit 7\n"), 0o777); err != nil {
			t.Fatal(err)
		}
		cases[unlicensed] = "exit status 7"
	}
	for interpreter, want := range cases {
		if _, err := Start(t.Context(), interpreter, "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", interpreter, err, want)
		}
	}
}

// BenchmarkStress is one call with a state of the catheter's size.
func BenchmarkStress(b *testing.B) {
	for name, mailbox := range links {
		b.Run(name, func(b *testing.B) {
			s := open(b.Context(), b, settings{mailbox: mailbox})
			v := make([]float64, 180)
			state := State{LE: [][]int32{{1}}, LNP: [][]int32{{1}}, E: v, ED: v, X: v, XD: v}
			for b.Loop() {
				if _, _, err := s.Stress("idle", state); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
