package bigmath

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
)

var engines = func() (list []Engine) {
	for _, kernel := range job.Kernels() {
		list = append(list, Engine{Kernel: kernel})
	}
	return list
}()

// randomInt has exactly n ≥ 1 bits, and often long runs of ones or zeros, which stress carries.
func randomInt(rng *rand.Rand, n int) *big.Int {
	words := make([]big.Word, (n+63)/64)
	style := rng.IntN(5)
	for i := range words {
		switch {
		case style == 0, style == 1 && rng.IntN(8) > 0:
			words[i] = ^big.Word(0)
		case style != 2 || rng.IntN(50) == 0:
			words[i] = big.Word(rng.Uint64())
		}
	}
	x := new(big.Int).SetBits(words)
	return x.SetBit(x.Rsh(x, uint(64*len(words)-n)), n-1, 1)
}

// randomLength is spread evenly over the orders of magnitude up to 2^logMax.
func randomLength(rng *rand.Rand, logMax int) int { return 1 + rng.IntN(2<<rng.IntN(logMax)) }

func TestMulMatchesMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 500 {
		n := randomLength(rng, 19)
		x, y := randomInt(rng, n), randomInt(rng, 1+rng.IntN(2*n))
		if i%3 == 0 {
			x.Neg(x)
		}
		product, square := new(big.Int).Mul(x, y), new(big.Int).Mul(x, x)
		for _, e := range engines {
			z, w := new(big.Int).Set(x), new(big.Int).Set(x)
			if i%10 == 0 && e.mulByHalves(new(big.Int), y, x).Cmp(product) != 0 {
				t.Fatalf("engine %v: wrong product by halves of %d and %d bits", e, x.BitLen(), y.BitLen())
			}
			if e.Mul(z, y, z).Cmp(product) != 0 || e.Mul(w, w, w).Cmp(square) != 0 {
				t.Fatalf("engine %v: wrong product of %d and %d bits", e, x.BitLen(), y.BitLen())
			}
		}
	}
}

// (2^m − 1)(2^n − 1) has the largest coefficients, and these lengths meet every truncation.
func TestMultiplierMatchesMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		value, bound := randomInt(rng, randomLength(rng, 18)), randomLength(rng, 18)
		m := NewMultiplier(value, bound)
		for _, x := range []*big.Int{randomInt(rng, bound), randomInt(rng, 1+rng.IntN(bound)), new(big.Int)} {
			if m.Times(x).Cmp(new(big.Int).Mul(x, value)) != 0 {
				t.Fatalf("%d bits by %d, with room for %d", value.BitLen(), x.BitLen(), bound)
			}
		}
	}
}

func TestMulOfAllOnes(t *testing.T) {
	lengths := []int{1 << 18}
	for words := leastTransformWords; words < 6000; words += 1 + words/100 {
		lengths = append(lengths, words)
	}
	one := big.NewInt(1)
	for _, words := range lengths {
		for _, n := range []int{64 * words, 64 * leastTransformWords} {
			x, y := setPowerOfTwo(new(big.Int), 64*words), setPowerOfTwo(new(big.Int), n)
			x.Sub(x, one)
			want := new(big.Int).Lsh(x, uint(n))
			if Mul(y, x, y.Sub(y, one)).Cmp(want.Sub(want, x)) != 0 {
				t.Fatalf("wrong product of %d words and %d bits", words, n)
			}
		}
	}
}

func TestPowAndFactorial(t *testing.T) {
	for _, n := range []int64{0, 1, 2, 3, 4, 5, 20, 21, 127, 128, 129, 1000, 30001} {
		if Factorial(uint64(n)).Cmp(new(big.Int).MulRange(1, n)) != 0 {
			t.Errorf("wrong %d!", n)
		}
		x := big.NewInt(-1001)
		if Pow(x, uint64(n)).Cmp(new(big.Int).Exp(x, big.NewInt(n), nil)) != 0 {
			t.Errorf("wrong power %d", n)
		}
	}
}

func TestDivisionMatchesMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, e := range engines {
		for i := range 200 {
			n, length := randomLength(rng, 17), randomLength(rng, 17)
			if i < 3 {
				n, length = n+e.newtonBits(), length+e.newtonBits()
			}
			x, y := randomInt(rng, n+length), randomInt(rng, length)
			if i%4 == 0 {
				x.Sub(Mul(x, randomInt(rng, n), y), big.NewInt(int64(i/4%2)))
			}
			wantQ, wantR := new(big.Int).QuoRem(x, y, new(big.Int))
			if q, r := e.QuoRem(x, y); q.Cmp(wantQ) != 0 || r.Cmp(wantR) != 0 {
				t.Fatalf("engine %v: wrong quotient of %d by %d bits", e, x.BitLen(), length)
			}
			miss := Mul(x, e.Reciprocal(x, y, n), y)
			if miss.Sub(miss, setPowerOfTwo(new(big.Int), n+length)).CmpAbs(y.Lsh(y, 1)) >= 0 {
				t.Fatalf("engine %v: reciprocal of %d bits to %d is off by 2", e, length, n)
			}
		}
	}
}

func TestRounderKeepsItsErrorBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 400 {
		r := Rounder{Bits: 16 + randomLength(rng, 16)}
		// within checks that got·2^exp is want to the given units.
		within := func(name string, got *big.Int, exp int, want *big.Int, units uint64) {
			got, want = Shift(new(big.Int), got, max(exp, 0)), Shift(new(big.Int), want, max(-exp, 0))
			miss := got.Lsh(got.Sub(got, want), uint(r.Bits-2))
			if miss.CmpAbs(want.Mul(want, new(big.Int).SetUint64(units))) > 0 {
				t.Fatalf("%s to %d bits is off by over %d units", name, r.Bits, units)
			}
		}
		var x, y, z Float
		x.Mant.Set(randomInt(rng, 1+rng.IntN(r.Bits)))
		y.Mant.Set(randomInt(rng, 1+rng.IntN(2*r.Bits)))
		r.Mul(&z, &x, &y)
		within("product", &z.Mant, z.Exp, Mul(new(big.Int), &x.Mant, &y.Mant), 1)
		r.Quo(&z, &x, &y)
		within("quotient", Mul(new(big.Int), &z.Mant, &y.Mant), z.Exp, &x.Mant, 2)
		n := 1 + rng.Uint64N(15)
		r.Pow(&z, &x, n)
		within("power", &z.Mant, z.Exp, Pow(&x.Mant, n), n)
		n = max(rng.Uint64()>>rng.IntN(64), 1)
		r.Sqrt(&z, n)
		within("root", Pow(&z.Mant, 2), 2*z.Exp, new(big.Int).SetUint64(n), 4)
	}
}

// machinPi is within 1.01 of π·2^bits, from π = 16·atan(1/5) − 4·atan(1/239).
func machinPi(bits int) *big.Int {
	sum := new(big.Int)
	for _, term := range [][2]int64{{16, 5}, {-4, 239}} {
		power := new(big.Int).Lsh(big.NewInt(term[0]*term[1]), uint(bits+32))
		for n := int64(1); power.Sign() != 0; n += 2 {
			power.Quo(power, big.NewInt(-term[1]*term[1]))
			sum.Sub(sum, new(big.Int).Quo(power, big.NewInt(n)))
		}
	}
	return sum.Rsh(sum, 32)
}

func TestPiMatchesMachin(t *testing.T) {
	for _, bits := range []int{0, 1, 64, 255, 256, 257, 1000, 300, 4700, 50000} {
		miss := new(big.Int).Sub(Pi(bits), machinPi(bits))
		if miss.CmpAbs(big.NewInt(1)) > 0 {
			t.Errorf("π to %d bits is off by %v", bits, miss)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Fastest.Pi(ctx, 1e8); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled π gave %v", err)
	}
}

func TestAppendDecimalMatchesMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	cases := []*big.Int{new(big.Int), randomInt(rng, 1_500_000)}
	for n := range uint64(1300) {
		power := Pow(big.NewInt(10), n)
		cases = append(cases, power, new(big.Int).Sub(big.NewInt(1), power), randomInt(rng, randomLength(rng, 16)))
	}
	for _, x := range cases {
		if string(AppendDecimal([]byte("0x"), x)) != "0x"+x.String() {
			t.Fatalf("wrong digits for a number of %d bits", x.BitLen())
		}
	}
}

// Runs of zeros and nines across the cuts are where an inexact fraction would show.
func TestAppendDecimalOfLongRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 300 {
		want := []byte{'1' + byte(rng.IntN(9))}
		for length := 600 + randomLength(rng, 15); len(want) < length; {
			want = append(want, bytes.Repeat([]byte{"000999154"[rng.IntN(9)]}, 1+rng.IntN(1+length>>rng.IntN(8)))...)
		}
		x, _ := new(big.Int).SetString(string(want), 10)
		if !bytes.Equal(AppendDecimal(nil, x), want) {
			t.Fatalf("wrong digits for a number of %d bits", x.BitLen())
		}
	}
}

func TestAppendDecimalInAJob(t *testing.T) {
	x := randomInt(rand.New(rand.NewPCG(6, 6)), 700_000)
	want := x.Neg(x).String()
	for _, e := range engines {
		reached := 0.0
		j := job.New(t.Context()).WithKernel(e.Kernel).WithThreads(3).WithProgress(func(fraction float64) { reached = fraction })
		if got, err := AppendDecimalIn(j, nil, x); err != nil || string(got) != want || reached < 0.999 {
			t.Errorf("%v: wrong digits, or %v, at progress %g", e.Kernel, err, reached)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	j := job.New(ctx).WithProgress(func(float64) { cancel() })
	if _, err := AppendDecimalIn(j, nil, x); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled job gave %v", err)
	}
}

func benchmarkSizes(b *testing.B, run func(e Engine, x, y *big.Int)) {
	for _, words := range []int{3, 16, 48, 64, 96, 128, 160, 200, 300, 500, 1000, 2000, 4000, 16000, 250000} {
		x, y := Pow(big.NewInt(3), uint64(words*40)), Pow(big.NewInt(7), uint64(words*227/10))
		for _, e := range engines {
			b.Run(fmt.Sprintf("words=%d/%v", words, e.Kernel), func(b *testing.B) {
				for b.Loop() {
					run(e, x, y)
				}
			})
		}
	}
}

func BenchmarkMul(b *testing.B) {
	var z big.Int
	benchmarkSizes(b, func(e Engine, x, y *big.Int) { e.Mul(&z, x, y) })
}

func BenchmarkQuoRem(b *testing.B) {
	var z big.Int
	benchmarkSizes(b, func(e Engine, x, y *big.Int) { e.QuoRem(z.Lsh(y, uint(x.BitLen())), x) })
}

func BenchmarkAppendDecimal(b *testing.B) {
	var text []byte
	benchmarkSizes(b, func(_ Engine, x, _ *big.Int) { text = AppendDecimal(text[:0], x) })
}
