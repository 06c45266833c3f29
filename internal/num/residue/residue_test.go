package residue

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

type plain = [Lanes]uint64

// A bench pairs a ring with plain arithmetic on the same moduli.
type bench struct {
	*testing.T
	*Ring
	rng *rand.Rand
}

func eachRing(t *testing.T, test func(b bench)) {
	for _, kernel := range job.Kernels() {
		for _, moduli := range [][]uint64{
			Primes(0, Lanes), {3, 5, 101, 65537, 1<<31 - 1, 1<<50 - 27, 1<<49 + 69}, {1<<50 - 27}, {1<<64 - 59, 1<<61 - 1},
			{1<<64 - 59, 1<<61 - 1, 1<<63 + 29, 1<<52 + 21, 17},
			Primes(8, Lanes/2), Primes(16, Lanes/2+1), // the most that skip a half, and the fewest that do not
		} {
			t.Run(kernel.String(), func(t *testing.T) {
				test(bench{t, NewRing(kernel, moduli), rand.New(rand.NewPCG(1, moduli[0]))})
			})
		}
	}
}

// random favours the extremes, where a bound on lazy reduction would break.
func (b bench) random(n int) ([]Vec, []plain) {
	vecs, values := MakeVecs(n), make([]plain, n)
	for i := range values {
		for lane, p := range b.moduli {
			values[i][lane] = []uint64{0, 1, p - 1, p / 2, b.rng.Uint64N(p), b.rng.Uint64N(p)}[b.rng.IntN(6)]
		}
		vecs[i] = b.Set(values[i])
		for lane, p := range b.moduli {
			if b.kernel.Doubles() { // the forms of either sign, up to p in size
				vecs[i][lane] = math.Float64bits(float64(values[i][lane]) - float64(p)*float64(b.rng.IntN(2)))
			}
		}
	}
	return vecs, values
}

func (b bench) mulAdd(x, y, z plain) (result plain) {
	for lane, p := range b.moduli {
		sum := new(big.Int).SetUint64(arith.MulMod(x[lane], y[lane], p))
		sum.Add(sum, new(big.Int).SetUint64(z[lane]))
		result[lane] = sum.Mod(sum, new(big.Int).SetUint64(p)).Uint64()
	}
	return result
}

func (b bench) integer(n *big.Int) (result plain) {
	for lane, p := range b.moduli {
		result[lane] = new(big.Int).Mod(n, new(big.Int).SetUint64(p)).Uint64()
	}
	return result
}

func (b bench) expect(what string, got []Vec, want func(i int) plain) {
	b.Helper()
	for i := range got {
		if b.Get(got[i]) != want(i) {
			b.Fatalf("%s, element %d modulo %v: got %v, want %v", what, i, b.moduli, b.Get(got[i]), want(i))
		}
		for lane, p := range b.moduli {
			if b.kernel == job.IFMA && slices.Contains([]string{"Recur", "MulIndexed", "MulPowers"}, what) {
				p *= 4
			}
			if b.kernel.Doubles() && math.Abs(math.Float64frombits(got[i][lane])) > float64(p) || !b.kernel.Doubles() && got[i][lane] >= p {
				b.Fatalf("%s, element %d is out of range modulo %d", what, i, p)
			}
		}
	}
}

