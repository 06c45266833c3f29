package classno

import (
	"maps"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// A subgroup is what some forms generate.
type subgroup struct {
	group
	generators []form
	exponent   uint64 // the least common multiple of their orders
	order      uint64 // divides the subgroup's order, and is a multiple of the exponent
	parts      map[uint64]*sylow
}

// add takes one more generator, with the new exponent. The exponent divides the order, and equals it if
// the subgroup is cyclic. If the bounds may still hold two multiples of the known order, add finds the
// exact order of each Sylow subgroup that could be larger than its part of the exponent.
func (s *subgroup) add(f form, exponent uint64, bounds interval) {
	s.generators, s.exponent = append(s.generators, f), exponent
	s.include(exponent)
	if len(s.generators) == 1 || s.order > bounds.high-bounds.low {
		return
	}
	if s.parts == nil {
		s.parts = map[uint64]*sylow{}
	}
	for _, factor := range arith.Factor(exponent) {
		p, cofactor := factor.P, exponent/factor.Value()
		if p > bounds.high/s.order {
			break
		}
		if s.parts[p] == nil {
			s.parts[p] = newSylow(s.group, p)
		}
		part := s.parts[p]
		for part.taken < len(s.generators) {
			part.add(s.power(s.generators[part.taken], cofactor))
		}
		s.include(part.order)
	}
}

// include records that n divides the order.
func (s *subgroup) include(n uint64) { s.order = arith.LCM(s.order, n) }

// A sylow is a group whose order is a power of p. Each member is a baby times the inverse of a
// giant, and there are about √order of each.
type sylow struct {
	group
	p, order uint64
	taken    int // the number of forms that were added
	babies   map[form]bool
	giants   []form
}

func newSylow(g group, p uint64) *sylow {
	return &sylow{group: g, p: p, order: 1, babies: map[form]bool{g.identity(): true}, giants: []form{g.identity()}}
}

func (s *sylow) holds(f form) bool {
	return slices.ContainsFunc(s.giants, func(giant form) bool { return s.babies[s.compose(f, giant)] })
}

// add enlarges the group by a form whose order is a power of p.
func (s *sylow) add(f form) {
	s.taken++
	index := uint64(1)
	for x := f; !s.holds(x); x = s.power(x, s.p) {
		index *= s.p
	}
	if index == 1 {
		return
	}
	s.order *= index
	// The new cosets are those of f^i for i < index, and i = (a baby step) + stride·(a giant step).
	stride := min(max(arith.Isqrt(s.order)/uint64(len(s.babies)), 1), index)
	for _, baby := range slices.Collect(maps.Keys(s.babies)) {
		for range stride - 1 {
			baby = s.compose(baby, f)
			s.babies[baby] = true
		}
	}
	step := s.inverse(s.power(f, stride))
	for _, giant := range s.giants {
		for range (index - 1) / stride {
			giant = s.compose(giant, step)
			s.giants = append(s.giants, giant)
		}
	}
}
