package classno

import (
	"math"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// maxGenerators is far beyond need: a dozen prime forms nearly always generate the class group.
const maxGenerators = 2000

// A proposal is the outcome of a search: h(D) = genera·squares under the GRH. With no hypothesis, proved
// divides the number of squares.
type proposal struct{ genera, squares, proved uint64 }

func (p proposal) classNumber() uint64 { return p.genera * p.squares }

// search is h(D) under the GRH, for a D < −4 with so many prime factors.
func (g group) search(j job.Job, primes int) (uint64, error) {
	found, err := g.propose(j, primes)
	return found.classNumber(), err
}

// propose searches the class group, and checks the outcome.
//
// By genus theory the squares are a subgroup of index 2^(primes−1), so it is enough to find their
// number. The squares of prime forms generate larger and larger subgroups. The order of each divides
// that number, and as soon as the interval holds only one multiple of it, that is the number. The
// interval is all that rests on the GRH.
func (g group) propose(j job.Job, primes int) (proposal, error) {
	genera := uint64(1) << (primes - 1)
	bounds := g.interval(genera)
	known := subgroup{group: g, exponent: 1, order: 1}
	for f := range g.primeForms {
		// The multiples of the order in the interval are those from first to last times it.
		first, last := (bounds.low+known.order-1)/known.order, bounds.high/known.order
		if first == last {
			found := proposal{genera, first * known.order, known.order}
			if err := g.check(found.classNumber(), len(known.generators), checkedForms); err != nil {
				return proposal{}, err
			}
			return found, nil
		}
		if first > last || len(known.generators) == maxGenerators {
			break
		}
		if err := j.Err(); err != nil {
			return proposal{}, err
		}
		square := g.compose(f, f)
		rest := g.power(square, known.exponent)
		multiple, ok := g.annihilator(rest, bounds, known.exponent)
		if !ok {
			break
		}
		known.add(square, known.exponent*g.order(rest, multiple), bounds)
	}
	return proposal{}, g.errNotFound()
}

func (g group) errNotFound() error {
	return fault.Check("no class number of discriminant %s lies where the Riemann hypothesis puts it; please report this", g)
}

// annihilator is an n > 0 with f^n = 1, given that there is one in the interval divided by scale.
// The baby steps f^0, …, f^m are kept without the sign of b, so that each stands for its inverse
// too. Giant steps of 2m + 1 then go both ways from the center, near which n nearly always lies.
func (g group) annihilator(f form, bounds interval, scale uint64) (n uint64, ok bool) {
	m := int64(math.Sqrt(bounds.spread/float64(scale))) + 1
	babies := make(map[form]int64, m+1) // to ±i, with the sign that gives b ≥ 0
	signed := func(x form, i int64) (form, int64) {
		if x.b < 0 {
			return form{x.a, -x.b}, -i
		}
		return x, i
	}
	for i, x := int64(0), g.identity(); i <= m; i, x = i+1, g.compose(x, f) {
		if i > 0 && x.a == 1 {
			return uint64(i), true
		}
		key, exponent := signed(x, i)
		babies[key] = exponent
	}
	start, giant := max(int64(bounds.center/float64(scale)), m+1), g.power(f, uint64(2*m+1))
	middle := g.power(f, uint64(start))
	walks := [2]struct {
		x, step    form
		at, stride int64
	}{{middle, giant, start, 2*m + 1}, {middle, g.inverse(giant), start, -2*m - 1}}
	for moved := true; moved; {
		moved = false
		for i := range walks {
			w := &walks[i]
			if w.at != start && (w.at+m < max(int64(bounds.low/scale), 1) || w.at-m > int64(bounds.high/scale)) {
				continue
			}
			key, exponent := signed(w.x, w.at)
			if baby, found := babies[key]; found && baby != exponent {
				return uint64(max(exponent-baby, baby-exponent)), true
			}
			w.x, w.at, moved = g.compose(w.x, w.step), w.at+w.stride, true
		}
	}
	return 0, false
}

// order is the least n > 0 with f^n = 1, given a multiple of it.
func (g group) order(f form, multiple uint64) uint64 {
	for _, factor := range arith.Factor(multiple) {
		for multiple%factor.P == 0 && g.power(f, multiple/factor.P).a == 1 {
			multiple /= factor.P
		}
	}
	return multiple
}
