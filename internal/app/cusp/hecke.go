package cusp

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// An operator is the Hecke operator T_p on the basis, for p = 2 or 3. For each admissible n, with χ = ((−1)^k·n / p),
//
//	e(p²n) + χ·p^(k−1)·e(n) + p^(2k−1)·e(n/p²) = e(n)·matrix.
//
// We call this the relation at n. Its last term is 0 unless n/p² is an admissible integer.
type operator struct {
	*space
	p              uint64
	middle, bottom *big.Int // p^(k−1) and p^(2k−1)
	matrix         []row
}

// newOperator reads the matrix off the relations at the pivots, where e(n) is a unit vector.
func (s *space) newOperator(p uint64) operator {
	prime := new(big.Int).SetUint64(p)
	t := operator{space: s, p: p, middle: bigmath.Pow(prime, uint64(s.k-1)), bottom: bigmath.Pow(prime, uint64(2*s.k-1))}
	for _, m := range s.pivots {
		image := t.lowerTerms(m, s.known[m], s.known[t.below(m)])
		for i, x := range s.known[p*p*m] {
			image[i].Add(image[i], x)
		}
		t.matrix = append(t.matrix, image)
	}
	return t
}

// below is n/p² if that is admissible. Otherwise it is 0, where e is 0 too.
func (t *operator) below(n uint64) uint64 {
	quotient := n / 4 // a division by a constant is much faster
	if t.p == 3 {
		quotient = n / 9
	}
	if quotient*t.p*t.p == n && t.admissible(quotient) {
		return quotient
	}
	return 0
}

// lowerTerms is χ·p^(k−1)·e(n) + p^(2k−1)·e(n/p²).
func (t *operator) lowerTerms(n uint64, at, below row) row {
	sum, term := newRow(t.dim), new(big.Int)
	middle := new(big.Int).Mul(t.middle, big.NewInt(int64(t.discriminant(n).Chi(t.p))))
	for i, x := range sum {
		x.Add(x.Mul(middle, at[i]), term.Mul(t.bottom, below[i]))
	}
	return sum
}

// above is e(p²n), from e(n) and e(t.below(n)).
func (t *operator) above(n uint64, at, below row) row {
	result := times(at, t.matrix)
	for i, x := range t.lowerTerms(n, at, below) {
		result[i].Sub(result[i], x)
	}
	return result
}

// times is a row times a matrix.
func times(r row, matrix []row) row {
	result := newRow(len(matrix[0]))
	setTimes(result, r, matrix, new(big.Int))
	return result
}

// setTimes is times without allocating. It is quick for the many 0s and 1s of a small eigenform.
func setTimes(result, r row, matrix []row, scratch *big.Int) {
	for column, sum := range result {
		sum.SetBits(sum.Bits()[:0])
		for i, x := range r {
			factor := matrix[i][column]
			switch {
			case x.Sign() == 0 || factor.Sign() == 0:
			case sum.Sign() != 0:
				sum.Add(sum, scratch.Mul(x, factor))
			case factor.IsUint64() && factor.Uint64() == 1:
				sum.Set(x)
			default:
				sum.Mul(x, factor)
			}
		}
	}
}

// checkKnown tests every relation among the known rows. Those beyond the pivots test the matrices.
func (s *space) checkKnown() error {
	for _, t := range [...]operator{s.two, s.three} {
		for _, n := range s.admissibles(uint64(len(s.known)-1) / (t.p * t.p)) {
			if !equalRows(t.above(n, s.known[n], s.known[t.below(n)]), s.known[t.p*t.p*n]) {
				return t.broken(n)
			}
		}
	}
	return nil
}

func (t *operator) broken(n uint64) error {
	return fault.Check("the cusp forms at k = %d break the Hecke relation between n = %d and %d; please report this", t.k, n, t.p*t.p*n)
}
