package iwasawa

import (
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

// A difference is the linear form (E − 1)…(E − γ^(n−1)) in v_0, …, v_n, to just the digits that
// decide whether the n-th divided difference is a unit.
type difference struct {
	coefficients     []*big.Int
	digits           int
	divisor, modulus *big.Int // p^(digits−1), which must divide its value, and p^digits
}

// digitsOf is the number of digits in base p that decide the n-th divided difference. For p = 2, γ is 9,
// and one more digit is needed because every coefficient of f is even.
func digitsOf(p uint64, n int) int {
	_, each := padic.Radius(p)
	digits := each*n + padic.FactorialValuation(n, p) + 1
	if p == 2 {
		digits++
	}
	return digits
}

func newDifference(p uint64, n int) difference {
	radius, _ := padic.Radius(p)
	prime, gamma := new(big.Int).SetUint64(p), new(big.Int).SetUint64(radius+1)
	f := difference{coefficients: []*big.Int{big.NewInt(1)}, digits: digitsOf(p, n)}
	f.divisor = new(big.Int).Exp(prime, big.NewInt(int64(f.digits-1)), nil)
	f.modulus = new(big.Int).Mul(f.divisor, prime)
	for root := big.NewInt(-1); len(f.coefficients) <= n; root.Mod(root.Mul(root, gamma), f.modulus) {
		f.coefficients = append(f.coefficients, new(big.Int))
		for j := len(f.coefficients) - 1; j >= 0; j-- {
			c := f.coefficients[j]
			c.Mul(c, root)
			if j > 0 {
				c.Add(c, f.coefficients[j-1])
			}
			c.Mod(c, f.modulus)
		}
	}
	return f
}

func notIntegral(d arith.Discriminant, b padic.Branch, n int) error {
	return fault.Check("the values at D = %d and k = %d to %v break Kummer's congruences at p = %d; please report this", d, b.Twist, weight(b, n), b.P)
}

// A step finds whether the n-th divided difference of one function is a unit.
type step struct {
	job.Cost
	d      arith.Discriminant
	branch padic.Branch
	plans  []method.Plan[*big.Rat] // of v_0, …, v_n; the function has kept the exact ones before v_n
}

func newStep(r eval.Request, f *padic.Function, b padic.Branch, n int) (s step, err error) {
	s = step{d: f.D, branch: b, plans: make([]method.Plan[*big.Rat], n+1)}
	for j := range s.plans {
		if s.plans[j], err = f.Plan(r, weight(b, j), digitsOf(b.P, n)); err != nil {
			return s, err
		}
		s.Cost = s.Then(s.plans[j].Cost)
	}
	return s, nil
}

func (s step) run(j job.Job) (unit bool, err error) {
	n := len(s.plans) - 1
	j.Explain("is λ = %d? That takes the value at k = %v, modulo %d^%d", n, weight(s.branch, n), s.branch.P, digitsOf(s.branch.P, n))
	if err := j.Admit(s.Cost); err != nil {
		if n > 0 {
			err = fmt.Errorf("λ is at least %d, and to go on, %w", n, err)
		}
		return false, err
	}
	form, sum := newDifference(s.branch.P, n), new(big.Int)
	for i, plan := range s.plans {
		part := j.Part(plan.Seconds / s.Seconds)
		if i < n && plan.Seconds < explainedSeconds {
			part = part.WithExplain(nil) // an earlier value again, and soon done
		}
		value, err := plan.Run(part)
		if err != nil {
			return false, err
		}
		residue, err := lvalue.Reduce(value, form.modulus)
		if err != nil {
			return false, notIntegral(s.d, s.branch, n)
		}
		sum.Add(sum, residue.Mul(residue, form.coefficients[i]))
	}
	if new(big.Int).Rem(sum, form.divisor).Sign() != 0 {
		return false, notIntegral(s.d, s.branch, n)
	}
	return sum.Rem(sum, form.modulus).Sign() != 0, nil
}
