package ntt

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// A format is the ranges in which a kernel keeps its loose and its tight residues.
type format struct {
	*field
	loose, tight [2]int64
}

func formatOf(kernel job.Kernel) format {
	const p = prime0
	f := format{fieldOf(loopsOf(kernel), p), [2]int64{0, p - 1}, [2]int64{0, p - 1}}
	if f.doubles {
		f.loose, f.tight = [2]int64{-p * 213 / 100, p * 213 / 100}, [2]int64{-p, p}
	} else if kernel == job.IFMA {
		f.loose, f.tight = [2]int64{0, 4*p - 1}, [2]int64{0, 2*p - 1}
	}
	return f
}

func (f format) residue(x int64) uint64 { return uint64(x+4*int64(f.P)) % f.P }

// extremes is words near the ends of a range or near ±p/2, and their residues.
func (f format) extremes(rng *rand.Rand, bounds [2]int64, n int) (words, residues []uint64) {
	for range n {
		near := rng.Int64N(2 << rng.IntN(44))
		x := [...]int64{bounds[0] + near, bounds[1] - near, int64(f.P/2) - near, int64(f.P/2) + near}[rng.IntN(4)]
		word := uint64(x)
		if f.doubles {
			word = math.Float64bits(float64(x))
		}
		words, residues = append(words, word), append(residues, f.residue(x))
	}
	return words, residues
}

func (f format) check(t *testing.T, name string, words, want []uint64, bounds [2]int64) {
	for i, word := range words {
		x := int64(word)
		if f.doubles {
			x = int64(math.Float64frombits(word))
		}
		if x < bounds[0] || x > bounds[1] || f.residue(x) != want[i] {
			t.Fatalf("%s gave %d, which is not %d modulo p within %d", name, x, want[i], bounds)
		}
	}
}

// Whole transforms rarely come near the bounds on which exactness rests, so here the loops start at them.
func TestLoopsKeepTheirBounds(t *testing.T) {
	eachKernel(t, func(t *testing.T, j job.Job, rng *rand.Rand) {
		const part = 8
		f := formatOf(j.Kernel)
		for range 2000 {
			_, w := f.extremes(rng, f.tight, 3)
			roots := []uint64{f.factor(w[0]), f.factor(w[1]), f.factor(w[2])}
			pairs := [][3]int{{0, 2, 0}, {1, 3, 0}, {0, 1, 1}, {2, 3, 2}} // two parts and a root

			x, want := f.extremes(rng, f.loose, 4*part)
			for i := range 4 * part {
				pair := pairs[i/part]
				a, b := &want[pair[0]*part+i%part], &want[pair[1]*part+i%part]
				product := arith.MulMod(*b, w[pair[2]], f.P)
				*a, *b = f.Add(*a, product), f.Sub(*a, product)
			}
			f.forward4(&x[0], 1, part, part, &roots[0], &roots[1], &f.c)
			f.check(t, "forward4", x, want, f.loose)

			x, want = f.extremes(rng, f.tight, 4*part)
			for i := range 4 * part {
				pair := pairs[3-i/part]
				a, b := &want[pair[0]*part+i%part], &want[pair[1]*part+i%part]
				*a, *b = f.Add(*a, *b), arith.MulMod(f.Sub(*a, *b), w[pair[2]], f.P)
			}
			f.inverse4(&x[0], 1, part, part, &roots[0], &roots[1], &f.c)
			f.check(t, "inverse4", x, want, f.tight)

			x, want = f.extremes(rng, f.loose, 16)
			a, first := f.extremes(rng, f.loose, 16)
			b, second := f.extremes(rng, f.loose, 16)
			for i := range want {
				leaf := i / f.leaf
				for s := range f.leaf {
					term := arith.MulMod(first[i], second[leaf*f.leaf+s], f.P)
					if i%f.leaf+s >= f.leaf {
						term = arith.MulMod(term, [...]uint64{w[leaf/2], f.P - w[leaf/2]}[leaf%2], f.P)
					}
					at := leaf*f.leaf + (i+s)%f.leaf
					want[at] = f.Add(want[at], term)
				}
			}
			f.multiply(&x[0], &a[0], &b[0], 16, true, &roots[0], &f.c)
			f.check(t, "multiply", x, want, f.tight)
		}
	})
}
