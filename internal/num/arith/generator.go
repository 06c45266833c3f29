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
		if slices.ContainsFunc(factors, func(f PrimePower) bool { return PowMod(g, (p-1)/f.P, p) <= 1 }) {
			continue
		}
		if x := new(big.Int).SetUint64(g); new(big.Int).Exp(x, prime, square).Cmp(x) != 0 {
			return g
		}
	}
}
