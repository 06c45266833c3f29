package brackets

import (
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/method/euler"
)

// A stored row below this size is always used rather than solved again. Reading it takes a
// fraction of a millisecond, and damage to the file should not go unnoticed.
const smallRowBytes = 1 << 17

func (q query) refuseExceptions(name string) error {
	if q.d == 1 || q.d == -4 {
		return fault.Input("the method %s does not apply to D = 1 or D = -4", name)
	}
	return nil
}

func (q query) closedFormulas() ([]formula, error) {
	if q.k == 1 {
		return nil, fault.Input("the method closed needs k ≥ 2")
	}
	return []formula{{k: q.k, family: forms.BaseFamily(q.k), source: closedForm}}, q.refuseExceptions("closed")
}

// familyFormulas lists the families that apply, each with the sources of its coefficients.
func (q query) familyFormulas() (formulas []formula, err error) {
	if err := q.refuseExceptions("brackets"); err != nil {
		return nil, err
	}
	if q.k > forms.MaxSolvedWeight {
		return nil, fault.Input("the method brackets needs k ≤ %d", forms.MaxSolvedWeight)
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
	var sizes map[forms.Family]int64
	if q.worthReading(families[0]) {
		sizes, err = q.storedSizes(q.k)
	}
	formulas = make([]formula, 0, 2*len(families))
	for _, family := range families {
		if size, ok := sizes[family]; ok {
			formulas = append(formulas, formula{q.k, family, stored, size})
			if size < smallRowBytes {
				continue
			}
		}
		formulas = append(formulas, formula{k: q.k, family: family, source: solvedNow})
	}
	return formulas, err
}

// worthReading reports false for a job that is done before SQLite could have started.
func (q query) worthReading(family forms.Family) bool {
	const startSeconds = 1e-3
	if q.db == nil || q.db.Started() || !q.Closed {
		return q.db != nil
	}
	cost := q.cost(formula{k: q.k, family: family, source: solvedNow}, 1)
	if cost.fixed+cost.perRing*q.Kernel.Cost(q.primesFor(euler.CheckCutoff)) < startSeconds {
		q.Explain("database: not read, as the job is too small to gain by it")
		return false
	}
	return true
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
