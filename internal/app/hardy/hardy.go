// Package hardy computes the Hardy–Littlewood constant C = Π_p (p − ω(p))/(p − 1) of a quadratic polynomial
// with ω(p) roots modulo p, by Cohen's method. Let χ be the character of the polynomial's field, and T the
// primes up to P with those of 2AΔ. L_T and ζ_T lack the Euler factors at T. Then
//
//	C = exp(δ) · Π_{p∈T} (p − ω(p))/(p − 1) · Π_{n≤S} L_T(χ, n)^(−α_n)·ζ_T(n)^(−β_n),
//
// for integers α_n and β_n, and a δ of about (2/P)^S. With S = 1 only L(χ, 1) is needed, which for D < 0 is
// a class number. docs/internals/values.md has the proof and the bounds.
package hardy

import (
	"cmp"
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/app/realvalue"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/value"
)

const (
	guardBits   = 16 // beyond the digits
	maxAttempts = 5
)

// Result is a constant.
type Result struct {
	Value      decimal.Decimal
	Reason     string // why the constant is 0, or empty
	AssumesGRH bool
}

// Constant is that of f, correctly rounded to the request's digits.
func Constant(r value.Request, f Polynomial) (result Result, err error) {
	r.Digits, err = realvalue.Digits(r)
	switch {
	case err != nil:
		return result, err
	case f.A == nil || f.B == nil || f.C == nil:
		return result, fault.Input("a coefficient of the polynomial is missing")
	case f.A.Sign() == 0:
		return result, fault.Input("the polynomial must have degree 2, but its coefficient of x^2 is 0")
	}
	if reason := f.whyZero(); reason != "" {
		r.Explain("the constant is 0: %s", reason)
		return Result{Value: decimal.Zero(), Reason: reason}, nil
	}
	q, err := newQuadratic(f)
	if err != nil {
		return result, err
	}
	limits := r.Job
	for attempt := range maxAttempts {
		p, err := cheapestPlan(r, q, attempt)
		if err != nil {
			return result, err
		}
		if err := cmp.Or(r.Admit(p.Plus(r.Printing(1, float64(p.bits)))), limits.Refusal(p.Cost)); err != nil {
			return result, err
		}
		disc, err := p.run(r.Job, r.DoubleCheck)
		if err != nil {
			return result, err
		}
		rounded, decided := decimal.NewRounder(r.Digits, int(p.prec())-decimal.Bits(r.Digits)).Round(r.Job, disc)
		if decided {
			r.Reach(1)
			return Result{Value: rounded, AssumesGRH: q.isWide() || r.Method == eval.ClassGroup}, nil
		}
		if p.cutoff == maxCutoff {
			return result, cmp.Or(r.Err(), fault.Input("this constant is too near a tie for the class number to decide %d digits: lower Options.Digits", r.Digits))
		}
		r.Explain("precision: the disc does not round one way; again with more bits")
	}
	return result, cmp.Or(r.Err(), fault.Check("the constant does not round one way at any precision tried: ask for other Options.Digits"))
}

// run is the disc of the constant. A double check takes the primes to another P, besides other routes to the L-values.
func (p plan) run(j job.Job, doubleCheck bool) (ball.Ball, error) {
	j.Explain("hardy: D = %v; the primes up to %d, and L(χ_D, n) for n ≤ %d; %d bits", p.d, p.cutoff, p.depth, p.prec())
	var values [2][]ball.Ball
	for i, source := range p.sources {
		var err error
		values[i], err = source.run(j.Part(source.Seconds / p.Seconds))
		if err != nil {
			return ball.Ball{}, err
		}
	}
	disc, err := p.assemble(j.Part(p.primesSeconds()/p.Seconds), values[0], values[1])
	if err != nil || !doubleCheck {
		return disc, err
	}
	p.cutoff = p.cutoff * 3 / 4
	again, err := p.assemble(j.Part(p.primesSeconds()/p.Seconds), values[0], values[1])
	if err != nil {
		return disc, err
	}
	return disc, compare(disc, again)
}

func compare(first, second ball.Ball) error {
	if !first.Meets(second) {
		return fault.Check("two cutoffs of the primes give different constants; please report this")
	}
	return nil
}

// classNumberSource gives L(χ, 1) = π·h/√|D|, for a wide D.
func classNumberSource(r value.Request, q quadratic, prec ball.Prec) (source, error) {
	var err error
	cost := job.Estimate(r.Job, func(ctx context.Context) error {
		_, err = r.With(r.Quiet().WithContext(ctx)).WideClassNumber(q.d, q.dPrimes)
		return err
	})
	if cost.Seconds == 0 && err != nil {
		return source{}, err
	}
	return source{cost, func(j job.Job) ([]ball.Ball, error) {
		h, err := r.With(j).WideClassNumber(q.d, q.dPrimes)
		if err != nil {
			return nil, err
		}
		scaled := new(big.Int).Lsh(new(big.Int).Abs(q.d), 2*uint(prec))
		root := ball.Fixed(scaled.Sqrt(scaled), int(prec), 1)
		return []ball.Ball{prec.Quo(prec.Mul(prec.Pi(j), ball.Big(h.Num())), root)}, nil
	}}, nil
}
