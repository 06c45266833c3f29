package linalg

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// augmented is [a | b].
type augmented [][]*big.Int

func (m augmented) system() System {
	sys := System{Unknowns: len(m[0]) - 1}
	var entries []*big.Int
	for _, row := range m {
		entries, sys.B = append(entries, row[:sys.Unknowns]...), append(sys.B, row[sys.Unknowns])
	}
	sys.EntryBits = slices.MaxFunc(entries, (*big.Int).CmpAbs).BitLen()
	sys.Fill = func(_ job.Job, ring *residue.Ring, dst []residue.Vec) error {
		copy(dst, Reduce(ring, entries...))
		return nil
	}
	return sys
}

// plainSolve is Gauss–Jordan elimination on fractions.
func (m augmented) plainSolve() (*Solution, error) {
	n, a := len(m[0])-1, make([][]big.Rat, len(m))
	for i, row := range m {
		a[i] = make([]big.Rat, n+1)
		for c := range row {
			a[i][c].SetInt(row[c])
		}
	}
	for c := range n {
		offset := slices.IndexFunc(a[c:], func(row []big.Rat) bool { return row[c].Sign() != 0 })
		if offset < 0 {
			return nil, ErrSingular
		}
		a[c], a[c+offset] = a[c+offset], a[c]
		for i := range a {
			ratio := new(big.Rat).Quo(&a[i][c], &a[c][c])
			for t := c; t <= n && i != c; t++ {
				a[i][t].Sub(&a[i][t], new(big.Rat).Mul(ratio, &a[c][t]))
			}
		}
	}
	if slices.ContainsFunc(a[n:], func(row []big.Rat) bool { return row[n].Sign() != 0 }) {
		return nil, ErrInconsistent
	}
	s := &Solution{Denominator: big.NewInt(1)}
	for c := range n {
		x := a[c][n].Quo(&a[c][n], &a[c][c])
		s.Denominator.Mul(s.Denominator, new(big.Rat).Mul(x, new(big.Rat).SetInt(s.Denominator)).Denom())
	}
	for c := range n {
		s.Numerators = append(s.Numerators, new(big.Rat).Mul(&a[c][n], new(big.Rat).SetInt(s.Denominator)).Num())
	}
	return s, nil
}

func randomInt(rng *rand.Rand, bits int) *big.Int {
	x := new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
	if rng.Intn(2) == 0 {
		x.Neg(x)
	}
	return x
}

// randomSystem has n free rows, with some zeros, shuffled among spare ones that follow from them.
func randomSystem(rng *rand.Rand, n, spare, entryBits, rightBits int) augmented {
	m := make(augmented, n+spare)
	for i := range m {
		var first, second []*big.Int
		if i >= n {
			first, second = m[rng.Intn(n)], m[rng.Intn(n)]
		}
		for c := range n + 1 {
			switch {
			case i >= n:
				m[i] = append(m[i], new(big.Int).Sub(first[c], second[c]))
			case c == n:
				m[i] = append(m[i], randomInt(rng, rightBits))
			default:
				m[i] = append(m[i], randomInt(rng, entryBits*min(1, rng.Intn(4))))
			}
		}
	}
	rng.Shuffle(len(m), func(i, j int) { m[i], m[j] = m[j], m[i] })
	return m
}

// spoil leaves the system alone, or changes a right-hand side, or repeats a column.
func (m augmented) spoil(rng *rand.Rand) {
	switch n := len(m[0]) - 1; rng.Intn(6) {
	case 0:
		b := m[rng.Intn(len(m))][n]
		b.Add(b, big.NewInt(1))
	case 1:
		to, from := rng.Intn(n), rng.Intn(n)
		for _, row := range m {
			row[to] = row[from]
		}
	}
}

func expectSolution(t *testing.T, name string, m augmented, sys System, j job.Job) error {
	t.Helper()
	want, wantErr := m.plainSolve()
	got, err := Solve(j, sys)
	if !errors.Is(err, wantErr) || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("%s: got %v, %v; want %v, %v", name, got, err, want, wantErr)
	}
	return err
}

func TestSolveMatchesPlainElimination(t *testing.T) {
	rng, kernels, outcomes := rand.New(rand.NewSource(1)), job.Kernels(), map[error]int{}
	defer func(usual int) { togetherFrom = usual }(togetherFrom)
	for trial := range 400 {
		togetherFrom = []int{1, 100}[trial/2%2]
		n, entryBits := 1+rng.Intn(19), 1+rng.Intn(12)
		if trial%2 == 0 {
			n, entryBits = 1+rng.Intn(5), 1+rng.Intn(1300)
		}
		m := randomSystem(rng, n, rng.Intn(5), entryBits, []int{0, 3, 200, 3000}[rng.Intn(4)])
		m.spoil(rng)
		sys := m.system()
		sys.ExpectedBits = rng.Intn(2) * rng.Intn(5000)
		j := job.New(t.Context()).WithKernel(kernels[rng.Intn(len(kernels))]).WithThreads(1 + rng.Intn(3))
		outcomes[expectSolution(t, fmt.Sprint("trial ", trial), m, sys, j)]++
	}
	if len(outcomes) != 3 {
		t.Errorf("the trials miss an outcome: %v", outcomes)
	}
}