func TestElementwiseOperationsMatchPlainArithmetic(t *testing.T) {
	eachRing(t, func(b bench) {
		const n = 500
		xs, x := b.random(n)
		ys, y := b.random(n)
		zs, z := b.random(n)
		dst, zero, one := MakeVecs(n), plain{}, b.integer(big.NewInt(1))
		b.Add(dst, xs, ys)
		b.expect("Add", dst, func(i int) plain { return b.mulAdd(x[i], one, y[i]) })
		b.Sub(dst, xs, ys)
		b.expect("Sub", dst, func(i int) plain { return b.mulAdd(y[i], b.integer(big.NewInt(-1)), x[i]) })
		b.Mul(dst, xs, ys)
		b.expect("Mul", dst, func(i int) plain { return b.mulAdd(x[i], y[i], zero) })
		for c := range 8 {
			b.Scale(dst, xs, zs[c])
			b.AddScaled(dst, ys, zs[c+1])
			b.expect("Scale and AddScaled", dst, func(i int) plain { return b.mulAdd(y[i], z[c+1], b.mulAdd(x[i], z[c], zero)) })
			ts, t := b.quadratic(n)
			short := dst[:[]int{1, 2, 3, n - 1}[c%4]]
			b.Recur(short, xs, xs[1:], ts[:len(short):len(short)], zs, &zs[c], &ys[c])
			b.expect("Recur", short, func(i int) plain {
				return b.mulAdd(b.mulAdd(z[c], t[i], y[c]), x[i], b.mulAdd(z[i], x[i+1], zero))
			})
		}
		for _, e := range []uint64{0, 1, 2, 3, 667} {
			b.Pow(dst, xs, e)
			b.expect("Pow", dst, func(i int) (power plain) {
				for lane, p := range b.moduli {
					power[lane] = arith.PowMod(x[i][lane], e, p)
				}
				return power
			})
		}
		words := []uint64{0, math.MaxUint64, 1<<52 - 1, 1 << 52}
		for len(words) < n {
			words = append(words, b.rng.Uint64()>>b.rng.IntN(64))
		}
		b.Load(dst, words)
		b.expect("Load", dst, func(i int) plain { return b.integer(new(big.Int).SetUint64(words[i])) })
		for i := range words {
			words[i] &= 1<<52 - 1
		}
		b.LoadUpTo(dst, words, 1<<52-1)
		b.expect("LoadUpTo", dst, func(i int) plain { return b.integer(new(big.Int).SetUint64(words[i])) })
	})
}

func TestSumsAndIndexedOperationsMatchPlainArithmetic(t *testing.T) {
	eachRing(t, func(b bench) {
		for _, n := range []int{1, 3, 4, 7, 100, 2*maxDot + 5} {
			xs, x := b.random(n)
			ys, y := b.random(n)
			zs, z := b.random(n)
			index, pairs, steps := make([]uint32, n), make([]Pair, n), make([]Step, n)
			pick := func() uint32 { return b.rng.Uint32N(uint32(n)) }
			dot, indexedDot := plain{}, z[0]
			for i := range n {
				index[i], pairs[i], steps[i] = pick(), Pair{pick(), pick()}, Step{pick(), pick(), pick(), pick()}
				dot, indexedDot = b.mulAdd(x[i], y[i], dot), b.mulAdd(x[i], y[index[i]], indexedDot)
			}
			totals := []Vec{b.Dot(xs, ys), zs[0]}
			b.DotIndexed(&totals[1], xs, ys, index)
			b.expect("Dot and DotIndexed", totals, func(i int) plain { return []plain{dot, indexedDot}[i] })

			b.MulIndexed(xs, ys, pairs)
			for _, pair := range pairs {
				x[pair.Dst] = b.mulAdd(x[pair.Dst], y[pair.Src], plain{})
			}
			b.expect("MulIndexed", xs, func(i int) plain { return x[i] })
			b.MulPowers(xs, ys, zs, index)
			for i, at := range index {
				x[at], y[i] = b.mulAdd(x[at], y[i], x[at]), b.mulAdd(y[i], z[i], plain{})
			}
			b.expect("MulPowers", slices.Concat(xs, ys), func(i int) plain { return [][]plain{x, y}[i/n][i%n] })
			b.Ring.Run(zs, steps)
			for _, s := range steps {
				z[s.Dst] = b.mulAdd(z[s.A], z[s.B], z[s.C])
			}
			b.expect("Run", zs, func(i int) plain { return z[i] })
		}
	})
}

