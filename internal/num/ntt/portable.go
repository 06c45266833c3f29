package ntt

import (
	"math/bits"
	"unsafe"

	"github.com/quadl/quadl/internal/num/arith"
)

const portableLeaf = 4

// portableLoops keep every residue from 0 to p − 1, and multiply with Montgomery's radix R = 2^64.
var portableLoops = loops{
	leaf: portableLeaf, radixBits: 64, seconds: portableLevelSeconds, constants: montgomeryConstants(64),
	load: loadPortable, store: scalePortable, scale: scalePortable, addWords: addWordsPortable, combine: combinePortable,
	forward2: forward2Portable, inverse2: inverse2Portable, forward4: forward4Portable, inverse4: inverse4Portable,
	multiply: multiplyPortable,
}

func montgomery(c *[4]uint64) arith.Montgomery { return arith.Montgomery{P: c[0], Inverse: c[1]} }

func loadPortable(dst, a *uint64, n int, c *[4]uint64) {
	scalePortable(dst, a, n, montgomery(c).Mul(c[2], 1), c)
}

func scalePortable(dst, a *uint64, n int, s uint64, c *[4]uint64) {
	m, out := montgomery(c), unsafe.Slice(dst, n)
	for i, x := range unsafe.Slice(a, n) {
		out[i] = m.Mul(x, s)
	}
}

func addWordsPortable(dst, a *uint64, n int, s uint64, c *[4]uint64) {
	m, out := montgomery(c), unsafe.Slice(dst, n)
	for i, x := range unsafe.Slice(a, n) {
		out[i] = m.Add(out[i], m.Mul(x, s))
	}
}

func combinePortable(dst, a, b *uint64, n int, s, t uint64, c *[4]uint64) {
	m, out, second := montgomery(c), unsafe.Slice(dst, n), unsafe.Slice(b, n)
	for i, x := range unsafe.Slice(a, n) {
		out[i] = m.Add(m.Mul(x, s), m.Mul(second[i], t))
	}
}

// span is the words that a level touches, from the first to the last.
func span(data *uint64, parts, part, run int) []uint64 { return unsafe.Slice(data, (parts-1)*part+run) }

func forward2Portable(data *uint64, blocks, part, run int, roots, _ *uint64, c *[4]uint64) {
	m, words := montgomery(c), span(data, 2*blocks, part, run)
	for j, w := range unsafe.Slice(roots, blocks) {
		a, b := words[2*j*part:][:run], words[(2*j+1)*part:][:run]
		for i, x := range a {
			y := m.Mul(b[i], w)
			a[i], b[i] = m.Add(x, y), m.Sub(x, y)
		}
	}
}

func inverse2Portable(data *uint64, blocks, part, run int, roots, _ *uint64, c *[4]uint64) {
	m, words := montgomery(c), span(data, 2*blocks, part, run)
	for j, w := range unsafe.Slice(roots, blocks) {
		a, b := words[2*j*part:][:run], words[(2*j+1)*part:][:run]
		for i, x := range a {
			a[i], b[i] = m.Add(x, b[i]), m.Mul(x+m.P-b[i], w)
		}
	}
}

func forward4Portable(data *uint64, blocks, part, run int, roots, next *uint64, c *[4]uint64) {
	if run == part {
		forward2Portable(data, blocks, 2*part, 2*run, roots, nil, c)
	} else { // one block
		forward2Portable(data, 1, 2*part, run, roots, nil, c)
		forward2Portable(&span(data, 2, part, run)[part], 1, 2*part, run, roots, nil, c)
	}
	forward2Portable(data, 2*blocks, part, run, next, nil, c)
}

func inverse4Portable(data *uint64, blocks, part, run int, roots, next *uint64, c *[4]uint64) {
	inverse2Portable(data, 2*blocks, part, run, next, nil, c)
	if run == part {
		inverse2Portable(data, blocks, 2*part, 2*run, roots, nil, c)
	} else { // one block
		inverse2Portable(data, 1, 2*part, run, roots, nil, c)
		inverse2Portable(&span(data, 2, part, run)[part], 1, 2*part, run, roots, nil, c)
	}
}

func multiplyPortable(dst, a, b *uint64, n int, add bool, roots *uint64, c *[4]uint64) {
	const leaf = portableLeaf
	m, rSquared := montgomery(c), c[2]
	out, first, second, ws := unsafe.Slice(dst, n), unsafe.Slice(a, n), unsafe.Slice(b, n), unsafe.Slice(roots, n/(2*leaf))
	for j := range n / leaf {
		w, y, z := ws[j/2], [leaf]uint64(second[j*leaf:]), (*[leaf]uint64)(out[j*leaf:])
		if j%2 == 1 {
			w = m.P - w
		}
		var x [2 * leaf]uint64 // R·w·a, then R·a
		for i, coefficient := range first[j*leaf:][:leaf] {
			x[leaf+i] = m.Mul(coefficient, rSquared)
			x[i] = m.Mul(x[leaf+i], w)
		}
		for i := range z {
			var wide arith.Int128
			for s, factor := range y {
				wide = wide.Plus(arith.Product(x[leaf+i-s], factor))
			}
			multiple, _ := bits.Mul64(wide.Low*m.Inverse, m.P)
			sum := m.Sub(wide.High, multiple)
			if add {
				z[i] = m.Add(z[i], sum)
			} else {
				z[i] = sum
			}
		}
	}
}
