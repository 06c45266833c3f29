package ntt

import (
	"context"
	"math/big"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/quadl/quadl/internal/job"
)

// MaxIntegerWords is the longest that the shorter factor of Integers may be. A sum of this many
// products of words is below the product of three primes.
const MaxIntegerWords = 1 << 21

var scratch = sync.Pool{New: func() any { return new([]uint64) }}

// Integers sets z to x·y. It has len(x) + len(y) words, and may share memory with x and y, which
// are not empty. The kernel must be one that runs here.
func Integers(kernel job.Kernel, threads int, z, x, y []big.Word) {
	size := Size(len(z))
	memory := borrow(4 * size)
	defer scratch.Put(memory)
	all, g, j := *memory, trioOf(kernel), uncancelled(threads)
	g.convolve(j, [][]uint64{all[:size], all[size : 2*size], all[2*size : 3*size]}, all[3*size:], words(x), words(y), len(z))
	g.toInteger(j, z, all, size)
}

// A Factor is an integer with its spectra, which spare each product by it a third of the transforms.
// It is immutable.
type Factor struct {
	Kernel  job.Kernel
	longest int      // the words of a product
	spectra []uint64 // for each prime in turn
}

// NewFactor prepares y, of 1 to MaxIntegerWords words, for products of up to so many words.
func NewFactor(kernel job.Kernel, threads int, y []big.Word, longest int) *Factor {
	f := &Factor{kernel, longest, Make(3 * Size(longest))}
	for i, field := range trioOf(kernel).fields {
		t := field.transform(uncancelled(threads), longest)
		t.forward(f.spectra[i*t.Size:], words(y))
	}
	return f
}

// Times is Integers with the factor for y.
func (f *Factor) Times(threads int, z, x []big.Word) {
	if len(z) > f.longest {
		panic("ntt: the product is longer than its factor was prepared for")
	}
	size := Size(f.longest)
	memory := borrow(3 * size)
	defer scratch.Put(memory)
	g, j := trioOf(f.Kernel), uncancelled(threads)
	for i, field := range g.fields {
		t, product := field.transform(j, f.longest), (*memory)[i*size:]
		t.forward(product, words(x))
		t.multiply(product, product, f.spectra[i*size:], false)
		t.inverse(product)
	}
	g.toInteger(j, z, *memory, size)
}

func uncancelled(threads int) job.Job {
	return job.Job{Context: context.Background(), Threads: threads}
}

// borrow takes at least so many words from scratch.
func borrow(words int) *[]uint64 {
	memory := scratch.Get().(*[]uint64)
	if len(*memory) < words {
		*memory = Make(words)
	}
	return memory
}

// toInteger is carry for all of z, on the job's threads.
func (g *trio) toInteger(j job.Job, z []big.Word, all []uint64, size int) {
	if j.Threads == 1 || len(z) <= 2*taskWords {
		g.carry(z, all, size, 0, len(z))
		return
	}
	carries := make([][2]uint64, (len(z)+taskWords-1)/taskWords)
	chunks(j, len(z), func(from, count int) { carries[from/taskWords] = g.carry(z, all, size, from, from+count) })
	for i, c := range carries {
		for at := (i + 1) * taskWords; c != [2]uint64{} && at < len(z); at++ {
			sum, overflow := bits.Add64(uint64(z[at]), c[0], 0)
			z[at], c = big.Word(sum), [2]uint64{c[1] + overflow, 0}
		}
	}
}

func words(x []big.Word) []uint64 { return unsafe.Slice((*uint64)(unsafe.Pointer(&x[0])), len(x)) }

// carry sets z[from:to] to the sum of the coefficients there, each at its word, and returns what
// overflows. Their residues are in three buffers of a size, one after the other.
func (g *trio) carry(z []big.Word, all []uint64, size, from, to int) (overflow [2]uint64) {
	for ; from < to; from += cachedWords / 2 {
		end := min(from+cachedWords/2, to)
		g.digits([][]uint64{all, all[size:], all[2*size:]}, size, from, (end+7)&^7)
		overflow[0], overflow[1] = carryDigits(z[from:end], all[from:], all[size+from:], all[2*size+from:], overflow[0], overflow[1])
	}
	return overflow
}

// carryDigits sets z to the carry plus Σ 2^(64i)·(d0 + p0·d1 + p0·p1·d2)[i], and returns the next carry.
func carryDigits(z []big.Word, d0, d1, d2 []uint64, carryLow, carryHigh uint64) (_, _ uint64) {
	const bothHigh, bothLow = prime0 * prime1 >> 64, prime0 * prime1 & (1<<64 - 1)
	d0, d1, d2 = d0[:len(z)], d1[:len(z)], d2[:len(z)]
	var c uint64
	for i := range z {
		high, low := bits.Mul64(d1[i], prime0)
		h, l := bits.Mul64(d2[i], bothLow)
		low, c = bits.Add64(low, l, 0)
		high, _ = bits.Add64(high, h, c)
		low, c = bits.Add64(low, d0[i], 0)
		high, _ = bits.Add64(high, carryHigh, c)
		low, c = bits.Add64(low, carryLow, 0)
		h, l = bits.Mul64(d2[i], bothHigh)
		carryLow, c = bits.Add64(high, l, c)
		carryHigh, _ = bits.Add64(h, 0, c)
		z[i] = big.Word(low)
	}
	return carryLow, carryHigh
}
