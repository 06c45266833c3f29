package main

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/front/catalog"
)

func TestSurveyCoversTheCatalog(t *testing.T) {
	for _, f := range catalog.Functions {
		if (len(duels[f.Name]) == 0) == (withoutPeer[f.Name] == "") {
			t.Errorf("%s needs either duels or a reason that it has no peer", f.Name)
		}
	}
	for name, kinds := range duels {
		if catalog.Find(name) == nil {
			t.Errorf("%s is not in the catalog", name)
		}
		for _, kind := range kinds {
			for seed := range uint64(20) {
				d, again := kind(draw{rand.New(rand.NewPCG(seed, 0))}), kind(draw{rand.New(rand.NewPCG(seed, 0))})
				if line := d.ours + d.peer(); strings.Contains(line, "$") || line != again.ours+again.peer() {
					t.Fatalf("%s has a placeholder left, or does not follow from its seed: %s", name, line)
				}
			}
		}
	}
}

func TestSurveySeesADifference(t *testing.T) {
	for _, c := range []struct {
		ours, theirs    string
		stopped, differ bool
	}{
		{"5\t2\t-2/5\n8\t2\t-1", "-2/5\n-1", false, false},
		{"5\t2\t-2/5", "2/5", false, true},
		{"12", "2", false, true},
		{"1\n2\n34", "1\n2\n3", true, false},
		{"1\n2\n34", "1\n3\n3", true, true},
		{"1\n2", "1", false, true},
		{"1", "", false, true},
		{"1", "1.0001", false, true},
		{"1.234567890e100", "1.2345678904 E100", false, false},
		{"1.234567890e100", "1.234577890 E100", false, true},
		{"0.001234567890", "0.001234577890", false, true},
		{"0.5000000000 - 0.2500000000*I", "0.5 - 0.25*I", false, false},
		{"0.5000000000 - 0.2500000000*I", "0.5 + 0.25*I", false, true},
		{"1234567890", "1.234567890 E9", false, false},
		{"0", "1.2 E-40", false, false},
		{"0", "0.01", false, true},
	} {
		if _, difference := (duel{}).compare(run{output: c.ours}, run{output: c.theirs, cutOff: c.stopped}); (difference != "") != c.differ {
			t.Errorf("%q and %q: the difference is %q", c.ours, c.theirs, difference)
		}
	}
}
