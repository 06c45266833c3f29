package hardy

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// products are those over some primes, for each n from 1 to S at the place n−1:
//
//	twisted[0] = Π (p − ω(p))/(p − 1)/(1 − χ(p)/p),   twisted[n−1] = Π (1 − χ(p)/p^n),   plain[n−1] = Π (1 − 1/p^n).
//
// plain[0] stays 1.
type products[Number any] struct{ twisted, plain []Number }

// A multiplier holds one thread's products in fixed point. Each is below 2, and so is any part of it. So
// the 5 ulps that a factor can lose grow to at most 10.
type multiplier struct {
	products[big.Int]
	scale                             uint
	count                             int
	power, divisor, change, remainder big.Int
}

const ulpsPerPrime = 10

func newMultiplier(depth int, scale uint) *multiplier {
	m := &multiplier{products: products[big.Int]{make([]big.Int, depth), make([]big.Int, depth)}, scale: scale}
	for i := range depth {
		m.twisted[i].SetBit(&m.twisted[i], int(scale), 1)
		m.plain[i].Set(&m.twisted[i])
	}
	return m
}

// take multiplies by the factors of an odd prime with ω(p) = 1 + χ(p). The first is 1 − χ/((p−1)(p−χ)).
func (m *multiplier) take(p uint64, chi int) {
	m.count++
	m.change.QuoRem(&m.twisted[0], m.divisor.SetUint64((p-1)*(p-uint64(chi))), &m.remainder)
	m.subtractChange(&m.twisted[0], chi)
	if len(m.twisted) == 1 {
		return
	}
	m.power.Lsh(m.power.SetInt64(1), m.scale)
	m.power.QuoRem(&m.power, m.divisor.SetUint64(p), &m.remainder)
	for i := 1; i < len(m.twisted); i++ {
		m.power.QuoRem(&m.power, &m.divisor, &m.remainder)
		m.change.Rsh(bigmath.Mul(&m.change, &m.twisted[i], &m.power), m.scale)
		m.subtractChange(&m.twisted[i], chi)
		m.change.Rsh(bigmath.Mul(&m.change, &m.plain[i], &m.power), m.scale)
		m.subtractChange(&m.plain[i], 1)
	}
}

func (m *multiplier) subtractChange(x *big.Int, sign int) {
	if sign > 0 {
		x.Sub(x, &m.change)
	} else {
		x.Add(x, &m.change)
	}
}

// overT is the products over all the primes of T.
func (p plan) overT(j job.Job) (products[ball.Ball], error) {
	prec, one := p.prec(), ball.Int(1)
	all := products[ball.Ball]{slices.Repeat([]ball.Ball{one}, p.depth), slices.Repeat([]ball.Ball{one}, p.depth)}
	var skipped []uint64
	for _, prime := range p.special {
		if prime.IsUint64() {
			skipped = append(skipped, prime.Uint64())
		}
		chi, roots := p.atSpecial(prime)
		inverse := prec.Inv(ball.Big(prime))
		twisted := func(power ball.Ball) ball.Ball { return prec.Sub(one, prec.Mul(power, ball.Int(int64(chi)))) }
		factor := prec.Quo(prec.Sub(ball.Big(prime), ball.Int(int64(roots))), prec.Sub(ball.Big(prime), one))
		all.twisted[0] = prec.Mul(all.twisted[0], prec.Quo(factor, twisted(inverse)))
		for i, power := 1, inverse; i < p.depth && j.Err() == nil; i++ {
			power = prec.Mul(power, inverse)
			all.twisted[i], all.plain[i] = prec.Mul(all.twisted[i], twisted(power)), prec.Mul(all.plain[i], prec.Sub(one, power))
		}
	}
	length := min(uint64(batchSeconds/p.primesSeconds()*float64(p.cutoff))+16+16*arith.Isqrt(p.cutoff), p.cutoff/4+1)
	batches, multipliers := int(p.cutoff/length+1), make([]*multiplier, j.Threads)
	err := j.For(batches, func(worker, batch int) error {
		if multipliers[worker] == nil {
			multipliers[worker] = newMultiplier(p.depth, uint(prec))
		}
		first := uint64(batch) * length
		for i, prime := range arith.AppendPrimes(nil, first, min(first+length, p.cutoff+1)) {
			if i%16 == 0 && j.Err() != nil {
				break
			}
			if !slices.Contains(skipped, uint64(prime)) {
				multipliers[worker].take(uint64(prime), p.chi(uint64(prime)))
			}
		}
		j.Advance(1 / float64(batches))
		return j.Err()
	})
	for _, m := range multipliers {
		for i := 0; i < p.depth && m != nil; i++ {
			ulps := ulpsPerPrime * float64(m.count)
			all.twisted[i] = prec.Mul(all.twisted[i], ball.Fixed(&m.twisted[i], int(prec), ulps))
			all.plain[i] = prec.Mul(all.plain[i], ball.Fixed(&m.plain[i], int(prec), ulps))
		}
	}
	return all, err
}

// exponents are α_n and β_n for n ≤ S, at the place n. From 2n·α_n = Σ_{d|n, d odd} μ(d)·2^(n/d) it follows
// that 2^n = Σ_{d|n, d odd} 2(n/d)·α_(n/d), which is solved here for each α_n in turn.
func exponents(depth int) (alpha, beta []*big.Int) {
	alpha, beta = make([]*big.Int, depth+1), make([]*big.Int, depth+1)
	for n := 1; n <= depth; n++ {
		sum := new(big.Int).Lsh(big.NewInt(1), uint(n-1))
		for d := 3; d <= n; d += 2 {
			if n%d == 0 {
				sum.Sub(sum, new(big.Int).Mul(big.NewInt(int64(n/d)), alpha[n/d]))
			}
		}
		alpha[n] = sum.Quo(sum, big.NewInt(int64(n)))
		beta[n] = new(big.Int).Set(alpha[n])
		if n%2 == 0 {
			beta[n].Sub(beta[n], alpha[n/2])
		}
	}
	beta[1].SetInt64(0)
	return alpha, beta
}

// assemble is the disc of the constant, checked, from L(χ, n) for 1 ≤ n ≤ S and ζ(n) for 2 ≤ n ≤ S.
func (p plan) assemble(j job.Job, values, zetas []ball.Ball) (ball.Ball, error) {
	all, err := p.overT(j)
	if err != nil {
		return ball.Ball{}, err
	}
	prec := p.prec()
	var bases []ball.Ball
	var powers []*big.Int
	alpha, beta := exponents(p.depth)
	for n := 2; n <= p.depth; n++ {
		pair := []ball.Ball{prec.Mul(values[n-1], all.twisted[n-1]), prec.Mul(zetas[n-2], all.plain[n-1])}
		if err := cmp.Or(j.Err(), p.checkRests(n, pair)); err != nil {
			return ball.Ball{}, err
		}
		bases, powers = append(bases, pair...), append(powers, alpha[n], beta[n])
	}
	below := ball.Int(1) // all the powers share their squarings
	for bit := p.depth; bit >= 0 && j.Err() == nil; bit-- {
		below = prec.Mul(below, below)
		for i, base := range bases {
			if powers[i].Bit(bit) == 1 {
				below = prec.Mul(below, base)
			}
		}
	}
	constant := prec.Quo(all.twisted[0], prec.Mul(below, values[0]))
	tail := log2Tail(p.cutoff, p.depth)
	constant = constant.Widen(constant.Log2() + tail + math.Exp2(tail)*math.Log2E) // |e^δ − 1| ≤ |δ|·e^|δ|
	return constant, cmp.Or(j.Err(), p.checkRoughly(constant, values[0]))
}
