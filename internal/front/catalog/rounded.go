package catalog

import (
	"context"
	"errors"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/app/realvalue"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// This file chooses between the two routes to a rounded value. The exact route computes the whole value, which
// is then rounded as it is printed. The rounded route computes only the digits asked for. Both give the same text.

// errOnlyExact is what Function.Rounded gives for arguments that it does not serve.
var errOnlyExact = errors.New("only the exact route serves these arguments")

// AllowRounding is called by a front end that prints no more than Digits of an exact result, before it
// reads the arguments. A forced method keeps the exact route.
func (s *Settings) AllowRounding(f *Function) {
	forced := s.Method != "" && s.Method != string(eval.Auto) || s.Level != ""
	s.mayRound = s.Digits > 0 && f.Rounded != nil && !forced
}

// byCheaperRoute starts on the exact route, so that a quick value is planned only once. It changes to the
// rounded route if that has the lower estimate, or if the exact route refuses the arguments.
func (f *Function) byCheaperRoute(c Call, a Arguments) (result.Result, error) {
	exact := c
	exact.Ctx = job.WithRival(c.Ctx, func(cost job.Cost) bool {
		if cost.Seconds < realvalue.LeastSeconds(arith.Weight(a[f.Index(weight.Name)].N), c.Digits) {
			return false
		}
		rounded := job.Estimate(c.Ctx, func(ctx context.Context) error {
			trial := c
			trial.Ctx, trial.Explain, trial.Progress = ctx, nil, nil
			_, err := f.Rounded(trial, a)
			return err
		})
		return rounded.Seconds > 0 && realvalue.Replaces(rounded, cost)
	})
	r, exactErr := f.Value(exact, a)
	if errors.Is(exactErr, job.ErrOutbid) {
		c.Job().Explain("digits: computing only the %d asked for is cheaper than the exact value", c.Digits)
	} else if !errors.Is(exactErr, quadl.ErrInput) {
		return r, exactErr
	}
	x, err := f.Rounded(c, a)
	if errors.Is(err, errOnlyExact) {
		return nil, exactErr
	}
	return rounded(x, err)
}

// roundedZeta is ζ_K(s) for the field that an argument names.
func roundedZeta(c Call, field notation.Argument, s int64) (quadl.Decimal, error) {
	f, err := anyField(field)
	if err != nil {
		return quadl.Decimal{}, err
	}
	return c.Evaluator.ZetaValue(c.Ctx, f, int(s), c.forAbelianField())
}
