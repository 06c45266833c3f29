package arith

import (
	"math/big"
	"math/bits"
	"slices"
)

// FactorWide lists the prime factors of 1 ≤ n < 2^90, rising, each as often as it divides. Its time
// grows like the fourth root of n, to some tens of milliseconds at 10^24.
func FactorWide(n *big.Int) (primes []*big.Int) {
	switch {
	case n.IsUint64():
		for _, f := range Factor(n.Uint64()) {
			for range f.E {
				primes = append(primes, new(big.Int).SetUint64(f.P))
			}
		}
		return primes
	case n.ProbablyPrime(16):
		return []*big.Int{new(big.Int).Set(n)}
	}
	d := wideDivisor(n)
	primes = append(FactorWide(d), FactorWide(new(big.Int).Quo(n, d))...)
	slices.SortFunc(primes, (*big.Int).Cmp)
	return primes
}

// wideDivisor is properDivisor on two words.
func wideDivisor(n *big.Int) *big.Int {
	if n.Bit(0) == 0 {
		return big.NewInt(2)
	}
	modulus := [2]uint64{n.Uint64(), new(big.Int).Rsh(n, 64).Uint64()}
	inverse := -InvWord(modulus[0])
	// times is a·b/2^128 modulo n, and below 2n if a and b are below 2^100.
	times := func(a, b [2]uint64) (t [2]uint64) {
		for _, word := range a {
			high, low := bits.Mul64(word, b[0])
			top, middle := bits.Mul64(word, b[1])
			low, carry := bits.Add64(low, t[0], 0)
			middle, carry = bits.Add64(middle, high, carry)
			top += carry
			middle, carry = bits.Add64(middle, t[1], 0)
			top += carry
			high, cleared := bits.Mul64(low*inverse, modulus[0])
			upper, lower := bits.Mul64(low*inverse, modulus[1])
			_, carry = bits.Add64(low, cleared, 0)
			middle, carry = bits.Add64(middle, high, carry)
			top += carry
			t[0], carry = bits.Add64(middle, lower, 0)
			t[1] = top + upper + carry
		}
		return t
	}
	var g, value big.Int
	for c, stride := uint64(1), 1024; ; c, stride = c+1, max(stride/8, 1) {
		y, product := [2]uint64{2}, [2]uint64{1}
		g.SetInt64(1)
		for length := stride; g.BitLen() == 1; length *= 2 {
			// x is minus the cycle's mark, plus 4n to keep it positive.
			low, borrow := bits.Sub64(modulus[0]<<2, y[0], 0)
			x := [2]uint64{low, (modulus[1]<<2 | modulus[0]>>62) - y[1] - borrow}
			for i := 1; i <= length && g.BitLen() == 1; i++ {
				y = times(y, y)
				var carry uint64
				y[0], carry = bits.Add64(y[0], c, 0)
				y[1] += carry
				low, carry = bits.Add64(x[0], y[0], 0)
				if product = times(product, [2]uint64{low, x[1] + y[1] + carry}); i%stride == 0 {
					g.GCD(nil, nil, value.SetBits([]big.Word{big.Word(product[0]), big.Word(product[1])}), n)
				}
			}
		}
		if g.Cmp(n) != 0 {
			return &g
		}
	}
}

// WideFieldDiscriminant is the discriminant of Q(√n), or 1 for a square, for 0 < |n| < 2^90. It also
// gives the number of its prime factors.
func WideFieldDiscriminant(n *big.Int) (d *big.Int, primes int) {
	d = big.NewInt(int64(n.Sign()))
	for factors := FactorWide(new(big.Int).Abs(n)); len(factors) > 0; factors = factors[1:] {
		if len(factors) > 1 && factors[0].Cmp(factors[1]) == 0 {
			factors = factors[1:]
			continue
		}
		d.Mul(d, factors[0])
		primes++
	}
	if d.Bit(0) == 1 && d.Bit(1) == 0 { // 1 mod 4
		return d, primes
	}
	primes += int(d.Bit(0))
	return d.Lsh(d, 2), primes
}
