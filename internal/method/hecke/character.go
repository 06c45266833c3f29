package hecke

import (
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/num/residue"
)

// CharacterPlan is Theorem 5.1 for a primitive χ = ψ·χ_D that is not real, with χ(−1) = (−1)^k.
//
// Let F be the conductor of ψ, and S(m) = Σ_s σ((m − s²)/4) with σ(n) = Σ_{d|n} ψ(d)·d^(k−1). Then
//
//	a(0) = L(ψ, 1−k)·L(χ, 1−k)/4 · Π_{p|F} (1 − χ(p)·p^(k−1)),    a(n) = Σ_{d|n} ψ(d)·χ_D(d)·d^(k−1)·S((n/d)²·D)
//
// are the coefficients of a form in M_2k(Γ0(F), ψ²). A relation on that space gives a(0) from a(1), …, a(r).
func CharacterPlan(j job.Job, chi *dirichlet.Character, k arith.Weight) (plan method.Plan[cyclo.Element], err error) {
	if k < 2 {
		return plan, fault.Input("the method hecke needs k ≥ 2")
	}
	t, err := cheapestTwist(j, chi, k)
	if err != nil {
		return plan, err
	}
	return method.Plan[cyclo.Element]{Cost: t.cost(j), Run: t.value}, nil
}

// value is the exact L(χ, 1−k), checked by a spare prime and by its absolute value.
func (t twist) value(j job.Job) (cyclo.Element, error) {
	j.Explain("Hecke–Eisenstein series for ψ = %s and D = %d, in a space of dimension %d; %s", t.psi.Label(), t.D, t.dimension(), j.Means())
	j.Explain("status: a known theorem, and a relation that is proved as it is found (docs/status.md)")
	lanes := t.lanes()
	conjugates, err := t.conjugates(j, lanes)
	if err != nil {
		return cyclo.Element{}, err
	}
	return t.fromConjugates(j, lanes, conjugates)
}

// radiusBits is an R with |den·Tr(z^i·L)| ≤ 2^R for all i, where z = exp(2πi/u) and u is the order of χ.
func (t twist) radiusBits() int {
	bound := lvalue.Log2Bound(arith.Discriminant(t.chi.Conductor()), t.K) // it depends only on the conductor
	return int(max(bound, 0)) + 1 + bits.Len(uint(t.chi.Order())) + t.denominator.BitLen()
}

// A lane is a prime, with the image modulo that prime of exp(2πi/φ(F)).
type lane struct{ prime, root uint64 }

func (t twist) laneCount() int { return crt.PrimesFor(t.radiusBits()) * cyclo.Degree(t.chi.Order()) }

// lanes has φ(u) lanes in a row for each prime, which take z to each of its conjugates. The primes of
// package residue do not serve, since they have no cube root of unity.
func (t twist) lanes() (list []lane) {
	totient, order := t.psi.Totient(), uint64(t.chi.Order())
	factors, count := arith.Factor(totient), t.laneCount()
	for p := (1<<residue.PrimeBits-2)/totient*totient + 1; len(list) < count; p -= totient {
		if !arith.IsPrime(p) {
			continue
		}
		root := uint64(1)
		for base := uint64(2); !arith.HasOrder(root, totient, factors, p); base++ {
			root = arith.PowMod(base, (p-1)/totient, p)
		}
		taken := make([]bool, order)
		for e := range totient {
			if arith.GCD(e, totient) == 1 && !taken[e%order] {
				list, taken[e%order] = append(list, lane{p, arith.PowMod(root, e, p)}), true
			}
		}
	}
	return list
}

func (s space) newEmbedding(kernel job.Kernel, lanes []lane) *embedding {
	primes := make([]uint64, len(lanes))
	var roots [residue.Lanes]uint64
	for i, l := range lanes {
		primes[i], roots[i] = l.prime, l.root
	}
	e := &embedding{residue.NewRing(kernel, primes), residue.MakeVecs(int(s.psi.Totient()))}
	e.ring.Powers(e.roots, e.ring.One(), e.ring.Set(roots))
	return e
}

// weights lists w with L(χ, 1−k) = Σ_m w[m]·S(m²·D).
func (t twist) weights(j job.Job, e *embedding) ([]residue.Vec, error) {
	c, err := t.relation(j, e)
	if err != nil {
		return nil, err
	}
	ring, psi := e.ring, e.period(t.psi)
	powers := progressionPowers(ring, 0, 1, max(len(c), len(psi)+1), uint64(t.K-1))
	divisor := lValues(ring, psi, int(t.K))[t.K]
	for _, f := range arith.Factor(t.level()) {
		divisor = ring.Times(divisor, ring.Minus(ring.One(), ring.Times(e.at(t.chi, f.P), powers[f.P])))
	}
	scale, ok := ring.Invert(divisor)
	if !ok { // about once in 2^50 lanes
		return nil, fault.Check("a prime of the method hecke divides a denominator for ψ = %s at k = %d: use Options.Method approx, and please report this", t.psi.Label(), t.K)
	}
	return foldDivisors(ring, c, ring.Times(scale, ring.Int(4)), func(d int) residue.Vec {
		return ring.Times(ring.Times(powers[d], psi[d%len(psi)]), ring.Int(int64(t.D.Chi(uint64(d)))))
	}), nil
}

// conjugates is L(χ, 1−k) in each lane.
func (t twist) conjugates(j job.Job, lanes []lane) ([]uint64, error) {
	groups := slices.Collect(slices.Chunk(lanes, residue.Lanes))
	sigmas, weights := make([]sigma, len(groups)), make([][]residue.Vec, len(groups))
	relationSeconds, sumSeconds := t.seconds(j)
	share := relationSeconds / (relationSeconds + sumSeconds)
	err := j.For(len(groups), func(_, i int) (err error) {
		e := t.newEmbedding(j.Kernel, groups[i])
		sigmas[i] = t.newSigma(e)
		weights[i], err = t.weights(j, e)
		j.Advance(share / float64(len(groups)))
		return err
	})
	if err != nil {
		return nil, err
	}
	needed, work := neededSums(sigmas, weights)
	totals, lists := residue.MakeVecs(len(groups)), make([]*factorList, j.Threads)
	for _, m := range needed {
		if !t.sieves(m) { // the plan had only an estimate of the greatest m
			return nil, errBeyondSieve
		}
		sums, err := sigmaSums(j.Part((1-share)*float64(m)/work), sigmas, lists, uint64(m*m)*uint64(t.D))
		if err != nil {
			return nil, err
		}
		for i, s := range sigmas {
			if m < len(weights[i]) {
				totals[i] = s.ring.Plus(totals[i], s.ring.Times(sums[i], weights[i][m]))
			}
		}
	}
	var values []uint64
	for i, s := range sigmas {
		group := s.ring.Get(totals[i])
		values = append(values, group[:len(groups[i])]...)
	}
	return values, nil
}

// neededSums lists the m whose weight is not 0 in every ring, falling. The work is their sum, as the cost of S(m²·D) grows like m.
func neededSums(sigmas []sigma, weights [][]residue.Vec) (needed []int, work float64) {
	for i, list := range weights {
		for m, weight := range list {
			if !sigmas[i].ring.IsZero(weight) && !slices.Contains(needed, m) {
				needed, work = append(needed, m), work+float64(m)
			}
		}
	}
	slices.Sort(needed)
	slices.Reverse(needed)
	return needed, work
}
