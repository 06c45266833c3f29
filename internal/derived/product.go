package derived

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A product is Π factors · Π L(χ_D, 1−k) over the discriminants. The request's method is for the
// first of them. None of the L-values may be 0 by parity if there are two.
type product struct {
	Request
	k             arith.Weight
	discriminants []arith.Discriminant
	factors       []factor
}

// A factor is an elementary integer that belongs to one prime.
type factor struct {
	bits     float64
	products int // how many long ones it takes
	// value is the integer, or any that is congruent to it if the modulus is not nil.
	value func(modulus *big.Int) *big.Int
}

// scaled is Π factors · L(χ_D, 1−k), for a valid D and k ≥ 1.
func (r Request) scaled(d arith.Discriminant, k arith.Weight, factors []factor) (*big.Rat, error) {
	if !d.Fits(k) && (d != 1 || k != 1) {
		r.Explain("the value is 0, because χ_D(−1) ≠ (−1)^k")
		return new(big.Rat), r.Err()
	}
	p := product{r, k, []arith.Discriminant{d}, factors}
	if !p.quick() {
		return p.run()
	}
	value, err := p.fromEval(0, r.Job) // eval estimates and admits all that there is to do
	if err != nil {
		return nil, err
	}
	return r.NewFinisher(k).Rational(value)
}

// quick reports whether a product of one L-value is just that value from eval.
func (p product) quick() bool {
	return len(p.factors) == 0 && (p.Modulus == nil || p.hasShortModulus() && p.light(0))
}

// run estimates the whole product, admits it, and computes it.
func (p product) run() (*big.Rat, error) {
	plans, bits := make([]method.Plan[*big.Rat], len(p.discriminants)), 0.0
	var cost job.Cost
	for i, d := range p.discriminants {
		var err error
		if plans[i], err = p.plan(i); err != nil {
			return nil, err
		}
		cost = cost.Then(plans[i].Cost)
		if p.k <= arith.MaxWeight {
			bits += max(lvalue.Log2Bound(d, p.k), 1)
		}
	}
	for _, f := range p.factors {
		bits += p.factorBits(f)
	}
	long, multiplying := bigmath.For(p.Job), job.Cost{Bytes: bits}
	for _, f := range p.factors {
		multiplying.Seconds += 2e-6 + long.MulSeconds(bits) + float64(f.products)*long.MulSeconds(p.factorBits(f))
	}
	cost = cost.Then(multiplying)
	if p.k <= arith.MaxWeight && p.evalRefuses(plans[0].Cost) {
		if _, err := p.fromEval(0, p.Job); err != nil {
			return nil, err
		}
	}
	if err := p.Admit(cost.Then(p.FinishCost(1, bits))); err != nil {
		return nil, err
	}

	numerator, denominator := big.NewInt(1), big.NewInt(1)
	for i, plan := range plans {
		if i > 0 {
			p.Explain("that value is multiplied by the one for D = %d", p.discriminants[i])
		}
		part := p.Part(plan.Seconds / cost.Seconds)
		value, err := plan.Run(part)
		if err != nil {
			return nil, err
		}
		part.Reach(1)
		numerator = long.Mul(new(big.Int), numerator, value.Num())
		denominator.Mul(denominator, value.Denom())
	}
	var modulus *big.Int
	if p.reducesFactors() { // they may cancel the denominator, and so are needed beyond the modulus
		modulus = new(big.Int).Mul(p.Modulus, denominator)
	}
	for _, f := range p.factors {
		if err := p.Err(); err != nil {
			return nil, err
		}
		numerator = long.Mul(new(big.Int), numerator, f.value(modulus))
		p.Advance(multiplying.Seconds / cost.Seconds / float64(len(p.factors)))
	}
	return p.NewFinisher(p.k).fraction(numerator, denominator)
}

// reducesFactors reports whether the factors are computed as residues. Modulo a long number, an
// exact power is faster.
func (p product) reducesFactors() bool {
	return p.Modulus != nil && (p.hasShortModulus() || p.k > arith.MaxWeight)
}

func (p product) factorBits(f factor) float64 {
	if p.reducesFactors() {
		return float64(f.products * p.Modulus.BitLen())
	}
	return f.bits
}
