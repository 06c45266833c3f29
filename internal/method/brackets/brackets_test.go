package brackets

import (
	"context"
	"errors"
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
	if _, err := New(nil).reduce(ctx, f, job.Auto, residue.Primes(0, 1)); !errors.Is(err, context.Canceled) {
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
		r, err := q.reduce(t.Context(), s.formula, q.Kernel, residue.Primes(0, min(s.primes, residue.Lanes)))
		must(t, err)
		ring := r.brackets.Ring() // spoil one lane of the cached coefficients
		r.coefficients[0] = ring.Plus(r.coefficients[0], ring.Set([residue.Lanes]uint64{1}))
		if value, err := s.run(q.Job); value != nil || !errors.Is(err, fault.ErrCheck) {
			t.Errorf("k = %d: spoilt residues gave %v, %v", k, value, err)
		}
	}
}
