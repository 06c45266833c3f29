package padic

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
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
//
// The classes r and q − r give the same, so half of them are summed and the other half serve as a check.
type sum struct {
	*Function
	w         weight
	digits, n int
	modulus   *big.Int // p^digits
	q, period uint64   // period is F

	// the seconds of the stages: ψ, a pass over the period, the change of basis, the sum over r
	tabling, passing, converting, walking float64
}

func (f *Function) newSum(w weight, digits int) *sum {
	s := &sum{Function: f, w: w, digits: digits, n: f.terms(digits), modulus: f.power(digits), period: f.tame.Abs()}
	s.q, _ = Radius(f.P)
	if f.regularized() {
		s.period = f.generator
	}
	return s
}

func (s *sum) route(j job.Job) valueRoute {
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
	coefficients []E      // C(k−1, j)·q^j·M_j(r), at (r mod F)·n + j
	binomials    []E      // C(k−n, j)
	step         *big.Int // χ_wild(c)·c^(k−n), where k − n is the power of r that is left after Horner's rule
	e, count     uint64
}

// A walker adds the terms of a stretch. For the check it also gives the last term, and step^(e+count)
// as its chain of products has reached it.
type walker[E residue] func(arithmetic[E], stretch[E]) (total, last, power *big.Int)

// runSum adds up the stretches.
func runSum[E residue](j job.Job, s *sum, newArithmetic func() arithmetic[E], add walker[E]) (*big.Int, error) {
	coefficients, err := taylorCoefficients(j, s, newArithmetic)
	if err != nil {
		return nil, err
	}
	exponent := s.w.minus(s.n)
	binomials := load(newArithmetic(), s.binomials(exponent.kappa, s.n, s.digits)...)
	step := s.twistedPower(exponent.k, s.modulus)
	step.Mod(step, s.modulus)
	half := (s.q - s.q/s.P) / 2
	length := uint64(stretchSeconds/s.walking*float64(half)) + 32
	totals := make([]big.Int, j.Threads)
	j = j.Part(s.walking / s.seconds())
	err = j.For(int((half+length-1)/length), func(worker, i int) error {
		m, e := newArithmetic(), uint64(i)*length
		part := stretch[E]{s, coefficients, binomials, step, e, min(length, half-e)}
		total, last, power := add(m, part)
		r := part.class(e + part.count - 1)
		if power.Cmp(part.stepPower(e+part.count)) != 0 || last.Cmp(part.term(m, s.q-r, exponent)) != 0 {
			return s.mirrorFault("the defining sum", r, s.q)
		}
		totals[worker].Add(&totals[worker], total)
		j.Advance(float64(part.count) / float64(half))
		return nil
	})
	if err := cmp.Or(err, j.Err()); err != nil {
		return nil, err
	}
	j.Explain("check: the moments repeat, and sampled residues give the same as their negatives")
	total := addUp(totals)
	return total.Mod(total.Lsh(total, 1), s.modulus), nil
}

func (f *Function) mirrorFault(route string, a, period uint64) error {
	return fault.Check("in %s for D = %d and p = %d, the residues %d and %d do not agree; please report this", route, f.D, f.P, a, period-a)
}

// class is the r of term e.
func (s stretch[E]) class(e uint64) uint64 { return arith.PowMod(s.generator, e, s.q) }

func (s stretch[E]) stepPower(e uint64) *big.Int { return powMod(s.step, word(e), s.modulus) }

// term is the term of one class r, from its own power r^(k−n).
func (s stretch[E]) term(m arithmetic[E], r uint64, exponent weight) *big.Int {
	var polynomial E
	row := s.coefficients[r%s.period*uint64(s.n):]
	for j := range s.n {
		m.scaleAdd(&polynomial, &polynomial, r, &row[j])
	}
	term := s.raise(r, exponent, s.digits)
	term.Mul(term, big.NewInt(int64(s.wild.Chi(r))))
	return term.Mod(term.Mul(term, m.get(&polynomial)), s.modulus)
}
