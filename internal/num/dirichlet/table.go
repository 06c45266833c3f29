package dirichlet

import (
	"context"

	"github.com/quadl/quadl/internal/num/arith"
)

// TableLimit is the most classes that a Table holds, at four bytes each.
const TableLimit = 1 << 25

// Table gives the classes of small n by look-up. It is safe for concurrent use.
type Table struct {
	chi     *Character
	classes []int32
}

// Table tabulates χ(n) for n < end, as far as TableLimit, evaluating χ at primes only.
func (chi *Character) Table(ctx context.Context, end uint64) (*Table, error) {
	const segment = 1 << 15
	end = max(2, min(end, chi.modulus, TableLimit))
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
	return &Table{chi, classes}, nil
}

// Class is the class of any n; beyond the table it costs an evaluation of χ.
func (t *Table) Class(n uint64) int {
	if n < uint64(len(t.classes)) {
		return int(t.classes[n])
	}
	return t.farClass(n)
}

func (t *Table) farClass(n uint64) int {
	if n %= t.chi.modulus; n < uint64(len(t.classes)) {
		return int(t.classes[n])
	}
	return t.chi.Class(n)
}
