package general

import (
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// windowLength is the numbers in a window. It is no less than a block of the sweep, or a run of the check.
const windowLength = 1 << 16

// A window lists the classes of consecutive numbers, for one thread. Beyond the sieved classes, most
// numbers are d·m for a sieved m, and only the rest cost an evaluation of χ.
type window struct {
	classes *dirichlet.Classes
	order   int
	sieved  uint64 // the classes below this are found by look-up

	first  uint64
	listed []int32
	primes []uint32
}

func newWindow(chi *dirichlet.Character, classes *dirichlet.Classes) *window {
	return &window{classes: classes, order: chi.Order(), sieved: dirichlet.MaxSieved}
}

// at is the classes of the count ≤ windowLength numbers from n. It lists ahead, but not beyond end.
func (w *window) at(n, count, end uint64) []int32 {
	if n < w.first || n+count > w.first+uint64(len(w.listed)) {
		w.list(n, min(end, n+windowLength))
	}
	return w.listed[n-w.first:][:count]
}

func (w *window) list(first, end uint64) {
	const unset = dirichlet.NoClass - 1
	w.first, w.listed = first, slices.Grow(w.listed[:0], int(end-first))[:end-first]
	if end <= w.sieved {
		for i := range w.listed {
			w.listed[i] = int32(w.classes.Class(first + uint64(i)))
		}
		return
	}
	for i := range w.listed {
		w.listed[i] = unset
	}
	least, root := end/w.sieved+1, arith.Isqrt(end)+1 // from this d on, m is sieved
	for d := least; d < 2*least; d++ {
		w.markMultiples(d)
	}
	w.primes = arith.AppendPrimes(w.primes[:0], 2*least, root)
	for _, p := range w.primes {
		w.markMultiples(uint64(p))
	}
	for i, class := range w.listed {
		if class == unset {
			w.listed[i] = int32(w.classes.Class(first + uint64(i)))
		}
	}
}

func (w *window) markMultiples(d uint64) {
	own, m := w.classes.Class(d), ceilDiv(w.first, d)
	for i := m*d - w.first; i < uint64(len(w.listed)); i, m = i+d, m+1 {
		other := w.classes.Class(m)
		sum := own + other - w.order
		sum += w.order & (sum >> 63)
		w.listed[i] = int32(sum | (own|other)>>63) // NoClass is −1
	}
}