// quadratic returns loaded words that are a polynomial of degree 2 in their index, as Recur needs.
func (b bench) quadratic(n int) ([]Vec, []plain) {
	words, values, vecs := make([]uint64, n), make([]plain, n), MakeVecs(n)
	start, step, curve := b.moduli[b.rng.IntN(len(b.moduli))]>>b.rng.IntN(2)%(1<<63), b.rng.Uint64N(1<<50), b.rng.Uint64N(1<<40)
	for i := range uint64(n) {
		words[i] = start + i*(step+i*curve)
		values[i] = b.integer(new(big.Int).SetUint64(words[i]))
	}
	b.Load(vecs, words)
	return vecs, values
}

// Loose values feed one another here as in the bracket sums, for long enough to outgrow a false bound.
func TestLongChainsOfLooseValuesStayInRange(t *testing.T) {
	eachRing(t, func(b bench) {
		const n, steps = 16, 300
		index, pairs := make([]uint32, n), make([]Pair, n)
		for i := range index {
			index[i], pairs[i] = uint32(i/4), Pair{uint32(i), uint32(i)}
		}
		h1s, h1 := b.random(n)
		h2s, h2 := b.random(n)
		powers, power := b.random(n)
		for range steps {
			cs, c := b.random(2*n + 2)
			ts, t := b.quadratic(n)
			b.Recur(h2s, h1s, h2s, ts, cs[n:], &cs[2*n], &cs[2*n+1])
			for i := range h2 {
				h2[i] = b.mulAdd(b.mulAdd(c[2*n], t[i], c[2*n+1]), h1[i], b.mulAdd(c[n+i], h2[i], plain{}))
			}
			h1s, h2s, h1, h2 = h2s, h1s, h2, h1
			b.expect("Recur", h1s, func(i int) plain { return h1[i] })

			rows, row := slices.Clone(h1s), slices.Clone(h1)
			b.MulPowers(rows, powers, cs, index)
			b.MulIndexed(rows, cs, pairs)
			var total [1]Vec
			b.DotIndexed(&total[0], rows, cs, index)
			for i, at := range index {
				row[at], power[i] = b.mulAdd(row[at], power[i], row[at]), b.mulAdd(power[i], c[i], plain{})
			}
			var want plain
			for i, at := range index {
				want = b.mulAdd(b.mulAdd(row[i], c[i], plain{}), c[at], want)
			}
			b.expect("DotIndexed", total[:], func(int) plain { return want })
		}
	})
}

func TestReduceMatchesBigMod(t *testing.T) {
	eachRing(t, func(b bench) {
		var values []*big.Int
		for _, size := range []int{0, 1, 49, 50, 51, 64, 800, 1600, 25600, 60000} {
			ones := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), uint(size)), big.NewInt(1))
			values = append(values, ones, new(big.Int).Div(ones, big.NewInt(-1-b.rng.Int64N(1e6))))
		}
		dst := MakeVecs(len(values))
		b.Reduce(dst, NewIntegers(values))
		b.expect("Reduce", dst, func(i int) plain { return b.integer(values[i]) })
	})
}

func TestInvertAll(t *testing.T) {
	eachRing(t, func(b bench) {
		values := []Vec{b.Int(2), b.Int(-7), b.Int(11 * 13)}
		inverses := slices.Clone(values)
		if !b.InvertAll(inverses) {
			b.Fatal("units were not inverted")
		}
		b.Mul(values, values, inverses)
		b.expect("x/x", values, func(int) plain { return b.integer(big.NewInt(1)) })
		if b.InvertAll([]Vec{b.One(), b.Uint(b.moduli[0])}) {
			b.Fatal("a zero lane was inverted")
		}
	})
}

func TestPrimesForGivesEnoughBits(t *testing.T) {
	for _, bits := range []int{0, 49, 50, 499, 999999, 1e6, 49*MaxPrimes - 1} {
		total := 0.0
		for _, p := range Primes(0, PrimesFor(bits)) {
			total += math.Log2(float64(p))
		}
		if total <= float64(bits) || total > 1.03*float64(bits)+50 {
			t.Errorf("%d bits asked for, %.1f given", bits, total)
		}
	}
	if Primes(MaxPrimes-1, 1)[0] < 1<<49 {
		t.Error("the last prime is too small")
	}
}

