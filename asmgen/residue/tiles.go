package main

import (
	"fmt"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func defineTiles() {
	defineTile("columnTileVector", 4, 1)
	defineTile("wideTileVector", 4, 3)
	defineAddWide()
	defineAscend("ascendVector", 1)
	defineAscend("ascendPairVector", 2)
}

// prefetchBytes ahead in each row raises the rate from main memory by about a tenth.
const prefetchBytes = 1024

// defineTile emits the dot products of each of some rows with each of some columns, in one pass.
// It is for IFMA only: AVX2 has too few registers, and is held back by arithmetic and not by loads.
func defineTile(name string, rows, columns int) {
	x.TEXT(name, x.NOSPLIT, "func(c *constants, wide *Vec, a, b **Vec, n int)")
	x.Pragma("noescape")
	x.Doc(fmt.Sprintf("%s writes the two words of each sum of a[i][t] * b[j][t], for i < %d, j < %d, t < n <= maxDot.",
		name, rows, columns))
	f := newIFMA(scalars("c"))
	p := newPass(f, "ifma", nil, 0)
	a, b := streams("a", rows, p.position), streams("b", columns, p.position)
	sums := make([]*ifmaSum, rows*columns)
	for i := range sums {
		sums[i] = f.emptySum()
	}
	p.loop(1, func(int) {
		factors := make([]vector, columns)
		for j := range factors {
			factors[j] = f.load(b[j])
		}
		for i := range a {
			x.PREFETCHT0(a[i].Offset(prefetchBytes))
			entry := f.load(a[i])
			for j, factor := range factors {
				sums[i*columns+j].addProduct(entry, factor)
			}
		}
	})
	wide := scalars("wide")
	for i, s := range sums {
		f.store(s.low, wide.Offset(2*i*vecBytes))
		f.store(s.high, wide.Offset((2*i+1)*vecBytes))
	}
	x.VZEROUPPER()
	x.RET()
}

// streams addresses the Vec at a common offset in each array of a list.
func streams(name string, count int, offset reg.Register) []operand.Mem {
	list, arrays := scalars(name), make([]operand.Mem, count)
	for i := range arrays {
		base := x.GP64()
		x.MOVQ(list.Offset(8*i), base)
		arrays[i] = operand.Mem{Base: base}.Idx(offset, 1)
	}
	return arrays
}

func defineAddWide() {
	x.TEXT("addWideVector", x.NOSPLIT, "func(c *constants, dst, wide *Vec, n int)")
	x.Pragma("noescape")
	x.Doc("addWideVector adds the i-th sum of a tile to dst[i].")
	f, dst, wide := newIFMA(scalars("c")), scalars("dst"), scalars("wide")
	newPass(f, "ifma", nil, 0).loop(1, func(int) {
		s := ifmaSum{f, f.load(wide), f.load(wide.Offset(vecBytes))}
		f.store(f.add(s.total(), f.load(dst)), dst)
	}, cursor{dst, vecBytes}, cursor{wide, 2 * vecBytes})
	x.VZEROUPPER()
	x.RET()
}