func TestSeveralFractionsNeedFewerDigits(t *testing.T) {
	m, j := randomSystem(rand.New(rand.NewSource(4)), 24, 0, 300, 300), job.New(t.Context())
	want, _ := m.plainSolve()
	l, err := newLifter(j, m.system(), make([]workspace, j.Threads))
	for err == nil && l.bits() < longest(want.Numerators)*3/2 {
		err = l.step(j)
	}
	if err != nil {
		t.Fatal(err)
	}
	if _, err := l.reconstruct(j, 1); !errors.Is(err, errTooFewDigits) {
		t.Errorf("one fraction: %v", err)
	}
	if got, err := l.reconstruct(j, crt.Together); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("several fractions: another solution, error %v", err)
	}
}

func TestSolveAvoidsPrimesThatDivideTheDeterminant(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for _, entryBits := range []int{20, 900} {
		for _, index := range []int{0, 7, 9, 17, 30, 50} {
			for _, rows := range []int{1, 6} { // one pivot, or a whole column
				m := randomSystem(rng, 6, 0, entryBits, 50)
				for _, row := range m[:rows] {
					row[0].Mul(randomInt(rng, 20), new(big.Int).SetUint64(residue.Primes(index, 1)[0]))
				}
				_ = expectSolution(t, fmt.Sprint("prime ", index), m, m.system(), job.New(t.Context()))
			}
		}
	}
}

func TestSolveWhenTheCombinationCancels(t *testing.T) {
	// x = (μ_1, −μ_0)·huge/den has the combination 0, which says nothing of x.
	next, rng := multipliers(0), rand.New(rand.NewSource(3))
	first, second := new(big.Int).SetUint64(next()), new(big.Int).SetUint64(next())
	huge, den := randomInt(rng, 2000), randomInt(rng, 900)
	m := augmented{{den, new(big.Int), second.Mul(second, huge)}, {new(big.Int), den, first.Neg(first.Mul(first, huge))}}
	_ = expectSolution(t, "cancelling", m, m.system(), job.New(t.Context()))
}

func TestSpareRowThatFailsOnlyModuloLaterPrimes(t *testing.T) {
	offset := big.NewInt(1)
	for _, p := range residue.Primes(0, lanes) {
		offset.Mul(offset, new(big.Int).SetUint64(p))
	}
	m := augmented{{big.NewInt(3), big.NewInt(1)}, {big.NewInt(3), offset.Add(offset, big.NewInt(1))}}
	if _, err := Solve(job.New(t.Context()), m.system()); !errors.Is(err, ErrInconsistent) {
		t.Errorf("got %v", err)
	}
}

// The false solution 2/3 holds modulo the cube of every prime that the solver uses. So three digits
// give it, and it passes every test but the proof.
func TestOnlyTheProofRejectsAFalseSolution(t *testing.T) {
	invisible := big.NewInt(1)
	for _, p := range residue.Primes(0, 3*lanes) {
		invisible.Mul(invisible, new(big.Int).SetUint64(p))
	}
	invisible.Exp(invisible, big.NewInt(3), nil)
	m := augmented{{big.NewInt(3), new(big.Int).Add(invisible, big.NewInt(2))}}
	j, sys := job.New(t.Context()), m.system()
	l, err := newLifter(j, sys, make([]workspace, j.Threads))
	for range 3 {
		err = errors.Join(err, l.step(j))
	}
	if err = errors.Join(err, l.verify(j, &Solution{big.NewInt(3), []*big.Int{big.NewInt(2)}})); err != nil {
		t.Fatalf("2/3 does not pass modulo the fresh primes: %v", err)
	}
	if s, err := l.reconstruct(j, 1); !errors.Is(err, errTooFewDigits) {
		t.Errorf("from three digits: got %v, %v", s, err)
	}
	_ = expectSolution(t, "with enough digits", m, sys, j)
}

