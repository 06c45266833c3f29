package padic

import (
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
)

// The series in Bernoulli numbers is the fast route to many digits at a small conductor. Let F be a
// multiple of |D| and of p (of 4 for p = 2), and p^m the power of p in F. Then
//
//	v_κ = −(1/F) Σ_{0<a<F, p∤a} χ_D(a)·G(a),    G(a) = a^κ/κ + Σ_{j≥1} C(κ−1, j−1)·(B_j/j)·F^j·a^(κ−j),
//
// with a^κ·log_p a in place of a^κ/κ at κ = 0. Term j is a multiple of p^(m·j − 1 − v_p(j)), so a
// larger m trades Bernoulli numbers for classes a.
//
// The classes a and F − a give the same, as B_k(1−x) = (−1)^k·B_k(x). Both are computed, from
// different powers, and that they agree is the check.
type bernoulliSeries struct {
	*Function
	w             weight
	digits        int
	scale         *big.Int // the numerator of κ, or 1 if that is 0; scale·G(a) is p-integral
	period        uint64   // F
	m, wide, last int      // scale·G(a) is found to wide digits, from the terms j ≤ last

	// the seconds of the stages: the Bernoulli numbers, the coefficients, the powers of primes, the classes
	listing, reducing, raising, adding float64
}

// maxSeriesPeriod bounds F, so that a² fits a word.
const maxSeriesPeriod = 1 << 32

// seriesRoute is the series with the cheapest m, or none if that takes over the given seconds.
func (f *Function) seriesRoute(j job.Job, w weight, digits int, seconds float64) (best valueRoute) {
	if seconds < seriesStartSeconds || float64(f.tame.Abs())*float64(f.P) > maxSeriesPeriod {
		return best
	}
	for m := f.leastDepth(); ; m++ {
		s := f.newSeries(w, digits, m)
		if s.period > maxSeriesPeriod || s.classesCost().Seconds > seconds {
			return best
		}
		if route := s.route(j); route.Seconds < seconds && (best.run == nil || job.Better(route.Cost, best.Cost)) {
			best = route
			if route.Fits() {
				seconds = route.Seconds
			}
		}
	}
}

// leastDepth is the least m.
func (f *Function) leastDepth() int {
	if f.P == 2 {
		return max(Valuation(word(f.wild.Abs()), 2), 2)
	}
	return 1
}

func (f *Function) newSeries(w weight, digits, m int) *bernoulliSeries {
	s := &bernoulliSeries{Function: f, w: w, digits: digits, scale: w.kappa.Num(), m: m, period: f.tame.Abs() * f.power(m).Uint64()}
	if s.scale.Sign() == 0 {
		s.scale = word(1)
	}
	// Dividing by scale·F loses digits. The check needs more: an error in coefficient j changes the
	// classes a and F − a alike, up to a multiple of (κ−j)·F times that error.
	s.wide = digits + Valuation(s.scale, f.P) + 2*m + f.indexDigits(digits)
	s.last = ((s.wide+f.indexDigits(s.wide))/m + 2) &^ 1
	return s
}

func (s *bernoulliSeries) route(j job.Job) valueRoute {
	name := fmt.Sprintf("the series in Bernoulli numbers up to B_%d, over %d residues", s.last, s.period)
	return valueRoute{name, s.estimate(j), func(j job.Job) (*big.Int, error) {
		part := func(seconds float64) job.Job { return j.Part(seconds / s.seconds()) }
		zetas, err := euler.OddZetas(part(s.listing).WithExplain(nil), s.last/2)
		if err != nil {
			return nil, err
		}
		coefficients, err := s.coefficients(part(s.reducing), zetas)
		if err != nil {
			return nil, err
		}
		primes, err := s.primePowers(part(s.raising))
		if err != nil {
			return nil, err
		}
		return s.add(part(s.adding), coefficients, primes)
	}}
}

func (s *bernoulliSeries) seconds() float64 { return s.listing + s.reducing + s.raising + s.adding }

