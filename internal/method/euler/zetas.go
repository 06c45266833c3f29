package euler

import (
	"math/big"
	"sync/atomic"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// keptZetas is the longest result of OddZetas so far, if it has at most maxKeptZetas members. Those take a megabyte.
var keptZetas atomic.Pointer[[]*big.Rat]

const maxKeptZetas = 1024

// OddZetas are ζ(1−2j) = −B_2j/2j for j = 1, …, count. The caller must not change them.
func OddZetas(j job.Job, count int) ([]*big.Rat, error) {
	if count == 0 {
		return nil, nil
	}
	if kept := keptZetas.Load(); kept != nil && len(*kept) >= count {
		j.Advance(1)
		return (*kept)[:count], nil
	}
	zetas, err := Values(j, 1, evenWeights(count))
	if err == nil && count <= maxKeptZetas {
		keptZetas.Store(&zetas)
	}
	return zetas, err
}

// OddZetasCost is the cost of OddZetas where none is kept.
func OddZetasCost(j job.Job, count int) job.Cost { return ValuesCost(j, 1, evenWeights(count)) }

// evenWeights lists 2, 4, …, 2·count.
func evenWeights(count int) []arith.Weight {
	ks := make([]arith.Weight, count)
	for i := range ks {
		ks[i] = arith.Weight(2*i + 2)
	}
	return ks
}
