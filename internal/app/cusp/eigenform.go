package cusp

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// An eigenform is c(n) = Σ e_i(n)·v_i, where v is the eigenvector of T_2 with the eigenvalue a and v_1 = 1.
//
// Let R have as its rows the first rows of T_2^0, …, T_2^(d−1). As T_2^t·v = a^t·v, the product R·v is the
// column (1, a, …, a^(d−1)). So the rows of R^−1 are the coefficients of the v_i, as polynomials in a.
type eigenform struct {
	polynomial  row      // of a, by rising degree; it is monic
	numerators  []row    // of R^−1
	denominator *big.Int // positive, and the least common one
}

// form finds the eigenform once for each space.
func (s *space) form(j job.Job) (*eigenform, error) {
	if f := s.eigenform.Load(); f != nil {
		return f, nil
	}
	f, err := s.newEigenform(j, s.two.matrix)
	if err == nil {
		s.eigenform.Store(f)
	}
	return f, err
}

func (s *space) newEigenform(j job.Job, matrix []row) (*eigenform, error) {
	d := len(matrix)
	powers := []row{newRow(d)}
	powers[0][0].SetInt64(1)
	for t := range d {
		powers = append(powers, times(powers[t], matrix))
	}
	numerators, denominator, err := invert(j, powers[:d])
	if err != nil {
		return nil, err
	}
	if numerators == nil {
		return nil, fault.Input("at k = %d the powers of T_2 do not determine the eigenvector, %s", s.k, basisInstead)
	}
	// a^d = powers[d]·v, which gives the polynomial.
	polynomial := times(powers[d], numerators)
	for _, c := range polynomial {
		c.Neg(c.Quo(c, denominator))
	}
	polynomial = append(polynomial, big.NewInt(1))
	if err := s.refuseReducible(polynomial); err != nil {
		return nil, err
	}
	return &eigenform{polynomial, numerators, denominator}, nil
}

// invert is the inverse of a square matrix in lowest terms, or nil if there is none. It eliminates without
// fractions (Bareiss): each entry is a minor of the matrix, so dividing by the pivot before is exact.
func invert(j job.Job, matrix []row) (numerators []row, denominator *big.Int, err error) {
	d, long := len(matrix), bigmath.For(j.WithThreads(1))
	rows := make([]row, d)
	for i := range rows {
		rows[i] = newRow(2 * d)
		for c, x := range matrix[i] {
			rows[i][c].Set(x)
		}
		rows[i][d+i].SetInt64(1)
	}
	denominator = big.NewInt(1)
	for step := range d {
		offset := slices.IndexFunc(rows[step:], func(r row) bool { return r[step].Sign() != 0 })
		if offset < 0 {
			return nil, nil, nil
		}
		rows[step], rows[step+offset] = rows[step+offset], rows[step]
		pivot := rows[step]
		err := j.For(d, func(_, i int) error {
			var left, right big.Int
			for c := step + 1; c < 2*d && i != step; c++ {
				left.Sub(long.Mul(&left, rows[i][c], pivot[step]), long.Mul(&right, rows[i][step], pivot[c]))
				rows[i][c].Quo(&left, denominator)
			}
			return nil
		})
		if err != nil {
			return nil, nil, err
		}
		denominator = pivot[step]
		done := float64(step+1) / float64(d)
		j.Reach(done * done * done * done)
	}
	for _, r := range rows {
		numerators = append(numerators, r[d:])
	}
	return numerators, lowestTerms(j, slices.Concat(numerators...), denominator), j.Err()
}

// lowestTerms divides the numerators by all that they share with the denominator, and returns the new one.
// It stops short if the job is cancelled.
func lowestTerms(j job.Job, numerators row, denominator *big.Int) *big.Int {
	common, rest := new(big.Int).Abs(denominator), new(big.Int)
	for i := 0; i < len(numerators) && j.Err() == nil; i++ {
		common.GCD(nil, nil, common, rest.Rem(numerators[i], common))
	}
	if denominator.Sign() < 0 {
		common.Neg(common)
	}
	for i := 0; i < len(numerators) && j.Err() == nil; i++ {
		numerators[i].Quo(numerators[i], common)
	}
	return rest.Quo(denominator, common)
}
