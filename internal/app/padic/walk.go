package padic

import (
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
)

// walk takes no long power for each r: as y = r/c^e − 1 is a multiple of q,
//
//	r^(k−n) = (c^(k−n))^e · Σ_{j<n} C(k−n, j)·y^j.
func walk[E residue](m arithmetic[E], s stretch[E]) (_, _, _ *big.Int) {
	r := s.class(s.e)
	back := new(big.Int).ModInverse(word(s.generator), s.modulus)
	v := load(m, s.step, s.stepPower(s.e), back, new(big.Int).Exp(back, word(s.e), s.modulus), big.NewInt(-1))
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
	m.mulAdd(&series, &series, &polynomial, &zero)
	return m.get(&total), m.get(&series), m.get(power)
}

// walkModuloP is walk for one digit: Σ_e (χ_wild(c)·c^(k−1))^e · M_0(c^e).
func walkModuloP(_ arithmetic[uint64], s stretch[uint64]) (_, _, _ *big.Int) {
	r := s.class(s.e)
	field := arith.NewModulus(s.P)
	generator, step, power := field.Enter(s.generator), field.Enter(s.step.Uint64()), field.Enter(s.stepPower(s.e).Uint64())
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
	last := (s.count - 1) % batch
	return word(total), word(m.Mul(powers[last], moments[last])), word(field.Leave(power))
}
