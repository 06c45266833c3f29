package padic

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
)

// shortWeight keeps κ as a fraction, however few the digits.
func shortWeight(t testing.TB, f *Function, twist int64, kappa *big.Rat, digits int) weight {
	b, _ := NewBranch(int64(f.P), twist)
	w, err := f.weight(kappa, b, digits)
	if err != nil {
		t.Fatal(err)
	}
	return weight{w.k, kappa}
}

// The sum at the integer k takes plain powers, and so is the twin of all that a short κ speeds up.
func TestRoutesAgreeAtFractions(t *testing.T) {
	random, r := rand.New(rand.NewPCG(7, 8)), newRequest(t.Context())
	rounds := 400
	if testing.Short() {
		rounds = 60
	}
	for range rounds {
		d, p := randomCase(random, 2, 2, 3, 3, 5, 7, 13)
		f, twist, digits := New(d, p), randomBranch(random, d, p).Twist, 1+random.IntN(1<<random.IntN(7))
		kappa := big.NewRat(random.Int64N(61)-30, 1+int64(p)*random.Int64N(4))
		kappa.Mul(kappa, new(big.Rat).SetInt(f.power(random.IntN(3)*random.IntN(4))))
		if random.IntN(6) == 0 {
			kappa.SetInt64(0)
		}
		if p == 2 && uint64(kappa.Num().Bit(0)) != twist%2 || kappa.Sign() == 0 && f.HasPole(word(twist)) {
			continue
		}
		w := shortWeight(t, f, int64(twist), kappa, digits)
		want, err := f.newSum(integerWeight(w.k), digits).route(r.Job).run(r.Job)
		if err != nil {
			t.Fatal(err)
		}
		routes := []valueRoute{f.newSum(w, digits).route(r.Job), f.newSeries(w, digits, f.leastDepth()).route(r.Job)}
		if p < 7 && d.Abs() < 100 {
			routes = append(routes, f.newSeries(w, digits, f.leastDepth()+1+random.IntN(2)).route(r.Job))
		}
		if digits < 10 {
			routes = append(routes, f.interpolationRoute(r, w.k, digits), f.newSeries(integerWeight(w.k), digits, f.leastDepth()).route(r.Job))
		}
		for _, route := range routes {
			if got, err := route.run(r.Job); err != nil || !equal(got, want) {
				t.Fatalf("D = %d, twist %d, κ = %v modulo %d^%d by %s: got %v, %v, want %v", d, twist, kappa, p, digits, route.name, got, err, want)
			}
		}
	}
}

func TestManyDigitsTakeTheSeriesAndTheSumChecksIt(t *testing.T) {
	var lines strings.Builder
	r := newRequest(t.Context())
	r.Job, r.DoubleCheck = r.WithExplain(func(line string) { fmt.Fprintln(&lines, line) }), true
	if _, err := Value(r, 1, Branch{5, 4}, big.NewRat(3, 1), 300); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"route: the series", "double check: by the defining sum", "are equal"} {
		if !strings.Contains(lines.String(), want) {
			t.Errorf("%q is not in:\n%s", want, &lines)
		}
	}
}

// Each fault is in the last digit that reaches the result.
func TestAFaultInTheSeriesIsCaught(t *testing.T) {
	const digits = 30
	j := job.New(t.Context())
	for _, c := range []struct {
		d     arith.Discriminant
		p     uint64
		u     int64
		prime uint64
	}{{1, 5, -2, 11}, {1, 2, -2, 3}, {8, 3, 0, 71}, {13, 7, -7, 2}} {
		f := New(c.d, c.p)
		s := f.newSeries(shortWeight(t, f, 0, big.NewRat(c.u, 1), digits), digits, 2)
		s.estimate(j)
		zetas, _ := euler.OddZetas(j, s.last/2)
		coefficients, _ := s.coefficients(j, zetas)
		primes, _ := s.primePowers(j)
		targets := append([]*big.Int{&primes[c.prime].power}, coefficients...)
		if c.u == 0 {
			targets = append(targets, &primes[5].logarithm)
		}
		slip := f.power(digits + s.m + Valuation(s.scale, c.p) - 1)
		for i, x := range targets {
			x.Add(x, slip)
			if got, err := s.add(j, coefficients, primes); got != nil || !errors.Is(err, fault.ErrCheck) {
				t.Errorf("%+v, fault %d: got %v, %v", c, i, got, err)
			}
			x.Sub(x, slip)
		}
		if _, err := s.add(j, coefficients, primes); err != nil {
			t.Errorf("%+v without a fault: %v", c, err)
		}
	}
}

