package forms

import "github.com/quadl/quadl/internal/num/sieve"

// A sumsPlan says how Sums goes about its work. Its thresholds are set with BenchmarkSums.
type sumsPlan struct {
	layout
	lasting bool // each worker keeps its dictionary, and its entries in every ring, from block to block
	shared  bool // the blocks are too few to keep the workers evenly busy, so they share each block's rings
}

// maxFreshBound is the greatest bound of a dictionary that serves one block.
const maxFreshBound = 512

// freshLayout suits a dictionary that serves so many terms.
func freshLayout(passes, terms int, weighted bool) layout {
	l := layout{batchLen: maxBatchLen}
	if passes > 200 || weighted && passes > 3 {
		l.batchLen /= 2
	}
	if passes > 5000 && !weighted { // there is a row of polynomials for each pass
		l.batchLen = minBatchLen
	}
	// An entry must be used a few times to pay. The rows of entries should stay in the second-level
	// cache, and for huge k at least be small.
	l.bound = max(min(terms/4, max(24000/passes, 192), maxFreshBound, max(192000/passes, 16)), 3)
	return l
}

func planSums(passes int, weighted bool, seq sieve.Sequence, rings, threads int) sumsPlan {
	plan := sumsPlan{layout: freshLayout(passes, min(seq.Len, sieve.BlockLen), weighted)}
	plan.shared = threads > 1 && rings > 1 && seq.Blocks() < 8*threads
	// A lasting dictionary can be larger, but only while its entries in all rings stay in the cache.
	lasting := sumsPlan{layout{plan.batchLen, min(seq.Len/(32*threads), 24000/(passes*rings), 8192)}, true, false}
	if !plan.shared && lasting.bound >= 2*plan.bound {
		return lasting
	}
	return plan
}

const vecBytes = 64

// entries is about the most that the dictionary holds.
func (l layout) entries() int { return 2*l.bound + 512 }
