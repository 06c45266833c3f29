package sturm

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

func TestCheckPasses(t *testing.T) {
	kernels := job.Kernels()
	for k := arith.Weight(1); k <= 60; k++ {
		w := NewSolver(k)
		for i, family := range forms.Families(k) {
			if err := w.Check(job.New(t.Context()).WithKernel(kernels[i%len(kernels)]), family); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestVerifyRejectsEveryAlteration(t *testing.T) {
	for _, p := range problemsAt(1, 2, 3, 20, 21) {
		c := solve(t, p, 0)
		if err := Verify(job.New(t.Context()), c); err != nil {
			t.Error(err)
		}
		reject := func(what string, altered forms.Coefficients) {
			if err := Verify(job.New(t.Context()), &altered); !errors.Is(err, fault.ErrCheck) {
				t.Errorf("%v with %s: got %v", p, what, err)
			}
		}
		for _, x := range append(slices.Clone(c.Numerators), c.Denominator) {
			x.Add(x, big.NewInt(1))
			reject("one number off by 1", *c)
			x.Sub(x, big.NewInt(1))
		}
		reject("a numerator missing", forms.Coefficients{K: c.K, Family: c.Family, Denominator: c.Denominator, Numerators: c.Numerators[1:]})
		reject("no such family", forms.Coefficients{K: c.K + 1, Family: c.Family, Denominator: c.Denominator, Numerators: c.Numerators})
		zeros := slices.Repeat([]*big.Int{new(big.Int)}, len(c.Numerators))
		reject("all zeros", forms.Coefficients{K: c.K, Family: c.Family, Denominator: zeros[0], Numerators: zeros})
	}
}

// solvesModulo reports whether SolveMod finds the ring lucky, and tests its result if so.
func solvesModulo(t *testing.T, system *System, c *forms.Coefficients, ring *residue.Ring) bool {
	got, err := system.SolveMod(t.Context(), ring)
	if errors.Is(err, ErrUnlucky) {
		return false
	}
	if err != nil {
		t.Fatalf("%v modulo %v: %v", system.problem, ring.Moduli(), err)
	}
	ring.Scale(got, got, linalg.Reduce(ring, c.Denominator)[0])
	same := func(a, b residue.Vec) bool { return linalg.Equal(ring, a, b) }
	if !slices.EqualFunc(got, linalg.Reduce(ring, c.Numerators...), same) {
		t.Errorf("%v is wrong modulo %v on %v", system.problem, ring.Moduli(), ring.Kernel())
	}
	return true
}

func TestSolveModMatchesSolve(t *testing.T) {
	lucky, unlucky := 0, 0
	for _, p := range problemsAt(1, 2, 3, 4, 5, 6, 7, 12, 19, 32, 37) {
		c, system := solve(t, p, 0), NewSystem(p.k, p.family)
		for _, kernel := range job.Kernels() {
			for _, primes := range [][]uint64{residue.Primes(40, 8), residue.Primes(3, 3), {1<<64 - 59}} {
				if !solvesModulo(t, system, c, residue.NewRing(kernel, primes)) {
					t.Errorf("%v: %v are unlucky", p, primes)
				}
			}
			for _, prime := range arith.AppendPrimes(nil, 2*uint64(p.k)+1, 2*uint64(p.k)+60) {
				if solvesModulo(t, system, c, residue.NewRing(kernel, []uint64{uint64(prime)})) {
					lucky++
				} else {
					unlucky++
				}
			}
		}
	}
	if unlucky == 0 || lucky < unlucky {
		t.Errorf("%d small primes were lucky and %d unlucky", lucky, unlucky)
	}
}

func TestSolveModAddsRowsAndChecksSpareOnes(t *testing.T) {
	p := problem{21, forms.Family{N: 5, E: 1}}
	ring, system := residue.NewRing(job.Auto, residue.Primes(0, 8)), NewSystem(p.k, p.family)
	system.first.factors[len(system.first.factors)-1]++
	if got, err := system.SolveMod(t.Context(), ring); got != nil || !errors.Is(err, fault.ErrCheck) {
		t.Errorf("with a false spare row: got %v", err)
	}
	system.first = p.modularSystem(p.firstRows()[:p.unknowns()-1])
	if !solvesModulo(t, system, solve(t, p, 0), ring) {
		t.Error("too few rows are taken for unlucky primes")
	}
}

func BenchmarkSolveMod(b *testing.B) {
	ring := residue.NewRing(job.Auto, residue.Primes(0, 8))
	for _, p := range []problem{{2, forms.Family{N: 16}}, {20, forms.Family{N: 12}}, {100, forms.Family{N: 4}}, {101, forms.Family{N: 7, E: -1}}, {300, forms.Family{N: 4}}} {
		system := NewSystem(p.k, p.family)
		b.Run(p.String(), func(b *testing.B) {
			for b.Loop() {
				if _, err := system.SolveMod(b.Context(), ring); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkCheck(b *testing.B) {
	for b.Loop() {
		w := NewSolver(701)
		for _, family := range forms.Families(701) {
			if err := w.Check(job.New(b.Context()).WithThreads(1), family); err != nil {
				b.Fatal(err)
			}
		}
	}
}
