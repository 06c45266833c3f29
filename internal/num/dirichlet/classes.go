package dirichlet

import (
	"context"

	"github.com/quadl/quadl/internal/num/arith"
)

// MaxSieved is the most classes that a Classes holds, at four bytes each.
const MaxSieved = 1 << 25

// Classes gives the classes of small n by look-up. It is safe for concurrent use.
type Classes struct {
	chi     *Character
	classes []int32
}

// Classes finds χ(n) for n < min(end, MaxSieved) by a sieve, which evaluates χ at primes only.
func (chi *Character) Classes(ctx context.Context, end uint64) (*Classes, error) {
	const segment = 1 << 15
	end = max(2, min(end, chi.modulus, MaxSieved))
	classes := make([]int32, end)
	classes[0] = int32(chi.Class(0))
	sievers := arith.AppendPrimes(nil, 2, arith.Isqrt(end)+1)
	const unset = NoClass - 1
	// A segment [from, to) has to ≤ 2·from, so the factors of its members lie before it.
	for from := uint64(2); from < end; from += min(from, segment) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		to := min(from+min(from, segment), end)
		for n := from; n < to; n++ {
			classes[n] = unset
		}
		for _, siever := range sievers {
			p := uint64(siever)
			if p*p >= to {
				break
			}
			for m, class := max(p, (from+p-1)/p), classes[p]; m*p < to; m++ {
				if class|classes[m] < 0 {
					classes[m*p] = NoClass
				} else {
					classes[m*p] = int32(addClasses(int(class), int(classes[m]), chi.order))
				}
			}
		}
		for n := from; n < to; n++ {
			if classes[n] == unset {
				classes[n] = int32(chi.Class(n))
			}
		}
	}
	return &Classes{chi, classes}, nil
}

// Class is the class of any n; beyond the sieved ones it costs an evaluation of χ.
func (c *Classes) Class(n uint64) int {
	if n < uint64(len(c.classes)) {
		return int(c.classes[n])
	}
	return c.farClass(n)
}

func (c *Classes) farClass(n uint64) int {
	n %= c.chi.modulus
	if n < uint64(len(c.classes)) {
		return int(c.classes[n])
	}
	return c.chi.Class(n)
}
