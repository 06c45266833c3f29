package abelian

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
)

func randomElement(t *testing.T, random *rand.Rand, order int, denominator int64) cyclo.Element {
	polynomial, shift := cyclo.Zeros(order), uint(random.IntN(2)*random.IntN(120))
	for _, c := range polynomial[:1+random.IntN(order)] {
		c.Add(c.Lsh(big.NewInt(random.Int64N(5)-2), shift), big.NewInt(random.Int64N(2)))
	}
	x, err := cyclo.New(t.Context(), order, polynomial, big.NewInt(denominator))
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// plainNorm is the determinant of multiplication by the numerator of x, by Bareiss's elimination.
func plainNorm(t *testing.T, x cyclo.Element) *big.Int {
	numerators, _ := x.Fraction()
	n, rows := len(numerators), [][]*big.Int{}
	for i := range n {
		shifted := cyclo.Zeros(n + i)
		for at, c := range numerators {
			shifted[at+i].Set(c)
		}
		row, _ := cyclo.Reduce(t.Context(), x.Order(), shifted)
		rows = append(rows, row)
	}
	previous := big.NewInt(1)
	for i := range n {
		for below := i + 1; rows[i][i].Sign() == 0; below++ {
			if below == n {
				return new(big.Int)
			}
			for at, c := range rows[below] {
				rows[i][at].Add(rows[i][at], c)
			}
		}
		for _, row := range rows[i+1:] {
			for at := i + 1; at < n; at++ {
				row[at].Mul(row[at], rows[i][i]).Sub(row[at], new(big.Int).Mul(row[i], rows[i][at])).Quo(row[at], previous)
			}
		}
		previous = rows[i][i]
	}
	return previous
}

func TestEveryTowerGivesTheDeterminant(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i, order := range []int{1, 2, 3, 4, 5, 6, 8, 9, 12, 15, 16, 17, 18, 21, 25, 27, 30, 36, 42, 60, 66, 70} {
		j := job.New(t.Context()).WithKernel(job.Kernels()[i%len(job.Kernels())])
		x := randomElement(t, random, order, 3)
		want, d := plainNorm(t, x), new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(cyclo.Degree(order))), nil)
		if err := checkByResultant(j, x, d, want); err != nil {
			t.Errorf("order %d: %v", order, err)
		}
		if err := checkByResultant(j, x, d, new(big.Int).Add(want, d)); order > 2 && !errors.Is(err, fault.ErrCheck) {
			t.Errorf("order %d: a wrong norm gave %v", order, err)
		}
		plan := normPlan{Cost: job.Cost{Seconds: 1}}
		for rest := order; ; {
			if got, err := plan.run(j, x, d); err != nil || got.Cmp(want) != 0 {
				t.Errorf("order %d, steps %v: got %v, %v; want %v", order, plan.steps, got, err, want)
			}
			if rest == 1 {
				break
			}
			factors := arith.Factor(uint64(rest))
			p := int(factors[random.IntN(len(factors))].P)
			plan.steps, rest = append(plan.steps, towerStep{prime: p}), rest/p
		}
	}
}

func TestEverySubfieldAndBlockSizeMeetsTheResultant(t *testing.T) {
	random, one := rand.New(rand.NewPCG(3, 4)), big.NewInt(1)
	for i, order := range []int{3, 7, 31, 32, 33, 64, 67, 97, 105, 128, 129, 210, 257, 263} {
		j := job.New(t.Context()).WithKernel(job.Kernels()[i%len(job.Kernels())])
		x := randomElement(t, random, order, 1)
		for index := 1; index <= 8; index++ {
			y, plan := x, normPlan{}
			if index > 1 {
				if !arith.IsPrime(uint64(order)) || (order-1)%index != 0 {
					continue
				}
				u := uint64(order)
				y, _ = x.PartialNorm(j, int(arith.PowMod(arith.PrimitiveRoot(u), (u-1)/uint64(index), u)), index)
				plan.steps = []towerStep{{degree: index}}
			}
			want, err := plan.run(j, x, one)
			if err != nil || checkByResultant(j, x, one, want) != nil {
				t.Fatalf("order %d, index %d: got %v, %v", order, index, want, err)
			}
			for size := 64; size < 4*order/index; size *= 2 {
				if got, err := normWithin(j, y, newLayout(order, index, size), one, want.BitLen()); err != nil || got.Cmp(want) != 0 {
					t.Errorf("order %d, index %d, size %d: got %v, %v; want %v", order, index, size, got, err, want)
				}
			}
		}
	}
}

func TestNormChecksCanFail(t *testing.T) {
	j, one := job.New(t.Context()), big.NewInt(1)
	x, _ := cyclo.New(j, 23, []*big.Int{big.NewInt(1000), big.NewInt(1)}, one)
	if got, err := normWithin(j, x, newLayout(23, 1, 64), one, 100); got != nil || !errors.Is(err, fault.ErrCheck) {
		t.Errorf("a bound that is too low gave %v", err)
	}
	for _, steps := range [][]towerStep{nil, {{prime: 23}}, {{degree: 2}}} {
		if got, err := (normPlan{steps: steps}).run(j, x.Scale(big.NewRat(1, 7)), one); got != nil || !errors.Is(err, fault.ErrCheck) {
			t.Errorf("steps %v: a norm that is no integer gave %v", steps, err)
		}
	}
}

// At a large order the fastest transform would leave too few primes.
func TestThereAreEnoughPrimes(t *testing.T) {
	for order, bits := range map[int]int{50021: 290e3, 499979: 3.7e6} {
		if testing.Short() && bits > 1e6 {
			continue
		}
		j := job.New(t.Context())
		size, _ := transformSize(j.Kernel, order, 1, float64(bits))
		if _, err := splitPrimes(j, primeStep(order, size), bits); err != nil {
			t.Errorf("order %d, size %d: %v", order, size, err)
		}
	}
}

func TestLowestTerms(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var support []*big.Int
	for _, p := range arith.AppendPrimes(nil, 2, 30000) {
		support = append(support, big.NewInt(int64(p)))
	}
	for range 40 {
		numerator, denominator := big.NewInt(random.Int64()-1<<62), big.NewInt(1)
		for range random.IntN(12) {
			p := support[random.IntN(1+random.IntN(len(support))>>random.IntN(12))]
			for _, part := range []*big.Int{numerator, denominator} {
				part.Mul(part, bigmath.Pow(p, random.Uint64N(20)))
			}
		}
		want := new(big.Rat).SetFrac(numerator, denominator)
		if got, err := lowestTerms(job.New(t.Context()), numerator, denominator, support); err != nil || got.String() != want.String() {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}
