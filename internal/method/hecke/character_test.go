package hecke

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/num/residue"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// twisted is the primitive character that induces the product of the character f.n and χ_D.
func twisted(f, n uint64, d arith.Discriminant) *dirichlet.Character {
	q := arith.LCM(f, d.Abs())
	return must(dirichlet.Conrey(q, arith.MulMod(must(dirichlet.Conrey(f, n)).IndexModulo(q), dirichlet.Kronecker(d).IndexModulo(q), q))).Primitive()
}

// orbits lists one of each set of conjugate primitive characters that are not real, up to a conductor.
func orbits(last uint64) (list []*dirichlet.Character) {
	for f := uint64(5); f <= last; f++ {
		for _, n := range must(dirichlet.Indices(f)) {
			psi, least := must(dirichlet.Conrey(f, n)), true
			psi.Conjugates(func(_ int, index uint64) { least = least && index >= n })
			if least && psi.Conductor() == f && psi.Order() > 2 {
				list = append(list, psi)
			}
		}
	}
	return list
}

// weightFrom is k or k + 1, whichever has the parity of χ.
func weightFrom(k int, chi *dirichlet.Character) arith.Weight {
	if chi.Odd() != (k&1 == 1) {
		k++
	}
	return arith.Weight(k)
}

func compare(t *testing.T, random *rand.Rand, other general.Method, chi *dirichlet.Character, k arith.Weight) {
	t.Helper()
	j := job.New(t.Context()).WithKernel(job.Kernels()[random.IntN(len(job.Kernels()))]).WithThreads(1 + random.IntN(3))
	got, err := must(CharacterPlan(j, chi, k)).Run(j)
	if want := must(must(other.Plan(j, chi, k)).Run(j)); err != nil || !got.Equal(want) {
		t.Fatalf("%s at k = %d, %v: got %v, %v; %s has %v", chi.Label(), k, j.Kernel, got.Coefficients(), err, other, want.Coefficients())
	}
}

// randomDiscriminant is a fundamental multiple of the step, of the step's sign.
func randomDiscriminant(random *rand.Rand, step, size int) arith.Discriminant {
	for {
		if d := arith.Discriminant(step * (1 + random.IntN(size))); d.IsFundamental() {
			return d
		}
	}
}

func TestCharactersAgreeWithBernoulliSums(t *testing.T) {
	random, last := rand.New(rand.NewPCG(5, 1)), uint64(21)
	if testing.Short() {
		last = 9
	}
	for _, psi := range orbits(last) {
		f := psi.Conductor()
		var indices []uint64
		psi.Conjugates(func(_ int, index uint64) { indices = append(indices, index) })
		p := int(arith.Factor(f)[0].P)
		list := []arith.Discriminant{1, -3, -4, 8, -8}
		for _, step := range []int{1, -1, p, -p, 12, -12} { // p gives gcd(F, D) > 1
			list = append(list, randomDiscriminant(random, step, 200))
		}
		for _, d := range list {
			chi := twisted(f, indices[random.IntN(len(indices))], d)
			compare(t, random, general.Bernoulli, chi, weightFrom(2+random.IntN(4), chi))
		}
	}
	compare(t, random, general.Bernoulli, twisted(5, 2, 13), 61)
	compare(t, random, general.Bernoulli, twisted(59, 2, -7), 2) // 28 conjugates, so a prime fills several rings
}

func TestCharactersAgreeWithApprox(t *testing.T) {
	random, list := rand.New(rand.NewPCG(5, 2)), orbits(16)
	if testing.Short() {
		list = list[:1]
	}
	for _, psi := range list {
		p := int(arith.Factor(psi.Conductor())[0].P)
		for _, step := range []int{1, -p} {
			chi := twisted(psi.Conductor(), psi.Index(), randomDiscriminant(random, step, 2e7/p))
			compare(t, random, general.Approx, chi, weightFrom(2, chi))
		}
	}
}

// A dimension that was too large would not be reached, and one too small would give a relation that some form breaks.
func TestTheRelationHoldsForEveryProduct(t *testing.T) {
	j, last := job.New(t.Context()), uint64(28)
	if testing.Short() {
		last = 13
	}
	for _, psi := range orbits(last) {
		for k := weightFrom(2, psi); k <= 7; k += 2 {
			s := space{psi, k}
			e := s.newEmbedding(j.Kernel, twist{s, psi, 5, big.NewInt(1)}.lanes()[:1])
			c := must(s.relation(j, e))
			if len(c)-1 > s.reach() {
				t.Errorf("%s at k = %d: the relation ends at %d, beyond %d", psi.Label(), k, len(c)-1, s.reach())
			}
			for form := range s.products(e) {
				if !e.ring.IsZero(e.ring.Minus(form[0], e.ring.Dot(c, form))) {
					t.Fatalf("%s at k = %d: a form breaks the relation", psi.Label(), k)
				}
			}
		}
	}
}

