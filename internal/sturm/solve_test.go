package sturm

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/vectors"
)

func problemsAt(weights ...arith.Weight) []problem {
	var list []problem
	for _, k := range weights {
		for _, family := range forms.Families(k) {
			list = append(list, problem{k, family})
		}
	}
	return list
}

func solve(t testing.TB, p problem, threads int) *forms.Coefficients {
	t.Helper()
	c, err := Solve(job.New(t.Context()).WithThreads(threads), p.k, p.family)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return c
}

// publishedCoefficients maps each system of the test vectors to its c_j, as text by j.
func publishedCoefficients(t *testing.T) map[problem]map[int]string {
	systems := map[problem]map[int]string{}
	for _, fields := range vectors.Rows(t, "coefficients.tsv") {
		var numbers [4]int // T and a missing e are both 0
		for i := range numbers {
			numbers[i], _ = strconv.Atoi(fields[i])
		}
		p := problem{arith.Weight(numbers[0]), forms.Family{N: forms.Level(numbers[1]), E: numbers[2]}}
		if systems[p] == nil {
			systems[p] = map[int]string{}
		}
		systems[p][numbers[3]] = fields[4]
	}
	return systems
}

func TestPublishedCoefficients(t *testing.T) {
	systems := publishedCoefficients(t)
	if len(systems) < 100 {
		t.Fatalf("only %d systems were read", len(systems))
	}
	for p, want := range systems {
		c, got := solve(t, p, 0), map[int]string{}
		common := new(big.Int).Set(c.Denominator)
		for i, numerator := range c.Numerators {
			common.GCD(nil, nil, common, numerator)
			if _, listed := want[p.family.Column(i)]; listed || numerator.Sign() != 0 {
				got[p.family.Column(i)] = new(big.Rat).SetFrac(numerator, c.Denominator).RatString()
			}
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%v: got %v, want %v", p, got, want)
		}
		if c.Denominator.Sign() <= 0 || common.BitLen() != 1 {
			t.Errorf("%v: %v is not the least positive denominator", p, c.Denominator)
		}
	}
}

func TestKernelsThreadsAndSharingAgree(t *testing.T) {
	for _, k := range []arith.Weight{41, 64} {
		shared := NewSolver(k)
		var group sync.WaitGroup
		for _, p := range problemsAt(k) {
			want := fmt.Sprint(solve(t, p, 1))
			for i, kernel := range job.Kernels() {
				group.Go(func() {
					solver := []*Solver{NewSolver(k), shared}[(i+int(p.family.N))%2]
					got, err := solver.Solve(job.New(t.Context()).WithKernel(kernel).WithThreads(3-i), p.family)
					if err != nil || fmt.Sprint(got) != want {
						t.Errorf("%v differs on %v; error %v", p, kernel, err)
					}
				})
			}
		}
		group.Wait()
	}
}

func TestFalseRightHandSideIsReported(t *testing.T) {
	for _, p := range problemsAt(1, 12, 13) {
		rows := p.firstRows()
		for _, d := range []arith.Discriminant{rows[0], rows[len(rows)-1]} {
			w := NewSolver(p.k)
			run := func() []error {
				_, err := w.Solve(job.New(t.Context()), p.family)
				return []error{err, w.Check(job.New(t.Context()), p.family)}
			}
			if err := errors.Join(run()...); err != nil {
				t.Fatal(err)
			}
			w.exact.values[d].Add(w.exact.values[d], big.NewInt(1))
			w.modular.values[d]++
			for _, err := range run() {
				if !errors.Is(err, fault.ErrCheck) || !strings.Contains(err.Error(), p.String()+" is inconsistent") {
					t.Errorf("%v with a false L at D = %d: got %v", p, d, err)
				}
			}
		}
	}
}

func TestBadRequests(t *testing.T) {
	for _, p := range []problem{{3, forms.Family{N: 4}}, {0, forms.Family{N: 4}}, {1, forms.Family{N: forms.T}}, {1002, forms.Family{N: 4}}, {5, forms.Family{N: 9}}} {
		_, solveErr := NewSolver(p.k).Solve(job.New(t.Context()), p.family)
		_, modErr := NewSystem(p.k, p.family).SolveMod(t.Context(), residue.NewRing(job.Auto, residue.Primes(0, 8)))
		refusals := []error{solveErr, NewSolver(p.k).Check(job.New(t.Context()), p.family)}
		if !p.family.Exists(p.k) {
			refusals = append(refusals, modErr)
		} else if modErr != nil { // modulo primes, k has no limit
			t.Errorf("%v: got %v", p, modErr)
		}
		for _, err := range refusals {
			if !errors.Is(err, fault.ErrInput) {
				t.Errorf("%v: got %v", p, err)
			}
		}
	}
}

func TestCancelledSolveLeavesTheSolverUsable(t *testing.T) {
	p := problem{61, forms.Family{N: 5}}
	want := fmt.Sprint(solve(t, p, 0))
	for _, stopAt := range []float64{0, 0.5} {
		w := NewSolver(p.k)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := w.Solve(job.New(ctx).WithThreads(1).WithProgress(func(fraction float64) {
			if fraction >= stopAt {
				cancel()
			}
		}), p.family)
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled at %v: got %v", stopAt, err)
		}
		var seen []float64
		got, err := w.Solve(job.New(t.Context()).WithProgress(func(fraction float64) { seen = append(seen, fraction) }), p.family)
		if err != nil || fmt.Sprint(got) != want || !slices.IsSorted(seen) || seen[len(seen)-1] != 1 {
			t.Errorf("after cancelling at %v: error %v, progress %v", stopAt, err, seen)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, p := range []problem{{40, forms.Family{N: 4}}, {1000, forms.Family{N: 4}}, {999, forms.Family{N: forms.T}}, {301, forms.Family{N: 7, E: -1}}} {
		b.Run(p.String(), func(b *testing.B) {
			for b.Loop() {
				solve(b, p, 1)
			}
		})
	}
}
