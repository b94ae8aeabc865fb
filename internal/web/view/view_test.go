package view

import (
	"encoding/json"
	"math"
	"sort"
	"testing"
)

func TestNumbers(t *testing.T) {
	for want, n := range map[string]numbers{
		"[null,null,123456789012,0.33333333]":     {math.NaN(), math.Inf(-1), 123456789012, 1.0 / 3},
		"[1.70000000025e+09,1.7000000005e+09]":    {1700000000.25, 1700000000.5},
		"[1.7976931348623157e+308,-1e-300,1e+20]": {math.MaxFloat64, -1e-300, 1e20},
		"[]": nil,
	} {
		if got, err := json.Marshal(n); string(got) != want {
			t.Errorf("got %s (%v), want %s", got, err, want)
		}
	}
}

func TestThinnedTrackIsNeverAheadNorFarBehind(t *testing.T) {
	const room, changes = 64, 10_000
	var k track
	for i := range changes {
		k.add(float64(i), float64(i)) // so a value tells when it was true
		k.add(float64(i)+0.5, float64(i))
		if len(k.T) > room {
			k.thin(room / 2)
		}
	}
	if len(k.T) > room || k.cell > 4*changes/room || k.V[len(k.V)-1] != changes-1 {
		t.Fatalf("%d changes in cells of %g end with %g", len(k.T), k.cell, k.V[len(k.V)-1])
	}
	for now := 0.0; now < changes; now++ {
		shown := k.V[sort.Search(len(k.T), func(i int) bool { return k.T[i] > now })-1]
		if shown > now || shown < now-k.cell {
			t.Fatalf("at %g the track shows the value of %g", now, shown)
		}
	}
}
