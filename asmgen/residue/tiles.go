package main

import (
	"fmt"
	"slices"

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

// Fetching so far ahead in each row of a tile raises the rate from main memory by about a tenth. A band
// is one stream, and needs more.
const prefetchBytes, bandPrefetchBytes = 1024, 4096

// defineTile emits the dot products of each of some rows with each of some columns, in one pass.
func defineTile(name string, rows, columns int) {
	constants := declare(name, "wide *Vec, a, b **Vec",
		fmt.Sprintf("writes the two words of each sum of a[i][t] * b[j][t], for i < %d, j < %d, t < n <= maxDot.", rows, columns))
	ifmaTile(newIFMA(operand.Mem{Base: constants}), rows, columns)
	leave()
	x.Label("avx2")
	avx2Tile(rows, columns)
	leave()
}

func ifmaTile(f *ifma, rows, columns int) {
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
}

// avx2Tile keeps its sums in memory, for lack of registers, and adds a few products to each in turn.
func avx2Tile(rows, columns int) {
	const depth = 6
	p, wide := newPass(&avx2{}, "avx2", nil, 0), scalars("wide")
	empty := newSplitter().newSum(nil)
	save := func(s *avx2Sum, to operand.Mem) {
		p.store(s.low, to)
		p.store(s.high, at(to, 1))
	}
	for i := range rows * columns * len(halves) {
		save(empty, at(wide, i/2*2).Offset(halves[i%2]))
	}
	a, b := streams("a", rows, p.position), streams("b", columns, p.position)
	p.groups(depth, func(group int) {
		var ahead []operand.Mem
		for _, stream := range slices.Concat(a, b) {
			for t := range group {
				ahead = append(ahead, at(stream, t).Offset(prefetchBytes))
			}
		}
		for j := range b {
			for _, half := range halves {
				factors := make([]vector, group)
				for t := range factors {
					factors[t] = p.load(at(b[j], t).Offset(half))
				}
				for i := range a {
					for range min(2, len(ahead)) { // spread out, so that they do not wait for one another
						x.PREFETCHT0(ahead[0])
						ahead = ahead[1:]
					}
					place, s := at(wide, 2*(i*columns+j)).Offset(half), *empty
					s.low, s.high = p.load(place), p.load(at(place, 1))
					for t, factor := range factors {
						s.addProduct(p.load(at(a[i], t).Offset(half)), factor)
					}
					save(&s, place)
				}
			}
		}
	})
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
	const stored, spare = 4, 12 // Vecs for each column; bits that IFMA ignores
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
			x.PREFETCHT0(at(band, i).Offset(bandPrefetchBytes))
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
	leave()
}
