package cusp

import (
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/decimal"
)

const (
	// A value is first computed with firstGuard bits beyond its digits. Each failure to round doubles them.
	firstGuard, maxGuard = 64, 1 << 14
)

// An embeddingKey names an embedding at one precision.
type embeddingKey struct {
	index         int // from 1, by rising a
	digits, guard int
	central       bool // the constant of the central values is wanted too,
	doubleCheck   bool // and the coefficients behind that constant are computed twice
}

func (key embeddingKey) bits() int { return decimal.Bits(key.digits) + key.guard }

func (key embeddingKey) precision() ball.Prec { return ball.Prec(key.bits()) }

// An embedding is the eigenvector as real numbers: v_i is within 2 of v[i]/2^bits, and v_1 = 1 is exact.
type embedding struct {
	embeddingKey
	v        row
	rounder  *decimal.Rounder
	constant ball.Ball // if central
}

func (s *space) validateEmbedding(index int) error {
	switch {
	case 1 <= index && index <= s.dim:
		return nil
	case s.dim == 1:
		return fault.Input("there is no embedding %d at k = %d: the only one is 1", index, s.k)
	}
	return fault.Input("there is no embedding %d at k = %d: they count from 1 to %d", index, s.k, s.dim)
}

func (s *space) embed(j job.Job, key embeddingKey) (*embedding, error) {
	return s.embeddings.get(key, func() (*embedding, error) {
		formSeconds, vectorSeconds := s.formCost(j).Seconds, s.vectorCost(j, key).Seconds
		total := s.embeddingCost(j, key).Seconds
		f, err := s.form(j.Part(formSeconds / total))
		if err != nil {
			return nil, err
		}
		m := &embedding{embeddingKey: key, rounder: decimal.NewRounder(key.digits, key.guard)}
		if m.v, err = f.vector(j, int(s.k)+1, key.index-1, key.bits()); err != nil {
			return nil, err
		}
		j.Reach((formSeconds + vectorSeconds) / total)
		if key.central {
			m.constant, err = s.centralConstant(j.Part(1-(formSeconds+vectorSeconds)/total), m)
		}
		return m, err
	})
}

// vector is each v_i·2^bits to within 2, at the index-th root. By Deligne, |a| < 2^sizeBits for
// sizeBits = k + 1. The terms of a v_i cancel, so the precision rises until the discs are small enough.
func (f *eigenform) vector(j job.Job, sizeBits, index, bits int) (row, error) {
	v := newRow(len(f.numerators))
	v[0].Lsh(big.NewInt(1), uint(bits))
	if len(v) == 1 {
		return v, nil
	}
	a, err := isolate(f.polynomial, sizeBits, index)
	for extra := 4 * sizeBits; err == nil; extra *= 2 {
		prec, small := ball.Prec(bits+extra), true
		if a, err = a.refine(j, int(prec)-sizeBits); err != nil {
			break
		}
		x, inverse := a.ball(), prec.Inv(ball.Big(f.denominator))
		for i := 1; i < len(v) && small && j.Err() == nil; i++ {
			sum := ball.Int(0)
			for _, c := range slices.Backward(f.numerators[i]) {
				sum = prec.Add(prec.Mul(sum, x), ball.Big(c))
			}
			small = prec.Mul(sum, inverse).ToFixed(v[i], bits) <= 2
		}
		if small {
			return v, j.Err()
		}
	}
	return nil, err
}

// coefficient is c(n) = Σ e_i(n)·v_i.
func (m *embedding) coefficient(e row) ball.Ball {
	sum, term, longest := new(big.Int), new(big.Int), math.Inf(-1)
	for i, x := range e {
		sum.Add(sum, term.Mul(x, m.v[i]))
		if i > 0 && x.Sign() != 0 {
			longest = max(longest, float64(x.BitLen()))
		}
	}
	return ball.Big(sum).Widen(longest + math.Log2(float64(2*len(e)))).Shift(-m.bits())
}

// rational reports whether c(n) is, in which case it is e_1(n). For the v_i are a basis of Q(a), and v_1 = 1.
func rational(e row) bool {
	return !slices.ContainsFunc(e[1:], func(x *big.Int) bool { return x.Sign() != 0 })
}

// refining calls attempt with the embedding, and then with finer and finer ones, until it succeeds.
func (s *space) refining(j job.Job, m *embedding, attempt func(*embedding) bool) (err error) {
	for !attempt(m) {
		key := m.embeddingKey
		key.guard *= 2
		if err := j.Err(); err != nil {
			return err
		}
		if key.guard > maxGuard {
			return fault.Check("a value at k = %d is too near 0 or a tie to be rounded; please report this, and try other Options.Digits", s.k)
		}
		if m, err = s.embed(j.Quiet(), key); err != nil {
			return err
		}
	}
	return nil
}
