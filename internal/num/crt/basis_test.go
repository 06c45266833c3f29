package crt

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
)

// The moduli are coprime words of every size, so the tree's nodes are uneven.
func TestNearestWithCompositeModuli(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	for _, limit := range []uint64{100, 400, 5000, 60000} {
		var moduli []uint64
		for primes := arith.AppendPrimes(nil, 2, limit); len(primes) > 0; {
			m := uint64(1)
			for range min(1+rng.IntN(4), len(primes)) {
				m, primes = m*uint64(primes[0]), primes[1:]
			}
			moduli = append(moduli, m)
		}
		basis := NewBasis(moduli)
		radius := basis.Product().BitLen() - SpareBits - 3
		x := new(big.Int).Exp(big.NewInt(-7), big.NewInt(int64(limit+limit/100)), nil)
		center := new(big.Int).Add(x, new(big.Int).Lsh(big.NewInt(1), uint(radius)))
		residues := make([]uint64, len(moduli))
		for i, m := range moduli {
			residues[i] = new(big.Int).Mod(x, new(big.Int).SetUint64(m)).Uint64()
		}
		if got, ok := basis.Nearest(residues, center, radius); !ok || got.Cmp(x) != 0 {
			t.Errorf("%d moduli: wrong, or refused", len(moduli))
		}
		residues[0] = (residues[0] + 1) % moduli[0]
		if _, ok := basis.Nearest(residues, center, radius); ok {
			t.Errorf("%d moduli: a wrong residue passed", len(moduli))
		}
	}
}
