package euler

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// checkVoronoi tests L = numerator/den modulo a prime ℓ ∤ F·den by Voronoi's congruence, which
// owes nothing to the functional equation: for c prime to Fℓ and k ≥ 2,
//
//	(1 − χ(c) c^k) · L ≡ χ(c) c^(k−1) Σ_{0≤a<Fℓ} χ(a) a^(k−1) ⌊ac/(Fℓ)⌋  (mod ℓ).
//
// Unlike congruence.go it needs no memory for each n < F.
func checkVoronoi(j job.Job, d arith.Discriminant, k arith.Weight, numerator, den *big.Int) error {
	c := uint64(2)
	for d.Chi(c) == 0 {
		c++
	}
	for ell := firstModulus(k); ; ell++ {
		if !arith.IsPrime(ell) || d.Abs()%ell == 0 || c%ell == 0 {
			continue
		}
		twist := arith.PowMod(c, uint64(k-1), ell) // χ(c) c^(k−1)
		if d.Chi(c) < 0 {
			twist = ell - twist
		}
		factor, denRest := (1+(ell-twist)*c)%ell, arith.BigMod(den, ell)
		if factor == 0 || denRest == 0 {
			continue
		}
		sum, err := voronoiSum(j, d, k, c, ell)
		if err != nil {
			return err
		}
		if factor*arith.BigMod(numerator, ell)%ell != twist*sum%ell*denRest%ell {
			return fault.Check("the Euler product for D = %d and k = %d fails Voronoi's congruence modulo %d", d, k, ell)
		}
		return nil
	}
}

// firstModulus grows with k as far as the sum stays cheap beside the product.
func firstModulus(k arith.Weight) uint64 { return 53 + uint64(k)/16 }

// voronoiSum is the sum above in about F + ℓ steps, not Fℓ.
func voronoiSum(j job.Job, d arith.Discriminant, k arith.Weight, c, ell uint64) (uint64, error) {
	// With a = r + Fj, a^(k−1) ≡ F^(k−1)·(r/F + j)^(k−1), and a run of j is a difference in below.
	f, exponent := d.Abs(), uint64(k-1)%(ell-1)
	below := make([]int64, 2*ell+1) // below[n] = Σ_{x<n} x^(k−1)
	for x := uint64(1); x < ell; x++ {
		below[x+1] = below[x] + int64(arith.PowMod(x, exponent, ell))
	}
	for x := range ell {
		below[ell+x+1] = below[ell] + below[x+1]
	}
	// ⌊ac/(Fℓ)⌋ counts the 0 < i < c with a ≥ ⌈iFℓ/c⌉ = F·j_i + r_i.
	type threshold struct{ j, r uint64 }
	thresholds := make([]threshold, c-1)
	for i := range thresholds {
		a := (uint64(i+1)*f*ell + c - 1) / c
		thresholds[i] = threshold{a / f, a % f}
	}
	step, _ := arith.InvMod(f, ell)
	var sum int64
	for r, start := uint64(0), uint64(0); r < f; r, start = r+1, (start+step)%ell {
		if r%(1<<16) == 0 {
			if err := j.Err(); err != nil {
				return 0, err
			}
			j.Reach(float64(r) / float64(f))
			sum %= int64(ell)
		}
		var runs int64
		for _, t := range thresholds {
			first := t.j
			if r < t.r {
				first++
			}
			runs += below[start+ell] - below[start+first]
		}
		sum += int64(d.Chi(r)) * runs
	}
	return uint64(sum%int64(ell)+int64(ell)) * arith.PowMod(f, exponent, ell) % ell, nil
}
