package sieve

import (
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

const (
	sqrtGroup = 64 // the primes that are taken together
	noRoot    = ^uint32(0)
)

// A rooter takes square roots modulo many primes. It keeps its memory between calls.
type rooter struct {
	kernel        job.Kernel
	first, second powers
}

// squareRoots sets roots[i] to a square root of m modulo primes[i], or to noRoot, for at most
// sqrtGroup odd primes. It is the method of Tonelli and Shanks. With p − 1 = 2^e·q for an odd q, start
// from x = a^((q+1)/2) and b = a^q, so that x² = a·b. Then multiply x by powers of an element z of
// order 2^e, and b by their squares, until b is 1.
//
// To save a conversion, the word m mod p is taken as it is, and so stands for a = m/2^32. The root of
// a is multiplied by 2^16 at the end.
func (r *rooter) squareRoots(roots, primes []uint32, m int64) {
	first, second := &r.first, &r.second
	for i, p := range primes { // a^((q−1)/2); the word for 1 is 2^32 mod p
		a := m % int64(p)
		a += int64(p) & (a >> 63)
		first.set(i, newField(p), -p%p, uint32(a), p>>(bits.TrailingZeros32(p-1)+1))
	}
	first.raise(r.kernel, len(primes))

	// If b is 0 or 1, then x is a root. If not, there is none for p ≡ 3 mod 4, and any other p is pending.
	var pending [sqrtGroup + 1]struct{ at, x, b uint32 }
	count := 0
	for i, p := range primes {
		f, power := first.field(i), uint32(first.result[i])
		x := f.mul(power, uint32(first.base[1][i]))           // a^((q+1)/2)
		b := f.canonical(f.mul(x, power))                     // so that x² = a·b
		unsolved := -min(b, b^uint32(first.base[0][i])) >> 31 // 1 unless b is 0 or 1
		roots[i] = f.canonical(f.mul(x, 1<<16)) | -unsolved   // noRoot if unsolved
		pending[count].at, pending[count].x, pending[count].b = uint32(i), x, b
		count += int(unsolved &^ (p >> 1))
	}
	// Keep the pending primes at which a is a square: those with b^(2^(e−1)) = 1.
	squares := 0
	for _, next := range pending[:count] {
		f, one := first.field(int(next.at)), uint32(first.base[0][next.at])
		b := next.b
		for power := (f.p - 1) & -(f.p - 1); power > 2; power >>= 1 {
			b = f.mul(b, b)
		}
		pending[squares] = next
		if f.canonical(b) == one { // Euler's criterion
			squares++
		}
	}
	for i, next := range pending[:squares] { // z is a non-square to the power q
		f := first.field(int(next.at))
		second.set(i, f, uint32(first.base[0][next.at]), nonResidue(f.p), f.p>>bits.TrailingZeros32(f.p-1))
	}
	second.raise(r.kernel, squares)

	for i, next := range pending[:squares] {
		f, one, z := second.field(i), uint32(second.base[0][i]), uint32(second.result[i])
		for e := bits.TrailingZeros32(f.p - 1); next.b != one; { // z has order 2^e, and b a lower one
			for order := f.order(next.b, one); e > order+1; e-- {
				z = f.mul(z, z)
			}
			next.x = f.mul(next.x, z)
			z, e = f.mul(z, z), e-1
			next.b = f.canonical(f.mul(next.b, z))
		}
		roots[next.at] = f.canonical(f.mul(next.x, 1<<16))
	}
}

// order is the i for which b has order 2^i.
func (f field) order(b, one uint32) (i int) {
	for ; b != one; i++ {
		b = f.canonical(f.mul(b, b))
	}
	return i
}

// nonResidue is a non-square modulo a prime p ≡ 1 mod 4, for which (z/p) = (p/z).
// As 2^32 is a square, the residue that this word stands for in a field is a non-square too.
func nonResidue(p uint32) uint32 {
	switch {
	case p%8 == 5:
		return 2
	case p%3 == 2:
		return 3
	case p%5 == 2, p%5 == 3:
		return 5
	}
	z := uint32(7)
	for arith.Kronecker(int64(p), uint64(z)) != -1 {
		z += 2
	}
	return z
}
