package hardy

import (
	"math"
	"sort"

	"github.com/quadl/quadl/internal/app/realvalue"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/value"
)

// The limits on P.
const (
	minCutoff = 256
	maxCutoff = 1<<32 - 1
)

// MaxClassDigits is the most digits that the class number alone gives, with the primes up to maxCutoff.
const MaxClassDigits = 9

// A plan is the formula with its parameters chosen.
type plan struct {
	quadratic
	job.Cost
	bits    int      // |δ| ≤ 2^−bits, unless the cutoff is at its limit
	cutoff  uint64   // P
	depth   int      // S
	sources []source // of L(χ, n) for 1 ≤ n ≤ S and, if S > 1, of ζ(n) for 2 ≤ n ≤ S
}

// A source is a way to discs of some L-values.
type source struct {
	job.Cost
	run func(j job.Job) ([]ball.Ball, error)
}

// log2Tail bounds log2 |δ|.
func log2Tail(cutoff uint64, depth int) float64 {
	p, s := float64(cutoff), float64(depth)
	if depth == 1 {
		return math.Log2(2.52/((p-2)*math.Log(p))) + 0.001
	}
	return 1 + s*math.Log2(2/p) - math.Log2(s*(s+1)) - 2*math.Log2(1-2/p) + 0.001
}

// prec allows for the powers, which lose S bits, and for the products over the primes.
func (p plan) prec() ball.Prec { return ball.Prec(p.bits + p.depth + 44) }

// newPlan takes the least P that is enough for the depth S.
func newPlan(r value.Request, q quadratic, bits, depth int) (p plan, err error) {
	p = plan{quadratic: q, bits: bits, depth: depth}
	p.cutoff = minCutoff + uint64(sort.Search(maxCutoff-minCutoff, func(i int) bool { return log2Tail(minCutoff+uint64(i), depth) <= float64(-bits) }))
	p.sources = make([]source, min(depth, 2))
	if q.isWide() {
		p.sources[0], err = classNumberSource(r, q, p.prec())
	} else {
		p.sources[0].Cost, p.sources[0].run, err = realvalue.Discs(r, arith.Discriminant(q.d.Int64()), 1, depth, bits+depth+4)
	}
	if err == nil && depth > 1 {
		r.Method, r.Level = eval.Auto, nil // a method is for the values of χ
		p.sources[1].Cost, p.sources[1].run, err = realvalue.Discs(r, 1, 2, depth, bits+depth+4)
	}
	p.Cost = job.Cost{Seconds: p.primesSeconds(), Bytes: float64((2*r.Threads+6)*depth) * float64(p.prec()) / 4}
	if r.DoubleCheck {
		p.Seconds *= 2
	}
	for _, s := range p.sources {
		p.Cost = p.Plus(s.Cost)
	}
	return p, err
}

// cheapestPlan weighs S = 1, where that reaches the digits, against some greater depths. With S = 1 every bit
// doubles the primes, so that plan starts with few bits to spare.
func cheapestPlan(r value.Request, q quadratic, attempt int) (best plan, err error) {
	digitBits := decimal.Bits(r.Digits)
	classOnly := q.isWide() || r.Method == eval.ClassGroup || r.Method == eval.Count
	switch {
	case classOnly && q.d.Sign() > 0:
		return best, fault.Input("the method %s needs a negative discriminant: drop Options.Method", r.Method)
	case classOnly && r.Digits > MaxClassDigits:
		return best, fault.Input("at the discriminant %v this takes the class number alone, which could give %d digits, not %d: give Options.Digits %[2]d or less",
			q.d, MaxClassDigits, r.Digits)
	case classOnly:
		return newPlan(r, q, digitBits+2+3*attempt, 1)
	}
	bits, depth := digitBits+guardBits<<(2*attempt), 0
	for log2Cutoff := max(9, q.d.BitLen()/2-3); log2Cutoff < 32; log2Cutoff += 3 {
		previous := depth
		for depth = 2; log2Tail(1<<log2Cutoff, depth) > float64(-bits); {
			depth++
		}
		if depth == previous {
			continue
		}
		// The primes alone may cost too much. Then the L-values, which can be thousands, are not planned.
		bare := plan{cutoff: 1 << (log2Cutoff - 2), depth: depth, bits: bits}
		bare.Seconds = bare.primesSeconds()
		if best.depth != 0 && bare.Seconds > best.Seconds {
			break
		}
		if r.Refusal(bare.Cost) != nil {
			best = bare
			continue
		}
		p, err := newPlan(r, q, bits, depth)
		if err != nil {
			return best, err
		}
		if best.sources == nil || job.Better(p.Cost, best.Cost) {
			best = p
		}
	}
	shallow := digitBits + 3 + 4*attempt
	if log2Tail(maxCutoff/2, 1) <= float64(-shallow) {
		if p, err := newPlan(r, q, shallow, 1); err == nil && job.Better(p.Cost, best.Cost) {
			best = p
		}
	}
	return best, nil
}
