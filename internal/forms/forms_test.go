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
	"github.com/quadl/quadl/internal/num/sieve"
	"github.com/quadl/quadl/internal/vectors"
)

func expectRow(t *testing.T, what string, ring *residue.Ring, got []residue.Vec, want []*big.Rat) {
	t.Helper()
	for column, value := range want {
		parts := residue.MakeVecs(2)
		ring.Reduce(parts, residue.NewIntegers([]*big.Int{value.Num(), value.Denom()}))
		if ring.Get(ring.Times(got[column], parts[1])) != ring.Get(parts[0]) {
			t.Fatalf("%s, column %d, %v kernel modulo %v: want %v", what, column, ring.Kernel(), ring.Moduli(), value)
		}
	}
}

func compareWithPlain(t *testing.T, shape Shape, m uint64) {
	t.Helper()
	want, what := PlainRow(shape, m), fmt.Sprintf("%+v at %d", shape, m)
	var rings []*Brackets
	for i, kernel := range job.Kernels() {
		for _, moduli := range [][]uint64{residue.Primes(8*i, 8), {101, 103}, {1<<64 - 59}} {
			b, ok := NewBrackets(residue.NewRing(kernel, moduli), shape)
			if !ok {
				t.Fatalf("%s: no brackets modulo %v", what, moduli)
			}
			rings = append(rings, b)
		}
	}
	sums, err := Sums(job.New(t.Context()).WithThreads(1+int(m/8%3)), rings, m)
	if err != nil {
		t.Fatal(err)
	}
	rows, dst := NewRows(shape, []uint64{41, m}), residue.MakeVecs(2*shape.Columns)
	for i, b := range rings {
		expectRow(t, what, b.ring, sums[i], want)
		rows.Eval(b.ring, dst)
		expectRow(t, what+" as a row", b.ring, dst[shape.Columns:], want)
	}
	compareOtherSums(t, rings, m, sums)
}

// compareOtherSums compares Weighted and SumsModulo with the rows of Sums.
func compareOtherSums(t *testing.T, rings []*Brackets, m uint64, rows [][]residue.Vec) {
	t.Helper()
	shape, j := rings[0].shape, job.New(t.Context()).WithThreads(1+int(m/8%3))
	var weighted []*Brackets
	var want []residue.Vec
	for i, b := range rings {
		weights := residue.MakeVecs(shape.Columns)
		b.ring.Powers(weights, b.ring.Int(-7), b.ring.Uint(m+1<<40))
		weighted, want = append(weighted, b.Weighted(weights)), append(want, b.ring.Dot(weights, rows[i]))
		sums, err := SumsModulo(j.WithKernel(job.Kernels()[i/3%len(job.Kernels())]), shape, m, b.ring.Moduli()[0])
		for column := range shape.Columns {
			if err != nil || sums[column] != b.ring.Get(rows[i][column])[0] {
				t.Fatalf("%+v at %d, %v kernel modulo %d alone: column %d is wrong, or %v", shape, m, b.ring.Kernel(), b.ring.Moduli()[0], column, err)
			}
		}
	}
	got, err := Sums(j, weighted, m)
	for i, b := range rings {
		if err != nil || b.ring.Get(got[i][0]) != b.ring.Get(want[i]) {
			t.Fatalf("%+v at %d, %v kernel modulo %v: the weighted sum is wrong, or %v", shape, m, b.ring.Kernel(), b.ring.Moduli(), err)
		}
	}
}

func randomIndex(rng *rand.Rand, f Family, k arith.Weight, from, to int64) uint64 {
	for {
		d := arith.Discriminant(from + rng.Int64N(to-from))
		if k.Odd() {
			d = -d
		}
		if d.IsFundamental() && f.Factor(d) != 0 {
			return f.Index(d)
		}
	}
}

func TestSumsMatchTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 7))
	for _, k := range []arith.Weight{1, 2, 3, 4, 5, 6, 9, 12, 21, 30} {
		for _, f := range Families(k) {
			for _, size := range []int64{100, 20000} {
				compareWithPlain(t, f.Shape(k), randomIndex(rng, f, k, 1, size))
			}
		}
	}
}

func TestLongSumsMatchTheDefinition(t *testing.T) {
	if testing.Short() {
		t.Skip("the plain sums are slow")
	}
	rng := rand.New(rand.NewPCG(8, 9))
	for k, f := range map[arith.Weight]Family{6: {4, 0}, 9: {T, 0}, 5: {3, -1}, 7: {2, 1}} {
		compareWithPlain(t, f.Shape(k), randomIndex(rng, f, k, 7e7, 9e7))
	}
}

func TestClosedFormGivesTheKnownValues(t *testing.T) {
	ring := residue.NewRing(job.Auto, residue.Primes(0, 8))
	for _, v := range vectors.Values(t) {
		if v.K < 2 || !v.D.Fits(v.K) || v.D == 1 || v.D == -4 || v.D.Abs() > 1e10 {
			continue
		}
		weights, ok := ClosedWeights(job.New(t.Context()), ring, v.K)
		row := residue.MakeVecs(len(weights))
		if !ok || !NewRows(ClosedShape(v.K), []uint64{v.D.Abs()}).Eval(ring, row) {
			t.Fatalf("k = %d: a denominator vanishes", v.K)
		}
		expectRow(t, fmt.Sprint(v.D, v.K), ring, []residue.Vec{ring.Dot(weights, row)}, []*big.Rat{v.L})
	}
}

