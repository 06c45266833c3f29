package arith

import (
	"math/bits"
	"slices"
)

// PrimePower is P^E.
type PrimePower struct {
	P uint64
	E int
}

// Value is P^E, which must fit a word.
func (f PrimePower) Value() uint64 {
	power := uint64(1)
	for range f.E {
		power *= f.P
	}
	return power
}

// The first twelve primes, as Miller–Rabin bases, decide every n below 2^64.
var witnesses = [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}

// IsPrime decides whether n is prime.
func IsPrime(n uint64) bool {
	for _, p := range witnesses {
		if n%p == 0 {
			return n == p
		}
	}
	if n < 41*41 {
		return n > 1
	}
	bases := witnesses[:]
	if n < 3215031751 { // the least strong pseudoprime to the first four
		bases = bases[:4]
	}
	twos := bits.TrailingZeros64(n - 1)
	for _, a := range bases {
		x := PowMod(a, (n-1)>>twos, n)
		if x == 1 {
			continue
		}
		for i := 1; i < twos && x != n-1; i++ {
			x = MulMod(x, x, n)
		}
		if x != n-1 {
			return false
		}
	}
	return true
}

// Factor is the factorization of n ≥ 1, by rising prime.
func Factor(n uint64) []PrimePower {
	var primes []uint64
	for p := uint64(2); p < 200 && p*p <= n; p += 1 + p&1 {
		for n%p == 0 {
			primes = append(primes, p)
			n /= p
		}
	}
	primes = appendPrimeFactors(primes, n)
	slices.Sort(primes)
	var factors []PrimePower
	for i, p := range primes {
		if i == 0 || p != primes[i-1] {
			factors = append(factors, PrimePower{P: p})
		}
		factors[len(factors)-1].E++
	}
	return factors
}

// Totient is Euler's φ(n), for n ≥ 1.
func Totient(n uint64) uint64 {
	for _, f := range Factor(n) {
		n -= n / f.P
	}
	return n
}

func appendPrimeFactors(primes []uint64, n uint64) []uint64 {
	if n <= 1 {
		return primes
	}
	if IsPrime(n) {
		return append(primes, n)
	}
	d := properDivisor(n)
	return appendPrimeFactors(appendPrimeFactors(primes, d), n/d)
}

// properDivisor splits an odd composite n by Pollard's rho with Brent's cycle search.
func properDivisor(n uint64) uint64 {
	if r := Isqrt(n); r*r == n {
		return r
	}
	m := NewMontgomery(n)
	// A failed try may have met every factor within one gcd, so later tries take more gcds.
	for c, stride := uint64(1), 64; ; c, stride = c+1, max(stride/8, 1) {
		y, product, g := uint64(2), uint64(1), uint64(1)
		for length := stride; g == 1; length *= 2 {
			x := y
			for i := 1; i <= length && g == 1; i++ {
				y = m.Add(m.Mul(y, y), c)
				product = m.Mul(product, m.Sub(x, y))
				if i%stride == 0 {
					g = GCD(product, n)
				}
			}
		}
		if g != n {
			return g
		}
	}
}

func isSquarefree(n uint64) bool {
	// Once p³ > n, what is left is 1, a prime, two primes or a square.
	for p := uint64(2); p < 1000; p += 1 + p&1 {
		if p*p*p > n {
			r := Isqrt(n)
			return n == 1 || r*r != n
		}
		if n%p == 0 {
			n /= p
			if n%p == 0 {
				return false
			}
		}
	}
	return !slices.ContainsFunc(Factor(n), func(f PrimePower) bool { return f.E > 1 })
}
