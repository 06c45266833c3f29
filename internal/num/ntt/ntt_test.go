package ntt

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

func eachKernel(t *testing.T, test func(t *testing.T, j job.Job, rng *rand.Rand)) {
	for _, kernel := range job.Kernels() {
		t.Run(kernel.String(), func(t *testing.T) {
			test(t, job.New(t.Context()).WithKernel(kernel).WithThreads(3), rand.New(rand.NewPCG(1, 2)))
		})
	}
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// randomSeries is at times all of the largest size, as a residue from 0 or as one around 0.
func randomSeries(rng *rand.Rand, m uint64, n int) []uint64 {
	a, style := make([]uint64, n), rng.IntN(6)
	for i := range a {
		switch style {
		case 0:
			a[i] = m - 1
		case 1:
			a[i] = min(m/2+rng.Uint64N(2), m-1)
		default:
			a[i] = rng.Uint64N(m)
		}
	}
	return a
}

func addMod(a, b, m uint64) uint64 { return arith.Montgomery{P: m}.Add(a, b) }

// schoolbook is the plain twin of Product, with x^cycle = 1.
func schoolbook(m uint64, a, b []uint64, n, cycle int) []uint64 {
	c := make([]uint64, n)
	for i, x := range a {
		for k, y := range b {
			if at := (i + k) % cycle; at < n {
				c[at] = addMod(c[at], arith.MulMod(x, y, m), m)
			}
		}
	}
	return c
}

func valueAt(m uint64, a []uint64, x uint64) (value uint64) {
	for _, c := range slices.Backward(a) {
		value = addMod(arith.MulMod(value, x, m), c%m, m)
	}
	return value
}

func TestPrimes(t *testing.T) {
	p := uint64(1<<50 + 1)
	for i := range 8 {
		for p -= 1 << 32; !arith.IsPrime(p); p -= 1 << 32 {
		}
		if Prime(i) != p {
			t.Errorf("prime %d is %d, not %d", i, Prime(i), p)
		}
	}
}

func TestSpectraMatchSchoolbook(t *testing.T) {
	eachKernel(t, func(t *testing.T, j job.Job, rng *rand.Rand) {
		for i := range 150 {
			p := []uint64{Prime(0), Prime(5), 65537, 998244353, 1<<50 - 28<<24 + 1}[i%5]
			n := 1 + rng.IntN(8<<rng.IntN(7))
			lenA := rng.IntN(n + 1)
			lenB := min(n+1-lenA, n)
			if i%3 == 0 { // cyclic
				n = Size(n)
				lenB = n
			}
			m := []uint64{p, math.MaxUint64}[i%2]
			a, b, s, u := randomSeries(rng, m, lenA), randomSeries(rng, m, lenB), rng.Uint64(), rng.Uint64()
			tr := New(j, p, n)
			x, y, z := randomSeries(rng, m, tr.Size), randomSeries(rng, m, tr.Size), Make(tr.Size)
			must(t, tr.Forward(x, a), tr.Forward(y, y[:copy(y, b)]), tr.Mul(z, x, y), tr.Combine(z, s, z, u, x))
			must(t, tr.MulAdd(z, y, x), tr.Inverse(z), tr.Inverse(x))
			for i, c := range schoolbook(p, a, b, n, tr.Size) {
				var own uint64
				if i < len(a) {
					own = a[i] % p
				}
				if want := addMod(arith.MulMod(c, s%p+1, p), arith.MulMod(own, u, p), p); z[i] != want || x[i] != own {
					t.Fatalf("modulo %d, lengths %d and %d of %d: coefficient %d is wrong", p, lenA, lenB, n, i)
				}
			}
		}
	})
}

// The longest of these needs roots that are not stored.
func TestLongProductsHoldAtAPoint(t *testing.T) {
	eachKernel(t, func(t *testing.T, j job.Job, rng *rand.Rand) {
		for i, n := range []int{3000, 9000, 1 << 14, 40000, 70001, 150000, 1<<20 + 1<<18} {
			if testing.Short() && n > 1e6 {
				continue
			}
			m := []uint64{Prime(1), 1<<64 - 59, 100003}[i%3]
			lenA := 1 + rng.IntN(n)
			a, b, x := randomSeries(rng, m, lenA), randomSeries(rng, m, n+1-lenA), rng.Uint64N(m)
			c, err := Product(j, m, a, b, n)
			if err != nil || valueAt(m, c, x) != arith.MulMod(valueAt(m, a, x), valueAt(m, b, x), m) {
				t.Errorf("modulo %d, length %d: wrong, or %v", m, n, err)
			}
		}
	})
}

func TestSeriesMatchSchoolbook(t *testing.T) {
	eachKernel(t, func(t *testing.T, j job.Job, rng *rand.Rand) {
		for i := range 200 {
			m := []uint64{max(rng.Uint64()>>rng.IntN(64), 2), Prime(i % 4), math.MaxUint64, 1<<22 + 15, 1<<47 + 5}[i%5]
			length := func() int { return rng.IntN(4 << rng.IntN(8)) }
			a, b, n := randomSeries(rng, m, length()), randomSeries(rng, m, length()), length()
			want := schoolbook(m, a, b, n, math.MaxInt)
			if got, err := Product(j, m, a, b, n); err != nil || !slices.Equal(got, want) {
				t.Fatalf("modulo %d, lengths %d, %d, %d: wrong product, or %v", m, len(a), len(b), n, err)
			}
			from := n / 3
			if len(b) <= n {
				if got, err := productByHalves(j, m, a, b, from, n); err != nil || !slices.Equal(got, want[from:]) {
					t.Fatalf("modulo %d, lengths %d, %d, %d: wrong product by halves, or %v", m, len(a), len(b), n, err)
				}
			}
			q, err := Quotient(j, m, a, b, n)
			if len(b) == 0 || arith.GCD(b[0], m) != 1 {
				if !errors.Is(err, fault.ErrInput) {
					t.Fatalf("a divisor with no inverse gave %v", err)
				}
			} else if err != nil || len(q) != n || !slices.Equal(schoolbook(m, q, b, n, math.MaxInt), append(a, make([]uint64, n)...)[:n]) {
				t.Fatalf("modulo %d, lengths %d, %d, %d: wrong quotient, or %v", m, len(a), len(b), n, err)
			}
		}
	})
}

func TestIntegersMatchMathBig(t *testing.T) {
	eachKernel(t, func(t *testing.T, j job.Job, rng *rand.Rand) {
		for i := range 100 {
			var x, y big.Int
			for k, z := range []*big.Int{&x, &y} {
				n := 1 + rng.IntN(2<<rng.IntN(11))
				if i%10 == k {
					n += 3 * taskWords
				}
				digits := make([]big.Word, n)
				for at, c := range randomSeries(rng, math.MaxUint64, n) {
					digits[at] = big.Word(c + 1)
				}
				z.SetBits(digits)
			}
			z := make([]big.Word, len(x.Bits())+len(y.Bits()))
			Integers(j.Kernel, 1+i%3, z, x.Bits(), y.Bits())
			again := make([]big.Word, len(z))
			NewFactor(j.Kernel, 1+i%2, y.Bits(), len(z)+rng.IntN(len(z))).Times(1+i%3, again, x.Bits())
			if !slices.Equal(again, z) || new(big.Int).SetBits(z).Cmp(new(big.Int).Mul(&x, &y)) != 0 {
				t.Fatalf("wrong product of %d and %d words", len(x.Bits()), len(y.Bits()))
			}
		}
	})
}

func TestCancelledCallsFail(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	j, a := job.New(ctx), slices.Repeat([]uint64{1}, 1<<17)
	tr := New(j, Prime(0), len(a))
	_, product := Product(j, 7, a, a, len(a))
	_, quotient := Quotient(j, 7, a, a, len(a))
	for i, err := range []error{product, quotient, tr.Forward(a, a), tr.Mul(a, a, a), tr.Combine(a, 1, a, 1, a), tr.Inverse(a)} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
}

// BenchmarkTransform times each step on one thread, for a word, beside the estimate of a transform.
func BenchmarkTransform(b *testing.B) {
	for _, kernel := range job.Kernels() {
		for _, n := range []int{1 << 8, 1 << 11, 1 << 16, 1 << 20, 1 << 24} {
			tr := New(job.New(b.Context()).WithKernel(kernel).WithThreads(1), Prime(0), n)
			x := Make(n)
			for _, step := range []struct {
				name string
				run  func() error
			}{
				{"forward", func() error { return tr.Forward(x, x) }},
				{"mul", func() error { return tr.Mul(x, x, x) }},
				{"inverse", func() error { return tr.Inverse(x) }},
			} {
				b.Run(fmt.Sprintf("%v/n=%d/%s", kernel, n, step.name), func(b *testing.B) {
					for b.Loop() {
						if err := step.run(); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/word")
					b.ReportMetric(1e9*Seconds(kernel, n)/float64(n), "estimated-ns/word")
				})
			}
		}
	}
}
