package eval

import (
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/num/arith"
)

// JointPlan finds L(χ_D, 1−k) at rising weights k ≥ 2 that fit a fundamental D, by bracket sums that share
// their work. The values are integers. It reports false if the method does not apply, or if the request
// does not leave the method open.
func (r Request) JointPlan(d arith.Discriminant, ks []arith.Weight) (brackets.Joint, bool) {
	if r.Method != Auto || r.DoubleCheck {
		return brackets.Joint{}, false
	}
	return r.Evaluator.brackets.JointPlan(r.Job, d, ks)
}