func TestPrimesAreAllThePrimesOfTheirForm(t *testing.T) {
	var want []uint64
	for p := uint64(1<<PrimeBits+1) - 1<<TwoAdicity; len(want) < 2000; p -= 1 << TwoAdicity {
		if p%3 == 2 && arith.IsPrime(p) {
			want = append(want, p)
		}
	}
	if !slices.Equal(Primes(5, 1995), want[5:]) {
		t.Fatal("the sequence differs from a search with Miller–Rabin")
	}
}

// The factors are as large as the bracket sums make them, for long enough to outgrow a false bound.
func TestDescendMatchesTheRecurrence(t *testing.T) {
	eachRing(t, func(b bench) {
		const n = 16
		c, one := Clenshaw{Factor: MakeVecs(n), Square: MakeVecs(n), Spare: MakeVecs(n)}, b.integer(big.NewInt(1))
		var power, ratio []plain
		c.Power, power = b.random(n)
		c.Ratio, ratio = b.random(n)
		c.B1, _ = b.random(n)
		c.B2, _ = b.random(n)
		var t []plain
		c.T, t = b.quadratic(n)
		index := make([]uint32, n)
		for i := range n {
			index[i], c.Factor[i] = b.rng.Uint32N(n), b.Plus(c.Power[i], b.One())
		}
		b.Mul(c.Square, c.T, c.T)
		b1, b2 := make([]plain, n), make([]plain, n)
		for range 200 {
			es, e := b.random(n)
			extras, extra := b.random(n)
			b.MulPowers(c.Factor, extras, es, index)
			factor := make([]plain, n)
			for i := range n {
				factor[i] = b.mulAdd(power[i], one, one)
			}
			for i, at := range index {
				factor[at] = b.mulAdd(factor[at], extra[i], factor[at])
			}
			b.Descend(&c, es, index, &es[0], &es[1])
			for i := range n {
				older := b.mulAdd(b.mulAdd(t[i], t[i], plain{}), b2[i], b.mulAdd(factor[i], e[index[i]], plain{}))
				b1[i], b2[i], power[i] = b.mulAdd(b.mulAdd(e[0], t[i], e[1]), b1[i], older), b1[i], b.mulAdd(power[i], ratio[i], plain{})
			}
			b.expect("Recur", c.B1, func(i int) plain { return b1[i] })
		}
	})
}

func TestOperationsOnSingleLanes(t *testing.T) {
	eachRing(t, func(b bench) {
		const n = 24
		xs, x := b.random(n)
		words, raw := make([]uint64, n), MakeVecs(n)
		for i := range n {
			words[i] = b.rng.Uint64()
			for lane := range Lanes {
				raw[i][lane] = b.rng.Uint64() >> b.rng.IntN(64)
			}
		}
		b.Twist(xs, words)
		b.expect("Twist", xs, func(i int) plain {
			return b.mulAdd(x[i], b.integer(big.NewInt([]int64{0, 1, 1, -1}[words[i]%4])), plain{})
		})
		copy(xs, raw)
		b.LoadLanes(xs)
		b.expect("LoadLanes", xs, func(i int) (want plain) {
			for lane, p := range b.moduli {
				want[lane] = raw[i][lane] % p
			}
			return want
		})
		for _, stride := range []int{0, 3} {
			b.Transpose(xs, raw, stride)
			for i := range n * Lanes {
				if at, lane := i/Lanes, i%Lanes; xs[at][lane] != raw[at/Lanes+lane*stride][at%Lanes] {
					b.Fatalf("Transpose at stride %d: element %d, lane %d", stride, at, lane)
				}
			}
		}
	})
}
