package brackets

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newQuery(t *testing.T, d arith.Discriminant, k arith.Weight) query {
	return query{New(nil), job.New(t.Context()), Choice{Families: true, Closed: true}, d, k}
}

func TestEveryCutoffGivesTheSameValue(t *testing.T) {
	q := newQuery(t, 1000001, 60)
	exact, err := euler.Plan(q.Job, q.d, q.k)
	must(t, err)
	want, err := exact.Run(q.Job)
	must(t, err)
	for cutoff := uint64(euler.CheckCutoff); cutoff < 1e5; cutoff *= 3 {
		s := sum{q, formula{k: 60, family: forms.Family{N: 16}, source: solvedNow}, cutoff, q.primesFor(cutoff)}
		if got, err := s.run(q.Job); err != nil || got.Cmp(want) != 0 {
			t.Errorf("cutoff %d: got %v, %v", cutoff, got, err)
		}
	}
}

func TestARingWithAnUnluckyPrimeIsLeftOut(t *testing.T) {
	q := newQuery(t, 1001, 12)
	primes := append([]uint64{691}, residue.Primes(0, 8)...) // 691 divides B_12
	values, err := q.sumModulo(q.Job, formula{k: 12, family: forms.Family{N: 4}, source: closedForm}, primes)
	if err != nil || len(values) != 1 || values[0].prime != primes[8] {
		t.Fatalf("got %v, %v", values, err)
	}
}

func TestCancellingTheClosedFormsWeightsIsNotBadLuck(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	f := formula{k: 100000, family: forms.Family{N: 4}, source: closedForm}
	if _, err := New(nil).reduce(job.New(ctx), f, residue.Primes(0, 1)); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}

func TestTheChecksCanFail(t *testing.T) {
	for d, k := range map[arith.Discriminant]arith.Weight{-1003: 1, 1005: 2, 100005: 40} {
		q := newQuery(t, d, k)
		s := sum{q, formula{k: k, family: forms.Family{N: 4}, source: solvedNow}, euler.CheckCutoff, q.primesFor(euler.CheckCutoff)}
		if k == 1 {
			s.formula.family = forms.Family{N: 1, E: -1}
		}
		_, err := s.run(q.Job)
		must(t, err)
		r, err := q.reduce(q.Job, s.formula, residue.Primes(0, min(s.primes, residue.Lanes)))
		must(t, err)
		ring := r.brackets.Ring() // spoil one lane of the cached coefficients
		r.coefficients[0] = ring.Plus(r.coefficients[0], ring.Set([residue.Lanes]uint64{1}))
		r.weighted = r.brackets.Weighted(r.coefficients)
		if value, err := s.run(q.Job); value != nil || !errors.Is(err, fault.ErrCheck) {
			t.Errorf("k = %d: spoilt residues gave %v, %v", k, value, err)
		}
	}
}

func TestEveryFormulaWithSpareBracketsHasRelations(t *testing.T) {
	const p = 1e9 + 7
	for _, k := range []arith.Weight{4, 5, 6, 7, 8, 9, 11, 12, 13, 26, 27, 40, 41} {
		formulas := []formula{{k: k, family: forms.BaseFamily(k), source: closedForm}}
		for _, family := range forms.Families(k) {
			formulas = append(formulas, formula{k: k, family: family, source: solvedNow})
		}
		for _, f := range formulas {
			q := newQuery(t, 0, k)
			for q.d = range f.discriminants {
				if q.d.Abs() > 5000 {
					break
				}
			}
			s, ok := q.planModulo(q.Job, f, p)
			if !ok {
				if k > 20 && f.shape().Brackets() < int(k/2) {
					t.Errorf("k = %d, %v: no relations", k, f)
				}
				continue
			}
			want, err := q.sumModulo(q.Job, f, []uint64{p})
			must(t, err)
			if got, err := s.run(); err != nil || got != want[0].value {
				t.Fatalf("D = %d, k = %d, %v: got %d, %v", q.d, k, f, got, err)
			}
			r, err := q.reduceWithRelations(q.Job, f, p)
			must(t, err)
			for i := range r.relations {
				if !slices.ContainsFunc(r.relations[i], func(v residue.Vec) bool { return !r.brackets.Ring().IsZero(v) }) {
					t.Errorf("k = %d, %v: relation %d is empty", k, f, i)
				}
			}
		}
	}
}

// A wrong sum is as if it were taken at another index: here, at a square, where no relation holds.
func TestRelationsCatchWrongSums(t *testing.T) {
	for _, source := range []source{solvedNow, closedForm} {
		q, f := newQuery(t, 1001, 30), formula{k: 30, family: forms.Family{N: 4}, source: source}
		s, _ := q.planModulo(q.Job, f, 1e9+7)
		r, err := q.reduceWithRelations(q.Job, f, s.p)
		must(t, err)
		if _, err := s.at(q.Job, r, 33*33); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("%v: got %v", f, err)
		}
	}
}

func TestAResidueExplainsItselfBeforeAnyWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var lines []string
	j := job.New(ctx).WithExplain(func(line string) {
		if lines = append(lines, line); strings.HasPrefix(line, "check:") {
			cancel()
		}
	})
	j.Force = true
	_, _, err := New(nil).Residue(j, 1e6+1, 1e5, Choice{Families: true, Closed: true}, 1e9+7, math.Inf(1))
	if !errors.Is(err, context.Canceled) || len(lines) < 5 {
		t.Errorf("got %v after %q", err, lines)
	}
}

func TestSystemsAreSolvedOnTheSpotBeyondTheStoredWeights(t *testing.T) {
	q := newQuery(t, 1e10+1, 1002)
	solved, err := q.Plan(q.Job, q.d, q.k, q.Choice)
	must(t, err)
	closed, err := q.ClosedPlan(q.Job, q.d, q.k)
	must(t, err)
	if solved.Seconds > closed.Seconds/1.5 || solved.Bytes == 0 {
		t.Errorf("solving costs %+v, and the closed form %+v", solved.Cost, closed.Cost)
	}
	q.d = 100005
	var values [2][]residueOfL
	for i, source := range []source{solvedNow, closedForm} {
		values[i], err = q.sumModulo(q.Job, formula{k: q.k, family: forms.Family{N: 4}, source: source}, residue.Primes(0, 2))
		must(t, err)
	}
	if len(values[0]) != 2 || !slices.Equal(values[0], values[1]) {
		t.Errorf("got %v", values)
	}
}
