package realvalue

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/app/abelian"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/value"
)

// A product is Π L(χ, s) over all the characters of some Galois orbits. It is real, and at s ≤ 0 rational.
type product struct {
	orbits  []*orbit
	modulus uint64
	field   *abelian.Field // nil if every character is real

	// If f is not 0, the product is L(χ_D, s) times the sum over the divisors of f in Cohen's H(1−s, |D|·f²).
	d arith.Discriminant
	f uint64
}

func productOf(r value.Request, f abelian.Field) (product, error) {
	characters, modulus, err := f.Orbits(r.Job)
	p := product{modulus: modulus, field: &f}
	for _, chi := range characters {
		p.orbits = append(p.orbits, &orbit{Orbit: general.Orbit{Chi: chi, Exponents: general.HalfOfExponents(chi.Order())}})
	}
	return p, err
}

// Zeta gives yield ζ_K(s) for each s of the range in turn. The pole s = 1 has no row, and
// is an error if it is the whole range.
func Zeta(r value.Request, f abelian.Field, from, to int, yield func(s int, x decimal.Decimal) error) error {
	if from == 1 && to == 1 {
		return noRows(false, 1)
	}
	p, err := productOf(r, f)
	if err != nil {
		return err
	}
	return p.values(r, from, to, false, yield)
}

// Residue is that of ζ_K at s = 1: the product of L(χ, 1) over the characters but the trivial one.
func Residue(r value.Request, f abelian.Field) (decimal.Decimal, error) {
	p, err := productOf(r, f)
	if err != nil {
		return decimal.Decimal{}, err
	}
	p.orbits = slices.DeleteFunc(p.orbits, func(o *orbit) bool { return o.Chi.Order() == 1 })
	return p.one(r, 1)
}

func (p product) one(r value.Request, s int) (result decimal.Decimal, err error) {
	err = p.values(r, s, s, true, func(_ int, x decimal.Decimal) error {
		result = x
		return nil
	})
	return result, err
}

func (p product) vanishes(s int) bool {
	k := weightOf(s)
	return s <= 0 && slices.ContainsFunc(p.orbits, func(o *orbit) bool { return !o.fits(k) || o.vanishesAtZero(k) })
}

// query asks for the discs of the product at each s where it is not 0, but at s = 1 only if atOne is set.
func (p product) query(r value.Request, from, to int, atOne bool) (query, error) {
	q, err := newQuery(r, p.orbits, p.modulus, from, to)
	if err != nil {
		return q, err
	}
	degree, vanishing := 0, map[int]bool{}
	for _, o := range p.orbits {
		degree += cyclo.Degree(o.Chi.Order())
	}
	for s := from; s <= min(to, 0); s++ {
		vanishing[s] = p.vanishes(s)
		if !vanishing[s] && degree*-s > 2*MaxPoint {
			return q, fault.Input("the degree %d of the field times −s = %d is beyond the limit 2·10^9", degree, -s)
		}
	}
	q.norm, q.needs = true, func(_ *orbit, s int) bool { return !vanishing[s] && (s != 1 || atOne) }
	return q, nil
}

// values passes over s = 1 unless atOne is set.
func (p product) values(r value.Request, from, to int, atOne bool, yield func(s int, x decimal.Decimal) error) error {
	q, err := p.query(r, from, to, atOne)
	if err != nil {
		return err
	}
	return q.each(from, to, 1, func(b batch) error {
		for s := b.from; s <= b.to; s++ {
			if s == 1 && !atOne {
				continue
			}
			x := decimal.Zero()
			if !p.vanishes(s) {
				x, err = p.round(q, b, s)
			}
			if err == nil {
				err = yield(s, x)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// factor is what the request multiplies the product at s by.
func factor(r value.Request, s int) int64 {
	if r.Bernoulli {
		return int64(s - 1)
	}
	return 1
}

func (p product) round(q query, b batch, s int) (x decimal.Decimal, err error) {
	decide := func(b batch, attempt int) (decided bool, err error) {
		accuracy := q.bits + 32<<(2*attempt)
		prec, disc := ball.Prec(accuracy+bits.Len(uint(q.count()))), ball.Int(factor(q.Request, s))
		for i := range p.orbits {
			for _, value := range b.discs(i, s) {
				disc = prec.Mul(disc, value)
			}
		}
		if p.f > 1 {
			disc = prec.Mul(disc, conductorFactor(q.Job, prec+ball.Prec(bits.Len(uint(-s))+8), p.d, weightOf(s), p.f))
		}
		x, decided = decimal.NewRounder(q.Digits, accuracy-decimal.Bits(q.Digits)).Round(q.Job, disc)
		if decided || attempt == 0 || s > 0 || weightOf(s) > arith.MaxWeight {
			return decided, q.Err()
		}
		exact, err := p.exact(q, weightOf(s))
		if err == nil {
			x = decimal.FromFraction(new(big.Int).Mul(exact.Num(), big.NewInt(factor(q.Request, s))), exact.Denom(), q.Digits)
		}
		return true, err
	}
	if decided, err := decide(b, 0); decided || err != nil {
		return x, err
	}
	err = q.refine(s, decide)
	return x, err
}

// exact is the product at 1−k.
func (p product) exact(q query, k arith.Weight) (*big.Rat, error) {
	if slices.ContainsFunc(p.orbits, func(o *orbit) bool { return o.Chi.Order() > 2 }) {
		return abelian.Zeta(value.Request{Request: eval.Request{Job: q.Quiet(), Evaluator: q.Evaluator, Method: eval.Auto}}, *p.field, k)
	}
	result := big.NewRat(1, 1)
	if p.f > 1 {
		result.SetInt(q.ConductorFactor(p.d, k, p.f))
	}
	for _, o := range p.orbits {
		value, err := q.exactValue(o, k)
		if err != nil {
			return nil, err
		}
		result.Mul(result, value.Coefficients()[0])
	}
	return result, nil
}
