package brackets

import (
	"cmp"
	"slices"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// ResidueCost estimates Residue. It reports false where Residue would, unless p proves unlucky.
func (e *Engine) ResidueCost(j job.Job, d arith.Discriminant, k arith.Weight, choice Choice, p uint64, fullSeconds float64) (job.Cost, bool) {
	sums, err := e.modularSums(j.Quiet(), d, k, choice, p, fullSeconds)
	if err != nil || len(sums) == 0 { // Residue will give the error
		return job.Cost{}, false
	}
	return sums[0].cost, true
}

// modularSums lists the sums that Residue tries, cheapest first. A sum that does not fit in memory is
// listed only if it is the last resort.
func (e *Engine) modularSums(j job.Job, d arith.Discriminant, k arith.Weight, choice Choice, p uint64, fullSeconds float64) ([]modularSum, error) {
	q := query{e, j.WithKernel(residue.KernelFor(j.Kernel, p)), choice, d, k}
	formulas, err := q.modularFormulas(j, p, fullSeconds)
	if err != nil {
		return nil, err
	}
	var sums []modularSum
	for _, f := range formulas {
		if s, ok := q.planModulo(j, f, p); ok && leastGainOfResidue*s.cost.Seconds <= fullSeconds {
			sums = append(sums, s)
		}
	}
	if len(sums) == 0 {
		return nil, nil
	}
	slices.SortFunc(sums, func(a, b modularSum) int { return cmp.Compare(a.cost.Seconds, b.cost.Seconds) })
	last := sums[len(sums)-1]
	return append(slices.DeleteFunc(sums[:len(sums)-1], func(s modularSum) bool { return !s.cost.Fits() }), last), nil
}

// CoefficientsCost estimates Coefficients. It reports false where there is nothing to solve: the system
// is stored, and so is read at once, or else Coefficients gives an error.
func (e *Engine) CoefficientsCost(j job.Job, k arith.Weight, family forms.Family) (job.Cost, bool) {
	if !family.Exists(k) || k > forms.MaxSolvedWeight {
		return job.Cost{}, false
	}
	stored, err := e.storedSizes(k)
	if _, ok := stored[family]; ok || err != nil {
		return job.Cost{}, false
	}
	return sturm.Estimate(k, family).On(j.Kernel), true
}
