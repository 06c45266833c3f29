package brackets

import (
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
)

// maxWeight is the greatest k at which a system is solved on the spot. Beyond it the solving takes
// minutes for each ring, and gains on the closed form only in sums that take days.
const maxWeight = 20000

func (q query) refuseExceptions(name string) error {
	if q.d == 1 || q.d == -4 {
		return fault.Input("the method %s does not apply to D = 1 or D = -4", name)
	}
	return nil
}

func (q query) closedFormula() (formula, error) {
	if q.k == 1 {
		return formula{}, fault.Input("the method closed needs k ≥ 2")
	}
	return formula{k: q.k, family: forms.BaseFamily(q.k), source: closedForm}, q.refuseExceptions("closed")
}

// familyFormulas lists the families that apply, with coefficients to be solved on the spot.
func (q query) familyFormulas() ([]formula, error) {
	if err := q.refuseExceptions("brackets"); err != nil {
		return nil, err
	}
	if q.k > maxWeight {
		return nil, fault.Input("the method brackets needs k ≤ %d", maxWeight)
	}
	families := slices.DeleteFunc(forms.Families(q.k), func(f forms.Family) bool { return f.Factor(q.d) == 0 })
	if len(families) == 0 {
		return nil, fault.Input("no family of the method brackets applies to D ≡ 1 mod 24 at k = 1")
	}
	if q.Level != nil {
		i := slices.IndexFunc(families, func(f forms.Family) bool { return f.N == *q.Level })
		if i < 0 {
			return nil, fault.Input("level %v does not apply to D = %d at k = %d; these do: %s", *q.Level, q.d, q.k, levelNames(families))
		}
		families = families[i : i+1]
	}
	formulas := make([]formula, len(families))
	for i, family := range families {
		formulas[i] = formula{k: q.k, family: family, source: solvedNow}
	}
	return formulas, nil
}

func levelNames(families []forms.Family) string {
	var names []string
	for _, f := range families {
		names = append(names, f.N.String())
	}
	return strings.Join(names, ", ")
}

func familyNames(families []forms.Family) string {
	var names []string
	for _, f := range families {
		names = append(names, f.String())
	}
	return strings.Join(names, "; ")
}
