package general

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

func discsBy(t *testing.T) func(DiscPlan, error) [][]ball.Ball {
	return func(plan DiscPlan, err error) [][]ball.Ball {
		t.Helper()
		var discs [][]ball.Ball
		if err == nil {
			discs, err = plan.Run(newJob(t))
		}
		if err != nil {
			t.Fatal(err)
		}
		return discs
	}
}

// The two splits share no term. The conductors are large enough for wide blocks.
func TestDiscsOfTheRoutesMeet(t *testing.T) {
	random, j, discs := rand.New(rand.NewPCG(17, 18)), newJob(t), discsBy(t)
	for i := range 14 {
		if testing.Short() && i%4 != 1 {
			continue
		}
		chi := randomCharacter(random, 100<<i, 12)
		if i%2 == 1 {
			chi = dirichlet.Kronecker(arith.FieldDiscriminant((random.Int64N(200<<i) - 100<<i) | 2))
		}
		o, bits := &Orbit{Chi: chi, Exponents: HalfOfExponents(chi.Order())}, 20+random.IntN(130)
		ks := []arith.Weight{arith.Weight(1 + i/2%2), arith.Weight(3 + random.IntN(4)), arith.Weight(16 + random.IntN(9))}
		whole, split := discs(o.Approx(j, ks, bits, 1)), discs(o.Approx(j, ks, bits, 2))
		for at, k := range ks {
			others := [][]ball.Ball{split[at]}
			if k >= 16 {
				others = append(others, discs(o.Euler(j, k, bits))[0])
			}
			for _, other := range others {
				for e, x := range whole[at] {
					tight := max(x.Log2Radius(), other[e].Log2Radius()) <= float64(2-bits)
					if !tight || !x.Meets(other[e]) || o.Check(j, k, other) != nil {
						t.Errorf("%s at k = %d, %d bits: radii 2^%.0f and 2^%.0f", chi.Label(), k, bits, x.Log2Radius(), other[e].Log2Radius())
					}
				}
			}
		}
	}
}

func TestChecksRejectWrongDiscs(t *testing.T) {
	const prec = ball.Prec(200)
	j, discs := newJob(t), discsBy(t)
	off := func(x ball.Ball, log2 int) []ball.Ball { return []ball.Ball{prec.Add(x, ball.Int(1).Shift(log2))} }
	o, ks := &Orbit{Chi: conrey(t, 101, 36), Exponents: []int{2}}, []arith.Weight{1, 2}
	values := discs(o.Approx(j, ks, 60, 1))
	epsilons, _ := o.RootNumbers(j, 60)
	quadratic := &Orbit{Chi: dirichlet.Kronecker(-10007), Exponents: []int{1}}
	atOne := discs(quadratic.Approx(j, ks[:1], 60, 1))[0][0]
	w := testWork(t, problem{o.Chi, 1})
	s := newSweep(o.Chi, 60, 1, 1, gammasOf(w.problem))
	if err := s.setConstants(w); err != nil {
		t.Fatal(err)
	}
	s.eulerGamma = off(s.eulerGamma, -50)[0]
	for name, err := range map[string]error{
		"L(χ, 1)": o.Check(j, 1, off(values[0][0], -12)),
		"L(χ, 2)": o.Check(j, 2, off(values[1][0], -9)),
		"ε":       o.checkRootNumbers(off(epsilons[0], -12)),
		"witness": positive{Orbit: quadratic, ks: ks[:1], bits: 60}.checkWitness(j, [][]ball.Ball{off(atOne, -50)}),
		"γ":       s.checkConstants(w),
	} {
		if !errors.Is(err, fault.ErrCheck) {
			t.Errorf("a wrong %s gave %v", name, err)
		}
	}
}

func TestWindowsListTheClasses(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 20))
	for range 12 {
		chi := randomCharacter(random, 1e9, 12)
		classes, _ := chi.Classes(t.Context(), 4000)
		w := newWindow(chi, classes)
		w.sieved = 4000
		for n := uint64(1); n < 2e5; n += n + random.Uint64N(900) {
			for i, class := range w.at(n, 500, n+900) {
				if want := chi.Class(n + uint64(i)); int(class) != want {
					t.Fatalf("%s: %d has the class %d, not %d", chi.Label(), n+uint64(i), want, class)
				}
			}
		}
	}
}
