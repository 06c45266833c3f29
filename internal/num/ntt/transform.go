package ntt

import (
	"fmt"
	"math/bits"
	"unsafe"

	"github.com/quadl/quadl/internal/job"
)

const (
	leastSize  = 64
	grainWords = 32 // a spectrum is cut at a multiple of this, and of a sixteenth of its size
)

// Size is the number of words in a buffer for polynomials of n coefficients.
func Size(n int) int { return 1 << bits.Len(uint(max(n, leastSize)-1)) }

// spectrumWords is how many words of such a buffer the spectrum takes.
func spectrumWords(n int) int {
	grain := max(Size(n)/16, grainWords)
	return (max(n, 1) + grain - 1) / grain * grain
}

// Make returns so many zero words that start on a cache line.
func Make(words int) []uint64 {
	memory := make([]uint64, words+7)
	skip := -uintptr(unsafe.Pointer(&memory[0])) % 64 / 8
	return memory[skip:][:words:words]
}

// A Transform takes polynomials modulo a prime to spectra and back. What a spectrum holds depends
// on the kernel. Sums and products of spectra are spectra. If the Transform is for Size coefficients,
// they are those of polynomials modulo x^Size − 1; otherwise no result may have more coefficients
// than it is for. Its methods may be called at once, and fail only if the job is cancelled.
type Transform struct {
	Size int // the words in a buffer

	field *field
	job   job.Job
	words int // of a spectrum
}

// New is the Transform for n coefficients modulo p, a prime between 2^14 and 2^50 that is 1 modulo
// Size(n). Prime gives such primes.
func New(j job.Job, p uint64, n int) Transform {
	if p>>14 == 0 || p>>50 != 0 || (p-1)%uint64(Size(n)) != 0 {
		panic(fmt.Sprintf("ntt: no transform of length %d modulo %d", n, p))
	}
	return fieldOf(loopsOf(j.Kernel), p).transform(j, n)
}

func (f *field) transform(j job.Job, n int) Transform {
	return Transform{Size: Size(n), field: f, job: j, words: spectrumWords(n)}
}

func (t *Transform) walk(r *roots) walk {
	return walk{field: t.field, job: t.job, roots: r, stored: r.first(t.Size / t.field.leaf / 2)}
}

// Forward sets dst to the spectrum of the coefficients src, which are any words. src may be the
// start of dst.
func (t Transform) Forward(dst, src []uint64) error {
	t.forward(dst, src)
	return t.job.Err()
}

func (t *Transform) forward(dst, src []uint64) {
	// While src fits the lower half of a block, both halves of the next level are src itself.
	f, size, words := t.field, max(1<<bits.Len(uint(max(len(src), 1)-1)), grainWords), t.words
	_ = dst[:t.Size] // the loops do not check bounds
	if size <= taskWords {
		f.fill(dst, src, size, words, 0, size)
	} else {
		chunks(t.job, size, func(from, count int) { f.fill(dst, src, size, words, from, from+count) })
	}
	w := t.walk(&f.roots)
	w.forwardEach(dst[:t.Size], size, 0, words)
	w.release()
}

// fill loads src[from:to], with zeros after its end, into each block of a size that starts below words.
func (f *field) fill(dst, src []uint64, size, words, from, to int) {
	whole := min(max(len(src)&^7, from), to)
	if whole > from {
		f.load(&dst[from], &src[from], whole-from, &f.c)
	}
	rest := copy(dst[whole:to], src[min(whole, len(src)):])
	clear(dst[whole+rest : to])
	if rest > 0 {
		f.load(&dst[whole], &dst[whole], 8, &f.c)
	}
	for start := size; start < words; start += size {
		copy(dst[start+from:], dst[from:to])
	}
}

// Inverse replaces a spectrum by its coefficients, from 0 to p − 1.
func (t Transform) Inverse(x []uint64) error {
	f := t.field
	_ = x[:t.Size] // the loops do not check bounds
	chunks(t.job, t.words, func(from, count int) { f.scale(&x[from], &x[from], count, f.one, &f.c) })
	t.inverse(x)
	t.toWords(x)
	return t.job.Err()
}

// inverse takes a tight spectrum to its coefficients times the number of leaves, tight.
func (t *Transform) inverse(x []uint64) {
	clear(x[t.words:t.Size])
	w := t.walk(&t.field.inverseRoots)
	w.inverse(x[:t.Size], 0, t.words)
	w.release()
}

// toWords takes the result of inverse to the coefficients, from 0 to p − 1.
func (t *Transform) toWords(x []uint64) {
	f := t.field
	s := f.factor(f.over(t.Size / f.leaf))
	chunks(t.job, t.words, func(from, count int) { f.store(&x[from], &x[from], count, s, &f.c) })
}

// Mul sets dst, which may be a or b, to the product of two spectra.
func (t Transform) Mul(dst, a, b []uint64) error {
	t.multiply(dst, a, b, false)
	return t.job.Err()
}

// MulAdd adds the product of two spectra to the spectrum dst.
func (t Transform) MulAdd(dst, a, b []uint64) error {
	t.multiply(dst, a, b, true)
	return t.job.Err()
}

func (t *Transform) multiply(dst, a, b []uint64, add bool) {
	_, _, _ = dst[:t.words], a[:t.words], b[:t.words] // the loops do not check bounds
	f := t.field
	if t.words <= taskWords {
		f.multiplyLeaves(dst, a, b, 0, t.words, add)
	} else {
		chunks(t.job, t.words, func(from, count int) { f.multiplyLeaves(dst, a, b, from, from+count, add) })
	}
}

func (f *field) multiplyLeaves(dst, a, b []uint64, from, to int, add bool) {
	pair := 2 * f.leaf
	w := walk{field: f, roots: &f.roots, stored: f.roots.first(Size(to) / pair)}
	for ; from < to; from += cachedWords {
		f.multiply(&dst[from], &a[from], &b[from], min(cachedWords, to-from), add, w.run(0, from/pair, cachedWords/pair), &f.c)
	}
	w.release()
}

// Combine sets dst, which may be a or b, to s·a + u·b for spectra a and b and any words s and u.
func (t Transform) Combine(dst []uint64, s uint64, a []uint64, u uint64, b []uint64) error {
	t.field.combined(t.job, dst[:t.words], s, a[:t.words], u, b[:t.words])
	return t.job.Err()
}