func TestFalseResiduesGiveNoValue(t *testing.T) {
	j := job.New(t.Context())
	for _, chi := range []*dirichlet.Character{twisted(5, 2, 1001), twisted(7, 2, -1003), twisted(11, 2, 1)} {
		tw := must(cheapestTwist(j, chi, weightFrom(2, chi)))
		lanes := tw.lanes()
		right := must(tw.conjugates(j, lanes))
		must(tw.fromConjugates(j, lanes, right))
		doubled := make([]uint64, len(lanes))
		faults := [][]uint64{make([]uint64, len(lanes)), doubled} // these two pass the spare prime
		for i, l := range lanes {
			doubled[i] = 2 * right[i] % l.prime
			wrong := slices.Clone(right)
			wrong[i] ^= 1
			faults = append(faults, wrong)
		}
		for i, wrong := range faults {
			if got, err := tw.fromConjugates(j, lanes, wrong); got.Order() != 0 || !errors.Is(err, fault.ErrCheck) {
				t.Errorf("%s, fault %d: got %v, %v", chi.Label(), i, got.Coefficients(), err)
			}
		}
	}
}

func TestAFalseSpaceGivesNoWeights(t *testing.T) {
	j := job.New(t.Context())
	tw := must(cheapestTwist(j, twisted(5, 2, 13), 3))
	e := tw.newEmbedding(j.Kernel, tw.lanes())
	tw.K = 4 // L(ψ, 1−k) is 0
	if _, err := tw.weights(j, e); !errors.Is(err, fault.ErrCheck) {
		t.Errorf("with a divisor 0: %v", err)
	}
	tw.K = 3
	residue.Fill(e.roots, residue.Vec{})
	if _, err := tw.relation(j, e); !errors.Is(err, fault.ErrCheck) {
		t.Errorf("with too few forms: %v", err)
	}
}

func TestCharacterRefusals(t *testing.T) {
	j := job.New(t.Context())
	huge := randomDiscriminant(rand.New(rand.NewPCG(5, 3)), 1, 2e17)
	for chi, k := range map[*dirichlet.Character]arith.Weight{
		twisted(5, 2, 13): 1, twisted(67, 2, 5): 3, twisted(29, 2, -7): 2, twisted(5, 2, huge): 99, twisted(5, 2, 1e12+1): 999_999,
	} {
		if _, err := CharacterPlan(j, chi, k); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%s at k = %d: %v", chi.Label(), k, err)
		}
	}
	tw := must(cheapestTwist(j, twisted(5, 2, 1e12+1), 3))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopLater := func(fraction float64) {
		if fraction > 0.02 {
			cancel()
		}
	}
	if _, err := tw.value(job.New(ctx).WithProgress(stopLater)); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: %v", err)
	}
	tw.D = 1e18 + 1
	if _, err := tw.value(j); !errors.Is(err, errBeyondSieve) {
		t.Errorf("a relation that is longer than planned: %v", err)
	}
}

// BenchmarkCharacter prints the estimate beside the time.
func BenchmarkCharacter(b *testing.B) {
	for _, c := range []struct {
		f, n uint64
		d    arith.Discriminant
		k    arith.Weight
	}{{5, 2, 13, 3}, {5, 2, 13, 101}, {5, 2, 1e10 + 1, 3}, {7, 2, 1e12 + 1, 2}, {5, 2, 1e8 + 1, 11}, {13, 2, -1e8 - 7, 2}, {16, 3, 1001, 21}, {59, 2, 1e6 + 1, 3}} {
		for _, kernel := range job.Kernels() {
			j := job.New(b.Context()).WithThreads(1).WithKernel(kernel)
			plan := must(CharacterPlan(j, twisted(c.f, c.n, c.d), c.k))
			b.Run(fmt.Sprint(c, kernel), func(b *testing.B) {
				for b.Loop() {
					must(plan.Run(j))
				}
				b.ReportMetric(plan.Seconds*1e9, "estimated-ns/op")
			})
		}
	}
}
