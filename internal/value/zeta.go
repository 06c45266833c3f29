package value

import (
	"math/big"
	"sync"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Zeta is the Dedekind zeta function of K = Q(√n) at 1−k, for any n ≠ 0:
//
//	ζ_K(1−k) = ζ(1−k) · L(χ_D, 1−k),  D the discriminant of K;  ζ_K = ζ if n is a square.
func (r Request) Zeta(n int64, k arith.Weight) (*big.Rat, error) {
	d, err := r.FieldDiscriminant(n)
	if err == nil {
		err = r.ValidateWeight(k)
	}
	switch {
	case err != nil:
		return nil, err
	case d == 1:
		return r.scaled(d, k, nil)
	case !d.Fits(k) || k.Odd() && k > 1:
		r.Explain("zeta: one factor of ζ(1−k)·L(χ_D, 1−k) is 0 by parity")
		return new(big.Rat), nil
	}
	r.Explain("zeta: L(χ_D, 1−k) times ζ(1−k), the value for D = 1")
	return product{r, k, []arith.Discriminant{d, 1}, nil}.inStages()
}

// A Riemann is the factor ζ(1−k) that the zeta values of many fields share. It is computed when it is
// first needed, and is safe for concurrent use.
type Riemann struct {
	// ForL is the request for the other factors L(χ_D, 1−k), where these are integers. Its modulus has a
	// further p for each p that ζ(1−k) can have in its denominator, since L may cancel that p.
	ForL   Request
	factor product
	value  func() (*big.Rat, error)
}

// Riemann prepares ζ(1−k) for a valid k.
func (r Request) Riemann(k arith.Weight) *Riemann {
	z := &Riemann{ForL: r}
	if r.Modulus != nil {
		z.ForL.Modulus = new(big.Int).Mul(r.Modulus, r.riemannDenominator(k))
	}
	r.Job, r.Method, r.Level = r.Quiet(), eval.Auto, nil // few methods apply to D = 1
	z.factor = product{r, k, []arith.Discriminant{1}, nil}
	z.value = sync.OnceValues(func() (*big.Rat, error) {
		plan, err := z.factor.plan(0)
		if err != nil {
			return nil, err
		}
		return plan.Run(r.Job)
	})
	return z
}

// riemannDenominator is a multiple of the part of ζ(1−k)'s denominator whose primes divide the modulus.
func (r Request) riemannDenominator(k arith.Weight) *big.Int {
	if k > arith.MaxWeight {
		p, _ := padic.PrimePower(r.Modulus)
		return power(bigmath.For(r.Job), p, arith.Weight(padic.New(1, p).Loss(big.NewInt(int64(k)))), nil)
	}
	// No prime divides the denominator more often than it has bits.
	denominator := lvalue.Denominator(1, k)
	return gcd(denominator, new(big.Int).Exp(r.Modulus, big.NewInt(int64(denominator.BitLen())), denominator))
}

// Cost is that of ζ(1−k).
func (z *Riemann) Cost() job.Cost { return z.factor.FundamentalCost(1, z.factor.k) }

// Times is ζ(1−k)·l, finished, for an L-value that is an integer and was found as ForL asks.
func (z *Riemann) Times(finisher *Finisher, l *big.Rat) (*big.Rat, error) {
	riemann, err := z.value()
	if err != nil {
		return nil, err
	}
	return finisher.Product(l, riemann)
}
