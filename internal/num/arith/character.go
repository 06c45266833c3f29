package arith

import (
	"slices"

	"github.com/quadl/quadl/internal/job"
)

// PrimePart is the prime discriminant at p in a fundamental D: ±p, −4 or ±8, or 1 if p does not
// divide D. The product of these parts is D, and the product of their characters is χ_D.
func (d Discriminant) PrimePart(p uint64) Discriminant {
	if d.Abs()%p != 0 {
		return 1
	}
	part, negative := Discriminant(p), p&3 == 3
	if p == 2 {
		part = d & -d // the power of 2 in D
		negative = (d/part)&3 == 3
	}
	if negative {
		return -part
	}
	return part
}

// FillCharacter sets table[n] to χ_D(n), for a fundamental D. It takes a pass over the table for each
// prime of D, and about as many steps and bytes as that prime. So it beats Chi where the table is not
// much shorter than |D|.
func FillCharacter[T int8 | int32](j job.Job, table []T, d Discriminant) error {
	for n := range table {
		table[n] = 1
	}
	factors := Factor(d.Abs())
	for _, factor := range factors {
		period, err := primeCharacter(j, d.PrimePart(factor.P))
		if err != nil {
			return err
		}
		for run := range slices.Chunk(table, len(period)) {
			for n, sign := range period[:len(run)] {
				run[n] *= T(sign)
			}
		}
		j.Advance(1 / float64(len(factors)))
	}
	return j.Err()
}

// primeCharacter lists χ_D over one period, for a prime discriminant D.
func primeCharacter(j job.Job, d Discriminant) ([]int8, error) {
	size := d.Abs()
	period := slices.Repeat([]int8{-1}, int(size))
	if size%2 == 0 {
		for n := range size {
			period[n] = int8(d.Chi(n))
		}
		return period, nil
	}
	// Modulo an odd prime χ_D is 1 at the squares, and those are the sums 1 + 3 + 5 + ….
	period[0] = 0
	for odd, square := uint64(1), uint64(0); odd < size; odd += 2 {
		if odd%(1<<19) == 1 && j.Err() != nil {
			return nil, j.Err()
		}
		square = min(square+odd, square+odd-size)
		period[square] = 1
	}
	return period, nil
}
