package general

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// newBernoulli is the cheaper way to L(χ, 1−k) = −B_k(χ)/k.
func newBernoulli(q Job) (route, error) {
	var best route = direct{q}
	if r := (recursion{q}); r.applies() && r.seconds() < best.seconds() {
		best = r
	}
	return best, nil
}

// fromBernoulli turns the coefficients of multiple·B_k(χ) into those of denominator·L(χ, 1−k).
// That the division is exact checks the last digits.
func fromBernoulli(q Job, coefficients []*big.Int, multiple *big.Int) ([]*big.Int, error) {
	factor := lvalue.CharacterDenominator(q.Chi, q.K)
	factor.Neg(factor)
	for _, c := range coefficients {
		bigmath.Mul(c, c, factor)
	}
	return coefficients, divideExactly(q, coefficients, new(big.Int).Mul(multiple, big.NewInt(int64(q.K))))
}

func divideExactly(q Job, coefficients []*big.Int, divisor *big.Int) error {
	var remainder big.Int
	for _, c := range coefficients {
		if c.QuoRem(c, divisor, &remainder); remainder.Sign() != 0 {
			return fault.Check("character %s at k = %d: the result breaks the denominator theorem", q.Chi.Label(), q.K)
		}
	}
	return nil
}

// unitCount is about φ(F)/2, the number of terms.
func unitCount(q Job) float64 { return float64(q.Chi.Totient()) / 2 }

// eachUnit hands out the r < F/2 prime to F, in batches of about a millisecond.
func eachUnit(w *work, unitSeconds float64, visit func(worker int, batch []dirichlet.Unit)) error {
	units := w.Chi.Units()
	count := units.Count()
	size := min(uint64(1e-3/unitSeconds)+1, 1<<12, count)
	batches := make([][]dirichlet.Unit, w.Threads)
	return w.each(ceilDiv(count, size), float64(count)*unitSeconds, func(worker int, index uint64) {
		if batches[worker] == nil {
			batches[worker] = make([]dirichlet.Unit, size)
		}
		batch := batches[worker][:min(size, count-index*size)]
		units.Fill(batch, index*size)
		visit(worker, batch)
	})
}

// classSums holds one sum for each worker and class, made at first use.
type classSums struct {
	order    int
	byWorker [][]big.Int
}

func newClassSums(w *work) *classSums {
	return &classSums{w.Chi.Order(), make([][]big.Int, w.Threads)}
}

func (s *classSums) of(worker int) []big.Int {
	if s.byWorker[worker] == nil {
		s.byWorker[worker] = make([]big.Int, s.order, s.order+2) // the spare keeps workers off one cache line
	}
	return s.byWorker[worker]
}

// total adds up the workers' sums, which it consumes.
func (s *classSums) total() []*big.Int {
	total := make([]*big.Int, s.order)
	for class := range total {
		total[class] = &s.of(0)[class]
		for _, sums := range s.byWorker[1:] {
			if sums != nil {
				total[class].Add(total[class], &sums[class])
			}
		}
	}
	return total
}
