package cusp

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// irreducible proves a monic integer polynomial of degree d irreducible, by finding a prime modulo which
// it is. If its Galois group is the symmetric one, as Maeda's conjecture says, one prime in d will do. So
// a false answer is no proof, but would be wrong with a chance of e^−64.
func irreducible(polynomial row) bool {
	const firstPrime = 1 << 12 // modulo small primes, the polynomials of Hecke operators tend to split
	d := len(polynomial) - 1
	for p, tried := uint64(firstPrime), 0; tried < 64*d; p++ {
		if !arith.IsPrime(p) {
			continue
		}
		tried++
		f, rest := make([]uint64, d+1), new(big.Int)
		for i, c := range polynomial {
			f[i] = rest.Mod(c, new(big.Int).SetUint64(p)).Uint64()
		}
		if primeField(p).irreducible(f) {
			return true
		}
	}
	return false
}

// A primeField has under 2^24 elements. Its polynomials are listed by rising degree.
type primeField uint64

// irreducible is Ben-Or's test: a factor of degree i would divide x^(p^i) − x.
func (p primeField) irreducible(f []uint64) bool {
	power := []uint64{0, 1}
	for range (len(f) - 1) / 2 {
		base := power
		for bit := bits.Len64(uint64(p)) - 2; bit >= 0; bit-- {
			power = p.remainder(product(power, power), f)
			if p>>bit&1 == 1 {
				power = p.remainder(product(power, base), f)
			}
		}
		difference := append(slices.Clone(power), 0, 0)
		difference[1] += uint64(p) - 1
		a, b := slices.Clone(f), p.remainder(difference, f)
		for len(b) > 0 {
			a, b = b, p.remainder(a, b)
		}
		if len(a) > 1 {
			return false
		}
	}
	return true
}

// product is not reduced.
func product(a, b []uint64) []uint64 {
	c := make([]uint64, len(a)+len(b))
	for i, x := range a {
		for l, y := range b {
			c[i+l] += x * y
		}
	}
	return c
}

// remainder is a modulo f, reduced and without leading zeros, in the memory of a. The divisor is likewise.
func (p primeField) remainder(a, f []uint64) []uint64 {
	q, degree := uint64(p), len(f)-1
	inverse, _ := arith.InvMod(f[degree], q)
	for ; len(a) > degree; a = a[:len(a)-1] {
		factor := (q - a[len(a)-1]%q) * inverse % q
		for i, c := range f[:degree] {
			a[len(a)-1-degree+i] += factor * c
		}
	}
	for i := range a {
		a[i] %= q
	}
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}
