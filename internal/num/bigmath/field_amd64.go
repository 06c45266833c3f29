//go:build !purego

package bigmath

import (
	"sync/atomic"

	"github.com/quadl/quadl/internal/num/arith"
)

// The transform's primes, each 1 modulo 2^24. Their product is over 2^149.
const (
	prime0 = 1<<50 - 28<<24 + 1
	prime1 = 1<<50 - 36<<24 + 1
	prime2 = 1<<50 - 37<<24 + 1

	rootOrder = 1 << 24
	radix     = 1 << 52 // R: the kernels multiply by a·b/R, so constants are stored times R
)

// A field is the constants of the transform modulo one prime.
type field struct {
	p, inverse uint64 // inverse is 1/p mod R

	// Block j of any level is a polynomial modulo x^2n − roots[j]². Its halves, blocks 2j and
	// 2j+1 of the next level, are modulo x^n − roots[j] and x^n + roots[j].
	roots, inverseRoots []uint64

	// Garner's digit for this prime is garner·(residue − digit0 − prime0·digit1), of those before it.
	garner uint64
}

var longestFields atomic.Pointer[[3]field]

// fieldsFor has the roots for a transform of a number of vectors that is a power of two.
func fieldsFor(vectors int) *[3]field {
	fields := longestFields.Load()
	if fields == nil || len(fields[0].roots) < vectors/2 {
		roots := max(vectors/2, 128)
		fields = &[3]field{
			newField(prime0, 1, roots),
			newField(prime1, prime0, roots),
			newField(prime2, arith.MulMod(prime0, prime1, prime2), roots),
		}
		longestFields.Store(fields)
	}
	return fields
}

func newField(p, earlierPrimes uint64, roots int) field {
	nonSquare := uint64(3)
	for arith.Kronecker(int64(p), nonSquare) != -1 {
		nonSquare += 2
	}
	f := field{p: p, inverse: arith.InvWord(p) % radix}
	root := arith.PowMod(nonSquare, (p-1)/rootOrder, p)
	inverseRoot, _ := arith.InvMod(root, p)
	f.roots, f.inverseRoots = f.powersInBitReversedOrder(root, roots), f.powersInBitReversedOrder(inverseRoot, roots)
	garner, _ := arith.InvMod(earlierPrimes, p)
	f.garner = f.mul(garner, radix)
	return f
}

func (f *field) powersInBitReversedOrder(root uint64, count int) []uint64 {
	powers := make([]uint64, count)
	powers[0] = radix % f.p
	for n := 1; n < count; n *= 2 {
		step := arith.PowMod(root, uint64(rootOrder/(4*n)), f.p) // of order 4n
		for j := range n {
			powers[n+j] = f.mul(powers[j], step)
		}
	}
	return powers
}

func (f *field) mul(a, b uint64) uint64 { return arith.MulMod(a, b, f.p) }

func (f *field) halve(a uint64) uint64 { return (a + a&1*f.p) / 2 }
