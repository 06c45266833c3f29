package linalg

import (
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/crt"
)

// marginBits is how much smaller than chance a fraction must be before it is taken for the true one.
const marginBits = 64

var errTooFewDigits = errors.New("too few digits")

// reconstruct finds and proves the solution from the digits so far, or returns errTooFewDigits.
// Only one fraction needs them all, or crt.Together of them: Σ μ_j x_j for pseudo-random μ_j, whose
// denominator is nearly the common one. Multiplied by that, each x_j is nearly an integer, and needs fewer.
func (l *lifter) reconstruct(j job.Job, fractions int) (*Solution, error) {
	base := newRadix(l.x.Product(), len(l.digits))
	modulus, xs := base.modulus, make([]*big.Int, fractions)
	for i := range xs {
		digits, err := l.combination(j, i)
		if err != nil {
			return nil, err
		}
		_, xs[i] = bigmath.QuoRem(base.join(digits), modulus)
	}
	nums, den, err := rationals(j, xs, modulus)
	if err != nil {
		return nil, err
	}
	if den.Sign() == 0 || longest(nums)+den.BitLen()/fractions+marginBits > modulus.BitLen() {
		return nil, errTooFewDigits
	}
	var solution *Solution
	numBits := longest(nums) + marginBits
	count := (max(numBits+marginBits, l.sys.proofBits(numBits, den.BitLen()))+marginBits)/(l.x.Product().BitLen()-1) + 1
	if count < len(l.digits) {
		solution, err = l.numerators(j, count, den, numBits)
	}
	if count >= len(l.digits) || errors.Is(err, errTooFewDigits) {
		// A combination may be much smaller than its terms, so use every digit and the widest bound.
		solution, err = l.numerators(j, len(l.digits), den, modulus.BitLen()*fractions/(fractions+1)+marginBits/2)
	}
	if err == nil && !combinesTo(solution, nums, den) {
		return nil, errTooFewDigits
	}
	return solution, err
}

// rationals guesses fractions nums[i]/den from one residue, or from crt.Together.
func rationals(j job.Job, xs []*big.Int, modulus *big.Int) (nums []*big.Int, den *big.Int, err error) {
	if len(xs) == 1 {
		num, den, err := crt.Rational(j, xs[0], modulus, modulus.BitLen()/2)
		return []*big.Int{num}, den, err
	}
	together, den, err := crt.Rationals(j, [crt.Together]*big.Int(xs), modulus)
	return together[:], den, err
}

// multipliers returns the fixed sequence μ_0, μ_1, … of 32-bit numbers for the i-th combination.
func multipliers(i int) func() uint64 {
	source := rand.NewPCG(1, uint64(1+i))
	return func() uint64 { return source.Uint64()>>32 + 1 }
}

// combinesTo reports whether each Σ μ_j x_j is nums[i]/den. As those fractions are in lowest terms
// together, den then divides the least common denominator, so s has no larger one than it needs.
func combinesTo(s *Solution, nums []*big.Int, den *big.Int) bool {
	lacking := new(big.Int).Quo(s.Denominator, den)
	for i, num := range nums {
		var sum, term, multiplier big.Int
		next := multipliers(i)
		for _, numerator := range s.Numerators {
			sum.Add(&sum, term.Mul(numerator, multiplier.SetUint64(next())))
		}
		if sum.Cmp(term.Mul(num, lacking)) != 0 {
			return false
		}
	}
	return true
}

// combination returns the digits of one Σ μ_j x_j.
func (l *lifter) combination(j job.Job, which int) ([]*big.Int, error) {
	combined := make([]*big.Int, len(l.digits))
	return combined, j.For(len(l.digits), func(_, i int) error {
		sums := make([]arith.Int128, len(l.xPrimes))
		next := multipliers(which)
		for _, row := range l.digits[i] {
			multiplier := next()
			for p, w := range row {
				sums[p] = sums[p].Plus(arith.Product(w, multiplier))
			}
		}
		// (q·p + w)·X/p = q·X + w·X/p
		whole, rests := uint64(0), make([]uint64, len(sums))
		for p, prime := range l.xPrimes {
			q, w := bits.Div64(sums[p].High, sums[p].Low, prime)
			whole, rests[p] = whole+q, w
		}
		sum := new(big.Int).SetUint64(whole)
		combined[i] = sum.Add(sum.Mul(sum, l.x.Product()), l.x.Sum(rests))
		return nil
	})
}

// numerators finds each den·x_j from count digits, as a fraction with a numerator below 2^numBits.
// Their denominators are the few small factors of the common denominator that den lacks. The result
// is congruent to x modulo X^count, and is returned only if that proves it.
func (l *lifter) numerators(j job.Job, count int, den *big.Int, numBits int) (*Solution, error) {
	base := newRadix(l.x.Product(), count)
	n, modulus := l.sys.Unknowns, base.modulus
	timesDen := newModularFactor(den, modulus)
	nums, lacking := make([]*big.Int, n), make([]*big.Int, n)
	err := j.For(n, func(_, c int) (err error) {
		digits := make([]*big.Int, count)
		for i := range digits {
			digits[i] = l.x.Sum(l.digits[i][c])
		}
		nums[c], lacking[c], err = crt.Rational(j, timesDen.apply(base.join(digits)), modulus, numBits)
		if err == nil && nums[c].BitLen()+lacking[c].BitLen()+marginBits/2 > modulus.BitLen() {
			return errTooFewDigits
		}
		j.Advance(1 / float64(n))
		return err
	})
	if err != nil {
		return nil, err
	}
	common, factor := big.NewInt(1), new(big.Int)
	for _, e := range lacking {
		common.Mul(common, factor.Quo(e, factor.GCD(nil, nil, common, e)))
	}
	for c, e := range lacking {
		// A new integer, since nums[c] holds on to the space of a double-length product.
		nums[c] = new(big.Int).Mul(nums[c], factor.Quo(common, e))
	}
	s := &Solution{Denominator: common.Mul(common, den), Numerators: nums}
	if !l.sys.proves(s, modulus) {
		return nil, errTooFewDigits
	}
	return s, nil
}
