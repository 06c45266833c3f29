package weights

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/value"
)

// residueSeries is the way to residues modulo an odd prime p. Let χ have the conductor F, prime to p. The
// definition of B_{k,χ} = −k·L(χ, 1−k) (Section 2 of the paper), centred at F/2, is
//
//	Σ_k B_{k,χ}·(2u)^(k−1)/k! = χ(−1)·(Σ_k S_k·u^k/k!) / sinh(Fu),    S_k = Σ_{0<a<F/2} χ(a)·(F − 2a)^k,
//
// over the k ≥ 1 that fit χ. For F = 1 it holds with S_k = k/(2k + 2). Both sides are series in u², but
// for a factor u. So one division gives all k < p, in about F + K·log K steps up to K, beside the S_k.
// Kummer's congruences give the other k, and the characters whose conductor p divides.
type residueSeries struct {
	arith.Modulus
	from, to arith.Weight
}

// A reduction takes the weights of χ_D to those of a character χ′ with a conductor prime to p. Either
// χ_D = χ′, or χ_D = χ′·ω^((p−1)/2) for the Teichmüller character ω, and then the shift is (p − 1)/2.
// The p-adic L-function is constant modulo p, off its pole. So for k′ ≡ k + shift modulo p − 1,
//
//	(1 − χ_D(p)·p^(k−1))·L(χ_D, 1−k) ≡ (1 − χ′(p)·p^(k′−1))·L(χ′, 1−k′).
type reduction struct {
	d        arith.Discriminant // of χ′
	p, shift uint64
}

func (s residueSeries) reduce(d arith.Discriminant) reduction {
	if d.Abs()%s.P != 0 {
		return reduction{d, s.P, 0}
	}
	d /= arith.Discriminant(s.P)
	if s.P%4 == 3 {
		d = -d
	}
	return reduction{d, s.P, s.P / 2}
}

// weight is the k′ from 1 to p − 1.
func (r reduction) weight(k arith.Weight) uint64 { return (uint64(k)-1+r.shift)%(r.p-1) + 1 }

// top bounds the k′ of the weights from … to. For the Riemann zeta function it leaves out the pole k′ = p − 1.
func (r reduction) top(from, to arith.Weight) uint64 {
	top := min(r.weight(from)+uint64(to-from), r.p-1)
	if r.d == 1 {
		return min(top, r.p-3)
	}
	return top
}

// poleCost is that of the rows at the pole, which no column serves.
func (s residueSeries) poleCost(r value.Request, spans [2]route.Span) (total job.Cost) {
	for _, m := range [...]uint64{1, s.P} {
		span := spans[m%4/2]
		if m < span.Low || m > span.High {
			continue
		}
		d := span.Discriminant(m)
		// The last pole is at to − behind, and the others p − 1 apart.
		behind := s.reduce(d).weight(s.to) % (s.P - 1)
		if behind > uint64(s.to-s.from) {
			continue
		}
		count := (uint64(s.to-s.from)-behind)/(s.P-1) + 1
		for i, step := uint64(0), count/32+1; i < count; i += step {
			each := r.FundamentalCost(d, s.to-arith.Weight(behind+i*(s.P-1)))
			total = total.Then(job.Cost{Seconds: float64(min(step, count-i)) * each.Seconds, Bytes: float64(r.Threads) * each.Bytes})
		}
	}
	return total
}

func (s residueSeries) cost(j job.Job, d arith.Discriminant) (job.Cost, float64) {
	r := s.reduce(d)
	top, conductor := r.top(s.from, s.to), r.d.Abs()
	if max(top, min(conductor, s.P)) > maxTerms {
		return job.Cost{Seconds: math.Inf(1)}, 0
	}
	count, classes := int(top/2)+1, s.classCount(conductor)
	own := job.Cost{
		Seconds: perColumn + float64(conductor)/2*perSymbol + float64(top)*perWeight + s.checkSeconds(classes, top),
		Bytes:   8 * (float64(classes) + 2*float64(top) + 4*float64(count)),
	}
	sums, _ := s.powerSumsCost(j, classes, count)
	return own.Plus(sums.Then(ntt.QuotientCost(j, s.P, count))), 8 * float64(count)
}

