package sturm

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

func TestSeriesMatchesTheClosedForm(t *testing.T) {
	random, j := rand.New(rand.NewPCG(1, 1)), job.New(t.Context())
	for _, k := range []arith.Weight{30, 33, 50, 51, 99, 250, 343, 120 + arith.Weight(random.IntN(99))} {
		ds := problem{k, forms.BaseFamily(k)}.discriminants(300)
		solver := NewSolver(k)
		// The second list makes the solver lengthen its series, and the third needs only its start.
		for _, list := range [][]arith.Discriminant{ds[:6], {ds[250+random.IntN(50)], ds[random.IntN(250)]}, ds[:25]} {
			got, err := solver.bySeries(j, list)
			want, wantErr := newLValues(k, list).exact(j)
			if err != nil || wantErr != nil || fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("k = %d, D in %v: errors %v, %v", k, list, err, wantErr)
			}
		}
	}
}

func TestFaultsInTheSeriesAreErrors(t *testing.T) {
	j, ds := job.New(t.Context()), []arith.Discriminant{5, 8}
	for name, spoil := range map[string]func(s *sievedSeries){
		"a false term":    func(s *sievedSeries) { s.terms.runs[0].n[1]++ },
		"a factor of two": func(s *sievedSeries) { s.factor.Exp++ },
	} {
		solver := NewSolver(200)
		if _, err := solver.bySeries(j, ds); err != nil {
			t.Fatal(err)
		}
		spoil(solver.series)
		if got, err := solver.bySeries(j, ds); got != nil || !errors.Is(err, fault.ErrCheck) {
			t.Errorf("with %s: got %v", name, err)
		}
	}
}

func BenchmarkValues(b *testing.B) {
	j := job.New(b.Context()).WithThreads(1)
	for _, k := range []arith.Weight{101, 201, 301} {
		for _, p := range []problem{{k, forms.Family{N: forms.T}}, {k, forms.Family{N: 7, E: -1}}} {
			rows := p.firstRows()
			for name, values := range map[string]func() ([]*big.Int, error){
				"series":      func() ([]*big.Int, error) { return NewSolver(k).bySeries(j, rows) },
				"closed form": func() ([]*big.Int, error) { return newLValues(k, rows).exact(j) },
			} {
				b.Run(p.String()+", "+name, func(b *testing.B) {
					for b.Loop() {
						if _, err := values(); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		}
	}
}
