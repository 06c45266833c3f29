package classno

import (
	"math"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// certified is h(D) for a fundamental D < −4, with no hypothesis. The search only proposes a number h.
// A subgroup of that order shows that h divides h(D), and a rough count of the reduced forms that h(D) < 2h.
func certified(j job.Job, d arith.Discriminant) (uint64, error) {
	g := groupOf(d)
	found, err := g.propose(j, len(arith.Factor(d.Abs())))
	if err != nil {
		return 0, err
	}
	if err := g.exhibit(found); err != nil {
		return 0, err
	}
	h := found.classNumber()
	bound, err := g.formsBound(j, 2*h)
	switch {
	case err != nil:
		return 0, err
	case bound < h:
		return 0, fault.Check("discriminant %s has %d classes but at most %d reduced forms; please report this", g, h, bound)
	case bound >= 2*h: // no such D is known, but none is ruled out
		return Count(j, d)
	}
	return h, nil
}

// exhibit proves that the proposed number of squares divides the true one. For each prime of which the
// search has proved too low a power, it builds a subgroup of the squares whose order is the full power.
func (g group) exhibit(found proposal) error {
	for _, missing := range arith.Factor(found.squares / found.proved) {
		cofactor := found.squares
		for cofactor%missing.P == 0 {
			cofactor /= missing.P
		}
		part, order := newSylow(g, missing.P), found.squares/cofactor
		for f := range g.primeForms {
			f = g.power(f, 2*cofactor)
			if g.power(f, order).a != 1 || part.taken == maxGenerators {
				break
			}
			part.add(f)
			if part.order >= order {
				break
			}
		}
		if part.order != order {
			return g.errNotFound()
		}
	}
	return nil
}

// formsBound is an upper bound on the number of reduced forms. It is below wanted, if that can be had.
//
// A reduced form has a ≤ x = √(|D|/3). For each a there are ρ(a) classes b mod 2a with b² ≡ D mod 4a, so
// h(D) ≤ Σ_{a ≤ x} ρ(a), which is about 1.15·h(D). ρ is multiplicative: ρ(p^e) is 1 + χ_D(p), but is 0 for
// p | D and e > 1. So the sum can only grow if every prime from some y on is taken to split. y starts at √x,
// which sum needs, and doubles; about x^0.6 is usually enough.
func (g group) formsBound(j job.Job, wanted uint64) (uint64, error) {
	x := arith.Isqrt(g.size.Low / 3)
	known := census{live: make([]livePrime, 0, 512), symbols: make([]symbol, 0, 256)}
	for y := arith.Isqrt(x); ; y = 2 * known.end() {
		for known.end() <= y {
			if err := j.Err(); err != nil {
				return 0, err
			}
			known.extend(g)
		}
		if bound := 1 + known.sum(x, 0); bound < wanted || known.end() > x {
			return bound, nil
		}
	}
}

// A census is what is known of ρ: its values at the primes of the first bands.
type census struct {
	bands, primes int
	live          []livePrime // those with ρ(p) > 0, rising
	symbols       []symbol    // scratch space
}

type livePrime struct{ p, rho, before uint32 } // before is Σ ρ over the smaller primes

func (c *census) end() uint64 { return uint64(c.bands) * bandWidth }

// extend takes one more band. The list of live primes always ends with a mark that has their total.
func (c *census) extend(g group) {
	c.symbols = g.appendSymbols(c.symbols[:0], c.bands)
	c.bands, c.primes = c.bands+1, c.primes+len(c.symbols)
	count, total := max(len(c.live)-1, 0), uint32(0)
	if len(c.live) > 0 {
		total = c.live[count].before
	}
	live := slices.Grow(c.live, len(c.symbols)+1)[:count+len(c.symbols)+1]
	for _, s := range c.symbols {
		rho := uint32(1 + s.chi)
		live[count] = livePrime{s.p, rho, total}
		count, total = count+int(rho+1)/2, total+rho
	}
	live[count] = livePrime{p: math.MaxUint32, before: total}
	c.live = live[:count+1]
}

// overPrimes bounds Σ ρ(p) over the primes p ≤ n. Beyond the census it uses Dusart's inequality
// π(n) ≤ n/log n · (1 + 1.2762/log n).
func (c *census) overPrimes(n uint64) uint64 {
	if n >= c.end() {
		log := math.Log(float64(n))
		primes := uint64(float64(n)/log*(1+1.2762/log)) + 1
		return uint64(c.live[len(c.live)-1].before) + 2*(primes-uint64(c.primes))
	}
	first := 0 // ends as the place of the first live prime above n
	for count := len(c.live); count > 1; count -= count / 2 {
		above := int((int64(n) - int64(c.live[first+count/2-1].p)) >> 63)
		first += count / 2 &^ above
	}
	return uint64(c.live[first].before)
}

// sum bounds Σ ρ(a) over the a from 2 to n with no prime factor below the live prime at first. The live
// prime before that one must be at most n. An a that is no prime is p^e or p^e·m, where its least prime p is
// at most √n, and the primes of m are above p.
func (c *census) sum(n uint64, first int) uint64 {
	total := c.overPrimes(n) - uint64(c.live[first].before)
	for i := first; ; i++ {
		p, rho := uint64(c.live[i].p), uint64(c.live[i].rho)
		if p*p > n {
			return total
		}
		if rho == 1 {
			total += c.sum(n/p, i+1)
			continue
		}
		for rest := n / p; rest >= p; rest /= p { // rest is n/p^e, and the 1 stands for p^(e+1)
			total += 2 * (1 + c.sum(rest, i+1))
		}
	}
}
