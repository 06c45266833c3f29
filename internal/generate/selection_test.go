package generate

import (
	"errors"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
)

func TestFullProfileIsThePapersTableAndT(t *testing.T) {
	var paper, weightOne, twisted int
	for _, key := range keysOf(t, Whole(Full)) {
		switch {
		case key.Family.N == forms.T:
			twisted++
		case key.K == 1:
			weightOne++
		default:
			paper++
		}
	}
	if paper != 9485 || weightOne != 12 || twisted != 499 {
		t.Errorf("%d systems of the paper, %d at k = 1, %d of T", paper, weightOne, twisted)
	}
}

func TestReleaseProfile(t *testing.T) {
	want := keysOf(t, upTo(200))
	for k := arith.Weight(201); k <= 1000; k += 2 {
		want = append(want, store.Key{K: k, Family: forms.Family{N: forms.T}}, store.Key{K: k + 1, Family: forms.Family{N: 4}})
	}
	if !slices.Equal(keysOf(t, Whole(Release)), want) {
		t.Error("release is not every family to k = 200, then N = 4 and T")
	}
	seven := forms.Family{N: 7, E: -1}
	if got := keysOf(t, Selection{Release, 998, 1000, []forms.Family{seven, seven}}); !slices.Equal(got, []store.Key{{K: 999, Family: seven}}) {
		t.Errorf("a chosen family gives %v", got)
	}
}

func TestBadSelections(t *testing.T) {
	for _, s := range []Selection{
		{"all", 1, 10, nil}, {Full, 0, 10, nil}, {Full, 1, 1001, nil}, {Full, 11, 10, nil}, {Full, 3, 3, []forms.Family{{N: 4}}},
	} {
		if _, err := s.Keys(); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%+v: %v", s, err)
		}
	}
}

func TestParseFamilies(t *testing.T) {
	for text, want := range map[string]int{"4": 1, "t": 1, "5": 3, "6": 2, "7, -1": 1, "3,+1": 1, "7,1": 0, "4,1": 0, "0": 0, "": 0, "4,8": 0, "1,": 0} {
		if got, err := ParseFamilies(text); len(got) != want || errors.Is(err, fault.ErrInput) != (want == 0) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
	for _, family := range AllFamilies() {
		if got, _ := ParseFamilies(FamilyFlag(family)); !slices.Equal(got, []forms.Family{family}) {
			t.Errorf("%v reads back as %v", family, got)
		}
	}
}

func TestShardsPartitionAndBalance(t *testing.T) {
	for _, c := range []struct {
		selection Selection
		count     int
		balanced  bool
	}{{Whole(Release), 4, true}, {Whole(Full), 30, true}, {Selection{Full, 997, 1000, nil}, 3, true}, {upTo(2), 40, false}} {
		keys := keysOf(t, c.selection)
		var joined []store.Key
		for index := range c.count {
			share := Shard{index, c.count}.Select(keys)
			joined = append(joined, share...)
			if ratio := generator(t).Plan(share).Seconds * float64(c.count) / generator(t).Plan(keys).Seconds; c.balanced && ratio > 1.1 {
				t.Errorf("%+v: shard %d/%d has %.2f times its share", c.selection, index, c.count, ratio)
			}
		}
		slices.SortFunc(joined, store.Key.Compare)
		if !slices.Equal(joined, keys) {
			t.Errorf("%+v: %d shards are no partition", c.selection, c.count)
		}
	}
}
