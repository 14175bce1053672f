package solid

import (
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func TestAReductionIsMadeOnceAndNeverServedDamaged(t *testing.T) {
	folder, key, other := t.TempDir(), Request{}.Key("a"), Request{}.Key("b")
	var made atomic.Int32
	ask := func(key string, want int32) {
		t.Helper()
		var all sync.WaitGroup
		for range 4 {
			all.Go(func() {
				b, err := keptIn(folder, key, func() (*Body, error) {
					made.Add(1)
					return &Body{Stiffness: []float64{1, 2}, Skin: &Skin{Singular: []bool{true}}}, nil
				})
				if err != nil || b.Stiffness[1] != 2 || !b.Skin.Singular[0] {
					t.Errorf("got %v and %v", b, err)
				}
			})
		}
		if all.Wait(); made.Swap(0) != want {
			t.Errorf("it was not reduced %d times", want)
		}
	}
	ask(key, 1)
	ask(key, 0)
	path := filepath.Join(folder, key+extension)
	whole, _ := os.ReadFile(path)
	flipped := append([]byte(nil), whole...)
	flipped[len(whole)-40] ^= 1
	for _, c := range []struct {
		key  string
		data []byte
	}{{key, nil}, {key, whole[:len(whole)/2]}, {key, flipped}, {other, whole}} {
		if err := os.WriteFile(filepath.Join(folder, c.key+extension), c.data, 0o600); err != nil {
			t.Fatal(err)
		}
		ask(c.key, 1)
		ask(c.key, 0)
	}
}

func TestEveryInputChangesTheKey(t *testing.T) {
	attached := func(a Attachment) Request { return Request{Attachments: []Attachment{a}} }
	keys := map[string]bool{Request{}.Key("mesh"): true}
	for _, r := range []Request{
		{}, {Modes: 1}, {Enough: true}, {Scale: 1}, {Elasticity: Elasticity{Shear: [3][3]float64{{1: 1}}}}, attached(Attachment{}), attached(Attachment{Warps: true}),
		attached(Attachment{Averaged: true}), attached(Attachment{Node: r3.Vec{Z: 1}}), attached(Attachment{Node: r3.Vec{Z: 1 + 1e-15}}), attached(Attachment{Surfaces: []string{"a"}}),
	} {
		if keys[r.Key()] {
			t.Errorf("%+v has the key of another", r)
		}
		keys[r.Key()] = true
	}
}

func TestMaterialsThatDifferByAFactorShareTheirBody(t *testing.T) {
	of := func(e float64) Elasticity {
		g := e / 2.6
		nu := e/(2*g) - 1
		return Orthotropic([3]float64{e, e, e}, [3]float64{g, g, g}, [3]float64{nu, nu, nu})
	}
	if !reflect.DeepEqual(of(210e9), of(69.1e9)) {
		t.Errorf("%v is not %v", of(210e9), of(69.1e9))
	}
}