// faultyArithmetic adds 1 to the result of one operation.
type faultyArithmetic struct {
	wordArithmetic
	countdown *int
}

func (m faultyArithmetic) spoil(z *uint64) {
	*m.countdown--
	if *m.countdown == 0 {
		*z = (*z + 1) % uint64(m.wordArithmetic)
	}
}

func (m faultyArithmetic) mulAdd(z, x, y, a *uint64) { m.scaleAdd(z, x, *y, a) }

func (m faultyArithmetic) scaleAdd(z, x *uint64, y uint64, a *uint64) {
	m.wordArithmetic.scaleAdd(z, x, y, a)
	m.spoil(z)
}

func (m faultyArithmetic) shift(series []uint64, constantTerm *uint64) {
	m.wordArithmetic.shift(series, constantTerm)
	m.spoil(&series[*m.countdown&3])
}

// At p = 3 the one term and its negative are all that there is, so the check covers every operation
// but the addition of that term to the total.
func TestAFaultInAShortSumIsCaught(t *testing.T) {
	j := job.New(t.Context()).WithThreads(1)
	s := New(-23, 3).newSum(integerWeight(word(1001)), 8)
	want, _ := s.route(j).run(j)
	caught, missed := 0, 0
	for at, countdown := 1, 0; countdown <= 0; at++ {
		countdown = at
		got, err := runSum(j, s, func() arithmetic[uint64] { return faultyArithmetic{wordArithmetic(s.modulus.Uint64()), &countdown} }, walk)
		if errors.Is(err, fault.ErrCheck) {
			caught++
		} else if err != nil || !equal(got, want) {
			missed++
		}
	}
	if caught < 100 || missed > 1 {
		t.Errorf("%d faults were caught, and %d changed the value", caught, missed)
	}
}

func TestAFaultInTheSumModuloPIsCaught(t *testing.T) {
	j := job.New(t.Context())
	s := New(-23, 1009).newSum(integerWeight(word(77)), 1)
	s.estimate(j)
	for name, spoil := range map[string]func(*stretch[uint64]){
		"a term is left out": func(part *stretch[uint64]) { part.count-- },
		"a moment is wrong":  func(part *stretch[uint64]) { part.coefficients[part.class(part.e+part.count-1)%23]++ },
	} {
		spoiled := func(m arithmetic[uint64], part stretch[uint64]) (_, _, _ *big.Int) {
			spoil(&part)
			return walkModuloP(m, part)
		}
		if got, err := runSum(j, s, func() arithmetic[uint64] { return wordArithmetic(1009) }, spoiled); got != nil || !errors.Is(err, fault.ErrCheck) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

// BenchmarkSeries reports the time of the series on one thread over its estimate.
func BenchmarkSeries(b *testing.B) {
	j := job.New(b.Context()).WithThreads(1)
	for _, c := range []struct {
		d      arith.Discriminant
		p      uint64
		kappa  int64
		digits int
	}{{1, 5, -2, 100}, {1, 5, -2, 4000}, {1, 2, -2, 10000}, {1, 101, -2, 500}, {5, 3, 0, 3000}, {1001, 5, -2, 500}, {1, 10007, -2, 30}} {
		b.Run(fmt.Sprint(c), func(b *testing.B) {
			f := New(c.d, c.p)
			route := f.seriesRoute(j, shortWeight(b, f, 0, big.NewRat(c.kappa, 1), c.digits), c.digits, math.Inf(1))
			for b.Loop() {
				if _, err := route.run(j); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/route.Seconds, "of-estimate")
		})
	}
}
