package hurwitz

import (
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table/route"
)

// sieveWords is the coefficients that are sieved together, in the second-level cache.
const sieveWords = 1 << 16

// sieveNumerator sets series to E + 2^lowBits·θ⁴.
func sieveNumerator(j job.Job, series []uint64) error {
	return route.InBlocks(j, len(series), sieveWords, func(from, to int) {
		block := series[from:to]
		clear(block)
		addEichler(block, uint64(from))
		addJacobi(block, uint64(from))
		j.Advance(float64(len(block)) / float64(len(series)))
	})
}

// addEichler adds the coefficients of E from q^first on. That of q^i is Σ (b − 2a) over ab = 4i + 3
// with a < b. Terms may be negative, and wrap around; their sum is not.
func addEichler(block []uint64, first uint64) {
	least, end := 4*first+3, 4*(first+uint64(len(block)))
	for a := uint64(1); a*a < end; a += 2 {
		b := max(route.CeilDiv(least, a), a)
		b += (3*a - b) % 4
		addProgression(block, (a*b-least)/4, a, b-2*a, 4)
	}
}

// addJacobi adds 2^lowBits times the coefficients of θ⁴ from q^first on. For odd n, that of q^n is
// 8·σ(n), and that of q^(2^v·n) is 24·σ(n).
func addJacobi(block []uint64, first uint64) {
	if first == 0 {
		block[0] += 1 << lowBits
	}
	end, factor := first+uint64(len(block)), uint64(8<<lowBits)
	for twos := uint64(1); twos < end; twos, factor = 2*twos, 24<<lowBits {
		for a := uint64(1); twos*a*a < end; a += 2 { // σ(n) = Σ (a + b) over ab = n with a < b, and √n
			b := max(route.CeilDiv(first, twos*a), a) | 1
			if b == a {
				block[twos*a*a-first] += factor * a
				b += 2
			}
			addProgression(block, twos*a*b-first, 2*twos*a, factor*(a+b), 2*factor)
		}
	}
}

// addProgression adds term + n·increase to block[at + n·step], for each n ≥ 0.
func addProgression(block []uint64, at, step, term, increase uint64) {
	for ; at < uint64(len(block)); at, term = at+step, term+increase {
		block[at] += term
	}
}
