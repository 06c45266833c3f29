package realvalue

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

func request(t *testing.T, digits int) value.Request {
	r := value.Request{Request: eval.New(nil).Request(job.New(t.Context()))}
	r.Digits = digits
	return r
}

func TestNegativeRoundsTheExactValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 300 {
		n, k := 4*(random.Int64N(2<<(i%9))-1<<(i%9))+1, arith.Weight(1+random.IntN(2<<random.IntN(9)))
		r, zeta := request(t, 1+random.IntN(2<<random.IntN(5))), i%4 == 0
		r.Bernoulli = i%4 == 1
		d, extraPrimes, _ := r.Symbol(n)
		exact, _ := r.Imprimitive(n, k)
		if zeta {
			extraPrimes = nil
			exact, _ = r.Zeta(n, k)
		}
		got, err := Negative{D: d, K: k, ExtraPrimes: extraPrimes, Zeta: zeta}.Round(r)
		if want := decimal.FromFraction(exact.Num(), exact.Denom(), r.Digits); err != nil || got.String() != want.String() {
			t.Errorf("case %d, D = %d, k = %d: got %v, %v, want %v", i, n, k, got, err, want)
		}
	}
	r := request(t, 6)
	r.Bernoulli = true
	if got, err := (Negative{D: 1, K: 1e7}).Round(r); err != nil || got.String() != "-4.98318e57675260" {
		t.Errorf("B_k for k = 10^7 is %v, %v", got, err)
	}
}

// The transform is forced, for groups of every shape, against the routes of each orbit.
func TestTransformMeetsTheOrbits(t *testing.T) {
	for _, modulus := range []uint64{3, 8, 16, 63, 64, 67, 120, 134, 137, 268} {
		r := request(t, 20)
		indices, _ := dirichlet.Indices(modulus)
		c, _ := OfIndices(r.Job, modulus, indices, modulus%3 == 0)
		q, _ := newQuery(r, c.orbits, 0, 1, 3)
		q.needs = func(o *orbit, s int) bool { return !o.hasPole(weightOf(s)) }
		byOrbit, _ := q.plan(1, 3)
		whole, _ := q.plan(1, 3)
		q.modulus = modulus
		steps := []step{byOrbit.step, q.groupStep(whole.tasks)}
		for _, task := range whole.tasks {
			for _, w := range task.wants {
				w.route = byMaclaurin
			}
			steps = append(steps, q.finishStep(task, false, true))
		}
		if err := errors.Join(inTurn(steps...).run(r.Job), compare(r.Job, byOrbit.tasks, whole.tasks)); err != nil {
			t.Fatal(modulus, err)
		}
		disc := &whole.discs(len(c.orbits)-1, 2)[0]
		*disc = ball.Prec(200).Add(*disc, ball.Int(1).Shift(-70))
		if err := compare(r.Job, byOrbit.tasks, whole.tasks); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("modulus %d: a wrong disc gave %v", modulus, err)
		}
	}
}

func TestFailedChecksGiveNoValue(t *testing.T) {
	r := request(t, 5)
	factor, _ := scaleFactor(r.Job, dirichlet.Kronecker(5), 100, 80)
	q, _ := newQuery(r, OfDiscriminant(5, nil).orbits, 0, 9e5, 9e5)
	q.needs = func(*orbit, int) bool { return true }
	for name, err := range map[string]error{
		"a wrong factor":            checkScale(factor.Shift(1), 5, 100),
		"a disc that never decides": q.refine(9e5, func(batch, int) (bool, error) { return false, nil }),
	} {
		if !errors.Is(err, fault.ErrCheck) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}
