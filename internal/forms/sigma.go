package forms

import (
	"math/big"
	"sync"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/sieve"
)

// A sigmaTally is the only bracket sum at k = 2, which is Σ σ_1(n). A term is below 8n, so fits a word.
type sigmaTally struct{ total arith.Int128 }

func (t *sigmaTally) doubled(Shape, int64) []*big.Int {
	return []*big.Int{t.total.Plus(t.total).Big()}
}

func (t *sigmaTally) add(block *sieve.Block) {
	sigmas, known := block.Smooth, smoothSigmas()
	for i, a := range sigmas {
		odd := oddPart(a)
		sigmas[i] = 2*(a&-a) - 1
		if odd < smoothLimit {
			sigmas[i] *= uint64(known[odd/2])
		} else {
			sigmas[i] *= smoothSigma(odd)
		}
	}
	for _, hit := range block.Hits {
		factor := uint64(hit.P) + 1
		for e := hit.E; e > 1; e-- {
			factor = factor*uint64(hit.P) + 1
		}
		sigmas[hit.Term] *= factor
	}
	total := t.total
	for i, rest := range block.Rest[:len(sigmas)] {
		total = total.Plus(arith.Int128{Low: sigmas[i] * (rest + (1-rest)>>63)})
	}
	t.total = total
}

// smoothSigma is σ_1 of an odd number whose primes are those of Block.Smooth.
func smoothSigma(a uint64) uint64 {
	sigma := uint64(1)
	for _, p := range oddSmoothPrimes {
		factor := uint64(1)
		for ; a%p == 0; a /= p {
			factor = factor*p + 1
		}
		sigma *= factor
	}
	return sigma
}

var smoothSigmas = sync.OnceValue(func() *[smoothLimit / 2]uint16 {
	return smoothTable(func(a uint64) uint16 { return uint16(smoothSigma(a)) }) // below 3a
})
