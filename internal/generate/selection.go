package generate

import (
	"slices"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
)

// Profile is a standard choice of systems.
type Profile string

// The profiles.
const (
	Release Profile = "release" // see store.Key.InRelease
	Full    Profile = "full"    // every family
)

func (p Profile) includes(key store.Key) bool {
	return key.InRelease() || p == Full && key.K <= forms.MaxSolvedWeight
}

// Selection is a profile narrowed to a range of weights.
type Selection struct {
	Profile    Profile
	KMin, KMax arith.Weight
	Families   []forms.Family // if there are any, they replace the profile's choice
}

// Whole selects all of a profile.
func Whole(p Profile) Selection { return Selection{Profile: p, KMin: 1, KMax: forms.MaxSolvedWeight} }

// Keys lists the selected systems in order. An empty selection is an error.
func (s Selection) Keys() ([]store.Key, error) {
	switch {
	case s.Profile != Release && s.Profile != Full:
		return nil, fault.Input("there is no profile %q; choose release or full", s.Profile)
	case min(s.KMin, s.KMax) < 1 || max(s.KMin, s.KMax) > forms.MaxSolvedWeight:
		return nil, fault.Input("the weights must be from 1 to %d; query needs no database for a greater k", forms.MaxSolvedWeight)
	case s.KMin > s.KMax:
		return nil, fault.Input("the least weight, %d, is above the greatest, %d", s.KMin, s.KMax)
	}
	var keys []store.Key
	for k := s.KMin; k <= s.KMax; k++ {
		for _, family := range forms.Families(k) {
			key := store.Key{K: k, Family: family}
			if slices.Contains(s.Families, family) || len(s.Families) == 0 && s.Profile.includes(key) {
				keys = append(keys, key)
			}
		}
	}
	if len(keys) == 0 {
		return nil, fault.Input("no chosen family has a system for k from %d to %d: N = 4, 8, 12 and 16 are for even k, the others for odd k",
			s.KMin, s.KMax)
	}
	slices.SortFunc(keys, store.Key.Compare)
	return keys, nil
}

// AllFamilies lists every family: those of even weight, then those of odd weight.
func AllFamilies() []forms.Family {
	return append(forms.Families(forms.MaxSolvedWeight), forms.Families(forms.MaxSolvedWeight-1)...)
}

// ParseFamilies reads "N", "N,e" or "T". A level alone stands for all its values of e.
func ParseFamilies(text string) ([]forms.Family, error) {
	level, e, hasE := strings.Cut(strings.ReplaceAll(text, " ", ""), ",")
	if e == "+1" {
		e = "1"
	}
	var matches []forms.Family
	var names []string
	for _, family := range AllFamilies() {
		names = append(names, FamilyFlag(family))
		if strings.EqualFold(level, family.N.String()) && (!hasE || e == strconv.Itoa(family.E)) {
			matches = append(matches, family)
		}
	}
	if len(matches) == 0 {
		return nil, fault.Input("there is no family %q; the families are %s", text, strings.Join(names, "  "))
	}
	return matches, nil
}

// FamilyFlag writes a family as ParseFamilies reads it.
func FamilyFlag(family forms.Family) string {
	if family.HasE() {
		return family.N.String() + "," + strconv.Itoa(family.E)
	}
	return family.N.String()
}

// ListKeys names the first few of some systems.
func ListKeys(keys []store.Key) string {
	const most = 8
	var names []string
	for _, key := range keys[:min(len(keys), most)] {
		names = append(names, "("+key.String()+")")
	}
	if len(keys) > most {
		names = append(names, "and "+strconv.Itoa(len(keys)-most)+" more")
	}
	return strings.Join(names, ", ")
}

// Count writes "1 row" or "3 rows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
