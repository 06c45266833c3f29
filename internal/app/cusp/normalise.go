package cusp

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
)

// A normaliser finds b(n) = c(n)/n^(k/2 − 1/4) as a float64, with the right sign. Its numerator and
// denominator can both be far beyond that range, so their exponents are kept apart.
type normaliser struct {
	*space
	job       job.Job
	embedding *embedding
	mantissas []float64 // v_i is about mantissas[i]·2^exponents[i]
	exponents []int
	width     binWidth
	perBin    float64 // 1/width
}

// A binWidth is digit·10^exponent, for the digit 1, 2 or 5.
type binWidth struct{ digit, exponent int }

// edge is so many widths, as the float64 that prints as that short decimal.
func (w binWidth) edge(count int) float64 {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", count*w.digit, w.exponent), 64)
	return x
}

// newNormaliser also chooses the width of the bins, near a tenth of the root mean square of the b(n) with
// n ≤ leastKnown. So the width is the same for every range, and the histograms of shards can be added.
func (s *space) newNormaliser(j job.Job, key embeddingKey) (*normaliser, error) {
	m, err := s.embed(j, key)
	if err != nil {
		return nil, err
	}
	z := &normaliser{space: s, job: j, embedding: m}
	for _, v := range m.v {
		z.mantissas, z.exponents = append(z.mantissas, ball.Leading(v, v.BitLen())), append(z.exponents, v.BitLen()-m.bits())
	}
	squares, count := 0.0, 0.0
	for _, n := range s.admissibles(leastKnown) {
		if n%2 == 1 && s.discriminant(n).IsFundamental() {
			b, err := z.at(n, s.known[n])
			if err != nil {
				return nil, err
			}
			squares, count = squares+b*b, count+1
		}
	}
	thirds := int(math.Round(3 * math.Log10(math.Sqrt(squares/count)/10))) // 1, 2 and 5 are about a third of a decade apart
	step := (thirds%3 + 3) % 3
	z.width = binWidth{[...]int{1, 2, 5}[step], (thirds - step) / 3}
	z.perBin = 1 / z.width.edge(1)
	return z, nil
}

// inBins is b(n) in units of the width.
func (z *normaliser) inBins(n uint64, e row) (float64, error) {
	b, err := z.at(n, e)
	x := b * z.perBin
	if err == nil && math.Abs(x) >= maxBins-1 {
		err = fault.Check("the normalised coefficient at k = %d, n = %d is %g, far beyond any histogram; please report this", z.k, n, b)
	}
	return x, err
}

func (z *normaliser) at(n uint64, e row) (float64, error) {
	// n^(k/2 − 1/4) is root^(2k−1) for the fourth root of n, which is divisor·2^shift.
	root, shift := math.Frexp(math.Sqrt(math.Sqrt(float64(int64(n)))))
	divisor, exponent := 1.0, 2*int(z.k)-1
	shift *= exponent
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			divisor *= root
		}
		root *= root
	}
	sum, size := 0.0, 0.0
	for i, x := range e {
		term := ball.Leading(x, shift-z.exponents[i]) * z.mantissas[i]
		sum, size = sum+term, size+math.Abs(term)
	}
	if size == 0 {
		return 0, nil
	}
	if math.Abs(sum) >= size*0x1p-16 {
		return sum / divisor, nil
	}
	// The terms nearly cancel. They do not cancel exactly, as the v_i are independent over Q.
	err := z.refining(z.job, z.embedding, func(m *embedding) bool {
		c, fixed := m.coefficient(e), new(big.Int)
		scale := 64 - int(c.Log2())
		precise := c.ToFixed(fixed, scale) < 4
		sum = ball.Leading(fixed, scale+shift)
		return precise
	})
	return sum / divisor, err
}