func TestThePaperHas9485Systems(t *testing.T) {
	count := 0
	for k := arith.Weight(2); k <= MaxSolvedWeight; k++ {
		count += len(Families(k)) - int(k&1) // all but T
	}
	if count != 9485 || len(Families(1)) != 12 {
		t.Fatalf("got %d systems, and %d at k = 1", count, len(Families(1)))
	}
}

// Long sums keep a dictionary from block to block, or at k = 2 and 3 take no ring. Rows, which the tests
// above check, does neither.
func TestLongSumsMatchRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 11))
	for _, c := range []struct {
		k arith.Weight
		f Family
	}{{2, Family{16, 0}}, {3, Family{7, -1}}, {3, Family{2, 1}}, {6, Family{4, 0}}, {9, Family{T, 0}}, {5, Family{3, -1}}, {7, Family{2, 1}}} {
		shape, m := c.f.Shape(c.k), randomIndex(rng, c.f, c.k, 2e11, 3e11)
		b, _ := NewBrackets(residue.NewRing(job.Auto, residue.Primes(0, 2)), shape)
		if !planSums(b.passes, false, shape.sequence(m), 1, 3).lasting {
			t.Fatalf("%+v at %d is too short for this test", shape, m)
		}
		want := residue.MakeVecs(shape.Columns)
		NewRows(shape, []uint64{m}).Eval(b.ring, want)
		compareOtherSums(t, []*Brackets{b}, m, [][]residue.Vec{want})
	}
}

// The stretches start at s = 0, with the greatest values that the sieve takes in a short time.
func TestWordSumsCarry(t *testing.T) {
	for _, c := range []struct {
		shape Shape
		m     uint64
	}{{Family{N: 4}.Shape(2), 4e15 + 4}, {Shape{3, 1, SigmaPair, 3}, 1e15 + 3}, {Shape{3, 1, Rho, 1}, 3 * 1220703125 * 177147}} {
		b, _ := NewBrackets(residue.NewRing(job.Auto, residue.Primes(0, 8)), c.shape)
		seq := c.shape.sequence(c.m)
		seq.Len = 2*sieve.BlockLen + 5
		p, w, want := new(program), new(workspace), residue.MakeVecs(c.shape.Columns)
		err := seq.Factor(job.New(t.Context()).WithThreads(1), func(_ int, block *sieve.Block) error {
			p.reset(c.shape.Function, false, freshLayout(b.passes, seq.Len, false))
			p.add(0, seq, block)
			b.run(t.Context(), w, p, nil, want)
			return nil
		})
		got, wordsErr := wordSums(job.New(t.Context()), []*Brackets{b}, seq)
		for column := range want {
			if err != nil || wordsErr != nil || b.ring.Get(got[0][column]) != b.ring.Get(want[column]) {
				t.Fatalf("%+v, column %d: the words differ from the ring, or %v, %v", c.shape, column, err, wordsErr)
			}
		}
	}
}

func TestTwistedTallyAtTheGreatestValue(t *testing.T) {
	const n, copies = 1<<60 - 93, 1000 // a prime that is 3 modulo 4
	block := sieve.Block{Values: slices.Repeat([]uint64{n}, copies), Smooth: slices.Repeat([]uint64{1}, copies)}
	block.Rest = block.Values
	var sums twistedTally
	sums.add(&block)
	want := big.NewInt(n)
	want.Mul(want.Sub(want.Mul(want, want), big.NewInt(1)), big.NewInt(2*copies))
	if got := sums.doubled(Shape{3, 1, SigmaPair, 2}, n); got[1].Cmp(want) != 0 || got[0].Cmp(want.Neg(want)) != 0 {
		t.Errorf("got %v", got)
	}
}

func BenchmarkSums(b *testing.B) {
	for _, c := range []struct {
		m     uint64
		k     arith.Weight
		f     Family
		rings int // 0 for SumsModulo
	}{
		{1e15 + 1, 2, Family{16, 0}, 1}, {1e15 + 1, 6, Family{16, 0}, 1}, {1e15 + 3, 3, Family{7, -1}, 1}, {1e15 + 7, 7, Family{2, 1}, 1},
		{1e13 + 1, 20, Family{16, 0}, 2}, {1e12 + 3, 21, Family{T, 0}, 2}, {1e12 + 1, 100, Family{16, 0}, 6}, {1e10 + 3, 101, Family{7, -1}, 6},
		{1e9 + 1, 300, Family{4, 0}, 12}, {1e8 + 3, 999, Family{T, 0}, 12}, {5e7 + 1, 10, Family{4, 0}, 1}, {1e13 + 1, 102, Family{16, 0}, 0},
	} {
		shape := c.f.Shape(c.k)
		for _, kernel := range job.Kernels() {
			b.Run(fmt.Sprintf("m=%d,k=%d,N=%v,%v", c.m, c.k, c.f.N, kernel), func(b *testing.B) {
				var rings []*Brackets
				for i := range c.rings {
					ring, _ := NewBrackets(residue.NewRing(kernel, residue.Primes(8*i, 8)), shape)
					rings = append(rings, ring.Weighted(ring.scale))
				}
				j := job.New(b.Context()).WithThreads(1).WithKernel(kernel)
				for b.Loop() {
					var err error
					if c.rings == 0 {
						_, err = SumsModulo(j, shape, c.m, 1e9+7)
					} else {
						_, err = Sums(j, rings, c.m)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
				perTerm := float64(b.Elapsed()) / float64(b.N*shape.Terms(c.m))
				b.ReportMetric(perTerm, "ns/term")
				b.ReportMetric(perTerm/float64(max(c.rings, 1)*shape.Brackets()), "ns/step")
			})
		}
	}
}
