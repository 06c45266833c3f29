package arith

import (
	"math/big"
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
	modulus := Abs128(n)
	inverse := -InvWord(modulus.Low)
	// times is a·b/2^128 modulo n, and below 2n if a and b are below 2^100. For each word of a, it
	// adds word·b to t, and then the multiple of n that lets it divide t by 2^64.
	times := func(a, b Int128) (t Int128) {
		for _, word := range [2]uint64{a.Low, a.High} {
			lower := Product(word, b.Low).Plus(Int128{Low: t.Low})
			upper := Product(word, b.High).Plus(Int128{Low: t.High}).Plus(Int128{Low: lower.High})
			multiple := lower.Low * inverse
			cleared := Product(multiple, modulus.Low).Plus(Int128{Low: lower.Low})
			t = Product(multiple, modulus.High).Plus(upper).Plus(Int128{Low: cleared.High})
		}
		return t
	}
	var g big.Int
	for c, stride := uint64(1), 1024; ; c, stride = c+1, max(stride/8, 1) {
		y, product := Int128{Low: 2}, Int128{Low: 1}
		g.SetInt64(1)
		for length := stride; g.BitLen() == 1; length *= 2 {
			minusX := modulus.Times(4).Plus(y.Times(-1)) // 4n keeps it positive
			for i := 1; i <= length && g.BitLen() == 1; i++ {
				y = times(y, y).Plus(Int128{Low: c})
				product = times(product, minusX.Plus(y))
				if i%stride == 0 {
					g.GCD(nil, nil, product.Big(), n)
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
