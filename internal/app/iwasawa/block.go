package iwasawa

import (
	"cmp"
	"fmt"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table"
)

// A block finds λ for a range that fits in memory, a weight at a time. The D whose λ is not known
// yet are open, and only those are computed at the next weight. Their values are kept in words.
type block struct {
	eval.Request
	Range
	modulus uint64     // the highest power of p that fits a word
	states  []state    // of each integer from From
	open    []uint32   // the offsets of the open D from From, rising
	values  [][]uint64 // values[j][i] is v_j of the i-th open D
	rest    float64    // the share of the progress that no step has taken
	alone   []int      // λ of the D that are left to Lambda, rising
}

// A state says what is known of an integer.
type state uint8

const (
	passedOver state = iota // it is no fundamental discriminant
	isOpen                  // these first two are the marks of arith.MarkFundamental
	isAlone                 // it is left to Lambda
	closed                  // its λ is the state less this
)

// wordDigits is the most digits in base p that a word below 2^63 holds.
func wordDigits(p uint64) (digits int) {
	for rest := uint64(1 << 63); rest > p; rest /= p {
		digits++
	}
	return digits
}

func newBlock(r eval.Request, span Range) *block {
	b := &block{Request: r, Range: span, rest: 1, states: make([]state, span.width())}
	b.modulus = arith.PrimePower{P: span.P, E: wordDigits(span.P)}.Value()
	return b
}

func (b *block) at(offset uint32) arith.Discriminant { return b.From + arith.Discriminant(offset) }

// findOpen opens the fundamental D. Those whose conductor is a power of p are left to Lambda, which
// knows about the pole.
func (b *block) findOpen() {
	root := arith.Isqrt(max(b.From.Abs(), b.To.Abs()))
	if root < 8*b.width() {
		arith.MarkFundamental(b.states, b.From, arith.AppendPrimes(nil, 3, root+1))
	} else { // too few integers to pay for the primes of a sieve
		for i := range b.states {
			if b.at(uint32(i)).IsFundamental() {
				b.states[i] = isOpen
			}
		}
	}
	b.open = make([]uint32, 0, int(arith.FundamentalDensity*float64(len(b.states))*1.01)+16)
	for i, s := range b.states {
		switch d := b.at(uint32(i)); {
		case s != isOpen:
		case d == 1 || d.Abs() == b.P:
			b.states[i] = isAlone
		default:
			b.open = append(b.open, uint32(i))
		}
	}
}

// solve finds every λ of the block.
func (b *block) solve() error {
	b.findOpen()
	var whole job.Cost
	if b.Watched() {
		whole, _ = b.estimate(b.Request)
	}
	for n, d := 0, b.sample(); len(b.open) > 0; n++ {
		how, cost := b.choose(b.Request, n, float64(len(b.open)), cmp.Or(d, b.at(b.open[0])))
		if how == byLambda {
			b.Explain("%d discriminants are taken one by one", len(b.open))
			break
		}
		b.Explain("%d discriminants have λ ≥ %d, and need the value at k = %v, %s", len(b.open), n, weight(b.Branch, n),
			[...]string{byTable: "from a table", byValues: "a value at a time"}[how])
		share := min(cost.Seconds/whole.Seconds, b.rest)
		b.rest -= share
		if err := b.fill(b.Part(share).WithExplain(nil), n, how); err != nil {
			return err
		}
		if err := b.close(n); err != nil {
			return err
		}
	}
	return b.solveAlone(b.Part(b.rest).WithExplain(nil))
}

// each runs a task for each of so many D, on as many threads as there are D.
func (b *block) each(j job.Job, count int, task func(r eval.Request, i int) error) error {
	inner := j.WithThreads(max(j.Threads/max(count, 1), 1))
	return j.For(count, func(_, i int) error {
		part := inner.Part(1 / float64(count))
		defer part.Reach(1)
		return task(b.With(part), i)
	})
}

// fill appends v_n of every open D to the values.
func (b *block) fill(j job.Job, n int, how stepRoute) error {
	request, rows := b.tableAt(b.With(j), n)
	c := &column{block: b, values: make([]uint64, len(b.open)), power: arith.PowMod(b.P, uint64(rows.KFrom-1), b.modulus)}
	b.values = append(b.values, c.values)
	needs := func(d arith.Discriminant) bool { return rows.KFrom > 1 || d.Chi(b.P) != 1 } // or it is the trivial zero
	if how == byValues {
		return b.each(j, len(b.open), func(r eval.Request, i int) error {
			d := b.at(b.open[i])
			if !needs(d) {
				return nil
			}
			value, err := r.Value(d, rows.KFrom)
			if err == nil {
				c.set(i, value)
			}
			return err
		})
	}
	for i, offset := range b.open {
		if needs(b.at(offset)) {
			c.values[i] = missing
		}
	}
	rows.Keep = func(d arith.Discriminant) bool { return b.states[d-b.From] == isOpen && needs(d) }
	return table.Run(request, rows, func() table.Batch { return &batch{column: c} })
}

// close tests the n-th divided difference of each open D, and keeps open those where it is no unit.
func (b *block) close(n int) error {
	form, kept := newDifference(b.P, n), 0
	divisor, modulus := form.divisor.Uint64(), form.modulus.Uint64()
	coefficients := make([]uint64, n+1)
	for j, c := range form.coefficients {
		coefficients[j] = c.Uint64()
	}
	for i, offset := range b.open {
		sum := uint64(0)
		for j, values := range b.values {
			sum += arith.MulMod(coefficients[j], values[i], modulus)
			sum = min(sum, sum-modulus)
			values[kept] = values[i]
		}
		switch {
		case b.values[n][i] == missing:
			return fault.Check("there is no %d-integral value at D = %d, k = %v; please report this", b.P, b.at(offset), weight(b.Branch, n))
		case sum == 0:
			b.open[kept] = offset
			kept++
		case sum%divisor != 0:
			return notIntegral(b.at(offset), b.Branch, n)
		default:
			b.states[offset] = closed + state(n)
		}
	}
	b.open = b.open[:kept]
	return b.Err()
}

// solveAlone gives to Lambda the D that are still open, and those that were left to it.
func (b *block) solveAlone(j job.Job) error {
	offsets := b.open[:0]
	for i, s := range b.states {
		if s == isOpen || s == isAlone {
			b.states[i], offsets = isAlone, append(offsets, uint32(i))
		}
	}
	b.alone, b.values = make([]int, len(offsets)), nil
	return b.each(j, len(offsets), func(r eval.Request, i int) (err error) {
		b.alone[i], err = Lambda(r, b.at(offsets[i]), b.Branch)
		if err != nil && r.Err() == nil {
			err = fmt.Errorf("at D = %d: %w", b.at(offsets[i]), err)
		}
		return err
	})
}

func (b *block) deliver(deliver func(arith.Discriminant, int) error) error {
	for i, s := range b.states {
		if i%(1<<16) == 0 && b.Err() != nil {
			return b.Err()
		}
		lambda := int(s - closed)
		switch s {
		case passedOver:
			continue
		case isAlone:
			lambda, b.alone = b.alone[0], b.alone[1:]
		}
		if err := deliver(b.at(uint32(i)), lambda); err != nil {
			return err
		}
	}
	return nil
}