// The difference of the two sides is itself a modulus to which they agree, and must prove nothing.
func TestTheProofBoundsBothSides(t *testing.T) {
	rng := rand.New(rand.NewSource(8))
	full := func() *big.Int { // all ones, the worst case
		x := big.NewInt(1)
		return x.Sub(x.Lsh(x, uint(1+rng.Intn(40))), big.NewInt(1))
	}
	for range 2000 {
		n, entry, numerator, b := 1+rng.Intn(16), full(), full(), full()
		s := &Solution{full(), slices.Repeat([]*big.Int{numerator}, n)}
		sys := System{Unknowns: n, EntryBits: entry.BitLen(), B: []*big.Int{new(big.Int).Neg(b)}}
		difference := entry.Mul(entry, numerator).Mul(entry, big.NewInt(int64(n))).Add(entry, b.Mul(b, s.Denominator))
		if sys.proves(s, difference) || !sys.proves(s, difference.Lsh(difference, 6)) {
			t.Fatalf("%+v and %v", sys, s)
		}
	}
}

func TestInverseMatchesThePlainSolve(t *testing.T) {
	rng := rand.New(rand.NewSource(9))
	for _, kernel := range job.Kernels() {
		ring := residue.NewRing(kernel, residue.Primes(0, lanes))
		_, panelWidth := ring.DotsShape()
		for n := 1; n < 3*panelWidth; n++ {
			a, _ := NewMatrix(n, n)
			x, b := residue.MakeVecs(n), residue.MakeVecs(n)
			for _, row := range append(a[:n:n], x) {
				for c := range row {
					row[c] = ring.Uint(rng.Uint64())
				}
			}
			for i, row := range a {
				b[i] = ring.Dot(row, x)
			}
			lu, err := Factor(t.Context(), ring, a)
			if err != nil {
				t.Fatal(err)
			}
			plain, err := lu.Solve(b)
			newInverse(lu, new(arena)).apply(ring, b)
			same := func(u, v residue.Vec) bool { return Equal(ring, u, v) }
			if err != nil || !slices.EqualFunc(plain, x, same) || !slices.EqualFunc(b, x, same) {
				t.Fatalf("n = %d on %v: error %v", n, kernel, err)
			}
		}
	}
}

func TestFalseEntryBoundIsAnError(t *testing.T) {
	sys := randomSystem(rand.New(rand.NewSource(4)), 4, 2, 2000, 100).system()
	sys.EntryBits = 100
	if _, err := Solve(job.New(t.Context()), sys); !errors.Is(err, ErrNoConvergence) {
		t.Errorf("got %v", err)
	}
}

func TestProgressRisesAndCancellationStops(t *testing.T) {
	sys := randomSystem(rand.New(rand.NewSource(5)), 12, 2, 1000, 100).system()
	sys.ExpectedBits = 9000
	for _, stopAt := range []float64{0.1, 0.5, 0.85, 2} {
		ctx, cancel := context.WithCancel(t.Context())
		var seen []float64
		_, err := Solve(job.New(ctx).WithThreads(2).WithProgress(func(fraction float64) {
			seen = append(seen, fraction)
			if fraction >= stopAt {
				cancel()
			}
		}), sys)
		cancel()
		if finished := seen[len(seen)-1] == 1; !slices.IsSorted(seen) || finished != (stopAt > 1) || errors.Is(err, context.Canceled) == finished {
			t.Errorf("cancelled at %v: error %v after progress %v", stopAt, err, seen)
		}
	}
}

func TestPackedMatchesPlainElimination(t *testing.T) {
	rng, outcomes := rand.New(rand.NewSource(6)), map[error]int{}
	for trial := range 150 {
		n := 1 + rng.Intn(26)
		m := randomSystem(rng, n, rng.Intn(12), 1+rng.Intn(3), 5)
		m.spoil(rng)
		_, want := m.plainSolve()
		outcomes[want]++
		for _, kernel := range job.Kernels() {
			ring := OnePrimeRing(kernel, residue.Primes(0, 1)[0])
			packed := NewPacked(ring, len(m), n)
			for i, row := range m {
				reduced := Reduce(ring, row...)
				packed.SetRow(i, reduced[:n], reduced[n])
			}
			if err := packed.Check(t.Context()); !errors.Is(err, want) {
				t.Fatalf("trial %d on %v: got %v, want %v", trial, kernel, err, want)
			}
		}
	}
	if len(outcomes) != 3 {
		t.Errorf("the trials miss an outcome: %v", outcomes)
	}
}

func BenchmarkFactor(b *testing.B) {
	rng, ring := rand.New(rand.NewSource(7)), residue.NewRing(job.Auto, residue.Primes(0, lanes))
	for _, n := range []int{16, 167, 1000} {
		words := make([]uint64, n*n)
		for i := range words {
			words[i] = rng.Uint64()
		}
		a, entries := NewMatrix(n, n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				ring.Load(entries, words)
				if _, err := Factor(b.Context(), ring, a); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
