package realvalue

import (
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/value"
)

// A Negative is one of the rational values of package value, to be found only to the digits that are asked for:
// L(χ_D, 1−k) for a fundamental D, or B_{k,χ} if the request says so. Where k is large beside the digits, the
// functional equation and a few Euler factors give them, and so k may reach 10^9.
type Negative struct {
	D           arith.Discriminant
	K           arith.Weight
	ExtraPrimes []uint64 // whose Euler factors are left out
	Zeta        bool     // the value is ζ_K(1−k), for K = Q(√D)
	F           uint64   // if not 0, the value is Cohen's H(k, |D|·F²)
}

// Cohen is H(k, n), rounded to r.Digits.
func Cohen(r value.Request, k arith.Weight, n int64) (decimal.Decimal, error) {
	if err := ValidateWeight(k); err != nil {
		return decimal.Decimal{}, err
	}
	d, f, err := value.CohenIndex(k, n)
	switch {
	case err != nil:
		return decimal.Decimal{}, err
	case n == 0 && 2*k > MaxPoint:
		return decimal.Decimal{}, fault.Input("H(k, 0) is ζ(1−2k), so its limit is k ≤ %d for a rounded value", MaxPoint/2)
	case n == 0:
		return Negative{D: 1, K: 2 * k}.Round(r)
	case f == 0:
		return decimal.Zero(), nil
	}
	return Negative{D: d, K: k, F: f}.Round(r)
}

// ValidateWeight refuses a k beyond the limits of a rounded value.
func ValidateWeight(k arith.Weight) error {
	if k < 1 || k > MaxPoint {
		return fault.Input("k must be from 1 to 10^9 for a rounded value, not %d", k)
	}
	return nil
}

// Round is the value, rounded to r.Digits.
func (n Negative) Round(r value.Request) (decimal.Decimal, error) {
	if err := lvalue.Validate(n.D, 1); err != nil {
		return decimal.Decimal{}, err
	}
	if err := ValidateWeight(n.K); err != nil {
		return decimal.Decimal{}, err
	}
	if n.D == 1 && n.K == 1 && n.ExtraPrimes == nil {
		r.Bernoulli = false // B_1 = ζ(0)
	}
	return n.product().one(r, int(1-n.K))
}

// Cost estimates Round for a valid D and k. It is infinite if no route reaches the value.
func (n Negative) Cost(r value.Request) job.Cost {
	r.Job = r.Quiet()
	s := int(1 - n.K)
	q, err := n.product().query(r, s, s, false)
	if err != nil {
		return unreachable.Cost
	}
	b, err := q.plan(s, s)
	if err != nil {
		return unreachable.Cost
	}
	return b.Plus(roundingCost(r.Job, 1, q.bits))
}

func (n Negative) product() product {
	p := product{orbits: OfDiscriminant(n.D, n.ExtraPrimes).orbits, d: n.D, f: n.F}
	if n.Zeta && n.D != 1 {
		p.orbits = append(p.orbits, OfDiscriminant(1, nil).orbits...)
	}
	return p
}

// conductorFactor is a disc of value.Request.ConductorFactor. Each p^e in f gives the factor
//
//	1 + (p^(2k−1) − χ_D(p)·p^(k−1))·σ_{2k−1}(p^(e−1)).
func conductorFactor(j job.Job, prec ball.Prec, d arith.Discriminant, k arith.Weight, f uint64) ball.Ball {
	one := ball.Int(1)
	result := one
	for _, q := range arith.Factor(f) {
		p := ball.Int(int64(q.P))
		step, sigma := prec.Pow(j, p, uint64(2*k-1)), one
		for range q.E - 1 {
			sigma = prec.Add(prec.Mul(sigma, step), one)
		}
		twisted := prec.Mul(ball.Int(int64(d.Chi(q.P))), prec.Pow(j, p, uint64(k-1)))
		result = prec.Mul(result, prec.Add(prec.Mul(prec.Sub(step, twisted), sigma), one))
	}
	return result
}
