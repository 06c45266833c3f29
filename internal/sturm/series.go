package sturm

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/crt"
)

// A series gives the right-hand sides of large weights. By the functional equation, with F = |D|,
//
//	L(χ_D, 1−k) = (−1)^⌊k/2⌋ · 2·(k−1)!·F^(k−1/2)/(2π)^k · Π_p p^k/(p^k − χ_D(p)) · Σ_n χ_D(n)/n^k,
//
// where p runs over the sievingPrimes and n over the integers prime to them. The terms 1/n^k are
// the same for every D, so a value costs little more than one short addition for each n ≤ k·F/17.
// It shares no code with the Euler product of method/euler, which checks values made from these.
//
// For an integer below 2^b, the relative errors are: the tail of the sum, under 2^−(b+tailBits)/(k−1);
// 3 units in the last place for each of under 2^32 terms, and under 4k + 40 of the Rounder's units,
// both far less. The sum is above 1/2, so the result is within 2^−checkBits of the integer.
type series struct {
	k      arith.Weight
	bits   int           // it serves integers below 2^bits
	n      []uint32      // rising
	terms  []big.Int     // within 2 of 2^(fractionWords(bits) words)/n^k
	powers []*big.Int    // p^k
	factor bigmath.Float // 2·(k−1)!·Π p^k/(2π)^k
}

var sievingPrimes = []uint64{2, 3, 5, 7, 11, 13}

// sievedShare of all integers are prime to the sievingPrimes.
const sievedShare = 0.192

const (
	checkBits = 32 // a wrong result passes for an integer about once in 2^31
	tailBits  = checkBits + 2
	guardBits = tailBits + 48
)

func fractionWords(b int) int { return (b+guardBits)/bits.UintSize + 1 }

// lastTerm is an N with N^(1−k) ≤ 2^−(b+tailBits). The tail after it is below N^(1−k)/(k−1).
func lastTerm(k arith.Weight, b int) uint32 {
	return uint32(math.Exp2(float64(b+tailBits)/float64(k-1))) + 2
}

func newSeries(j job.Job, k arith.Weight, b int) (*series, error) {
	s, engine := &series{k: k, bits: b}, bigmath.For(j.WithThreads(1))
	for n := range lastTerm(k, b) + 1 {
		if !slices.ContainsFunc(sievingPrimes, func(p uint64) bool { return n%uint32(p) == 0 }) {
			s.n = append(s.n, n)
		}
	}
	r := bigmath.Rounder{Engine: engine, Bits: b + guardBits}
	pi, err := engine.Pi(j, r.Bits)
	if err != nil {
		return nil, err
	}
	top := engine.Factorial(uint64(k - 1))
	for _, p := range sievingPrimes {
		power := engine.Pow(new(big.Int).SetUint64(p), uint64(k))
		s.powers = append(s.powers, power)
		engine.Mul(top, top, power)
	}
	var twoPi, bottom bigmath.Float
	r.Set(&twoPi, pi, 1-r.Bits)
	r.Pow(&bottom, &twoPi, uint64(k))
	r.Set(&s.factor, top, 1)
	r.Quo(&s.factor, &s.factor, &bottom)

	const batch = 256
	s.terms = make([]big.Int, len(s.n))
	return s, j.For((len(s.n)+batch-1)/batch, func(_, at int) error {
		inverse := bigmath.InversePower{Engine: engine}
		for i := at * batch; i < min((at+1)*batch, len(s.n)); i++ {
			inverse.Set(&s.terms[i], uint64(s.n[i]), uint64(k), fractionWords(b)*bits.UintSize)
		}
		return nil
	})
}

// sum is Σ χ_D(n)/n^k, times 2 to the power returned, closely enough for an integer below 2^b.
func (s *series) sum(d arith.Discriminant, b int) (sum *big.Int, scale int) {
	chi := make([]int8, d.Abs())
	for n, parity := 1, int8(cmp.Compare(d, 0)); 2*n < len(chi); n++ {
		chi[n] = int8(d.Chi(uint64(n)))
		chi[len(chi)-n] = parity * chi[n]
	}
	count, _ := slices.BinarySearch(s.n, lastTerm(s.k, b)+1)
	surplus := fractionWords(s.bits) - fractionWords(b) // low words of each term
	var sums [3]big.Int                                 // for χ_D(n) = −1, 0, 1
	var term big.Int
	for i, n := range s.n[:count] {
		if words := s.terms[i].Bits(); len(words) > surplus {
			to := &sums[1+chi[n%uint32(len(chi))]]
			to.Add(to, term.SetBits(words[surplus:]))
		}
	}
	return new(big.Int).Sub(&sums[2], &sums[0]), fractionWords(b) * bits.UintSize
}

// value is the integer lvalue.Denominator(D, k) · L(χ_D, 1−k), for valueBits(D, k) ≤ s.bits.
func (s *series) value(j job.Job, d arith.Discriminant) (*big.Int, error) {
	b, engine := valueBits(d, s.k), bigmath.For(j.WithThreads(1))
	r := bigmath.Rounder{Engine: engine, Bits: b + guardBits}
	var top, bottom, x bigmath.Float
	times := func(z *bigmath.Float, factor *big.Int, exp int) {
		r.Set(&x, factor, exp)
		r.Mul(z, z, &x)
	}
	sum, scale := s.sum(d, b)
	r.Set(&top, &s.factor.Mant, s.factor.Exp)
	times(&top, sum, -scale)
	times(&top, lvalue.Denominator(d, s.k), 0)
	times(&top, engine.Pow(new(big.Int).SetUint64(d.Abs()), uint64(s.k)), 0)
	sieved := big.NewInt(1)
	for i, p := range sievingPrimes {
		engine.Mul(sieved, sieved, new(big.Int).Sub(s.powers[i], big.NewInt(int64(d.Chi(p)))))
	}
	r.Sqrt(&bottom, d.Abs())
	times(&bottom, sieved, 0)
	r.Quo(&top, &top, &bottom)

	const kept = 2 * checkBits // bits after the point
	fixed := bigmath.Shift(new(big.Int), &top.Mant, top.Exp+kept)
	nearest := new(big.Int).Rsh(fixed, kept-1)
	nearest.Rsh(nearest.Add(nearest, big.NewInt(1)), 1)
	if !crt.Within(fixed.Sub(fixed, new(big.Int).Lsh(nearest, kept)), kept-checkBits) {
		return nil, fault.Check("the Dirichlet series gives no integer at D = %d, k = %d", d, s.k)
	}
	if s.k/2%2 == 1 {
		nearest.Neg(nearest)
	}
	return nearest, nil
}
