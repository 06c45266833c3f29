package ntt

import (
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/job"
)

const (
	cachedWords = 1 << 11 // a block this long stays in the first-level cache
	taskWords   = 1 << 14 // work on fewer words is not worth waking a thread, or a look at the context
)

// A walk goes through the tree of one transform, for one goroutine. If the job is cancelled it skips
// all long steps and leaves nonsense, so its caller must return the job's error.
type walk struct {
	*field
	job    job.Job
	roots  *roots   // forward or inverse
	stored []uint64 // the first of them
	spare  *spareRoots
}

// spareRoots has room for the roots of two levels of a cached block.
type spareRoots [2][cachedWords / 4]uint64

var spares = sync.Pool{New: func() any { return new(spareRoots) }}

func (w *walk) release() {
	if w.spare != nil {
		spares.Put(w.spare)
	}
}

// run is count roots from root(first) on, where a power of two ≥ count divides first. They are
// valid until the slot, 0 or 1, is used again.
func (w *walk) run(slot, first, count int) *uint64 {
	if first < len(w.stored) {
		return &w.stored[first]
	}
	if w.spare == nil {
		w.spare = spares.Get().(*spareRoots)
	}
	w.scale(&w.spare[slot][0], &w.stored[0], max(count, 8), w.factor(w.roots.at(first)), &w.c)
	return &w.spare[slot][0]
}

// chunks covers n words by calls of task, on the job's threads, unless it is cancelled.
func chunks(j job.Job, n int, task func(from, count int)) {
	if n <= taskWords {
		task(0, n)
		return
	}
	_ = j.For((n+taskWords-1)/taskWords, func(_, i int) error {
		task(i*taskWords, min(taskWords, n-i*taskWords))
		return nil
	})
}

// pass applies a level to block number index, which has 2 or 4 parts.
func (w *walk) pass(apply level, parts int, block []uint64, index int) {
	part, roots, next, c := len(block)/parts, w.run(0, index, 1), (*uint64)(nil), &w.c
	if parts == 4 {
		next = w.run(1, 2*index, 2)
	}
	if part <= taskWords {
		apply(&block[0], 1, part, part, roots, next, c)
		return
	}
	chunks(w.job, part, func(from, count int) { apply(&block[from], 1, part, count, roots, next, c) })
}

// fork runs task for so many blocks, and shares the job's threads among them.
func (w *walk) fork(count int, task func(w *walk, i int)) {
	child := *w
	child.job.Threads, child.spare = max(w.job.Threads/count, 1), nil
	_ = w.job.For(count, func(_, i int) error {
		own := child
		task(&own, i)
		own.release()
		return nil
	})
}

// forwardEach is forward on the blocks of a size, numbered from index, that hold the needed words.
func (w *walk) forwardEach(data []uint64, size, index, needed int) {
	count := (needed + size - 1) / size
	if size >= taskWords {
		w.fork(count, func(w *walk, i int) { w.forward(data[i*size:][:size], index+i, min(size, needed-i*size)) })
		return
	}
	for i := range count {
		w.forward(data[i*size:][:size], index+i, min(size, needed-i*size))
	}
}

// forward takes the coefficients of a block to the first needed words of its spectrum.
func (w *walk) forward(block []uint64, index, needed int) {
	if n := len(block); n <= min(needed, cachedWords) {
		count := 1
		if w.oddLevels(n) {
			w.forward2(&block[0], 1, n/2, n/2, w.run(0, index, 1), nil, &w.c)
			count = 2
		}
		for part := n / count / 4; part >= w.leaf; count, part = 4*count, part/4 {
			w.forward4(&block[0], count, part, part, w.run(0, index*count, count), w.run(1, 2*index*count, 2*count), &w.c)
		}
		return
	}
	apply, parts := w.forward4, 4
	if len(block) < 4*grainWords {
		apply, parts = w.forward2, 2
	}
	w.pass(apply, parts, block, index)
	w.forwardEach(block, len(block)/parts, parts*index, needed)
}

func (w *walk) oddLevels(n int) bool { return (bits.Len(uint(n))-bits.Len(uint(w.leaf)))%2 == 1 }

// inverse takes the tight spectrum of a block to its coefficients times the number of its leaves.
// Only the first known words come as spectrum: the others come as such coefficients already.
func (w *walk) inverse(block []uint64, index, known int) {
	n := len(block)
	if known < n {
		w.inverseTruncated(block, index, known)
		return
	}
	if n > cachedWords {
		if size := n / 4; size >= taskWords {
			w.fork(4, func(w *walk, i int) { w.inverse(block[i*size:][:size], 4*index+i, size) })
		} else {
			for i := range 4 {
				w.inverse(block[i*size:][:size], 4*index+i, size)
			}
		}
		w.pass(w.inverse4, 4, block, index)
		return
	}
	for part, count := w.leaf, n/w.leaf/4; count > 0; count, part = count/4, 4*part {
		w.inverse4(&block[0], count, part, part, w.run(0, index*count, count), w.run(1, 2*index*count, 2*count), &w.c)
	}
	if w.oddLevels(n) {
		w.inverse2(&block[0], 1, n/2, n/2, w.run(0, index, 1), nil, &w.c)
	}
}

// inverseTruncated is inverse for known < len(block). The block is a + b·x^half, and its halves are
// a + rb and a − rb.
func (w *walk) inverseTruncated(block []uint64, index, known int) {
	if known == 0 {
		return
	}
	half, r := len(block)/2, w.field.roots.at(index)
	low, high := block[:half], block[half:]
	if known < half { // b is known, so a + rb is enough
		w.combined(w.job, low[known:], w.over(2), low[known:], (r+r&1*w.P)/2, high[known:])
		w.inverse(low, 2*index, known)
		w.combined(w.job, low, 2, low, w.P-r, high)
		return
	}
	known -= half
	w.inverse(low, 2*index, half)
	w.combined(w.job, high[known:], 1, low[known:], w.P-r, high[known:]) // a − rb = (a + rb) − 2rb
	w.inverse(high, 2*index+1, known)
	w.pass(w.inverse2, 2, block, index)
}

// combined sets dst to s·a + t·b, tight.
func (f *field) combined(j job.Job, dst []uint64, s uint64, a []uint64, t uint64, b []uint64) {
	first, second := f.factor(s), f.factor(t)
	if len(dst) == 0 {
		return
	}
	if len(dst) <= taskWords {
		f.combine(&dst[0], &a[0], &b[0], len(dst), first, second, &f.c)
		return
	}
	chunks(j, len(dst), func(from, count int) { f.combine(&dst[from], &a[from], &b[from], count, first, second, &f.c) })
}
