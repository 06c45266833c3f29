package general

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// newBernoulli is the cheaper of the two ways to L(χ, 1−k) = −B_k(χ)/k in Section 2.
func newBernoulli(j job.Job, q problem) exactRoute {
	r := recursion{q}
	if r.applies() && job.Better(r.cost(j), direct{q}.cost(j)) {
		return r
	}
	return direct{q}
}

// fromBernoulli turns the coefficients of multiple·B_k(χ) into those of d·L(χ, 1−k).
// The division must be exact, which checks the last digits.
func fromBernoulli(w *work, coefficients []*big.Int, multiple *big.Int) ([]*big.Int, error) {
	factor := lvalue.CharacterDenominator(w.Chi, w.K)
	factor.Neg(factor)
	for _, c := range coefficients {
		if err := w.Err(); err != nil {
			return nil, err
		}
		bigmath.Mul(c, c, factor)
	}
	return coefficients, divideExactly(w, coefficients, new(big.Int).Mul(multiple, big.NewInt(int64(w.K))))
}

func divideExactly(w *work, coefficients []*big.Int, divisor *big.Int) error {
	var remainder big.Int
	for _, c := range coefficients {
		if err := w.Err(); err != nil {
			return err
		}
		c.QuoRem(c, divisor, &remainder)
		if remainder.Sign() != 0 {
			return fault.Check("character %s at k = %d: the result breaks the denominator theorem", w.Chi.Label(), w.K)
		}
	}
	return nil
}

// unitCount is φ(F)/2, the number of terms.
func unitCount(q problem) float64 { return float64(q.Chi.Totient()) / 2 }

// eachUnit hands out the r < F/2 prime to F, in batches of about a millisecond.
func eachUnit(w *work, unitSeconds float64, visit func(worker int, batch []dirichlet.Unit)) error {
	units := w.Chi.Units()
	count := units.Count()
	size := min(uint64(unitBatchSeconds/unitSeconds)+1, 1<<12, count)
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

// reduceAndDivide is the coefficients of Σ polynomial[i]·z^i / divisor, which must be integers.
func reduceAndDivide(w *work, polynomial []*big.Int, divisor *big.Int) ([]*big.Int, error) {
	coefficients, err := cyclo.Reduce(w, w.Chi.Order(), polynomial)
	if err != nil {
		return nil, err
	}
	return coefficients, divideExactly(w, coefficients, divisor)
}
