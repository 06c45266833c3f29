package value

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A product is Π L(χ_D, 1−k) over one or two discriminants, times some factors. No L-value in it is
// 0 by parity. The request's method is for the first.
type product struct {
	Request
	k             arith.Weight
	discriminants []arith.Discriminant
	factors       []factor
}

// A factor is an elementary integer that belongs to one prime.
type factor struct {
	bits     float64 // its length
	products int     // how many long products it takes
	// value is the integer, or any that is congruent to it if the modulus is not nil.
	value func(modulus *big.Int) *big.Int
}

// scaled is L(χ_D, 1−k) times the factors, for a valid D and k ≥ 1.
func (r Request) scaled(d arith.Discriminant, k arith.Weight, factors []factor) (*big.Rat, error) {
	if !d.Fits(k) && (d != 1 || k != 1) {
		r.Explain("the value is 0, because χ_D(−1) ≠ (−1)^k")
		return new(big.Rat), r.Err()
	}
	p := product{r, k, []arith.Discriminant{d}, factors}
	if r.Modulus != nil && (!r.hasShortModulus() || !p.light(0)) || p.factorBits() > shortBits {
		return p.inStages()
	}
	value, err := p.fromEval(0, r.Job) // eval estimates and admits all that takes time
	if err != nil {
		return nil, err
	}
	return p.finish(r.Quiet(), value.Num(), value.Denom())
}

// inStages estimates the whole product, admits it, and computes it.
func (p product) inStages() (*big.Rat, error) {
	plans, bits := make([]method.Plan[*big.Rat], len(p.discriminants)), p.factorBits()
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
	long, multiplying := bigmath.For(p.Job), job.Cost{Seconds: perProduct, Bytes: bits}
	for _, f := range p.factors {
		multiplying.Seconds += long.MulSeconds(bits) + float64(f.products)*long.MulSeconds(p.bitsOf(f))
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
	return p.finish(p.Part(multiplying.Seconds/cost.Seconds), numerator, denominator)
}

// finish multiplies the L-values, given as one fraction, by the factors.
func (p product) finish(j job.Job, numerator, denominator *big.Int) (*big.Rat, error) {
	var modulus *big.Int
	if len(p.factors) > 0 && p.reducesFactors() { // they may cancel the denominator, and so are needed beyond the modulus
		modulus = new(big.Int).Mul(p.Modulus, denominator)
	}
	for _, f := range p.factors {
		if err := j.Err(); err != nil {
			return nil, err
		}
		numerator = bigmath.For(j).Mul(new(big.Int), numerator, f.value(modulus))
		j.Advance(1 / float64(len(p.factors)))
	}
	return p.NewFinisher(p.k).fraction(numerator, denominator)
}

// reducesFactors reports whether the factors are computed as residues. Modulo a long number, an
// exact power is faster.
func (p product) reducesFactors() bool {
	return p.Modulus != nil && (p.hasShortModulus() || p.k > arith.MaxWeight)
}

// bitsOf is the length of a factor as it is computed.
func (p product) bitsOf(f factor) float64 {
	if p.reducesFactors() {
		return float64(f.products * p.Modulus.BitLen())
	}
	return f.bits
}

func (p product) factorBits() (bits float64) {
	for _, f := range p.factors {
		bits += p.bitsOf(f)
	}
	return bits
}
