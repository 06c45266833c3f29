package realvalue

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/decimal"
)

// parts are the real and the imaginary part of a value. One that is not decided yet has a nil significand.
type parts = [2]decimal.Decimal

func undecided(p parts) bool { return p[0].Significand == nil || p[1].Significand == nil }

// roundOrbit is the rounded values of an orbit at s, by exponent. With no discs they are 0.
func (q query) roundOrbit(rounder *decimal.Rounder, o *orbit, s int, discs []ball.Ball) ([]parts, error) {
	values := make([]parts, len(o.Exponents))
	round := func(rounder *decimal.Rounder, p *parts, disc ball.Ball) {
		if p[0].Significand == nil {
			p[0], _ = rounder.Round(q.Job, disc)
		}
		if p[1].Significand == nil {
			p[1], _ = rounder.Round(q.Job, disc.Imag())
		}
	}
	err := ball.Each(q.Job, len(values), func(i int) {
		if discs == nil || o.Chi.Order() <= 2 {
			values[i][1] = decimal.Zero()
		}
		if discs == nil {
			values[i][0] = decimal.Zero()
			return
		}
		round(rounder, &values[i], discs[i])
	})
	var open []*parts
	var exponents []int
	for i := range values {
		if undecided(values[i]) {
			open, exponents = append(open, &values[i]), append(exponents, o.Exponents[i])
		}
	}
	if err != nil || open == nil {
		return values, err
	}
	q.orbits = []*orbit{o.only(exponents)}
	return values, q.refine(s, func(b batch, attempt int) (bool, error) {
		finer := decimal.NewRounder(q.Digits, b.tasks[0].wants[0].bits-decimal.Bits(q.Digits)+8)
		for i, disc := range b.discs(0, s) {
			round(finer, open[i], disc)
		}
		done := func() bool { return !slices.ContainsFunc(open, func(p *parts) bool { return undecided(*p) }) }
		if attempt == 1 && s <= 0 && !q.derivative && weightOf(s) <= arith.MaxWeight && !done() {
			if err := q.settle(weightOf(s), open); err != nil {
				return false, err
			}
		}
		return done(), nil
	})
}

// settle rounds the parts that are rational from the exact value, for the query's one orbit. No other part
// is a tie or 0.
func (q query) settle(k arith.Weight, open []*parts) error {
	value, err := q.exactValue(q.orbits[0], k)
	if err != nil {
		return err
	}
	rationals, err := rationalParts(q.Job, value)
	for part, x := range rationals {
		for i := 0; i < len(open) && x != nil; i++ {
			numerator := new(big.Int).Set(x.Num())
			if part == 1 && q.orbits[0].Exponents[i]%4 == 3 {
				numerator.Neg(numerator)
			}
			open[i][part] = decimal.FromFraction(numerator, x.Denom(), q.Digits)
		}
	}
	return err
}
