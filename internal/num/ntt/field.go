package ntt

import (
	"math"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/quadl/quadl/internal/num/arith"
)

// The three largest primes below 2^50 that are 1 modulo 2^32. Their product is over 2^149.99.
const (
	prime0 = 1<<50 - 13<<32 + 1
	prime1 = 1<<50 - 19<<32 + 1
	prime2 = 1<<50 - 21<<32 + 1
)

// Prime is number i ≥ 0 of the primes that are 1 modulo 2^32, falling from 2^50.
func Prime(i int) uint64 {
	p := [...]uint64{prime0, prime1, prime2}[min(i, 2)]
	for found := 2; found < i; {
		p -= 1 << 32
		if arith.IsPrime(p) {
			found++
		}
	}
	return p
}

// isPrime reports whether m is one that Prime gives.
func isPrime(m uint64) bool { return m>>49 == 1 && uint32(m) == 1 && arith.IsPrime(m) }

// A field is a prime made ready for one kernel.
type field struct {
	*loops
	arith.Montgomery
	c                   [4]uint64 // the loops' constants
	radix               uint64    // 2^(64+radixBits) mod P
	one                 uint64    // as a factor
	roots, inverseRoots roots
}

type fieldKey struct {
	*loops
	p uint64
}

var fields sync.Map // from fieldKey to *field, for the primes that are 1 modulo 2^32

func fieldOf(l *loops, p uint64) *field {
	if f, ok := fields.Load(fieldKey{l, p}); ok {
		return f.(*field)
	}
	f := &field{loops: l, Montgomery: arith.NewMontgomery(p), c: l.constants(p), radix: arith.PowMod(2, uint64(64+l.radixBits), p)}
	f.one = f.factor(1)
	nonSquare := uint64(3)
	for arith.Kronecker(int64(p), nonSquare) != -1 { // by reciprocity, since p ≡ 1 mod 4
		nonSquare += 2
	}
	order := bits.TrailingZeros64(p - 1)
	root := arith.PowMod(nonSquare, p>>order, p)
	inverse, _ := arith.InvMod(root, p)
	f.roots.prepare(f, root, order)
	f.inverseRoots.prepare(f, inverse, order)
	if order >= 32 {
		fields.Store(fieldKey{l, p}, f)
	}
	return f
}

// factor is any word w in the form in which the loops multiply by it.
func (f *field) factor(w uint64) uint64 {
	w = f.Mul(w, f.radix)
	if !f.doubles {
		return w
	}
	if w > f.P/2 {
		w -= f.P
	}
	return math.Float64bits(float64(int64(w)))
}

// over is 1/n, for n a power of two that divides P − 1.
func (f *field) over(n int) uint64 { return f.P - (f.P-1)>>bits.TrailingZeros(uint(n)) }

const (
	storedRoots = 1 << 16 // later roots are made when they are needed
	digitBits   = 10
)

// roots gives root(j), the product over the bits i of j of a root of unity of order 2^(i+2).
type roots struct {
	field  *field
	steps  [48]uint64                        // those roots of unity, times 2^64; 0 beyond the last
	stored atomic.Pointer[[]uint64]          // root(0), root(1), … as factors
	digits func() *[3][1 << digitBits]uint64 // root(d·2^(digitBits·i)), times 2^64
}

// prepare takes a root of unity of order 2^order.
func (r *roots) prepare(f *field, root uint64, order int) {
	r.field = f
	one := -f.P % f.P
	step := arith.MulMod(root, one, f.P)
	for i := order - 2; i >= 0; i-- {
		r.steps[i], step = step, f.Mul(step, step)
	}
	r.digits = sync.OnceValue(func() *[3][1 << digitBits]uint64 {
		digits := new([3][1 << digitBits]uint64)
		for i := range digits {
			digits[i][0] = one
			for d := 1; d < 1<<digitBits; d++ {
				digits[i][d] = f.Mul(digits[i][d&(d-1)], r.steps[digitBits*i+bits.TrailingZeros(uint(d))])
			}
		}
		return digits
	})
}

// at is root(j), from 0 to P − 1.
func (r *roots) at(j int) uint64 {
	f, w := r.field, uint64(1)
	if j < 1<<digitBits {
		for ; j > 0; j &= j - 1 {
			w = f.Mul(w, r.steps[bits.TrailingZeros(uint(j))])
		}
		return w
	}
	for i, digits := 0, r.digits(); j > 0; i, j = i+1, j>>digitBits {
		w = f.Mul(w, digits[i][j%(1<<digitBits)])
	}
	return w
}

// first is at least the first min(n, storedRoots) roots, as factors, for n a power of two.
func (r *roots) first(n int) []uint64 {
	n = min(max(n, 128), storedRoots)
	if stored := r.stored.Load(); stored != nil && len(*stored) >= n {
		return *stored
	}
	f, stored := r.field, make([]uint64, n)
	for j := range 8 {
		stored[j] = f.factor(r.at(j))
	}
	for i := 3; 1<<i < n; i++ {
		f.scale(&stored[1<<i], &stored[0], 1<<i, f.factor(f.Mul(1, r.steps[i])), &f.c)
	}
	r.stored.Store(&stored)
	return stored
}
