package general

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

func overlap(x, y ball.Ball) bool {
	gap := ball.Prec(1<<14).Sub(x, y)
	_, inside := gap.Nearest()
	return inside && gap.Log2() < -1
}

// plainSums computes every term afresh, with more bits and more terms than the sweep.
func plainSums(t *testing.T, s *sweep, accuracy int) [][]ball.Ball {
	fine, w := newSweep(s.Chi, accuracy+250, s.numerator, s.denominator, s.gammas), testWork(t, s.problem)
	if _, err := fine.run(w); err != nil { // for its constants
		t.Fatal(err)
	}
	prec, sums := ball.Prec(4*fine.scale), make([][]ball.Ball, s.functions())
	for f := range sums {
		sums[f] = fixedBalls(cyclo.Zeros(s.Chi.Order()), 0, 0, math.Inf(-1))
		for n := uint64(1); n <= fine.last; n++ {
			class := s.Chi.Class(n)
			if class == dirichlet.NoClass {
				continue
			}
			term := prec.Mul(fine.gaussianPower(w, prec/2, n, n), ball.Big(wordPower(n, parity(s.Chi))))
			if s.gammas != nil {
				term = fine.gammasAt(w, n)[f]
			}
			sums[f][class] = prec.Add(sums[f][class], term)
		}
	}
	return sums
}

func TestSweepEnclosesPlainSums(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for i := range 16 {
		if testing.Short() && i >= 2 {
			break
		}
		q := fitting(randomCharacter(random, 8000>>(i/6*3), 8), 1+random.IntN(2<<(i/3)))
		q.K += arith.Weight(i / 2 % 3 % 2) // a third have the parity of no exact value
		accuracy := 10 + random.IntN(150)
		s := newSweep(q.Chi, accuracy, 1, 1, gammasOf(q))
		if i%2 == 0 {
			s = newSweep(q.Chi, accuracy, 1+uint64(i%3), 40, nil)
		}
		// With few bits to spare it is the rounding bounds that are tested, and not the tail's.
		wanted := float64(1 - accuracy)
		if i%4 >= 2 {
			s.scale, wanted = accuracy+50, 0
		}
		got, err := s.run(testWork(t, q))
		if err != nil {
			t.Fatal(err)
		}
		for f, want := range plainSums(t, s, accuracy) {
			for class := range want {
				if tight := got[f][class].Log2Radius() <= wanted; !tight || !overlap(got[f][class], want[class]) {
					t.Errorf("%s, k = %d, function %d, class %d: radius 2^%.0f at accuracy %d",
						q.Chi.Label(), q.K, f, class, got[f][class].Log2Radius(), accuracy)
				}
			}
		}
	}
}

func TestThetaMatchesGaussSum(t *testing.T) {
	const bits = 200
	random := rand.New(rand.NewPCG(13, 14))
	characters := []*dirichlet.Character{conrey(t, 300, 71), conrey(t, 600, 11)} // θ(χ,1) = 0
	for range 30 {
		characters = append(characters, randomCharacter(random, 3000, 30))
	}
	for _, chi := range characters {
		q := fitting(chi, 2)
		c, err := newConjugates(testWork(t, q), bits+100)
		if err != nil {
			t.Fatal(err)
		}
		got, err := c.thetaRootNumbers(bits)
		want, otherErr := c.gaussRootNumbers(bits)
		if err != nil || otherErr != nil {
			t.Fatal(err, otherErr)
		}
		for i := range want {
			if tight := max(got[i].Log2Radius(), want[i].Log2Radius()) <= -bits; !tight || !overlap(got[i], want[i]) {
				t.Errorf("%s^%d: radii 2^%.0f and 2^%.0f", chi.Label(), c.exponents[i], got[i].Log2Radius(), want[i].Log2Radius())
			}
		}
		if _, err := valueBy(newJob(t), Approx, q); err != nil {
			t.Error(err)
		}
	}
}

