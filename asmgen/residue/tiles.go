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
	defineCrossTile(4, 3)
	defineWideBand(5)
	defineAddWide()
	defineAscend("ascendVector", 1)
	defineAscend("ascendPairVector", 2)
}

// A tile prefetches so many bytes ahead in each row, which makes it a tenth faster from main memory.
const prefetchBytes = 1024

// defineTile emits the dot products of each of some rows with each of some columns, in one pass, for IFMA.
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
	leave()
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

// defineAddWide emits the function that reduces the two-word sums of a tile, and adds them to residues.
func defineAddWide() {
	constants := declare("addWideVector", "dst, wide *Vec", "adds the i-th sum of a tile to dst[i].")
	each := func(p pass, add func(dst, wide operand.Mem)) {
		dst, wide := p.each("dst"), scalars("wide")
		p.loop(1, func(int) { add(dst, wide) }, cursor{wide, 2 * vecBytes})
		leave()
	}
	f := newIFMA(operand.Mem{Base: constants})
	each(newPass(f, "ifma", nil, 0), func(dst, wide operand.Mem) {
		s := ifmaSum{f, f.load(wide), f.load(at(wide, 1))}
		f.store(f.add(s.total(), f.load(dst)), dst)
	})
	x.Label("avx2")
	p := newPass(&avx2{}, "avx2", nil, 0)
	each(p, func(dst, wide operand.Mem) {
		for _, half := range halves {
			wide := wide.Offset(half)
			s := avx2Sum{field: halfField(constants, half), low: p.load(wide), high: p.load(at(wide, 1))}
			s.addTo(dst.Offset(half))
		}
	})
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
			if i == 0 { // the fifth row's entry is in the top bits of the other four: 14 here, and 12 in each of the rest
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
	leave()
}
