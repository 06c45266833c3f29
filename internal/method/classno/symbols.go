package classno

import (
	"sync"
	"sync/atomic"

	"github.com/quadl/quadl/internal/num/arith"
)

const (
	bandWidth   = 1024
	sharedBands = 32 // their tables of squares take 7 MB in all
	// A table of the squares modulo p takes as long to make as p/symbolsPerTable Kronecker symbols.
	symbolsPerTable = 64
)

// A band is the primes among bandWidth consecutive integers. As χ_D(p) is periodic in D, one table of
// the squares modulo p serves every D. A band makes its tables once the Kronecker symbols that were
// asked of it have cost as much, so a window or a list shares that work and a single D does not pay for it.
type band struct {
	once    sync.Once
	primes  []uint32
	uses    atomic.Int64
	squares atomic.Pointer[[]uint64] // for each prime p in turn, p bits: bit r says that r is a square and not 0
}

var bands [sharedBands]band

// A symbol is a prime p with χ_D(p).
type symbol struct {
	p   uint32
	chi int32
}

// appendSymbols appends the symbols of the i-th band, rising.
func (g group) appendSymbols(dst []symbol, i int) []symbol {
	primes, squares := bandAt(i)
	at := uint64(0)
	for _, prime := range primes {
		p, chi := uint64(prime), int32(0)
		if squares == nil || p == 2 || g.size.High != 0 {
			chi = int32(g.chi(int64(p)))
		} else if rest := g.size.Low % p; rest != 0 {
			bit := at + p - rest // D = −size
			chi = 2*int32(squares[bit/64]>>(bit%64)&1) - 1
		}
		dst, at = append(dst, symbol{prime, chi}), at+p
	}
	return dst
}

// bandAt is the primes of the i-th band, and their tables of squares or nil.
func bandAt(i int) (primes []uint32, squares []uint64) {
	from := uint64(i) * bandWidth
	list := func() []uint32 { return arith.AppendPrimes(nil, max(from, 2), from+bandWidth) }
	if i >= sharedBands {
		return list(), nil
	}
	b := &bands[i]
	b.once.Do(func() { b.primes = list() })
	if made := b.squares.Load(); made != nil {
		return b.primes, *made
	}
	if b.uses.Add(1) == int64(from+bandWidth)/symbolsPerTable {
		made := tabulateSquares(b.primes)
		b.squares.Store(&made)
	}
	return b.primes, nil
}

func tabulateSquares(primes []uint32) []uint64 {
	squares, at := make([]uint64, len(primes)*int(primes[len(primes)-1])/64+1), uint32(0)
	for _, p := range primes {
		for odd, square := uint32(1), uint32(0); odd < p; odd += 2 { // s² = 1 + 3 + … + (2s − 1)
			square = min(square+odd, square+odd-p)
			squares[(at+square)/64] |= 1 << ((at + square) % 64)
		}
		at += p
	}
	return squares
}
