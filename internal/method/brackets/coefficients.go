package brackets

import (
	"errors"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/sturm"
)

// Coefficients is the family's exact solution at weight k ≥ 1, from the database or solved now.
func (e *Engine) Coefficients(j job.Job, k arith.Weight, family forms.Family) (*forms.Coefficients, error) {
	switch {
	case !family.Exists(k):
		return nil, fault.Input("there is no family %v at k = %d; there are: %s", family, k, familyNames(forms.Families(k)))
	case k > forms.MaxSolvedWeight:
		return nil, fault.Input("systems are solved for k up to %d, not for k = %d", forms.MaxSolvedWeight, k)
	}
	stored, err := e.storedSizes(k)
	if err != nil {
		return nil, err
	}
	if _, ok := stored[family]; ok {
		j.Explain("coefficients: stored in %s", e.db.Path())
		return e.read(j, k, family)
	}
	if err := j.Admit(sturm.Estimate(k, family).On(j.Kernel)); err != nil {
		return nil, err
	}
	j.Explain("coefficients: not stored, so solved on the spot with the %v kernel", j.Kernel)
	return sturm.Solve(j, k, family)
}

// read returns a stored row. Its hash shows that it is as written; trying it on new discriminants
// shows that it was written right.
func (e *Engine) read(j job.Job, k arith.Weight, family forms.Family) (*forms.Coefficients, error) {
	c, err := e.db.Read(k, family)
	if err != nil {
		return nil, err
	}
	err = sturm.Verify(j.Quiet().WithThreads(1), c)
	if errors.Is(err, fault.ErrCheck) {
		return nil, fault.Database("%s holds wrong coefficients (%v): build it again with gencoeffs, or use no database", e.db.Path(), err)
	}
	return c, err
}
