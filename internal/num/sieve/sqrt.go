package sieve

import (
	"math/bits"

	"github.com/quadl/quadl/internal/num/arith"
)

// A field is Montgomery arithmetic with radix 2^32 modulo a prime below 2^30, on values below 2p.
type field struct{ p, negInverse uint32 }

func newField(p uint32) field {
	x := 3*p ^ 2
	x *= 2 - p*x
	x *= 2 - p*x
	return field{p, x * (p*x - 2)}
}

func (f field) mul(a, b uint32) uint32 {
	t := uint64(a) * uint64(b)
	return uint32((t + uint64(uint32(t)*f.negInverse)*uint64(f.p)) >> 32)
}

func (f field) canonical(a uint32) uint32 { return min(a, a-f.p) }

func (f field) enter(a uint32) uint32 { return uint32(uint64(a) << 32 % uint64(f.p)) }

// A power is one exponentiation. Many advance together, as each alone would wait on its own products.
type power struct {
	field
	exponent, result uint32
	table            [4]uint32 // base^0 … base^3
}

func (w *power) set(f field, one, base, exponent uint32) {
	square := f.mul(base, base)
	w.field, w.exponent = f, exponent
	w.table[0], w.table[1], w.table[2], w.table[3] = one, base, square, f.mul(square, base)
}

func raiseAll(powers []power) {
	var all uint32
	for i := range powers {
		all |= powers[i].exponent
	}
	shift := uint(bits.Len32(all|1)-1) &^ 1
	for i := range powers {
		w := &powers[i]
		w.result = w.table[w.exponent>>shift&3]
	}
	for shift > 0 {
		shift -= 2
		for i := range powers {
			w := &powers[i]
			f := w.field
			square := f.mul(w.result, w.result)
			w.result = f.mul(f.mul(square, square), w.table[w.exponent>>(shift&31)&3])
		}
	}
}

const (
	sqrtGroup = 64
	noRoot    = ^uint32(0)
)

// squareRoots sets roots[i] to a square root of m modulo primes[i], or to noRoot, for at most
// sqrtGroup odd primes. It is the method of Tonelli and Shanks, with p − 1 = 2^e·q.
func squareRoots(roots, primes []uint32, m int64) {
	var first, second [sqrtGroup]power
	var pending [sqrtGroup]struct {
		at   int
		x, b uint32
	}
	for i, p := range primes {
		f, a := newField(p), m%int64(p)
		a += int64(p) & (a >> 63)
		first[i].set(f, -p%p, f.enter(uint32(a)), p>>(bits.TrailingZeros32(p-1)+1))
	}
	raiseAll(first[:len(primes)])

	count := 0
	for i, p := range primes {
		w := &first[i]
		f, one := w.field, w.table[0]
		x := f.mul(w.result, w.table[1])     // a^((q+1)/2)
		b := f.canonical(f.mul(x, w.result)) // a^q, so that x² = a·b
		root := f.canonical(f.mul(x, 1))
		if b != one && b != 0 {
			root = noRoot
		}
		roots[i] = root
		if e := bits.TrailingZeros32(p - 1); e > 1 && root == noRoot && f.order(b, one) < e {
			second[count].set(f, one, f.enter(nonResidue(p)), p>>e)
			pending[count].at, pending[count].x, pending[count].b = i, x, b
			count++
		}
	}
	raiseAll(second[:count])

	for i, job := range pending[:count] {
		f, one, z := second[i].field, second[i].table[0], second[i].result
		for e := bits.TrailingZeros32(f.p - 1); job.b != one; { // z has order 2^e, and b a lower one
			for order := f.order(job.b, one); e > order+1; e-- {
				z = f.mul(z, z)
			}
			job.x = f.mul(job.x, z)
			z, e = f.mul(z, z), e-1
			job.b = f.canonical(f.mul(job.b, z))
		}
		roots[job.at] = f.canonical(f.mul(job.x, 1))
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
