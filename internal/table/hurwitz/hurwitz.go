// Package hurwitz is the route for all class numbers up to X at once, by one division of power
// series. For a fundamental D < −4, L(χ_D, 0) = h(D) is the Hurwitz class number H(|D|) (Section 7 of
// the paper). With θ = Σ q^(s²) over all integers s and H(0) = −1/12, three classical theorems give H:
//
//	Eichler    Σ_s H(n − s²) = Σ_{ab = n} (a/3 − min(a, b)/2)    for odd n
//	Gauss      θ³ = Σ (12·H(4i) − 24·H(i))·q^i
//	Jacobi     θ⁴ = 1 + 8·Σ q^i·Σ_{d | i, 4 ∤ d} d
//
// At n = 4i + 3, the first says that θ·Σ 3·H(4i+3)·q^i is a series E of divisor sums. So both E/θ and
// θ³ = θ⁴/θ are divisor sums over θ. Their coefficients are short, and one quotient holds both:
//
//	(E + 2^24·θ⁴)/θ,    to X/4 terms, modulo one 50-bit prime.
//
// That takes about X·log X steps and 4 to 8 bytes for each integer up to X, however few are wanted.
package hurwitz

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/table/route"
)

// Name is the route's.
const Name route.Name = "Hurwitz class numbers by a division of series"

const (
	// Up to maxSize, 3·H fits in lowBits, and a coefficient of the numerator in a word.
	maxSize = 1 << 34
	lowBits = 24

	perTerm  = 14e-9 // seconds to sieve and check a coefficient; BenchmarkRoutes in package table sets it
	perRow   = 15e-9
	perPiece = 50e-6
)

// Plan takes all of a span of weight 1, if so many bytes are enough.
func Plan(j job.Job, s route.Span, budget float64) (plan route.Plan) {
	if s.K != 1 || s.High > maxSize {
		return plan
	}
	terms, block, best := int(s.High/4)+1, 0, job.Cost{Seconds: math.Inf(1)}
	for size := ntt.Size(terms); size >= max(terms/maxBlocks, minBlock); size /= 2 {
		if cost := divisionCost(j, terms, size); cost.Bytes <= budget && cost.Seconds < best.Seconds {
			block, best = size, cost
		}
	}
	if block == 0 {
		return plan
	}
	best.Seconds += perPiece + float64(terms)*perTerm + s.Rows()*perRow
	return route.Plan{
		Span: s, Cost: best, Name: Name, Grain: 1 << 16, RowShare: s.Rows() * perRow / best.Seconds,
		Details: func() string { return "all are checked by Eichler's relation, at a random point" },
		Run: func(j job.Job, arena *route.Arena) (route.Values, error) {
			h, err := compute(j, arena, terms, block)
			return h.open, err
		},
	}
}

// classNumbers holds, at i, the sum of 3·H(4i+3) and 2^lowBits times the coefficient of q^i in θ³.
type classNumbers []uint64

func compute(j job.Job, arena *route.Arena, terms, block int) (classNumbers, error) {
	arena.Reset(divisionWords(terms, block))
	h := classNumbers(arena.Take(terms))
	if err := sieveNumerator(j.Part(0.15), h); err != nil {
		return nil, err
	}
	if err := divideByTheta(j.Part(0.85), arena, h, block); err != nil {
		return nil, err
	}
	return h, h.verify(j)
}

// twelve is 12·H(m).
func (h classNumbers) twelve(m uint64) (sum int64) {
	factor := int64(1)
	for ; m%4 == 0; m, factor = m/4, 2*factor { // Gauss
		if m == 0 {
			return -1
		}
		sum += factor * int64(h[m/4]>>lowBits)
	}
	if m%4 == 3 {
		sum += factor * 4 * int64(h[m/4]%(1<<lowBits))
	}
	return sum
}

// open also tests the first value of each part in its class group, which owes nothing to the series.
func (h classNumbers) open(job.Job, route.Span) (route.Reader, error) {
	first := true
	return func(d arith.Discriminant, value *big.Int) error {
		number := uint64(h.twelve(d.Abs())) / 12
		value.SetUint64(number)
		if first {
			first = false
			return classno.Check(d, number, 1)
		}
		return nil
	}, nil
}
