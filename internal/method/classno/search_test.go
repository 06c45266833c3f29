package classno

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/vectors"
)

func wideGroup(d *big.Int) group {
	size := new(big.Int).Abs(d)
	return group{arith.Abs128(size)}
}

// plainCompose is Dirichlet's composition and Gauss's reduction, in long integers.
func plainCompose(d *big.Int, f1, f2 form) form {
	n := big.NewInt
	mul := func(x *big.Int, ys ...int64) *big.Int {
		for _, y := range ys {
			x = new(big.Int).Mul(x, n(y))
		}
		return x
	}
	var u, v, w, scale, e big.Int
	e.GCD(&scale, &w, e.GCD(&u, &v, n(f1.a), n(f2.a)), n((f1.b+f2.b)/2))
	b := new(big.Int).Add(mul(&u, f1.a, f2.b), mul(&v, f2.a, f1.b))
	half := new(big.Int).Add(mul(n(f1.b), f2.b), d)
	b.Quo(b.Add(b.Mul(b, &scale), half.Mul(half.Rsh(half, 1), &w)), &e)
	a := mul(n(f1.a/e.Int64()), f2.a/e.Int64())
	for {
		if b.Mod(b, mul(a, 2)).Cmp(a) > 0 {
			b.Sub(b, mul(a, 2))
		}
		c := new(big.Int).Mul(b, b)
		c.Quo(c.Sub(c, d), mul(a, 4))
		if order := a.Cmp(c); order < 0 || order == 0 && b.Sign() >= 0 {
			return form{a.Int64(), b.Int64()}
		}
		a, b = c, b.Neg(b)
	}
}

type known struct {
	d *big.Int
	h uint64
}

func knownClassNumbers(t testing.TB) (list []known) {
	for _, row := range vectors.Rows(t, "classno.tsv") {
		k := known{d: new(big.Int)}
		if _, err := fmt.Sscan(row[0]+" "+row[1], k.d, &k.h); err != nil {
			t.Fatal(err)
		}
		list = append(list, k)
	}
	return list
}

func TestComposeAgreesWithLongIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, k := range append(knownClassNumbers(t), known{d: big.NewInt(-23)}, known{d: big.NewInt(-5460)}, known{d: big.NewInt(-3299)}) {
		g := wideGroup(k.d)
		forms := []form{g.identity()}
		for f := range g.primeForms {
			forms = append(forms, f, g.inverse(f), g.power(f, rng.Uint64()))
			if len(forms) > 12 {
				break
			}
		}
		for range 100 {
			f1, f2 := forms[rng.IntN(len(forms))], forms[rng.IntN(len(forms))]
			got := g.compose(f1, f2)
			if want := plainCompose(k.d, f1, f2); got != want {
				t.Fatalf("D = %v: %v·%v is %v, want %v", k.d, f1, f2, got, want)
			}
			forms = append(forms, got)
		}
	}
}

func TestSearchAgreesWithCounting(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for _, first := range []uint64{5, 3_321_000, 1e8 + rng.Uint64N(1e8)} {
		counts := make([]uint32, 6000)
		if testing.Short() {
			counts = counts[:1000]
		}
		if err := Range(t.Context(), counts, first); err != nil {
			t.Fatal(err)
		}
		for i, count := range counts {
			if d := -arith.Discriminant(first + uint64(i)); d.IsFundamental() {
				g := group{arith.Int128{Low: d.Abs()}}
				if h, err := g.search(job.New(t.Context()), len(arith.Factor(d.Abs()))); err != nil || h != uint64(count) {
					t.Fatalf("h(%d) = %d, %v; want %d", d, h, err, count)
				}
			}
		}
	}
}

func TestSearchOnLargeGroupsOfHighRank(t *testing.T) {
	for _, k := range knownClassNumbers(t) {
		primes := slices.CompactFunc(arith.FactorWide(new(big.Int).Abs(k.d)), func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
		if h, err := WideSearchPlan(k.d, len(primes)).Run(job.New(t.Context())); err != nil || h.Num().Uint64() != k.h {
			t.Errorf("h(%v) = %v, %v; want %d", k.d, h, err, k.h)
		}
	}
}

func TestASearchFromAFalsePremiseIsAnError(t *testing.T) {
	// −1000000000000091 has an odd class number, so there are not 4 genera.
	if h, err := (group{arith.Int128{Low: 1000000000000091}}).search(job.New(t.Context()), 3); h != 0 || !errors.Is(err, fault.ErrCheck) {
		t.Errorf("got %d, %v", h, err)
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, size := range []int64{1e6, 1e9, 1e12, 1e14, 1e16, 1e18} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			var plan method.Plan[*big.Rat]
			for d := arith.Discriminant(-size); b.Loop(); {
				for d++; !d.IsFundamental(); d++ {
				}
				plan, _ = SearchPlan(job.Job{}, d, 1)
				if _, err := plan.Run(job.New(b.Context())); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(plan.Seconds*1e9, "estimated-ns/op")
		})
	}
}
