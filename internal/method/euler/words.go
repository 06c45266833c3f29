package euler

import (
	"math/big"
	"math/bits"
)

// maxWordBits is the length of 2^W/p^k up to which wordPowers beats longPowers (BenchmarkPowers).
const maxWordBits = 1024

// wordPowers runs chains one prime at a time on 64-bit limbs. It is the portable twin of lanePowers.
type wordPowers struct {
	chain
	buffers [2][32]uint64
	sums    [2][]uint64 // for χ(p) = 1 and −1
}

func newWordPowers(p *plan) *wordPowers {
	w := &wordPowers{chain: chain{limbFormat: limbFormat{limbBits: 64, block: 1, slack: 6}, k: int(p.k), scale: p.bits}}
	w.sums = [2][]uint64{make([]uint64, w.sumLimbs()), make([]uint64, w.sumLimbs())}
	return w
}

// power is prime^−k after w.zeros zero limbs.
func (w *wordPowers) power(prime uint32) []uint64 {
	w.cover(prime, prime)
	q, rest := uint64(prime), uint64(1)
	for range w.exponent - 1 {
		q *= uint64(prime)
	}
	x := w.buffers[1][:w.seedLimbs]
	for i := range x {
		x[i], rest = bits.Div64(rest, 0, q)
	}
	for i, step := range w.steps {
		for len(x) < step.limbs {
			x = append(x, 0)
		}
		square := w.buffers[i&1][:1+step.limbs]
		square[0] = 0
		squareWords(square[1:], x)
		if step.timesP {
			scaleWords(square, uint64(prime))
		}
		x = square[step.skip:]
	}
	return x
}

// squareWords sets dst to the first limbs of x², from the products x_i·x_j with i+j < len(dst).
func squareWords(dst, x []uint64) {
	var carryLow, carryHigh uint64
	for d := len(dst) - 1; d >= 0; d-- {
		var s0, s1, s2, c uint64
		for i, j := 0, d; i < j; i, j = i+1, j-1 {
			high, low := bits.Mul64(x[i], x[j])
			s0, c = bits.Add64(s0, low, 0)
			s1, c = bits.Add64(s1, high, c)
			s2, _ = bits.Add64(s2, 0, c)
		}
		s0, s1, s2 = s0<<1, s1<<1|s0>>63, s2<<1|s1>>63
		if d&1 == 0 {
			high, low := bits.Mul64(x[d/2], x[d/2])
			s0, c = bits.Add64(s0, low, 0)
			s1, c = bits.Add64(s1, high, c)
			s2, _ = bits.Add64(s2, 0, c)
		}
		s0, c = bits.Add64(s0, carryLow, 0)
		carryLow, c = bits.Add64(s1, carryHigh, c)
		carryHigh = s2 + c
		if d+1 < len(dst) {
			dst[d+1] = s0
		}
	}
	dst[0] = carryLow
}

func scaleWords(x []uint64, factor uint64) {
	var carry uint64
	for i := len(x) - 1; i >= 0; i-- {
		high, low := bits.Mul64(x[i], factor)
		x[i], carry = bits.Add64(low, carry, 0)
		carry += high
	}
}

func (w *wordPowers) add(primes []uint32, signs []int32) {
	for n, prime := range primes {
		if signs[n] == 0 {
			continue
		}
		x, sum := w.power(prime), w.sums[uint32(signs[n])>>31]
		var carry uint64
		for i := min(len(sum), w.zeros+len(x)) - 1; i >= w.zeros; i-- {
			sum[i], carry = bits.Add64(sum[i], x[i-w.zeros], carry)
		}
		for i := w.zeros - 1; carry != 0; i-- { // Σ p^−k < 1
			sum[i], carry = bits.Add64(sum[i], 0, carry)
		}
	}
}

func (w *wordPowers) total() *big.Int {
	plus := w.setScaled(new(big.Int), w.sums[0], 1, 0)
	return plus.Sub(plus, w.setScaled(new(big.Int), w.sums[1], 1, 0))
}