func TestInversePower(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 16))
	var power bigmath.InversePower
	for range 2000 {
		p, k := 2+random.Uint64N(1<<(1+random.IntN(31))), 2+random.IntN(200)
		scale := max(1, wordPower(p, k).BitLen()+random.IntN(900)-50)
		want := new(big.Int).Lsh(big.NewInt(1), uint(scale))
		want.Quo(want, wordPower(p, k))
		if want.Sub(want, power.Set(new(big.Int), p, uint64(arith.Weight(k)), scale)).CmpAbs(big.NewInt(1)) > 0 {
			t.Fatalf("2^%d/%d^%d is off by %v", scale, p, k, want)
		}
	}
}

func TestTooLittlePrecisionIsRaised(t *testing.T) {
	q := fitting(conrey(t, 101, 36), 30)
	w := testWork(t, q)
	want, err := direct{q}.numerators(w)
	if err != nil {
		t.Fatal(err)
	}
	for name, enclose := range map[string]enclosure{
		"approx": func(w *work, guard int) (*conjugates, []ball.Ball, error) { return planApprox(q, guard).enclose(w) },
		"euler": func(w *work, guard int) (*conjugates, []ball.Ball, error) {
			planned, _ := planEuler(q, guard)
			return planned.(euler).enclose(w)
		},
	} {
		attempts := 0
		got, err := recoverExactly(w, -40, func(w *work, guard int) (*conjugates, []ball.Ball, error) {
			attempts++
			return enclose(w, guard)
		})
		if err != nil || attempts < 2 || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %v, %v in %d attempts; want %v", name, got, err, attempts, want)
		}
		for flaw, spoil := range map[string]func(ball.Ball) ball.Ball{
			"stays wide": func(x ball.Ball) ball.Ball { return x.Widen(0) },
			"is off":     func(x ball.Ball) ball.Ball { return ball.Prec(999).Add(x, ball.Int(1).Shift(-3)) },
		} {
			_, err := recoverExactly(w, 12, func(w *work, _ int) (*conjugates, []ball.Ball, error) {
				c, values, err := enclose(w, 12)
				values[0] = spoil(values[0])
				return c, values, err
			})
			if !errors.Is(err, fault.ErrCheck) {
				t.Errorf("%s: an enclosure that %s gave %v", name, flaw, err)
			}
		}
	}
}

// BenchmarkEstimates reports each method's time on one thread over its estimate.
func BenchmarkEstimates(b *testing.B) {
	for _, label := range [][2]uint64{
		{1, 1}, {5, 2}, {101, 2}, {1009, 374}, {10007, 5}, {100003, 7120}, {1000117, 152170}, {1000117, 1000116},
		{1000000021, 33314156}, {1000000000039, 1000000000038},
	} {
		for _, k := range []int{1, 4, 12, 50, 300, 2000, 20000} {
			for _, method := range methods {
				q := fitting(conrey(b, label[0], label[1]), k)
				j := newJob(b).WithThreads(1)
				if plan, err := method.Plan(j, q.Chi, q.K); err == nil && plan.Seconds > 1e-3 && plan.Seconds < 1 {
					b.Run(fmt.Sprintf("%s/%s/k=%d", method, q.Chi.Label(), q.K), func(b *testing.B) {
						for b.Loop() {
							if _, err := plan.Run(j); err != nil {
								b.Fatal(err)
							}
						}
						b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/plan.Seconds, "actual/estimate")
					})
				}
			}
		}
	}
}

// Beyond an order of a few hundred, the conjugates come from Bluestein's transform.
func TestLargeOrders(t *testing.T) {
	j := newJob(t).WithThreads(1)
	for _, c := range []struct {
		q, n   uint64
		k      int
		method Method
	}{{1009, 11, 1, Approx}, {1019, 4, 2, Approx}, {601, 7, 9, Euler}} {
		q := fitting(conrey(t, c.q, c.n), c.k)
		if dots, bluestein := transformSeconds(j, q, conjugateCount(q), 300); dots < bluestein && j.Kernel <= job.AVX2 { // other kernels cross over later
			t.Errorf("%s would take dot products", q.Chi.Label())
		}
		got, err := valueBy(j, c.method, q)
		want, otherErr := valueBy(newJob(t), Bernoulli, q)
		if err != nil || otherErr != nil || !got.Equal(want) {
			t.Errorf("%s, k = %d: %s and bernoulli differ (%v, %v)", q.Chi.Label(), q.K, c.method, err, otherErr)
		}
	}
}