// maxTerms bounds the length of a series.
const maxTerms = 1 << 30

func (s residueSeries) column(j job.Job, d arith.Discriminant) (Column, error) {
	r := s.reduce(d)
	b, err := s.newBernoulli(j.Part(0.2), r.d, r.top(s.from, s.to))
	if err != nil {
		return nil, err
	}
	values, err := b.values(j.Part(0.6))
	if err != nil {
		return nil, err
	}
	euler, top := s.EnterSigned(int64(1-r.d.Chi(s.P))), b.top
	return func(k arith.Weight, value *big.Rat) *big.Rat {
		reduced := r.weight(k)
		if k < 1 || reduced > top {
			return nil
		}
		l := values[(reduced-1)/2]
		if reduced == 1 && (k > 1 || r.shift != 0) {
			l = s.Mul(euler, l)
		}
		return value.SetUint64(l)
	}, b.verify(j, values)
}

// A bernoulli is one character, with a conductor prime to p, at the weights up to top < p. Its arrays
// by weight have at i the weight first + 2i.
type bernoulli struct {
	residueSeries
	d          arith.Discriminant
	first, top uint64
	classes    []int64 // at c, Σ χ(a) over 0 < a < F/2 with a ≡ c mod p

	factorial, overFactorial []uint64 // up to top + 1 or p − 1, in the form of the modulus
}

func (s residueSeries) classCount(conductor uint64) int { return int(min((conductor+1)/2, s.P)) }

func (s residueSeries) newBernoulli(j job.Job, d arith.Discriminant, top uint64) (*bernoulli, error) {
	b := &bernoulli{residueSeries: s, d: d, first: 2, top: top, classes: make([]int64, s.classCount(d.Abs()))}
	if d < 0 {
		b.first = 1
	}
	last := min(top+1, s.P-1)
	b.factorial, b.overFactorial = make([]uint64, last+1), make([]uint64, last+1)
	b.factorial[0] = s.One
	for n := uint64(1); n <= last; n++ {
		b.factorial[n] = s.Mul(b.factorial[n-1], s.Enter(n))
	}
	b.overFactorial[last] = s.Invert(b.factorial[last])
	for n := last; n > 0; n-- {
		b.overFactorial[n-1] = s.Mul(b.overFactorial[n], s.Enter(n))
	}
	half, count := (d.Abs()+1)/2, uint64(len(b.classes))
	return b, j.For(int(route.CeilDiv(count, 64)), func(_, task int) error {
		from, to := uint64(64*task), min(uint64(64*task+64), count)
		for start := uint64(0); start < half && j.Err() == nil; start += count {
			for c := from; c < min(to, half-start); c++ {
				b.classes[c] += int64(d.Chi(start + c))
			}
		}
		j.Advance(float64(to-from) / float64(count))
		return j.Err()
	})
}

// count is the number of weights that fit the character.
func (b *bernoulli) count() int { return int(b.top+2-b.first) / 2 }

// values lists L(χ, 1−k) by weight, as least residues.
func (b *bernoulli) values(j job.Job) ([]uint64, error) {
	if b.count() == 0 {
		return nil, nil
	}
	numerator, err := b.powerSums(j)
	if err != nil {
		return nil, err
	}
	sinh, f := make([]uint64, b.count()), b.Enter(b.d.Abs())
	for i, power, square := 0, b.Leave(f), b.Mul(f, f); i < len(sinh); i, power = i+1, b.Mul(power, square) {
		numerator[i] = b.Mul(numerator[i], b.overFactorial[int(b.first)+2*i])
		sinh[i] = b.Mul(power, b.overFactorial[2*i+1])
	}
	values, err := ntt.Quotient(j.Quiet(), b.P, numerator, sinh, len(sinh))
	// L = −χ(−1)·(k − 1)!/2^(k−1) times the coefficient.
	half := b.Enter(b.P/2 + 1)
	scale, quarter := b.One, b.Mul(half, half)
	if b.d > 0 {
		scale = b.Sub(0, half)
	}
	for i := range values {
		values[i], scale = b.Mul(b.Mul(values[i], scale), b.factorial[int(b.first)-1+2*i]), b.Mul(scale, quarter)
	}
	return values, err
}
