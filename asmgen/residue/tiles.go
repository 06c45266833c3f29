package main

import (
	"fmt"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func defineTiles() {
	defineBand()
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

// defineBand emits Ring.BandDots for IFMA. The type residue.Band gives the layout.
func defineBand() {
	const stored, spare, ahead = 4, 12, 4096 // Vecs for each column; bits that IFMA ignores; bytes to prefetch
	x.TEXT("bandVector", x.NOSPLIT, "func(c *constants, dst, band, x *Vec, n int)")
	x.Pragma("noescape")
	x.Doc("bandVector adds to dst the products of a band's rows with x, for n <= maxDot.")
	f, band := newIFMA(scalars("c")), scalars("band")
	p := newPass(f, "ifma", nil, 0)
	column, sums := p.each("x"), make([]*ifmaSum, stored+1)
	for i := range sums {
		sums[i] = f.emptySum()
	}
	p.loop(1, func(int) {
		factor := f.load(column)
		var last vector
		for i := range stored {
			x.PREFETCHT0(at(band, i).Offset(ahead))
			entry := f.load(at(band, i))
			if i == 0 { // it gives all 14 of its top bits
				last = zmm(x.VPSRLQ, operand.U8(50), entry)
				entry = zmm(x.VPANDQ_BCST, literal(1<<50-1), entry)
			} else {
				last = zmm(x.VPORQ, zmm(x.VPSLLQ, operand.U8(spare), last), zmm(x.VPSRLQ, operand.U8(64-spare), entry))
			}
			sums[i].addProduct(entry, factor)
		}
		sums[stored].addProduct(last, factor)
	}, cursor{band, stored * vecBytes})
	dst := scalars("dst")
	interleave(len(sums), func(i int) { f.store(f.add(sums[i].total(), f.load(at(dst, i))), at(dst, i)) })
	x.VZEROUPPER()
	x.RET()
}
