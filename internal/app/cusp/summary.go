package cusp

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table"
	"github.com/quadl/quadl/internal/value"
)

// Summary describes the normalised coefficients b(n) = c(n)/n^(k/2 − 1/4) at the squarefree admissible n of a range.
type Summary struct {
	Positive, Negative, Zero int64
	MeanAbs, MeanSquare      float64 // of |b| and of b²
	// Alpha and Gamma give the density ∝ exp(−(b²)^Alpha/Gamma) with these two means. They are 0 if there is none.
	Alpha, Gamma float64
	Histogram    []Bin // rising, without gaps; it leaves out the zeros
}

// A Bin counts the b from From to To. A b on an edge counts in the bin further from 0.
type Bin struct {
	From, To float64
	Count    int64
}

// A tally adds up x = b/(the width of a bin) in fixed point. So its sums are exact, and do not depend on how
// the range is cut among pieces and threads.
const (
	fractionBits = 36
	maxBins      = 1 << 20 // on each side; a b beyond them would be 10^5 times the usual size
)

// A tally is a Batch that counts. Flush moves its counts to the total.
type tally struct {
	total   *total
	bins    [2][]int64 // for positive and for negative b, by rising |b|
	zeros   int64
	moments [2][3]uint64 // Σ |x| and Σ x², lowest word first
	_       [64]byte     // keeps the workers' tallies in different cache lines
}

type total struct {
	tally
	width binWidth
}

func (t *tally) Add(_ int64, x float64) {
	if x == 0 {
		t.zeros++
		return
	}
	fixed := uint64(int64(math.Abs(x)*(1<<fractionBits) + 0.5))
	t.count(int(math.Float64bits(x)>>63), int(fixed>>fractionBits), 1)
	high, low := bits.Mul64(fixed, fixed)
	addWords(&t.moments[0], [3]uint64{fixed})
	addWords(&t.moments[1], [3]uint64{low, high})
}

func (t *tally) count(side, bin int, count int64) {
	if missing := bin + 1 - len(t.bins[side]); missing > 0 {
		t.bins[side] = append(t.bins[side], make([]int64, missing)...)
	}
	t.bins[side][bin] += count
}

func addWords(sum *[3]uint64, x [3]uint64) {
	var carry uint64
	sum[0], carry = bits.Add64(sum[0], x[0], 0)
	sum[1], carry = bits.Add64(sum[1], x[1], carry)
	sum[2] += x[2] + carry
}

func (t *tally) Flush() error {
	for side, counts := range t.bins {
		for bin, count := range counts {
			t.total.count(side, bin, count)
		}
		addWords(&t.total.moments[side], t.moments[side])
	}
	t.total.zeros += t.zeros
	*t = tally{total: t.total, bins: [2][]int64{t.bins[0][:0], t.bins[1][:0]}}
	return nil
}

// Summarize streams through a range of n, in an embedding.
func Summarize(r value.Request, over table.Range, embedding int) (Summary, error) {
	var t total
	view := View[float64]{squarefree, func(r value.Request, s *space, _ float64) (plan viewPlan[float64], err error) {
		if err := cmp.Or(refuseDigits(r, "a summary"), refuseModulus(r, "a summary"), s.validateEmbedding(embedding)); err != nil {
			return plan, err
		}
		key := embeddingKey{index: embedding, digits: 17, guard: firstGuard}
		plan.viewCost = viewCost{once: s.embeddingCost(r.Job, key), rowSeconds: float64(s.dim) * perStatistic}
		plan.open = func(j job.Job) (func() converter[float64], error) {
			z, err := s.newNormaliser(j, key)
			if err != nil {
				return nil, err
			}
			t.width = z.width
			return func() converter[float64] { return z.inBins }, nil
		}
		return plan, nil
	}}
	if err := Table(r, over, view, func() Batch[float64] { return &tally{total: &t} }); err != nil {
		return Summary{}, err
	}
	if t.zeros == 0 && len(t.bins[0])+len(t.bins[1]) == 0 {
		return Summary{}, fault.Input("there is nothing to summarize: no n of the range is squarefree with (−1)^k·n ≡ 1 mod 4")
	}
	return t.summary(), nil
}

func (t *total) summary() Summary {
	s := Summary{Zero: t.zeros}
	for bin, count := range slices.Backward(t.bins[1]) {
		s.Negative += count
		s.Histogram = append(s.Histogram, Bin{t.width.edge(-bin - 1), t.width.edge(-bin), count})
	}
	for bin, count := range t.bins[0] {
		s.Positive += count
		s.Histogram = append(s.Histogram, Bin{t.width.edge(bin), t.width.edge(bin + 1), count})
	}
	mean := func(words [3]uint64) float64 {
		sum, _ := new(big.Int).SetBits([]big.Word{big.Word(words[0]), big.Word(words[1]), big.Word(words[2])}).Float64()
		return sum / float64(s.Positive+s.Negative+s.Zero)
	}
	unit := math.Ldexp(t.width.edge(1), -fractionBits)
	s.MeanAbs, s.MeanSquare = mean(t.moments[0])*unit, mean(t.moments[1])*unit*unit
	s.Alpha, s.Gamma = fit(s.MeanAbs, s.MeanSquare)
	return s
}

// fit solves Γ(1/α)²/(Γ(1/2α)·Γ(3/2α)) = M_1²/M_2, whose left side rises with α towards 3/4, and puts
// γ = (M_2·Γ(1/2α)/Γ(3/2α))^α. It gives 0 and 0 if α would not be between 1/20 and 20.
func fit(meanAbs, meanSquare float64) (alpha, gamma float64) {
	excess := func(alpha float64) float64 {
		return math.Pow(math.Gamma(1/alpha), 2)/(math.Gamma(0.5/alpha)*math.Gamma(1.5/alpha)) - meanAbs*meanAbs/meanSquare
	}
	low, high := 1.0/20, 20.0
	if enclosed := excess(low) < 0 && excess(high) > 0; !enclosed { // also for a NaN
		return 0, 0
	}
	for range 64 {
		alpha = (low + high) / 2
		if excess(alpha) < 0 {
			low = alpha
		} else {
			high = alpha
		}
	}
	return alpha, math.Pow(meanSquare*math.Gamma(0.5/alpha)/math.Gamma(1.5/alpha), alpha)
}
