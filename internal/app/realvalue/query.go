package realvalue

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/value"
)

// The limits on s.
const (
	MaxPoint = 1_000_000_000
	MaxRange = 100_000 // values of s in one range
)

const (
	guardBits     = 20      // beyond the digits; about one value in 2^guardBits needs a second attempt
	maxAttempts   = 7       // each has four times the extra bits of the one before
	maxBatchDiscs = 1 << 18 // a batch holds about so many discs at most, unless one s has more
	maxBatchRange = 512     // and so many values of s
	maxExplained  = 24      // the routes of more orbits or values of s are not told one by one
)

// An orbit is some conjugates of a primitive character, without their Euler factors at the extra primes.
type orbit struct {
	general.Orbit
	extraPrimes []uint64
}

// only is the orbit with other exponents.
func (o *orbit) only(exponents []int) *orbit {
	return &orbit{general.Orbit{Chi: o.Chi, Exponents: exponents}, o.extraPrimes}
}

// fits reports whether χ(−1) = (−1)^k, or 1−k is the 0 of ζ(0). Otherwise 1−k is a trivial zero.
func (o *orbit) fits(k arith.Weight) bool { return o.Chi.Odd() == k.Odd() || o.hasPole(k) }

func (o *orbit) hasPole(k arith.Weight) bool { return k == 1 && o.Chi.Conductor() == 1 }

// vanishesAtZero reports whether a missing Euler factor 1 − χ(p)/p^s is 0 at s = 1−k.
func (o *orbit) vanishesAtZero(k arith.Weight) bool {
	return k == 1 && slices.ContainsFunc(o.extraPrimes, func(p uint64) bool { return o.Chi.Class(p) == 0 })
}

// weightOf is the k with s = k or s = 1−k.
func weightOf(s int) arith.Weight { return arith.Weight(max(s, 1-s)) }

// A query is a request for discs.
type query struct {
	value.Request
	limits     job.Job // the job before it was admitted, which judges the cost of a further attempt
	orbits     []*orbit
	modulus    uint64 // of all the characters, or 0 if no transform is to be considered
	derivative bool
	norm       bool // a χ that is not real has no extra primes and gives L(χ, s)·L(χ̄, s), which needs no root number
	bits       int  // the relative accuracy that is wanted
	// needs reports whether a disc is wanted of the orbit at s.
	needs func(o *orbit, s int) bool
}

// Digits validates the options of a request for rounded values, and is the number of digits.
func Digits(r value.Request) (int, error) {
	switch {
	case r.Modulus != nil:
		return 0, fault.Input("a rounded value has no residue: drop Options.Mod")
	case r.Digits > decimal.MaxDigits:
		return 0, fault.Input("Options.Digits is %d, and the limit is 10^6", r.Digits)
	}
	return cmp.Or(r.Digits, decimal.DefaultDigits), nil
}

func newQuery(r value.Request, orbits []*orbit, modulus uint64, from, to int) (q query, err error) {
	r.Digits, err = Digits(r)
	switch {
	case err != nil:
		return q, err
	case from > to:
		return q, fault.Input("the range of s from %d to %d is empty: give the lower end first", from, to)
	case from < -MaxPoint || to > MaxPoint:
		return q, fault.Input("s is beyond the limit |s| ≤ 10^9")
	case to-from >= MaxRange:
		return q, fault.Input("the range of s has %d values, and the limit is 10^5: ask for it in parts", to-from+1)
	}
	q = query{Request: r, limits: r.Job, orbits: orbits, modulus: modulus}
	q.bits = decimal.Bits(r.Digits) + guardBits + bits.Len(uint(q.count()))
	return q, nil
}

func (q query) count() (count int) {
	for _, o := range q.orbits {
		count += len(o.Exponents)
	}
	return count
}

// A batch is the discs at some consecutive s, all positive or none.
type batch struct {
	step
	from, to int
	tasks    []*task // by orbit
}

// discs are those of an orbit at s, by exponent, once the batch has run. They are nil if none is needed.
func (b batch) discs(orbit, s int) []ball.Ball {
	t := b.tasks[orbit]
	i, found := slices.BinarySearchFunc(t.wants, weightOf(s), func(w *want, k arith.Weight) int { return cmp.Compare(w.k, k) })
	if !found {
		return nil
	}
	return t.wants[i].discs
}

