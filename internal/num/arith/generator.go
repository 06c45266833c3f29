package arith

import (
	"math/big"
	"slices"
)

// PrimitiveRoot is the least primitive root modulo p², and so modulo every power of the odd prime p.
// It can exceed the least one modulo p: for p = 40487 it is 10, not 5.
func PrimitiveRoot(p uint64) uint64 {
	factors := Factor(p - 1)
	prime := new(big.Int).SetUint64(p)
	square := new(big.Int).Mul(prime, prime)
	for g := uint64(2); ; g++ {
		if !HasOrder(g, p-1, factors, p) {
			continue
		}
		if x := new(big.Int).SetUint64(g); new(big.Int).Exp(x, prime, square).Cmp(x) != 0 {
			return g
		}
	}
}

// HasOrder reports whether x has exactly the given order modulo the prime p, if x^order is 0 or 1.
// The factors are those of the order.
func HasOrder(x, order uint64, factors []PrimePower, p uint64) bool {
	return x%p != 0 && !slices.ContainsFunc(factors, func(f PrimePower) bool { return PowMod(x, order/f.P, p) == 1 })
}
