package hurwitz

import (
	"math/bits"
	"math/rand/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// checkPrime is 2q + 1 for a prime q, so that no small power of any x but ±1 is 1.
const checkPrime = 1<<64 - 1469

// verify tests Eichler's relation at every odd n = 4i + r < 4·len(h). For r = 3 these relations
// determine each H(4i+3) in turn, and for r = 1 each H(4i). So if any number is wrong, the two sides,
// times x^i and summed over i, are different polynomials in x. They then agree at a random x modulo
// checkPrime with a probability below len(h)/2^64. On purpose, this uses no sieve and no transform.
func (h classNumbers) verify(j job.Job) error {
	m := arith.NewModulus(checkPrime)
	x := m.Enter(2 + rand.Uint64N(checkPrime-3))
	return j.For(2, func(_, side int) error {
		r := uint64(2*side + 1)
		left, err := h.classSide(j, m, x, r)
		if err == nil && left != divisorSide(m, x, r, uint64(len(h))) {
			return fault.Check("the class numbers up to %d contradict Eichler's relation; please report this", 4*len(h))
		}
		return err
	})
}

// classSide is Σ_i x^i·Σ_s 12·H(4i + r − s²), in the form of the modulus. For s = 2t or 2t + 1 the
// argument of H is 4·(i − gap) + 3 with gap = t², or 4·(i − gap) with gap = t² + t. Summed by that
// argument, each H has the factor Σ x^gap, over the s that keep i in range: the same on long runs.
func (h classNumbers) classSide(j job.Job, m arith.Modulus, x, r uint64) (total uint64, err error) {
	terms, odd := uint64(len(h)), (3-r)/2
	powers := []uint64{m.One}
	for range 2*arith.Isqrt(terms) + 2 {
		powers = append(powers, m.Mul(powers[len(powers)-1], x))
	}
	var factor uint64
	for t := uint64(0); t*(t+odd) < terms && err == nil; t, err = t+1, j.Err() {
		gap, next := t*(t+odd), min((t+1)*(t+1+odd), terms)
		power := m.Power(x, gap)
		factor = m.Add(factor, power)
		if gap > 0 || odd == 1 { // ±s
			factor = m.Add(factor, power)
		}
		from := terms - next
		run := h.dot(4*from+r-odd, powers[:next-gap])
		total = m.Add(total, m.Mul(m.Mul(run, m.Power(x, from)), factor))
	}
	return total, err
}

// dot is Σ_i 12·H(first + 4i)·powers[i] modulo checkPrime.
func (h classNumbers) dot(first uint64, powers []uint64) uint64 {
	var sum arith.Int128
	for i, power := range powers {
		number := h.twelve(first + 4*uint64(i))
		if number < 0 {
			number, power = -number, checkPrime-power
		}
		sum = sum.Plus(arith.Product(uint64(number), power))
	}
	return bits.Rem64(sum.High, sum.Low, checkPrime)
}

// divisorSide is Σ_{i < terms} x^i·Σ_{ab = 4i+r} (4a − 6·min(a, b)), in the form of the modulus. A
// pair a < b and its mirror give 4b − 8a. As b rises by 4 that rises by 16, and i by a. So for each a
// the sum over b is in closed form: with y = x^a, and c_n = c_0 + 16n,
//
//	(1 − y)·Σ_{n<N} c_n·y^n = c_0 − c_N·y^N + 16·y·(1 − y^N)/(1 − y).
func divisorSide(m arith.Modulus, x, r, terms uint64) (total uint64) {
	for a := uint64(1); a*a < 4*terms; a += 2 {
		b := a + 2
		if r == 1 {
			b, total = a+4, m.Sub(total, m.Mul(m.Enter(2*a), m.Power(x, a*a/4)))
		}
		first := a * b / 4
		if first >= terms {
			continue
		}
		count, c := (terms-1-first)/a+1, 4*int64(b)-8*int64(a)
		y := m.Power(x, a)
		last, over := m.Power(y, count), m.Invert(m.Sub(m.One, y))
		sum := m.Sub(m.EnterSigned(c), m.Mul(m.EnterSigned(c+16*int64(count)), last))
		sum = m.Add(sum, m.Mul(m.Mul(m.Enter(16), y), m.Mul(m.Sub(m.One, last), over)))
		total = m.Add(total, m.Mul(m.Mul(sum, over), m.Power(x, first)))
	}
	return total
}