// each admits the whole range, and then gives the batches to use in turn. Each s has so many
// real numbers to print.
func (q *query) each(from, to, printed int, use func(b batch) error) error {
	length := min(max(1, maxBatchDiscs/max(1, q.count())), maxBatchRange)
	var batches []batch
	var total job.Cost
	for first := from; first <= to; first = batches[len(batches)-1].to + 1 {
		last := min(first+length-1, to)
		if first <= 0 {
			last = min(last, 0)
		}
		b, err := q.plan(first, last)
		if err = cmp.Or(err, q.Err()); err != nil {
			return err
		}
		batches, total = append(batches, b), total.Then(b.Plus(roundingCost(q.Job, (last-first+1)*printed, q.bits)))
		if refusal := q.Refusal(total); refusal != nil { // the rest need not be planned
			total.Seconds *= float64(to-from+1) / float64(last-from+1)
			return cmp.Or(q.Admit(total), refusal)
		}
	}
	if err := q.Admit(total); err != nil {
		return err
	}
	if len(q.orbits)*(to-from+1) > maxExplained {
		q.Explain("routes: chosen by cost, for %d Galois orbits and %d values of s", len(q.orbits), to-from+1)
		q.Job = q.WithExplain(nil)
	}
	for i, b := range batches {
		if err := b.run(q.Part(b.Seconds / total.Seconds)); err != nil {
			return err
		}
		if err := use(b); err != nil {
			return err
		}
		batches[i] = batch{}
	}
	q.Reach(1)
	return nil
}

// refine computes the discs at s with more and more bits, until decide accepts them.
func (q query) refine(s int, decide func(b batch, attempt int) (decided bool, err error)) error {
	q.Job = q.WithProgress(nil)
	for attempt := 1; attempt < maxAttempts; attempt++ {
		q.bits += 16 << (2 * attempt)
		q.Explain("precision: the disc at s = %d does not round one way; again with %d bits", s, q.bits)
		b, err := q.plan(s, s)
		if err = cmp.Or(err, q.limits.Refusal(b.Cost)); err != nil {
			return err
		}
		if err := b.run(q.Job); err != nil {
			return err
		}
		if decided, err := decide(b, attempt); decided || err != nil {
			return err
		}
	}
	return cmp.Or(q.Err(), fault.Check("the value at s = %d does not round one way even at %d bits: ask for other Options.Digits", s, q.bits))
}

// bitsAt is the accuracy of L(χ, k) that rounds both its parts. The imaginary part is about p^−k/u or more,
// for the least p at which χ is not real.
func (q query) bitsAt(o *orbit, s int) int {
	order := o.Chi.Order()
	if q.norm || order <= 2 {
		return q.bits
	}
	extra := max(4, bits.Len(uint(order))-bits.Len(uint(q.count()))) // q.bits allows for the count already
	for p := uint64(2); s > 0; p++ {
		class := o.Chi.Class(p)
		if class > 0 && 2*class != order && !slices.ContainsFunc(o.extraPrimes, func(extra uint64) bool { return p%extra == 0 }) {
			return q.bits + extra + int(float64(s)*math.Log2(float64(p)))
		}
	}
	return q.bits + extra
}

// Discs plans discs of L(χ_D, k) for from ≤ k ≤ to, good to about 2^−bits. The plan's Run admits nothing.
func Discs(r value.Request, d arith.Discriminant, from, to, bits int) (cost job.Cost, run func(j job.Job) ([]ball.Ball, error), err error) {
	q := query{Request: r, orbits: OfDiscriminant(d, nil).orbits, bits: bits, needs: func(*orbit, int) bool { return true }}
	b, err := q.plan(from, to)
	return b.Cost, func(j job.Job) (discs []ball.Ball, err error) {
		err = b.run(j)
		for k := from; k <= to && err == nil; k++ {
			discs = append(discs, b.discs(0, k)[0])
		}
		return discs, err
	}, err
}
