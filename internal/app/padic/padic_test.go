package padic

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/vectors"
)

var evaluator = eval.New(nil)

func newRequest(ctx context.Context) eval.Request { return evaluator.Request(job.New(ctx)) }

func equal(a, b *big.Int) bool { return a.Cmp(b) == 0 }

// congruent reports whether a ≡ b modulo p^digits in Q_p.
func congruent(a, b *big.Rat, p uint64, digits int) bool {
	difference := new(big.Rat).Sub(a, b)
	return difference.Sign() == 0 || Valuation(difference.Num(), p)-Valuation(difference.Denom(), p) >= digits
}

// randomCase favours the D that p divides, and those that are a power of p.
func randomCase(random *rand.Rand, primes ...uint64) (arith.Discriminant, uint64) {
	p, n := primes[random.IntN(len(primes))], 1+random.Int64N(200)
	switch random.IntN(4) {
	case 0:
		n *= int64(p)
	case 1:
		n = []int64{1, int64(p)}[random.IntN(2)]
	}
	return arith.FieldDiscriminant(n * (1 - 2*random.Int64N(2))), p
}

func randomBranch(random *rand.Rand, d arith.Discriminant, p uint64) Branch {
	twist := 2 * random.Int64N(int64(p))
	if d < 0 {
		twist++
	}
	b, _ := NewBranch(int64(p), twist)
	return b
}

func TestKnownValues(t *testing.T) {
	for _, row := range vectors.Rows(t, "padic.tsv") {
		var d arith.Discriminant
		var p, twist int64
		s, want := new(big.Rat), new(big.Rat)
		if _, err := fmt.Sscan(strings.Join(row, " "), &d, &p, &twist, s, want); err != nil {
			t.Fatal(err)
		}
		b, _ := NewBranch(p, twist)
		r := newRequest(t.Context())
		r.DoubleCheck = d.Abs() < 1e6
		if got, err := Value(r, d, b, s, 8); err != nil || got.Cmp(want) != 0 {
			t.Errorf("%v: got %v, %v", row, got, err)
		}
	}
}

// Each route must give the exact value's digits, whether or not they fit a word.
func TestRoutesAgreeWithExactValues(t *testing.T) {
	random, r := rand.New(rand.NewPCG(1, 2)), newRequest(t.Context())
	for range 400 {
		d, p := randomCase(random, 2, 2, 3, 3, 5, 7, 13, 37)
		digits := []int{1, 1, 2, 3, 7, 130 / (2 + int(p)/3) / 2 * 2}[random.IntN(6)]
		k := arith.Weight(randomBranch(random, d, p).Twist + Period(p)*random.Uint64N(300/p+2))
		exact, err := r.Value(d, k)
		if err != nil {
			t.Fatal(err)
		}
		f, w := New(d, p), integerWeight(big.NewInt(int64(k)))
		want := new(big.Rat).Mul(exact, new(big.Rat).SetInt(f.eulerFactor(k, int(k))))
		want.Mul(want, new(big.Rat).SetInt(f.regularizer(w.k, f.power(digits+20))))
		least := word((uint64(k)-1)%Period(p) + 1)
		newton := valueRoute{name: "Newton's series", run: func(j job.Job) (*big.Int, error) {
			return f.newInterpolation(r, least, f.terms(digits), digits).at(j, word((uint64(k)-1)/Period(p)))
		}}
		for _, route := range []valueRoute{f.newSum(w, digits).route(r.Job), f.interpolationRoute(r, w.k, digits), newton,
			f.newSeries(w, digits, f.leastDepth()).route(r.Job)} {
			if got, err := route.run(r.Job); err != nil || !congruent(new(big.Rat).SetInt(got), want, p, digits) {
				t.Fatalf("D = %d, k = %d modulo %d^%d by %s: got %v, %v", d, k, p, digits, route.name, got, err)
			}
		}
		if k == 1 {
			continue
		}
		plan, err := f.ValuePlan(r, k, digits)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := plan.Run(r.Job); err != nil || !congruent(got, exact, p, digits) {
			t.Fatalf("L for D = %d, k = %d modulo %d^%d: got %v, %v", d, k, p, digits, got, err)
		}
	}
}

