package general

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/vectors"
)

var methods = []Method{Bernoulli, Euler, Approx}

func newJob(t testing.TB) job.Job { return job.New(t.Context()) }

func testWork(t testing.TB, q problem) *work { return newWork(newJob(t), q, 1) }

func valueBy(j job.Job, m Method, q problem) (cyclo.Element, error) {
	plan, err := m.Plan(j, q.Chi, q.K)
	if err != nil {
		return cyclo.Element{}, err
	}
	return plan.Run(j)
}

func conrey(t testing.TB, q, n uint64) *dirichlet.Character {
	t.Helper()
	chi, err := dirichlet.Conrey(q, n)
	if err != nil {
		t.Fatal(err)
	}
	return chi
}

// fitting is the problem for the primitive character and k or k+1, whichever has its parity.
func fitting(chi *dirichlet.Character, k int) problem {
	if chi.Odd() != (k%2 == 1) {
		k++
	}
	return problem{Chi: chi.Primitive(), K: arith.Weight(k)}
}

// randomCharacter is primitive, of conductor at most limit and order from 3 to maxOrder.
func randomCharacter(random *rand.Rand, limit uint64, maxOrder int) *dirichlet.Character {
	for {
		q := 3 + random.Uint64N(limit-2)
		totient := q
		for _, f := range arith.Factor(q) {
			totient -= totient / f.P
		}
		n := arith.PowMod(1+random.Uint64N(q-1), totient/arith.GCD(totient, 1+random.Uint64N(uint64(maxOrder))), q)
		if chi, err := dirichlet.Conrey(q, n); err == nil && chi.Order() > 2 && chi.Order() <= maxOrder {
			return chi.Primitive()
		}
	}
}

func text(x cyclo.Element) string {
	var parts []string
	for _, c := range x.Coefficients() {
		parts = append(parts, c.RatString())
	}
	return strings.Join(parts, ",")
}

func rows(t *testing.T, name string) (lines []string) {
	for _, fields := range vectors.Rows(t, name) {
		lines = append(lines, strings.Join(fields, "\t"))
	}
	return lines
}

// values are those of the methods that apply and are estimated within the budget.
func values(t *testing.T, j job.Job, q problem, budget float64) map[Method]cyclo.Element {
	t.Helper()
	found := map[Method]cyclo.Element{}
	for _, method := range methods {
		plan, err := method.Plan(j, q.Chi, q.K)
		if errors.Is(err, fault.ErrInput) || plan.Seconds > budget {
			continue
		}
		if found[method], err = plan.Run(j); err != nil {
			t.Fatalf("%s, k = %d, %s: %v", q.Chi.Label(), q.K, method, err)
		}
	}
	return found
}

func requireReach(t *testing.T, reached map[Method]int, least int) {
	t.Helper()
	for _, method := range methods {
		if reached[method] < least {
			t.Errorf("%s ran on %d cases, fewer than %d", method, reached[method], least)
		}
	}
}

func TestCharacterVectors(t *testing.T) {
	reached, lines := map[Method]int{}, rows(t, "characters.tsv")
	if testing.Short() {
		lines = lines[len(lines)-60:]
	}
	for _, line := range lines {
		var q, n uint64
		var k arith.Weight
		var order int
		var want string
		if _, err := fmt.Sscanf(line, "%d.%d\t%d\t%d\t%s", &q, &n, &k, &order, &want); err != nil {
			t.Fatal(line, err)
		}
		chi := conrey(t, q, n)
		for method, value := range values(t, newJob(t), problem{Chi: chi.Primitive(), K: k}, 5) {
			reached[method]++
			if got, err := Imprimitive(newJob(t), value, chi, k); err != nil || text(got) != want || got.Order() != order {
				t.Errorf("%d.%d, k = %d, %s: got %s, want %s", q, n, k, method, text(got), want)
			}
		}
	}
	t.Log(reached, "of", len(lines))
	if reached[Bernoulli] != len(lines) || reached[Approx] != len(lines) {
		t.Errorf("reached %v of %d rows", reached, len(lines))
	}
	requireReach(t, reached, len(lines)*3/4)
}

func TestQuadraticVectors(t *testing.T) {
	reached := map[Method]int{}
	for i, line := range rows(t, "values.tsv") {
		var d arith.Discriminant
		var k arith.Weight
		var want string
		if _, err := fmt.Sscan(line, &d, &k, &want); err != nil {
			t.Fatal(line, err)
		}
		if i%3 != 0 && i > 300 || testing.Short() && i%9 != 0 {
			continue
		}
		for method, value := range values(t, newJob(t), problem{Chi: dirichlet.Kronecker(d), K: k}, 0.01) {
			reached[method]++
			if text(value) != want {
				t.Errorf("D = %d, k = %d, %s: got %s, want %s", d, k, method, text(value), want)
			}
		}
	}
	requireReach(t, reached, 40)
}

func TestMethodsAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var problems []problem
	for _, d := range []arith.Discriminant{1, -3, -4, 5, 8, -8, -7, 12} {
		for k := 1; k < 130; k += 1 + k/3 {
			problems = append(problems, fitting(dirichlet.Kronecker(d), k))
		}
	}
	for _, q := range []uint64{9, 16, 25, 27, 32, 49, 81, 121} { // the cases of the denominator theorem
		for k := 1; k <= 12; k++ {
			problems = append(problems, fitting(conrey(t, q, 3-q%2), k))
		}
	}
	for range 120 {
		limit := uint64(8) << random.IntN(17)
		problems = append(problems, fitting(randomCharacter(random, limit, 40), 1+random.IntN(2<<random.IntN(7))))
		if d := arith.Discriminant(random.Int64N(2*int64(limit)) - int64(limit)); d.IsFundamental() {
			problems = append(problems, fitting(dirichlet.Kronecker(d), 1+random.IntN(40)))
		}
	}
	reached := map[Method]int{}
	for i, q := range problems {
		if testing.Short() && i%4 != 0 {
			continue
		}
		found := values(t, newJob(t).WithThreads(i%3), q, 0.1)
		for method, value := range found {
			if len(found) > 1 {
				reached[method]++
			}
			for other, otherValue := range found {
				if !value.Equal(otherValue) {
					t.Errorf("%s, k = %d: %s and %s differ", q.Chi.Label(), q.K, method, other)
				}
			}
		}
	}
	requireReach(t, reached, len(problems)/8)
}

func TestRefusals(t *testing.T) {
	quartic := conrey(t, 5, 2)
	for _, c := range []struct {
		method Method
		q      problem
		advice string
	}{
		{Euler, problem{Chi: quartic, K: 1}, "use approx"},
		{Euler, problem{Chi: dirichlet.Kronecker(1000000000001), K: 2}, "use approx"},
		{Approx, problem{Chi: quartic, K: 999999}, "use euler"},
		{Bernoulli, problem{Chi: quartic, K: 0}, "k must be"},
		{Bernoulli, problem{Chi: conrey(t, 10, 7), K: 1}, "use 5.2"},
		{Bernoulli, problem{Chi: conrey(t, 40487, 10), K: 99999}, "lower k"},
		{"hecke", problem{Chi: quartic, K: 1}, "use bernoulli"},
	} {
		_, estimateErr := c.method.Plan(newJob(t), c.q.Chi, c.q.K)
		_, valueErr := valueBy(newJob(t), c.method, c.q)
		for _, err := range []error{estimateErr, valueErr} {
			if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), c.advice) {
				t.Errorf("%s, %s, k = %d: got %v, want advice %q", c.method, c.q.Chi.Label(), c.q.K, err, c.advice)
			}
		}
	}
}

func TestCancellation(t *testing.T) {
	for method, q := range map[Method]problem{
		Bernoulli: {Chi: dirichlet.Kronecker(1000000000001), K: 20},
		Euler:     {Chi: dirichlet.Kronecker(1000001), K: 2000},
		Approx:    {Chi: dirichlet.Kronecker(100000001), K: 1000},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		j := job.New(ctx).WithProgress(func(float64) { cancel() })
		for range 2 { // cancelled on the way, and then from the start
			if _, err := valueBy(j, method, q); !errors.Is(err, context.Canceled) {
				t.Errorf("%s: got %v", method, err)
			}
			stacks := make([]byte, 1<<20)
			stacks = stacks[:runtime.Stack(stacks, true)]
			if bytes.Contains(stacks, []byte("general.(*work)")) || bytes.Contains(stacks, []byte("general.checkedValue")) {
				t.Errorf("%s is still running:\n%s", method, stacks)
			}
		}
		cancel()
	}
}

func TestProgressRises(t *testing.T) {
	for _, method := range methods {
		q, last := fitting(conrey(t, 100003, 7120), 20), 0.0
		j := newJob(t).WithProgress(func(fraction float64) {
			if rises := fraction >= last && fraction <= 1; !rises {
				t.Errorf("%s: progress %v after %v", method, fraction, last)
			}
			last = fraction
		})
		if _, err := valueBy(j, method, q); err != nil || last < 0.5 {
			t.Errorf("%s: ended at %v with error %v", method, last, err)
		}
	}
}

func TestChecksRejectWrongAnswers(t *testing.T) {
	for _, k := range []int{1, 3, 41} {
		q := fitting(conrey(t, 101, 10), k)
		w := testWork(t, q)
		right, err := direct{q}.numerators(w)
		if err != nil || checkEmbedding(w, right) != nil {
			t.Fatal(k, err, checkEmbedding(w, right))
		}
		nudged := new(big.Int).Mul(right[0], big.NewInt(1001))
		nudged.Quo(nudged, big.NewInt(1000)).Add(nudged, big.NewInt(int64(nudged.Sign())))
		for _, wrong := range [][]*big.Int{{right[0], new(big.Int).Neg(right[1])}, {nudged, right[1]}} {
			if err := checkEmbedding(w, wrong); !errors.Is(err, fault.ErrCheck) {
				t.Errorf("k = %d: %v passed for %v", k, wrong, right)
			}
		}
		if _, err := fromBernoulli(w, []*big.Int{big.NewInt(1)}, big.NewInt(7)); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("k = %d: an inexact division passed", k)
		}
	}
}

// With the values of χ modulo 7 in place of its own, the theta function of a large conductor is nearly 0.
func TestCheckRefusesAVanishingTheta(t *testing.T) {
	w := testWork(t, fitting(conrey(t, 1000117, arith.PowMod(2, 1000116/3, 1000117)), 2))
	if _, err := newRough(w).rootNumber(1); err != nil || w.Chi.Order() != 3 {
		t.Fatal(w.Chi.Order(), err)
	}
	w.sieved, _ = conrey(t, 7, 2).Classes(t.Context(), 7)
	if _, err := newRough(w).rootNumber(1); !errors.Is(err, fault.ErrCheck) {
		t.Errorf("wrong values of χ gave %v", err)
	}
}
