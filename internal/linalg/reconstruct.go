package linalg

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/crt"
)

// marginBits is how much smaller than chance a fraction must be before it is worth verifying.
const marginBits = 64

var errTooFewDigits = errors.New("too few digits")

// reconstruct proposes a solution from the digits so far. Only one fraction needs them all: a
// pseudo-random combination of the unknowns, whose denominator is nearly the common one.
func (l *lifter) reconstruct(ctx context.Context) (*Solution, error) {
	base := newRadix(l.x.Product(), len(l.digits))
	modulus := base.power(len(l.digits))
	x, err := l.combination(ctx)
	if err != nil {
		return nil, err
	}
	combined, half := base.join(x), modulus.BitLen()/2
	num, den, err := crt.Rational(ctx, combined.Mod(combined, modulus), modulus, half)
	if err != nil {
		return nil, err
	}
	if num.BitLen()+den.BitLen()+marginBits > modulus.BitLen() {
		return nil, errTooFewDigits
	}
	var solution *Solution
	numBits := num.BitLen() + marginBits
	count := (numBits+2*marginBits)/(l.x.Product().BitLen()-1) + 1
	if count < len(l.digits) {
		solution, err = l.numerators(ctx, base, count, den, numBits)
	}
	if count >= len(l.digits) || errors.Is(err, errTooFewDigits) {
		// The combination may be smaller than its terms; this way is sure to succeed in the end.
		solution, err = l.numerators(ctx, base, len(l.digits), den, half+marginBits/2)
	}
	if err == nil && !combinesTo(solution, num, den) {
		return nil, errTooFewDigits
	}
	return solution, err
}

// multipliers returns the fixed sequence μ_0, μ_1, … of 32-bit numbers.
func multipliers() func() uint64 {
	source := rand.NewPCG(1, 1)
	return func() uint64 { return source.Uint64()>>32 + 1 }
}

// combinesTo reports whether Σ μ_j x_j = num/den. Then den divides the least common denominator,
// which is therefore the solution's.
func combinesTo(s *Solution, num, den *big.Int) bool {
	var sum, term, multiplier big.Int
	next := multipliers()
	for _, numerator := range s.Numerators {
		sum.Add(&sum, term.Mul(numerator, multiplier.SetUint64(next())))
	}
	return sum.Cmp(term.Mul(num, multiplier.Quo(s.Denominator, den))) == 0
}

// combination returns the digits of Σ μ_j x_j.
func (l *lifter) combination(ctx context.Context) ([]*big.Int, error) {
	combined := make([]*big.Int, len(l.digits))
	return combined, job.For(ctx, l.opt.Threads, len(l.digits), func(_, i int) error {
		high, low := make([]uint64, len(l.xPrimes)), make([]uint64, len(l.xPrimes))
		next := multipliers()
		for _, row := range l.digits[i] {
			multiplier := next()
			for p, w := range row {
				productHigh, productLow := bits.Mul64(w, multiplier)
				var carry uint64
				low[p], carry = bits.Add64(low[p], productLow, 0)
				high[p] += productHigh + carry
			}
		}
		// (q·p + w)·X/p = q·X + w·X/p
		var whole uint64
		for p, prime := range l.xPrimes {
			var q uint64
			q, low[p] = bits.Div64(high[p], low[p], prime)
			whole += q
		}
		sum := new(big.Int).SetUint64(whole)
		combined[i] = sum.Add(sum.Mul(sum, l.x.Product()), l.x.Sum(low))
		return nil
	})
}

// numerators finds each den·x_j from count digits, as a fraction with a numerator below 2^numBits.
// Their denominators are the few small factors of the common denominator that den lacks.
func (l *lifter) numerators(ctx context.Context, base radix, count int, den *big.Int, numBits int) (*Solution, error) {
	n, modulus := l.sys.Unknowns, base.power(count)
	timesDen := newModularFactor(den, modulus)
	nums, lacking := make([]*big.Int, n), make([]*big.Int, n)
	err := job.For(ctx, l.opt.Threads, n, func(_, j int) (err error) {
		digits := make([]*big.Int, count)
		for i := range digits {
			digits[i] = l.x.Sum(l.digits[i][j])
		}
		nums[j], lacking[j], err = crt.Rational(ctx, timesDen.apply(base.join(digits)), modulus, numBits)
		if err == nil && nums[j].BitLen()+lacking[j].BitLen()+marginBits/2 > modulus.BitLen() {
			return errTooFewDigits
		}
		l.progress.Add((1 - setupShare - liftShare) / float64(n+1))
		return err
	})
	if err != nil {
		return nil, err
	}
	common, factor := big.NewInt(1), new(big.Int)
	for _, e := range lacking {
		common.Mul(common, factor.Quo(e, factor.GCD(nil, nil, common, e)))
	}
	for j, e := range lacking {
		// A new integer, since nums[j] holds on to the space of a double-length product.
		nums[j] = new(big.Int).Mul(nums[j], factor.Quo(common, e))
	}
	return &Solution{Denominator: common.Mul(common, den), Numerators: nums}, nil
}
