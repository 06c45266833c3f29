package padic

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// The moments of the defining sum come from the series
//
//	N_r(X) = Σ_{t ≥ 0} ψ(r + q·t)·(1+X)^t = ψ(r) + (1+X)·N_{r+q}(X),
//
// whose coefficient of X^j is the sum with C(t, j) in place of t^j. The recurrence takes only
// additions, and after F steps it is back at the same r, which determines where it must start.

// pollSteps is how many steps of a quick loop lie between two looks at the job.
const pollSteps = 1 << 18

// taylorCoefficients lists C(k−1, j)·q^j·M_j(r) at r·n + j, for the r below both F and q.
func taylorCoefficients[E residue](j job.Job, s *sum, newArithmetic func() arithmetic[E]) ([]E, error) {
	m, part := newArithmetic(), func(seconds float64) job.Job { return j.Part(seconds / s.seconds()) }
	psi, err := s.signs(part(s.tabling))
	if err != nil {
		return nil, err
	}
	// Started at 0, a pass gives P with N_0 = P + (1+X)^F·N_0.
	series := make([]E, s.n+1)
	if err := pass(part(s.passing), s, m, psi, series, nil); err != nil {
		return nil, err
	}
	if m.get(&series[0]).Sign() != 0 {
		return nil, s.momentFault()
	}
	if series, err = closeCycle(j, s, m, series); err != nil {
		return nil, err
	}
	// The second pass must end where it starts. An error in the coefficient of X^j shows in that of
	// X^(j+1), so one more is carried, whose own value does not matter.
	series = append(series, *new(E))
	start, rows := make([]big.Int, len(series)), make([]E, s.classes()*uint64(s.n))
	for i := range series {
		start[i].Set(m.get(&series[i]))
	}
	if err := pass(part(s.passing), s, m, psi, series, rows); err != nil {
		return nil, err
	}
	for i := range series {
		if start[i].Cmp(m.get(&series[i])) != 0 {
			return nil, s.momentFault()
		}
	}
	return rows, toPowers(part(s.converting), s, newArithmetic, rows)
}

func (s *sum) momentFault() error {
	return fault.Check("the moments of the defining sum for D = %d and p = %d do not repeat after %d steps; please report this", s.D, s.P, s.period)
}

// signs lists ψ(r) for 0 ≤ r < F, with −1 for its one negative value.
func (s *sum) signs(j job.Job) ([]int8, error) {
	if s.regularized() {
		psi := slices.Repeat([]int8{1}, int(s.period))
		psi[0] = -1
		return psi, nil
	}
	psi := make([]int8, s.period)
	return psi, arith.FillCharacter(j, psi, s.tame)
}

// pass takes a series through the F steps of the recurrence, from r = 0 down by q to 0 again. It
// copies N_r to the r-th row, if there is one.
func pass[E residue](j job.Job, s *sum, m arithmetic[E], psi []int8, series, rows []E) error {
	negative := big.NewInt(-1)
	if s.regularized() {
		negative.Sub(word(1), word(s.generator))
	}
	values := load(m, negative, word(0), word(1))
	n, stride, poll := uint64(s.n), s.q%s.period, pollSteps/uint64(s.n*len(s.modulus.Bits()))+1
	for done, r := uint64(0), uint64(0); done < s.period; done += poll {
		if err := j.Err(); err != nil {
			return err
		}
		j.Reach(float64(done) / float64(s.period))
		for range min(poll, s.period-done) {
			r = min(r-stride, r-stride+s.period)
			m.shift(series, &values[psi[r]+1])
			if r*n < uint64(len(rows)) {
				for i := range n {
					m.scaleAdd(&rows[r*n+i], &series[i], 1, &values[1])
				}
			}
		}
	}
	j.Reach(1)
	return nil
}

// closeCycle is N_0 = −P/((1+X)^F − 1). Both have the factor X, and the rest of the divisor starts
// with the unit F.
func closeCycle[E residue](j job.Job, s *sum, m arithmetic[E], p []E) ([]E, error) {
	divisor := load(m, s.binomials(new(big.Rat).SetUint64(s.period), s.n+1, s.digits)...)
	inverse := new(big.Int).ModInverse(word(s.period), s.modulus)
	constants, series := load(m, inverse.Neg(inverse), word(0)), p[1:]
	for i := range series {
		if err := j.Err(); err != nil {
			return nil, err
		}
		for l := i - int(min(uint64(i), s.period)); l < i; l++ {
			m.mulAdd(&series[i], &series[l], &divisor[i-l+1], &series[i])
		}
		m.mulAdd(&series[i], &series[i], &constants[0], &constants[1])
	}
	return series, nil
}

// toPowers turns each row from the coefficients of N_r into C(k−1, j)·q^j·M_j(r). It multiplies by
// t again and again, by t·C(t, l) = l·C(t, l) + (l+1)·C(t, l+1).
func toPowers[E residue](j job.Job, s *sum, newArithmetic func() arithmetic[E], rows []E) error {
	if s.n == 1 {
		return nil
	}
	integers, power := s.binomials(s.w.minus(1).kappa, s.n, s.digits), word(1)
	for _, binomial := range integers {
		binomial.Mul(binomial, power)
		power.Mul(power, word(s.q))
	}
	factors := load(newArithmetic(), integers...)
	size := (pollSteps/16/(s.n*s.n) + 1) * s.n
	return j.For((len(rows)+size-1)/size, func(_, task int) error {
		m, zero, some := newArithmetic(), new(E), rows[task*size:min((task+1)*size, len(rows))]
		for i := 1; i < s.n; i++ {
			if err := j.Err(); err != nil {
				return err
			}
			// Entry i + l of a row becomes the sum with t^i·C(t, l), from entries i + l − 1 and i + l.
			for rest := some; len(rest) > 0; rest = rest[s.n:] {
				for at := s.n - 1; at >= i; at-- {
					m.scaleAdd(&rest[at], &rest[at], uint64(at-i+1), zero)
					m.scaleAdd(&rest[at], &rest[at-1], uint64(at-i), &rest[at])
				}
			}
			j.Advance(float64(len(some)) / float64(len(rows)) * float64(2*(s.n-i)) / float64(s.n*(s.n-1)))
		}
		for at := range some {
			m.mulAdd(&some[at], &some[at], &factors[at%s.n], zero)
		}
		return nil
	})
}
