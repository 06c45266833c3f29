package padic

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// The defining sum shares no formula with the exact values, and so is an independent check of them.
// Let ψ be χ_tame, or m ↦ 1 − c·[c | m] if that is trivial: a function of mean 0, with a period F
// prime to p. Then, with divergent sums taken in Abel's sense,
//
//	ρ(k)·v_k = Σ_{m ≥ 1, p ∤ m} χ_wild(m)·ψ(m)·m^(k−1).
//
// Put m = r + q·t with 0 < r < q, the Radius, and expand by the binomial theorem:
//
//	ρ(k)·v_k = Σ_r χ_wild(r) Σ_j C(k−1, j)·q^j·M_j(r)·r^(k−1−j),    M_j(r) = Σ_{t ≥ 0} ψ(r + q·t)·t^j.
//
// The moments M_j(r) are p-integral, so j < n suffices modulo q^n. They depend only on r modulo F,
// and moments.go finds them all in F·n steps. The sum over r then takes p·n.
type sum struct {
	*Function
	k         *big.Int
	digits, n int
	modulus   *big.Int // p^digits
	q, period uint64   // period is F

	// the seconds of the stages: ψ, a pass over the period, the change of basis, the sum over r
	tabling, passing, converting, walking float64
}

func (f *Function) sumRoute(j job.Job, k *big.Int, digits int) valueRoute {
	s := &sum{Function: f, k: k, digits: digits, n: f.terms(digits), modulus: f.power(digits), period: f.tame.Abs()}
	s.q, _ = Radius(f.P)
	if f.regularized() {
		s.period = f.generator
	}
	name := fmt.Sprintf("the defining sum, over %d and %d residues", s.period, s.q)
	return valueRoute{name, s.estimate(j), s.run}
}

func (s *sum) seconds() float64 { return s.tabling + 2*s.passing + s.converting + s.walking }

// classes is the number of residues modulo F that the r < q have.
func (s *sum) classes() uint64 { return min(s.period, s.q) }

// oneDigit reports whether the modulus is the first power of an odd p, where only j = 0 counts.
func (s *sum) oneDigit() bool { return s.digits == 1 && s.P != 2 && s.P < 1<<63 }

func (s *sum) run(j job.Job) (*big.Int, error) {
	if s.modulus.BitLen() > 63 {
		newArithmetic := func() arithmetic[big.Int] { return &longArithmetic{modulus: s.modulus} }
		return runSum(j, s, newArithmetic, walk)
	}
	newArithmetic := func() arithmetic[uint64] { return wordArithmetic(s.modulus.Uint64()) }
	if s.oneDigit() {
		return runSum(j, s, newArithmetic, walkModuloP)
	}
	return runSum(j, s, newArithmetic, walk)
}

// A stretch is the terms of the sum with r = c^e mod q, for count values of e in a row.
type stretch[E residue] struct {
	*sum
	coefficients []E // C(k−1, j)·q^j·M_j(r), at (r mod F)·n + j
	binomials    []E // C(k−n, j)
	e, count     uint64
}

// runSum adds up the stretches. The classes r and −r give the same, so half of them are taken.
func runSum[E residue](j job.Job, s *sum, newArithmetic func() arithmetic[E], add func(arithmetic[E], stretch[E]) *big.Int) (*big.Int, error) {
	coefficients, err := taylorCoefficients(j, s, newArithmetic)
	if err != nil {
		return nil, err
	}
	binomials := load(newArithmetic(), s.binomials(s.exponent(), s.n, s.digits)...)
	half := (s.q - s.q/s.P) / 2
	length := uint64(stretchSeconds/s.walking*float64(half)) + 32
	totals := make([]big.Int, j.Threads)
	j = j.Part(s.walking / s.seconds())
	err = j.For(int((half+length-1)/length), func(worker, i int) error {
		e := uint64(i) * length
		part := stretch[E]{s, coefficients, binomials, e, min(length, half-e)}
		totals[worker].Add(&totals[worker], add(newArithmetic(), part))
		j.Advance(float64(part.count) / float64(half))
		return nil
	})
	total := new(big.Int)
	for i := range totals {
		total.Add(total, &totals[i])
	}
	return total.Mod(total.Lsh(total, 1), s.modulus), cmp.Or(err, j.Err())
}

// exponent is k − n, the power of r that is left after Horner's rule.
func (s *sum) exponent() *big.Int { return new(big.Int).Sub(s.k, big.NewInt(int64(s.n))) }

// start gives r at the first term, χ_wild(c)·c^(k−n), and its e-th power.
func (s stretch[E]) start() (r uint64, step, power *big.Int) {
	step = s.twistedPower(s.exponent(), s.modulus)
	step.Mod(step, s.modulus)
	return arith.PowMod(s.generator, s.e, s.q), step, new(big.Int).Exp(step, word(s.e), s.modulus)
}

// walk takes no long power for each r: as y = r/c^e − 1 is a multiple of q,
//
//	r^(k−n) = (c^(k−n))^e · Σ_{j<n} C(k−n, j)·y^j.
func walk[E residue](m arithmetic[E], s stretch[E]) *big.Int {
	r, firstStep, firstPower := s.start()
	back := new(big.Int).ModInverse(word(s.generator), s.modulus)
	v := load(m, firstStep, firstPower, back, new(big.Int).Exp(back, word(s.e), s.modulus), big.NewInt(-1))
	step, power, inverseStep, inverse, minusOne := &v[0], &v[1], &v[2], &v[3], &v[4] // inverse is c^(−e)
	var zero, y, polynomial, series, total E
	for range s.count {
		m.scaleAdd(&y, inverse, r, minusOne)
		m.scaleAdd(&series, &zero, 0, &zero)
		m.scaleAdd(&polynomial, &zero, 0, &zero)
		row := s.coefficients[r%s.period*uint64(s.n):]
		for j := range s.n {
			m.scaleAdd(&polynomial, &polynomial, r, &row[j])
			m.mulAdd(&series, &series, &y, &s.binomials[s.n-1-j])
		}
		m.mulAdd(&series, &series, power, &zero)
		m.mulAdd(&total, &series, &polynomial, &total)
		m.mulAdd(power, power, step, &zero)
		m.mulAdd(inverse, inverse, inverseStep, &zero)
		r = arith.MulMod(r, s.generator, s.q)
	}
	return m.get(&total)
}

// walkModuloP is walk for one digit: Σ_e (χ_wild(c)·c^(k−1))^e · M_0(c^e).
func walkModuloP(_ arithmetic[uint64], s stretch[uint64]) *big.Int {
	r, firstStep, firstPower := s.start()
	field := arith.NewModulus(s.P)
	generator, step, power := field.Enter(s.generator), field.Enter(firstStep.Uint64()), field.Enter(firstPower.Uint64())
	m := field.Montgomery
	const batch = 256
	var moments, powers [batch]uint64
	period, total := s.period, uint64(0)
	for rest := s.count; rest > 0; rest -= min(rest, batch) {
		count := min(rest, batch)
		for i := range count {
			moments[i], powers[i] = r%period, power
			r, power = m.Mul(r, generator), m.Mul(power, step)
		}
		for i := range count { // in a loop of their own, many cache misses overlap
			moments[i] = s.coefficients[moments[i]]
		}
		for i := range count {
			total = m.Add(total, m.Mul(powers[i], moments[i]))
		}
	}
	return word(total)
}
