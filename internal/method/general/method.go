package general

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Plan is the method for a primitive character.
func (m Method) Plan(j job.Job, chi *dirichlet.Character, k arith.Weight) (method.Plan[cyclo.Element], error) {
	seconds, err := Seconds(m, Job{Chi: chi, K: k, Threads: j.Threads})
	return method.Plan[cyclo.Element]{Cost: job.Cost{Seconds: seconds}, Run: func(j job.Job) (cyclo.Element, error) {
		return Value(j.Context, m, Job{Chi: chi, K: k, Threads: j.Threads, Progress: j.Reach})
	}}, err
}

// QuadraticPlan is the method for χ_D.
func (m Method) QuadraticPlan(j job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	general, err := m.Plan(j, dirichlet.Kronecker(d), k)
	return method.Plan[*big.Rat]{Cost: general.Cost, Run: func(j job.Job) (*big.Rat, error) {
		value, err := general.Run(j)
		if err != nil {
			return nil, err
		}
		return value.Coefficients()[0], nil
	}}, err
}
