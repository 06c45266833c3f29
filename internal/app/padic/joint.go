package padic

import (
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// tryJointSums takes the values at the nodes from one sieve, if that is cheaper than a value at a time.
func (in *interpolation) tryJointSums() {
	var nodes []arith.Weight
	seconds, cost := slices.Clone(in.seconds), job.Cost{Bytes: in.Bytes}
	for i := range seconds {
		if k := in.node(i); k > 1 && in.D.Fits(k) && in.needs(k) {
			nodes, seconds[i] = append(nodes, k), leastValueSeconds
		}
		cost.Seconds += seconds[i]
	}
	if len(nodes) < 2 || in.Seconds < leastJointSeconds*float64(len(nodes)) {
		return
	}
	joint, ok := in.request.JointPlan(in.D, nodes)
	if cost = cost.Then(joint.Cost); ok && job.Better(cost, in.Cost) {
		in.jointNodes, in.joint, in.seconds, in.Cost = nodes, joint, seconds, cost
	}
}

// runJointSums leaves the exact values at the joint nodes with the Function.
func (in *interpolation) runJointSums(j job.Job) error {
	if in.jointNodes == nil {
		return nil
	}
	j.Explain("values: %d of them by bracket sums that share one sieve and their moments", len(in.jointNodes))
	values, err := in.joint.Run(j.Part(in.joint.Seconds / in.Seconds))
	for i, value := range values {
		in.exact[in.jointNodes[i]] = value
	}
	return err
}
