package main

import (
	"fmt"
	"slices"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/quadl/quadl/asmgen/emit"
)

// tileDepth is the number of products that a sum gets before the next one has its turn.
const tileDepth = 4

// An avx2Tile is many sums of products, taken in one pass. AVX2 has too few registers for them, so they
// stay in the array wide. Each is two Vecs there, the low and the high word, as addWideVector reads them.
type avx2Tile struct {
	pass
	splitter
	wide operand.Mem
}

func newAVX2Tile(name, params, doc string, sums int) avx2Tile {
	x.TEXT(name, x.NOSPLIT, "func(wide *Vec, "+params+", n int)")
	x.Pragma("noescape")
	x.Doc(name + " writes the two words of each sum of " + doc)
	t := avx2Tile{newPass(&avx2{}, "avx2", nil, 0), newSplitter(), scalars("wide")}
	empty := t.newSum(nil)
	for i := range sums {
		for _, half := range halves {
			t.save(empty, i, half)
		}
	}
	return t
}

func (t avx2Tile) save(s *avx2Sum, i, half int) {
	t.store(s.low, at(t.wide, 2*i).Offset(half))
	t.store(s.high, at(t.wide, 2*i+1).Offset(half))
}

// include adds count products to one half of the i-th sum.
func (t avx2Tile) include(i, half, count int, factors func(d int) (a, b vector)) {
	s := &avx2Sum{splitter: t.splitter, low: t.load(at(t.wide, 2*i).Offset(half)), high: t.load(at(t.wide, 2*i+1).Offset(half))}
	for d := range count {
		s.addProduct(factors(d))
	}
	t.save(s, i, half)
}

// loadRun loads one half of each of the next count Vecs.
func (t avx2Tile) loadRun(stream operand.Mem, half, count int) (run []vector) {
	for d := range count {
		run = append(run, t.load(at(stream, d).Offset(half)))
	}
	return run
}

// defineWideBand emits the sums of Ring.BandDots. Its rows are read side by side, which is a third
// faster from main memory than one after another.
func defineWideBand(rows int) {
	t := newAVX2Tile("wideBandVector", "a **Vec, x *Vec", fmt.Sprintf("a[i][t] * x[t], for i < %d, t < n <= maxDot.", rows), rows)
	a, column := streams("a", rows, t.position), t.each("x")
	t.groups(tileDepth, func(depth int) {
		for h, half := range halves {
			factors := t.loadRun(column, half, depth)
			for i := range a {
				for d := h; d < depth; d += len(halves) {
					x.PREFETCHNTA(at(a[i], d+tileDepth)) // read once, so it should not push x out of the cache
				}
				t.include(i, half, depth, func(d int) (vector, vector) { return t.load(at(a[i], d).Offset(half)), factors[d] })
			}
		}
	})
	leave()
}

// defineCrossTile emits the products of Winograd's identity, which Ring.addCrossTiles states.
func defineCrossTile(rows, columns int) {
	t := newAVX2Tile("crossTileVector", "a, b **Vec",
		fmt.Sprintf("(a[i][t] + b[j][n+t]) * (a[i][n+t] + b[j][t]), for i < %d, j < %d, t < n <= maxCross.", rows, columns), rows*columns)
	later := emit.Param("n") // the position of the element n + t
	x.SHLQ(operand.U8(6), later)
	a, b := streams("a", rows, t.position), streams("b", columns, t.position)
	second := func(stream operand.Mem) operand.Mem { return operand.Mem{Base: stream.Base}.Idx(later, 1) }
	t.groups(tileDepth, func(depth int) {
		var ahead []operand.Mem
		for _, stream := range slices.Concat(b, a) {
			for d := range depth {
				ahead = append(ahead, at(stream, d+2*tileDepth), at(second(stream), d+2*tileDepth))
			}
		}
		for j := range b {
			for _, half := range halves {
				early, late := t.loadRun(b[j], half, depth), t.loadRun(second(b[j]), half, depth)
				for i := range a {
					for range min(3, len(ahead)) { // spread out, so that they do not wait for one another
						x.PREFETCHT0(ahead[0])
						ahead = ahead[1:]
					}
					t.include(i*columns+j, half, depth, func(d int) (vector, vector) {
						return ymm(x.VADDPD, at(a[i], d).Offset(half), late[d]), ymm(x.VADDPD, at(second(a[i]), d).Offset(half), early[d])
					})
				}
			}
		}
	}, cursor{operand.Mem{Base: later}, vecBytes})
	leave()
}