// coefficients lists scale·C(κ−1, j−1)·(B_j/j)·F^j at the even j from 2 to last, from ζ(1−j) = −B_j/j.
func (s *bernoulliSeries) coefficients(j job.Job, zetas []*big.Rat) ([]*big.Int, error) {
	binomials, list := s.binomials(s.w.minus(1).kappa, s.last, s.wide), make([]*big.Int, len(zetas))
	return list, j.For(len(list), func(_, i int) error {
		// The coefficient is p^shift times a factor, which is needed to that many fewer digits.
		index, pole := 2*i+2, Valuation(zetas[i].Denom(), s.P)
		shift := min(s.m*index-pole, s.wide)
		m := s.power(s.wide - shift)
		c := new(big.Int).Exp(word(s.tame.Abs()), word(uint64(index)), m)
		for _, factor := range []*big.Int{s.scale, binomials[index-1], zetas[i].Num()} {
			c.Rem(c.Mul(c, new(big.Int).Rem(factor, m)), m)
		}
		c = s.divide(c.Neg(c), new(big.Int).Quo(zetas[i].Denom(), s.power(pole)), m)
		list[i] = c.Mul(c, s.power(shift))
		j.Advance(1 / float64(len(list)))
		return nil
	})
}

// A primePower is what the classes need of their prime factor ℓ: ℓ^(κ−last) and, at κ = 0, log_p ℓ.
type primePower struct{ power, logarithm big.Int }

// primePowers covers the primes below F that do not divide F.
func (s *bernoulliSeries) primePowers(j job.Job) (map[uint64]*primePower, error) {
	primes, table, exponent := arith.AppendPrimes(nil, 2, s.period), map[uint64]*primePower{}, s.w.minus(s.last)
	for _, prime := range primes {
		table[uint64(prime)] = new(primePower)
	}
	return table, j.For(len(primes), func(_, i int) error {
		if prime := uint64(primes[i]); s.period%prime != 0 {
			table[prime].power.Set(s.raise(prime, exponent, s.wide))
			if s.w.kappa.Sign() == 0 {
				table[prime].logarithm.Set(s.logarithm(prime, s.wide))
			}
		}
		j.Advance(1 / float64(len(primes)))
		return nil
	})
}

// class is χ_D(a)·scale·G(a), as a^(κ−last) times a polynomial in a. Horner's rule multiplies only by words.
func (s *bernoulliSeries) class(a uint64, coefficients []*big.Int, primes map[uint64]*primePower, modulus *big.Int) *big.Int {
	power, sum, quotient := big.NewInt(int64(s.D.Chi(a))), new(big.Int), new(big.Int)
	if s.w.kappa.Sign() != 0 {
		sum.Set(s.w.kappa.Denom())
	}
	for _, factor := range arith.Factor(a) {
		for range factor.E {
			power.Rem(power.Mul(power, &primes[factor.P].power), modulus)
			sum.Add(sum, &primes[factor.P].logarithm)
		}
	}
	// B_1 = −1/2 gives the only odd term.
	sum.Sub(sum.Mul(sum, word(a)), s.divide(new(big.Int).Mul(s.scale, word(s.period)), word(2), modulus))
	step, square := word(a), word(a*a)
	for _, c := range coefficients {
		sum.Add(sum.Mul(sum, step), c)
		step = square
		if len(sum.Bits()) > len(modulus.Bits())+spareWords {
			quotient.QuoRem(sum, modulus, sum)
		}
	}
	return sum.Mod(sum.Mul(sum, power), modulus)
}

// add is ρ(κ)·v_κ, from all the classes.
func (s *bernoulliSeries) add(j job.Job, coefficients []*big.Int, primes map[uint64]*primePower) (*big.Int, error) {
	modulus, totals, half := s.power(s.wide), make([]big.Int, j.Threads), int(s.period/2)
	err := j.For(half, func(worker, i int) error {
		if a := uint64(i + 1); arith.GCD(a, s.period) == 1 {
			term := s.class(a, coefficients, primes, modulus)
			if term.Cmp(s.class(s.period-a, coefficients, primes, modulus)) != 0 {
				return s.mirrorFault("the series in Bernoulli numbers", a, s.period)
			}
			totals[worker].Add(&totals[worker], term)
		}
		j.Advance(1 / float64(half))
		return nil
	})
	if err != nil {
		return nil, err
	}
	total, divisor := addUp(totals), new(big.Int).Mul(s.scale, word(s.period))
	total.Mul(total, big.NewInt(int64(-2*divisor.Sign())))
	total.Mul(total, s.regularizerAt(s.w, s.wide))
	if new(big.Int).Rem(total, s.power(Valuation(divisor, s.P))).Sign() != 0 {
		return nil, fault.Check("the series in Bernoulli numbers for D = %d has too high a power of %d in its denominator; please report this", s.D, s.P)
	}
	j.Explain("check: each residue gives the same as its negative")
	return s.divide(total, divisor.Abs(divisor), s.power(s.digits)), nil
}
