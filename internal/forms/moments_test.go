package forms

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// compareMoments takes three rings that serve fewer and fewer of the shapes, and hands each row to expect.
func compareMoments(t *testing.T, kernel job.Kernel, shapes []Shape, m uint64, expect func(b *Brackets, row []residue.Vec)) {
	t.Helper()
	var rings []*Brackets
	for i := range 3 {
		rings = append(rings, NewMoments(residue.NewRing(kernel, residue.Primes(8*i, 8-3*i)), shapes[i*len(shapes)/3:]))
	}
	rows, err := Sums(job.New(t.Context()).WithThreads(1+int(m/8%3)), rings, m)
	if err != nil {
		t.Fatal(err)
	}
	for i, moments := range rings {
		for _, shape := range shapes[i*len(shapes)/3:] {
			b, _ := NewBrackets(moments.ring, shape)
			expect(b, b.FromMoments(moments, rows[i], m))
		}
	}
}

func shapesAt(f Family, ks []arith.Weight) (shapes []Shape) {
	for _, k := range ks {
		shapes = append(shapes, f.Shape(k))
	}
	return shapes
}

func TestMomentsMatchTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 13))
	for _, ks := range [][]arith.Weight{{2}, {3}, {2, 4, 6, 8, 10}, {3, 5, 7, 9}, {4, 26}, {3, 19}} {
		for _, f := range Families(ks[0]) {
			m, want := randomIndex(rng, f, ks[0], 1, 1000), map[Shape][]*big.Rat{}
			for _, shape := range shapesAt(f, ks) {
				want[shape] = PlainRow(shape, m)
			}
			for _, kernel := range job.Kernels() {
				compareMoments(t, kernel, shapesAt(f, ks), m, func(b *Brackets, row []residue.Vec) {
					expectRow(t, fmt.Sprintf("%+v at %d, from moments", b.shape, m), b.ring, row, want[b.shape])
				})
			}
		}
	}
}

// These sums have several blocks, and whole tiles of moments.
func TestLongMomentsMatchRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 15))
	for f, ks := range map[Family][]arith.Weight{{16, 0}: {2, 12, 14, 40}, {T, 0}: {5, 33, 35}, {7, -1}: {3, 13, 15}} {
		m := randomIndex(rng, f, ks[0], 3e8, 4e8)
		for _, kernel := range job.Kernels() {
			compareMoments(t, kernel, shapesAt(f, ks), m, func(b *Brackets, row []residue.Vec) {
				want := residue.MakeVecs(b.shape.Columns)
				NewRows(b.shape, []uint64{m}).Eval(b.ring, want)
				if !slices.EqualFunc(row, want, func(x, y residue.Vec) bool { return b.ring.Get(x) == b.ring.Get(y) }) {
					t.Errorf("%+v at %d, %v kernel: the moments give another row", b.shape, m, kernel)
				}
			})
		}
	}
}