// A large p is cut into many stretches, and a large D into many steps between polls.
func TestLongSums(t *testing.T) {
	r := newRequest(t.Context())
	for _, c := range []struct {
		d      arith.Discriminant
		k      arith.Weight
		p      uint64
		digits int
	}{{-3, 5, 6811741, 1}, {1000001, 6, 1000003, 1}, {-1000003, 7, 1000003, 2}, {1, 12, 40487, 5}, {-8 * 30011, 9, 10007, 6}} {
		f := New(c.d, c.p)
		first, second := f.newSum(integerWeight(big.NewInt(int64(c.k))), c.digits).route(r.Job), f.interpolationRoute(r, big.NewInt(int64(c.k)), c.digits)
		if _, err := job.DoubleCheck(r.Job, first.way(), second.way(), equal); err != nil {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

// No digit may change when more are asked for, however near s is to the pole.
func TestDigitsAreFinal(t *testing.T) {
	random, r := rand.New(rand.NewPCG(3, 4)), newRequest(t.Context())
	r.DoubleCheck = true
	for range 150 {
		d, p := randomCase(random, 2, 3, 5, 7)
		b, digits := randomBranch(random, d, p), 1+random.IntN(5)
		s := big.NewRat(random.Int64N(60)-30, 1+int64(p)*random.Int64N(3))
		s.Add(big.NewRat(1, 1), s.Mul(s, new(big.Rat).SetInt(New(d, p).power(random.IntN(4)))))
		short, err := Value(r, d, b, s, digits)
		if errors.Is(err, fault.ErrInput) && s.RatString() == "1" && strings.Contains(err.Error(), "pole") {
			continue
		}
		long, longErr := Value(r, d, b, s, digits+9)
		if err != nil || longErr != nil || !congruent(short, long, p, digits) {
			t.Fatalf("D = %d, %+v, s = %v, %d digits: %v and %v; %v, %v", d, b, s, digits, short, long, err, longErr)
		}
	}
}

func TestAFalseDenominatorIsCaught(t *testing.T) {
	f, r := New(-23, 5), newRequest(t.Context())
	right, _ := r.Value(-23, 7)
	f.exact[7] = right.Add(right, big.NewRat(1, 5))
	got, err := f.interpolationRoute(r, word(7), 4).run(r.Job)
	if got != nil || !errors.Is(err, fault.ErrCheck) || !strings.Contains(err.Error(), "denominator") {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAWrongValueIsCaught(t *testing.T) {
	f, r := New(-23, 5), newRequest(t.Context())
	right, _ := r.Value(-23, 7)
	f.exact[7] = right.Add(right, big.NewRat(5, 1))
	if got, err := f.newInterpolation(r, word(3), 4, 4).at(r.Job, word(1000)); got != nil || !errors.Is(err, fault.ErrCheck) {
		t.Errorf("Kummer's congruences: got %v", err)
	}
	r.DoubleCheck = true
	plan, _ := f.Plan(r, word(7), 4)
	if got, err := plan.Run(r.Job); got != nil || !errors.Is(err, fault.ErrCheck) {
		t.Errorf("the double check: got %v", err)
	}
}

func TestEveryStageShowsProgressAndStops(t *testing.T) {
	w, silent := integerWeight(word(1e9+1)), job.New(t.Context())
	for _, route := range []valueRoute{New(-1000003, 2000003).newSum(w, 2).route(silent), New(-23, 5).newSeries(w, 300, 2).route(silent)} {
		for _, stop := range []float64{0, 0.3, 0.6, 0.9} {
			ctx, cancel := context.WithCancel(t.Context())
			j := job.New(ctx).WithProgress(func(fraction float64) {
				if fraction > stop {
					cancel()
				}
			})
			if _, err := route.run(j); !errors.Is(err, context.Canceled) {
				t.Errorf("%s, cancelled at %v: got %v", route.name, stop, err)
			}
			cancel()
		}
	}
}

func TestPrimePower(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for i := range 400 {
		p, n := random.Uint64()>>random.IntN(63)|2, 1+random.IntN(1<<random.IntN(8))
		if i == 0 {
			p = 1<<64 - 1
		}
		for !arith.IsPrime(p) {
			p--
		}
		m := new(big.Int).Exp(word(p), big.NewInt(int64(n)), nil)
		if gotP, gotN := PrimePower(m); gotP != p || gotN != n {
			t.Fatalf("%d^%d: got %d^%d", p, n, gotP, gotN)
		}
		if _, gotN := PrimePower(m.Mul(m, word(36))); gotN != 0 {
			t.Fatalf("36·%d^%d is taken for a prime power", p, n)
		}
	}
}

// BenchmarkSum reports the time of the defining sum on one thread over its estimate.
func BenchmarkSum(b *testing.B) {
	j := job.New(b.Context()).WithThreads(1)
	for _, c := range []struct {
		d      arith.Discriminant
		p      uint64
		digits int
	}{
		{-3, 3, 1}, {-23, 5, 10}, {-3, 10000019, 1}, {-1000003, 10000019, 1}, {-3, 1000003, 2}, {-3, 30011, 10}, {-30011, 30011 + 2, 10}, {-3, 1009, 100},
		{-10000019, 5, 1}, {-1000003, 5, 20}, {-100003, 5, 40}, {-3, 5, 500}, {-1019, 5, 500}, {-3, 2, 1000},
	} {
		b.Run(fmt.Sprint(c), func(b *testing.B) {
			route := New(c.d, c.p).newSum(integerWeight(new(big.Int).Sub(new(big.Int).Lsh(word(1), 20*uint(c.digits)), word(3))), c.digits).route(j)
			for b.Loop() {
				if _, err := route.run(j); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/route.Seconds, "of-estimate")
		})
	}
}

func TestTheDefaultTwistFits(t *testing.T) {
	for d, want := range map[arith.Discriminant]int64{-4: 1, -3: 1, 1: 0, 5: 0} {
		if b, _ := NewBranch(7, DefaultTwist(d)); DefaultTwist(d) != want || b.Validate(d) != nil {
			t.Errorf("D = %d: got the twist %d", d, DefaultTwist(d))
		}
	}
}
