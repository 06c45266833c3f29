package dirichlet

import (
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/num/arith"
)

// part is a primitive character of prime-power conductor p^v. Conrey's χ_n(m) is
//
//	exp(2πi·ab/φ(p^v))                      for n = g^a, m = g^b and an odd p,
//	exp(2πi·(αβ/2 + ab/2^(v−2)))            for n = (−1)^α 5^a, m = (−1)^β 5^b and p = 2.
type part struct {
	prime, conductor uint64
	index            uint64 // of its label modulo the conductor
	order            uint64
	odd              bool

	// χ(m) depends only on m^cofactor (for p = 2, on ±m), which lies in the cyclic group ⟨base⟩ of
	// the given size. The generator g (or 5) has the value exp(2πi·step/size). The Legendre symbol
	// of an odd prime needs none of these.
	cofactor, base, size, step uint64
	classes                    func() map[uint64]int32 // by m^cofactor; built at first use
}

// newPart is the character that induces χ_n modulo the prime power, given the order > 1 of n.
func newPart(n uint64, f arith.PrimePower, order uint64) *part {
	p, modulus := f.P, f.Value()
	local := &part{prime: p, conductor: p, order: order, size: order}
	n %= modulus
	if p == 2 {
		local.initPowerOfTwo(n, f)
	} else if order == 2 {
		local.index, local.odd = p-1, p&3 == 3
		return local
	} else {
		for rest := order; rest%p == 0; rest /= p {
			local.conductor *= p
		}
		g := arith.PrimitiveRoot(p)
		local.step = subgroupLog(n, arith.PowMod(g, (modulus-modulus/p)/order, modulus), modulus)
		local.cofactor = local.totient() / order
		local.base = arith.PowMod(g, local.cofactor, local.conductor)
		local.index = arith.PowMod(local.base, local.step, local.conductor)
		local.odd = local.cofactor&local.step&1 == 1
	}
	local.classes = sync.OnceValue(local.listClasses)
	return local
}

func (local *part) initPowerOfTwo(n uint64, f arith.PrimePower) {
	modulus := f.Value()
	local.odd = n&3 == 3
	if local.odd {
		n = modulus - n
	}
	local.size = multiplicativeOrder(n, f)
	local.conductor = 4 * local.size
	local.cofactor, local.base = 1, 5%local.conductor
	local.step = subgroupLog(n, arith.PowMod(5, modulus/local.conductor, modulus), modulus)
	local.index = arith.PowMod(5, local.step, local.conductor)
	if local.odd {
		local.index = local.conductor - local.index
	}
}

func (local *part) totient() uint64 { return local.conductor - local.conductor/local.prime }

func (local *part) listClasses() map[uint64]int32 {
	classes := make(map[uint64]int32, local.size)
	for b, x := uint64(0), uint64(1); b < local.size; b++ {
		classes[x] = int32(b * local.step % local.size)
		x = arith.MulMod(x, local.base, local.conductor)
	}
	return classes
}

// class is the e with χ(m) = exp(2πi·e/order), or NoClass.
func (local *part) class(m uint64) int {
	m %= local.conductor
	switch {
	case m%local.prime == 0:
		return NoClass
	case local.classes == nil:
		return (1 - arith.Kronecker(int64(m), local.prime)) / 2
	case local.prime != 2:
		return int(local.classes()[powOdd(m, local.cofactor, local.conductor)])
	case m&3 == 1:
		return int(local.classes()[m])
	}
	e := uint64(local.classes()[local.conductor-m])
	if local.odd {
		e += local.order / 2
	}
	return int(e % local.order)
}

// multiplicativeOrder is the order of the unit n modulo a prime power.
func multiplicativeOrder(n uint64, f arith.PrimePower) uint64 {
	modulus := f.Value()
	order := modulus - modulus/f.P
	for _, q := range arith.Factor(order) {
		for order%q.P == 0 && arith.PowMod(n, order/q.P, modulus) == 1 {
			order /= q.P
		}
	}
	return order
}

// subgroupLog is the least a with base^a = n, for an n in ⟨base⟩, of at most MaxOrder members.
func subgroupLog(n, base, modulus uint64) uint64 {
	a := uint64(0)
	for x := uint64(1); x != n; a++ {
		x = arith.MulMod(x, base, modulus)
	}
	return a
}

// powOdd is a^e mod m for an odd m > 1 and a < m.
func powOdd(a, e, m uint64) uint64 {
	_, scaled := bits.Div64(a, 0, m) // a times Montgomery's radix
	return arith.NewMontgomery(m).TimesPower(1, scaled, e)
}
